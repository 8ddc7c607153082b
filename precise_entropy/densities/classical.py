"""The densities of the classical families, from users' arguments.

Each is p_n² against the weight w of mass 1; or with `whole`, p_n² w against dx.
"""

import math
from fractions import Fraction
from functools import partial

from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.balls.products import Product, Sum
from precise_entropy.densities.distributions import (
    Distribution,
    HermiteDistribution,
    JacobiDistribution,
    LaguerreDistribution,
)
from precise_entropy.densities.fisher import density_fisher, relative_fisher
from precise_entropy.densities.geometry import Geometry, Point, Value
from precise_entropy.densities.gradients import factor_fisher
from precise_entropy.densities.model import Density, Envelope, Factor
from precise_entropy.densities.points import Root, value_at
from precise_entropy.families import Classical, Hermite
from precise_entropy.families.jacobi import HALF
from precise_entropy.families.powers import jacobi_mass


def gegenbauer_density(n: Number, lam: Number, whole: bool = False) -> Density:
    degree = exact_integer(n, "n", minimum=0)
    span = exact_span(lam, "lambda").require_above(-HALF, "lambda")
    lower = span.lower - HALF
    exponent = Span(lower, lower if span.is_point else span.upper - HALF)
    return _jacobi_density(degree, exponent, exponent, whole)


def jacobi_density(n: Number, alpha: Number, beta: Number, whole: bool = False) -> Density:
    degree = exact_integer(n, "n", minimum=0)
    return _jacobi_density(degree, _exponent(alpha, "alpha"), _exponent(beta, "beta"), whole)


def laguerre_density(n: Number, alpha: Number, whole: bool = False) -> Density:
    degree, exponent = exact_integer(n, "n", minimum=0), _exponent(alpha, "alpha")
    is_exponential = degree == 0 and exponent == Span.at(0)
    weight = Envelope(
        lambda: Product.gamma(Span(exponent.lower + 1, exponent.upper + 1)) ** -1,
        powers=((0, exponent),),
        linear=1,
        exact_mean_log=Fraction(-1) if is_exponential else None,
    )
    return _on_a_line(LaguerreDistribution(degree, exponent), weight if whole else None)


def hermite_density(n: Number, whole: bool = False) -> Density:
    weight = Envelope(lambda: Product.pi() ** -HALF, quadratic=1)
    return _on_a_line(HermiteDistribution(exact_integer(n, "n", minimum=0)), weight if whole else None)


def _exponent(value: Number, name: str) -> Span:
    return exact_span(value, name).require_above(-1, name)


def _jacobi_density(degree: int, alpha: Span, beta: Span, whole: bool) -> Density:
    distribution = JacobiDistribution(degree, alpha, beta)
    if not whole:
        return _on_a_line(distribution, None)
    is_ramp = degree == 0 and {alpha, beta} == {Span.at(0), Span.at(1)}  # (1 ± x)/2
    weight = Envelope(
        lambda: jacobi_mass(alpha, beta) ** -1,
        powers=((1, alpha), (-1, beta)),
        exact_mean_log=-HALF if is_ramp else None,
    )
    return _on_a_line(distribution, weight)


def _on_a_line(distribution: Distribution, envelope: Envelope | None) -> Density:
    factor = Factor(distribution, envelope)
    return Density((factor,), partial(_geometry, factor))


def _geometry(factor: Factor) -> Geometry:
    assert factor.distribution is not None
    polynomial, is_whole = factor.distribution.exact_polynomial(), factor.envelope is not None
    n, weight = polynomial.degree, polynomial.weight

    def pdf(point: Point) -> Value:
        (x,) = point
        is_outside = (weight.left and x < weight.left[0]) or (weight.right and x > weight.right[0])
        return Value.of(Sum.of(0)) if is_outside else value_at((factor,), [Root.of(x)])

    return Geometry(
        dimension=1,
        coordinates=1,
        fisher=lambda: Sum.of((density_fisher if is_whole else relative_fisher)(polynomial)),
        variance=lambda: Sum.of(polynomial.recurrence(n)[1] + polynomial.recurrence(n + 1)[1]),
        pdf=pdf,
        extent=partial(extent_of, polynomial),
        fisher_witness=partial(factor_fisher, factor, {}),
        is_gaussian=is_whole and polynomial == Hermite(0),
    )


def extent_of(polynomial: Classical) -> tuple[Fraction, Fraction]:
    """Gershgorin's discs for rows of the recurrence up to a little past the degree, which hold the zeros."""
    n, weight = polynomial.degree, polynomial.weight
    pairs = [map(polynomial.recurrence, (k, k + 1)) for k in (0, n // 2 + 1, n + 4 + math.isqrt(n))]
    reaches = [(row[0], Fraction(math.sqrt(row[1]) + math.sqrt(after[1]))) for row, after in pairs]
    low, high = (
        min(middle - reach for middle, reach in reaches),
        max(middle + reach for middle, reach in reaches),
    )
    return (
        low if weight.left is None else max(low, Fraction(weight.left[0])),
        high if weight.right is None else min(high, Fraction(weight.right[0])),
    )
