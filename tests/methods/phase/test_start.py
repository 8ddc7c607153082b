"""Tests of `methods.phase.start`."""

from fractions import Fraction

from bounding import BOUND_TESTS, assert_slack, radius_and_error, real
from flint import arb
from solutions import Truth

from precise_entropy.integration.integrands import MASS, Integrand
from precise_entropy.methods.phase.start import FarStart, SeriesStart, walk_out

pytestmark = BOUND_TESTS


def test_the_series_at_an_end():
    truth = Truth(2, "-3/4", "7/4")
    series = SeriesStart(truth.frame, 10, terms=5)
    state, length, tiny = series.state(), real(series.length), real(arb(2) ** -80)
    scale = (tiny / length) ** (truth.beta / 2) / truth(tiny)
    value, slope = scale * truth(length), scale * truth.momentum(length)
    pairs = [
        radius_and_error(state.value, value),
        radius_and_error(state.slope, slope),
        (state.wronskian, real(state.value) * slope - real(state.slope) * value),
    ]
    assert_slack(pairs, [12850, 10401, 11127])


def test_a_start_far_out():
    truth = Truth(3, 40, 60, largest_exponent=0)
    tail = FarStart(truth.frame, walk_out(truth.frame, truth.frame.turning_point.mid(), 8))
    point = real(tail.point)
    pairs = [radius_and_error(tail.state().slope, truth.momentum(point) / truth(point))]
    for integrand in (MASS, Integrand(has_log=True), Integrand(Fraction(3, 5), tilt=(-4, 3))):
        exact = truth.integral(integrand, [truth.end, point], 0.25 / truth(point))
        pairs.append((tail.bound(integrand, arb(0.25)), exact))
    assert_slack(pairs, [1.53, 1.0594, 1.2216, 1.1114])


def test_the_series_keeps_clear_of_the_other_end():
    truth = Truth(1, "-1/2", 6)
    series = SeriesStart(truth.frame, 60, terms=4)
    length, tiny = real(series.length), real(arb(2) ** -80)
    exact = truth(length) * (tiny / length) ** 3 / truth(tiny)
    assert_slack([radius_and_error(series.state().value, exact)], [1518.4])


def test_a_tail_with_a_negative_power_at_an_end():
    truth, integrand = Truth(3, "-1/2", 60, largest_exponent=0), Integrand(Fraction(3, 2))
    tail = FarStart(truth.frame, walk_out(truth.frame, truth.frame.turning_point.mid(), 8))
    exact = truth.integral(integrand, [truth.end, real(tail.point)], 1 / truth(real(tail.point)))
    assert_slack([(tail.bound(integrand, arb(1)), exact)], [1.0615])
    # At the outer end it makes the logarithm convex, and here neither bound applies.
    assert not tail.bound(Integrand(Fraction(1, 10), tilt=(Fraction(-13, 2), 0)), arb(1)).is_finite()
