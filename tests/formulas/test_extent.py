"""The range of a formula on [−1, 1], beside mpmath on a grid."""

from fractions import Fraction

import mpmath
import pytest

from precise_entropy.balls.context import working_precision
from precise_entropy.formulas.extent import extent
from precise_entropy.formulas.parser import Scope, parse, parse_in
from precise_entropy.formulas.tree import X, unknown


def extent_of(text, **names):
    with working_precision(128):
        return extent(parse_in(Scope({"x": X} | names, {}), text, "it")[0])


@pytest.mark.parametrize(
    ("text", "function", "slack"),
    [
        ("x^2-x/8", lambda x: x * x - x / 8, 2),
        ("exp(x/4)-x/4", lambda x: mpmath.exp(x / 4) - x / 4, 2.1),
        ("1/(x+20)-1/(x+21)", lambda x: 1 / (x + 20) - 1 / (x + 21), 1.001),
        ("cos(x)*log(x+9)", lambda x: mpmath.cos(x) * mpmath.log(x + 9), 2.1),
        ("(x+5)^(1/3)-x/9", lambda x: mpmath.cbrt(x + 5) - x / 9, 2),
        (
            "atan(x/8)+erf(x/4)+gamma(x/8+2)",
            lambda x: mpmath.atan(x / 8) + mpmath.erf(x / 4) + mpmath.gamma(x / 8 + 2),
            1.001,
        ),
        ("abs(x-2)*sign(x-3)", lambda x: x - 2, 1.001),
        ("abs(x-1/2)", lambda x: abs(x - 0.5), 1.001),
        ("sqrt(1+x)", lambda x: mpmath.sqrt(1 + x), 1.001),
        ("besselk(1,x/16+2)", lambda x: mpmath.besselk(1, x / 16 + 2), 2),
        ("x^12+x/1000", lambda x: x**12 + x / 1000, 2.1),  # Only Lagrange's remainder sees the first term,
        ("x-x^13", lambda x: x - x**13, 3),  # and that this is not monotone.
    ],
)
def test_it_holds_every_value_and_little_more(text, function, slack):
    found = extent_of(text)
    values = [Fraction(float(function(mpmath.mpf(k) / 16))) for k in range(-16, 17)]
    rounding = Fraction(1, 10**14)
    assert found.lower - rounding <= min(values) and max(values) <= found.upper + rounding
    assert found.upper - found.lower <= slack * (max(values) - min(values))


@pytest.mark.parametrize(
    "text",
    ["1/x", "1/(x+1)", "log(x+1)", "log(x-2)", "sqrt(x)", "(x-2)^(1/3)", "atan(1/x)", "exp(exp(x+99))"],
)
def test_it_gives_nothing_where_a_value_is_missing_or_huge(text):
    assert extent_of(text) is None


def test_an_unknown_cancels_only_against_itself():
    first, second = (unknown(Fraction(1), Fraction(2)) for _ in range(2))
    same = extent_of("(a+x)-a", a=first)
    assert (same.lower, same.upper) == (-1, 1)
    other = extent_of("(a+x)-b", a=first, b=second)
    assert -2.001 < other.lower <= -2 and 2 <= other.upper < 2.001


@pytest.mark.parametrize("text", ["0*log(x)", "sqrt(x)-sqrt(x)", "log(x)^0", "1/(1/x)", "2^(0/x)"])
def test_an_operation_that_is_folded_away_is_still_reported(text):
    tree, partial = parse_in(Scope({"x": X}, {}), text, "it")
    assert tree == parse(text)[0] and partial and not set(partial) & set(tree.walk())
