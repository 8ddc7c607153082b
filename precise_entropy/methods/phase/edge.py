"""One edge: V from an end of the support to one of its zeros, cut into pieces. See docs/proofs/phase.md."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import mul

from flint import arb, arb_poly

from precise_entropy.balls.context import current_precision
from precise_entropy.balls.convert import ball, plus_minus
from precise_entropy.errors import StepError
from precise_entropy.integration import rules
from precise_entropy.integration.evaluation import values_at_nodes
from precise_entropy.integration.gauss import signed_nodes
from precise_entropy.integration.growth import FAR, Growth
from precise_entropy.integration.halving import tiled
from precise_entropy.integration.integrands import Integrand
from precise_entropy.integration.pieces import Piece
from precise_entropy.limits import MAX_DISC_HALVINGS
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.march import MANY_BITS, Stretch, march, most_growth, room_ahead
from precise_entropy.methods.phase.outside import Outside
from precise_entropy.methods.phase.start import FarStart, SeriesStart, walk_out
from precise_entropy.methods.phase.step import Step

_NEAREST_SINGULARITY = 1.8
"""In half-lengths from the centre of a piece. A piece with a nearer one is halved."""
_MORE_ROOM = 0.8
"""At many digits, more pieces cost less than more kinds of rule."""


class Edge:
    """The solution that p_n gives, up to a factor, as far as its zero number `zeros`."""

    def __init__(
        self, frame: Frame, zeros: int, bits: int, depth: float, lasting: Integrand | None = None
    ) -> None:
        """A start far out is `depth` powers of e down. The `lasting` integrand is followed beyond it."""
        self.frame = frame
        self.start: SeriesStart | FarStart | Outside
        if frame.starts_at_end:
            self.start = SeriesStart(frame, bits)
        else:
            tail = FarStart(
                frame, walk_out(frame, frame.turning_point.mid(), depth + 1.2 * most_growth(bits))
            )
            self.start = tail if lasting is None else Outside(tail, lasting, bits)
        self._stretches = march(frame, self.start.state(), zeros, bits)
        last = self._stretches[-1]
        self.last_zero = last.step.interval.point(last.right)
        self._last_slope = abs(last.step.momentum(last.right)) / last.step.interval.unit

    def pieces(self, slope: arb) -> tuple[list[tuple[Piece, int]], arb]:
        """For the solution with |DV| = slope at the last zero.

        Each piece comes with the count of the zeros between it and the last. The ball is the start's scale.
        """
        zeros = [one.step.interval.point(one.right) for one in self._stretches if one.ends_at_zero]
        zeros.append(self.last_zero + room_ahead(self.frame, self._stretches[-1]))
        found, scale, ahead = [], slope / self._last_slope, len(zeros) - 1
        for stretch in reversed(self._stretches):
            ahead -= stretch.ends_at_zero
            for piece in self._cut(stretch, scale, zeros, ahead):
                found.append((piece, len(zeros) - 2 - ahead))
            scale /= stretch.step.link
        if isinstance(self.start, SeriesStart):
            found.append((self._end_piece(self.start, scale), len(zeros) - 2))
        return found, scale

    def _cut(self, stretch: Stretch, scale: arb, zeros: list[arb], ahead: int) -> Iterator[Piece]:
        """The stretch lies between zeros[ahead − 1] and zeros[ahead]."""

        def accept(part: Stretch) -> Piece | None:
            before = ahead - 1 - part.starts_at_zero
            others = [*zeros[max(before, 0) : before + 1], zeros[ahead + part.ends_at_zero]]
            return self._piece(part, scale, others, partial(halves, part))

        def halves(part: Stretch) -> list[Piece]:
            return [piece for half in part.halves() for piece in self._cut(half, scale, zeros, ahead)]

        return tiled([stretch], accept, Stretch.halves, MAX_DISC_HALVINGS)

    def _piece(
        self, part: Stretch, scale: arb, other_zeros: list[arb], halves: Callable[[], list[Piece]]
    ) -> Piece | None:
        step, interval = part.step, part.step.interval
        middle, reach = (part.left + part.right) / 2, (part.right - part.left) / 2
        if not reach > 0:
            raise StepError("the precision is too low to tell the two ends of a piece apart")
        centre, half = interval.point(middle), interval.half * reach
        to_end, negative = FAR, arb(0)
        for end in self.frame.ends:
            place = (end.position - centre) / half
            to_end = to_end.min(abs(place))
            if end.exponent < 0:
                negative += ball(-end.exponent / 2) / (place * place)
        to_zero = to_end
        for zero in other_zeros:
            to_zero = to_zero.min(abs(zero - centre) / half)
        if not to_zero > _NEAREST_SINGULARITY + _MORE_ROOM * (current_precision() > MANY_BITS):
            return None

        # By the equation, −(ln V)″ = (V′/V)² + (R + σ′·DV/V)/σ². The zeros at t = ∓1 then come out of it.
        value, sigma = step.value(middle), interval.sigma(middle)
        ratio, bend = step.momentum(middle) / value, interval.sigma[1] + 2 * interval.sigma[2] * middle
        a, b, unit = int(part.starts_at_zero), int(part.ends_at_zero), reach / sigma
        curvature = (ratio * (ratio + bend) + interval.potential(middle)) * unit * unit - (a + b)
        growth = Growth(ratio * unit + (b - a), abs(curvature + negative), negative, to_zero, to_end)
        log_square = 2 * abs(value * scale * 2 ** (a + b)).log()
        squares = partial(_squares, step, middle, reach, scale)
        return Piece(self.frame, centre, 2 * half, (2 * a, 2 * b), False, log_square, growth, squares, halves)

    def _end_piece(self, series: SeriesStart, scale: arb) -> Piece:
        exponents = series.exponent, 0

        def squares(count: int, bits: int) -> list[arb]:
            polynomial = (series.polynomial + arb_poly([plus_minus(series.error)])) * scale
            values = [polynomial((1 + node) / 2) for node in signed_nodes(count, bits)]
            factors = rules.factor_at_nodes(count, exponents, bits)
            return [value * value * factor for value, factor in zip(values, factors, strict=True)]

        return Piece(
            self.frame, arb(0), series.length, exponents, True, 2 * abs(scale).log(), series.growth, squares
        )


def _squares(step: Step, middle: arb, reach: arb, scale: arb, count: int, bits: int) -> list[arb]:
    values = values_at_nodes((step.polynomial + arb_poly([step.slack])) * scale, middle, reach, count, bits)
    return list(map(mul, values, values))
