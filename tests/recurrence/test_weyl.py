"""Tests of `recurrence.gauss`."""

import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error
from flint import arb

from precise_entropy.recurrence import batch, bounds, weyl
from precise_entropy.recurrence.float_bounds import Discs, GridPoints, folded
from precise_entropy.recurrence.grid import ZeroGrid, grid_step

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("bits", [0, 4, 12])
def test_the_grid_for_the_potential(bits):
    # Chebyshev's U_1 has its zero at 0, where V = ln 2 − 1/4 and ‖p/x‖ = 2.
    rows = [(arb(0), arb(0.25))] * 4000
    assert_decides(
        potential_at_zero(rows, 1, arb(0), arb(2), bits), mpmath.log(2) - 0.25, 2.0 ** (3 - bits), "1e-7"
    )


def grid_of(rows, n, zero, norm, bits):
    return ZeroGrid.of(
        zero, norm, 1, (rows[n][0] - zero) * (rows[n][0] - zero) + rows[n][1] + rows[n + 1][1], bits
    )


def potential_at_zero(rows, n, zero, norm, bits):
    grid = grid_of(rows, n, zero, norm, bits)
    return grid.rest + grid_step(bits) * weyl._in_balls(rows, n, grid, bits)


def test_the_ends_of_the_grid(monkeypatch):
    monkeypatch.setattr(
        "precise_entropy.recurrence.grid.magnitude", lambda _: -8
    )  # It only chooses the ends.
    rows = [(arb(0), arb(0.25))] * 4000
    assert_decides(potential_at_zero(rows, 1, arb(0), arb(2), 20), mpmath.log(2) - 0.25, 0.1, "1e-5")


def test_weyl_discs():
    assert_decides(
        potential_at_zero([(arb(0), arb(0.25))] * 6, 1, arb(0), arb(2), 30), mpmath.log(2) - 0.25, 0.2, "1e-5"
    )


def test_the_size_of_the_radius(monkeypatch):
    truth, rows = mpmath.log(2) - 0.25, [(arb(0), arb(0.25))] * 1000
    # The aliasing sets the first radius, and Weyl's discs the second.
    found = [
        potential_at_zero(rows, 1, arb(0), arb(2), 4),
        potential_at_zero(rows[:6], 1, arb(0), arb(2), 30),
    ]
    # Two atoms of mass 1/2, at −1 and 3, have p_1 = (x − 1)/2 and V(1) = −ln 2; their rows end in a_2 = 0.
    lopsided = [(arb(1), arb(0)), (arb(1), arb(4)), (arb(7), arb(0))]
    # U_2's zero at 1/2, with the rows moved by 3, has V = ln 2 − 1/6 and ‖p/(x − ζ)‖ = √8.
    moved = potential_at_zero([(arb(3), arb(0.25))] * 7, 2, arb(3.5), arb(8).sqrt(), 30)
    monkeypatch.setattr("precise_entropy.recurrence.grid.magnitude", lambda _: -8)
    pairs = [
        radius_and_error(ball, truth) for ball in [*found, potential_at_zero(rows, 1, arb(0), arb(2), 20)]
    ]
    pairs += [radius_and_error(potential_at_zero(lopsided, 1, arb(1), arb(0.5), 20), -mpmath.log(2))]
    assert_slack(
        [*pairs, radius_and_error(moved, mpmath.log(2) - mpmath.mpf(1) / 6)],
        [1.8845, 2.7552, 1.1655, 1.307, 10.094],
    )


def test_the_size_of_the_radius_at_a_rough_zero(monkeypatch):
    # U_2 on [1, 5], whose zero 4 has V = −1/6 and ‖p/(x − ζ)‖ = √2
    rows, truth = [(arb(3), arb(1))] * 300, -mpmath.mpf(1) / 6
    scaled = [(arb(9), arb(9))] * 300
    rough = potential_at_zero(scaled, 2, arb(12 + 2**-12, 2**-12), arb(2).sqrt() / 3, 20)
    monkeypatch.setattr("precise_entropy.recurrence.grid.magnitude", lambda _: -14)
    short = potential_at_zero(rows, 2, arb(4), arb(2).sqrt(), 20)
    assert_slack(
        [radius_and_error(rough, truth - mpmath.log(3)), radius_and_error(short, truth)], [310.81, 32.195]
    )


def test_rows_far_above_the_degree_are_left_to_a_disc():
    # U_41 has a zero at 0, where V = ln 2 − 1/84 and ‖p/x‖² = 84.
    found = potential_at_zero([(arb(0), arb(0.25))] * 1500, 41, arb(0), arb(84).sqrt(), 8)
    assert_decides(found, mpmath.log(2) - mpmath.mpf(1) / 84, 0.02, "1e-7")


@pytest.mark.parametrize("shift", [0, 10**30])
@pytest.mark.parametrize("count", [4, 90])
def test_doubles_give_the_discs_of_balls(count, shift):
    """Laguerre's rows at the zero 2 − √2 of p_2. Both are the exact discs, but for their rounding."""
    rows = [(Fraction(2 * k + 1 + shift), Fraction(k * k)) for k in range(count)]
    balls = [(arb(int(b)), arb(int(square))) for b, square in rows]
    grid = grid_of(balls, 2, shift + 2 - arb(2).sqrt(), (2 + arb(2).sqrt()).sqrt(), 20)
    quick, exact = batch.summed_masses(rows, 2, [grid], grid_step(20), 20), weyl._in_balls(balls, 2, grid, 20)
    assert abs(quick.mid() - exact.mid()) < 1e-7 and abs(quick.rad() / exact.rad() - 1) < 1e-5


def test_the_rounding_of_a_fold():
    """One exact disc, with inputs that are off by all that is allowed; beside exact arithmetic."""
    draw, ratios = random.Random(1), []
    for _ in range(200):
        x, y, b, square, across, low = (draw.uniform(0.1, 1) * 10 ** draw.randint(-3, 3) for _ in range(6))
        points = GridPoints(*(np.array([value]) for value in (x, y, 0.0)))
        found = folded(points, b, (square, Discs(*(np.array([value]) for value in (-across, low, low)))))
        x, y, b, square, across, low = (
            Fraction(value) * (1 + Fraction(draw.choice([-most, most]), 2**53))
            for value, most in zip((x, y, b, square, across, low), (0, 4, 1, 1, 11, 11), strict=True)
        )
        real, height = x - b - square * across, y + square * low
        size, (centre, bottom, top) = real**2 + height**2, (Fraction(one[0]) for one in found)
        distance = math.hypot(centre + real / size, (bottom + top) / 2 - height / size)
        ratios.append(distance / float((top - bottom) / 2))
    assert 0.3 < max(ratios) < 0.7


def test_doubles_step_aside():
    """For numbers past their range, for a disc that holds 0, and where their rounding would set the width."""
    grid = ZeroGrid.of(arb(0), arb(2), 1, arb(0.5), 70)
    for square in (Fraction(1, 10**70), Fraction(10**400)):
        assert batch.summed_masses([(Fraction(0), square)] * 5, 1, [grid], grid_step(70), 70) is None
    rows = [(Fraction(0), Fraction(1, 4))] * 3 + [(Fraction(9), Fraction(1, 10**9))] * 9
    assert batch.summed_masses(rows, 1, [grid], grid_step(70), 70) is None
    one = np.ones(1)
    assert np.isnan(folded(GridPoints(one, one, 2 * one), 1.0).x[0])


def test_a_polynomial_near_a_point():
    """(1 − x)³"""
    found = bounds.log_change_nearby(3, arb(2) ** -6, arb(-3), arb(6))
    assert_slack([(found, 3 * mpmath.log(1 - 2**-6))], [1.0410])
    assert not bounds.log_change_nearby(3, arb(0.5), arb(-3), arb(6)).is_finite()
