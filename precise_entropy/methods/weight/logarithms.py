"""∫ f(s) ln|s − z| ds over [−1, 1], for an analytic f and any real z, by interpolating f."""

from collections.abc import Sequence
from functools import lru_cache

from flint import acb, arb, arb_poly, fmpq, fmpz_poly

from precise_entropy.balls.context import BOUND_BITS, extra_precision, working_precision
from precise_entropy.balls.convert import plus_minus
from precise_entropy.weights import bounds

_CANCELLED = 5
"""The bits for each degree that the monomial basis cancels, for |z| up to about 4."""


@lru_cache(maxsize=32)
def chebyshev_points(degree: int, bits: int) -> list[arb]:
    with working_precision(bits):
        return [arb.cos_pi_fmpq(fmpq(j, degree)) for j in range(degree + 1)]


@lru_cache(maxsize=256)
def _chebyshev(degree: int) -> arb_poly:
    with working_precision(2 * degree + BOUND_BITS):
        return arb_poly(fmpz_poly.chebyshev_t(degree))


def chebyshev_coefficients(values: Sequence[acb]) -> list[acb]:
    """The coefficients of the interpolant through values at `chebyshev_points`."""
    degree = len(values) - 1
    sums = acb.dft([*values, *values[-2:0:-1]])
    return [sums[k] / (degree if 0 < k < degree else 2 * degree) for k in range(degree + 1)]


def plain_integral(coefficients: Sequence[arb]) -> arb:
    return sum((2 * c / (1 - k * k) for k, c in enumerate(coefficients) if k % 2 == 0), arb(0))


def log_integrals(coefficients: Sequence[arb], error: arb, points: Sequence[arb]) -> arb:
    """The sum over the points z, if f is within `error` of the Chebyshev series."""
    error += sum((c.rad() for c in coefficients), arb(0))
    largest = sum((abs(c.mid()) for c in coefficients), error)
    with extra_precision(_CANCELLED * len(coefficients)):
        series = sum((_chebyshev(k) * c.mid() for k, c in enumerate(coefficients)), arb_poly([]))
        primitive, length = series.integral(), len(coefficients)
        # quotient(z) = ∫ (F(s) − F(z))/(s − z) ds, for the primitive F
        powers = arb_poly([arb(2 * (1 - k % 2)) / (k + 1) for k in range(length)])
        product = arb_poly([primitive[length - k] for k in range(length)]) * powers
        quotient = arb_poly([product[length - 1 - j] for j in range(length)])
        total, at_ends = arb(0), {end: primitive(arb(end)) for end in (1, -1)}
        for point in points:
            z = point.mid()
            here = primitive(z)
            total += sum(
                end * (value - here) * abs(end - z).log() for end, value in at_ends.items() if z != end
            )
            total -= quotient(z)
            total += plus_minus(
                error * bounds.log_kernel_norm(z) + largest * bounds.log_kernel_shift(point.rad())
            )
    return total
