"""The paper's objects for a weight that a formula gives. The public functions come here when given one."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_number
from precise_entropy.balls.refine import refine, with_enough_precision
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.constants import sign
from precise_entropy.formulas.tree import Node, number
from precise_entropy.formulas.values import value_of
from precise_entropy.limits import MAX_WEIGHT_DEGREE, WEIGHT_HEADROOM_BITS
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import ENTROPY, Integral
from precise_entropy.methods.matrix import moments
from precise_entropy.methods.weight.common import working_bits
from precise_entropy.methods.weight.product_rule import potential_ball
from precise_entropy.recurrence.bounds import series_tail
from precise_entropy.weights import Weight, WeightPolynomial, checked_weight
from precise_entropy.weights.weight import has_mass_at


def given_weight(weight: Weight | None, *others: object) -> Weight | None:
    """The one given by name, or in the place of a family's parameter. Nothing else may go with it."""
    given = [one for one in (weight and checked_weight(weight), *others) if one is not None]
    if not any(isinstance(one, Weight) for one in given):
        return None
    if len(given) > 1:
        raise ValueError("give a Weight, or a family's parameters, not both")
    return checked_weight(given[0])


def log_monic_norm(polynomial: WeightPolynomial) -> arb:
    """−2 ln γ_n."""
    rows = polynomial.rows(current_precision())
    return (polynomial.norm(rows) / rows.betas[0]).log()


def leading_coefficient(polynomial: WeightPolynomial, digits: int) -> Enclosure:
    if polynomial.degree == 0:
        return Enclosure.exact(1, "moments", checked_digits(digits))
    return refine(
        lambda _: ((-log_monic_norm(polynomial) / 2).exp(), "moments"),
        checked_digits(digits),
        headroom=WEIGHT_HEADROOM_BITS,
    )


def potential(x: Number, polynomial: WeightPolynomial, digits: int) -> Enclosure:
    point = number(given := exact_number(x, "x"))
    if has_mass_at(polynomial.weight, given):
        raise DomainError(
            "the potential is not taken at a point mass, where it is infinite unless p_n vanishes"
        )
    Combination.of(Integral(ENTROPY, polynomial)).check(checked_digits(digits), "product-rule")

    def evaluate(bits: int) -> tuple[arb, str]:
        working = working_bits(polynomial, bits)
        return with_enough_precision(
            lambda: potential_ball(polynomial, point, bits), working, bits
        ), "product-rule"

    return refine(evaluate, checked_digits(digits), headroom=WEIGHT_HEADROOM_BITS)


def mutual_energy(polynomial: WeightPolynomial) -> Combination:
    twice = 2 * polynomial.degree
    energy = Combination.of(Integral(ENTROPY, polynomial), Fraction(1, twice))
    return energy + Combination.closed_form(lambda: -log_monic_norm(polynomial) / twice)


class WeightSeries:
    """Algorithm 1 up to k = `terms`, at the current precision, for the support's hull moved to [−1, 1]."""

    def __init__(self, polynomial: WeightPolynomial, terms: int) -> None:
        n, bits = polynomial.degree, current_precision()
        lower, upper = _hull(polynomial.weight)
        self._count = moments.rows_needed(n, terms)
        if self._count > MAX_WEIGHT_DEGREE:
            raise LimitError(f"n + terms/2 is past the limit of {MAX_WEIGHT_DEGREE} rows for a weight")
        polynomial.measure.require_moment(2 * self._count - 1, f"for {terms} terms, the matrices need")
        advice = "a lower degree or fewer terms"
        check_cost(
            moments.general_cost(n, terms, bits),
            "ball matrices",
            advice,
            moments.general_memory(n, terms, bits),
        )
        self._polynomial, self._terms = polynomial, terms
        self._rows = polynomial.rows(bits, 2 * self._count - 1)
        self._shift = value_of(polynomial.measure.centre - (lower + upper) / 2)
        self._half_length = value_of((upper - lower) / 2)

    def moments(self) -> moments.Moments:
        diagonal = [(alpha + self._shift) / self._half_length for alpha in self._rows.alphas[: self._count]]
        coupling = [beta.sqrt() / self._half_length for beta in self._rows.betas[1 : self._count]]
        return moments.matrix_moments(diagonal, coupling, self._polynomial.degree, self._terms)

    def log_monic_norm(self) -> arb:
        return log_monic_norm(self._polynomial)

    def log_circle_norm(self) -> arb:
        return self.log_monic_norm() + 2 * self._polynomial.degree * (2 / self._half_length).log()

    def tail_bound(self) -> arb:
        with working_precision(BOUND_BITS):
            rule, norm = self._polynomial.gauss_rule(), self._polynomial.norm(self._rows)
        # Gauss's rule is exact for (p_n/(x − ζ))², which vanishes at the other nodes.
        norms = (abs(node.slope) * (node.weight / norm).sqrt() for node in rule)
        return series_tail(self._half_length * sum(norms, arb(0)), self._terms)


def _hull(weight: Weight) -> tuple[Node, Node]:
    lower, upper = weight.extent[0][0], weight.extent[-1][1]
    if lower is None or upper is None:
        raise DomainError("Algorithm 1 needs a bounded support; weight_entropy takes any")
    for place, _ in weight.atoms:
        lower, upper = (
            place if sign(place - lower) < 0 else lower,
            place if sign(place - upper) > 0 else upper,
        )
    return lower, upper


def series_remainder(polynomial: WeightPolynomial, start: int, digits: int) -> Enclosure:
    """E_n minus the terms of Algorithm 1 below k = start."""
    n, terms = polynomial.degree, max(start - 1, 1)
    if n == 0:
        return Enclosure.exact(0, "closed-form", checked_digits(digits))

    def partial_sum() -> arb:
        with working_precision(moments.working_bits(n, terms, current_precision())):
            series = WeightSeries(polynomial, terms)
            return -moments.partial_sums(series.log_circle_norm(), 4 * n, series.moments())[start - 1]

    return (Combination.of(Integral(ENTROPY, polynomial)) + Combination.closed_form(partial_sum)).enclose(
        digits
    )
