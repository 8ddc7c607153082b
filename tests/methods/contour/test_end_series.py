"""Tests of `methods.contour.end_series`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, THIRD, assert_decides, assert_slack, radius_and_error, real
from flint import arb
from oracles import mp

from precise_entropy.balls.convert import ball
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour.end_series import EndSeries

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("count", [2, 3, 6])
def test_end_series_tail(count):
    end, y = EndSeries(CircleForm(20, THIRD, Fraction(2))), Fraction(1, 100)
    kept = sum(real(term) * mp(y) ** k for k, term in enumerate(end.terms(count)))
    tail = mpmath.hyp2f1(-20, 23 + mp(THIRD), 1 + mp(THIRD), -mp(y)) - kept
    assert tail <= real(end.tail_bound(count, ball(y))) < 2 * tail
    assert not end.tail_bound(1, arb(1)).is_finite()

    def f(x):
        return mpmath.hyp2f1(-20, 23 + mp(THIRD), 1 + mp(THIRD), -x)

    value, slope = end.value_and_slope(count + 1, ball(y))
    assert_decides(value, f(mp(y)), 5)
    assert_decides(slope, mpmath.diff(f, mp(y)), 10**4)


def test_the_size_of_the_tails():
    end, y = EndSeries(CircleForm(20, THIRD, Fraction(2))), Fraction(1, 100)

    def f(x):
        return mpmath.hyp2f1(-20, 23 + mp(THIRD), 1 + mp(THIRD), -x)

    value, slope = end.value_and_slope(3, ball(y))
    assert_slack(
        [radius_and_error(value, f(mp(y))), radius_and_error(slope, mpmath.diff(f, mp(y)))], [1.0325, 3.8697]
    )
