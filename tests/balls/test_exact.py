"""Tests of `balls.exact`."""

import pickle
import warnings
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy
from flint import arb, fmpq, fmpz
from support import assert_agree

import precise_entropy as pe
from precise_entropy.balls.exact import exact_number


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
