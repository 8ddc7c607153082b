"""Steps through an edge, from one zero of V to the next. Floats choose their lengths.

See docs/proofs/phase.md.
"""

import math
from dataclasses import dataclass, replace

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import magnitude
from precise_entropy.errors import StepError
from precise_entropy.limits import MAX_DISC_HALVINGS, MAX_EDGE_STEPS
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.step import LEFT, MIDDLE, RIGHT, State, Step, StepInterval
from precise_entropy.progress import track

MANY_BITS = 500
_OVERSHOOT = 1.03
"""A step is this many times as long as the guess at the distance to the next zero."""
_NEAREST_END = 2.5
"""In half-lengths from the centre of a step."""
_SHRINK = 0.8
_BACK = 2**-24
"""A step starts that share of the last one before its zero, at an exact point."""


@dataclass(frozen=True)
class Stretch:
    """The part of a step between two balls of ξ. V has no zero inside it."""

    step: Step
    left: arb
    right: arb
    starts_at_zero: bool
    ends_at_zero: bool

    def halves(self) -> list["Stretch"]:
        middle = ((self.left + self.right) / 2).mid()
        return [
            replace(self, right=middle, ends_at_zero=False),
            replace(self, left=middle, starts_at_zero=False),
        ]


def most_growth(bits: int) -> float:
    """V should grow by at most e to this power in one step."""
    return 2 + bits / 10


def march(frame: Frame, state: State, zeros: int, bits: int) -> list[Stretch]:
    """From a state with V > 0 over that many zeros."""
    stretches: list[Stretch] = []
    zero: arb | None = None
    count, sign, length = 0, 1, None
    for _ in track(range(MAX_EDGE_STEPS), "phase"):
        interval = _next_interval(frame, state, zero is not None, length, bits)
        step, length = Step(interval, state, bits), 2 * interval.half
        sign *= 1 if step.link > 0 else -1  # The sign of the step's own solution
        left = LEFT if zero is None else (zero - interval.centre) / interval.half
        # There is at most one zero after `left`, so the sign of V tells whether it has been passed.
        end = step.value(RIGHT)
        if sign * end < 0:
            right = step.zero(sign)
            stretches.append(Stretch(step, left, right, zero is not None, True))
            zero, count, sign = interval.point(right), count + 1, -sign
            if count == zeros:
                return stretches
            point = (zero.lower() - (zero - interval.left).lower() * _BACK).mid()
            if not interval.left < point < zero:
                raise StepError("the precision is too low to start a step just before a zero")
        else:
            # A stretch that ends just short of a zero would be costly to integrate.
            is_near = not sign * (end + step.derivative(RIGHT) * 0.75) > 0 or not sign * end > 0
            point = interval.centre.mid() if is_near else interval.right
            right = (point - interval.centre) / interval.half
            if is_near and not (sign * step.value(right) > 0 and left < MIDDLE):
                raise StepError("the sign of the solution within a step could not be proved")
            stretches.append(Stretch(step, left, right, zero is not None, False))
            zero = None
        state = step.state_at(point)
    raise StepError("an edge needs too many steps")


def _next_interval(frame: Frame, state: State, is_at_zero: bool, last: arb | None, bits: int) -> StepInterval:
    """One that holds at most one zero of V, besides that at its start."""
    start = state.point
    with working_precision(BOUND_BITS):
        gaps = [(end.position - start).mid() for end in frame.ends]
        room = _NEAREST_END + (bits > MANY_BITS)
        limits = [2 * gap / (room + 1) if gap > 0 else -2 * gap / (room - 1) for gap in gaps]
    length = 2 * last if last is not None else 1 / frame.rate(start)
    length = min([length, *limits] if last is not None or not frame.starts_at_end else limits)
    if is_at_zero and frame.potential(start) > 0:
        length = length / 2
        for _ in range(3):
            length = min([_OVERSHOOT * math.pi / frame.rate(start + length / 2), 2 * length, *limits])
    # While V's direction is known only roughly, a long step would magnify the doubt.
    doubt = magnitude(state.wronskian / abs(state.value * state.slope)) if not is_at_zero else -math.inf
    growth = min(most_growth(bits), max(1, -0.35 * doubt))
    for _ in range(MAX_DISC_HALVINGS):
        interval = StepInterval(frame, start, (start + length).mid())
        potential = interval.potential[0]
        is_tame = interval.variation < (abs(potential) * (1 if potential > 0 else 0.4)).max(1)
        if interval.half_waves < 1 + is_at_zero and is_tame and -4 * potential < growth * growth:
            return interval
        length *= _SHRINK
    raise StepError("no step could be proved to hold at most one zero")


def room_ahead(frame: Frame, last: Stretch) -> arb:
    """A distance past the zero at which the stretch ends, within which V has no other."""
    zero, length = last.step.interval.point(last.right), 4 * last.step.interval.half
    for end in frame.ends:
        length = min(length, (end.position - zero).mid() * 0.75) if end.position > zero else length
    for _ in range(MAX_DISC_HALVINGS):
        ahead = StepInterval(frame, zero.lower(), (zero + length).mid())
        if ahead.half_waves < 1:
            return (ahead.right - zero).lower()
        length *= min(0.98, max(0.8, 1 / float(ahead.half_waves)))
    raise StepError("no stretch after the last zero could be proved free of zeros")
