"""A formula means what it says, and is never run."""

import mpmath
import pytest
import sympy
from flint import arb
from support import assert_near

from precise_entropy import BinaryFloatWarning, DomainError, LimitError, Weight
from precise_entropy.formulas.functions import OF_ONE
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.values import function_of

pytestmark = pytest.mark.usefixtures("high_precision")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2**-x", "1/8"),
        ("1/2*x", "3/2"),
        ("x/2/3 - 1 - 1", "-3/2"),
        ("(-x)^3 + --x", -24),
        ("0.1*x + 1e-1 + .5", "9/10"),
        ("ln(e^x) × Abs(−2)", 6),
        ("(x^2)^(1/2) + ((-x)^2)^0.5", 6),
        ("cos(π*x)", -1),
    ],
)
def test_the_grammar(text, value):
    tree, plain = parse(text)
    assert_near(function_of(tree)(arb(3)), value, "1e-50")
    assert plain.isascii() and parse(plain)[0] == tree


@pytest.mark.parametrize("name", [name for name in OF_ONE if not name.startswith("ar")])
def test_each_function(name):
    own = {"abs": abs, "log2": lambda x: mpmath.log(x, 2), "heaviside": lambda x: int(x > 0)}
    reference = own.get(name) or getattr(mpmath, name)
    for x in (-2.5, -0.375, 0.375, 2.5):
        found, expected = function_of(parse(f"{name}(x)")[0])(arb(x)), reference(mpmath.mpf(x))
        if isinstance(expected, mpmath.mpc):
            assert not found.is_finite()
        else:
            assert_near(found, expected, "1e-27")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("100x^2", r"character 4 \(100<here>x\^2\): an operator"),
        ("exp(-x", "character 7"),
        ("x)", "closes nothing"),
        ("", "character 1"),
        ("|x|", r"write abs"),
        ("sin x", r"'\(' must follow sin"),
        ("__import__('os').system('true')", "unknown function '__import__'; the functions are abs"),
        ("x.real", "character 2"),
        ("log(x, 2)", "log takes one argument"),
        ("besselk(x)", "besselk takes two arguments"),
        ("max(x;0,5)", "decimals with a point"),
        ("min(x)", "min takes two arguments"),
        ("beta(x, 1, 2)", "beta takes two arguments"),
        ("besselk(x, 1)", "comes first"),
        ("abs(gamma(0+i*x))", "rational a > 0"),
        ("abs(gamma(1+i*i*x))", "rational a > 0"),
        ("abs(gamma(1+exp(i*x)))", "rational a > 0"),
        ("x\x1b[2J", "character 2"),
    ],
)
def test_a_syntax_error_shows_its_place(text, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        parse(text)
    assert str(caught.value).isprintable()


@pytest.mark.parametrize(
    "text",
    [
        "x+" * 1000 + "x",
        "(" * 40 + "x" + ")" * 40,
        "-" * 900 + "x",
        "x^1001",
        "9^9^9^9",
        "(9^999)^999",
        "1e99999",
        "tanh(" * 12 + "x" + ")" * 12,
    ],
)
def test_limits(text):
    with pytest.raises(LimitError):
        parse(text)


@pytest.mark.parametrize("text", ["1/(x-x)", "0^0", "sqrt(-1)", "log(0)", "(-2)^x"])
def test_what_is_nowhere_a_real_number(text):
    with pytest.raises(DomainError):
        parse(text)


def test_sympy_expressions():
    t = sympy.Symbol("t", positive=True)
    found = Weight(sympy.exp(-(t**4)) * sympy.E, (-sympy.oo, sympy.pi))
    assert found == Weight("e*exp(-x^4)", ("-inf", "pi"))
    with pytest.warns(BinaryFloatWarning):
        assert Weight(t**0.1, (0, 1)) == Weight(f"x^({(0.1).as_integer_ratio()[0]}/2^55)", (0, 1))
    with pytest.raises(ValueError, match="one variable"):
        Weight(t * sympy.Symbol("a"), (0, 1))
