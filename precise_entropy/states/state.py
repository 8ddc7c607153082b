"""One state: its solutions are kept, and each of its integrals is taken from them."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import (
    ball,
    clamped_magnitude,
    log2,
    magnitude,
    plus_minus,
    power_of_two,
)
from precise_entropy.errors import DivergenceError, LimitError, PrecisionError, StepError
from precise_entropy.formulas.tree import ZERO
from precise_entropy.limits import MAX_PRECISION_ATTEMPTS, MAX_STATE_BITS
from precise_entropy.log import logger
from precise_entropy.progress import track
from precise_entropy.states.ends import Decay
from precise_entropy.states.equation import WaveEquation
from precise_entropy.states.integrals import integrated
from precise_entropy.states.levels import LevelSolver
from precise_entropy.states.measurands import EntropyMeasurand, GradientMeasurand, Measurand, PowerMeasurand
from precise_entropy.states.momentum import Momenta, Transformer
from precise_entropy.states.patches import Patch
from precise_entropy.states.periods import BandIntegrator
from precise_entropy.states.profile import Need, Profile
from precise_entropy.states.typed import Potential, TypedState
from precise_entropy.states.waves import WaveSolver
from precise_entropy.text import rational_text, shorten

_HALF, _ONE = Fraction(1, 2), Fraction(1)
_SUM_BITS = 12
"""For the many pieces whose errors add up."""
_LOST_BITS = 16
"""A guess at what a solution loses."""
_CHECK_BITS = 48
_KEPT_STATES = 16


@lru_cache(maxsize=256)
def _equation(potential: TypedState, orbital: int) -> WaveEquation:
    return WaveEquation(potential, orbital)


@lru_cache(maxsize=4096)
def solver_of(typed: TypedState, level: int, orbital: int) -> LevelSolver | WaveSolver:
    """It refuses what is proved to be no state. It is small, so all of a table's rows are checked first."""
    if not isinstance(typed, Potential):
        return WaveSolver(typed, orbital)
    found = LevelSolver(_equation(typed, orbital), level)
    found.check()
    return found


@lru_cache(maxsize=_KEPT_STATES)
def state_of(typed: TypedState, level: int, orbital: int) -> "BoundState":
    return BoundState(solver_of(typed, level, orbital), orbital)


class _Solution(NamedTuple):
    asked: Need
    reached: Need
    profile: Profile
    energy: arb | None


class BoundState:
    """In three dimensions it is the radial part. Each value aims at 2^-bits of its own scale."""

    def __init__(self, solver: LevelSolver | WaveSolver, orbital: int) -> None:
        self._solver, self.orbital, self.layout = solver, orbital, solver.layout
        self.parity = solver.parity
        self.dimension = 3 if self.layout.is_central else 1
        self._solution: _Solution | None = None
        self._spectra: dict[tuple[Fraction, bool], tuple[int, Momenta]] = {}

    def precision(self, bits: int) -> int:
        return 64 * math.ceil((bits + 64 + 4 * self.orbital) / 64)

    def profile(self, need: Need) -> Profile:
        """The one that is kept, if it is good enough."""
        need = self._solver.relevant(need)
        if (kept := self._solution) is not None:
            if need.joined(kept.reached) == kept.reached:
                return kept.profile
            need = need.joined(kept.asked)
        wanted = need.bits + 8 + 4 * self.orbital  # It then serves in momentum too.
        if wanted > MAX_STATE_BITS:
            raise LimitError(f"the state would need over {MAX_STATE_BITS:,} bits; ask for fewer digits")
        effort = 8 * math.ceil(wanted / 8) + _LOST_BITS
        for attempt in reversed(range(MAX_PRECISION_ATTEMPTS + 1)):
            logger.info("  solving the state at %d bits", effort)
            try:
                profile, energy = self._solver.solved(need._replace(bits=effort))
            except StepError as error:
                if not attempt or effort > MAX_STATE_BITS:
                    raise PrecisionError(f"the state could not be proved: {error}") from None
                effort *= 2
                continue
            missing = need.bits - profile.accuracy()
            if missing <= 0 or not attempt:
                break
            effort += math.ceil(missing) + 24
        reached = max(need.bits, min(math.floor(profile.accuracy()), effort - 8))
        self._solution = _Solution(need, need._replace(bits=reached), profile, energy)
        return profile

    def energy(self, bits: int) -> arb:
        self.profile(Need(bits + _SUM_BITS))
        assert self._solution is not None and self._solution.energy is not None
        return self._solution.energy

    def spectrum(self, bits: int, order: Fraction = _ONE, with_slope: bool = False) -> Momenta:
        """Good for the powers of the density from that order up."""
        order = min(order, _ONE)
        for (own_order, has_slope), (own_bits, found) in self._spectra.items():
            if own_order <= order and has_slope >= with_slope and own_bits >= bits:
                return found
        shift, bits = self.dimension // 2, bits + 4
        need = Need(
            bits + 4 * self.orbital,
            1 + shift - self.dimension / (2 * order),
            Fraction(1 + shift + with_slope),
        )
        if order < 1 or isinstance(self._solver, WaveSolver):  # A refusal should not wait for many digits.
            with working_precision(self.precision(_CHECK_BITS)):
                profile = self.profile(Need(_CHECK_BITS + 32 * (order < Fraction(1, 4))))
                with suppress(StepError):
                    Transformer(profile, self.orbital, _CHECK_BITS, order, with_slope).check()
            self.require_transform(with_slope)
        profile = self.profile(need)
        with working_precision(self.precision(bits)):
            found = Transformer(profile, self.orbital, bits, order, with_slope).spectrum()
        self._spectra[order, with_slope] = bits, found
        return found

    def require_transform(self, with_slope: bool = False) -> None:
        """That its integral converges absolutely, so that it is continuous."""
        self._require(0, _ONE, Fraction(self.dimension // 2 + with_slope), "transform", is_for_bound=True)

    def _require(
        self, order: int, exponent: Fraction, weight: Fraction, subject: str, is_for_bound: bool = False
    ) -> None:
        """That ∫|u^(order)|^exponent·|x|^weight is finite."""
        if (end := self._solver.diverging_end(order, exponent, weight, subject)) is None:
            return
        if is_for_bound:
            raise PrecisionError(
                f"the state falls too slowly towards {end.name} for its {subject} to be bounded"
            )
        raise DivergenceError(f"the {subject} diverges towards {end.name}")

    def integral(self, measurand: Measurand, is_momentum: bool, bits: int, power: int | None = None) -> arb:
        """Against |x|^power·dx over the whole support; by default the weight of the dimension."""
        power = self.dimension - 1 if power is None else power
        spare = math.ceil(max(log2(measurand.order), 0))
        aim = math.ceil((bits + _SUM_BITS + spare) / min(_ONE, 2 * measurand.order))
        with working_precision(self.precision(aim)):
            if is_momentum:
                return self._in_momentum(measurand, power, bits + _SUM_BITS, aim)
            return self._in_position(measurand, power, bits + _SUM_BITS, aim)

    def _in_position(self, measurand: Measurand, power: int, bits: int, aim: int) -> arb:
        order = measurand.order
        weight = power * (1 - order)
        if order != 1:
            self._require(
                0,
                2 * order,
                weight,
                f"integral of the density to the power q = {shorten(rational_text(order))}",
            )
        reach = (weight + 1) / (2 * order)
        profile = self.profile(Need(aim, min(reach, _HALF), max(reach, _HALF)))
        patches = [(site.over_radius() if power else site).patch for site in profile.sites]
        total = integrated(
            measurand, track(patches, "pieces"), power, _tolerance(measurand, patches, power, bits)
        )
        for rest in profile.rests:
            amplitude, mass = (
                rest.decay(0).times(rest.distance(ZERO, -power // 2)),
                rest.distance(ZERO, power),
            )
            total += plus_minus(
                measurand.beyond(amplitude, arb.nan(), mass, rest.start, rest.end.is_infinite)
            )
        return total * profile.copies

    def _in_momentum(self, measurand: Measurand, power: int, bits: int, aim: int) -> arb:
        spectrum = self.spectrum(aim + 16 * measurand.needs_slope, measurand.order, measurand.needs_slope)
        plain = [
            patch
            for band in spectrum.bands
            if band.fastest.is_zero()
            for patch in band.patches(arb(-1), arb(1), band.error)
        ]
        tolerance = _tolerance(measurand, plain, power, bits)
        if measurand.needs_slope:
            tolerance = ball(self.layout.width) ** 2 * power_of_two(-bits)
        parts, left_out = BandIntegrator(measurand, power, tolerance).parts(spectrum.bands)
        if left_out > tolerance * power_of_two(_SUM_BITS):
            digits = math.floor((bits - magnitude(left_out / tolerance)) * math.log10(2)) - 3
            raise PrecisionError(
                f"only about {max(digits, 0)} digits can be had: the waves of the tail in momentum have no "
                "short common period, or their zeros are not simple"
            )
        end = ball(spectrum.end)
        beyond = measurand.beyond(spectrum.tail, spectrum.tail_slope, Decay(end**power, power), end, True)
        total = sum((part() for part in track(parts, "pieces")), plus_minus(left_out + beyond))
        return total * (2 if self.dimension == 1 else 1)

    def variance(self, is_momentum: bool, bits: int) -> arb:
        """In three dimensions the mean is 0, and so is that of p."""
        bits += _SUM_BITS
        if is_momentum:
            return self._kinetic(bits, "variance in momentum")
        self._require(0, Fraction(2), Fraction(2), "variance")
        profile = self.profile(Need(bits, far=Fraction(3, 2)))
        with working_precision(self.precision(bits)):
            mean = arb(0) if self.layout.is_central else profile.moment(1)
            return profile.moment(2) - mean * mean

    def fisher(self, is_momentum: bool, winding: int, bits: int) -> arb:
        """`winding` is |m| for a complex harmonic, whose phase is no part of the density. (16)"""
        subject = "Fisher information"
        if is_momentum:  # Where ⟨x²⟩ is infinite, φ may only flip its sign.
            self._require(0, Fraction(2), Fraction(2), subject, is_for_bound=True)
            if not self.layout.is_central and not self.layout.symmetry:
                return self.integral(GradientMeasurand(), True, bits)
        spread = self.variance(False, bits) if is_momentum else self._kinetic(bits + _SUM_BITS, subject, True)
        with working_precision(self.precision(bits + _SUM_BITS)):
            if not winding:
                return 4 * spread
            barrier = (
                self.integral(PowerMeasurand(_ONE), True, bits, power=0)
                if is_momentum
                else self.profile(Need(bits + _SUM_BITS, near=-_HALF)).moment(-2)
            )
            return 4 * spread - 2 * (2 * self.orbital + 1) * winding * barrier

    def _kinetic(self, bits: int, subject: str, may_flip: bool = False) -> arb:
        """⟨p²⟩; with `may_flip`, that of |u|."""
        self._require(1, Fraction(2), Fraction(0), subject)
        if self.layout.is_central:  # Hardy's inequality: ⟨p²⟩ ≥ ⟨r^−2⟩/4
            self._require(0, Fraction(2), Fraction(-2), subject)
        profile = self.profile(Need(bits, near=-_HALF))
        profile.require_continuous(subject, may_flip)
        with working_precision(self.precision(bits)):
            barrier = self.orbital * (self.orbital + 1) * profile.moment(-2) if self.orbital else 0
            return profile.slope_square() + barrier


def _tolerance(measurand: Measurand, patches: list[Patch], power: int, bits: int) -> arb:
    """2^-bits of a guess at the integral's scale."""
    if isinstance(measurand, EntropyMeasurand):
        return power_of_two(-bits)
    places, order = [arb(k) / 4.5 for k in range(-4, 5)], float(measurand.order)
    sizes = (
        order * clamped_magnitude(patch.square_at(t).abs_lower())
        + magnitude(patch.half * abs(patch.middle + patch.half * t) ** power)
        for patch in patches
        for t in places
    )
    return power_of_two(math.floor(max(sizes) - 2 - math.log2(1 + order) / 2) - bits)
