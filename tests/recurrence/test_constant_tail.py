"""Tests of `recurrence.constant_tail`."""

import mpmath
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error, real

import precise_entropy as pe
from precise_entropy.recurrence.constant_tail import ConstantTail

pytestmark = BOUND_TESTS


def test_constant_tail_remainder():
    tail = ConstantTail(pe.Recurrence.monic([0, 0], ["0.4"], constant_tail=True), 1)
    assert_decides(tail.entropy(-8, terms=24), real(tail.entropy(100)), 1, "1e-9")


def test_the_size_of_the_remainder():
    # With a_1² = 2/5 and then the tail, the weight is ∝ √(1 − x²)/(16 − 15x²), and p_1² = 5x²/2.
    def integral(function):
        return mpmath.quad(
            lambda x: function(2.5 * x * x) * mpmath.sqrt(1 - x * x) / (16 - 15 * x * x), [0, 1]
        )

    tail = ConstantTail(pe.Recurrence.monic([0, 0], ["0.4"], constant_tail=True), 1)
    truth = integral(lambda y: -y * mpmath.log(y)) / integral(lambda y: 1)
    assert_slack([radius_and_error(tail.entropy(-8, terms=8), truth)], [29.459])


def test_a_degree_among_the_rows_that_are_given():
    data = pe.Recurrence.monic([0, "1/10", "-1/10", 0], ["1/5", "3/10", "1/5"], constant_tail=True)
    by_discs = pe.recurrence_entropy(1, pe.Recurrence.monic(*zip(*data.rows(300), strict=True)))
    assert_slack([radius_and_error(ConstantTail(data, 1).entropy(-8, terms=12), by_discs.midpoint)], [1720.7])
