"""A formula's derivative and Taylor series, beside mpmath's differences."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, real
from flint import acb, arb
from mpmath import mpf
from support import assert_near

from precise_entropy.formulas.boxes import on_box
from precise_entropy.formulas.calculus import apart_at_zero, derivative, taylor_series
from precise_entropy.formulas.cancellation import with_growth_apart
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.scaled import continued
from precise_entropy.formulas.terms import UndecidedError
from precise_entropy.formulas.values import function_of

pytestmark = BOUND_TESTS

WITH_A_DERIVATIVE = {
    "x^3*exp(-x^2)/(1+x)": lambda x: x**3 * mpmath.exp(-x * x) / (1 + x),
    "log(x)*sqrt(x)+atan(2*x)": lambda x: mpmath.log(x) * mpmath.sqrt(x) + mpmath.atan(2 * x),
    "sin(x)/cos(3*x)^2": lambda x: mpmath.sin(x) / mpmath.cos(3 * x) ** 2,
    "tanh(x)": mpmath.tanh,
    "erf(x)+2*erfc(x^2)": lambda x: mpmath.erf(x) + 2 * mpmath.erfc(x * x),
    "expint(1/4,x)": lambda x: mpmath.expint(0.25, x),
    "besselk(1/4,2*x)": lambda x: mpmath.besselk(0.25, 2 * x),
    "besseli(1/4,x)": lambda x: mpmath.besseli(0.25, x),
}
OTHERS = {
    "abs(cos(3*x))": lambda x: -mpmath.cos(3 * x),
    "airyai(x)": mpmath.airyai,
    "gamma(x)": mpmath.gamma,
    "abs(gamma(3/4+2*i*x))": lambda x: abs(mpmath.gamma(0.75 + 2j * x)),
}


def tree(text):
    return parse(text)[0]


@pytest.mark.parametrize("text", WITH_A_DERIVATIVE | OTHERS)
def test_series_and_derivatives(text):
    terms = mpmath.taylor((WITH_A_DERIVATIVE | OTHERS)[text], mpf(0.75), 3)
    series = taylor_series(tree(text), arb(0.75), arb(-0.5), 4)
    for k, term in enumerate(terms):
        assert_near(series[k], term * (-0.5) ** k, "1e-22")
        if text in WITH_A_DERIVATIVE:
            assert_near(
                function_of(derivative(tree(text), k))(arb(0.75)), term * mpmath.factorial(k), "1e-22"
            )
    if text in OTHERS:
        with pytest.raises(UndecidedError):
            derivative(tree(text), 2)


@pytest.mark.parametrize("text", ["abs(x)", "sign(x)", "sqrt(x)", "1/x", "log(x-1)", "besselk(0,x-1)"])
def test_no_series_where_the_formula_is_not_smooth(text):
    with pytest.raises(ValueError, match=r"series|may be 0"):
        taylor_series(tree(text), arb(0), arb(1), 3)


@pytest.mark.parametrize(
    ("text", "order", "terms"),
    [
        ("exp(-x)/x", -1, [1, -1, Fraction(1, 2)]),
        ("1/(exp(x)-1)", -1, [1, Fraction(-1, 2), Fraction(1, 12)]),
        ("1/sin(x)^2-1/x", -2, [1, -1, Fraction(1, 3)]),
        ("sqrt(x^2+x^3)", 1, [1, Fraction(1, 2), Fraction(-1, 8)]),
    ],
)
def test_the_power_at_zero(text, order, terms):
    found, factor = apart_at_zero(tree(text))
    assert found == order
    series = taylor_series(factor, arb(0), arb(1), 3)
    for k, term in enumerate(terms):
        assert_near(series[k], term, "1e-40")


def test_no_whole_power_at_zero():
    assert [apart_at_zero(tree(text)) for text in ("sqrt(x)", "exp(-1/x)", "log(x)")] == [None] * 3


@pytest.mark.parametrize("side", [1, -1])
def test_growth_apart_is_the_same_function_for_any_ranking(side):
    text = "tanh(x)^2+x/cosh(2*x)"
    node = with_growth_apart(tree(text), lambda exponent: side * float(function_of(exponent)(arb(1))))
    assert_near(function_of(node)(arb(2)), mpmath.tanh(2) ** 2 + 2 / mpmath.cosh(4), "1e-28")
    assert (on_box(node, acb(arb(40, 20))).value().real.rad() < 1e-9) == (side > 0)


def test_the_logarithm_of_a_wide_box():
    found = continued("log", acb(arb(5, 4), arb(0, 2)))
    assert real(found.real.lower()) == pytest.approx(0, abs=1e-6)
    assert real(found.real.upper()) == pytest.approx(mpmath.log(mpmath.hypot(9, 2)), abs=1e-6)
    assert real(found.imag.upper()) == pytest.approx(mpmath.atan(2), abs=1e-6)
