"""Tests of `functionals.renyi`."""

import math
from fractions import Fraction

import mpmath
import pytest
import waves
from hypothesis import given
from hypothesis import strategies as st
from oracles import mp
from support import assert_agree, assert_digits, assert_near, seeded

import precise_entropy as pe


@pytest.fixture(autouse=True)
def twenty_digits():
    with mpmath.workdps(20):
        yield


@pytest.mark.parametrize(
    ("name", "parameters", "order", "expected"),
    [
        ("gegenbauer", (10, "1/2"), "3/5", "-0.348967296464443676070073047961"),
        ("spherical", (4, 2), "3/5", "2.28671092118553498892803114498"),
        ("hydrogen-position", (3, 2, 1), "3/5", "10.0652334328764723123720756836"),
        ("hydrogen-momentum", (3, 1, 0), 3, "-3.45053761769149405784245206234"),
        ("hydrogen-position-nd", (2, [0]), 1, "4.74605792076091235349335300132"),
        ("hydrogen-momentum-nd", (3, "1:1:0"), 1, "-3.50946586117913324344906838936"),
        ("box-momentum", (1,), 1, "2.51889090707863658025624459328"),
        ("jacobi-density", (10**9, "1/3", "7/4"), "3/2", "-0.245342043709878851763317173863"),
    ],
)
def test_values_that_were_found_without_bounds(name, parameters, order, expected):
    assert_digits(pe.density(name, *parameters).renyi(order), expected)


@pytest.mark.parametrize(
    ("name", "radial", "n", "mu", "order"),
    [
        ("hydrogen-position-nd", waves.hydrogen_position, 3, (1, 0), "7/4"),
        ("hydrogen-position-nd", waves.hydrogen_position, 3, (1,), "3/5"),
        ("hydrogen-momentum-nd", waves.hydrogen_momentum, 4, (2, 1, 0), "3/5"),
        ("hydrogen-momentum-nd", waves.hydrogen_momentum, 2, (0,), "5/2"),
        ("oscillator-nd", waves.oscillator, 2, (2, 1, 1, 0), "1/3"),
    ],
)
def test_against_quadrature_of_the_wave_function(name, radial, n, mu, order):
    power = radial(n, mu[0], len(mu) + 1).power(order) * waves.harmonic_power(mu, order)
    found = pe.density(name, n, mu)
    assert_near(found.renyi(order), mpmath.log(power) / (1 - mp(order)), "1e-14")
    assert_near(found.tsallis(order), (1 - power) / (mp(order) - 1), "1e-12")


exponents = st.one_of(st.fractions(Fraction(-1, 4), 6, max_denominator=12), st.integers(7, 60))


@seeded(30)
@given(
    st.sampled_from(["jacobi", "jacobi-density", "laguerre", "laguerre-density", "hermite"]),
    st.integers(1, 14),
    exponents,
    exponents,
    st.fractions(Fraction(1, 8), 3, max_denominator=8).filter(lambda q: q != 1),
)
def test_the_methods_agree(name, n, alpha, beta, order):
    found = pe.density(name, *(n, alpha, beta)[: len(pe.QUANTITIES[name].names)])
    witness = found.renyi(order, digits=10, method="quadrature")
    for method in ("phase", "arches"):
        assert_agree(found.renyi(order, digits=10, method=method), witness, "1e-7")


@pytest.mark.parametrize("method", ["phase", "arches", "quadrature"])
@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("hydrogen-momentum", (6, 1, 0)),
        ("hydrogen-position", (5, 2, 1)),
        ("laguerre", (7, "1/3")),
        ("oscillator", (9,)),
    ],
)
def test_an_integer_order_against_its_exact_moments(name, parameters, method):
    found = pe.density(name, *parameters)
    assert_agree(found.renyi(3, method="closed-form"), found.renyi(3, method=method), "1e-28")


@pytest.mark.parametrize("step", [Fraction(1, 10**40), Fraction(-1, 10**40)])
@pytest.mark.parametrize(
    "state", [("hydrogen-momentum", 3, 1, 0), ("hermite", 4), ("box-momentum", 2), ("oscillator", 10**6)]
)
def test_near_the_order_1(state, step):
    found = pe.density(*state)
    shannon = found.entropy(digits=14)
    assert found.renyi(1, digits=14) == shannon == found.tsallis(1, digits=14)
    for near in (found.renyi, found.tsallis):
        assert near(1 + step, digits=14).round() == shannon.round()


@pytest.mark.parametrize(
    ("name", "state", "scale", "power"),
    [
        ("hydrogen-position", (3, 1, 1), "charge", -3),
        ("hydrogen-momentum-nd", (3, "1:0:0"), "charge", 4),
        ("oscillator-nd", (1, "2:1:0:0"), "frequency", "-5/2"),
        ("oscillator", (3,), "frequency", "-1/2"),
        ("box-position", (4,), "width", 1),
        ("box-momentum", (4,), "width", -1),
    ],
)
def test_the_scaling_laws(name, state, scale, power):
    unit, scaled = pe.density(name, *state), pe.density(name, *state, **{scale: 8})
    for order in (1, "7/10"):
        shifted = unit.renyi(order, base=2).midpoint + 3 * Fraction(power)
        assert_near(scaled.renyi(order, base=2), shifted, "1e-28")
    for measure in ("lmc", "fisher-shannon", "cramer-rao"):
        assert_agree(unit.measure(measure), scaled.measure(measure), "1e-26")


@pytest.mark.parametrize(
    "measure", [("shannon",), ("renyi", "3/5"), ("fisher",), ("variance",), ("fisher-shannon",)]
)
@pytest.mark.parametrize("name", ["hydrogen-position", "hydrogen-momentum", "oscillator-3d"])
def test_three_dimensions_are_a_case_of_any(name, measure):
    general = pe.density(name.removesuffix("-3d") + "-nd", 4, "2:-1")
    assert general.measure(*measure).round() == pe.density(name, 4, 2, -1).measure(*measure).round()


@pytest.mark.parametrize("order", [1, "3/5", 2])
def test_the_real_p_orbitals_are_one_state_turned(order):
    values = {pe.density("hydrogen-position", 3, 1, m, real=True).renyi(order).round() for m in (-1, 0, 1)}
    assert values == {pe.density("hydrogen-position", 3, 1, 0).renyi(order).round()}


@pytest.mark.parametrize(
    ("state", "measure", "base", "expected"),
    [
        (("gegenbauer", 1, "1/2"), ("onicescu",), None, "9/5"),
        (("gegenbauer", 10**30, 0), ("onicescu",), None, "3/2"),
        (("gegenbauer", 10**9, 1), ("onicescu",), None, 10**9 + 1),
        (("gegenbauer", 15, 1), ("renyi", 2), 2, -4),
        (("gegenbauer", 3, 1), ("tsallis", 3), None, "-33/2"),
        (("jacobi", 6, "1/2", "-1/2"), ("onicescu",), None, 13),
        (("gegenbauer", 1, "7/2"), ("tsallis", "1/2"), None, "-23/64"),
        (("hermite", 2), ("onicescu",), None, 15),
        (("laguerre", 0, "1/3"), ("renyi", "3/5"), None, 0),
        (("laguerre-density", 0, 0), ("tsallis", "2/5"), None, "5/2"),
        (("jacobi-density", 0, 0, 0), ("renyi", "3/5"), 2, 1),
        (("jacobi-density", 0, 0, 0), ("shannon",), 4, "1/2"),
        (("hydrogen-position-radial", 1, 0), ("renyi", 2), 2, 1),
        (("box-position", 7, "3/2"), ("renyi", 2), None, 0),
        (("box-position", 7, "1/2"), ("shannon",), None, -1),
    ],
)
def test_a_rational_value_is_exact(state, measure, base, expected):
    found = pe.density(*state).measure(*measure, base=base)
    assert found.is_exact and found.lower == Fraction(expected)
    if state[1] < 100:  # A named method runs, and must agree.
        assert pe.density(*state).measure(*measure, base=base, method="phase").lower == found.lower


def test_a_long_closed_form_settles_a_tie():
    expected = sum(math.comb(60, k) ** 2 * math.comb(2 * k, k) for k in range(61))
    found = pe.density("hermite", 60).onicescu(digits=60, method="quadrature")
    assert found.is_exact and found.lower == expected


def test_tsallis_just_below_its_limit():
    found = pe.density("hydrogen-position", 10**30, 0, 0).tsallis(3)
    assert Fraction(1, 2) - Fraction(1, 10**200) < found.lower < found.upper < Fraction(1, 2)


@pytest.mark.parametrize(
    ("state", "order", "condition"),
    [
        (("hydrogen-momentum", 2, 0, 0), "3/8", "q > 3/8"),
        (("hydrogen-momentum", 3, 2, 0), "1/5", "q > 1/4"),
        (("hydrogen-momentum-nd", 1, [0]), "1/3", "q > 1/3"),
        (("box-momentum", 1), "1/4", "q > 1/4"),
        (("jacobi-density", 3, "-1/2", 2), 2, "q < 2"),
        (("laguerre-density", 0, "-3/4"), 5, "q < 4/3"),
    ],
)
def test_a_divergent_integral_names_its_condition(state, order, condition):
    with pytest.raises(pe.DivergenceError, match=condition):
        pe.density(*state).renyi(order)


def test_just_inside_the_condition():
    state, order = pe.density("hydrogen-momentum", 40, 37, 37), Fraction(3, 82) + Fraction(1, 10**9)
    assert_agree(*(state.renyi(order, digits=10, method=m) for m in ("phase", "quadrature")), "1e-8")


def test_a_result_of_a_huge_size_is_refused():
    with pytest.raises(pe.LimitError, match="exponent"):
        pe.density("hermite", 10**9).onicescu(digits=3)


def test_tsallis_with_a_power_that_is_too_small_to_hold():
    found = pe.density("hydrogen-position", 1, 0, 0, charge="1e-101").tsallis(1000)
    assert_near(found, Fraction(1, 999), "1e-40")
