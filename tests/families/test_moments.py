"""Coefficients from moments in balls hold those of any moments in the balls."""

from fractions import Fraction
from itertools import product

import mpmath
from bounding import BOUND_TESTS, assert_slack, real
from flint import arb, arb_poly

from precise_entropy.families import bounds
from precise_entropy.families.moments import rows_from_balls

pytestmark = BOUND_TESTS


def by_determinants(moments):
    def hankel(size, shift=0):
        rows = [[moments[i + j + shift * (j == size - 1)] for j in range(size)] for i in range(size)]
        return mpmath.det(rows) if size else mpmath.mpf(1 - shift)

    alphas = [hankel(k + 1, 1) / hankel(k + 1) - hankel(k, 1) / hankel(k) for k in range(len(moments) // 2)]
    return alphas + [moments[0]] + [hankel(k + 1) * hankel(k - 1) / hankel(k) ** 2 for k in (1, 2)]


def test_the_radii_beside_the_worst_corner():
    middles, radius = [mpmath.mpf(3) ** (k + 1) / (k + 1) for k in range(5)], mpmath.mpf(2) ** -9
    alphas, betas = rows_from_balls([arb(middle, radius) for middle in middles])
    corners = [
        by_determinants([m + sign * radius for m, sign in zip(middles, signs, strict=True)])
        for signs in product((-1, 1), repeat=5)
    ]
    pairs = [(b.rad(), max(abs(c[k] - real(b)) for c in corners)) for k, b in enumerate(alphas + betas)]
    assert_slack(pairs, [1.1044, 1.8842, 322.83, 43.96, 5.4149])


def test_moments_of_no_measure_or_too_wide_give_nothing():
    for moments in ([arb(1), arb(0), arb(-1)], [arb(1), arb(0), arb(1, 2)], [arb(1), arb.nan()]):
        assert rows_from_balls(moments) == ([], [])


def test_the_inequalities():
    left, right = bounds.majorant(arb_poly([2, -3])), bounds.majorant(arb_poly([-1, 5]))
    quarter = Fraction(1, 4)
    pairs = [
        (bounds.functional_change(left, right, [arb(1), arb(2), arb(3)]), 2 + 13 * 2 + 15 * 3),
        (bounds.norm_ratio_change(arb(0.25)), float((1 + quarter) / (1 - quarter) - 1)),
        # m_0 = 4 falls to 3 and m_1 = 0 rises to 2, so α_0 rises to 2/3; and q_0 = 1/2.
        (bounds.diagonal_change(arb(1), arb(0.25), arb(4)), mpmath.mpf(2) / 3),
    ]
    assert_slack(pairs, [1, 1, 1])
