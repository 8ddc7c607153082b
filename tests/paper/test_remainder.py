"""Tests of `paper.remainder`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error, real
from oracles import LEGENDRE_10

from precise_entropy.families import Gegenbauer
from precise_entropy.methods.series import method as series
from precise_entropy.paper.remainder import far_remainder

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("order", [1, 3])
def test_euler_transformation(order):
    polynomial = Gegenbauer(10, Fraction(1, 2))
    truth = mpmath.mpf(LEGENDRE_10) - real(series.partial_sum(polynomial, 200, 100))
    assert_decides(far_remainder(polynomial, 200, 80, order), truth, 10.0 ** -(2 + order))


def test_the_size_of_eulers_remainder():
    polynomial = Gegenbauer(10, Fraction(1, 2))
    truth = mpmath.mpf(LEGENDRE_10) - real(series.partial_sum(polynomial, 200, 100))
    assert_slack([radius_and_error(far_remainder(polynomial, 200, 80, 2), truth)], [3.4425])
