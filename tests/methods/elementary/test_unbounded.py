"""Tests of `methods.elementary.unbounded`."""

from fractions import Fraction

import mpmath
import pytest
from oracles import entropy_integral, mp
from support import assert_agree, assert_near

import precise_entropy as pe


@pytest.mark.parametrize("n", [1, 2, 7, 40])
def test_hermite(n):
    found = [pe.hermite_entropy(n, method=method) for method in ("elementary", "quadrature")]
    assert_agree(*found, "1e-29")


@pytest.mark.parametrize("n", [1, 6])
@pytest.mark.parametrize(
    "alpha",
    [
        0,
        3,
        200,
        "1/2",
        "3/2",
        "-1/2",
        "-9/10",
        "22/3",
        "1e-30",
        "1.99999999999999999999",
        Fraction(1, 10**30) - 1,
    ],
)
def test_laguerre(n, alpha):
    found = [pe.laguerre_entropy(n, alpha, method=method) for method in ("elementary", "quadrature")]
    assert_agree(*found, "1e-28")


def test_against_mpmath():
    with mpmath.workdps(25):
        alpha = mp("1/3")
        expected = entropy_integral(
            lambda x: (alpha + 1 - x) ** 2 / (alpha + 1),
            lambda x: x**alpha * mpmath.exp(-x) / mpmath.gamma(alpha + 1),
            [0, alpha + 1, 10, mpmath.inf],
        )
    assert_near(pe.laguerre_entropy(1, "1/3", method="elementary"), expected, "1e-22")


def test_hydrogen_at_many_digits():
    found = pe.hydrogen_position_entropy(3, 0, 0, digits=1000)
    assert found.method == "elementary" and found.radius < Fraction(1, 10**1000)
    assert_agree(found, pe.hydrogen_position_entropy(3, 0, 0, digits=100, method="phase"), "1e-100")
