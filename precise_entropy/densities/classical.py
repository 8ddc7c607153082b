"""The densities of the classical families, from users' arguments.

Each is p_n² against the weight w of mass 1; or with `whole`, p_n² w against dx.
"""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.balls.special import log_gamma
from precise_entropy.densities.distributions import (
    HermiteDistribution,
    JacobiDistribution,
    LaguerreDistribution,
)
from precise_entropy.densities.model import Density, Envelope
from precise_entropy.families.jacobi import HALF
from precise_entropy.families.log_moments import jacobi_log_mass


def gegenbauer_density(n: Number, lam: Number, whole: bool = False) -> Density:
    degree = exact_integer(n, "n", minimum=0)
    span = exact_span(lam, "lambda").require_above(-HALF, "lambda")
    exponent = Span(span.lower - HALF, span.upper - HALF)
    return _jacobi_density(degree, exponent, exponent, whole)


def jacobi_density(n: Number, alpha: Number, beta: Number, whole: bool = False) -> Density:
    degree = exact_integer(n, "n", minimum=0)
    return _jacobi_density(degree, _exponent(alpha, "alpha"), _exponent(beta, "beta"), whole)


def laguerre_density(n: Number, alpha: Number, whole: bool = False) -> Density:
    degree, exponent = exact_integer(n, "n", minimum=0), _exponent(alpha, "alpha")
    is_exponential = degree == 0 and exponent == Span.at(0)
    weight = Envelope(
        lambda: -log_gamma(exponent.ball() + 1),
        powers=((0, exponent),),
        linear=1,
        exact_mean_log=Fraction(-1) if is_exponential else None,
    )
    return Density.of(LaguerreDistribution(degree, exponent), weight if whole else None)


def hermite_density(n: Number, whole: bool = False) -> Density:
    weight = Envelope(lambda: -arb.pi().log() / 2, quadratic=1)
    return Density.of(HermiteDistribution(exact_integer(n, "n", minimum=0)), weight if whole else None)


def _exponent(value: Number, name: str) -> Span:
    return exact_span(value, name).require_above(-1, name)


def _jacobi_density(degree: int, alpha: Span, beta: Span, whole: bool) -> Density:
    distribution = JacobiDistribution(degree, alpha, beta)
    if not whole:
        return Density.of(distribution)
    is_ramp = degree == 0 and {alpha, beta} == {Span.at(0), Span.at(1)}  # (1 ± x)/2
    weight = Envelope(
        lambda: -jacobi_log_mass(alpha.ball(), beta.ball()),
        powers=((1, alpha), (-1, beta)),
        exact_mean_log=-HALF if is_ramp else None,
    )
    return Density.of(distribution, weight)
