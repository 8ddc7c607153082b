"""`Enclosure`: an exact interval that is proved to contain a value."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball_between, endpoints, log2
from precise_entropy.balls.exact import Interval, Number, checked_digits, value_span
from precise_entropy.balls.rounding import RoundingMode, decimal_exponent, round_significant
from precise_entropy.errors import PrecisionError
from precise_entropy.limits import MAX_DIGITS
from precise_entropy.text import decimal_text, rational_text


@dataclass(frozen=True, repr=False)
class Enclosure(Interval):
    """The true value lies in [lower, upper].

    `method` says how that was proved. `digits` is how many significant digits are shown and rounded
    to by default.

    >>> third = Enclosure(Fraction(3333, 10000), Fraction(3334, 10000), "example", digits=3)
    >>> third.round(), "1/3" in third
    (Decimal('0.333'), True)
    """

    lower: Fraction
    upper: Fraction
    method: str
    digits: int = 30

    def __post_init__(self) -> None:
        if not (isinstance(self.lower, Fraction) and isinstance(self.upper, Fraction)):
            raise TypeError("the ends of an enclosure must be Fractions")
        if self.lower > self.upper:
            raise ValueError("the lower end of an enclosure is above its upper end")

    @classmethod
    def from_arb(cls, value: arb, method: str, digits: int = 30) -> Enclosure:
        """The same interval as a ball. One that is not finite raises `PrecisionError`."""
        if not value.is_finite():
            raise PrecisionError(f"{method} gave no finite enclosure")
        return cls(*endpoints(value), method, digits)

    @classmethod
    def exact(cls, value: Fraction | int, method: str, digits: int = 30) -> Enclosure:
        return cls(Fraction(value), Fraction(value), method, digits)

    @property
    def midpoint(self) -> Fraction:
        return (self.lower + self.upper) / 2

    @property
    def radius(self) -> Fraction:
        return (self.upper - self.lower) / 2

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    def __contains__(self, value: Number) -> bool:
        """Whether the exact value of a number, or the whole of a ball, lies inside."""
        span = value_span(value, "the value", warn=False)
        return self.lower <= span.lower and span.upper <= self.upper

    def overlaps(self, other: Enclosure) -> bool:
        return self.lower <= other.upper and other.lower <= self.upper

    def round(self, digits: int | None = None, mode: RoundingMode = "nearest") -> Decimal:
        """The true value, correctly rounded to significant digits, or `PrecisionError` if that is open."""
        lower, upper = (round_significant(end, self._count(digits), mode) for end in (self.lower, self.upper))
        if lower != upper:
            raise PrecisionError(f"the enclosure is too wide to round to {self._count(digits)} digits", self)
        return lower

    def outward(self, digits: int | None = None) -> tuple[Decimal, Decimal]:
        """The ends, rounded away from each other to significant digits."""
        count = self._count(digits)
        return round_significant(self.lower, count, "down"), round_significant(self.upper, count, "up")

    def certain_digits(self) -> int:
        """The most digits, up to `digits`, at which rounding to nearest is decided; 0 if there are none."""
        if self.is_exact:
            return self.digits
        if self.lower <= 0 <= self.upper:
            return 0
        most = min(self.digits, decimal_exponent(self.midpoint) - decimal_exponent(self.radius) + 2)
        for count in range(most, 0, -1):
            if round_significant(self.lower, count) == round_significant(self.upper, count):
                return count
        return 0

    def to_arb(self) -> arb:
        """A ball that contains the enclosure, whatever flint's precision is."""
        with working_precision(self._bits()):
            return ball_between(self.lower, self.upper)

    def to_mpmath(self) -> Any:
        """An `mpmath.iv` interval that contains the enclosure, whatever mpmath's precision is."""
        from mpmath import iv, libmp

        lower = libmp.from_rational(*self.lower.as_integer_ratio(), self._bits(), libmp.round_floor)
        upper = libmp.from_rational(*self.upper.as_integer_ratio(), self._bits(), libmp.round_ceiling)
        return iv.make_mpf((lower, upper))

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        """Lets `mpmath.mpf(e)` give the midpoint, which like `float(e)` is no certificate."""
        from mpmath import libmp, mp

        return mp.make_mpf(libmp.from_rational(*self.midpoint.as_integer_ratio(), precision, rounding))

    def __float__(self) -> float:
        """The double nearest to the midpoint."""
        return float(self.midpoint)

    def __str__(self) -> str:
        """The correctly rounded value if its digits are decided, else the two ends."""
        certain = self.certain_digits()
        if certain == self.digits:
            return decimal_text(self.round())
        lower, upper = self.outward(certain + 3)
        return f"[{decimal_text(lower)}, {decimal_text(upper)}]"

    def __repr__(self) -> str:
        shown = f"exactly {rational_text(self.lower)}" if self.is_exact else str(self)
        return f"<Enclosure {shown} by {self.method}>"

    def _count(self, digits: int | None) -> int:
        return self.digits if digits is None else checked_digits(digits)

    def _bits(self) -> int:
        """A precision at which the ends lose next to nothing."""
        if self.is_exact:
            return 4 * min(self.digits, MAX_DIGITS) + 64
        return math.ceil(log2(max(-self.lower, self.upper) / self.radius)) + 64
