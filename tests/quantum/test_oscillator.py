"""Tests of `quantum.oscillator`."""

import mpmath
import pytest
from mpmath import inf
from oracles import laguerre, normalised_entropy, real_roots
from support import assert_near

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("forty_digits")


def test_oscillator_wave_functions():
    polynomial = laguerre(3, 2.5)
    points = [0, *map(mpmath.sqrt, real_roots(polynomial, 3)), 8, inf]
    expected = normalised_entropy(
        lambda r: r * r * mpmath.exp(-r * r / 2) * polynomial(r * r), lambda r: r * r, points
    )
    assert_near(pe.oscillator_3d_entropy(3, 2, 1, part="radial"), expected, "1e-17")
    points = [-inf, *real_roots(lambda x: mpmath.hermite(4, x), 4), inf]
    expected = normalised_entropy(
        lambda x: mpmath.hermite(4, x, zeroprec=300) * mpmath.exp(-x * x / 2), lambda x: 1, points
    )
    assert_near(pe.oscillator_entropy(4), expected, "1e-17")
