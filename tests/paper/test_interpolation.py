"""Tests of `paper.interpolation`."""

from fractions import Fraction

import pytest
from support import assert_near

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("thirty_digits")


def test_spline():
    from scipy.interpolate import CubicSpline

    found = pe.uncertified_spline_entropy(200, "3/2")
    spline = CubicSpline(range(4), [float(pe.gegenbauer_entropy(200, lam)) for lam in range(4)])
    assert found.value == pytest.approx(float(spline(1.5)), abs=1e-14)
    assert_near(found.error, Fraction(found.value) + Fraction("1.51524898047054992906507963275"), "1e-28")
