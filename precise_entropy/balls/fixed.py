"""Truncated power series in fixed point, with one error bound for the whole series.

Integer polynomial products are several times faster than those of balls. The norm is ‖f‖ = Σ|f_k|, for
which ‖fg‖ ≤ ‖f‖‖g‖ holds after any truncation. docs/proofs/contour.md proves the bounds.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import floordiv
from typing import Any

from flint import arb, arb_poly, fmpz, fmpz_poly

from precise_entropy.balls.bounds import logarithm_change, logarithm_guess_error, product_error
from precise_entropy.balls.convert import plus_minus, power_of_two
from precise_entropy.progress import track

_SMALL_NORM = 256
_BLOCKS = 6
"""Division goes block by block, so that only a part of the reciprocal is needed."""


def _shift(integers: fmpz_poly, bits: int) -> fmpz_poly:
    """Each coefficient divided by 2^bits with an error under one unit."""
    return integers // fmpz_poly([fmpz(1) << bits])


@dataclass(frozen=True)
class FixedSeries:
    """A series f of `length` terms, known by ‖f − integers/2^bits‖ ≤ error."""

    integers: fmpz_poly
    bits: int
    length: int
    error: arb
    known_norm: arb | None = None
    """A bound on `norm`, where one that is sharp enough came for free."""

    @classmethod
    def from_balls(cls, coefficients: list[arb], bits: int, length: int) -> "FixedSeries":
        """The series with these coefficients, and zeros after them."""
        coefficients = coefficients[:length]
        # The radius of a sum is at least the sum of the radii.
        total = arb_poly(coefficients)(arb(1))
        if not total.is_finite():
            return cls(fmpz_poly(), bits, length, arb.nan())
        integers = []
        for coefficient in coefficients:
            mantissa, exponent = coefficient.mid().man_exp()
            shift = int(exponent) + bits
            integers.append(mantissa << shift if shift >= 0 else mantissa >> -shift)
        return cls(fmpz_poly(integers), bits, length, total.rad() + len(integers) * power_of_two(-bits))

    @classmethod
    def binomial(cls, exponent: Fraction, ratio: Fraction, bits: int, length: int) -> "FixedSeries":
        """(1 − ratio·t)^exponent, for an exponent above −1 and |ratio| ≤ 1."""
        if exponent <= -1 or abs(ratio) > 1:
            raise ValueError("the later terms of this binomial series may grow")
        # Each step errs by under a unit, which later steps magnify by at most 2^⌈exponent⌉.
        guard, (p, q) = math.ceil(exponent) + length.bit_length(), exponent.as_integer_ratio()
        top, bottom, term = ratio.numerator, ratio.denominator * q, 1 << max(bits, 0) + guard
        terms = [term]
        for k in range(length - 1):
            terms.append(term := term * ((k * q - p) * top) // ((k + 1) * bottom))
        integers = _shift(fmpz_poly(terms), guard - min(bits, 0))
        return cls(integers, bits, length, 2 * length * power_of_two(-bits))

    @cached_property
    def norm(self) -> arb:
        """A bound on ‖integers/2^bits‖."""
        if self.known_norm is not None:
            return self.known_norm
        # Where the later terms are small, their count times the largest of them is bound enough.
        cut = self.length // 8
        rest = self.integers.right_shift(cut)
        rest_bound = rest.length() << rest.height_bits()
        if rest_bound.bit_length() > self.bits:
            cut, rest_bound = self.length, 0
        magnitudes: Any = map(abs, self.integers.truncate(cut).coeffs())
        return arb(sum(magnitudes) + rest_bound) * power_of_two(-self.bits)

    def __getitem__(self, k: int) -> arb:
        if not 0 <= k < self.length:
            raise IndexError(f"a series of {self.length} terms has no term {k}")
        return arb(self.integers[k]) * power_of_two(-self.bits) + plus_minus(self.error)

    def __mul__(self, other: "FixedSeries") -> "FixedSeries":
        length = min(self.length, other.length)
        product = _shift(self.integers.mul_low(other.integers, length), other.bits)
        error = product_error(self.norm, self.error, other.norm, other.error)
        rounding = length * power_of_two(-self.bits)  # Each is under one unit.
        norm = self.norm * other.norm + rounding
        return FixedSeries(product, self.bits, length, error + rounding, norm if norm < _SMALL_NORM else None)

    def log(self) -> "FixedSeries":
        """The logarithm of a series whose constant term is exactly 1.

        With f̃ = integers/2^bits, the quotient Q ≈ t f̃′/f̃ is only a guess.
        Its residual is found exactly, and bounds the error.
        """
        length, unit = self.length, power_of_two(-self.bits)
        quotient, residual = _divide(
            self.integers.derivative().left_shift(1), self.integers, self.bits, length
        )
        terms = quotient.coeffs()[1:]
        logarithm = FixedSeries(
            fmpz_poly([0, *map(floordiv, terms, range(1, length))]), self.bits, length, unit
        )
        rounding = length * unit
        size = logarithm.norm + rounding  # ≥ ‖Λ‖ for Λ = ∫Q/t
        guess_error = logarithm_guess_error(arb(residual) * unit * unit, size)
        error = guess_error + rounding + logarithm_change(self.error, size + guess_error)
        if self.integers[0] != 1 << self.bits:
            error = arb.nan()
        return FixedSeries(logarithm.integers, self.bits, length, error, logarithm.norm)


def guess_reciprocal(series: fmpz_poly, bits: int, length: int) -> fmpz_poly:
    """A guess at 1/series by Newton's iteration, for a constant term near 1."""
    sizes = [length]
    while sizes[-1] > 1:
        sizes.append((sizes[-1] + 1) // 2)
    known = sizes.pop()
    reciprocal = fmpz_poly([fmpz(1) << bits])
    for size in reversed(sizes):
        excess = _shift(series.mul_low(reciprocal, size).right_shift(known), bits)
        reciprocal -= _shift(reciprocal.mul_low(excess, size - known), bits).left_shift(known)
        known = size
    return reciprocal


def _divide(top: fmpz_poly, bottom: fmpz_poly, bits: int, length: int) -> tuple[fmpz_poly, fmpz]:
    """A guess Q at top/bottom, and a bound on ‖top·2^bits − bottom·Q‖ over `length` terms.

    The constant term of Q is 0 if that of `top` is.
    """
    block = -(-length // _BLOCKS)
    reciprocal = guess_reciprocal(bottom, bits, block)
    rest = top.truncate(length) * (fmpz(1) << bits)
    quotient, residual = fmpz_poly(), fmpz(0)
    for start in track(range(0, length, block), "logarithm"):
        size = min(block, length - start)
        leading = _shift(rest.truncate(size), bits)
        # Later blocks are often small, and then need fewer bits of the reciprocal.
        spare = max(0, bits - leading.height_bits() - 16)
        part = _shift(_shift(reciprocal, spare).mul_low(leading, size), bits - spare)
        rest -= bottom.mul_low(part, length - start)
        residual += size * (fmpz(1) << rest.truncate(size).height_bits())
        rest = rest.right_shift(size)
        quotient += part.left_shift(start)
    return quotient, residual
