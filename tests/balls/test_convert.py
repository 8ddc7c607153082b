"""Exact intervals and bounds as balls."""

from fractions import Fraction

from bounding import BOUND_TESTS, assert_slack
from flint import arb

from precise_entropy.balls.convert import ball_between, plus_minus, plus_minus_complex

pytestmark = BOUND_TESTS


def test_a_ball_reaches_both_ends():
    found = ball_between(Fraction(-1, 3), Fraction(5, 3))
    assert_slack([(found.upper(), 5 / 3), (-found.lower(), 1 / 3)], [1, 1])


def test_plus_minus_takes_the_far_end_of_its_bound():
    box = plus_minus_complex(arb(-3, 1))
    assert_slack([(part.rad(), 4) for part in (plus_minus(arb(-3, 1)), box.real, box.imag)], [1, 1, 1])
    assert not plus_minus(arb.pos_inf()).is_finite()
