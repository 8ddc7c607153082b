"""Tests of `paper.theorem_1`."""

from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, assert_slack
from oracles import legendre_square, mp
from support import assert_near

import precise_entropy as pe

pytestmark = BOUND_TESTS


def test_zero_bound_is_the_norm_of_the_derivative():
    # ∫ P_n′² dx = n(n + 1), and at λ = 0, ∫ p_n′² dμ = 2n³.
    assert_near(pe.zero_bound(7, "1/2", 1), 4 * mpmath.sqrt(7 * 15 * 28), "1e-25")
    assert_near(pe.zero_bound(7, 0, 1), 4 * mpmath.sqrt(2 * 7**4), "1e-25")


def test_difference_supremum():
    assert_near(pe.difference_supremum(1, "1/2", digits=8), 3, "1e-7")
    square = legendre_square(6)
    at_one = mpmath.quad(lambda t: (square(1) - square(t)) / (1 - t) / 2, [-1, 1], method="gauss-legendre")
    assert_near(pe.difference_supremum(6, "1/2", digits=6), at_one, "1e-4")


def test_a_rational_zero_bound_ends_exactly():
    # U_1 = 2x, so 4√n ‖p_n′‖ = 8.
    assert pe.zero_bound(1, 1, 5) == pe.Enclosure.exact(Fraction(8, 5), "closed-form")


def test_the_size_of_theorem_1s_bound():
    # Legendre's p_1 has M_1 = 3.
    remainder = (
        pe.gegenbauer_entropy(1, "1/2").midpoint - pe.algorithm_2(1, "1/2", 4).partial_sums[-1].midpoint
    )
    found = pe.theorem_1_bound(1, "1/2", 5, digits=6)
    assert Fraction(4 * 3, 5) in found
    assert_slack([(mp(found.upper), mp(remainder))], [286.86])
