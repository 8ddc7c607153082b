"""Tests of `paper.supremum`."""

import math
from fractions import Fraction

import numpy
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error
from flint import arb

from precise_entropy.families import Gegenbauer
from precise_entropy.paper.supremum import DifferenceIntegral, supremum_ball

pytestmark = BOUND_TESTS


def test_difference_integral_with_rough_roots(monkeypatch):
    # For Legendre's p_1, g(1/2) = ∫ 3|t + 1/2| dt/2 = 15/8.
    monkeypatch.setattr(DifferenceIntegral, "_roots", lambda *_: [arb(-0.5, 0.125)])
    assert_decides(
        DifferenceIntegral(Gegenbauer(1, Fraction(1, 2))).value(Fraction(1, 2)), Fraction(15, 8), 2
    )


def test_the_size_of_the_bounds_on_g(monkeypatch):
    g = DifferenceIntegral(Gegenbauer(1, Fraction(1, 2)))
    quick = g.upper_bound(Fraction(1, 2)), 15 / 8
    monkeypatch.setattr(DifferenceIntegral, "_roots", lambda *_: [arb(0.5, 0.125)])
    assert_slack([quick, radius_and_error(g.value(Fraction(-1, 2)), Fraction(15, 8))], [1.222, 24])


def test_a_supremum_inside_the_interval():
    # For Chebyshev's T_3, g is largest between the points of the grid, so Bernstein's inequality decides.
    angles = (numpy.arange(4000) + 0.5) * numpy.pi / 4000

    def g(angle):
        squares = 2 * numpy.cos(3 * angles) ** 2 - 2 * math.cos(3 * angle) ** 2
        return numpy.mean(abs(squares / (numpy.cos(angles) - math.cos(angle))))

    truth = max(g(k * math.pi / 1000) for k in range(501))
    found = supremum_ball(Gegenbauer(3, Fraction(0)), Fraction(1, 10))
    assert found.lower() <= truth * 1.0001
    rough = supremum_ball(Gegenbauer(3, Fraction(0)), Fraction(10))
    assert_slack([(found.upper(), truth), (rough.upper(), truth)], [1.0315, 2.0279])
