"""Tests of `recurrence.gauss`."""

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error
from flint import arb

from precise_entropy.recurrence.weyl import potential_at_zero

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("bits", [0, 4, 12])
def test_the_grid_for_the_potential(bits):
    # Chebyshev's U_1 has its zero at 0, where V = ln 2 − 1/4 and ‖p/x‖ = 2.
    rows = [(arb(0), arb(0.25))] * 4000
    assert_decides(
        potential_at_zero(rows, 1, arb(0), arb(2), bits), mpmath.log(2) - 0.25, 2.0 ** (3 - bits), "1e-7"
    )


def test_the_ends_of_the_grid(monkeypatch):
    monkeypatch.setattr(
        "precise_entropy.recurrence.weyl.magnitude", lambda _: -8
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
    monkeypatch.setattr("precise_entropy.recurrence.weyl.magnitude", lambda _: -8)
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
    monkeypatch.setattr("precise_entropy.recurrence.weyl.magnitude", lambda _: -14)
    short = potential_at_zero(rows, 2, arb(4), arb(2).sqrt(), 20)
    assert_slack(
        [radius_and_error(rough, truth - mpmath.log(3)), radius_and_error(short, truth)], [310.81, 32.195]
    )


def test_rows_far_above_the_degree_are_left_to_a_disc():
    # U_41 has a zero at 0, where V = ln 2 − 1/84 and ‖p/x‖² = 84.
    found = potential_at_zero([(arb(0), arb(0.25))] * 1500, 41, arb(0), arb(84).sqrt(), 8)
    assert_decides(found, mpmath.log(2) - mpmath.mpf(1) / 84, 0.02, "1e-7")
