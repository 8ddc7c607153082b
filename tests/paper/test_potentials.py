"""Tests of `paper.potentials`."""

from fractions import Fraction

import mpmath
import pytest
from oracles import mp
from support import assert_near

import precise_entropy as pe
from precise_entropy import symbolic

pytestmark = pytest.mark.usefixtures("thirty_digits")


@pytest.mark.parametrize("x", ["0", "3/10", "-1", "1", "1001/1000", "-7"])
def test_potential(x):
    def weighted(t):
        return mpmath.jacobi(3, 0.5, 2, t, zeroprec=200) ** 2 * mpmath.sqrt(1 - t) * (1 + t) ** 2

    points = sorted({-1, 1, max(min(mp(x), 1), -1)})
    expected = -mpmath.quad(lambda t: weighted(t) * mpmath.log(abs(t - mp(x))), points) / mpmath.quad(
        weighted, points
    )
    assert_near(pe.potential(x, 3, alpha="1/2", beta=2), expected, "1e-20")


def test_zeros_and_mutual_energy():
    for j, zero in enumerate(reversed(pe.zeros(20, 1)), 1):
        assert_near(zero, mpmath.cospi(mpmath.mpf(j) / 21), "1e-29")
    assert [zero.upper for zero in pe.zeros(2, 1)] == [Fraction(-1, 2), Fraction(1, 2)]
    mean = sum(pe.potential(zero.midpoint, 5, "1/3").midpoint for zero in pe.zeros(5, "1/3")) / 5
    assert_near(pe.mutual_energy(5, "1/3"), mean, "1e-28")
    assert_near(pe.potential(0, 1, "1/2"), Fraction(1, 3), "1e-30")


def test_rational_values_end():
    found = [
        pe.potential("5/4", 1, 0),
        pe.potential("-5/4", 0, 0),
        pe.potential("5/4", 1, 1),
        pe.true_remainder(301, 0, 1),
    ]
    found += [
        pe.true_remainder(399, 1, 5),
        symbolic.evaluate(symbolic.derive_entropy(1), n=99999),
        pe.zero_bound(1, 1, 4),
    ]
    assert [value.lower for value in found] == list(
        map(Fraction, ["1/8", "0", "-1/64", "-1", "-399/400", "-0.99999", "2"])
    )
    assert pe.algorithm_3(1, "-0.28", "1e-6").n0 == 4_800_000
