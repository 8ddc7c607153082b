"""A measurand's integral over a patch, which is halved until the density's logarithm has a short series."""

import math
from collections.abc import Iterable
from functools import partial

from flint import arb, arb_poly

from precise_entropy.balls.bounds import logarithm_guess_error
from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import clamped_magnitude, magnitude, plus_minus, power_of_two
from precise_entropy.balls.series import series_log
from precise_entropy.integration.halving import tiled
from precise_entropy.limits import MAX_STATE_PATCHES
from precise_entropy.states.measurands import LogForm, Measurand, Sizes
from precise_entropy.states.patches import Patch, norm

_TRIAL_TERMS = 12
_SLOWEST_RATE = 0.46
"""The ratio of a logarithm's terms, above which a patch is halved."""
_MOST_SWING = 7.0
"""The same for the sum of their moduli."""
_FARTHEST_ZERO = 1.7
_NEWTON_STEPS = 24
_WHOLE = arb(-1), arb(1)


def integrated(measurand: Measurand, patches: Iterable[Patch], power: int, tolerance: arb) -> arb:
    """Against x^power·dx. Each part of a patch errs by about the tolerance, or by its own error."""
    accept = partial(_accepted, measurand, power, tolerance)
    return sum(
        tiled(patches, accept, partial(_halves, measurand, power, tolerance), MAX_STATE_PATCHES), arb(0)
    )


def _bound(measurand: Measurand, power: int, patch: Patch) -> tuple[arb, arb]:
    """On the integral, and on that of the weight."""
    mass = 2 * patch.half * (abs(patch.middle) + patch.half) ** power
    slope = arb.nan() if patch.slope_error is None else (patch.slope + patch.slope_error) / patch.half
    return measurand.size(patch.top, slope) * mass, mass


def _halves(measurand: Measurand, power: int, tolerance: arb, patch: Patch) -> list[Patch]:
    share = (tolerance / _bound(measurand, power, patch)[0]) ** max(1, 1 / (2 * float(measurand.order)))
    spare = (patch.error / 16).max(patch.top * share * power_of_two(-40) if measurand.order <= 2 else arb(0))
    return [patch.within(arb(side), arb(0.5), spare.mid()) for side in (-0.5, 0.5)]


def _accepted(measurand: Measurand, power: int, tolerance: arb, patch: Patch) -> arb | None:
    bound, mass = _bound(measurand, power, patch)
    if not bound > tolerance or not patch.top > 8 * patch.error:
        return plus_minus(bound)
    bits = magnitude(bound / tolerance)
    bits = bits if patch.error.is_zero() else min(bits, magnitude(patch.top / patch.error) + 8)
    found = _factored(measurand, power, patch, bits)
    if found is None:
        return None
    form, error, precision = found
    with working_precision(precision):
        value = measurand.integral(form) * form.unit
    if not value.rad() < bound * power_of_two(6 - math.ceil(bits)):
        return None
    least, slope, slope_error = arb(0), arb(0), arb(0)
    if measurand.needs_slope and patch.slope_error is not None:
        least = ((form.logarithm[0] - norm(form.logarithm.right_shift(1)) - form.error) / 2).exp()
        slope, slope_error = patch.slope / patch.half, patch.slope_error / patch.half
    return value + plus_minus(
        measurand.change(Sizes(patch.top + error, error, least, slope, slope_error)) * mass
    )


def _factored(measurand: Measurand, power: int, patch: Patch, bits: float) -> tuple[LogForm, arb, int] | None:
    """With the error of its polynomial, and the precision that its series need."""
    is_real, order = len(patch.parts) == 1, float(measurand.order)
    base = patch.parts[0] if is_real else sum((part * part for part in patch.parts), arb_poly([]))
    swing = _MOST_SWING / max(order * (1 + is_real) / 2, 1)
    local, limits, plan = patch, _WHOLE, _plan(base, bits, swing)
    has_zero, error = plan is None, patch.error
    if plan is None:
        if not is_real or measurand.needs_slope or (zero := _zero(base, bits)) is None:
            return None
        scale = (1 + abs(zero)).upper()
        local, limits = patch.within(zero, scale), ((-1 - zero) / scale, (1 - zero) / scale)
        base, error = local.parts[0].right_shift(1), local.error + abs(local.parts[0][0])
        if (plan := _plan(base, bits, swing)) is None:
            return None
    length, precision = plan
    with working_precision(precision):
        if (logarithm := _logarithm(base, length)) is None:
            return None
        weight = arb_poly([local.middle, local.half]) ** power
        times = 1 + is_real
        square, series, change = base**times, logarithm[0] * times, logarithm[1] * times
        return LogForm(square, series, change, has_zero, limits, weight, local.half), error, precision


def _plan(base: arb_poly, bits: float, most_swing: float) -> tuple[int, int] | None:
    """A guess at the terms and the precision for the logarithm's series. None if it would be long."""
    if base[0].contains(0) or not abs(base[1]) < most_swing * abs(base[0]):
        return None
    with working_precision(2 * BOUND_BITS):
        start = (base.truncate(_TRIAL_TERMS) * (1 / base[0])).coeffs()
        sizes = [abs(float(term)) for term in series_log(start, _TRIAL_TERMS)]
    rate = max((k * sizes[k]) ** (1 / k) for k in range(_TRIAL_TERMS - 3, _TRIAL_TERMS))
    if not (rate < _SLOWEST_RATE and (swing := sum(sizes)) < most_swing):
        return None
    length = (
        math.ceil(
            (bits + 3 * swing + math.log2(_MOST_SWING / most_swing)) / -math.log2(max(rate * 1.08, 1 / 32))
        )
        + 3
    )
    # In balls, each term loses about log2(1 + 2·swing) bits.
    return length, 64 * math.ceil((bits + length * math.log2(1 + 2 * swing) + 48) / 64)


def _logarithm(base: arb_poly, length: int) -> tuple[arb_poly, arb] | None:
    """ln|base|, and its error for |t| ≤ 1. A finite error proves that there is no zero. (14)"""
    unit = base * (1 / base[0])
    start = [arb(1), *map(arb.mid, unit.coeffs()[1:length])]
    guess = arb_poly([0, *map(arb.mid, series_log(start, length)[1:])])
    error = logarithm_guess_error(norm(unit.derivative() - unit * guess.derivative()), norm(guess))
    return (guess + abs(base[0]).log(), error) if error.is_finite() else None


def _zero(polynomial: arb_poly, bits: float) -> arb | None:
    """A guess at a simple zero near the patch."""
    slope, x = polynomial.derivative(), arb(0)
    for count in range(_NEWTON_STEPS):
        step = (polynomial(x).mid() / slope(x).mid()).mid()
        size = clamped_magnitude(step)
        x = (x - step).mid()
        if not abs(x) < _FARTHEST_ZERO or (count > 3 and size > -2 * count):
            return None
        if size < -bits / 2 - 16:
            return x
    return None
