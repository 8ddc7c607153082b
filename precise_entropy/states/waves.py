"""A state whose wave function is typed: its series, and bounds on it towards its ends."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial

from flint import arb, arb_poly

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, log2
from precise_entropy.errors import DomainError, LimitError, PrecisionError, StepError
from precise_entropy.formulas.calculus import derivative
from precise_entropy.formulas.constants import is_zero
from precise_entropy.formulas.primitives import call
from precise_entropy.formulas.structure import substituted
from precise_entropy.formulas.terms import UndecidedError
from precise_entropy.formulas.tree import ONE, ZERO, Node, X, power
from precise_entropy.formulas.values import function_of
from precise_entropy.limits import MAX_STATE_DERIVATIVES
from precise_entropy.states.bounds import REACH
from precise_entropy.states.ends import Decay, End
from precise_entropy.states.equation import phase_limit
from precise_entropy.states.layout import SURVEY_BITS, exactly, layout_of, near
from precise_entropy.states.mesh import MeshDisc, Mesher, Stride, analytic_form
from precise_entropy.states.profile import Need, Profile, Rest, Site
from precise_entropy.states.typed import TypedState
from precise_entropy.weights.ends import SingularEnd

_SAMPLED_OCTAVES = (*(k / 4 for k in range(12)), 3, 4, 5, 6, 8, 12, 20, 40)
_STEEP_BITS = 1600
"""With these, an exponential counts as the steepest power."""
_LEAST_SIZE = -8000
_LOG_ALLOWANCE = Fraction(1, 64)
"""A power of a logarithm is bounded by this power of d."""


class WaveSolver:
    """u is the wave function, or in three dimensions r times it. Making one refuses an infinite norm."""

    def __init__(self, wave: TypedState, orbital: int) -> None:
        formula = X * wave.tree if wave.is_central else wave.tree
        self.layout = layout_of(formula, wave.interval, wave.is_central, True, _score, _is_flat)
        self.orbital, self.parity = orbital, self.layout.symmetry
        self._closings: dict[int, tuple[Node, Fraction]] = {}
        for end in self.layout.ends:
            form = None if end.is_infinite else analytic_form(end, self.layout.width)
            least = max(orbital, 1) if wave.is_central and end.anchor == ZERO else 0
            if form is not None and form.order >= least:
                self._closings[end.side] = (
                    (power(X, form.order) if form.order else ONE) * form.factor,
                    form.scale,
                )
        self.smoothness = cache(self._smoothness)
        if (bad := self.diverging_end(0, Fraction(2), Fraction(0), "norm")) is not None:
            raise DomainError(
                f"the wave function cannot be normalised: its square has no integral towards {bad.name}"
            )

    def diverging_end(self, order: int, exponent: Fraction, weight: Fraction, subject: str) -> End | None:
        """One towards which ∫|u^(order)|^exponent·|x − centre|^weight is proved to be infinite.

        It raises `PrecisionError` unless each other end is proved to have a finite integral.
        """
        for end in (end for end in self.layout.ends if end.side not in self._closings):
            is_finite = None
            with suppress(UndecidedError, LimitError):
                node = power(call("abs", derivative(end.formula, order)), exponent)
                node *= power(X, weight) if weight and end.anchor == self.layout.centre else ONE
                found = SingularEnd.find(node, end.is_infinite, needs_sign=False)
                is_finite = found and found.has_moment(0)
                if is_finite is None and (decay := self._exponent(end, order, _STEEP_BITS)) is not None:
                    total = decay * exponent + weight * (end.anchor == self.layout.centre) + 1
                    is_finite = (total < 0 if end.is_infinite else total > 0) or None
            if is_finite is False:
                return end
            if is_finite is None:
                raise PrecisionError(
                    f"the {subject} is proved neither finite nor infinite towards {end.name}"
                )
        return None

    def relevant(self, need: Need) -> Need:
        """Without what makes no difference here, so that one solution serves many measures."""
        is_singular = any(not end.is_infinite and end.side not in self._closings for end in self.layout.ends)
        is_slow = any(
            end.is_infinite and (self._exponent(end, 0, _STEEP_BITS) or 0) > -_STEEP_BITS // 4
            for end in self.layout.ends
        )
        return Need(
            need.bits, need.near if is_singular else Fraction(1, 2), need.far if is_slow else Fraction(2)
        )

    def _smoothness(self, index: int) -> int:
        below, above = self.layout.sections[index : index + 2]
        assert below.upper is not None
        order = 0
        with suppress(UndecidedError, DomainError, LimitError):
            while order < MAX_STATE_DERIVATIVES:
                values = [
                    substituted(derivative(one.formula, order), below.upper, ZERO) for one in (below, above)
                ]
                if not is_zero(values[0] - values[1]):
                    break
                order += 1
        return order

    def solved(self, need: Need) -> tuple[Profile, None]:
        """As `LevelSolver.solved` gives it, with no energy."""
        layout, rests, most = self.layout, [], phase_limit(need.bits) * math.log2(math.e)
        with working_precision(SURVEY_BITS):
            peak = self._importance(clamped_magnitude(layout.value(layout.start)), layout.width, need)
        floor = peak - need.bits

        def fits(disc: MeshDisc) -> bool:
            size = clamped_magnitude(disc.box.abs_upper())
            return size < most + _height(disc) or self._importance(size, abs(disc.step), need) < floor

        def walk(end: End, discs: Iterator[MeshDisc]) -> list[MeshDisc]:
            found = []
            for disc in discs:
                found.append(disc)
                distance = (disc.place - near(end.anchor)) * end.direction
                if distance > 0 and self._importance(_height(disc), distance, need) < floor:
                    start = exactly(disc.position - end.anchor) * end.direction
                    rest = Rest(
                        end, start, cache(partial(self._decay, end, start, need.bits, disc.spare_bits))
                    )
                    with suppress(StepError):
                        if (
                            self._importance(clamped_magnitude(rest.decay(0).size), distance, need)
                            < floor + 8
                        ):
                            rests.append(rest)
                            break
            return found

        with working_precision(need.bits + math.ceil(most) + BOUND_BITS):
            strides = Mesher(layout, fits, self._closings, "the wave function").strides(walk)
            sections = [[self._site(stride, need, floor) for stride in section] for section in strides]
            own = (
                -layout.parity_at_centre() * (-1) ** self.orbital
                if layout.is_central
                else layout.parity_at_centre() * layout.symmetry
            )
            is_smooth = -1 in self._closings and own > 0
            return Profile(
                layout, sections, rests, layout.symmetry, self.smoothness, is_smooth
            ).normalised(), None

    def _importance(self, size: float, length: Fraction, need: Need) -> float:
        """About log2 of what a stretch of that size and length adds to a measure. It chooses cost only."""
        octaves = log2(length / self.layout.width)
        return size + octaves * float(need.far if octaves > 0 else need.near)

    def _site(self, stride: Stride, need: Need, floor: float) -> Site:
        disc = stride.disc
        largest = disc.box.abs_upper()
        excess = self._importance(clamped_magnitude(largest), abs(disc.step), need) - floor
        length = math.ceil(max(excess, 0) / math.log2(REACH)) + 8 + self.orbital
        return Site.on(stride, arb_poly(disc.series(length)), length, largest)

    @staticmethod
    def _exponent(end: End, order: int, bits: int) -> Fraction | None:
        """A guess at a power of d that bounds the derivative towards the end."""
        if (found := end.leading(derivative(end.formula, order), may_swing=True)) is None:
            return None
        (trend, terms), outward = found, -1 if end.is_infinite else 1
        if not terms or terms[0][1].exponent:
            return Fraction(outward * min(max(bits // 4, 8), 400)) if trend < 0 else None
        return outward * (terms[0][1].power - _LOG_ALLOWANCE * (terms[0][1].logs > 0))

    def _decay(self, end: End, start: arb, bits: int, spare_bits: int, order: int) -> Decay:
        """Samples suggest the size, and `End.is_within` proves it."""
        with suppress(UndecidedError, LimitError), working_precision(SURVEY_BITS + spare_bits):
            if (exponent := self._exponent(end, order, bits)) is not None:
                node = derivative(end.formula, order) * (power(X, -exponent) if exponent else ONE)
                places = (start * 2.0 ** (k if end.is_infinite else -k) for k in _SAMPLED_OCTAVES)
                sizes = [
                    clamped_magnitude(value) for value in map(function_of(node), places) if value.is_finite()
                ]
                for slack in (2, 10, 30):
                    bound = Fraction(2) ** math.ceil(min(max([*sizes, _LEAST_SIZE]), -_LEAST_SIZE) + slack)
                    if end.is_within(node, start, -bound, bound):
                        return Decay(ball(bound) * start ** ball(exponent), exponent)
        raise StepError(
            f"the wave function{' or a derivative' if order else ''} has no bound towards {end.name}"
        )


def _height(disc: MeshDisc) -> float:
    """About log2 of the largest value on the disc's own stretch."""
    with working_precision(2 * BOUND_BITS + disc.spare_bits):
        places = (
            exactly(disc.centre) + ball(disc.step / disc.unit * k)
            for k in (Fraction(-7, 8), Fraction(1, 3), 1)
        )
        values = map(function_of(disc.formula), places)
        return max((clamped_magnitude(value) for value in values if value.is_finite()), default=-math.inf)


def _score(value: arb, x: Fraction, distances: list[Fraction]) -> arb:
    return -value * value * ball(min(distances, default=1))


def _is_flat(value: arb, change: arb, _: Fraction) -> bool:
    return 2 * change < abs(value)
