"""Users' numbers as exact rationals. Sizes are checked before any big number is built."""

import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, TypeAlias, cast

from flint import arb, fmpq, fmpz

from precise_entropy.balls.convert import ball_between, dyadic, endpoints
from precise_entropy.errors import BinaryFloatWarning, DomainError, LimitError, warn_caller
from precise_entropy.limits import MAX_BINARY_LENGTH, MAX_DIGITS, MAX_INTEGER, MAX_PARAMETER_DIGITS
from precise_entropy.text import rational_text, shorten

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_LONGEST_PART = 10**MAX_PARAMETER_DIGITS


class Interval:
    """Two exact ends. As a parameter it stands for every value between them."""

    lower: Fraction
    upper: Fraction


Number: TypeAlias = int | float | Fraction | Decimal | str | fmpz | fmpq | arb | Interval | SupportsFloat
"""Text, a number or a ball. The last member stands for the types of NumPy, mpmath and sympy."""
Numbers: TypeAlias = Number | Iterable["Numbers"]
"""One number, or several: the quantum numbers of a harmonic, or the values or the ends of a range."""


@dataclass(frozen=True)
class Span(Interval):
    """The values that a parameter may take: a single one, unless it was given as a ball."""

    lower: Fraction
    upper: Fraction

    @classmethod
    def at(cls, value: Fraction | int) -> "Span":
        return cls(Fraction(value), Fraction(value))

    @property
    def middle(self) -> Fraction:
        return self.lower if self.is_point else (self.lower + self.upper) / 2

    @property
    def is_point(self) -> bool:
        return self.lower is self.upper or self.lower == self.upper

    def ball(self) -> arb:
        return ball_between(self.lower, self.upper)

    def exact(self, name: str) -> Fraction:
        if not self.is_point:
            raise ValueError(f"{name} must be exact here, not a ball")
        return self.lower

    def require_above(self, bound: Fraction | int, name: str) -> "Span":
        if self.lower <= bound:
            given = shorten(rational_text(self.lower)) if self.is_point else "a ball that reaches that far"
            raise DomainError(f"{name} must be greater than {bound}, not {given}")
        return self


def parse_number(text: str, name: str, max_digits: int = MAX_PARAMETER_DIGITS) -> Fraction:
    """The exact value of a decimal or of a ratio of two, each within `max_digits` of digits and exponent."""
    top, slash, bottom = text.replace("−", "-").partition("/")
    value = _parse_decimal(top.strip(), text, name, max_digits)
    if not slash:
        return value
    divisor = _parse_decimal(bottom.strip(), text, name, max_digits)
    if divisor == 0:
        raise ValueError(f"{name} divides by zero: {shorten(text)!r}")
    return value / divisor


def _parse_decimal(part: str, text: str, name: str, max_digits: int) -> Fraction:
    match = _DECIMAL.fullmatch(part)
    if match is None:
        raise ValueError(f"{name} must be a finite number such as 3, 0.25 or 1/4, not {shorten(text)!r}")
    sign, whole, fraction, exponent = match.groups("")
    if len(whole) + len(fraction) > max_digits + 1:
        raise LimitError(f"{name} is past the limit of {max_digits} digits")
    size = exponent.lstrip("+-").lstrip("0") or "0"
    if len(size) > 18 or int(size) > max_digits:
        raise LimitError(f"the exponent of {name} is past the limit of ±{max_digits}: {shorten(text)!r}")
    power = (-int(size) if exponent.startswith("-") else int(size)) - len(fraction)
    mantissa = int(fmpz(whole + fraction)) * (-1 if sign == "-" else 1)
    return Fraction(mantissa * 10**power) if power >= 0 else Fraction(mantissa, 10**-power)


def _check_binary_exponent(mantissa: int, exponent: int, name: str) -> None:
    if abs(exponent) + mantissa.bit_length() > MAX_BINARY_LENGTH:
        raise LimitError(f"the exponent or the length of {name} is past the limit")


def _mpf_value(parts: tuple[int, int, int, int], name: str) -> Fraction:
    negative, mantissa, exponent, _ = map(int, parts)
    if mantissa == 0 and exponent != 0:
        raise ValueError(f"{name} must be finite")
    _check_binary_exponent(mantissa, exponent, name)
    return dyadic(-mantissa if negative else mantissa, exponent)


def _binary_value(value: Any, name: str) -> Fraction:
    """The value of a float of Python, numpy, mpmath or sympy."""
    if _is_mpf(value):
        return _mpf_value(value._mpf_, name)
    try:
        return Fraction(*value.as_integer_ratio())
    except (ValueError, OverflowError):
        raise ValueError(f"{name} must be finite, not {value}") from None


def _warn_if_rounded(value: Any, exact: Fraction, name: str) -> None:
    """Warn about a float with a long mantissa that is not the decimal it prints as, such as 0.1."""
    mantissa = abs(exact.numerator)
    if mantissa == 0 or mantissa // (mantissa & -mantissa) < 2**8:
        return
    printed = str(value)
    if _DECIMAL.fullmatch(printed) and Decimal(printed).as_integer_ratio() == exact.as_integer_ratio():
        return
    warn_caller(
        f"{name} = {shorten(printed)} is a binary float and is taken at its binary value; "
        "pass text or a Fraction for an exact decimal or ratio",
        BinaryFloatWarning,
    )


def _exact_value(value: Number, name: str, warn: bool, max_digits: int) -> Fraction:
    if isinstance(value, bool):
        raise TypeError(f"{name} must be a number, not a bool")
    if isinstance(value, str | Decimal):
        return parse_number(str(value), name, max_digits)
    if isinstance(value, fmpz | fmpq | numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    is_float = isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio")
    if _is_mpf(value) or (is_float and not hasattr(value, "_mpf_")):
        exact = _binary_value(value, name)
        if warn:
            _warn_if_rounded(value, exact, name)
        return exact
    raise TypeError(f"{name} must be a rational number, a float, a ball or text, not {type(value).__name__}")


def _is_mpf(value: Any) -> bool:
    """Whether this is a float of mpmath or sympy. Their constants, such as π, only pose as one."""
    return type(value).__name__ in ("mpf", "Float") and hasattr(value, "_mpf_")


def value_span(value: Number, name: str, *, warn: bool = True, max_digits: int = 4 * MAX_DIGITS) -> Span:
    """The values that `value` stands for: every one in it if it is a ball or an interval."""
    if isinstance(value, Interval):
        return Span(value.lower, value.upper)
    if isinstance(value, arb):
        if not value.is_finite():
            raise ValueError(f"{name} must be a finite ball")
        for mantissa, exponent in (value.mid().man_exp(), value.rad().man_exp()):
            _check_binary_exponent(int(mantissa), int(exponent), name)
        return Span(*endpoints(value))
    if type(value).__name__ == "ivmpf":
        return Span(*(_mpf_value(end, name) for end in cast(Any, value)._mpi_))
    exact = _exact_value(value, name, warn, max_digits)
    return Span(exact, exact)


def exact_span(value: Number, name: str, *, warn: bool = True) -> Span:
    """`value_span` within the limits on a parameter."""
    if type(value) is Fraction and max(abs(value.numerator), value.denominator) <= MAX_INTEGER:
        return Span(value, value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        raise TypeError(
            f"{name} must be one number, not {type(value).__name__}; "
            "for many values use make_table, whose result has to_numpy() and to_pandas()"
        )
    span = value_span(value, name, warn=warn, max_digits=MAX_PARAMETER_DIGITS)
    if max(-span.lower, span.upper) > MAX_INTEGER:
        raise LimitError(f"{name} is past the limit of {MAX_INTEGER:.0e} in magnitude")
    if span.is_point and max(abs(span.lower.numerator), span.lower.denominator) > _LONGEST_PART:
        raise LimitError(f"{name} is past the limit of {MAX_PARAMETER_DIGITS} digits")
    return span


def exact_number(value: Number, name: str, *, warn: bool = True) -> Fraction:
    """The one rational that `value` stands for."""
    return exact_span(value, name, warn=warn).exact(name)


def exact_above(value: Number, name: str, bound: Fraction | int) -> Fraction:
    """The same. At or below the bound it is a `DomainError`."""
    return Span.at(exact_number(value, name)).require_above(bound, name).exact(name)


def exact_integer(value: Number, name: str, minimum: int | None = None) -> int:
    """The integer that `value` stands for. Below `minimum` it is a `DomainError`."""
    if type(value) is not int or abs(value) > MAX_INTEGER:
        number = exact_number(value, name)
        if number.denominator != 1:
            raise ValueError(f"{name} must be an integer, not {shorten(rational_text(number))}")
        value = number.numerator
    if minimum is not None and value < minimum:
        raise DomainError(f"{name} must be at least {minimum}, not {shorten(str(value))}")
    return int(value)


def checked_digits(digits: Number) -> int:
    """A count of significant digits, within the limit."""
    count = exact_integer(digits, "digits")
    if count < 1:
        raise ValueError(f"digits must be at least 1, not {shorten(str(count))}")
    if count > MAX_DIGITS:
        raise LimitError(f"digits is past the limit of {MAX_DIGITS}")
    return count


def infinite_sign(given: object) -> int:
    """1 or −1 for an infinite end of an interval, as a float, a word or sympy's; and else 0."""
    text = "" if isinstance(given, int | Fraction) else str(given).strip().lower().replace("−", "-")
    if not re.fullmatch(r"[+-]?(?:inf|infinity|oo|∞)", text):
        return 0
    return -1 if text.startswith("-") else 1
