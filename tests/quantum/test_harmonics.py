"""Tests of `quantum.harmonics`."""

import mpmath
import pytest
from mpmath import log, pi
from oracles import gegenbauer, normalised_entropy, real_roots
from support import assert_agree, assert_near

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("forty_digits")


def test_hyperspherical_harmonics():
    assert_agree(pe.hyperspherical_entropy([7, -3]), pe.spherical_entropy(7, 3, method="quadrature"), "1e-29")
    for dimension in (2, 3, 4, 9):
        area = 2 * pi ** (dimension / 2) / mpmath.gamma(dimension / 2)
        assert_near(pe.hyperspherical_entropy([0] * (dimension - 1)), log(area), "1e-29")
    expected = log(2 * pi)
    for degree, lam, power, sines in ((2, 4.5, 3, 3), (2, 2, 1, 2), (0, 1.5, 1, 1)):
        polynomial = gegenbauer(degree, lam)
        points = [0, *sorted(map(mpmath.acos, real_roots(polynomial, degree))), pi]
        expected += normalised_entropy(
            lambda t, p=polynomial, k=power: p(mpmath.cos(t)) * mpmath.sin(t) ** k,
            lambda t, k=sines: mpmath.sin(t) ** k,
            points,
        )
    assert_near(pe.hyperspherical_entropy("5:3:1:1"), expected, "1e-17")
