"""Tests of `balls.rounding`."""

import decimal
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st
from support import MODES, seeded

import precise_entropy as pe
from precise_entropy.balls.rounding import decides_rounding, round_significant

decimals = st.builds(
    lambda m, e: Fraction(m) * Fraction(10) ** e, st.integers(-20000, 20000), st.integers(-8, 4)
)


@seeded(400)
@given(st.one_of(decimals, st.fractions()), st.integers(1, 6), st.sampled_from(pe.ROUNDING_MODES))
def test_rounding_matches_the_decimal_module(value, digits, mode):
    found = round_significant(value, digits, mode)
    assert found == decimal.Context(digits, MODES[mode]).divide(value.numerator, value.denominator)
    assert len(found.as_tuple().digits) == (digits if value else 1)


@seeded(400)
@given(decimals, st.integers(0, 12), st.integers(1, 4))
def test_a_decision_means_that_every_mode_agrees(lower, smallness, digits):
    upper = lower + Fraction(1, 10**smallness)
    alike = all(round_significant(lower, digits, m) == round_significant(upper, digits, m) for m in MODES)
    assert alike or not decides_rounding(lower, upper, digits)
