"""Tests of `quantum.uncertainty`."""

import json

import mpmath
import pytest
from mpmath import log
from support import assert_near, cli, exact

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("forty_digits")


def test_uncertainty():
    found = pe.uncertainty("hydrogen", n=1, l=0, m=0, charge=92)
    assert_near(found.margin, log(32) - mpmath.mpf(10) / 3, "1e-30")
    assert_near(found.total, mpmath.mpf(found.position) + mpmath.mpf(found.momentum), "1e-28")
    assert not found.is_saturated and found.dimension == 3
    assert (
        pe.uncertainty("oscillator", 0).is_saturated and pe.uncertainty("oscillator-3d", 0, 0, 0).is_saturated
    )
    assert pe.uncertainty("oscillator-3d", 0, 1, 0).margin.lower > 0
    assert_near(pe.uncertainty("oscillator", n=1).margin, 2 * (log(2) + mpmath.euler - 1), "1e-30")


def test_uncertainty_command():
    assert "exactly zero" in cli("uncertainty oscillator --n 0").out
    found = json.loads(cli("uncertainty hydrogen --n 1 --l 0 --m 0 --json").out)
    assert (
        exact(found["margin"]["lower"])
        < exact(log(32) - mpmath.mpf(10) / 3)
        < exact(found["margin"]["upper"])
    )
