"""Arithmetic on intervals with exact ends. Each result holds the value for every choice from its operands."""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, dyadic, endpoints, log2, magnitude
from precise_entropy.balls.exact import Interval, Span
from precise_entropy.errors import DomainError, LimitError, PrecisionError, UndecidedDivisorError
from precise_entropy.limits import MAX_RESULT_EXPONENT

_SPARE_BITS = 64
_SHORT_BITS = 4096
"""Ends are left exact until they are this much longer than the width warrants."""


def _hull(*values: Fraction) -> Span:
    return Span(min(values), max(values))


def _length(x: Interval) -> int:
    return max(part.bit_length() for end in (x.lower, x.upper) for part in end.as_integer_ratio())


def shortened(x: Span) -> Span:
    """Long ends rounded outward, by 2^-64 of the width, so that a chain of products stays cheap."""
    if x.is_point:
        return x
    place = math.floor(log2(x.upper - x.lower)) - _SPARE_BITS
    if _length(x) < 2 * abs(place) + _SHORT_BITS:
        return x
    unit = dyadic(1, place)
    return Span(math.floor(x.lower / unit) * unit, math.ceil(x.upper / unit) * unit)


def add(x: Interval, y: Interval) -> Span:
    return Span(x.lower + y.lower, x.upper + y.upper)


def subtract(x: Interval, y: Interval) -> Span:
    return Span(x.lower - y.upper, x.upper - y.lower)


def multiply(x: Interval, y: Interval) -> Span:
    return _hull(*(left * right for left in (x.lower, x.upper) for right in (y.lower, y.upper)))


def divide(x: Interval, y: Interval) -> Span:
    if y.lower == y.upper == 0:
        raise ZeroDivisionError("division by zero")
    if y.lower <= 0 <= y.upper:
        raise UndecidedDivisorError("the divisor is not proved to differ from zero")
    return multiply(x, Span(1 / y.upper, 1 / y.lower))


def absolute(x: Interval) -> Span:
    return Span(max(x.lower, -x.upper, Fraction(0)), max(-x.lower, x.upper))


def power(x: Interval, y: Interval, bits: int) -> Span:
    """Exact for an integer exponent, while the ends stay short. Any other exponent needs x ≥ 0."""
    if y.lower == y.upper and y.lower.denominator == 1:
        return _integer_power(x, y.lower.numerator, bits)
    _require_positive(x, "the base of a power", allow_zero=y.lower > 0)
    # x^y is monotone in x and in y, so it is extreme at the corners.
    corners = [(base, exponent) for base in {x.lower, x.upper} for exponent in {y.lower, y.upper}]
    return _hull(*(end for corner in corners for end in _rounded_power(*corner, bits)))


def _integer_power(x: Interval, exponent: int, bits: int) -> Span:
    if exponent < 0:
        return _integer_power(divide(Span.at(1), x), -exponent, bits)
    base = x if exponent % 2 else absolute(x)  # The power rises on it.
    if (_length(base) - 1) * exponent <= MAX_RESULT_EXPONENT:
        return Span(base.lower**exponent, base.upper**exponent)
    return _hull(
        *(end for value in (base.lower, base.upper) for end in _rounded_power(value, exponent, bits))
    )


def _rounded_power(base: Fraction, exponent: Fraction | int, bits: int) -> tuple[Fraction, Fraction]:
    with working_precision(bits + int(exponent).bit_length() + _SPARE_BITS):
        return _ends(ball(base) ** ball(exponent) if base else arb(0))


def exp(x: Interval, bits: int) -> Span:
    if absolute(x).upper > MAX_RESULT_EXPONENT:
        raise LimitError("the exponent of the result is past the limit")
    return _rising(arb.exp, x, bits + MAX_RESULT_EXPONENT.bit_length())


def log(x: Interval, bits: int) -> Span:
    _require_positive(x, "the argument of a logarithm", allow_zero=False)
    # Near 1 the logarithm is as small as the distance from 1.
    if x.lower < 2 < 4 * x.upper:
        bits += min(_length(x), MAX_RESULT_EXPONENT)
    return _rising(arb.log, x, bits)


def _rising(function: Callable[[arb], arb], x: Interval, bits: int) -> Span:
    with working_precision(bits):
        return Span(_ends(function(ball(x.lower)))[0], _ends(function(ball(x.upper)))[1])


def _ends(value: arb) -> tuple[Fraction, Fraction]:
    if not value.is_zero() and abs(magnitude(value)) > MAX_RESULT_EXPONENT:
        raise LimitError("the exponent of the result is past the limit")
    return endpoints(value)


def _require_positive(x: Interval, name: str, allow_zero: bool) -> None:
    least = "at least zero" if allow_zero else "positive"
    if x.upper < 0 or (x.upper == 0 and not allow_zero):
        raise DomainError(f"{name} must be {least}")
    if x.lower < 0 or (x.lower == 0 and not allow_zero):
        raise PrecisionError(f"{name} is not proved to be {least}")
