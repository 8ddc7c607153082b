"""Tests of `methods.elementary.by_parts`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import assert_slack, radius_and_error
from flint import arb
from oracles import entropy_integral, mp
from support import assert_agree, assert_near

import precise_entropy as pe
from precise_entropy.errors import StepError
from precise_entropy.methods.elementary.jacobi_base import EndPotential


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


@pytest.mark.parametrize(
    "exponents",
    [("1/3", "7/4"), (0, "-1/3"), ("-1/2", 5), ("-0.99", "-0.9"), ("5/6", "5/6"), ("1e-30", "22/3")],
)
@pytest.mark.parametrize("n", [1, 6])
def test_jacobi(n, exponents):
    found = [pe.jacobi_entropy(n, *exponents, method=method) for method in ("elementary", "contour")]
    assert_agree(*found, "1e-28")


@pytest.mark.bound
@pytest.mark.usefixtures("high_precision")
def test_the_series_at_an_end(monkeypatch):
    """With four terms, beside quadrature of ∫ ln|y − t| w dt."""
    monkeypatch.setattr(EndPotential, "_count", staticmethod(lambda _: 4))
    pairs = []
    for near, far in ((Fraction(0), Fraction(1, 2)), (Fraction(1, 3), Fraction(-1, 4))):
        a, b = mp(near), mp(far)
        exact = mpmath.quad(lambda t, a=a, b=b: mpmath.log(abs(t - 0.25)) * t**a * (1 - t) ** b, [0, 0.25, 1])
        found = EndPotential(near, far, arb(0.25))(arb(0.25))[0]
        pairs.append(radius_and_error(found, exact / mpmath.beta(a + 1, b + 1)))
    assert_slack(pairs, [1.038, 1.0949])
    with pytest.raises(StepError, match="small exponents"):
        EndPotential(Fraction(0), Fraction(2), arb(0.25))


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
