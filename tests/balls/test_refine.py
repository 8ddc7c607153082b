"""Tests of `balls.refine`."""

from decimal import Decimal
from fractions import Fraction

import pytest
from flint import arb
from support import MODES

import precise_entropy as pe
from precise_entropy.balls.refine import refine


def test_exact_values_and_ties_end():
    assert [str(pe.gegenbauer_entropy(3, 1, digits=1).round(1, mode)) for mode in MODES] == [
        "-0.8",
        "-0.8",
        "-0.7",
        "-0.7",
        "-0.8",
    ]
    assert pe.laguerre_entropy(0, 0, density=True).lower == 1
    assert pe.jacobi_entropy(0, 1, 0, density=True).upper == Fraction(1, 2)


def test_a_value_next_to_a_tie_is_decided():
    above, below = (pe.gegenbauer_entropy(3, 1 + Fraction(sign, 10**200), digits=1) for sign in (1, -1))
    assert (above.round(), below.round()) == (Decimal("-0.8"), Decimal("-0.7"))


def test_the_loop_has_a_ceiling_and_never_returns_nan():
    with pytest.raises(pe.PrecisionError, match="ceiling") as caught:
        refine(lambda bits: (arb(1) / 10, "tie"), 5)
    assert "1/10" in caught.value.best and caught.value.best.radius < Fraction(1, 10**2000)
    with pytest.raises(pe.PrecisionError) as caught:
        refine(lambda bits: (arb.nan(), "nothing"), 5)
    assert caught.value.best is None
