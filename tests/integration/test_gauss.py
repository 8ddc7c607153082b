"""Tests of `balls.gauss`."""

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error
from flint import acb, arb

from precise_entropy.integration.gauss import gauss_legendre

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("count", [0, 2, 4, 8])
def test_gauss_legendre(count):
    found = gauss_legendre(lambda x: 1 / (3 - x), arb(0), arb(1), arb(2.5), arb(2), 0, count)
    assert_decides(found, mpmath.log(2), 30 / 20**count)


def test_the_size_of_the_remainder():
    # 1/(12 − x) is at most 1/2 on the ellipse about 0 with the foci ±4 and the semi-major axis 10.
    pairs = [
        radius_and_error(
            gauss_legendre(lambda x: 1 / (12 - x), kind(0), kind(4), arb(2.5), arb(0.5), 0, 4), mpmath.log(2)
        )
        for kind in (arb, acb)
    ]
    backwards = gauss_legendre(lambda x: 1 / (12 - x), acb(0), acb(-4), arb(2.5), arb(0.5), 0, 4)
    assert_slack([*pairs, radius_and_error(backwards, -mpmath.log(2))], [52.622, 52.622, 52.622])
    assert abs(backwards.imag.rad() / backwards.real.rad() - 1) < 1e-6


def test_a_slanted_segment():
    # |1/(15 − x)| ≤ 1/5 within the semi-major axis of 2·|3 + 4i|.
    found = gauss_legendre(lambda x: 1 / (15 - x), acb(0), acb(3, 4), arb(2), arb(1) / 5, 0, 4)
    assert_slack([radius_and_error(found, mpmath.log(mpmath.mpc(18, 4) / mpmath.mpc(12, -4)))], [422.71])
