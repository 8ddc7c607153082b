"""Weights whose recurrence is rational, so that their variance and integer powers can be too."""

from dataclasses import dataclass
from fractions import Fraction
from operator import mul

from flint import fmpq, fmpq_poly

from precise_entropy.balls.convert import to_fmpq, to_fraction
from precise_entropy.balls.products import Product
from precise_entropy.families import Classical, Hermite, Laguerre, Polynomial
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.families.jacobi import HALF
from precise_entropy.families.moments import chebyshev_algorithm
from precise_entropy.families.polynomial import RecurrencePolynomial
from precise_entropy.families.powers import exact_power, exact_terms, mass_of
from precise_entropy.formulas.tree import ZERO, X, power
from precise_entropy.limits import QUICK_EXACT_TERMS
from precise_entropy.weights.discrete import is_flat, pearson_moments, rational_masses
from precise_entropy.weights.exact import as_jacobi, shape_of
from precise_entropy.weights.weight import Weight

_SHORT_BITS = 16


@dataclass(frozen=True)
class Moved:
    """A classical weight in y, where x = shift + sign·√square·y. A part that is not rational is None."""

    polynomial: Classical
    square: Fraction | None
    shift: Fraction | None
    sign: int = 1


def as_classical(degree: int, weight: Weight) -> Moved | None:
    shape, (lower, upper) = shape_of(weight.tree), weight.extent[0]
    if shape is None or weight.has_masses or weight.intervals[1:]:
        return None
    factors, exponent = shape[0], [to_fraction(term) for term in shape[1].coeffs()]
    if lower is not None and upper is not None:
        jacobi = as_jacobi(degree, weight)
        return (
            None
            if jacobi is None
            else Moved(jacobi, power((upper - lower) / 2, 2).rational, ((upper + lower) / 2).rational)
        )
    if (end := lower or upper) is not None:
        if len(exponent) != 2 or not factors.keys() <= {X - end}:
            return None
        laguerre = Laguerre(degree, factors.get(X - end, Fraction(0)))
        return Moved(laguerre, exponent[1] ** -2, end.rational, 1 if upper is None else -1)
    if factors or len(exponent) != 3:
        return None
    return Moved(Hermite(degree), -1 / exponent[2], -exponent[1] / (2 * exponent[2]))


def _moments(weight: Weight, count: int, exponent: int = 1) -> list[fmpq] | None:
    """The moments of a polynomial's power on rational intervals, with rational masses; or of such a ray."""
    if (found := pearson_moments(weight, count)) is not None:
        return found
    formula, atoms = (ZERO if weight.is_discrete else weight.tree).expanded, rational_masses(weight)
    ends = [end and end.rational for interval in weight.intervals for end in interval]
    points = [to_fmpq(end) for end in ends if isinstance(end, Fraction)]
    if formula is None or atoms is None or len(points) < len(ends):
        return None
    found, integrand = [], formula**exponent
    for k in range(count):
        primitive = integrand.left_shift(k).integral()
        total = sum(
            (primitive(b) - primitive(a) for a, b in zip(points[::2], points[1::2], strict=True)), fmpq(0)
        )
        found.append(sum((mass * x**k for x, mass in atoms), total))
    return found


def _length(weight: Weight) -> int:
    """How many short terms one of its moments counts as."""
    return 1 + max(moment.height_bits() for moment in _moments(weight, 3) or [fmpq(0)]) // _SHORT_BITS


def exact_mass(weight: Weight) -> Fraction | None:
    moments = _moments(weight, 1)
    return None if moments is None else to_fraction(moments[0])


def exact_polynomial(degree: int, weight: Weight, most_terms: int) -> tuple[Polynomial, Moved | None] | None:
    """p_n with one more row, in x or in the y of a classical weight. None if it is not known, or long."""
    if (moved := as_classical(degree, weight)) is not None:
        return moved.polynomial, moved
    if (2 * degree + 1) * _length(weight) > most_terms or (
        moments := _moments(weight, 2 * degree + 4)
    ) is None:
        return None
    alphas, betas = chebyshev_algorithm(moments, fmpq(0))
    end = [fmpq(0)] * (len(alphas) == degree + 1)  # With n + 1 points β_(n+1) is 0, and α_(n+1) is not used.
    rows = zip(map(to_fraction, alphas + end), map(to_fraction, [fmpq(0), *betas[1:], *end]), strict=False)
    return RecurrencePolynomial(degree, tuple(rows)), None


def exact_variance(degree: int, weight: Weight, most_terms: int) -> Fraction | None:
    if (found := exact_polynomial(degree, weight, most_terms)) is None:
        return None
    polynomial, square = found[0], Fraction(1) if found[1] is None else found[1].square
    return square and square * (polynomial.recurrence(degree)[1] + polynomial.recurrence(degree + 1)[1])


def uniform_length(weight: Weight) -> Fraction | None:
    """The length of the support, if the weight is constant on it."""
    lengths = [None if a is None or b is None else (b - a).rational for a, b in weight.intervals]
    return sum(filter(None, lengths), Fraction(0)) if weight.tree.is_constant and all(lengths) else None


def exact_weight_power(
    degree: int, weight: Weight, order: Fraction, of_density: bool, most_terms: int
) -> Product | None:
    """∫|p_n|^2q dμ, or ∫(p_n² w)^q dx, if it is a closed form of at most so many terms."""
    if of_density and degree == 0 and (length := uniform_length(weight)):
        return Product.of(length) ** (1 - order)
    if most_terms > QUICK_EXACT_TERMS and is_flat(degree, weight):
        return Product()
    if (moved := as_classical(degree, weight)) is not None:
        return _classical_power(moved, order, of_density, most_terms)
    q, count = int(order), 2 * int(order) * degree + 1
    if (
        q != order
        or count * _length(weight) > most_terms
        or (found := exact_polynomial(degree, weight, most_terms)) is None
    ):
        return None
    moments, mass = _moments(weight, count, q if of_density else 1) or [], to_fmpq(exact_mass(weight) or 1)
    terms: fmpq_poly = found[0].exact_monic() ** (2 * q)
    total = sum(map(mul, terms.coeffs(), moments), fmpq(0)) / mass ** (q if of_density else 1)
    return Product.of(to_fraction(total) / found[0].exact_monic_norm() ** q)


def _classical_power(moved: Moved, order: Fraction, of_density: bool, most_terms: int) -> Product | None:
    weight, front = moved.polynomial.weight, Product()
    if of_density:
        if moved.square is None:
            return None
        front = (Product.of(moved.square) ** HALF * mass_of(weight)) ** (1 - order)
        left, right = (end and (end[0], order * end[1]) for end in (weight.left, weight.right))
        weight = ClassicalWeight(left, right, order * weight.linear, order * weight.quadratic)
    terms = exact_terms(moved.polynomial, order, weight)
    return (
        None if terms is None or terms > most_terms else front * exact_power(moved.polynomial, order, weight)
    )
