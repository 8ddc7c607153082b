"""Tests of `methods.weight.powers` and `weights.rational`."""

from fractions import Fraction
from types import SimpleNamespace

import mpmath
import pytest
from bounding import assert_slack, circle, largest, radius_and_error, real
from flint import arb
from support import assert_agree, assert_near

import precise_entropy as pe
from precise_entropy.balls.context import working_precision
from precise_entropy.methods.integral import PowerKernel
from precise_entropy.methods.weight.common import power_at_masses
from precise_entropy.methods.weight.powers import PowerIntegrand, Scale, log_power
from precise_entropy.weights import WeightPolynomial, bounds
from precise_entropy.weights.charted import charted
from precise_entropy.weights.pieces import ChartTail, Straight


@pytest.mark.parametrize("suffix", ["", "-density"])
@pytest.mark.parametrize(
    ("formula", "support", "classical", "order"),
    [
        ("exp(-x^2)", ("-inf", "inf"), ("hermite", 5), "3/5"),
        ("x^(1/3)*exp(-x)", (0, "inf"), ("laguerre", 4, "1/3"), "7/4"),
        ("(1-x)^(-1/4)*(1+x)^2", (-1, 1), ("jacobi", 6, "-1/4", 2), "5/2"),
    ],
)
def test_a_classical_weight(formula, support, classical, order, suffix):
    found = pe.density(f"weight{suffix}", classical[1], weight=pe.Weight(formula, support))
    expected = pe.density(classical[0] + suffix, *classical[1:])
    assert_agree(found.renyi(order, digits=20), expected.renyi(order), "1e-19")
    assert_agree(found.renyi(order, digits=4, method="witness"), expected.renyi(order), "1e-3")
    assert found.variance() == expected.variance()
    assert_agree(found.pdf("1/3"), expected.pdf("1/3"), "1e-29")


def test_a_mass_counts_with_its_power():
    weight = pe.Weight("1", (0, 1), masses={2: 1})  # The mean is 5/4, and the variance 29/48.
    with mpmath.workdps(25):
        power = (mpmath.quad(lambda x: (1.25 - x) ** 1.5, [0, 1]) + mpmath.mpf(0.75) ** 1.5) / 2
        expected = 4 * mpmath.log(power * (mpmath.mpf(48) / 29) ** 0.75)
    assert_near(pe.density("weight", 1, weight=weight).renyi("3/4"), expected, "1e-22")
    assert pe.density("weight", 0, weight=weight).variance().lower == Fraction(29, 48)


@pytest.mark.parametrize("method", ["auto", "product-rule"])
@pytest.mark.parametrize(
    ("name", "n", "formula", "support", "measure", "expected"),
    [
        ("weight", 1, "3", (2, 7), ("onicescu",), "9/5"),
        ("weight", 1, "x^2", (-1, 1), ("onicescu",), "25/21"),
        ("weight-density", 0, "1+x", (0, 1), ("onicescu",), "28/27"),
        ("weight-density", 0, "exp(2*x)", ("-inf", 3), ("onicescu",), 1),
        ("weight-density", 0, "1", [(0, 1), (2, 5)], ("lmc",), 1),
        ("weight", 2, "exp(x-4*x^2)", ("-inf", "inf"), ("variance",), "5/8"),
    ],
)
def test_a_rational_value_is_exact(name, n, formula, support, measure, expected, method):
    found = pe.density(name, n, weight=pe.Weight(formula, support)).measure(*measure, method=method)
    assert found.is_exact and found.lower == Fraction(expected)


def test_a_zero_at_the_centre_tames_a_singular_weight():
    weight = pe.Weight("abs(x)^(-1/2)", (-1, 1))  # p_1² w = (5/4)|x|^(3/2)
    with mpmath.workdps(35):
        assert_near(
            pe.density("weight-density", 1, weight=weight).renyi(3),
            -mpmath.log(mpmath.mpf(125) / 176) / 2,
            "1e-29",
        )
    with pytest.raises(pe.DivergenceError, match="diverges at x = 0; it needs q < 2"):
        pe.density("weight-density", 2, weight=weight).renyi(3)


def test_a_heavy_tail():
    found = pe.density("weight", 1, weight=pe.Weight("1/(1+x^2)^2", ("-inf", "inf")))
    with mpmath.workdps(25):  # p_1 = x
        assert_near(
            found.renyi("5/4", digits=20), -4 * mpmath.log(2 * mpmath.beta(1.75, 0.25) / mpmath.pi), "1e-18"
        )
    with pytest.raises(pe.DivergenceError, match="it needs q > 1/2"):
        pe.density("weight-density", 1, weight=found.weight).renyi("1/2")
    for measure, cause in ((("renyi", "3/2"), "q < 3/2"), (("variance",), "order 4")):
        with pytest.raises(pe.DivergenceError, match=cause):
            found.measure(*measure)


@pytest.mark.bound
@pytest.mark.usefixtures("high_precision")
def test_the_largest_product():
    size = largest(lambda s: (s + 2) * (s - 0.5), circle(3))
    assert_slack([(bounds.largest_product([arb(-2), arb(0.5)], arb(3)), size)], [1.4])


@pytest.mark.bound
@pytest.mark.usefixtures("high_precision")
def test_the_errors_of_both_methods():
    pairs, order = [], Fraction(3, 4)
    for formula, support, state in (
        ("x^(1/3)*exp(-x)", (0, "inf"), ("laguerre", 3, "1/3")),
        ("(1+x)^2", (-1, 1), ("jacobi", 2, 0, 2)),
    ):
        exact = real(pe.density(*state).renyi(order)) / 4
        for cuts_at_zeros in (True, False):
            with working_precision(64):
                polynomial = WeightPolynomial(state[1], pe.Weight(formula, support))
                pairs.append(
                    radius_and_error(log_power(polynomial, PowerKernel(order), 0, cuts_at_zeros), exact)
                )
    assert_slack(pairs, [111.22, 2.5894, 3.592e5, 2.9216])


def test_divergence_is_not_claimed_where_a_zero_may_lie():
    found = pe.density(
        "weight-density", 1, weight=pe.Weight("abs(x-1)^(-1/2)*exp(-(x-1)^2)", ("-inf", "inf"))
    )
    with pytest.raises(pe.PrecisionError, match="p_n may be 0 at x = 1"):
        found.renyi(2)


@pytest.mark.parametrize("formula", ["(1-x)/cos(pi*x/2)", "-(1-x)^2*log(abs(1-x))", "1/abs(1-x)^(1/2)"])
def test_a_point_where_the_formula_has_no_value(formula):
    with pytest.raises(pe.DomainError, match="no value at this point"):
        pe.density("weight-density", 0, weight=pe.Weight(formula, (0, 2))).pdf(1)


def test_a_zero_of_the_formula_is_exact():
    assert pe.density("weight-density", 2, weight=pe.Weight("cos(pi*x/2)", (0, 1))).pdf(1).upper == 0


@pytest.mark.bound
@pytest.mark.usefixtures("high_precision")
def test_a_negligible_stretch_and_tail():
    chart = charted(pe.Weight("exp(x)", ("-inf", 3))).charts[0]  # x = 3 − v
    scale = Scale(0)
    scale.note(arb(10**9))
    integrand, piece = (
        PowerIntegrand(arb(1), [], Fraction(3, 4), scale, True),
        Straight(chart, Fraction(0), Fraction(1)),
    )
    found = integrand._stretch(piece, 2.0, [arb(-2)], arb(5), (arb(0.25), None), (arb(0.75), None))
    exact = mpmath.quad(lambda s: 5 * (s + 2) ** 1.5 * mpmath.exp(3 - (1 + s) / 2) / 2, [0.25, 0.75])
    tail = (
        ChartTail(chart, chart.far, 5).integral(0),
        mpmath.quad(lambda v: mpmath.log(v) * mpmath.exp(3 - v), [32, mpmath.inf]),
    )
    assert_slack([radius_and_error(found, exact), tail], [2.5102, 79564])


@pytest.mark.bound
@pytest.mark.usefixtures("high_precision")
def test_a_mass_where_a_zero_may_lie():
    polynomial = WeightPolynomial(1, pe.Weight("1", (0, 1), masses={2: 3}))
    form = SimpleNamespace(square=lambda _: arb(0.125, 0.125))
    found = power_at_masses(polynomial, form, Fraction(3, 2), 30)
    assert_slack([radius_and_error(found, 3 * mpmath.mpf(0.25) ** 1.5)], [1])
