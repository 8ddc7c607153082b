"""Tests of `paper.asymptotics`."""

from fractions import Fraction

import mpmath
import pytest
from support import assert_near

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("thirty_digits")


def test_asymptotic_constants():
    assert_near(pe.asymptotic_slope(2), 13 - mpmath.e**2, "1e-27")
    assert [pe.asymptotic_slope(lam).lower for lam in (0, 1)] == [0, 1]
    for lam in ("-1/4", "0", "1/2", "7/3"):
        assert_near(pe.asymptotic_limit(lam), pe.gegenbauer_entropy(10**40, lam, digits=15).midpoint, "1e-14")
    for lam in (3, 6):
        excess = (
            pe.gegenbauer_entropy(10**12, lam, method="contour", digits=24).midpoint
            - pe.asymptotic_limit(lam).midpoint
        )
        assert_near(pe.asymptotic_slope(lam), excess * 10**12, "1e-8")


@pytest.mark.parametrize("lam", ["-49/100", "-1/4", "1/2", "7/3"])
def test_the_slope_is_the_limit_of_the_contour(lam):
    n = 10**30
    excess = pe.gegenbauer_entropy(n, lam, method="contour", digits=50).midpoint
    excess -= pe.asymptotic_limit(lam, digits=50).midpoint
    assert_near(pe.asymptotic_slope(lam), excess * n, "1e-19")


@pytest.mark.parametrize("lam", [2, 7, 45])
def test_the_slope_next_to_an_integer(lam):
    closed = pe.asymptotic_slope(lam, digits=60 if lam < 10 else 200)
    near = pe.asymptotic_slope(lam + Fraction(1, 10**40))
    assert (closed.method, near.method) == ("closed-form", "phase")
    assert_near(near, closed.midpoint, "1e-26")


def test_a_huge_lambda_is_refused():
    with pytest.raises(pe.LimitError, match="a lower lambda"):
        pe.asymptotic_slope(10**50)
