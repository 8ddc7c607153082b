"""Correct rounding of exact rationals to significant decimal digits."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Literal, get_args

from flint import fmpz

RoundingMode = Literal["nearest", "down", "up", "toward-zero", "away-from-zero"]
"""`nearest` breaks ties to even; `down` and `up` are toward −∞ and +∞."""
ROUNDING_MODES: tuple[RoundingMode, ...] = get_args(RoundingMode)


def _scaled(value: Fraction, power: int) -> tuple[int, int]:
    """Numerator and denominator of value · 10^power."""
    if power >= 0:
        return value.numerator * 10**power, value.denominator
    return value.numerator, value.denominator * 10**-power


def decimal_exponent(value: Fraction) -> int:
    """The e with 10^e ≤ |value| < 10^(e+1), for a value other than zero."""
    exponent = math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator))
    while True:
        top, bottom = _scaled(value, -exponent)
        if abs(top) < bottom:
            exponent -= 1
        elif abs(top) >= 10 * bottom:
            exponent += 1
        else:
            return exponent


def round_to_integer(top: int, bottom: int, mode: RoundingMode) -> int:
    """top/bottom rounded, for bottom > 0."""
    floor, rest = divmod(top, bottom)
    raises = {
        "nearest": 2 * rest > bottom or (2 * rest == bottom and floor % 2 == 1),
        "down": False,
        "up": True,
        "toward-zero": top < 0,
        "away-from-zero": top > 0,
    }
    if mode not in raises:
        raise ValueError(f"the rounding mode must be one of {', '.join(ROUNDING_MODES)}, not {mode!r}")
    return floor + (rest != 0 and raises[mode])


def round_significant(value: Fraction, digits: int, mode: RoundingMode = "nearest") -> Decimal:
    """`value` with exactly `digits` significant digits, or 0. It ignores the `decimal` context."""
    place = decimal_exponent(value) - digits + 1 if value else 0
    mantissa = round_to_integer(*_scaled(value, -place), mode)
    if abs(mantissa) == 10**digits:
        mantissa, place = mantissa // 10, place + 1
    return Decimal(f"{fmpz(mantissa)}e{place}")


def round_places(value: Fraction, places: int, mode: RoundingMode = "nearest") -> Decimal:
    """`value` rounded at a decimal place, which may be left of the point."""
    return Decimal(f"{fmpz(round_to_integer(*_scaled(value, places), mode))}e{-places}")


def decides_rounding(lower: Fraction, upper: Fraction, digits: int) -> bool:
    """Whether all of [lower, upper] rounds alike to `digits` digits, in each of the five modes."""
    if lower == upper:
        return True
    if lower <= 0 <= upper:
        return False
    # Every rounding is constant strictly between neighbouring multiples of half a unit in the last place.
    near, far = sorted((abs(lower), abs(upper)))
    power = digits - 1 - decimal_exponent(near)
    (near_top, near_bottom), (far_top, far_bottom) = _scaled(near, power), _scaled(far, power)
    halves, rest = divmod(2 * near_top, near_bottom)
    return rest != 0 and halves == 2 * far_top // far_bottom


def rounds_alike(lower: Fraction, upper: Fraction, digits: int, mode: RoundingMode = "nearest") -> bool:
    """The same in one mode."""
    return round_significant(lower, digits, mode) == round_significant(upper, digits, mode)
