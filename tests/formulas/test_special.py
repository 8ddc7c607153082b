"""Each function's record, at a point, on a box and at an end, beside mpmath."""

import itertools
from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error, real
from flint import acb, arb
from mpmath import mpf
from support import assert_near, ends, exact

from precise_entropy import DomainError, LimitError
from precise_entropy.formulas import bounds, special
from precise_entropy.formulas.boxes import on_box
from precise_entropy.formulas.expansion import EndExpansion
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.primitives import PRIMITIVES, needs_positive
from precise_entropy.formulas.structure import critical_polynomials, ratio, sign_of
from precise_entropy.formulas.terms import UNIT, Region, UndecidedError
from precise_entropy.formulas.tree import X
from precise_entropy.formulas.values import function_of

pytestmark = BOUND_TESTS

FUNCTIONS = {
    "erf(x)": mpmath.erf,
    "erfc(x)": mpmath.erfc,
    "erfc(-x)": lambda z: mpmath.erfc(-z),
    "erf(-x)": lambda z: mpmath.erf(-z),
    "airyai(x)": mpmath.airyai,
    "gamma(x)": mpmath.gamma,
    "1/gamma(x-3)": lambda z: mpmath.rgamma(z - 3),
    "beta(x,3/2)": lambda z: mpmath.beta(z, 1.5),
    "binomial(x+1/2,1/4)": lambda z: mpmath.binomial(z + 0.5, 0.25),
    "abs(gamma(3/4+2*i*x))^2": lambda z: mpmath.gamma(0.75 + 2j * z) * mpmath.gamma(0.75 - 2j * z),
    "besseli(2,-x)": lambda z: mpmath.besseli(2, -z),
    **{f"expint({v},x)": lambda z, v=v: mpmath.expint(v, z) for v in (-1, 0, 0.25, 1, 2.75, 3)},
    **{f"besselk({v},x)": lambda z, v=v: mpmath.besselk(v, z) for v in (0, 0.25, -1, 2, 2.5)},
    **{f"besseli({v},x)": lambda z, v=v: mpmath.besseli(v, z) for v in (-1.25, -1, -0.5, 0, 0.25, 3)},
}


def tree(text):
    return parse(text)[0]


def holds(box, value):
    parts = zip((box.real, box.imag), (mpmath.re(value), mpmath.im(value)), strict=True)
    return box.is_finite() and all(ends(part)[0] <= exact(true) <= ends(part)[1] for part, true in parts)


@pytest.mark.parametrize("text", FUNCTIONS)
def test_at_a_ball(text):
    function = function_of(tree(text))
    for x in (0.375, 5.25):
        assert_near(function(arb(x)) / arb(str(FUNCTIONS[text](mpf(x)).real)), 1, "1e-24")
        wide = function(arb(x, 2**-7))
        assert all(holds(acb(wide), FUNCTIONS[text](mpf(x) + h).real) for h in (-(2**-7), 2**-7))
        assert wide.rel_accuracy_bits() >= 1


@pytest.mark.parametrize("text", FUNCTIONS)
def test_on_a_box(text):
    for centre, radius in ((0.625, 2**-5), (4.5, 2**-3)):
        found = on_box(tree(text), acb(arb(centre, radius), arb(0, radius))).value()
        for across, up in itertools.product((-radius, radius), (0, radius)):
            with mpmath.workdps(25):
                value = FUNCTIONS[text](mpmath.mpc(centre + across, up))
            assert holds(found, value)
        assert real(found.abs_upper()) < 200 * abs(value)


@pytest.mark.parametrize("text", FUNCTIONS)
@pytest.mark.parametrize("is_infinite", [False, True])
def test_at_an_end(text, is_infinite):
    """The sum of terms equals the function at the near edge of its region, where it is least accurate."""
    depth = 5 if is_infinite else 10
    t = depth * arb.const_log2()
    expansion = EndExpansion(Region(t, 3), is_infinite)
    terms = expansion.of(tree(text))

    def value(terms):
        return sum(
            c.box
            * (-t * m.power.numerator / m.power.denominator).exp()
            * t ** (arb(m.logs.numerator) / m.logs.denominator)
            * acb(value(m.exponent)).exp()
            for c, m in terms
        )

    found = value(terms)
    assert found.is_finite()
    true = FUNCTIONS[text](mpf(2) ** (depth if is_infinite else -depth)).real
    assert found.real.overlaps(arb(str(true)) * arb(1, 1e-25))
    assert expansion.sign(terms) == mpmath.sign(true)


@pytest.mark.parametrize(
    ("text", "centre", "high"),
    [
        ("expint(1,x)", 0.25, 0),
        ("besselk(1,x)", -2, 0),
        ("gamma(x)", 0, 0),
        ("gamma(x)", -2000, 0),
        ("sign(x)", 0.25, 0),
        ("sign(exp(sqrt(x)))", 0.25, 0),
        ("abs(gamma(1+i*x))", 0, 1),
    ],
)
def test_a_box_with_a_singularity_is_not_finite(text, centre, high):
    assert not on_box(tree(text), acb(arb(centre, 0.5), arb(0, high))).is_finite()


@pytest.mark.parametrize("name", ["expint(1,", "besselk(0,", "atan(", "sin(", "sign(", "erf(", "erfc("])
def test_what_is_not_real_is_not_finite(name):
    assert not function_of(tree(f"{name}sqrt(x))"))(arb(-1)).is_finite()


@pytest.mark.parametrize("text", ["expint(0,x)", "besselk(1,x)"])
def test_a_negative_argument_is_not_real(text):
    assert not function_of(tree(text))(arb(-1)).is_finite()
    assert list(critical_polynomials(tree(f"1+{text}"))) == [X]
    assert needs_positive(tree(text)) and not needs_positive(tree("erfc(x)"))


@pytest.mark.parametrize(
    ("text", "is_infinite", "is_sector"),
    [
        ("expint(1,-log(x))", False, True),
        ("expint(0,-x)", False, False),
        ("expint(1,-x)", True, False),
        ("expint(1,-x)", False, False),
        ("besselk(1,-x)", True, False),
        ("1/gamma(-x)", True, False),
        ("erfc(x*sin(x))", True, False),
        ("sign(sin(x))", True, False),
        ("expint(1,sin(x))", True, False),
    ],
)
def test_an_end_that_has_no_expansion(text, is_infinite, is_sector):
    with pytest.raises(UndecidedError):
        EndExpansion(Region(arb(4), 3, is_sector), is_infinite).of(tree(text))


def test_an_even_function_has_its_extreme_inside_a_ball():
    for text in ("besseli(0,x)", "abs(gamma(1+i*x))"):
        assert holds(acb(function_of(tree(text))(arb(0.25, 1))), mpf(1))


def test_symmetry_and_sign():
    assert ratio(tree("erf(-x)"), tree("erf(x)")) == -1 and ratio(tree("erfc(-x)"), tree("erfc(x)")) == 0
    assert ratio(tree("besseli(1,-x)"), tree("besseli(1,x)")) == -1
    signs = [
        sign_of(tree(text), lambda part: 0) for text in ("1+erf(x)", "1-erfc(x)", "airyai(x)", "gamma(x)")
    ]
    assert signs == [1, 0, 0, 0]


def test_exact_values_and_limits():
    assert tree("binomial(5,2)+gamma(4)+binomial(2,3)+heaviside(0)+max(1,3,2)").rational == Fraction(39, 2)
    with pytest.raises(DomainError, match="pole at -2"):
        tree("gamma(-2)")
    for text in ("besselk(101,x)", "besseli(-100.5,x)"):
        with pytest.raises(LimitError, match="order"):
            tree(text)


@pytest.mark.parametrize("kind", ["expint", "besselk"])
@pytest.mark.parametrize("order", [0, 1, 2, 5, Fraction(1, 4), Fraction(19, 10), Fraction(-3, 2)])
def test_the_coefficients_near_zero_are_within_their_size(kind, order):
    near = PRIMITIVES[kind].near_zero(X, abs(Fraction(order)) if kind == "besselk" else Fraction(order))
    largest = max(abs(near.coefficient(k)) * int(mpmath.factorial(k)) for k in range(12))
    assert largest <= near.size and (kind == "besselk" or near.size <= 2 * largest)


def test_the_sizes_of_the_bounds():
    z, one = mpmath.mpc(-3, 4), arb(1)
    stirling = mpmath.loggamma(5) - 4.5 * mpmath.log(5) + 5 - mpmath.log(2 * mpmath.pi) / 2
    pairs = [
        (bounds.laplace_change(arb(0.125).exp(), one, one / 8, one / 64), 1 - mpmath.exp(-1 / 64)),
        (bounds.digamma_excess(arb(5), arb(0)), mpmath.digamma(5) - mpmath.log(5)),
        (bounds.digamma_excess(arb(5), acb(-3, 4).arg()), mpmath.digamma(z) - mpmath.log(z)),
        (bounds.stirling_rest(arb(5)), stirling),
        (bounds.second_derivative(arb(9), arb(3), one / 2), 2),  # x²
        (bounds.slope_change(arb(2), arb(3)), 12),  # x², between −3 and 3
    ]
    assert_slack(pairs, [1.07353, 1.00013, 1.40035, 2.00264, 1.44, 1])


def test_the_hypotheses_of_the_bounds():
    assert not bounds.digamma_excess(arb(5), arb(4)).is_finite()
    assert not bounds.second_derivative(arb(1), arb(1), arb(1.5)).is_finite()


def test_a_laplace_transform_on_a_box():
    """exp(−z) is that of one mass."""

    def on(centre, radius, is_entire=True):
        return special.laplace_box(lambda x: (-x).exp(), acb(arb(centre, radius), arb(0, radius)), is_entire)

    centres = (0, -4, 2)
    pairs = [(on(c, 2**-6).real.rad(), mpmath.exp(-c) * mpmath.expm1(2**-6)) for c in centres]
    assert_slack([*pairs, (on(2, 1).real.rad(), mpmath.exp(-1))], [1.5182, 1.85119, 1.61763, 1])
    assert not on(1, 1, False).is_finite() and not on(arb.nan(), 1).is_finite()


def test_the_size_of_the_bounds_on_gamma():
    box, corner = acb(arb(-3, 0.25), arb(4, 0.25)), mpmath.mpc(-2.75, 3.75)
    stirling = mpmath.gamma(5) / (mpmath.sqrt(2 * mpmath.pi) * 5**4.5 * mpmath.exp(-5))
    pairs = [
        radius_and_error(special._log_gamma_box(box), mpmath.loggamma(corner)),
        radius_and_error(PRIMITIVES["rgamma"].far(X, 1).spread(arb(5)), 1 / stirling),
    ]
    assert_slack(pairs, [1.09154, 1.95396])


def test_the_slope_at_a_regular_point():
    expansion = EndExpansion(Region(arb(5), 3), False)
    (value, _), (slope, _) = expansion.of(tree("expint(0,1+x)"))
    assert_near(value.box.real, mpmath.exp(-1), "1e-25")
    assert_slack([radius_and_error(slope.box, -2 * mpmath.exp(-1))], [62.0456])


def test_the_least_of_a_large_argument_is_rounded_down():
    expansion = EndExpansion(Region(arb(3), 3), True)
    inverse = expansion.region.span(expansion.of(tree("1/x")), UNIT).abs_upper()
    assert 0.999 < ends(expansion._least(expansion.of(X)))[1] * ends(inverse)[1] <= 1


def test_far_to_the_left_there_is_no_asymptote():
    assert PRIMITIVES["rgamma"].far(X, -1) is None
    ((coefficient, monomial),) = EndExpansion(Region(arb(3), 3), True).of(tree("airyai(-x)"))
    assert monomial is UNIT and holds(coefficient.box, mpmath.airyai(-21))


@pytest.mark.parametrize("order", ["0", "3", "1/3"])
@pytest.mark.parametrize("x", [39, 41, 70])
def test_besselk_far_out(order, x):
    found = function_of(parse(f"besselk({order},x)")[0])(arb(x))
    assert_near(
        found / arb(-x).exp(),
        mpmath.besselk(mpmath.mpf(Fraction(order).numerator) / Fraction(order).denominator, x)
        * mpmath.exp(x),
        "1e-27",
    )
