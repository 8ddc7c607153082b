"""Tests of `paper.asymptotics`."""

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
