"""Hermite polynomials."""

from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.families.classical import Classical, ClassicalWeight, Equation


@dataclass(frozen=True)
class Hermite(Classical):
    """Weight exp(−x²) on the real line."""

    def recurrence(self, k: int) -> tuple[Fraction, Fraction]:
        return Fraction(0), Fraction(k, 2)

    def log_monic_norm(self) -> arb:
        return log_gamma_ratio([self.degree + 1], [], power_of_two=-self.degree)

    def log_mass(self) -> arb:
        return arb.pi().log() / 2

    def mean_log_weight(self) -> arb:
        return -self.log_mass() - self.degree - 0.5

    @property
    def weight(self) -> ClassicalWeight:
        return ClassicalWeight(left=None, right=None, quadratic=1)

    @property
    def equation(self) -> Equation:
        return Equation((1, 0, 0), (0, -2))

    @property
    def is_symmetric(self) -> bool:
        return True
