"""An expansion equals its formula throughout the region, with each coefficient somewhere in its box."""

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack
from flint import acb, arb

from precise_entropy.balls.convert import ball
from precise_entropy.formulas.expansion import EndExpansion
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.terms import Region, UndecidedError

pytestmark = BOUND_TESTS
START = 3
AT_ZERO = [
    "exp(x)", "sin(x+1)", "cos(x+1)", "log(1-x)", "(1-x)^-3", "(2+x)^(1/3)", "atan(2+x)", "atan(1/x)",
    "x/(exp(x)-1)", "(x-sin(x))/x^3", "x^x", "x^pi+x", "1/(1+log(x)^2)", "(x-1)^-5", "(1-3*x)^5", "atan(x)",
]  # fmt: skip
ONLY_REAL = ["exp(-1/x)+x", "1/cosh(1/x)", "x*sin(1/x)", "abs(x-1)", "log(1+exp(-1/x))", "exp(-exp(1/x))"]


def by_mpmath(text, t):
    with mpmath.workdps(200):
        names = vars(mpmath) | {"x": mpmath.exp(-t), "abs": abs}
        return eval(text.replace("^", "**").replace("(1/3)", "(mpf(1)/3)"), names)


def summed(terms, t):
    def monomial(m):
        return (summed(m.exponent, t) - ball(m.power) * t + ball(m.logs) * t.log()).exp()

    return sum((c.box * monomial(m) for c, m in terms), acb(0))


def expansion(text, count, is_sector=False):
    return EndExpansion(Region(arb(START), count, is_sector), is_infinite=False).of(parse(text)[0])


@pytest.mark.parametrize("text", AT_ZERO + ONLY_REAL)
@pytest.mark.parametrize("count", [4, 8])
def test_it_holds_the_formula(text, count):
    points = [START, START + 1] + [complex(START, 2), complex(START, -3)] * (
        text in AT_ZERO and "atan(1" not in text
    )
    for t in points:
        found, truth = (
            summed(expansion(text, count, isinstance(t, complex)), acb(t)),
            by_mpmath(text, mpmath.mpc(t)),
        )
        slack = arb(abs(truth)) / 10**18
        assert found.rad() < 0.6 * abs(truth) + 0.05 * ("sin(1/x)" in text)
        assert found.overlaps(acb(arb(mpmath.re(truth), slack), arb(mpmath.im(truth), slack)))


def test_the_size_of_the_rest():
    pairs = []
    for text in [*AT_ZERO[:8], "atan(x)", "exp(-1/x)+x", "x^pi+x"]:
        found = summed(expansion(text, 3 if "+x" not in text[-2:] else 1), acb(START)).real
        pairs.append((found.rad(), mpmath.mpf(found.mid()) - by_mpmath(text, mpmath.mpf(START))))
    assert_slack(pairs, [1, 2.6412, 1.6498, 1.013, 1.0004, 1.0425, 1.517, 1.054, 1.054, 1, 1])


@pytest.mark.parametrize(
    "text", ["exp(-1/x)", "sin(1/x)", "1/(1-30*x)", "abs(1-30*x)", "sqrt(-x)", "log(-x)"]
)
def test_what_is_not_analytic_on_the_sector_is_refused(text):
    with pytest.raises(UndecidedError):
        expansion(text, 4, is_sector=True)


def test_a_logarithm_beside_an_irrational_power_on_the_sector():
    [(_, monomial)] = expansion("x^pi*log(x)", 2, is_sector=True)
    t = mpmath.mpc(1, mpmath.sqrt(63)) * START
    assert_slack([(Region(arb(START), 2, True).largest(monomial), t * mpmath.exp(-mpmath.pi * t))], [9.7537])
