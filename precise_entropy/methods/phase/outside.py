"""V far outside the oscillations, where a small order or a steep tilt keeps the integrand from vanishing.

There ln V varies slowly, so that a step may be as long as its distance from the turning point. Each step
guesses μ = DV/V, and bounds the error by the residual in Dμ + μ² + R = 0.
docs/proofs/powers.md has the proofs.
"""

import math
from dataclasses import dataclass
from functools import partial

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, magnitude, plus_minus
from precise_entropy.balls.series import series_quotient, series_sqrt
from precise_entropy.errors import StepError
from precise_entropy.families.bounds import majorant
from precise_entropy.integration.evaluation import values_at_nodes
from precise_entropy.integration.growth import Growth
from precise_entropy.integration.integrands import Integrand
from precise_entropy.integration.pieces import Piece
from precise_entropy.integration.support import OUTER
from precise_entropy.integration.tilt import Tilt
from precise_entropy.limits import MAX_LONG_STEPS
from precise_entropy.methods.phase import edge_bounds as bounds
from precise_entropy.methods.phase.peaks import resolve
from precise_entropy.methods.phase.start import FarStart
from precise_entropy.methods.phase.step import LEFT, RIGHT, WHOLE, State, StepInterval
from precise_entropy.progress import track

_CLEARANCE = 3.5
"""How far the turning point and the end are from the centre of a step, in half-lengths."""
_RADIUS = arb(3)
"""The radius of the disc on which a piece is bounded."""


class LongStep:
    """On the interval, ln V less its value at the right end is within `error` of `logarithm`(ξ)."""

    def __init__(self, interval: StepInterval, start: arb, bits: int) -> None:
        """`start` is a ball round the frame's μ at the left end."""
        self.interval, sigma = interval, interval.sigma
        slope = _guess(interval, bits)
        ratio = sigma * slope
        residual = abs((sigma * ratio.derivative() + ratio * ratio + interval.potential)(WHOLE))
        least = ratio(WHOLE).lower()
        rate = least + (-interval.potential(RIGHT)).sqrt()  # μ ≥ √(−R), which is least at the right end.
        if not least > 0:
            raise StepError("the solution could not be shown to grow towards its oscillations")
        first = abs(start * interval.unit - ratio(LEFT))
        self.error = bounds.logarithm_error(first, residual, rate, interval.length)
        last = bounds.ratio_error(first, residual, rate, 2 / abs(sigma(WHOLE)).upper())
        self.end = (ratio(RIGHT) + plus_minus(last)) / interval.unit
        """A ball round the frame's μ at the right end."""
        primitive = slope.integral()
        self.logarithm = primitive - primitive(RIGHT)


def _guess(interval: StepInterval, bits: int) -> arb_poly:
    """The series of V′/V, from rounds of μ = √(−R − Dμ)."""
    goal = bits + 4 + max(magnitude(interval.potential[0]) / 2, 0)
    terms, ratio, change = math.ceil(goal / math.log2(_CLEARANCE)) + 4, arb_poly(), math.inf
    for _ in range(bits):
        square = -interval.potential - interval.sigma * ratio.derivative()
        better = arb_poly([term.mid() for term in series_sqrt(square.coeffs() or [arb(0)], terms)])
        change, before = magnitude((better - ratio)(WHOLE)) - magnitude(better[0]), change
        if not change < before:
            break
        ratio = better
        if change < -goal:
            break
    return arb_poly(series_quotient(ratio.coeffs() or [arb(0)], interval.sigma.coeffs(), terms))


@dataclass(frozen=True)
class _Part:
    step: LongStep
    level: arb
    """A ball round ln V less the step's `logarithm`, for V = 1 at the inner end of all the steps."""
    middle: arb
    reach: arb

    def halves(self) -> list["_Part"]:
        reach = self.reach / 2
        return [_Part(self.step, self.level, self.middle + side * reach, reach) for side in (-1, 1)]


class Outside:
    """From the point of a `FarStart` outwards, as far as one integrand matters."""

    def __init__(self, tail: FarStart, integrand: Integrand, bits: int) -> None:
        self._frame, self._near, self._integrand, self._bits = tail.frame, tail, integrand, bits
        self._tilt = Tilt(self._frame, integrand)
        points = self._points()
        self._far = FarStart(self._frame, points[-1])
        ratio, steps = self._far.state().slope, []
        for left, right in track(list(zip(points[::-1], points[-2::-1], strict=False)), "outside"):
            steps.append(LongStep(StepInterval(self._frame, left, right), ratio, bits))
            ratio = steps[-1].end
        self._ratio, level, parts = ratio, arb(0), []
        for step in reversed(steps):
            level += plus_minus(step.error)
            parts.append(_Part(step, level, arb(0), arb(1)))
            level += step.logarithm(LEFT)
        self._far_level = level
        self._tame, self._negligible = resolve(parts, self._assess, _Part.halves, bits)

    def state(self) -> State:
        return State(self._near.point, arb(1), self._ratio, self._ratio.rad())

    def size(self, integrand: Integrand, scale: arb) -> arb:
        """About the integral of scale·V. It chooses cost only."""
        if integrand != self._integrand:
            return arb(0)
        return max(leaf.guess for leaf in self._tame) * abs(scale) ** ball(2 * integrand.order)

    def integral(self, integrand: Integrand, scale: arb, tolerance: arb) -> arb:
        if integrand != self._integrand:
            return self._near.integral(integrand, scale, tolerance)
        front = abs(scale) ** ball(2 * integrand.order)
        error = sum(
            (leaf.bound for leaf in self._negligible), self._far.bound(integrand, self._far_level.exp())
        )
        pieces = (self._piece(leaf.part) for leaf in self._tame)
        return front * sum(
            (one.integrate([integrand], [tolerance / front])[0] for one in pieces), plus_minus(error)
        )

    def _points(self) -> list[arb]:
        """Outwards, past where the integrand has fallen, by enough for the doubt about μ to die out."""
        frame, points, order = self._frame, [self._near.point], ball(2 * self._integrand.order)
        outer = next((end.position for end in frame.ends if end.side == OUTER), None)
        fall, growth, goal = arb(0), arb(0), (self._bits + 16) * math.log(2)
        while not growth > goal:
            right = points[-1]
            length = (frame.turning_point - right) * (2 / (_CLEARANCE - 1))
            length = length if outer is None else length.min((right - outer) * (2 / (_CLEARANCE + 1)))
            points.append((right - length).mid())
            if len(points) > MAX_LONG_STEPS or not points[-1] < right:
                raise StepError("the steps outside the oscillations did not reach the end of the integrand")
            if fall > goal:
                growth += 2 * frame.rate(right) * length
            # The integrand's logarithm is concave, so it falls at least as fast as at the right end.
            fall += (
                ((order * frame.rate(right) + self._tilt.growth(right, arb(1)).slope) * length).max(0).mid()
            )
        return points

    def _piece(self, part: _Part) -> Piece:
        interval = part.step.interval
        local = part.step.logarithm(arb_poly([part.middle, part.reach]))
        centre, half = interval.point(part.middle), interval.half * part.reach
        clear = _RADIUS
        for end in self._frame.ends:
            clear = clear.min(abs(end.position - centre) / half)
        # The polynomial's terms from z² on are at most curvature·|z|²/2 on the disc.
        curvature = 2 * majorant(local.right_shift(2))(_RADIUS)
        growth = Growth(local[1], curvature, arb(0), clear, clear)
        squares = partial(_squares, local + arb_poly([part.level]))
        return Piece(
            self._frame, centre, 2 * half, (0, 0), False, 2 * (local[0] + part.level), growth, squares
        )

    def _assess(self, part: _Part) -> tuple[arb, arb]:
        piece = self._piece(part)
        return piece.largest(self._integrand), piece.size(self._integrand)


def _squares(logarithm: arb_poly, count: int, bits: int) -> list[arb]:
    return [(2 * value).exp() for value in values_at_nodes(logarithm, arb(0), arb(1), count, bits)]
