"""What the method integrates."""

from dataclasses import dataclass, replace
from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import Rational, to_fmpq

_MILD_EXPONENT = 6


@dataclass(frozen=True)
class Integrand:
    """y^order, times ln y if it `has_log`, times the tilt. Here y = V², and the integral is in dx."""

    order: Rational = 1
    has_log: bool = False
    tilt: tuple[Rational, Rational] = (0, 0)
    """The powers of the distances to the two ends, the outer or left one first. An infinite end has none."""
    decay: tuple[Rational, Rational] = (0, 0)
    """a and b in the tilt's factor exp(−ax − bx²). With it, the integrand must still fall as V² does."""

    def __post_init__(self) -> None:
        if self.order <= 0 or (self.has_log and self.order != 1):
            raise ValueError("the bounds need a positive order, and with a logarithm the order 1")

    def mirrored(self) -> "Integrand":
        return replace(self, tilt=(self.tilt[1], self.tilt[0]), decay=(-self.decay[0], self.decay[1]))

    @property
    def is_steep(self) -> bool:
        """Whether the tilt may confine the integral to a small part of the support."""
        return any(self.decay) or not all(
            -_MILD_EXPONENT <= e <= _MILD_EXPONENT for e in (*self.tilt, self.order)
        )


MASS = Integrand()


def plain(value: Fraction) -> Rational:
    """An int if it is one, as that is quicker to add and to hash."""
    return int(value) if value.denominator == 1 else value


def powers(values: list[arb], exponent: Rational) -> list[arb]:
    """Each positive value to that power."""
    if exponent == 1:
        return values
    power = (
        int(exponent)
        if exponent.denominator == 1 and abs(int(exponent)) < _MILD_EXPONENT
        else arb(to_fmpq(exponent))
    )
    return [value**power for value in values]
