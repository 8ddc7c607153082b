"""Tests of `paper.truncation`."""

from fractions import Fraction

import pytest
from bounding import BOUND_TESTS

import precise_entropy as pe

pytestmark = BOUND_TESTS


@pytest.mark.parametrize(
    ("lam", "epsilon", "n0"),
    [
        ("43/2", "1e-6", 231),
        ("43/2", "1e-15", 290),
        ("3/2", "1e-6", 3785),
        ("3/2", "1e-15", 672498),
        ("1/2", "1e-6", 200251),
        ("1/2", "1e-15", 6332456080),
    ],
)
def test_algorithm_3(lam, epsilon, n0):
    found = pe.algorithm_3(200, lam, epsilon)
    assert found.n0 == n0
    assert found.bound.upper <= Fraction(epsilon) < pe.tail_bound(200, lam, n0 - 1).lower
    assert 0 < abs(pe.true_remainder(200, lam, n0, digits=5).midpoint) < found.bound.lower


def test_algorithm_3_at_a_tie_an_integer_and_a_negative_lambda():
    assert (
        pe.algorithm_3(1, "1/2", "7/10").n0
        == 2
        < pe.algorithm_3(1, "1/2", Fraction(7, 10) - Fraction(1, 10**80)).n0
    )
    assert (pe.algorithm_3(10, 2, "1e-30").n0, pe.algorithm_3(10, 2, 1).bound.upper) == (13, 0)
    n0 = pe.algorithm_3(10, "-1/4", "1e-6").n0
    assert pe.zero_bound(10, "-1/4", n0).upper <= Fraction(1, 10**6) < pe.zero_bound(10, "-1/4", n0 - 1).lower
