"""The inequalities behind the paper's bounds."""

import cmath
import math
from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, THIRD, assert_slack
from flint import acb, arb
from oracles import mp

from precise_entropy.paper import bounds

pytestmark = BOUND_TESTS


def test_zero_bound_square():
    def pair(n, lam):
        def mean(function):
            return mpmath.quad(lambda x: function(x) ** 2 * (1 - x * x) ** (lam - 0.5), [-1, 0, 1])

        # C_n′ = 2λ C_{n−1} for λ + 1
        slope = mean(lambda x: 2 * lam * mpmath.gegenbauer(n - 1, lam + 1, x + 1e-25))
        return bounds.zero_bound_square(n, arb(lam)), 16 * n * slope / mean(
            lambda x: mpmath.gegenbauer(n, lam, x + 1e-25)
        )

    assert_slack([pair(4, 1.5), pair(5, 2.5)], [1, 1])


def test_theorem_1_factor():
    # Each of n zeros adds twice 4/(K + 1) times M_n, where K + 1 = 2N.
    assert bounds.theorem_1_factor(7, 30) == 7 * 2 * Fraction(4, 60)


def test_difference_integral():
    # Legendre's p_1 = √3 t has g(x) = 3 ∫|t + x| dt/2, and the divided difference √3.
    assert_slack(
        [(bounds.difference_integral(arb(3), arb(3 * x * x)), 1.5 * (1 + x * x)) for x in (0.5, 1)],
        [1.222, 1.1547],
    )


def test_bernstein_ceiling():
    # cos 9θ, with its maximum in the middle of the cell
    pairs = [
        (bounds.bernstein_ceiling(arb(5 * math.cos(4.5 * width)), 9, arb(width)), 5)
        for width in (0.0625, 0.25)
    ]
    assert_slack(pairs, [1.0003, 1.1743])
    assert not bounds.bernstein_ceiling(arb(1), 9, arb(0.32)).is_finite()


def test_envelope_factor():
    def pair(lam, start):
        x = mp(lam)
        ratios = (
            (start + x + h) ** (2 * x) * mpmath.rf(start - x, h) / mpmath.rf(start + x, h)
            for h in (0, 1, 9, 999)
        )
        return bounds.envelope_factor(lam, start), max(ratios)

    assert_slack([pair(THIRD, 20), pair(Fraction(7, 2), 6)], [1.0167, 1.9024])


def test_euler_remainder():
    def pair(t, angle, order):
        # a_k = −t^k from k = 0, whose differences are −(1 − t)^i
        z = cmath.exp(1j * angle)
        kept = sum((1 - t) ** i * (z / (z - 1)) ** i for i in range(order)) / (1 - z)
        return bounds.euler_remainder(arb(-((1 - t) ** order)), acb(z), order), 1 / (1 - z * t) - kept

    assert_slack([pair(0.01, 3, 2), pair(0.9, 0.25, 3)], [1.0124, 2.0599])
