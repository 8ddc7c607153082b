"""The inequalities of the circle at a large degree."""

import cmath
import math

import mpmath
from bounding import BOUND_TESTS, assert_slack, circle, largest, real
from flint import arb

from precise_entropy.methods.contour import far_arc_bounds as bounds

pytestmark = BOUND_TESTS


def region(reach, angle):
    """t = exp(−v) on the edge and the middle of |Re v| ≤ reach, angle ≤ Im v ≤ π."""
    angles = [angle + (math.pi - angle) * k / 12 for k in range(13)]
    return [cmath.exp(complex(x, y)) for x in (-reach, 0, reach) for y in angles]


def distance_to_cut(t):
    return abs(t - min(max(t.real, 0), 1))


def test_distance_to_cut():
    def pair(reach, angle):
        # It is a lower bound, so its reciprocal is an upper one.
        return 1 / bounds.distance_to_cut(arb(reach), arb(angle)), 1 / min(
            map(distance_to_cut, region(reach, angle))
        )

    assert_slack([pair(0.5, 0.25), pair(0.5, 2.5)], [1, 1])


def test_euler_factor():
    def pair(reach, angle):
        size = largest(lambda t: abs(1 - t) / distance_to_cut(t), region(reach, angle))
        return bounds.euler_factor(arb(reach), bounds.distance_to_cut(arb(reach), arb(angle))), size

    assert_slack([pair(0.05, 0.001), pair(0.01, 1.5)], [1.1123, 1.568])


def test_series_remainder():
    def pair(lam, s, terms, reach, angle):
        kept = [
            mpmath.rf(lam, k) * mpmath.rf(1 - lam, k) / mpmath.rf(1 + s, k) / mpmath.factorial(k)
            for k in range(terms + 1)
        ]

        def remainder(t):
            z = 1 / (1 - mpmath.mpc(t))
            return mpmath.hyp2f1(lam, 1 - lam, 1 + s, z, force_series=True) - mpmath.polyval(kept[-2::-1], z)

        distance = bounds.distance_to_cut(arb(reach), arb(angle))
        bound = bounds.series_remainder(arb(float(kept[-1])), terms, arb(reach), distance)
        return bound, largest(remainder, region(reach, angle)[::13])

    assert_slack([pair(0.25, 3000, 2, 0.125, 0.25), pair(-0.25, 3000, 3, 0.01, 0.5)], [4.8913, 3.5299])


def test_gap_logarithm():
    def pair(reach, angle):
        bound = bounds.gap_logarithm(arb(reach), bounds.distance_to_cut(arb(reach), arb(angle)))
        return bound, largest(lambda t: cmath.log(1 - t), region(reach, angle))

    assert_slack([pair(1e-9, 1e-9), pair(2, 0.01)], [1.1817, 2.4411])


def test_expansion_logarithm():
    # ln K = −2, U = 0.6, λ = −1/4 and log(1 − t) = −3 all pull one way.
    assert_slack(
        [(bounds.expansion_logarithm(arb(-2), arb(0.4), arb(-0.25), arb(3)), -2 + math.log(0.6) - 0.75)], [1]
    )


def box(depth, minor, extent):
    """v in |Re v − depth| ≤ minor, |Im v| ≤ extent."""
    return [complex(depth + minor * j, extent * k / 20) for j in (-1, 0, 1) for k in range(21)]


def test_near_weight():
    def pair(lam):
        size = largest(lambda v: (1 - cmath.exp(-v)) ** (2 * lam), box(0.02, 0.0175, 0.5))
        return bounds.near_weight(arb(lam), arb(0.0025), arb(0.5375)), size

    assert_slack([pair(3), pair(-0.375)], [1.6553, 1])


def circle_polynomial(n, lam):
    terms = [1.0]
    for k in range(n):
        terms.append(terms[-1] * (k - n) * (lam + k) / ((1 - n - lam + k) * (k + 1)))
    return lambda t: sum(term * t**k for k, term in enumerate(terms))


def test_near_polynomial():
    def pair(n, lam):
        polynomial = circle_polynomial(n, lam)
        return bounds.near_polynomial(arb(polynomial(1))), largest(polynomial, circle())

    assert_slack([pair(20, 2.5), pair(3, -0.49)], [1, 1.3125])


def test_near_logarithm():
    # All the zeros at t = 1
    assert_slack([(bounds.near_logarithm(9, arb(0.25)), 9 * math.log(1 - math.exp(-0.25)))], [1])


def test_near_integrand():
    def pair(n, lam, depth, minor, extent):
        """The proof bounds each factor on its own, so the product of their maxima is what it must hold."""
        polynomial, points = circle_polynomial(n, lam), box(depth, minor, extent)
        size = largest(lambda v: cmath.exp((n + lam) * v), points) * largest(polynomial, circle()) ** 2
        size *= largest(lambda v: (1 - cmath.exp(-v)) ** (2 * lam), points)
        size *= largest(lambda v: n * cmath.log(1 - cmath.exp(-v)), points)
        arguments = arb(lam), arb(n + lam), n, arb(polynomial(1)), arb(depth), arb(minor), arb(extent)
        return bounds.near_integrand(*arguments), size

    assert_slack([pair(20, 1.5, 0.02, 0.0175, 0.5), pair(3, -0.49, 0.25, 0.125, 0.5)], [1.2866, 1.7227])


def test_branch_drift():
    def pair(n, lam, depth):
        polynomial = circle_polynomial(n, lam)

        def a(v):
            return (1 - cmath.exp(-v)) ** lam * polynomial(cmath.exp(-v))

        rate = (cmath.log(a(depth + 1e-6) / a(depth - 1e-6)) / 1e-6).real
        drift = largest(lambda k: a(complex(depth, math.pi * k / 300)) / a(depth) - 1, range(301))
        return bounds.branch_drift(arb(lam), arb(n + lam), arb(depth), arb(rate)), drift

    assert_slack(
        [pair(20, 1, 0.125), pair(60, 0.5, 0.125), pair(60, 2.5, 0.25), pair(6, -0.25, 0.25)],
        [1, 3.1418, 4.0942, 4.7097],
    )


def test_growing_and_smooth_integrands():
    # U = 5/4 and ℓ = 3 at v = 1/8
    growing = bounds.growing_integrand(arb(20), arb(0.125), arb(1.25), arb(3)), math.exp(2.5) * 1.25**2 * 3
    assert_slack([growing, (bounds.smooth_integrand(arb(1.25), arb(3)), 1.25**2 * 7)], [1, 1])


def test_dropped_integrand():
    def pair(small, size, ell):
        def dropped(rho):
            # t^-s U² times what the split leaves of (1 + ρ)² (ℓ + log(1 + ρ)), where |ρ| = small here
            return size**2 / small * ((1 + rho) ** 2 * (ell + cmath.log(1 + rho)) - ell - rho * (2 * ell + 1))

        total = largest(dropped, circle(small)) + small * size**2 * ell
        return bounds.dropped_integrand(arb(small), arb(size), arb(ell)), total

    assert_slack([pair(0.001, 1.25, 5), pair(0.16, 1.25, 0.1)], [1.0434, 1.2562])
    assert real(bounds.dropped_integrand(arb(0.16), arb(1), arb(1))) < 1
    assert not bounds.dropped_integrand(arb(0.17), arb(1), arb(1)).is_finite()
