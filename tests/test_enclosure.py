"""Exact input, rounding, `Enclosure`, the precision loop, and the caller's settings."""

import decimal
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy
from flint import arb, ctx, fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st
from support import assert_agree, assert_digits, ends, seeded

import precise_entropy as pe
from precise_entropy.balls.binary import BINARY_FORMATS
from precise_entropy.balls.context import working_precision
from precise_entropy.balls.exact import exact_number
from precise_entropy.balls.refine import refine
from precise_entropy.balls.rounding import decides_rounding, round_significant
from precise_entropy.balls.series import series_log

MODES = dict(
    zip(
        pe.ROUNDING_MODES,
        ["ROUND_HALF_EVEN", "ROUND_FLOOR", "ROUND_CEILING", "ROUND_DOWN", "ROUND_UP"],
        strict=True,
    )
)
decimals = st.builds(
    lambda m, e: Fraction(m) * Fraction(10) ** e, st.integers(-20000, 20000), st.integers(-8, 4)
)


@seeded(400)
@given(st.one_of(decimals, st.fractions()), st.integers(1, 6), st.sampled_from(pe.ROUNDING_MODES))
def test_rounding_matches_the_decimal_module(value, digits, mode):
    found = round_significant(value, digits, mode)
    assert found == decimal.Context(digits, MODES[mode]).divide(value.numerator, value.denominator)
    assert len(found.as_tuple().digits) == (digits if value else 1)


@seeded(400)
@given(decimals, st.integers(0, 12), st.integers(1, 4))
def test_a_decision_means_that_every_mode_agrees(lower, smallness, digits):
    upper = lower + Fraction(1, 10**smallness)
    alike = all(round_significant(lower, digits, m) == round_significant(upper, digits, m) for m in MODES)
    assert alike or not decides_rounding(lower, upper, digits)


@seeded(300)
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["float32", "float16"]))
def test_binary_rounding_matches_numpy(value, name):
    with numpy.errstate(over="ignore"):
        expected = getattr(numpy, name)(value)
    assert BINARY_FORMATS[name].round(Fraction(value)) == (
        Fraction(float(expected)) if numpy.isfinite(expected) else None
    )


@pytest.mark.parametrize(
    ("x", "ulp"), [(0, 5e-324), (1e-310, 5e-324), (1, 2**-52), (-2, 2**-51), (1 - 2**-53, 2**-53)]
)
def test_ulp(x, ulp):
    assert BINARY_FORMATS["float64"].ulp(Fraction(x)) == Fraction(ulp)


@pytest.mark.parametrize(
    "tenth",
    ["0.1", "1/10", "1e-1", " +.1 ", Fraction(1, 10), Decimal("0.1"), sympy.Rational(1, 10), fmpq(1, 10)],
)
def test_one_tenth(tenth):
    assert exact_number(tenth, "x") == Fraction(1, 10)


@pytest.mark.parametrize("kind", [float, numpy.float64, numpy.float32, mpmath.mpf, sympy.Float])
def test_floats_are_binary(kind):
    with pytest.warns(pe.BinaryFloatWarning) as caught:
        assert exact_number(kind(0.1), "x") == Fraction(float(kind(0.1)))
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert exact_number(kind(-21.5), "x") == Fraction(-43, 2)


@pytest.mark.parametrize(
    "three", [numpy.int64(3), numpy.uint8(3), fmpz(3), sympy.Integer(3), "3", 3.0, arb(3)]
)
def test_integers(three):
    assert pe.gegenbauer_entropy(three, 1).lower == Fraction(-3, 4)


@pytest.mark.parametrize(
    "lam",
    [
        float("nan"),
        float("inf"),
        "1/0",
        "abc",
        "",
        "-1/2",
        mpmath.nan,
        mpmath.inf,
        Decimal("NaN"),
        arb.nan(),
        arb(-0.4, 0.2),
        "1e1000000000000",
        Decimal("1e999999999"),
        mpmath.mpf("1e1000000000000"),
        arb(2) ** 10**12,
        10**200,
        "0." + "1" * 5000,
    ],
    ids=lambda lam: type(lam).__name__,
)
def test_bad_values(lam):
    with pytest.raises(ValueError, match="lambda"):
        pe.gegenbauer_entropy(3, lam)


@pytest.mark.parametrize("lam", [None, True, 1j, [1], mpmath.pi, sympy.sqrt(2)], ids=repr)
def test_bad_types(lam):
    with pytest.raises(TypeError, match="lambda"):
        pe.gegenbauer_entropy(3, lam)


@pytest.mark.parametrize(
    "function",
    [pe.gegenbauer_entropy, pe.laguerre_entropy, lambda n, x, **k: pe.jacobi_entropy(n, 1, x, **k)],
)
@pytest.mark.parametrize("density", [False, True])
def test_a_ball_means_every_value_in_it(function, density):
    found = function(4, arb(0.75, 2**-40), digits=4, density=density)
    for sign in (1, -1):
        assert function(4, Fraction(3, 4) + Fraction(sign, 2**40), density=density) in found
    assert found.radius < Fraction(1, 10**6)
    with pytest.raises(pe.PrecisionError, match="width of the input") as caught:
        function(4, arb(0.75, 2**-40), density=density)
    assert_agree(caught.value.best, found, "1e-5")
    assert pickle.loads(pickle.dumps(caught.value)).best == caught.value.best


def test_members():
    found = pe.gegenbauer_entropy(10, "1/2", digits=20)
    assert pickle.loads(pickle.dumps(found)) == found
    with pytest.raises(FrozenInstanceError):
        found.lower = 0
    assert repr(found) == f"<Enclosure -0.53791352679604661190 by {found.method}>"
    assert float(found) == -0.5379135267960466 == float(mpmath.mpf(found))
    assert "-0.537913526796046611904576090436" in found and -0.5 not in found
    assert found in pe.Enclosure(*ends(found.to_arb()), "arb") and found.to_arb().rad() < 1e-20
    assert found.to_mpmath() in pe.Enclosure(found.lower - found.radius, found.upper + found.radius, "wider")
    assert mpmath.iv.mpf(found.to_mpmath()).delta > 0
    with pytest.raises(pe.PrecisionError):
        found.round(200)
    with pytest.raises(ValueError, match="rounding mode"):
        found.round(3, "sideways")
    with pytest.raises(pe.PrecisionError):
        pe.Enclosure.from_arb(arb.nan(), "none")


def test_exact_values_and_ties_end():
    assert [str(pe.gegenbauer_entropy(3, 1, digits=1).round(1, mode)) for mode in MODES] == [
        "-0.8",
        "-0.8",
        "-0.7",
        "-0.7",
        "-0.8",
    ]
    assert pe.laguerre_entropy(0, 0, density=True).lower == 1
    assert pe.jacobi_entropy(0, 1, 0, density=True).upper == Fraction(1, 2)


def test_a_value_next_to_a_tie_is_decided():
    above, below = (pe.gegenbauer_entropy(3, 1 + Fraction(sign, 10**200), digits=1) for sign in (1, -1))
    assert (above.round(), below.round()) == (Decimal("-0.8"), Decimal("-0.7"))


def test_the_loop_has_a_ceiling_and_never_returns_nan():
    with pytest.raises(pe.PrecisionError, match="ceiling") as caught:
        refine(lambda bits: (arb(1) / 10, "tie"), 5)
    assert "1/10" in caught.value.best and caught.value.best.radius < Fraction(1, 10**2000)
    with pytest.raises(pe.PrecisionError) as caught:
        refine(lambda bits: (arb.nan(), "nothing"), 5)
    assert caught.value.best is None


def test_more_digits_than_cpython_prints():
    assert str(pe.gegenbauer_entropy(1, 0, digits=5000)).startswith("-0.30685281944005469058")


CALLS = [
    (lambda: pe.gegenbauer_entropy(10, "-1/4"), "-0.465159525507801775413845281641"),
    (lambda: pe.gegenbauer_entropy(12, 5), "-3.60796138107838291165847487732"),
    (lambda: pe.gegenbauer_entropy(10000, "1/2"), "-0.548407446709788341285436391921"),
    (lambda: pe.hermite_entropy(5, digits=60), "-4.30430368968636704181073683342"),
    (lambda: pe.hermite_entropy(5, method="contour"), "-4.30430368968636704181073683342"),
    (lambda: pe.spherical_entropy(4, 2, digits=200, method="potential"), "2.20575675687135563391044645423"),
    (lambda: pe.algorithm_2(12, 5, digits=33).entropy, "-3.60796138107838291165847487732"),
    (
        lambda: pe.recurrence_entropy(3, pe.Recurrence.monic([0, 0], ["1/2"], constant_tail=True)),
        "-0.306852819440054690582767878542",
    ),
]


@pytest.mark.parametrize(("precision", "cap"), [(2, 1), (5000, 3)])
def test_threads_under_odd_settings(precision, cap):
    saved = ctx.prec, ctx.cap
    ctx.prec, ctx.cap = precision, cap
    try:
        with mpmath.workprec(3), decimal.localcontext(prec=1, rounding="ROUND_UP", traps=[decimal.Inexact]):
            with ThreadPoolExecutor(4) as pool:
                found = list(pool.map(lambda call: call[0](), 3 * CALLS))
            texts = [str(enclosure.round(25)) for enclosure in found]
            with pytest.raises(pe.PrecisionError):
                pe.gegenbauer_entropy(2, arb(0.5, 0.01))
            assert (ctx.prec, ctx.cap, mpmath.mp.prec) == (precision, cap, 3)
    finally:
        ctx.prec, ctx.cap = saved
    for enclosure, text, (_, expected) in zip(found, texts, 3 * CALLS, strict=True):
        assert_digits(enclosure, expected)
        assert text[:20] == expected[:20]


def test_a_cap_lowered_behind_our_back_is_noticed():
    with working_precision(64), pytest.raises(pe.PrecisionError, match="cap"):
        ctx.cap = 4
        series_log([arb(1), arb(0.5)], 20)
