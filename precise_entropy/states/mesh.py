"""Overlapping discs along the support, on each of which the formula is analytic and of a moderate size."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.convert import ball, log2, plus_minus_complex
from precise_entropy.balls.series import checked_coefficients
from precise_entropy.errors import PrecisionError, StepError
from precise_entropy.formulas.boxes import on_box
from precise_entropy.formulas.calculus import apart_at_zero, taylor_series
from precise_entropy.formulas.structure import substituted
from precise_entropy.formulas.tree import ZERO, Node, number
from precise_entropy.limits import MAX_STATE_DISCS
from precise_entropy.states.bounds import REACH
from precise_entropy.states.ends import End, steady
from precise_entropy.states.layout import PLACE_BITS, Layout, Segment, exactly, near, short

_OVERLAP = Fraction(15, 16)
_OFF_CENTRE = 37
"""A meeting point is moved by one part in this, so that it is unlikely to be a node."""
_SHRINKS = 50
_FIRST_STEP = 16
"""In widths."""


class MeshDisc(NamedTuple):
    """x = position + step·t, where the formula's own variable is centre + step·t/unit."""

    position: Node
    step: Fraction
    formula: Node
    centre: Node
    unit: Fraction
    spare_bits: int
    """What the formula may lose to cancellation there."""
    is_at_end: bool = False
    relief: float = 0
    """How many bits less it needs, as the state is small there."""

    @property
    def place(self) -> Fraction:
        return near(self.position)

    @property
    def box(self) -> acb:
        """The formula for |t| ≤ REACH."""
        return _box(self.formula, self.centre, abs(self.step / self.unit), self.spare_bits)

    def series(self, length: int) -> list[arb]:
        bits = current_precision() + self.spare_bits
        return _series(self.formula, self.centre, self.step / self.unit, length, bits)

    def local(self, x: Fraction | None) -> arb:
        """t at that place, or at the disc's own."""
        return arb(0) if x is None else exactly(number(x) - self.position) / ball(self.step)


@lru_cache(maxsize=8192)
def _box(formula: Node, centre: Node, step: Fraction, spare_bits: int) -> acb:
    with working_precision(2 * BOUND_BITS + spare_bits):
        return on_box(formula, exactly(centre) + plus_minus_complex(ball(REACH * step))).value()


@lru_cache(maxsize=1024)
def _series(formula: Node, centre: Node, step: Fraction, length: int, bits: int) -> list[arb]:
    with working_precision(bits):
        try:
            return checked_coefficients(taylor_series(formula, exactly(centre), ball(step), length), length)
        except ValueError as error:
            raise StepError(f"the formula has no series at this precision: {error}") from None


class EndForm(NamedTuple):
    """An end's formula is y^order·factor, for y = d/scale."""

    order: int
    factor: Node
    scale: Fraction


def analytic_form(end: End, width: Fraction) -> EndForm | None:
    """None unless the factor is proved to be analytic at the end."""
    scale = _FIRST_STEP * width
    if (found := apart_at_zero(substituted(end.formula, ZERO, number(scale)))) is None:
        return None
    return (
        EndForm(*found, scale) if _box(found[1], ZERO, Fraction(1, 2**40), BOUND_BITS).is_finite() else None
    )


class Stride(NamedTuple):
    """A disc, and the points at which it takes over and hands on. None is its own position."""

    disc: MeshDisc
    lower: Fraction | None
    upper: Fraction | None


Walk = Callable[[End, Iterator[MeshDisc]], list[MeshDisc]]
"""It takes as many of the discs towards an open end as it needs."""


@dataclass(frozen=True)
class Mesher:
    layout: Layout
    fits: Callable[[MeshDisc], bool]
    closings: dict[int, tuple[Node, Fraction]]
    """For the side of each end at which a series starts: the formula in y = d/scale, and the scale."""
    subject: str

    def strides(self, walk: Walk) -> list[list[Stride]]:
        """For each section."""
        return [_strides(self._discs(section, walk)) for section in self.layout.sections]

    def _discs(self, section: Segment, walk: Walk) -> list[MeshDisc]:
        first, last = (self._terminal(section, side) for side in (-1, 1))
        seeds = [disc for disc in (first, last) if disc is not None]
        if section.holds(self.layout.start) or not seeds:
            place = self.layout.start if section.holds(self.layout.start) else section.inner
            seeds.insert(
                first is not None, self._disc(section, number(place), _FIRST_STEP * self.layout.width)
            )
        discs = seeds[:1]
        for seed in seeds[1:]:
            discs += self._linked(section, discs[-1], seed)
        lower, upper = self.layout.ends
        before = [] if first else walk(lower, self._outward(section, discs[0], lower))
        return before[::-1] + discs + ([] if last else walk(upper, self._outward(section, discs[-1], upper)))

    def _terminal(self, section: Segment, side: int) -> MeshDisc | None:
        """None at an open end."""
        guess, end = _FIRST_STEP * self.layout.width, self.layout.ends[side > 0]
        if section is not self.layout.sections[0 if side < 0 else -1]:
            kink = section.lower if side < 0 else section.upper
            assert kink is not None
            return self._disc(section, kink, guess)
        if side not in self.closings:
            return None
        formula, scale = self.closings[side]
        unit = scale * end.direction
        return self._fitted(
            MeshDisc(end.anchor, guess * end.direction, formula, ZERO, unit, 0, is_at_end=True)
        )

    def _disc(self, section: Segment, position: Node, guess: Fraction) -> MeshDisc:
        return self._fitted(
            MeshDisc(position, guess, steady(section.formula, near(position)), position, Fraction(1), 0)
        )

    def _fitted(self, disc: MeshDisc) -> MeshDisc:
        """With the longest step that fits, from its own down."""
        layout, place, step = self.layout, disc.place, abs(disc.step)
        barred = [
            near(end.anchor) for end in layout.ends if not (end.is_infinite or end.side in self.closings)
        ]
        for point in [*barred, Fraction(0)] if layout.is_central and place else barred:
            step = min(step, abs(place - point) * 7 / (8 * REACH))
        if not any(end.is_infinite for end in layout.ends):
            step = min(step, (near(layout.ends[1].anchor) - near(layout.ends[0].anchor)) / 8)
        room = min([layout.width, *(abs(place - point) for point in barred)])
        for tries in range(_SHRINKS):
            grain = Fraction(2) ** (math.floor(log2(step)) - 2)
            step = step // grain * grain
            if step < room / 2**_SHRINKS or room < layout.width / 2 ** (PLACE_BITS * 3 // 4):
                break
            spare = 32 * math.ceil(max(log2(max(abs(place), layout.width) / step), 0) / 16)
            found = disc._replace(step=step if disc.step > 0 else -step, spare_bits=spare)
            if found.box.is_finite() and self.fits(found):
                return found
            step = step * 13 / 16 if tries < 4 else step / 2
        raise PrecisionError(
            f"{self.subject} could not be bounded near {layout.place(place)}, where it may be singular "
            "or not real; inside the support it may only have kinks and jumps"
        )

    def _linked(self, section: Segment, first: MeshDisc, last: MeshDisc) -> list[MeshDisc]:
        """Those after the first, up to the last."""
        found, pending = [first], [last]
        while pending:
            self._check_count(len(found) + len(pending), found[-1])
            near_disc, gap = found[-1], pending[-1].place - found[-1].place
            step = abs(near_disc.step)
            if abs(gap) <= (step + abs(pending[-1].step)) * _OVERLAP:
                found.append(pending.pop())
            else:
                move = min(abs(gap) / 2, step * 7 / 4)
                place = short(near_disc.place + (move if gap > 0 else -move), move / 16)
                pending.append(self._disc(section, number(place), step * 3 / 2))
        return found[1:]

    def _outward(self, section: Segment, disc: MeshDisc, end: End) -> Iterator[MeshDisc]:
        count = 0
        while True:
            step = abs(disc.step)
            move = step * (Fraction(2) if end.is_infinite else Fraction(3, 2))
            following = self._disc(
                section, number(short(disc.place + end.side * move * 7 / 8, step / 16)), 2 * step
            )
            for disc in self._linked(section, disc, following):  # noqa: B020
                self._check_count(count := count + 1, disc)
                yield disc

    def _check_count(self, count: int, disc: MeshDisc) -> None:
        if count > MAX_STATE_DISCS:
            raise PrecisionError(
                f"the state needs over {MAX_STATE_DISCS:,} steps, which reach "
                f"{self.layout.place(disc.place)}; {self.subject} may be singular there, "
                "or a wall may lie too far out"
            )


def _strides(discs: list[MeshDisc]) -> list[Stride]:
    points: list[Fraction | None] = [None]
    for first, second in pairwise(discs):
        steps = abs(first.step), abs(second.step)
        share = (second.place - first.place) / sum(steps)
        nudge = share * min(steps) / _OFF_CENTRE
        points.append(short(first.place + share * steps[0] + nudge, nudge / 64))
    return [Stride(disc, *ends) for disc, ends in zip(discs, pairwise([*points, None]), strict=True)]
