"""The one loop that raises the precision until the digits asked for are decided."""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import log2, magnitude
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.rounding import decides_rounding, rounds_alike
from precise_entropy.errors import LimitError, PrecisionError, StepError
from precise_entropy.limits import (
    MAX_PRECISION_ATTEMPTS,
    MAX_RESULT_EXPONENT,
    PRECISION_HEADROOM_BITS,
)
from precise_entropy.log import logger

Evaluate = Callable[[int], tuple[arb, str]]
"""Takes a count of bits; gives a ball round the value, of radius about 2^-bits, and the method's name."""

GUARD_BITS = 10
"""With these, about one value in a few hundred lies so near a rounding boundary that it takes two passes."""
_TOLERATED_BITS = 8
_TOO_WIDE = "more precision does not narrow it, as when the width of the input sets the radius"


def bits_for(digits: int) -> int:
    """The accuracy that the first pass aims at."""
    return math.ceil(digits * math.log2(10)) + GUARD_BITS


def within_exponent_limit(value: arb) -> arb:
    """The same ball, unless its exact endpoints would be too long."""
    if value.is_finite() and not value.is_zero() and abs(magnitude(value)) >= MAX_RESULT_EXPONENT:
        raise LimitError("the exponent of the result is past the limit")
    return value


def refine(
    evaluate: Evaluate,
    digits: int,
    rational: Callable[[], Fraction | None] | None = None,
    headroom: int = PRECISION_HEADROOM_BITS,
    ceiling: int | None = None,
) -> Enclosure:
    """An enclosure that decides the rounding to `digits` significant digits in all five modes.

    `evaluate` runs at a working precision a little above the bits that it is given. The loop ends with
    `PrecisionError` at its ceiling, when the radius stops shrinking, or when a later pass is past a limit.
    For a rational value, which may lie on a rounding boundary, `rational` is tried when two passes fail.

    A `ceiling` is for a costly value that may be a short decimal for a reason that is not known. From the
    second pass on, it is then enough that the rounding to nearest is decided.
    """
    wanted = bits = bits_for(digits)
    may_be_short, ceiling = ceiling is not None, ceiling or 4 * wanted + headroom
    best: Enclosure | None = None
    passes = stalls = 0
    failure = ""
    while True:
        logger.info("pass %d: aiming at %d bits, for %d digits", passes + 1, bits, digits)
        try:
            with working_precision(bits + 32):
                value, method = evaluate(bits)
        except StepError as error:
            value, method, failure = arb.nan(), "", str(error)
        except LimitError as error:
            if passes == 0:
                raise
            reason = f"{failure}; and then {error}" if failure and best is None else str(error)
            break
        passes += 1
        step = max(bits, 64)
        if value.is_finite():
            found, failure = Enclosure.from_arb(value, method, digits), ""
            if decides_rounding(found.lower, found.upper, digits):
                return found
            if may_be_short and passes > 1 and rounds_alike(found.lower, found.upper, digits):
                return found
            exact = rational() if passes == 2 and rational is not None else None
            if exact is not None and exact in found:
                return Enclosure.exact(exact, method, digits)
            if best is not None and best.radius / 2 < found.radius < 2 * best.radius:
                stalls += 1
            if stalls == 2:
                reason = _TOO_WIDE
                break
            if best is None or found.radius < best.radius:
                best = found
            if not found.lower <= 0 <= found.upper:
                missing = wanted - math.floor(log2(abs(found.midpoint) / found.radius))
                step = max(missing, 0) + 16 * 2**passes
        if bits >= ceiling:
            reason = _reason_at_ceiling(best, ceiling, failure)
            break
        logger.info(
            "retry: %s", "the rounding is undecided" if value.is_finite() else failure or "no finite ball"
        )
        bits = min(bits + step, ceiling)
    raise PrecisionError(f"{digits} digits could not be certified: {reason}", best)


def _reason_at_ceiling(best: Enclosure | None, ceiling: int, failure: str) -> str:
    """A boundary is to blame only if the radius did fall with the precision."""
    if best is None and failure:
        return f"up to {ceiling} bits, {failure}"
    if best is None:
        return f"no ball was finite up to {ceiling} bits, as when the width of the input is too large"
    if log2(best.radius / max(abs(best.midpoint), Fraction(1))) > -ceiling / 2:
        return f"at a higher precision, {failure}" if failure else _TOO_WIDE
    advice = ", or be 0, which has decimals but no significant digits" if 0 in best else ""
    return f"the ceiling of {ceiling} bits was reached; the value may lie on a rounding boundary{advice}"


def with_enough_precision(attempt: Callable[[], arb], working_bits: int, bits: int) -> arb:
    """Run `attempt` again at a higher precision while rounding, not truncation, sets its radius.

    It serves methods whose loss of bits grows with their count of terms, so that aiming higher cannot help.
    """

    def at(precision: int) -> arb:
        logger.info("  working at %d bits", precision)
        with working_precision(precision):
            return attempt()

    return retried(at, working_bits, bits)


def retried(attempt: Callable[[int], arb], effort: int, bits: float) -> arb:
    """Give `attempt` more bits than `effort`, a few times, while it fails or its radius is above 2^-bits."""
    for _ in range(MAX_PRECISION_ATTEMPTS - 1):
        try:
            value = attempt(effort)
        except StepError as error:
            missing, cause = math.inf, str(error)
        else:
            missing = bits + magnitude(value.rad()) if value.is_finite() else math.inf
            if missing < _TOLERATED_BITS:
                return value
            cause = (
                f"the ball is {missing:.0f} bits too wide" if value.is_finite() else "a bound is not finite"
            )
        logger.info("  retry: %s", cause)
        effort += math.ceil(min(missing, effort)) + 32
    return attempt(effort)
