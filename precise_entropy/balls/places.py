"""Rounding to a count of decimal places, in the place of significant digits."""

from collections.abc import Callable, Sequence

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.balls.rounding import RoundingMode, decimal_exponent, round_places
from precise_entropy.errors import LimitError, PrecisionError
from precise_entropy.limits import MAX_DIGITS

DEFAULT_DIGITS = 30
_WHOLE_DIGITS = 3
"""The first try allows for so many digits before the point."""


def checked_accuracy(digits: Number, decimals: Number | None) -> tuple[int, int | None]:
    """The significant digits to try first, and the decimal places if those were asked for."""
    if decimals is None:
        return checked_digits(digits), None
    if checked_digits(digits) != DEFAULT_DIGITS:
        raise ValueError("give digits or decimals, and not both")
    places = exact_integer(decimals, "decimals", minimum=0)
    if places + _WHOLE_DIGITS > MAX_DIGITS:
        raise LimitError(f"the decimals are past the limit of {MAX_DIGITS - _WHOLE_DIGITS}")
    return places + _WHOLE_DIGITS, places


def enclose_to_places(
    enclose: Callable[[int], Enclosure], places: int, modes: Sequence[RoundingMode]
) -> Enclosure:
    """An enclosure that rounds alike at that place in each mode. `enclose` takes significant digits."""

    def decides(found: Enclosure) -> bool:
        return all(
            round_places(found.lower, places, mode) == round_places(found.upper, places, mode)
            for mode in modes
        )

    digits = places + _WHOLE_DIGITS
    while True:
        try:
            found = enclose(digits)
        except PrecisionError as error:
            # A value such as 0 has decimal places, though it has no first digit.
            found = error.best
            if found is None or not decides(found):
                raise
        if decides(found):
            return found
        digits = max(digits + 1, places + 1 + decimal_exponent(found.midpoint))


def places_text(found: Enclosure, places: int, mode: RoundingMode = "nearest") -> str:
    """For a result of `enclose_to_places`."""
    return f"{round_places(found.lower, places, mode):f}"
