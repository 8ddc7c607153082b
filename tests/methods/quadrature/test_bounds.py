"""The inequalities of the quadrature."""

import cmath
import math
from itertools import combinations

import mpmath
from bounding import BOUND_TESTS, assert_slack, circle, largest
from flint import arb

from precise_entropy.methods.quadrature import bounds

pytestmark = BOUND_TESTS


def coefficients(vs):
    """The first two of Π(1 − v ξ)."""
    return arb(-sum(vs)), arb(sum(a * b for a, b in combinations(vs, 2)))


def test_zero_squares():
    vs = [0.02, -0.01, 0.03]
    excess = max(sum(2 * math.log(abs(1 - v * xi)) + 2 * v * xi.real for v in vs) for xi in circle())
    squares = bounds.zero_squares(*coefficients(vs))
    assert_slack([(squares, sum(v * v for v in vs)), (squares, excess)], [1, 1.0003])


def test_factor_excess():
    def pair(exponent, v):
        excess = max(exponent * (cmath.log(1 + v * xi) - v * xi).real for xi in circle())
        return bounds.factor_excess(arb(exponent), arb(v)), excess

    assert_slack(
        [pair(3, 0.125), pair(3, -0.875), pair(-0.75, -0.875), pair(-0.75, 0.5)], [1.0002, 1.0006, 1, 1]
    )


def test_log_variation():
    def pair(vs):
        change = largest(lambda xi: sum(2 * cmath.log(1 - v * xi) for v in vs), circle())
        return bounds.log_variation(
            coefficients(vs)[0], arb(sum(v * v for v in vs)), arb(max(map(abs, vs)))
        ), change

    assert_slack([pair([0.125, 0.125]), pair([0.25, -0.25]), pair([0.875])], [1.003, 1.2912, 1.8935])


def test_mean_log_square():
    mean = mpmath.quad(lambda x: x * x * mpmath.log(x * x), [0, 0.25]) / (0.25**3 / 3)
    assert_slack([(bounds.mean_log_square(arb(0.25)), mean)], [1])


def test_piece_remainder():
    # Every coefficient from the second on is 5. A large order puts the mass at the edge.
    def pair(order):
        integral = sum(5 * 0.25**k / (order + k) for k in range(2, 40))
        return bounds.piece_remainder(arb(5), arb(0.25), arb(order), 2), integral

    assert_slack([pair(300), pair(3)], [1.0078, 1.7559])


def test_rise_of_logarithm():
    # p = x² − 1 at x = −2
    assert_slack(
        [(bounds.rise_of_logarithm(arb(3), arb(-4)), 2 * math.log((2.001**2 - 1) / 3) / 0.001)], [1.0004]
    )


def test_falling_integral():
    def pair(log_square, rise):
        integral = mpmath.quad(lambda u: mpmath.exp(-2.5 * u) * (abs(log_square) + rise * u), [0, 40])
        return bounds.falling_integral(arb(log_square), arb(rise), arb(2.5)), integral

    assert_slack([pair(0, 3), pair(-2, 3)], [1, 1])
    assert not bounds.falling_integral(arb(1), arb(1), arb(-1)).is_finite()
