"""The densities of a weight that a formula gives."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, current_precision, extra_precision, working_precision
from precise_entropy.balls.convert import endpoints
from precise_entropy.balls.products import Sum
from precise_entropy.densities.distributions import Distribution
from precise_entropy.densities.geometry import Geometry, Point, Value
from precise_entropy.densities.model import Density, Factor, OwnWeight
from precise_entropy.densities.points import Root, square_at
from precise_entropy.errors import DivergenceError, DomainError
from precise_entropy.formulas.constants import is_zero, sign
from precise_entropy.formulas.structure import at_point
from precise_entropy.formulas.tree import number
from precise_entropy.formulas.values import value_of
from precise_entropy.limits import QUICK_EXACT_TERMS
from precise_entropy.weights import WeightPolynomial
from precise_entropy.weights.pieces import Sample
from precise_entropy.weights.rational import exact_mass, exact_polynomial, exact_variance
from precise_entropy.weights.weight import has_mass_at

_PLOTTED_BITS = 12


@dataclass(frozen=True)
class WeightDistribution(Distribution):
    orthonormal: WeightPolynomial

    @property
    def polynomial(self) -> WeightPolynomial:
        return self.orthonormal


def weight_density(polynomial: WeightPolynomial, whole: bool = False) -> Density:
    """p_n² against the measure; or with `whole`, p_n² w against dx."""
    if whole and polynomial.weight.has_masses:
        raise DomainError("a measure with a point mass has no density; the quantity weight takes masses")
    factor = Factor(WeightDistribution(polynomial), OwnWeight() if whole else None)
    geometry = Geometry(
        dimension=1,
        coordinates=1,
        fisher=_no_fisher,
        variance=partial(_variance, polynomial),
        pdf=partial(_pdf, polynomial, whole),
        extent=partial(_extent, polynomial),
    )
    return Density((factor,), lambda: geometry)


def _no_fisher() -> Sum:
    raise ValueError("Fisher's information is not offered for a weight that a formula gives")


def _variance(polynomial: WeightPolynomial) -> Value:
    """a_n² + a_{n+1}², from the recurrence"""
    n = polynomial.degree
    if n + 1 == polynomial.measure.size:  # Then π_(n+1) vanishes at every point, and a_(n+1) is 0.
        exact = exact_variance(n, polynomial.weight, QUICK_EXACT_TERMS) if n else Fraction(0)
        return Value(lambda: polynomial.rows(current_precision()).betas[n] if n else arb(0), exact)
    polynomial.measure.require_moment(2 * n + 2, "the variance needs", DivergenceError)

    def ball() -> arb:
        highest = 2 * max(n, polynomial.most_degree) + 2
        betas = polynomial.rows(
            current_precision(),
            highest if polynomial.measure.has_rows(highest) else 2 * n + 2,
        ).betas
        return betas[n + 1] + (betas[n] if n else 0)

    return Value(ball, exact_variance(n, polynomial.weight, QUICK_EXACT_TERMS))


def _pdf(polynomial: WeightPolynomial, whole: bool, point: Point) -> Value:
    weight, x = polynomial.weight, number(point[0])
    is_inside = any(
        (a is None or sign(x - a) >= 0) and (b is None or sign(b - x) >= 0) for a, b in weight.intervals
    )
    if not is_inside and not has_mass_at(weight, point[0]):
        return Value.of(Sum.of(0))

    def square() -> arb:
        with extra_precision(polynomial.cancelled_bits):
            rows = polynomial.rows(current_precision())
            value = polynomial.monic(rows)[1](value_of(x - polynomial.measure.centre))
            return value * value * rows.betas[0] / polynomial.norm(rows)

    found = Value(square, _exact_square(polynomial, point[0]))
    if not whole:
        return found
    height, mass = at_point(weight.tree, x), exact_mass(weight)
    exact = Fraction(0) if is_zero(height) else height.rational and mass and height.rational / mass
    return found * Value(lambda: value_of(height) / polynomial.rows(current_precision()).betas[0], exact)


def _exact_square(polynomial: WeightPolynomial, x: Fraction) -> Fraction | None:
    n, measure = polynomial.degree, polynomial.measure
    if n == 0 or (n % 2 and measure.copies == 2 and measure.centre.rational == x):
        return Fraction(n == 0)
    if (found := exact_polynomial(n, polynomial.weight, QUICK_EXACT_TERMS)) is None:
        return None
    if (moved := found[1]) is None:
        return square_at(found[0], Root.of(x)).rational()
    if moved.shift is None or moved.square is None:
        return None
    return square_at(found[0], Root.of(moved.sign * (x - moved.shift), 1 / moved.square)).rational()


def probabilities(polynomial: WeightPolynomial) -> list[tuple[float, float]]:
    """The places of a discrete measure, and p_n² times its share of the mass at each. They are for plots."""
    measure, found = polynomial.measure, list[tuple[float, float]]()
    with working_precision(2 * BOUND_BITS + polynomial.conditioning_bits()):
        factored, centre = polynomial.factored(), value_of(measure.centre)

        def record(block: list[Sample]) -> list[arb]:
            shares = [mass * factored.square(y) / factored.mass for y, mass in block]
            found.extend((float(y + centre), float(p)) for (y, _), p in zip(block, shares, strict=True))
            return [sum(shares, arb(0))]

        measure.masses.sums(
            measure.centre,
            record,
            lambda radius: [factored.largest_square(radius) / factored.mass],
            2 * polynomial.degree,
            _PLOTTED_BITS,
        )
    return sorted(found)


def _extent(polynomial: WeightPolynomial) -> tuple[Fraction, Fraction]:
    """The support, with an infinite end cut some way past the zeros."""
    with working_precision(BOUND_BITS):
        centre, ends = value_of(polynomial.measure.centre), polynomial.weight.extent
        reach = reduce(arb.max, map(abs, polynomial.factored().zeros), arb(1)) * (
            1 + 2 / (polynomial.degree + 1)
        )
        low = centre - reach if ends[0][0] is None else value_of(ends[0][0])
        high = centre + reach if ends[-1][1] is None else value_of(ends[-1][1])
        return endpoints(low)[1], endpoints(high)[0]
