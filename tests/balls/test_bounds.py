"""The inequalities that several methods use, where they are nearly equalities."""

import math

import numpy
import pytest
from bounding import BOUND_TESTS, assert_slack, real
from flint import arb
from numpy.polynomial import chebyshev, legendre

from precise_entropy.balls import bounds
from precise_entropy.integration.bounds import ellipse_parameter, gauss_legendre_error

pytestmark = BOUND_TESTS


def test_cauchy_tail():
    # 3z⁴ is at most 3 on the unit disc, and no coefficient of such a series can be above 3.
    majorant = sum(3 * 0.5**k for k in range(4, 80))
    pairs = [
        (bounds.cauchy_tail(arb(3), arb(0.01), 4), 3 * 0.01**4),
        (bounds.cauchy_tail(arb(3), arb(0.5), 4), majorant),
    ]
    assert_slack(pairs, [1.0101, 1])
    assert not bounds.cauchy_tail(arb(3), arb(2), 4).is_finite()


def test_ellipse_parameter():
    assert real(ellipse_parameter(arb(2.125))) == pytest.approx(4)  # (4 + 1/4)/2


def test_gauss_legendre_error():
    def pair(nodes, rho):
        # T_k is at most (ρ^k + ρ^-k)/2 on the ellipse, and is the first that the rule misses.
        k, (points, weights) = 2 * nodes, legendre.leggauss(nodes)
        error = weights @ chebyshev.chebval(points, numpy.eye(k + 1)[k]) - 2 / (1 - k * k)
        return gauss_legendre_error(arb((rho**k + rho**-k) / 2), arb(rho), nodes), error

    assert_slack([pair(2, 10), pair(4, 10), pair(12, 1.5)], [1.8939, 1.8126, 3.1175])


def test_product_error():
    # With positive coefficients the norm is the value at 1.
    assert_slack([(bounds.product_error(arb(2), arb(0.25), arb(5), arb(0.5)), 2.25 * 5.5 - 2 * 5)], [1])


def test_logarithm_guess_error():
    def pair(q, r):
        # Λ = log(1 − qt) is the guess for f = 1 − (q + r)t. Then t f′ − f·tΛ′ = −rt/(1 − qt).
        bound = bounds.logarithm_guess_error(arb(r / (1 - q)), arb(-math.log(1 - q)))
        return bound, math.log((1 - q) / (1 - q - r))

    def with_a_long_residual(q, r):
        # Λ = log f + rt has the residual −rt·f, and Λ = log f + r·∫dt/f has −rt, which is the worse case.
        error = -r * math.log(1 - q) / q
        return bounds.logarithm_guess_error(arb(r), arb(-math.log(1 - q) + error)), error

    assert_slack([pair(0, 0.3), pair(0.5, 0.01), with_a_long_residual(0.99, 1e-4)], [2.5233, 5.9398, 64.523])
    assert not bounds.logarithm_guess_error(arb(0.34), arb(0)).is_finite()


def test_logarithm_change():
    def pair(q, e):
        # From 1 − qt to 1 − (q + e)t
        return bounds.logarithm_change(arb(e), arb(-math.log(1 - q))), math.log((1 - q) / (1 - q - e))

    assert_slack([pair(0.99, 1e-5), pair(0.5, 0.45)], [1.0005, 3.9087])
    assert not bounds.logarithm_change(arb(0.51), arb(2).log()).is_finite()
