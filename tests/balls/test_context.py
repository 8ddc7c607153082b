"""Tests of `balls.context`."""

import decimal
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest
from flint import arb, ctx
from support import assert_digits

import precise_entropy as pe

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
