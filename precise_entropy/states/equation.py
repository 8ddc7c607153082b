"""The ends and the mesh of u″ = (U − λ)·u, where U = 2·mass·V + l(l + 1)/r² and λ = 2·mass·E."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, endpoints, log2
from precise_entropy.errors import DomainError, LimitError, PrecisionError, StepError
from precise_entropy.formulas.calculus import derivative
from precise_entropy.formulas.constants import is_zero
from precise_entropy.formulas.terms import Coefficient, UndecidedError
from precise_entropy.formulas.tree import ONE, Node, X, power
from precise_entropy.formulas.values import function_of
from precise_entropy.states import bounds
from precise_entropy.states.ends import Decay, End
from precise_entropy.states.layout import SURVEY_BITS, exactly, layout_of, near
from precise_entropy.states.mesh import MeshDisc, Mesher, Stride, analytic_form
from precise_entropy.states.profile import Need, Rest
from precise_entropy.states.shooting import Vector, strength
from precise_entropy.states.typed import TypedState

_QUARTER = Fraction(1, 4)
_SQUARE = power(X, 2)
_FAR_WEIGHT = 2.5
"""Far out, the measures weigh u with up to about this power of the distance."""


def phase_limit(bits: int) -> float:
    """The most radians, or e-folds, that a disc's radius may hold. It chooses cost only."""
    return min(max(0.45 * bits, 14), 48)


@dataclass(frozen=True)
class Barrier:
    """Beyond `start`, W = d²·(U − λ) lies in `span`; or if that is unbounded, above its lower end."""

    end: End
    start: arb
    energy: arb
    span: arb
    is_bounded: bool

    @cached_property
    def exponents(self) -> arb:
        """d·u′/u lies in this, or beyond it."""
        one, other = (
            bounds.end_exponent(w, self.end.is_infinite) for w in (self.span.lower(), self.span.upper())
        )
        return one.union(other)

    @property
    def vector(self) -> Vector:
        slope = self.exponents * self.end.direction / self.start
        return (arb(1), slope) if self.is_bounded else ((1 / abs(slope)).union(arb(0)), arb(-self.end.side))

    def rest(self, value: arb) -> Rest:
        """From a ball round u at the start."""
        size = value.abs_upper()

        @cache
        def decay(order: int) -> Decay:
            try:
                with working_precision(2 * BOUND_BITS):
                    found = (
                        self._power_decay(order) if self.is_bounded or not order else self._steep_decay(order)
                    )
                    return found.times(Decay(size, 0))
            except (UndecidedError, LimitError):
                raise StepError(
                    f"the potential's derivatives have no bound towards {self.end.name}"
                ) from None

        return Rest(self.end, self.start, decay)

    def _power_decay(self, order: int) -> Decay:
        """With the scale 1/d. (7)"""
        scaled = (derivative(self.end.formula, j) * power(X, j + 2) for j in range(1, order - 1))
        sizes = [self.span, *(self.end.span(node, self.start) for node in scaled)]
        factor = _leibniz(self.exponents.abs_upper(), list(map(abs, sizes)), order)
        return Decay(factor / self.start**order, _weaker(self.exponents, self.end) - order)

    def _steep_decay(self, order: int) -> Decay:
        """With the scale √(U − λ). (8)"""
        gap = self.end.formula - endpoints(self.energy)[1]
        limits = [
            Fraction(1),
            Fraction(1, 2 * order),
            *map(Fraction, map(math.factorial, range(2, order - 1))),
        ]
        for j, limit in enumerate(limits[1:], 1):
            relative = derivative(self.end.formula, j) * power(gap, -Fraction(j + 2, 2))
            if not self.end.is_within(relative, self.start, -limit, limit):
                raise UndecidedError
        scale = (function_of(self.end.formula)(self.start) - self.energy).sqrt()
        rate = self.span.sqrt() / (-4 if self.end.is_infinite else 4)
        return Decay(_leibniz(arb(2), list(map(ball, limits)), order) * scale**order, _weaker(rate, self.end))


def _leibniz(slope: arb, sizes: list[arb], order: int) -> arb:
    """|u^(order)|/(S^order·|u|), if |u′| ≤ slope·S·|u| and |Q^(j)| ≤ sizes[j]·S^(2+j), where u″ = Q·u."""
    found = [arb(1), slope]
    for k in range(order - 1):
        found.append(sum((math.comb(k, j) * sizes[j] * found[k - j] for j in range(k + 1)), arb(0)))
    return found[order]


def _weaker(exponents: arb, end: End) -> Fraction:
    """The end of the ball that gives the larger bound."""
    return endpoints(exponents)[end.is_infinite]


class Mesh(NamedTuple):
    sections: list[list[Stride]]
    barriers: dict[int, Barrier]
    """By the side of each open end."""

    @property
    def strides(self) -> list[Stride]:
        return [stride for section in self.sections for stride in section]


class WaveEquation:
    """Making one refuses a potential that has no lowest state."""

    def __init__(self, potential: TypedState, orbital: int) -> None:
        self.twice_mass, self.orbital = potential.mass_tree * 2, orbital
        formula = potential.tree * self.twice_mass + power(X, -2) * (orbital * (orbital + 1))
        self.layout = layout_of(formula, potential.interval, potential.is_central, False, _score, _is_flat)
        self.closings: dict[int, tuple[Node, Fraction]] = {}
        self.exponents: dict[int, int] = {}
        self.powers: dict[int, arb] = {}
        """For each singular end at which u starts as a power of d: that power."""
        self.limits: dict[int, Coefficient] = {}
        """Of U, at each infinite end where it stays bounded."""
        with working_precision(2 * BOUND_BITS):
            for end in self.layout.ends:
                (self._survey_infinite if end.is_infinite else self._survey_finite)(end)

    def _survey_infinite(self, end: End) -> None:
        if (limit := end.limit(end.formula)) is None:
            raise PrecisionError(
                f"the potential could not be bounded towards {end.name}, where it may not be real"
            )
        if limit == -math.inf:
            raise DomainError(f"no state is bound, as the potential falls without limit towards {end.name}")
        if isinstance(limit, Coefficient):
            self.limits[end.side] = limit

    def _survey_finite(self, end: End) -> None:
        form, limit = analytic_form(end, self.layout.width), end.limit(end.formula * _SQUARE)
        if end.side < 0 and self.layout.symmetry and (form is None or form.order < 0):
            raise PrecisionError(
                f"the potential is singular or not real at {end.name}; inside the support it may only have "
                "kinks and jumps, so end the support there"
            )
        if form is not None and form.order >= -1:
            limit = Coefficient.of(0)
        if limit is None:
            raise PrecisionError(
                f"the potential could not be bounded towards {end.name}, where it may not be real"
            )
        if limit == -math.inf or (isinstance(limit, Coefficient) and limit.box.real < -0.25):
            raise DomainError(
                f"the particle falls to {end.name}: at a distance d from there, the potential with any "
                "centrifugal term is below -1/(8*mass*d^2), so there is no lowest state"
            )
        if not isinstance(limit, Coefficient):
            return
        if not limit.box.real > -0.25:
            raise PrecisionError(f"at {end.name} the potential is at the border of a fall, -1/(8*mass*d^2)")
        exponent = _whole_exponent(limit)
        if form is None or form.order < -2 or exponent is None:
            self.powers[end.side] = bounds.end_exponent(limit.box.real, False)
            return
        front = power(X, form.order + 2) if form.order > -2 else ONE
        self.closings[end.side] = front * form.factor * (form.scale * form.scale), form.scale
        self.exponents[end.side] = exponent

    @cached_property
    def threshold(self) -> Coefficient | None:
        """The lower of U's limits at infinity. Every level is below it."""
        return min(self.limits.values(), key=lambda limit: limit.box.real.lower(), default=None)

    def mesh(self, energy: Node, need: Need, exponents: dict[int, int], is_for_count: bool = False) -> Mesh:
        """A count, or a level, errs by about the square of what is left out."""
        value, most, barriers = exactly(energy), phase_limit(need.bits) ** 2, {}

        def fits(disc: MeshDisc) -> bool:
            if disc.is_at_end:
                return 4 * strength(disc, value, exponents[-1 if disc.step > 0 else 1]) < most
            return strength(disc, value, None) < most

        def walk(end: End, discs: Iterator[MeshDisc]) -> list[MeshDisc]:
            found, barriers[end.side] = self._walk(end, discs, energy, need, is_for_count)
            return found

        return Mesh(Mesher(self.layout, fits, self.closings, "the potential").strides(walk), barriers)

    def _walk(
        self, end: End, discs: Iterator[MeshDisc], energy: Node, need: Need, is_for_count: bool
    ) -> tuple[list[MeshDisc], Barrier]:
        """Until u has fallen by the bits asked for, by a guess; and a barrier is proved from there on."""
        found, fall, relief, target = list[MeshDisc](), 0.0, 0.0, float(need.bits)
        last: tuple[float, float] | None = None
        bonus = -_FAR_WEIGHT if end.is_infinite else 0.5 + float(need.near)
        for disc in discs:
            found.append(disc._replace(relief=relief))
            distance = (disc.place - near(end.anchor)) * end.direction
            if fall >= target:
                if (barrier := self.barrier(end, disc, energy, exactly(energy))) is not None:
                    return found, barrier
                target = fall * 1.1 + 4
            with working_precision(SURVEY_BITS + disc.spare_bits):
                height = (self.layout.value(disc.place) - exactly(energy)) * ball(distance) ** 2 + 0.25
            if not (distance > 0 and height > 0):
                found = [one._replace(relief=0.0) for one in found] if relief else found
                fall, relief, target, last = 0.0, 0.0, float(need.bits), None
                continue
            now = log2(distance), float(height.sqrt())
            if last is not None:
                octaves, root = abs(now[0] - last[0]), (now[1] + last[1]) / 2
                rate = 2 * root + (not end.is_infinite)
                rate = rate if is_for_count else min(root + bonus, rate)
                fall, relief = max(fall + octaves * rate, 0), max(relief + octaves * min(rate, 2 * root), 0)
            last = now
        raise AssertionError("the discs never end")

    def barrier(self, end: End, disc: MeshDisc, highest: Node, energy: arb) -> Barrier | None:
        """For every λ in the ball `energy`, of which none is above `highest`. (4)"""
        start = exactly(disc.position - end.anchor) * end.direction
        wall = (end.formula - highest) * _SQUARE
        with working_precision(2 * BOUND_BITS + disc.spare_bits):
            if end.side in self.powers:
                span = end.span(end.formula * _SQUARE, start) - energy * (start * start).union(arb(0))
                return Barrier(end, start, energy, span, True) if span > -0.25 else None
            if self._is_level(end, highest) and (span := end.span(wall, start)).is_finite():
                return Barrier(end, start, energy, span, True) if span > -0.25 else None
            height = function_of(wall)(start)
            for share in (4, 64) if height > 0 else ():
                floor = Fraction(2) ** math.floor(min(clamped_magnitude(height), 4096)) / share
                if end.is_within(wall, start, floor):
                    return Barrier(end, start, energy, ball(floor), False)
        return None

    def _is_level(self, end: End, energy: Node) -> bool:
        limit = self.limits.get(end.side)
        return limit is not None and limit.exact is not None and is_zero(limit.exact - energy)

    def has_endless_levels(self) -> bool | None:
        """Whether they crowd below the threshold, as for hydrogen. None if that is open."""
        assert self.threshold is not None
        if (level := self.threshold.exact) is None:
            return None
        ends = [end for end in self.layout.ends if self._is_level(end, level)]
        limits = [end.limit((end.formula - level) * _SQUARE) for end in ends]
        sizes = [one.box.real if isinstance(one, Coefficient) else arb(one or "nan") for one in limits]
        if any(size < -0.25 for size in sizes):
            return True
        return False if all(size > -0.25 for size in sizes) else None


def _whole_exponent(limit: Coefficient) -> int | None:
    """s, if the limit is proved to be s(s − 1) for an integer s ≥ 1."""
    root = bounds.end_exponent(limit.box.real, False).unique_fmpz()
    if limit.exact is None or root is None:
        return None
    return int(root) if root < 1000 and is_zero(limit.exact - int(root * (root - 1))) else None


def _score(value: arb, _: Fraction, distances: list[Fraction]) -> arb:
    return value + sum(1 / ball(distance) ** 2 for distance in distances)


def _is_flat(_: arb, change: arb, width: Fraction) -> bool:
    return change * ball(width) ** 2 < 1
