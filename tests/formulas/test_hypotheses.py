"""Each hypothesis about a formula, with an input that breaks it."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS
from flint import acb, arb
from support import assert_near

from precise_entropy.formulas.boxes import on_box
from precise_entropy.formulas.constants import is_zero, roots_of, sign, simplest_in
from precise_entropy.formulas.expansion import EndExpansion
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.scaled import continued
from precise_entropy.formulas.structure import critical_polynomials, sign_of
from precise_entropy.formulas.terms import Coefficient, Monomial, Region, T, UndecidedError
from precise_entropy.formulas.values import function_of

pytestmark = BOUND_TESTS


def tree(text):
    return parse(text)[0]


@pytest.mark.parametrize(
    "text", ["2*(1+sin(x))*exp(x)", "4**(1/3)*x", "0*sin(x)+1", "((x-1)**2)**(1/2)", "x**0"]
)
def test_folding_keeps_the_value(text):
    names = vars(mpmath) | {"x": mpmath.mpf(0.25)}
    assert_near(function_of(tree(text))(arb(0.25)), eval(text.replace("1/", "mpf(1)/"), names), 1e-25)


def test_a_ball_round_zero_is_no_proof():
    tiny = tree("exp(1e-400)-1")
    assert not is_zero(tiny) and sign(tiny) == 1
    assert not Coefficient(acb(arb(0, 1)), tiny).is_zero


def test_branch_cuts():
    on_the_axis, beside = acb(arb(0, 0.125), 2), acb(1, 2)
    assert not continued("atan", on_the_axis).is_finite()
    assert continued("atan", beside).is_finite() and continued("sin", on_the_axis).is_finite()
    assert on_box(tree("sin(x)^9"), acb(arb(0, 0.5))).largest() < 1


@pytest.mark.parametrize("text", ["1-log(x)^2", "1-(2*sin(x))^2"])
def test_a_square_is_below_1_only_if_its_base_is(text):
    assert sign_of(tree(text), lambda _: 0) == 0


@pytest.mark.parametrize("inner", ["abs(x-1)", "log(x-1)", "1/(x-1)", "sqrt(x-1)"])
def test_where_a_formula_may_be_singular(inner):
    assert list(critical_polynomials(tree(f"2+sin({inner})"))) == [tree("x-1")]
    assert not list(critical_polynomials(tree("2+sin((x-1)^3)")))


def test_only_t_itself_makes_a_power():
    large = ((Coefficient.of(1), Monomial(Fraction(-1))),)
    one, two = Fraction(1), Fraction(2)
    assert Monomial(logs=one).is_t
    assert not any(m.is_t for m in (Monomial(-one, one), Monomial(logs=two), Monomial(0, one, large)))


@pytest.mark.parametrize(
    ("text", "start", "count", "is_sector"),
    [
        ("x", 0.75, 4, False),
        ("1/(sin(pi)*x)", 3, 4, False),
        ("1/sin(1/x)", 3, 4, False),
        ("x^(1+x)", 3, 1, True),
    ],
)
def test_expansions_that_cannot_be_proved(text, start, count, is_sector):
    with pytest.raises(UndecidedError):
        EndExpansion(Region(arb(start), count, is_sector), is_infinite=False).of(tree(text))


def test_a_bound_must_be_finite():
    with pytest.raises(UndecidedError):
        Region(arb(3), 4).within(arb.nan())
    with pytest.raises(UndecidedError):
        Region(arb(3), 4).total([(Coefficient(acb(arb.nan())), Monomial())])


def test_a_monomial_is_largest_at_the_near_end_of_a_wide_start():
    falling = Monomial(exponent=((Coefficient.of(-1), Monomial(Fraction(-1))),))  # exp(−exp(t))
    assert Region(arb(2, 0.25), 4).largest(falling).upper() >= arb(1.75).exp().neg().exp()


@pytest.mark.parametrize("value", [Fraction(-22, 7), Fraction(5, 13)])
def test_the_simplest_rational_is_in_the_ball(value):
    assert simplest_in(arb(float(value), 1e-6)) == value


def test_a_sector_needs_an_exact_power():
    inexact = ((Coefficient(acb(arb(-1, 0.125))), T),)
    with pytest.raises(UndecidedError):
        EndExpansion(Region(arb(3), 4, True), False)._exp(inexact)
    ((_, monomial),) = EndExpansion(Region(arb(3), 4, False), False)._exp(inexact)
    assert monomial.power == 0 and monomial.exponent == inexact


def test_a_root_is_a_constant():
    assert [root.is_constant for root in roots_of(tree("x^3-2"))] == [True]
