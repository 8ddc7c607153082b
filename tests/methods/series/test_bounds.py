"""The bound 𝓕 on the tail of the series, and the rounding of its sum."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, THIRD, assert_slack, real
from flint import arb
from oracles import mp

from precise_entropy.methods.series import bounds

pytestmark = BOUND_TESTS


def moment(n, lam, k):
    """m_{2k,n} by the paper's Theorem 2."""
    rf = mpmath.rf
    terms = (
        (-1) ** j
        * mpmath.binomial(n, j)
        * rf(2 * lam + j, n)
        / (j + lam)
        * rf(-j - lam, k)
        / rf(j + lam + 1, k)
        for j in range(n + 1)
    )
    return (n + lam) / mpmath.factorial(n) * sum(terms)


def test_tail_bound():
    def pair(n, lam, start):
        # The worst zeros would have |c_2k| = 1. The sum is cut after 60 terms.
        worst = sum(2 * n * abs(moment(n, mp(lam), k)) / k for k in range(start, start + 60))
        return bounds.tail_bound_ball(n, lam, start), worst

    assert_slack(
        [pair(3, Fraction(41, 2), 25), pair(2, 8 * THIRD, 6), pair(1, 4 * THIRD, 3)], [1.0016, 1.0587, 1.1081]
    )
    assert bounds.tail_bound_ball(3, Fraction(2), 6).is_zero()


@pytest.mark.parametrize("lam", [Fraction(5, 2), 4 * THIRD])
def test_the_rational_is_the_same_bound(lam):
    assert mp(bounds.tail_bound_rational(3, lam, 9)) == pytest.approx(
        real(bounds.tail_bound_ball(3, lam, 9)), rel=1e-20
    )


def test_dot_error():
    # f̃ = (2, 0) and g = (5, 5), with f = (2, 1/4) and g̃ = (5 − 1/8, 5)
    assert_slack([(bounds.dot_error(arb(2), arb(0.25), arb(5), arb(0.125)), 2.25 * 5 - 2 * 4.875)], [1])
