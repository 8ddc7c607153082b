"""Tests of `paper.algorithms`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error
from oracles import LEGENDRE_10, legendre_beta, legendre_square, mp, real_roots
from support import assert_agree, assert_near

import precise_entropy as pe
from precise_entropy import symbolic
from precise_entropy.families import Jacobi

pytestmark = BOUND_TESTS


LEGENDRE = pe.Recurrence.monic(lambda k: 0, legendre_beta)


def test_moments_and_leading_coefficient():
    first, second = pe.algorithm_1(5, LEGENDRE, 14), pe.algorithm_2(5, "1/2", 7)
    zeros = real_roots(lambda x: mpmath.legendre(5, x), 5)
    for k in range(15):
        density = mpmath.quad(
            lambda x, k=k: mpmath.chebyt(k, x) * legendre_square(5)(x) / 2, [-1, 1], method="gauss-legendre"
        )
        mean = sum(mpmath.cos(k * mpmath.acos(zero)) for zero in zeros) / 5
        assert_near(first.density_moments[k], density, "1e-25")
        assert_near(first.zero_moments[k], mean, "1e-25")
        if k % 2 == 0:
            assert_near(second.density_moments[k // 2], density, "1e-25")
            assert_near(second.zero_moments[k // 2], mean, "1e-25")
            assert_near(pe.density_moment(5, "1/2", k // 2), density, "1e-25")
            assert_agree(first.partial_sums[k], second.partial_sums[k // 2], "1e-25")
    for found in (first.leading_coefficient, second.leading_coefficient, pe.leading_coefficient(5, "1/2")):
        assert_near(found, mpmath.sqrt(11) * 63 / 8, "1e-25")


def test_algorithm_1_on_another_interval():
    rows = [Jacobi(0, Fraction(1, 3), Fraction(7, 4)).recurrence(k) for k in range(400)]
    moved = pe.Recurrence.monic([3 * b + 5 for b, _ in rows], [9 * a for _, a in rows], interval=(2, 8))
    found, truth = pe.algorithm_1(5, moved, 700), "-1.33723217354121920106052284292"
    assert truth in found.entropy and found.entropy.radius < 1
    assert_near(found.partial_sums[-1], truth, "1e-7")
    assert pe.uncertified_algorithm_1(5, moved, 700) == pytest.approx(
        float(found.partial_sums[-1]), abs=1e-12
    )


def test_radii_do_not_grow_exponentially():
    found = pe.algorithm_2(100, 2, precision=128)
    assert_agree(found.entropy, symbolic.evaluate(symbolic.derive_entropy(2), n=100), 2.0 ** (64 - 128))
    assert pe.uncertified_algorithm_2(100, 2) == pytest.approx(float(found.entropy), abs=1e-12)


def test_the_size_of_algorithm_2s_tail():
    # The first has the bound 𝓕, and the second, with λ < 0, the one from Theorem 1.
    cases = ("1/2", LEGENDRE_10), ("-1/4", "-0.465159525507801775413845281641")
    found = [(pe.algorithm_2(10, lam, 12), truth) for lam, truth in cases]
    assert all(mp(series.entropy.radius / series.tail_bound.upper) == pytest.approx(1) for series, _ in found)
    assert_slack(
        [radius_and_error(series.entropy.to_arb(), truth) for series, truth in found], [39.295, 1804]
    )
