"""A zero with no simple form, and the rewritings of terms that cancel."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error
from flint import acb, arb, ctx
from support import assert_near

from precise_entropy.formulas import zeros
from precise_entropy.formulas.boxes import curvature, on_box
from precise_entropy.formulas.cancellation import roots_and_polynomials, small_part, without_cancellation
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.tree import ONE, Node
from precise_entropy.formulas.values import function_of, quotient_near_zero, value_of
from precise_entropy.formulas.zeros import from_origin, isolated_zero

pytestmark = BOUND_TESTS
NEAR = Fraction(73, 100), Fraction(74, 100)


def tree(text):
    return parse(text)[0]


def test_a_zero_is_a_constant():
    assert_near(
        value_of(isolated_zero(tree("x-cos(x)"), *NEAR)),
        mpmath.findroot(lambda x: x - mpmath.cos(x), 1),
        "1e-27",
    )


@pytest.mark.parametrize(
    "text", ["x+cos(x)", "sin(1000*x)+0.1", "1/(x-cos(x))", "(x-0.731)*(x-0.732)*(x-0.739)"]
)
def test_no_zero_or_several(text):
    assert isolated_zero(tree(text), *NEAR) is None


@pytest.mark.parametrize("v", [0, 2**-300, 2**-40, 2**-8, 0.5])
def test_a_formula_from_its_zero(v):
    origin = isolated_zero(tree("x-cos(x)"), *NEAR)
    moved = from_origin(tree("(3*x-3*cos(x))*(x-2*cos(x))"), origin, ONE)
    with mpmath.workdps(150):
        x = mpmath.findroot(lambda x: x - mpmath.cos(x), 1) + v
        true = arb(str(3 * (x - mpmath.cos(x)) * (x - 2 * mpmath.cos(x)))) if v else 0
    at_point, on_disc = function_of(moved)(arb(v)), on_box(moved, acb(v)).value().real
    for found, width in ((at_point, 1e-24), (on_disc, 16)):
        assert found.overlaps(arb(true)) and found.rad() <= width * v


def test_the_curvature():
    assert_slack([(curvature(tree("exp(x)"), arb(0), arb(0.25, 2**-6)), mpmath.exp(0.25 + 2**-6))], [4.91341])
    assert not curvature(tree("1/x"), arb(0.25), arb(0.25)).is_finite()


@pytest.mark.parametrize(
    "text",
    [
        *("1-tanh(3*x)", "x*(1+coth(x))", "1-tanh(x)^2", "cosh(x)-sinh(x)", "1+x^2*(tanh(x)-1)+1/cosh(x)^3"),
        *("1+erf(x)", "3-3*erf(x)+x", "2+erf(x)", "2-erfc(x)", "1-erfc(x)", "2+erfc(x)", "1-1/(1+1/cosh(x))"),
        *("2-2*exp(sin(x))", "2-exp(sin(x))", "log(1+exp(-9*x))", "log(2+exp(-9*x))", "log(abs(1-exp(x)))"),
        *(
            "1-cos(sin(x))",
            "1-exp(sin(x)/99)+sin(x)",
            "3-3*exp(-1/(1+9*x))",
            "exp(-x)*(exp(x)+sqrt(x))^2-exp(x)",
        ),
    ],
)
def test_a_rewriting_keeps_the_value(text):
    true = eval(text.replace("^", "**"), vars(mpmath) | {"x": mpmath.mpf(0.875)})
    formula = without_cancellation(tree(text))
    assert_near(function_of(formula)(arb(0.875)), true, "1e-25")
    found = on_box(formula, acb(0.875)).value().real
    assert found.overlaps(arb(str(true)) * arb(1, 1e-25)) and found.rad() < 0.1


@pytest.mark.parametrize("text", ["1-tanh(x)", "1+erf(-x)", "2-erfc(-x)", "log(1+exp(-x))", "expm1(exp(-x))"])
def test_a_rewriting_keeps_the_sign_on_a_wide_box(text):
    assert on_box(without_cancellation(tree(text)), acb(arb(200, 0.25))).factor.real > 0


def test_a_root_beside_a_polynomial():
    (found,) = roots_and_polynomials(tree("exp(2*sqrt(x^2+1)-2*x)"))
    assert_near(function_of(found.stable)(arb(3)), 2 * mpmath.sqrt(10) - 6, "1e-27")
    assert found.side == tree("-4*x")
    for text in (
        "(x^2+1)^(1/3)-x",
        "sqrt(x^2+1)-x+sin(x)",
        "sqrt(x^2+1)-2*x",
        "sqrt(2+sin(x))-x",
        "x*sqrt(x^2+1)",
    ):
        assert not list(roots_and_polynomials(tree(text)))
    assert small_part(tree("log(x)")) is None


def test_a_chord_must_be_steeper_than_its_slope_can_change(monkeypatch):
    """x² − 4 has the curvature 2. From 1 to b its chord has the slope 1 + b, against a change of 2(b − 1)."""
    discs = []
    monkeypatch.setattr(zeros, "curvature", lambda formula, *disc: discs.append(disc) or arb(2))
    assert isolated_zero(tree("x^2-4"), Fraction(1), Fraction(23, 8)) is not None
    assert isolated_zero(tree("x^2-4"), Fraction(1), Fraction(25, 8)) is None
    assert discs[0] == (arb(31) / 16, arb(15) / 16)


@pytest.mark.parametrize("text", ["sin(x)", "(x-pi)^21"])
def test_a_bad_guess_at_a_zero_is_not_taken(text):
    for lower, upper in ((0.1, 6.2), (0.1, 4.6), (0.01, 6), (0.3, 6.25), (0.05, 5), (2.5, 4)):
        found = value_of(Node("zero", (tree(text),), (Fraction(lower), Fraction(upper))))
        assert found.overlaps(arb.pi()) and found.rad() < 4


def test_the_size_of_a_quotient_near_zero():
    """(x² + x)/x is 1 + x."""
    node, near = Node("quotient", (tree("x^2+x"),), (Fraction(1), Fraction(2))), arb(0, 2**-6)
    balls = function_of(node)(near), on_box(node, acb(near)).value()
    pairs = [radius_and_error(found, 1 + mpmath.mpf(2) ** -6) for found in balls]
    assert_slack([*pairs, (quotient_near_zero(node, arb(0))[1], mpmath.mpf(2) ** -ctx.prec)], [4, 4, 4])
    assert not quotient_near_zero(node, arb(1.5))[1].is_finite()


def test_the_size_of_a_small_logarithm():
    found = on_box(tree("log(1+exp(-x))"), acb(2.25)).value()
    assert_slack([radius_and_error(found, mpmath.log1p(mpmath.exp(-2.25)))], [2.13936])
