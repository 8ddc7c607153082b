"""Tests of `balls.series`."""

import pytest
from flint import arb, ctx

import precise_entropy as pe
from precise_entropy.balls.context import working_precision
from precise_entropy.balls.series import series_log


def test_a_cap_lowered_behind_our_back_is_noticed():
    with working_precision(64), pytest.raises(pe.PrecisionError, match="cap"):
        ctx.cap = 4
        series_log([arb(1), arb(0.5)], 20)
