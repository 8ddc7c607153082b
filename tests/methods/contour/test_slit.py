"""Tests of `methods.contour.slit`."""

import mpmath
import pytest
from bounding import BOUND_TESTS, THIRD, assert_decides, assert_slack, radius_and_error
from flint import arb
from oracles import mp

from precise_entropy.families import Gegenbauer
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour.slit import Slit

pytestmark = BOUND_TESTS


def slit_truth(n, lam, left, right):
    """∫ t^(−s−1) (1−t)^(2λ) P² ln P dt between two values of w = sinh(−ln(t)/2)."""
    lam = mp(lam)

    def integrand(v):
        value = mpmath.hyp2f1(-n, lam, 1 - n - lam, mpmath.exp(-v))
        return mpmath.exp((n + lam) * v) * (-mpmath.expm1(-v)) ** (2 * lam) * value**2 * mpmath.log(value)

    return mpmath.quad(integrand, [2 * mpmath.asinh(left), 2 * mpmath.asinh(right)])


@pytest.mark.parametrize("n", [12, 13])
def test_slit_remainders(n):
    slit = Slit(CircleForm.of(Gegenbauer(n, THIRD)), arb(0), 100)
    for terms in (1, 2, 6):
        assert_decides(slit.first_piece(arb(1 / 32), terms), slit_truth(n, THIRD, 0, 1 / 32), 4 / 8**terms)
    truth = slit_truth(n, THIRD, 1 / 32, 1 / 8)
    assert_decides(slit.piece(arb(1 / 32), arb(1 / 8), nodes=8), truth, "1e-1")
    assert_decides(slit.piece(arb(1 / 32), arb(1 / 8), terms=4), truth, "1e-1")


def test_the_size_of_the_remainders():
    slit, left, right = Slit(CircleForm.of(Gegenbauer(13, THIRD)), arb(0), 100), 1 / 32, 1 / 8
    truth = slit_truth(13, THIRD, left, right)
    pairs = [
        radius_and_error(slit.first_piece(arb(left), 2), slit_truth(13, THIRD, 0, left)),
        radius_and_error(slit.piece(arb(left), arb(right), nodes=4), truth),
        radius_and_error(slit.piece(arb(left), arb(right), terms=3), truth),
        radius_and_error(slit.piece(arb(left), arb(right), nodes=4, terms=3), truth),
    ]
    assert_slack(pairs, [27.767, 2.3018e6, 3.837, 668.09])
