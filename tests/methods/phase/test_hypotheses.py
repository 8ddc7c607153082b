"""Each hypothesis of the method `phase`, with an input that breaks it."""

from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import mpmath
import pytest
from bounding import BOUND_TESTS, real
from flint import arb
from solutions import Truth
from support import assert_near, ends

from precise_entropy.balls.context import working_precision
from precise_entropy.errors import StepError
from precise_entropy.families import Hermite, Laguerre
from precise_entropy.integration.integrands import Integrand
from precise_entropy.methods.phase import march as marching
from precise_entropy.methods.phase import solution
from precise_entropy.methods.phase.bessel import _FarPart
from precise_entropy.methods.phase.box import Box
from precise_entropy.methods.phase.bulk import BulkInterval, HalfBulk
from precise_entropy.methods.phase.edge import Edge
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.modulus import Modulus, bulk_sigma
from precise_entropy.methods.phase.outside import LongStep, Outside
from precise_entropy.methods.phase.peaks import Leaf
from precise_entropy.methods.phase.sectors import Sectors
from precise_entropy.methods.phase.start import FarStart, SeriesStart
from precise_entropy.methods.phase.step import State, Step, StepInterval

pytestmark = BOUND_TESTS
ROOT = Integrand(Fraction(1, 3))


@pytest.fixture
def truth():
    return Truth(20, "1/3", "7/4")


def step_over(truth, left, right, doubt=0):
    """V has a zero at about 0.3465, where it rises."""
    slope = truth.momentum(mpmath.mpf(left))
    ball = arb(slope, abs(slope) * (doubt + 1e-25))
    state = State(
        arb(left), arb(truth(mpmath.mpf(left))), ball, ball.rad() * abs(arb(truth(mpmath.mpf(left))))
    )
    return Step(StepInterval(truth.frame, arb(left), arb(right)), state, 60)


def first_sign(step):
    return 1 if step.value(arb(-1)).mid() > 0 else -1


@pytest.mark.parametrize("ends_of_step", [(-0.25, 0.5), (1.5, 2.25), (2.5, 3), (0.5, 0.25)])
def test_a_step_lies_inside_the_support(truth, ends_of_step):
    with pytest.raises(StepError, match="past an end"):
        StepInterval(truth.frame, *map(arb, ends_of_step))


def test_a_step_needs_a_finite_error(truth):
    with pytest.raises(StepError, match="error of a step"):
        Step(
            StepInterval(truth.frame, arb(0.25), arb(0.375)), State(arb(0.25), arb(1), arb(1), arb.nan()), 60
        )


@pytest.mark.parametrize("side", [-1, 1])
def test_a_zero_needs_a_sign_on_each_side(truth, side):
    step = step_over(truth, 0.3125, 0.40625)
    sign, value = first_sign(step), step.value
    zero = step.zero(sign)
    step.value = lambda xi: value(xi).union(0) if side * (xi - zero.mid()) > zero.rad() / 2 else value(xi)
    with pytest.raises(StepError, match="change of sign"):
        step.zero(sign)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_zero_s_ball_lies_inside_its_step(truth, side):
    zero = float(mpmath.findroot(truth, (0.3125, 0.40625), solver="anderson"))
    step = step_over(truth, *sorted([zero + side * 2**-12, zero - side / 32]))
    sign = first_sign(step)
    assert step.zero(sign).rad() < 1e-9
    step.slack = arb(0, abs(step.value(arb(side))).mid() * 0.75)
    with pytest.raises(StepError, match="change of sign"):
        step.zero(sign)


def marched(truth):
    return marching.march(truth.frame, SeriesStart(truth.frame, 40).state(), 3, 40)


@pytest.mark.parametrize("back", [-1, 2])
def test_a_step_starts_inside_the_last_one_and_before_its_zero(truth, back, monkeypatch):
    monkeypatch.setattr(marching, "_BACK", back)
    with pytest.raises(StepError, match="just before a zero"):
        marched(truth)


def test_a_stretch_ends_where_the_sign_is_known(monkeypatch):
    truth, steps = Truth(20, "1/3", 30), []  # It rises steeply at first.
    monkeypatch.setattr(Step, "value", lambda step, xi: steps.append(step) or arb(0, 2**-100))
    with pytest.raises(StepError, match="sign of the solution"):
        marched(truth)
    assert len(set(steps)) == 1


def test_a_stretch_runs_forwards(truth, monkeypatch):
    edge = Edge(truth.frame, 2, 40, 30)
    stretch = edge._stretches[0]
    with pytest.raises(StepError, match="two ends"):
        edge._piece(replace(stretch, left=stretch.right, right=stretch.left), arb(1), [], list)
    value = Step.value
    monkeypatch.setattr(Step, "value", lambda step, xi: arb(0, 1) if xi == 1 else value(step, xi))
    monkeypatch.setattr(marching, "MIDDLE", arb(-1))
    monkeypatch.setattr(marching, "MAX_EDGE_STEPS", 1)
    with pytest.raises(StepError, match="sign of the solution"):
        marched(truth)


def test_the_room_is_counted_from_all_of_a_zero_s_ball(truth, monkeypatch):
    last, tried = marched(truth)[-1], []
    wide = replace(last, right=last.right + arb(0, 0.125))
    monkeypatch.setattr(marching, "StepInterval", lambda *given: tried.append(given) or StepInterval(*given))
    room, zero = marching.room_ahead(truth.frame, wide), wide.step.interval.point(wide.right)
    assert ends(tried[-1][1])[1] <= ends(zero)[0] and ends(zero)[1] + ends(room)[1] <= ends(tried[-1][2])[0]


@pytest.fixture
def far_frame():
    """Its outer end is at about y = −77."""
    return Frame.of(Laguerre(1, Fraction(100)), False, 0)


def test_a_start_lies_outside_the_oscillations(far_frame):
    with pytest.raises(StepError, match="among the oscillations"):
        FarStart(far_frame, far_frame.turning_point + far_frame.width + 1)
    with pytest.raises(StepError, match="among the oscillations"):
        FarStart(replace(far_frame, turning_point=arb(4)), arb(6))
    with pytest.raises(StepError, match="grow"):
        LongStep(StepInterval(far_frame, arb(4), arb(6)), arb(1), 20)


def test_a_tail_with_a_decay_needs_a_concave_logarithm(far_frame):
    start, rising = FarStart(far_frame, arb(-60)), Integrand(Fraction(1, 50), tilt=(Fraction(-21, 10), 0))
    assert_near(start.bound(rising, arb(2) ** 25) / start.bound(rising, arb(1)), 2, 1e-20)
    assert not start.bound(replace(rising, decay=(-5, 0)), arb(1)).is_finite()


def test_all_that_is_outside_counts(far_frame):
    near, integrand = FarStart(far_frame, arb(-40)), Integrand(Fraction(1, 20))
    outside = Outside(near, integrand, 20)
    state, part = outside.state(), outside._tame[0].part
    assert state.wronskian >= state.slope.rad() > 0
    assert outside._piece(part).growth.to_end <= 3 >= outside._piece(part).growth.to_zero
    assert outside.integral(ROOT, arb(2), arb(1)).rad() >= near.bound(ROOT, arb(2)) > 0
    outside._negligible = [Leaf(part, arb(1000), arb(0))] * 2
    assert outside.integral(integrand, arb(1), arb(1)).rad() > 2000


@pytest.fixture
def bulk():
    frame = Frame.of(Laguerre(400, Fraction(3)), False, 10)
    return frame, Modulus.of(bulk_sigma(frame), arb(2) ** -6, arb(4), 30, is_symmetric=False)


@pytest.mark.parametrize(
    ("junction", "reason"),
    [(arb(-0.25), "outside its half"), (arb(64), "outside its half"), (arb(2**-6, 2**-9), "closely enough")],
)
def test_a_junction_lies_before_the_first_cut(bulk, junction, reason):
    with pytest.raises(StepError, match=reason):
        HalfBulk(*bulk, junction, 30)


def test_the_intervals_of_the_bulk_take_in_every_ball(bulk):
    junction = arb(2**-6, 2**-14)
    half = HalfBulk(*bulk, junction, 30)
    for left, right, least, most in [
        (junction.mid(), junction.mid(), *ends(junction)),
        (junction.mid(), arb(1, 0.5), ends(junction)[0], 1.5),
        (arb(0.5, 0.25), arb(1, 0.5), 0.25, 1.5),
    ]:
        lower, upper = half._hull(BulkInterval(left, right, arb(0), arb(0)))
        assert ends(lower)[1] <= least and most <= ends(upper)[0]


def test_a_negligible_interval_keeps_its_averaging_error(bulk, monkeypatch):
    half, steep = HalfBulk(*bulk, arb(2) ** -6, 30), Integrand(1, decay=(Fraction(1, 4), 0))
    assert all(half._leaves(steep))
    monkeypatch.setattr(half, "_least_error", lambda integrand, cell, *_: cell.right - cell.left)
    assert_near(half.average_error(steep, 4, arb(1)), real(bulk[1].middle) - 2**-6, 1e-20)


@pytest.mark.parametrize("stretch", [(arb(2, 1), arb(2.5)), (arb(1), arb(2, 1.5))])
def test_a_cut_lies_between_its_ends(bulk, stretch):
    with pytest.raises(StepError, match="halve"):
        BulkInterval(*stretch, arb(0), arb(0)).halves()
    with pytest.raises(StepError, match="halve"):
        Sectors(*bulk).radians(*stretch)


def test_a_sector_is_rounded_outward(bulk):
    sectors, tilted = Sectors(*bulk), Integrand(1, tilt=(1, 0))
    sector = sectors.around(arb(0.25), arb(0.5), arb(0.25, 0.125), arb(0.25))
    assert sector.least <= 0.25 / arb(0.375).exp() and 0.5 * arb(0.375).exp() <= sector.most
    exact = sectors.around(arb(0.25), arb(0.5), arb(0.25), arb(0.25))
    with working_precision(12):
        rough = sectors._largest_tilt(tilted, exact)
    assert rough >= sectors._largest_tilt(tilted, exact)


def test_the_phase_must_be_proved_to_rise(bulk):
    assert not Sectors(*bulk).radians(arb(2) ** -40, arb(2) ** -40 * 1.5).is_finite()


@pytest.mark.parametrize("shares", [(-0.25, 0.25), (0.75, 0.5)])
def test_the_two_edges_must_not_overlap(shares):
    frame = Frame.of(Hermite(30), False, 0)
    edges = [SimpleNamespace(frame=frame, last_zero=frame.turning_point + k * frame.width) for k in shares]
    with pytest.raises(StepError, match="overlap"):
        solution._bulk(edges, solution.Plan.with_zeros(4, 20))


@pytest.mark.parametrize(("order", "zero"), [(Fraction(1, 2), 1.5), (Fraction(5), 7.5)])
def test_hankel_s_expansion_needs_a_large_zero(order, zero):
    with pytest.raises(StepError, match="Hankel"):
        _FarPart(order, arb(zero), 2)
    assert _FarPart(order, arb(2 * zero), 2).slope().is_finite()


@pytest.mark.parametrize("k", [-2, -1, 0, 3])
def test_an_arch_of_the_well_knows_its_zeros(k):
    """In half-lengths from its centre, the wave function is 0 at each odd t but those of θ = 0 and −4π."""

    def smooth(t):
        theta = mpmath.pi * (2 * k + 1 + t) / 2
        own = (1 + t) ** (k not in (0, -4)) * (1 - t) ** (k + 1 not in (0, -4))
        return mpmath.sin(theta) / (theta * (theta + 4 * mpmath.pi) * own)

    growth = Box(4, ROOT, 30)._arch(k).growth
    assert_near(growth.slope, mpmath.diff(smooth, 0) / smooth(0), 1e-20)
    assert any(abs(smooth(t * real(growth.to_zero))) < 1e-25 for t in (-1, 1)) and growth.to_zero <= 3


def test_the_last_mean_of_the_well_starts_past_both_balls(monkeypatch):
    box, starts = Box(3, ROOT, 0), []
    box._far += arb(0, 2**-20)
    monkeypatch.setattr(box, "_last_mean", lambda start: starts.append(start) or arb(0))
    box.integral(2)
    assert starts[0] >= box._far


def test_the_defect_is_bounded_as_far_as_the_middle(bulk, monkeypatch):
    frame, modulus = bulk[0], replace(bulk[1], middle=bulk[1].middle + arb(0, 2**-30))
    half, asked, deviation = HalfBulk(frame, modulus, arb(2) ** -6, 30), [], type(modulus.rest).deviation
    monkeypatch.setattr(
        type(modulus.rest), "deviation", lambda *given: asked.append(given) or deviation(*given)
    )
    monkeypatch.setattr(half._sectors, "radians", lambda *_: arb(1))
    assert list(half._cells_outwards()) and all(most >= modulus.middle for *_, most in asked)
