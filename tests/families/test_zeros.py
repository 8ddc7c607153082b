"""Tests of `families.zeros`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error

from precise_entropy.balls.context import working_precision
from precise_entropy.families import Gegenbauer
from precise_entropy.families.zeros import Monic, certified_zeros

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("bits", [12, 30])
def test_zeros_and_their_slopes(bits):
    with working_precision(bits):
        found = certified_zeros(Monic(Gegenbauer(6, Fraction(1))))
    for j, zero in enumerate(reversed(found), 1):
        assert_decides(zero.ball, mpmath.cospi(mpmath.mpf(j) / 7), 2.0 ** (10 - bits))


def test_the_size_of_a_zeros_ball(monkeypatch):
    monkeypatch.setattr("precise_entropy.families.zeros.MAX_ZERO_ITERATIONS", 4)
    largest = certified_zeros(Monic(Gegenbauer(6, Fraction(1))))[-1]
    assert_slack([radius_and_error(largest.ball, mpmath.cospi(mpmath.mpf(1) / 7))], [6])
