"""The bound on the tail of a sum, and the hypotheses of what is exactly known of a discrete measure."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error
from flint import arb, arb_poly, fmpq
from support import assert_near

from precise_entropy import Weight
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.structure import at_point
from precise_entropy.formulas.tree import number
from precise_entropy.methods.weight.common import entropy_at_masses, power_at_masses
from precise_entropy.weights import WeightPolynomial
from precise_entropy.weights.charted import ChartedWeight
from precise_entropy.weights.discrete import is_flat, pearson_moments, rational_masses
from precise_entropy.weights.ends import SingularEnd
from precise_entropy.weights.polynomial import Expanded, Factored

pytestmark = BOUND_TESTS
RAY = (0, "inf")
ZETA = Weight("x^-12", integers=(1, "inf"))


def test_the_tail_of_the_moments():
    measure = ChartedWeight(Weight("abs(x+1/2)^-9", integers=("-inf", "inf")))
    found = measure._mass_moments(number(3), 4, 8)
    truths = [
        mpmath.nsum(lambda x, k=k: ((x - 3) ** k + (x + 4) ** k) * (x + 0.5) ** -9, [0, mpmath.inf])
        for k in (0, 2, 4)
    ]
    assert_slack(map(radius_and_error, found[::2], truths), [108.93, 118.42, 88.885])


def test_the_tail_of_an_entropy_and_of_a_power():
    polynomial, form = WeightPolynomial(1, ZETA), Expanded(arb_poly([9, 2]), arb(1))
    polynomial.measure.centre = number(-1)
    entropy = mpmath.nsum(
        lambda x: -(x**-12) * (2 * x + 11) ** 2 * 2 * mpmath.log(2 * x + 11), [1, mpmath.inf]
    )
    power = mpmath.nsum(lambda x: x**-12 * (2 * x + 11) ** 3, [1, mpmath.inf])
    found = entropy_at_masses(polynomial, form, 10), power_at_masses(polynomial, form, Fraction(3, 2), 10)
    assert_slack(map(radius_and_error, found, (entropy, power)), [339.25, 223.98])


def test_both_forms_bound_a_square():
    forms = Factored([arb(-1), arb(-2)], arb(8), arb(2)), Expanded(arb_poly([4, 6, 2]), arb(8))
    assert_slack([(form.largest_square(arb(3)), 4 * 20**2) for form in forms], [1, 1])
    forms = Factored([arb(1), arb(2)], arb(8), arb(2)), Expanded(arb_poly([4, -6, 2]), arb(8))
    assert_slack([(form.largest_square(arb(3)), 4 * 20**2) for form in forms], [1, 1])


@pytest.mark.parametrize(
    ("weight", "total"),
    [
        (Weight("2^-x", integers=(3, "inf")), Fraction(1, 4)),
        (Weight("2^x", integers=("-inf", 3)), 16),
        (Weight("2^-abs(x)", integers=("-inf", "inf")), 3),
        (Weight("1", integers=(1, 3000)), 3000),
    ],
)
def test_each_integer_counts_once(weight, total):
    assert_near(ChartedWeight(weight).moments(0, 140)[0], total, "1e-40")


def test_a_mass_that_cancels():
    weight = Weight("1-cos(1e-60*x)", integers=(1, 2))
    assert_near(ChartedWeight(weight).moments(0, 100)[0] * 10**120, Fraction(5, 2), "1e-30")


def test_a_quotient_of_gammas_has_its_exact_rate():
    end = SingularEnd.find(parse("gamma(x+5/2)/gamma(x+1)*0.9^x")[0], True, True)
    assert end.model.quality == 2 and end.model.monomial.power == Fraction(-3, 2) and end.has_moment(9)


def test_only_an_integer_power_is_rational():
    assert at_point(parse("1+(2/3)^x")[0], number(-2)) == number(Fraction(13, 4))
    for text, x in (("4^x", Fraction(1, 3)), ("pi^x", 2), ("exp(x*sin(2))", 2), ("3^x", 10**6)):
        assert at_point(parse(text)[0], number(x)).kind == "exp"


@pytest.mark.parametrize(
    ("weight", "moments"),
    [
        (Weight("e*2^x/gamma(x+1)", integers=RAY), [1, 2, 6, 22]),
        (Weight("2^(x-1)/gamma(x)", integers=(1, "inf")), [1, 3, 11, 47]),
        (Weight("(1-x)*2^x", integers=("-inf", 0)), [1, -2, 8, -44]),
        (Weight("2^x/gamma(x+1)", integers=(1, "inf")), None),
        (Weight("2^x/gamma(x+1)", integers=RAY, masses={0: 1}), None),
        (Weight("2^x/gamma(x+1)", integers=(0, 5)), None),
        (Weight("2^-x", integers=[(0, 0), (2, "inf")]), None),
        (Weight("2^x/gamma(x+1)^2", integers=RAY), None),
        (Weight("2^x/gamma(x+1)^(3/2)", integers=RAY), None),
        (Weight("2^x/gamma(2*x+1)", integers=RAY), None),
        (Weight("2^(-x^2)", integers=RAY), None),
        (Weight("2^(-x*(x+pi)/(1+pi))", integers=RAY), None),
        (Weight("exp(-x)", integers=RAY), None),
        (Weight("1/(1+2^x)", integers=RAY), None),
    ],
    ids=str,
)
def test_the_moments_that_a_ratio_of_masses_gives(weight, moments):
    assert pearson_moments(weight, 4) == moments


def test_rational_masses():
    assert rational_masses(Weight("2^-x", integers=(1, 1), masses={3: 5})) == [(3, 5), (1, fmpq(1, 2))]
    for weight in (Weight(masses={"pi": 1}), Weight(masses={1: "pi"}), Weight("2^-x", integers=RAY)):
        assert rational_masses(weight) is None


@pytest.mark.parametrize(
    ("n", "masses"),
    [
        (1, {0: 1, 1: "1+1e-400"}),
        (1, {0: 1, "pi": "1+exp(-900)"}),
        (1, {-1: 1, 1: 1, 9: "1e-400"}),
        (2, {-1: 1, 0: 2, "1+1e-400": 1}),
        (2, {-2: 1, -1: 1, 1: 2, 3: 1}),
        (2, {-3: 1, -1: 2, 1: 3, 2: 4}),
        (2, {-4: 2, -1: 1, 2: 3, 6: 2}),
        (2, {-2: 1, -1: 1, 2: 1, 3: 1, 9: "1e-99"}),
    ],
)
def test_a_square_that_is_not_quite_1(n, masses):
    assert not is_flat(n, Weight(masses=masses))


def test_orthogonal_signs_must_lie_on_a_polynomial():
    """The signs 1, −1, −1, 1 are orthogonal to 1 and x here, and lie on no parabola."""
    assert not is_flat(2, Weight(masses={-3: 1, -1: 1, 1: 2, "3/2": 2}))
