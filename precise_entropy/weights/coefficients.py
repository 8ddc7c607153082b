"""The recurrence coefficients, zeros and Gauss rule of a weight, as enclosures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import arb

from precise_entropy.balls.context import current_precision, working_precision
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.balls.refine import bits_for, within_exponent_limit
from precise_entropy.balls.rounding import rounds_alike
from precise_entropy.docstrings import documented
from precise_entropy.errors import LimitError, PrecisionError
from precise_entropy.formulas.values import value_of
from precise_entropy.limits import MAX_WEIGHT_DEGREE, WEIGHT_HEADROOM_BITS
from precise_entropy.weights.charted import ChartedWeight, charted, moments_cost
from precise_entropy.weights.polynomial import WeightPolynomial
from precise_entropy.weights.weight import Weight, checked_weight

SYMBOLS = {"monic": ("alpha", "beta"), "orthonormal": ("b", "a")}
"""The names of the diagonal and the off-diagonal in each convention."""
CONVENTIONS = tuple(SYMBOLS)
_METHOD = "moments"
_GUARD_BITS = 24


@dataclass(frozen=True)
class Coefficients:
    """α_k and β_k if they are monic, and b_k = α_k and a_k = √β_k if orthonormal.

    β_0 is the total mass of the weight as it is written.
    """

    convention: str
    diagonal: tuple[Enclosure, ...]
    off_diagonal: tuple[Enclosure, ...]


@dataclass(frozen=True)
class GaussRule:
    """The weights add up to the total mass of the weight as it is written."""

    nodes: tuple[Enclosure, ...]
    weights: tuple[Enclosure, ...]


@documented(LimitError)
def weight_coefficients(
    weight: Weight, rows: Number, *, convention: str = "monic", digits: int = 30
) -> Coefficients:
    """The recurrence coefficients of a weight.

    Each enclosure decides its rounding to nearest, unless the value is a tie or zero, or extremely near one.

    Parameters
    ----------
    weight : Weight
        The measure.
    rows : int
        How many rows, from k = 0.
    convention : str
        "monic" for (α_k, β_k), or "orthonormal" for (b_k, a_k).

    Returns
    -------
    Coefficients
        The diagonal and the off-diagonal. β_0 is the mass of the weight as it is written.

    Raises
    ------
    DomainError
        If the weight is proved to be no measure, or to lack a moment that is needed.
    PrecisionError
        If the weight cannot be bounded.

    Examples
    --------
    >>> found = pe.weight_coefficients(pe.Weight("-log(x)", (0, 1)), 2, digits=8)
    >>> [str(value) for value in found.diagonal + found.off_diagonal]
    ['0.25000000', '0.46428571', '1.0000000', '0.048611111']
    """
    if convention not in CONVENTIONS:
        raise ValueError("the convention must be monic or orthonormal")
    count, measure = _checked_count(weight, rows, "the count of rows", digits)

    def evaluate() -> list[arb]:
        diagonal, coupling = coefficient_balls(measure, 2 * count - 1, convention)
        return diagonal + coupling

    found = _enclosed(evaluate, digits)
    return Coefficients(
        convention, tuple(_centred(measure, found[:count], range(count))), tuple(found[count:])
    )


def coefficient_balls(measure: ChartedWeight, order: int, convention: str) -> tuple[list[arb], list[arb]]:
    """The diagonal and the off-diagonal from the moments up to `order`, at the precision in force."""
    rows, centre = measure.rows(order, current_precision()), value_of(measure.centre)
    coupling = [+beta if convention == "monic" else beta.sqrt() for beta in rows.betas[: order // 2 + 1]]
    return [alpha + centre for alpha in rows.alphas[: (order + 1) // 2]], coupling


@documented(LimitError)
def gauss_rule(weight: Weight, nodes: Number, *, digits: int = 30) -> GaussRule:
    """Gauss's quadrature rule for a weight.

    The rounding is as in `weight_coefficients`.

    Parameters
    ----------
    weight : Weight
        The measure.
    nodes : int
        How many nodes. They are the zeros of the polynomial of that degree.

    Returns
    -------
    GaussRule
        The nodes, and weights that add up to the mass of the weight as it is written.

    Raises
    ------
    DomainError
        If the weight is proved to be no measure, or to lack a moment that is needed.
    PrecisionError
        If the weight cannot be bounded.

    Examples
    --------
    >>> [str(node) for node in pe.gauss_rule(pe.Weight("exp(-x)", (0, "inf")), 2, digits=8).nodes]
    ['0.58578644', '3.4142136']
    """
    count, measure = _checked_count(weight, nodes, "the count of nodes", digits)

    def evaluate() -> list[arb]:
        rule = WeightPolynomial(count, weight).gauss_rule()
        return [node.zero + value_of(measure.centre) for node in rule] + [+node.weight for node in rule]

    found = _enclosed(evaluate, digits)
    return GaussRule(
        tuple(_centred(measure, found[:count], [count // 2] * (count % 2))), tuple(found[count:])
    )


def is_decided(found: Enclosure) -> bool:
    return rounds_alike(found.lower, found.upper, found.digits)


def _checked_count(weight: Weight, given: Number, name: str, digits: int) -> tuple[int, ChartedWeight]:
    count = exact_integer(given, name, minimum=1)
    if count > MAX_WEIGHT_DEGREE:
        raise LimitError(f"{name} is past the limit of {MAX_WEIGHT_DEGREE} for a weight")
    measure = charted(checked_weight(weight))
    measure.require_moment(2 * count - 1, f"{count} rows or nodes need")
    check_cost(moments_cost(count, bits_for(checked_digits(digits))), "the moments", "fewer rows or digits")
    return count, measure


def _enclosed(evaluate: Callable[[], list[arb]], digits: int) -> list[Enclosure]:
    shown = checked_digits(digits)
    first = bits_for(shown) + _GUARD_BITS
    for bits in (first, 2 * first + WEIGHT_HEADROOM_BITS):
        with working_precision(bits):
            balls = evaluate()
        if all(value.is_finite() for value in balls):
            found = [Enclosure.from_arb(within_exponent_limit(value), _METHOD, shown) for value in balls]
            if bits > first or all(map(is_decided, found)):
                return found
    raise PrecisionError("the coefficients or the zeros could not be enclosed")


def _centred(measure: ChartedWeight, values: list[Enclosure], places: Sequence[int]) -> list[Enclosure]:
    """Of a symmetric measure, the values in these places are its centre."""
    if measure.copies == 2 and (centre := measure.centre.rational) is not None:
        for k in places:
            values[k] = Enclosure.exact(centre, _METHOD, values[k].digits)
    return values
