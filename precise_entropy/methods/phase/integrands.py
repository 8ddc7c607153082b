"""What the method integrates."""

from dataclasses import dataclass, replace

from flint import arb

from precise_entropy.balls.convert import Rational, to_fmpq


@dataclass(frozen=True)
class Integrand:
    """y^order, times ln y if it `has_log`, times the tilt. Here y = V², and the integral is in dx."""

    order: Rational = 1
    has_log: bool = False
    tilt: tuple[Rational, Rational] = (0, 0)
    """The powers of the distances to the two ends, the outer or left one first. An infinite end has none."""

    def __post_init__(self) -> None:
        if self.order <= 0 or (self.has_log and self.order != 1):
            raise ValueError("the bounds need a positive order, and the order 1 with a logarithm")

    def mirrored(self) -> "Integrand":
        return replace(self, tilt=(self.tilt[1], self.tilt[0]))


MASS = Integrand()


def powers(values: list[arb], exponent: Rational) -> list[arb]:
    """Each positive value to that power."""
    if exponent == 1:
        return values
    power = int(exponent) if exponent.denominator == 1 else arb(to_fmpq(exponent))
    return [value**power for value in values]
