"""Tests of `methods.phase.step` and `march`."""

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error, real
from flint import arb
from scipy import special
from solutions import Truth

from precise_entropy.balls.context import working_precision
from precise_entropy.methods.phase.march import march, room_ahead
from precise_entropy.methods.phase.start import SeriesStart
from precise_entropy.methods.phase.step import State, Step, StepInterval

pytestmark = BOUND_TESTS


def step_from(truth, left, right, doubt, bits):
    """The state's slope is off by `doubt` of itself."""
    value, slope = truth(left), truth.momentum(left)
    ball = arb(slope * (1 + doubt), abs(slope) * (doubt + 1e-25))
    state = State(arb(left), arb(value), ball, ball.rad() * abs(arb(value)))
    return Step(StepInterval(truth.frame, arb(left), arb(right)), state, bits)


def errors_of_a_step(doubt, bits):
    truth, left, right = Truth(20, "1/3", "7/4"), mpmath.mpf(0.3125), mpmath.mpf(0.40625)
    step = step_from(truth, left, right, doubt, bits)
    interval, polynomial = step.interval, step.polynomial
    # The step's own solution is the multiple of V whose error starts at right angles to P.
    unit, square = real(interval.unit), real(step.frequency) ** 2
    start = real(polynomial(arb(-1))), real((interval.sigma * step.derivative)(arb(-1)))
    link = truth(left) * start[0] + truth.momentum(left) * unit * start[1] / square
    link /= start[0] ** 2 + start[1] ** 2 / square
    state, value, slope = step.state_at(arb(right)), truth(right) / link, truth.momentum(right) / link
    zero = step.zero(1 if start[0] > 0 else -1)
    true_zero = mpmath.findroot(truth, (left, right), solver="anderson")
    return [
        radius_and_error(step.value(arb(1)), value),
        radius_and_error(step.momentum(arb(1)), slope * unit),
        radius_and_error(state.slope, slope),
        (state.wronskian, real(state.value) * slope - real(state.slope) * value),
        radius_and_error(interval.point(zero), true_zero),
    ]


def test_a_step_with_few_terms():
    assert_slack(errors_of_a_step(0, 6), [47.073, 110.57, 110.57, 88.054, 2575.4])


def test_a_step_from_a_doubtful_state():
    assert_slack(errors_of_a_step(1e-3, 60), [1.5047, 1.9878, 1.9878, 1, 2.3037])


@pytest.mark.parametrize("parameters", [(25, "1/3", "-9/10"), (12, 30, 4)])
def test_every_zero_is_found_in_turn(parameters):
    truth = Truth(*parameters)
    with working_precision(100):
        stretches = march(truth.frame, SeriesStart(truth.frame, 60).state(), 8, 60)
        zeros = [one.step.interval.point(one.right) for one in stretches if one.ends_at_zero]
        room = room_ahead(truth.frame, stretches[-1])
    expected = 1 - special.roots_jacobi(truth.n, float(truth.beta), float(truth.alpha))[0][::-1]
    assert list(map(float, zeros)) == pytest.approx(expected[:8], rel=1e-11)
    assert all(zero.rad() < 1e-15 for zero in zeros)
    assert 0.7 < float(room) / (expected[8] - expected[7]) < 1


def test_the_wronskian_takes_in_the_rounding_of_a_state():
    truth, left, right = Truth(20, "1/3", "7/4"), mpmath.mpf(0.3125), mpmath.mpf(0.40625)
    pairs = []
    for point in (right, right - 1 / 64, right - 1 / 32, right - 3 / 64):
        step = step_from(truth, left, right, 0, 80)
        with working_precision(20):
            state = step.state_at(arb(point))
        exact = (real(state.value) * truth.momentum(point) - real(state.slope) * truth(point)) / real(
            step.link
        )
        pairs.append((state.wronskian, exact))
    assert_slack(pairs, [2.5128, 2.1524, 2.1012, 7.6478])
