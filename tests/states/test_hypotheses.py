"""What the proofs take for granted, each with a state that breaks it. Exit code 2 is for what is proved."""

import math

import pytest
from flint import arb, arb_poly
from support import assert_near, cli

import precise_entropy as pe
from precise_entropy.errors import StepError
from precise_entropy.formulas.tree import ZERO, number
from precise_entropy.quantum.typed import _is_gaussian
from precise_entropy.states import bounds
from precise_entropy.states.ends import End
from precise_entropy.states.integrals import _logarithm
from precise_entropy.states.profile import Rest, Site

pytestmark = pytest.mark.bound
LINE, HALF = "--support -inf inf", "--support 0 inf"


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        (f"energy --potential -1/r^2 {HALF}", 2, "falls to r = 0"),
        (f"energy --potential -1/r^3 {HALF} --l 3", 2, "falls to r = 0"),
        (f"energy --potential r^2-1/(8*r^2) {HALF}", 3, "the border of a fall"),
        (f"energy --potential x^3 {LINE}", 2, "without limit towards x = -inf"),
        (f"energy --potential 0 {LINE}", 2, "level 0 is not bound"),
        (f"energy --potential -exp(-r/10)/r {HALF} --level 3", 2, "level 3 is not bound"),
        (f"energy --potential 25/2*(1-exp(-x))^2 {LINE} --level 5", 2, "at infinity, 12.5"),
        (f"energy --potential -1/cosh(x)^2 {LINE} --level 1", 3, "neither found nor proved"),
        (f"energy --potential -1/abs(x) {LINE}", 3, "singular or not real at x = 0"),
        ("energy --potential tan(x)^2 --support -2 2", 3, "near x = 1.5708"),
        (f"energy --potential sqrt(x) {LINE}", 3, "towards x = -inf"),
        (f"energy --potential x^2/2-1/2 {LINE}", 3, "or be 0"),
        ("energy --potential -1/r --support 0 2 --rounding down", 3, "too wide to round"),
        (f"position --wave 1/(1+x^2)^(1/4) {LINE}", 2, "cannot be normalised"),
        (f"position --wave exp(-r)/r^2 {HALF}", 2, "no integral towards r = 0"),
        (f"position --wave 0 {LINE}", 2, "0 everywhere"),
        (f"position --wave 1/sqrt(1+x^2) {LINE} --measure variance", 2, "diverges towards x = inf"),
        (f"position --wave 1/(1+x^2) {LINE} --measure renyi --order 1/4", 2, "diverges towards x = inf"),
        (f"position --wave exp(-r)/r {HALF} --measure fisher", 2, "diverges towards r = 0"),
        ("position --wave sqrt(1-x^2) --support -1 1 --measure fisher", 2, "diverges towards x = 1"),
        ("position --wave x --support 0 1 --measure fisher", 2, "jumps at x = 1"),
        (f"momentum --wave (2+sign(x))*exp(-x^2) {LINE} --measure variance", 2, "jumps at x = 0"),
        ("momentum --potential -1/r --support 0 2 --measure renyi --order 1/2", 2, "it needs q > 1/2"),
        (f"momentum --wave exp(-r) {HALF} --measure renyi --order 3/8", 2, "falls like p^-8"),
        (f"momentum --wave exp(-sqrt(x^2)) {LINE} --measure renyi --order 1/4", 2, "falls like p^-4"),
        (f"momentum --wave x/(1+x^2) {LINE} --measure fisher", 3, "falls too slowly"),
        (f"position --wave sign(x-1)*exp(-x^2) {LINE} --measure fisher", 3, "continuous at x = 1"),
        (f"momentum --wave 1/sqrt(1+x^2) {LINE}", 3, "falls too slowly towards x = inf"),
        (f"momentum --wave exp(-r)/r {HALF}", 3, "not smooth enough towards r = 0"),
    ],
)
def test_a_refusal_names_its_cause(line, code, cause):
    ran = cli(f"value state-{line} --digits 4")
    assert (ran.code, ran.out) == (code, "") and cause in ran.err, ran


def test_walls_with_no_common_period_limit_the_digits():
    ran = cli("value state-momentum --wave x*(pi-x)*(1+abs(x-1)) --support 0 pi --digits 12")
    assert ran.code == 3 and "digits can be had" in ran.err


def test_a_root_may_hide_a_kink():
    """The momentum density of exp(−|x|) has the entropy ln 8π − 2."""
    ran = cli(f"value state-momentum --wave exp(-sqrt(x^2)) {LINE} --digits 11")
    assert ran.out == f"{math.log(8 * math.pi) - 2:.10f}\n"


@pytest.mark.parametrize("flip", ["sign(x)", "x/abs(x)", "x/sqrt(x^2)"])
def test_a_flip_of_sign_is_no_gaussian(flip):
    wave = pe.Wave(f"{flip}*exp(-x^2)", ("-inf", "inf"))
    assert not _is_gaussian(wave) and _is_gaussian(pe.Wave("2/exp((x-1)^2)", ("-inf", "inf")))
    assert_near(pe.density("state-position", wave=wave).fisher(digits=4), 4, "1e-4")


def test_an_odd_state_need_not_vanish_at_rest():
    """Its density in momentum is exp(−2|p|)."""
    with pytest.raises(pe.PrecisionError, match="too slowly"):
        pe.density("state-momentum", wave=pe.Wave("x/(1+x^2)", ("-inf", "inf"))).pdf(0)


@pytest.mark.parametrize(("side", "nearest", "farthest"), [(-1, 4, 6), (1, 2, 4)])
def test_the_distance_of_a_rest(side, nearest, farthest):
    rest = Rest(End(number(4), side, False, ZERO, ""), arb(2), None)
    assert_near(rest.distance(ZERO, -1).size, 1 / nearest, "1e-12")
    assert_near(rest.distance(ZERO, 1).size, farthest, "1e-12")
    assert not rest.distance(number(4 - side), -1).size.is_finite()


def test_a_rest_must_fall_fast_enough():
    assert not bounds.power_integral(arb(1), arb(-1), arb(1), True).is_finite()
    assert not bounds.power_integral(arb(1), arb(-1), arb(1), False).is_finite()
    assert not bounds.end_exponent(arb(-0.3), False).is_finite()
    assert not bounds.energy_distance(arb(1), arb(1, 2)).is_finite()


def test_a_disc_must_avoid_the_origin():
    site = Site(number(4), 1, arb_poly([1]), 1, arb(1), arb(-1), arb(1))
    with pytest.raises(StepError, match="r = 0"):
        site.over_radius()


@pytest.mark.usefixtures("high_precision")
def test_a_logarithm_needs_no_zero():
    assert _logarithm(arb_poly([1, 1]), 20) is None
    assert _logarithm(arb_poly([1, 0.25]), 20)[1] < 1e-10
