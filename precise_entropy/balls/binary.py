"""IEEE 754 binary formats in exact arithmetic: rounding, and the unit in the last place."""

from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.balls.convert import dyadic
from precise_entropy.balls.rounding import RoundingMode, round_to_integer


@dataclass(frozen=True)
class BinaryFormat:
    precision: int
    max_exponent: int
    decimal_digits: int
    """Enough to tell any two of its numbers apart."""

    def _ulp_exponent(self, x: Fraction) -> int:
        top, bottom, least = abs(x.numerator), x.denominator, 1 - self.max_exponent
        exponent = top.bit_length() - bottom.bit_length() if top else least
        if top and (top < bottom << exponent if exponent >= 0 else top << -exponent < bottom):
            exponent -= 1
        return max(exponent, least) - self.precision + 1

    def ulp(self, x: Fraction) -> Fraction:
        """2^(max(⌊log2 |x|⌋, e_min) − p + 1).

        At a power of two it is the gap above. At zero and among the subnormals it is the
        least positive number.
        """
        return dyadic(1, self._ulp_exponent(x))

    def round(self, x: Fraction, mode: RoundingMode = "nearest") -> Fraction | None:
        """x in this format, or None if it overflows."""
        exponent = self._ulp_exponent(x)
        mantissa = round_to_integer(x.numerator << max(-exponent, 0), x.denominator << max(exponent, 0), mode)
        return (
            None if mantissa.bit_length() + exponent > self.max_exponent + 1 else dyadic(mantissa, exponent)
        )


BINARY_FORMATS = {
    "float64": BinaryFormat(53, 1023, 17),
    "float32": BinaryFormat(24, 127, 9),
    "float16": BinaryFormat(11, 15, 5),
}
FILE_FORMATS = BINARY_FORMATS | {
    "float80": BinaryFormat(64, 16383, 21),
    "float128": BinaryFormat(113, 16383, 36),
}
"""A binary file may also hold long doubles, which a Python float cannot."""
