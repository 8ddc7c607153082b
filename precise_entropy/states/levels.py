"""One level of a potential: found by counting nodes and by Newton's method, and then proved."""

import math
from fractions import Fraction
from functools import cached_property
from itertools import islice

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, endpoints, log2, magnitude, plus_minus
from precise_entropy.errors import DomainError, PrecisionError, StepError
from precise_entropy.formulas.tree import number
from precise_entropy.limits import MAX_STATE_SHOTS
from precise_entropy.log import logger
from precise_entropy.states import bounds
from precise_entropy.states.ends import End
from precise_entropy.states.equation import Mesh, WaveEquation, phase_limit
from precise_entropy.states.layout import SURVEY_BITS, exactly, short
from precise_entropy.states.profile import Need, Profile
from precise_entropy.states.shooting import Shot, Vector, shot
from precise_entropy.text import counted

_FIRST_BITS = 24
_COUNT_BITS = (24, 64)
_MOST_APPROACHES = 14
"""To the threshold, for a level that is not known to be bound. Each is 4 times nearer."""
_ODE_SMOOTHNESS = 2


class LevelSolver:
    """It keeps what it has learnt of λ, so that a higher precision starts from there."""

    def __init__(self, equation: WaveEquation, level: int) -> None:
        self._equation, self._level, self.layout = equation, level, equation.layout
        is_folded = bool(self.layout.symmetry)
        self.parity = (-1) ** level if is_folded else 0
        self._nodes = level // 2 if is_folded else level
        self._exponents = equation.exponents | ({-1: level % 2} if is_folded else {})
        self._lower: Fraction | None = None
        self._upper: Fraction | None = None
        self._bits, self._stride, self._approaches = _FIRST_BITS, 1 / self.layout.width**2, 0
        self._guess = self._first_guess()

    @cached_property
    def _ceiling(self) -> Fraction | None:
        """At most the threshold."""
        threshold = self._equation.threshold
        if threshold is None:
            return None
        return endpoints(threshold.box.real if threshold.exact is None else exactly(threshold.exact))[0]

    def _first_guess(self) -> Fraction:
        with working_precision(SURVEY_BITS):
            value = self.layout.value(self.layout.start)
        bottom = endpoints(value.mid())[0] if abs(clamped_magnitude(value)) < 4096 else Fraction(0)
        guess = short(bottom + self._stride * (self._level + 1), self._stride / 8)
        if self._ceiling is None:
            return guess
        depth = self._ceiling - bottom if bottom < self._ceiling else self._stride
        return min(guess, short(self._ceiling - depth / 2, depth / 16))

    def _precision(self, bits: int) -> int:
        size = max(log2((abs(self._guess) + self._stride) * self.layout.width**2), 0)
        return 32 * math.ceil((bits + phase_limit(bits) + size + 24) / 32)

    def _shot(self, mesh: Mesh, energy: arb, bits: int, match: int | None = None) -> Shot:
        starts: list[Vector | int] = [
            self._exponents[side] if side in self._exponents else mesh.barriers[side].vector
            for side in (-1, 1)
        ]
        return shot(mesh.strides, starts, energy, bits, match)

    @cached_property
    def _levels_bound(self) -> float | None:
        """How many levels of this parity are bound, if that is proved. (9)"""
        threshold = self._equation.threshold
        if threshold is None or (is_endless := self._equation.has_endless_levels()):
            return math.inf
        if is_endless is None or threshold.exact is None:
            return None
        if all(section.formula == threshold.exact for section in self.layout.sections):
            return 0
        for bits in _COUNT_BITS:
            with working_precision(self._precision(bits)):
                try:
                    mesh = self._equation.mesh(
                        threshold.exact, Need(bits), self._exponents, is_for_count=True
                    )
                    found = self._shot(mesh, exactly(threshold.exact), bits)
                except PrecisionError:
                    continue
            if found.levels_below is not None:
                return found.levels_below
            if found.nodes is not None and found.nodes != self._nodes:  # It is open only for another level.
                return found.nodes + (found.nodes < self._nodes)
        return None

    def check(self) -> None:
        if (count := self._levels_bound) is not None and count <= self._nodes:
            raise DomainError(
                f"the level {self._level} is not bound: no state with {counted(self._level, 'node')} lies "
                f"below the potential's limit at infinity, {self._threshold_text()}"
            )

    def _threshold_text(self) -> str:
        return f"{float(ball(self._ceiling or 0) / exactly(self._equation.twice_mass)):.6g}"

    def relevant(self, need: Need) -> Need:
        """Without what makes no difference here, so that one solution serves many measures."""
        return Need(need.bits, need.near) if self._equation.powers else Need(need.bits)

    def diverging_end(self, order: int, exponent: Fraction, weight: Fraction, subject: str) -> End | None:
        """As for a `WaveSolver`. Only a start as a power of d can give one, and it is not proved."""
        for side, power in self._equation.powers.items():
            end = self.layout.ends[side > 0]
            if not (power - order) * ball(exponent) + ball(weight * (end.anchor == self.layout.centre)) > -1:
                raise PrecisionError(f"the {subject} is not proved to be finite towards {end.name}")
        return None

    def solved(self, need: Need) -> tuple[Profile, arb]:
        """The state and its energy. `need.bits` is what the steps aim at, and some are lost."""
        self.check()
        mesh, point = self._located(need)
        with working_precision(self._precision(need.bits)):
            radius = 2 * bounds.energy_distance(point.mismatch, point.mass)
            if not radius.is_finite():
                raise StepError("the state's norm is not told from 0")
            energy = ball(self._guess) + plus_minus(radius)
            mesh = self._for_all(mesh, energy)
            whole = self._shot(mesh, energy, need.bits, point.match)
            # (6): the mismatch falls through 0 within the ball, and the count of zeros names the level.
            if whole.nodes != self._nodes or not bounds.energy_distance(point.mismatch, whole.mass) < radius:
                raise StepError("the level is not told apart from its neighbours")
            return self._profile(mesh, whole).normalised(), energy / exactly(self._equation.twice_mass)

    def _for_all(self, mesh: Mesh, energy: arb) -> Mesh:
        barriers, highest = {}, number(endpoints(energy)[1])
        for side, old in mesh.barriers.items():
            disc = mesh.strides[0 if side < 0 else -1].disc
            if (barrier := self._equation.barrier(old.end, disc, highest, energy)) is None:
                raise StepError(f"the potential is not proved to be a barrier towards {old.end.name}")
            barriers[side] = barrier
        return mesh._replace(barriers=barriers)

    def _profile(self, mesh: Mesh, whole: Shot) -> Profile:
        sites = iter(whole.sites)
        sections = [list(islice(sites, len(section))) for section in mesh.sections]
        rests = [one.rest(whole.sites[0 if side < 0 else -1].terms[0]) for side, one in mesh.barriers.items()]
        is_smooth = -1 in self._exponents and self.layout.parity_at_centre() > 0
        return Profile(
            self.layout,
            sections,
            rests,
            self.parity,
            lambda _: _ODE_SMOOTHNESS,
            is_smooth and self._is_regular,
        )

    @property
    def _is_regular(self) -> bool:
        """Whether u starts at the centre with the parity of a smooth state."""
        return not self.layout.is_central or self._exponents[-1] % 2 != self._equation.orbital % 2

    def _located(self, need: Need) -> tuple[Mesh, Shot]:
        """A shot at the guess, whose mismatch is about 0 to those bits. The search chooses cost only."""
        for _ in range(MAX_STATE_SHOTS):
            bits = min(self._bits, need.bits)
            with working_precision(self._precision(bits)):
                is_last = bits == need.bits
                mesh = self._equation.mesh(
                    number(self._guess), need._replace(bits=bits), self._exponents, not is_last
                )
                try:
                    found = self._shot(mesh, ball(self._guess), bits)
                except StepError:
                    found = None
                logger.info("  level: %.17g at %d bits, %s nodes", self._guess, bits, found and found.nodes)
                if found is not None and found.nodes == self._nodes and found.mass > 0:
                    is_lost = not abs(found.mismatch) > 4 * found.mismatch.rad()
                    gained = -magnitude(found.mismatch * found.mass)
                    if is_last and (is_lost or gained > bits):
                        return mesh, found
                    if is_lost or gained > bits / 4:
                        self._bits = min(max(2 * bits, self._bits), need.bits)
                        self._bits = need.bits if 3 * self._bits > 2 * need.bits else self._bits
                    if not is_lost:
                        self._move(found, bits)
                elif found is not None and found.nodes is not None and found.nodes != self._nodes:
                    self._move(found, bits)
                elif is_last:
                    raise StepError("the nodes could not be counted")
                else:
                    self._bits = 2 * bits
        raise PrecisionError(f"the level {self._level} was not found in {MAX_STATE_SHOTS} tries")

    def _move(self, found: Shot, bits: int) -> None:
        is_right = found.nodes == self._nodes
        if found.mismatch > 0 if is_right else (found.nodes or 0) < self._nodes:
            self._lower = self._guess
        else:
            self._upper = self._guess
        lower, upper = self._lower, self._ceiling if self._upper is None else self._upper
        if is_right:
            step = endpoints((found.mismatch.mid() / found.mass.mid()).mid())[0]
            guess = short(self._guess + step, abs(step) / 2**bits)
            if (lower is None or lower < guess) and (upper is None or guess < upper):
                self._guess = guess
                return
        if lower is not None and self._upper is not None:
            self._guess = short((lower + self._upper) / 2, (self._upper - lower) / 16)
            return
        self._stride *= 3
        guess = self._guess + (self._stride if self._upper is None else -self._stride)
        self._guess = short(guess, self._stride / 16)
        if lower is not None and upper is not None and self._guess > (lower + 3 * upper) / 4:
            self._approach(upper - lower, upper)

    def _approach(self, gap: Fraction, ceiling: Fraction) -> None:
        self._approaches += 1
        self._guess, self._stride = short(ceiling - gap / 4, gap / 64), gap
        is_sharp = (threshold := self._equation.threshold) is not None and threshold.exact is not None
        if self._approaches > (_MOST_APPROACHES if is_sharp else 2) and self._levels_bound is None:
            raise PrecisionError(
                f"the level {self._level} is neither found nor proved to be unbound: it may lie at the "
                f"potential's limit at infinity, {self._threshold_text()}"
            )
