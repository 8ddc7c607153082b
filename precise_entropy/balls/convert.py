"""Conversions between exact rationals and balls, at the current precision."""

import math
from fractions import Fraction
from typing import TypeVar

from flint import acb, arb, fmpq

_HUGE_EXPONENT = 10**18
Rational = Fraction | int
Field = TypeVar("Field", arb, fmpq)


def to_fmpq(value: Rational) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def rational_root(square: Fraction) -> Fraction | None:
    """The square root, if it is rational."""
    root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    return root if root * root == square else None


def ball(value: Rational) -> arb:
    """A ball that contains `value`."""
    return arb(value.numerator) if value.denominator == 1 else arb(to_fmpq(value))


def ball_between(lower: Rational, upper: Rational) -> arb:
    """A ball that contains the whole interval."""
    return ball(Fraction(lower + upper, 2)) + plus_minus(ball(Fraction(upper - lower, 2)))


def plus_minus(bound: arb) -> arb:
    """A ball about zero that contains every x with |x| ≤ `bound`. Adding it accounts for a dropped term."""
    return arb(0, bound.abs_upper()) if bound.is_finite() else arb.nan()


def plus_minus_complex(bound: arb) -> acb:
    """A box about zero that contains every z with |z| ≤ `bound`."""
    part = plus_minus(bound)
    return acb(part, part)


def complex_nan() -> acb:
    """NaN in both parts. `acb(arb.nan())` has an exact imaginary part, which a product by i would expose."""
    return acb(arb.nan(), arb.nan())


def power_of_two(exponent: int) -> arb:
    return arb((1, exponent))


def dyadic(mantissa: int, exponent: int) -> Fraction:
    return Fraction(mantissa << exponent) if exponent >= 0 else Fraction(mantissa, 1 << -exponent)


def endpoints(value: arb) -> tuple[Fraction, Fraction]:
    """The exact ends of a finite ball, whatever the precision."""
    if not value.is_finite():
        raise ArithmeticError("a ball that is not finite has no endpoints")
    middle, radius = (dyadic(*map(int, part.man_exp())) for part in (value.mid(), value.rad()))
    return middle - radius, middle + radius


def magnitude(value: arb) -> float:
    """About log2 of the largest |x| in the ball, with no overflow. For choosing costs only."""
    if not value.is_finite():
        return math.inf
    mantissa, exponent = value.abs_upper().man_exp()
    return math.log2(int(mantissa)) + int(exponent) if mantissa else -math.inf


def log2(value: Rational) -> float:
    """About log2 of a positive rational of any size. For choosing costs only."""
    return math.log2(value.numerator) - math.log2(value.denominator)


def clamped_magnitude(value: arb) -> float:
    """Like `magnitude`, but finite for every finite ball, so that two of them can be subtracted."""
    if not value.is_finite():
        return math.inf
    mantissa, exponent = value.abs_upper().man_exp()
    return (
        math.log2(int(mantissa)) + max(min(int(exponent), _HUGE_EXPONENT), -_HUGE_EXPONENT)
        if mantissa
        else -_HUGE_EXPONENT
    )
