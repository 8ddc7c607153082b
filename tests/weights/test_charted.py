"""What is no measure is refused with its cause, and what cannot be bounded with its place."""

import pickle
import re

import mpmath
import pytest
from support import assert_agree, assert_refused, cli

import precise_entropy as pe
from precise_entropy import Weight, laguerre_entropy, weight_entropy


@pytest.mark.parametrize(
    ("formula", "support", "cause"),
    [
        ("0", "0 1", "zero on its whole support"),
        ("abs(x)-x", "0 1", "zero on its whole support"),
        ("cos(pi/2)^2*sqrt(1-x^2)", "-1 1", "zero on its whole support"),
        ("abs(sin(pi))", "0 1", "zero on its whole support"),
        ("1-x", "0 1+1e-70", "negative near x = 1\n"),
        ("1/x", "0 1", "not integrable at x = 0"),
        ("1/(x-1/3)^2", "0 1", "not integrable at x = 1/3"),
        ("tan(x)^2", "0 2", "not integrable at x = 1.5707963"),
        ("-1/(x*log(x))", "0 1/2", "not integrable at x = 0"),
        ("2+sin(x)", "-inf 0", "not integrable at x = -inf"),
        ("(1+x^2)^-3.5", "-inf inf", "n = 3 needs the moment of order 6"),
        ("sqrt(x)", "-1 1", "not real at x = -0."),
        ("asin(2*x)^2", "0 1", "not real at x = 0."),
        ("1", "0 exp(-1e30)", "past the limit"),
        ("1", "1 0", "is empty"),
        ("1", "0 2 --support 1 3", "overlap"),
        ("1", "0 x", "must be a real number"),
        ("exp(-x)", "0 +-inf", "unknown name"),
        ("1", "0 1 --mass 1 -1", "not negative"),
        ("1", "0 1 --mass inf 1", "must be finite"),
    ],
)
def test_bad_weights(formula, support, cause):
    assert_refused(cli(f"value weight --n 3 --weight {formula} --support {support}"), cause)


@pytest.mark.parametrize(
    ("formula", "support"),
    [
        ("x", "-1 1"),
        ("(x-1/3)**2-10**-mpf(40)", "0 1"),
        ("sin(x)*exp(-x)", "0 inf"),
        ("exp(-x)*(10**6-x)", "0 inf"),
        ("log(x)+40", "0 1"),
    ],
)
def test_the_point_where_it_is_negative_is_one(formula, support):
    ran = cli(f"value weight --n 3 --weight {formula.replace('mpf', '')} --support {support}")
    assert_refused(ran, "negative at x = ")
    with mpmath.workdps(80):
        point = mpmath.mpf(re.search("x = (.*)", ran.err)[1])
        assert eval(formula.replace("1/3", "mpf(1)/3"), vars(mpmath) | {"x": point}) < 0


@pytest.mark.parametrize(
    ("formula", "support", "place"),
    [
        ("x^2-2*x*cos(x)+cos(x)^2", "0 1", "its terms cancel"),
        ("abs(sin(x))*exp(-x)", "0 inf", "to inf: it has kinks, zeros or oscillations"),
        ("log(-log(x))", "0 1/4", "a logarithm of a logarithm"),
        ("1/(x*log(x)^2)", "0 1/2", "x = 0"),
        ("1/(x*log(x)^4)", "0 1/2", "x = 0"),
        ("exp(exp(exp(100)))", "0 1", "a constant"),
    ],
)
def test_what_cannot_be_bounded(formula, support, place):
    ran = cli(f"value weight --n 3 --weight {formula} --support {support}")
    assert (ran.code, ran.out) == (3, "") and place in ran.err


@pytest.mark.parametrize(
    ("formula", "support", "cause"),
    [
        ("1+cos(1e6*x)/2", "0 1", "too many oscillations"),
        ("x^(-1+1e-12)", "0 1", "towards x = 0: its integral converges too slowly"),
        ("x^-3.01", "1 inf", "towards x = inf: it falls too slowly"),
        ("x^-12*(2+sin(x))", "1 inf", "oscillat"),
    ],
)
def test_each_refusal_has_one_cause(formula, support, cause, monkeypatch):
    monkeypatch.setattr("precise_entropy.weights.pieces.MAX_WEIGHT_PIECES", 100)
    ran = cli(f"value weight --n 1 --weight {formula} --support {support}")
    assert (ran.code, ran.out) == (3, "") and cause in ran.err


def test_a_weight_is_a_value():
    weight = Weight("1 + x**2", [(1, "pi"), ("-inf", 0)], {"sqrt(2)": "0.5"})
    assert (
        weight
        == pickle.loads(pickle.dumps(weight))
        == Weight.from_texts(weight.texts())
        == eval(repr(weight))
    )
    assert weight != Weight("1+x^2", (1, "pi"))


@pytest.mark.parametrize(
    "arguments", [(abs, (0, 1)), ("1", "01"), ("1", (0, 1, 2)), ("1", []), ("1", [0, (1, 2)])]
)
def test_arguments_of_the_wrong_shape(arguments):
    with pytest.raises((TypeError, ValueError)):
        Weight(*arguments)


def test_the_mass_may_be_of_any_size():
    assert_agree(weight_entropy(2, Weight("exp(-x)", ("1e10", "inf"))), laguerre_entropy(2, 0), "1e-30")
    assert_refused(cli("coefficients --weight exp(1e30)*x --support 0 1 --rows 2"), "past the limit")


def test_constants_that_fold():
    assert Weight("x^sqrt(4)+acot(0)", (-1, 1), {2: "sin(pi)"}) == Weight("x^2+pi/2", (-1, 1))


def test_a_weight_that_may_be_zero_has_no_entropy():
    with pytest.raises(pe.PrecisionError, match="positive anywhere"):
        pe.weight_entropy(0, pe.Weight("(sin(x)^2+cos(x)^2-1)^2", (0, 1)))


def test_no_condition_is_stated_where_a_logarithm_decides_the_boundary():
    weight = pe.Weight("1/(sqrt(x)*log(x)^2)", (0, "1/2"))
    with pytest.raises(pe.DivergenceError, match=r"diverges at x = 0$"):
        pe.density("weight-density", n=1, weight=weight).renyi(3)
