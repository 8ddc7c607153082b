"""Each hypothesis about a weight, with an input that breaks it."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error
from flint import arb, arb_poly
from support import assert_digits, assert_near, ends

import precise_entropy as pe
from precise_entropy import DivergenceError, DomainError, PrecisionError, Weight
from precise_entropy.families import Jacobi
from precise_entropy.formulas.parser import parse
from precise_entropy.formulas.tree import ONE, ZERO
from precise_entropy.methods.integral import ENTROPY, LOG_WEIGHT, Integral
from precise_entropy.methods.weight import bisection, powers, product_rule
from precise_entropy.weights import WeightPolynomial, bounds, moments
from precise_entropy.weights.charted import ChartedWeight, Rows
from precise_entropy.weights.charts import Chart
from precise_entropy.weights.ends import SingularEnd
from precise_entropy.weights.exact import as_jacobi, own_entropy
from precise_entropy.weights.moments import chart_moments
from precise_entropy.weights.pieces import ChartTail, Logarithmic, Straight
from precise_entropy.weights.rational import as_classical, exact_mass, exact_weight_power, uniform_length
from precise_entropy.weights.survey import Survey, _vanishes

pytestmark = BOUND_TESTS
HALF_LINE, LINE, ROOTS = (0, "inf"), ("-inf", "inf"), ("-sqrt(2)", "sqrt(2)")


def chart(formula, support):
    return ChartedWeight(Weight(formula, support)).charts[0]


@pytest.mark.parametrize(
    "weight",
    [
        Weight("exp(x)", (-1, 1)),
        Weight("sin(x)", (0, 1)),
        Weight("1", (-1, 1), [(1, 1)]),
        Weight("1", [(0, 1), (2, 3)]),
        Weight("3-x^2", ROOTS),
        Weight("-(x^4-10*x^2+1)", ("sqrt(3)-sqrt(2)", "sqrt(3)+sqrt(2)")),
        Weight("x^-3", (1, "inf")),
        Weight("exp(-x)", HALF_LINE, [(0, 1)]),
        Weight("exp(-x)", [(0, 1), (2, "inf")]),
        Weight("exp(-x^2)", [("-inf", 0), (1, "inf")]),
        Weight("exp(x)", [("-inf", 0), (1, 2)]),
        Weight("exp(-x^2-x)", HALF_LINE),
        Weight("(1+x)*exp(-x)", HALF_LINE),
        Weight("(1+x^2)*exp(-x^2)", LINE),
        Weight("exp(-x^4-x^2)", LINE),
    ],
    ids=str,
)
def test_what_is_nearly_classical(weight):
    assert as_jacobi(2, weight) is None and as_classical(2, weight) is None


def test_what_is_classical():
    assert as_jacobi(2, Weight("1", ROOTS)) == Jacobi(2, Fraction(0), Fraction(0))
    assert ENTROPY.exact_integral(WeightPolynomial(3, Weight("sqrt(2-x^2)", ROOTS))) == Fraction(-3, 4)
    assert ENTROPY.exact_integral(WeightPolynomial(3, Weight("exp(x)", ROOTS))) is None


@pytest.mark.parametrize(
    ("formula", "support", "expected"),
    [
        ("exp(-x)", HALF_LINE, 1),
        ("x*exp(-x)", HALF_LINE, None),
        ("exp(-2*x)", HALF_LINE, None),
        ("exp(-x-x^2)", HALF_LINE, None),
        ("exp(-x)", [(0, 1), (2, "inf")], None),
        ("1", [(0, "1/2"), (1, "3/2")], 0),
        ("exp(x)", (0, 1), None),
        ("x", (0, 2), Fraction(1, 2)),
        ("x", (0, 1), None),
        ("x*(3-x)", (0, 3), None),
    ],
)
def test_rational_entropies(formula, support, expected):
    weight = Weight(formula, support)
    assert own_entropy(weight) == expected == LOG_WEIGHT.exact_integral(WeightPolynomial(0, weight))
    assert LOG_WEIGHT.exact_integral(WeightPolynomial(1, weight)) is None


def test_rational_moments_need_rational_ends():
    assert exact_mass(Weight("1", [(0, 1), ("sqrt(2)", "sqrt(3)")])) is None
    assert uniform_length(Weight("1", [(0, 1), (2, "pi")])) is None
    uniform = Weight("1", (0, 3))
    cases = [(0, True), (0, False), (1, True)]
    found = [
        exact_weight_power(n, uniform, Fraction(2), of_density, 100).rational() for n, of_density in cases
    ]
    assert found == [Fraction(1, 3), 1, Fraction(3, 5)]
    assert exact_weight_power(2, uniform, Fraction(1, 3), False, 100) is None


@pytest.mark.parametrize(
    ("weight", "copies"),
    [
        (Weight("1", (-1, 1), [(-1, 2), (1, 2)]), 2),
        (Weight("1", (-1, 1), [(-1, 1), (1, 2)]), 1),
        (Weight("1", (-1, 1), [(-1, 1), (0, 1)]), 1),
        (Weight("1", [(-3, 1), (2, 3)]), 1),
        (Weight("exp(-x^2)", HALF_LINE), 1),
    ],
    ids=str,
)
def test_symmetry_needs_the_support_and_the_masses(weight, copies):
    assert ChartedWeight(weight).copies == copies


def test_unequal_masses():
    assert_digits(pe.weight_entropy(2, Weight("1", (-1, 1), [(-1, 1), (1, 2)]), digits=6), "-0.48063")


@pytest.mark.parametrize(
    ("formula", "support"),
    [
        ("x^16*exp(-x)*(1-2.1*(3/x)^8+(3/x)^16)", HALF_LINE),  # In the last octave
        ("1-2.1*(5*x)^8.5+(5*x)^17", (0, 1)),  # In the first
        ("x+1-exp(1e-400)", (0, 1)),
    ],
)
def test_a_negative_stretch_is_not_passed_over(formula, support):
    with pytest.raises((DomainError, PrecisionError)):
        ChartedWeight(Weight(formula, support))


def test_a_tail_is_bounded_only_in_its_model_s_region():
    far = chart("exp(-x)+exp(-(x-1000)^2)", HALF_LINE)
    assert not far.far.tail(far.far.model.depth - 1, 0).is_finite()
    assert far.far.tail(far.far.model.depth, 0).is_finite()
    assert_near(chart_moments([far], ZERO, 0, 12)[0], 1 + mpmath.sqrt(mpmath.pi), 0.01)


def test_an_upper_bound_proves_no_divergence():
    with pytest.raises(PrecisionError):
        ChartedWeight(Weight("(sin(x)^2+cos(x)^2-1)^2+(1+x)^-20", HALF_LINE))


def test_a_power_needs_the_moment_of_its_degree():
    with pytest.raises(DivergenceError):
        pe.density("weight", 1, weight=Weight("(1+x)^-4", HALF_LINE)).renyi(2)


def test_a_sector():
    near = chart("x^-0.5", (0, 1))
    piece = Logarithmic(near, near.near, 10000, 30000)  # The ellipse is in it up to the axis √63/4 = 1.9843.
    assert piece.largest(1.984).is_finite() and not piece.largest(1.985).is_finite()
    assert not SingularEnd.find(parse("x^-2")[0], False, True).on_sector(arb(50)).is_finite()


def test_a_tail_needs_the_moment_of_its_polynomial():
    far, zeros = chart("(1+x)^-4", HALF_LINE), [arb(1), arb(2)]
    scale = powers.Scale(-1000)
    scale.note(arb(1))
    integrands = [
        product_rule.LogIntegrand(arb(1), zeros, arb(0), zeros, -1000),
        bisection.SquareIntegrand(arb_poly.from_roots(zeros), True, -1000),
        powers.PowerIntegrand(arb(1), zeros, Fraction(1), scale, True),
    ]
    assert [one.accept(ChartTail(far, far.far, 20)) for one in integrands] == [None] * 3


def test_the_tail_of_a_high_moment(monkeypatch):
    """It is cut off early, where its integrand in t is still rising."""
    slow = chart("(1+x)^-5.1", HALF_LINE)
    monkeypatch.setattr(moments, "cover", lambda *_, **__: [ChartTail(slow, slow.far, 8)])
    truth = mpmath.betainc("0.1", 5, 0, 1 / mpmath.mpf(257))
    assert_slack([radius_and_error(chart_moments([slow], ZERO, 4, 0)[4], truth)], [56.877])


def test_bounds_take_the_far_end_of_a_ball(monkeypatch):
    assert bounds.largest_product([arb(2, 1)], arb(1)) >= 4
    monkeypatch.setattr(Straight, "_largest", lambda self, axis: arb(2, 1))
    assert Straight(chart("2+x", (0, 2)), Fraction(0), Fraction(1)).largest(2) >= 3


@pytest.mark.parametrize(("formula", "degree", "zero"), [("2+x", 1, 0.01), ("1", 2, 1.1**0.5)])
def test_zeros_move_with_their_rows(formula, degree, zero):
    """Only the middle zero of a symmetric weight is exact."""
    rows = Rows(4, [arb(0, 0.01)] * 2, [arb(1), arb(1, 0.1)], 3)
    assert zero <= ends(WeightPolynomial(degree, Weight(formula, (-1, 1)))._zeros(rows)[-1])[1] < zero + 0.3


def test_an_end_must_have_the_right_sign():
    negative = Chart(ZERO, ONE, parse("-x^-0.5")[0], is_unbounded=False)
    with pytest.raises(DomainError, match="negative"):
        Survey()._end(negative, is_infinite=False)
    assert len(Survey(with_logarithm=True).charts(parse("sqrt(x)/2")[0], ZERO, ONE)) == 2


def test_a_cut_lies_inside_its_interval():
    assert [chart("2+x", (0, 1)).holds(arb(v)) for v in (-1, 1, 3)] == [False, True, False]


@pytest.mark.parametrize(
    ("text", "fault"), [("log(x-2)", "not real"), ("(x-2)^2/(x-1)", ""), ("sqrt(x)/(x-1)", "")]
)
def test_a_refusal_needs_a_proof(text, fault):
    assert Survey()._fault(parse(text)[0], arb(1)) == fault


@pytest.mark.parametrize(
    ("text", "is_zero"), [("sin(pi)*x", True), ("sin(pi)+x", False), ("sin(1)*x", False)]
)
def test_a_weight_is_called_zero_only_with_a_proof(text, is_zero):
    assert _vanishes(parse(text)[0]) == is_zero


def test_the_diagonal_of_a_symmetric_weight_is_exact():
    assert all(alpha.is_exact for alpha in pe.weight_coefficients(Weight("1", (0, "2/3")), 3).diagonal)


def test_a_method_refuses_a_kernel_that_it_does_not_know():
    polynomial = WeightPolynomial(1, Weight("1", (0, 1)))
    assert product_rule.METHOD.obstacle(Integral(object(), polynomial))
    assert product_rule.METHOD.obstacle(Integral(ENTROPY, polynomial)) is None
