"""Tests of `methods.series.method`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error
from oracles import LEGENDRE_10

from precise_entropy.families import Gegenbauer
from precise_entropy.methods.matrix import method as matrix
from precise_entropy.methods.series import method as series

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("method", [series.series_entropy, matrix.matrix_entropy])
@pytest.mark.parametrize("terms", [11, 14, 60])
def test_series_tail(method, terms):
    assert_decides(method(Gegenbauer(10, Fraction(1, 2)), 100, terms), LEGENDRE_10, 4)


def test_series_rounding(monkeypatch):
    monkeypatch.setattr(series, "_point_bits", lambda *_: 36)
    assert_decides(
        series.partial_sum(Gegenbauer(12, Fraction(5)), 18, -4), "-3.60796138107838291165847487732", 1, "1e-9"
    )


def test_the_size_of_the_tail_and_of_the_rounding(monkeypatch):
    legendre = Gegenbauer(10, Fraction(1, 2))
    pairs = [
        radius_and_error(f(legendre, 100, 14), LEGENDRE_10)
        for f in (series.series_entropy, matrix.matrix_entropy)
    ]
    monkeypatch.setattr(series, "_point_bits", lambda *_: 36)
    rounded = series.partial_sum(Gegenbauer(12, Fraction(5)), 18, -4)
    monkeypatch.setattr(series, "_point_bits", lambda *_: 16)
    # At λ = 2 the paper's closed form is known, and the moments' own error counts too.
    short = series.partial_sum(Gegenbauer(1, Fraction(2)), 4, -4)
    exact = -mpmath.mpf(8) / 3 + mpmath.log(mpmath.mpf(2) / 3) + mpmath.mpf(5) / 2
    assert_slack(
        [
            *pairs,
            radius_and_error(rounded, "-3.60796138107838291165847487732"),
            radius_and_error(short, exact),
        ],
        [105.79, 105.79, 144.2, 167.21],
    )
