"""Tests of `methods.phase.bulk_bounds`."""

import cmath

import mpmath
from bounding import BOUND_TESTS, assert_slack, circle, largest
from flint import arb, arb_poly

from precise_entropy.methods.phase import bulk_bounds as bounds

pytestmark = BOUND_TESTS

SECTOR = [cmath.rect(2 ** (k / 4), j / 2) for k in range(-8, 5) for j in range(-4, 5)]
"""1/4 ≤ |Z| ≤ 2 and |arg Z| ≤ 2"""
REGION = arb(0.25), arb(2), arb(2)


def test_the_defect():
    # m = 3/2 and m_{J+1} = 1/Z², from Z = 1/4 to 8
    change = mpmath.quad(lambda z: 2 * 1.5 * 2 / z**3, [0.25, 1, 8]) / 1.25**2
    assert_slack([(bounds.defect(arb(1.5), arb(16), arb(1.25)), change)], [1.001])


def test_the_speed():
    pairs = [
        (
            bounds.speed(arb_poly(terms), *REGION[:2]),
            largest(lambda z, terms=terms: mpmath.polyval(terms[::-1], z) / z**1.5, SECTOR),
        )
        for terms in ([1, 2, 3, 4], [0, 0, 1, 9])
    ]
    assert_slack(pairs, [1, 1])


def test_the_time_of_escape():
    # dL/dθ = −Z^(-3/2) from Z = 1/4, and dL/dθ = √Z from Z = 2. The bound is a lower one.
    times = [(1 - mpmath.exp(-3)) / 12, mpmath.sqrt(2) * (1 - mpmath.exp(-1))]
    found = [bounds.escape_time(arb_poly(terms), *REGION) for terms in ([1], [0, 0, 1])]
    assert_slack([(1 / bound, 1 / time) for bound, time in zip(found, times, strict=True)], [1.1361, 1.0428])


def test_a_power_of_a_linear_factor():
    pairs = [
        (
            bounds.linear_power(arb_poly([1, 4]), arb(power), *REGION),
            largest(lambda z, power=power: (1 + 4 * z) ** power, SECTOR),
        )
        for power in (1.5, -1.5)
    ]
    assert_slack(pairs, [1, 1])


def test_the_logarithm_of_the_modulus():
    def size(points):
        return largest(lambda z: cmath.log((1 + z) / cmath.sqrt(z) * 1.25), points)

    pairs = [
        (bounds.log_modulus(*REGION, arb(0.25)), size(SECTOR)),
        (bounds.log_modulus(arb(1), arb(9), arb(0.125), arb(0.25)), size([cmath.rect(9, 0.125)])),
        (bounds.log_modulus(arb(1), arb(1), arb(3), arb(0.25)), size([cmath.rect(1, 3)])),
    ]
    assert_slack(pairs, [2.3468, 1.5007, 2.5607])


def term(radius, j):
    """|G^(j)| for G = (θ/radius)^j, times the largest j-th primitive of sin² − 1/2."""
    return mpmath.diff(lambda theta: (theta / radius) ** j, 0, j) / 2 ** (j + 1)


def test_the_integrations_by_parts():
    pairs = [(bounds.averaging_error(arb(5), 6), term(5, 6))]
    for radius, count in ((5, 4), (2, 6), (1, 6)):
        total = sum(term(radius, j) for j in range(count + 1))
        pairs.append((bounds.sum_of_derivatives(arb(radius), count), total))
    assert_slack(pairs, [4, 5.9081, 15.091, 16.364])


def test_the_amplitude():
    scale = mpmath.exp(0.5)  # A²; and |G| ≤ 1 means M = 1
    pairs = [
        (bounds.amplitude_error(arb(0.5), arb(1.5), has_log=False), scale**1.5 - 1),
        (bounds.amplitude_error(arb(0.5), arb(1), has_log=True), scale * mpmath.log(scale)),
    ]
    assert_slack(pairs, [1, 1.7869])


def test_the_size_of_bessels_integrand():
    def size(t):
        return 1.25**2 * (1 + mpmath.log(1.25) + largest(mpmath.log, circle(t / 2, t, 4)))

    integral = mpmath.quad(lambda t: size(t) * 10 / t**2, [10, 100, mpmath.inf])
    assert_slack([(bounds.bessel_size(arb(10), arb(0.25)), integral)], [1.0714])


def test_a_power_of_a_factor_that_is_far_from_its_zero():
    pairs = [
        (
            bounds.linear_power(arb_poly([c, d]), arb(-2), *REGION),
            largest(lambda z, c=c, d=d: (c + d * z) ** -2, SECTOR),
        )
        for c, d in ((20, 1), (1, 40))
    ]
    assert_slack(pairs, [1.1442, 1.1442])


def test_the_displacement():
    moves = [abs(z / (1 + z) - 0.2) for z in (0.25 * cmath.exp(step) for step in circle(0.5))]
    nearest = 1 / (1 + arb(0.25) * arb(-0.5).exp())
    assert_slack([(bounds.displacement(arb(0.25), arb(0.25), arb(0.5), nearest), max(moves))], [1.2262])
