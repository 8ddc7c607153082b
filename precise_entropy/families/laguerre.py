"""Laguerre polynomials."""

from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import Rational, ball
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.families.classical import Classical, ClassicalWeight, Equation


@dataclass(frozen=True)
class Laguerre(Classical):
    """Weight x^α exp(−x) on [0, ∞), for α > −1.

    Integrals are taken against x^moment dμ, where the moment is 0, or 1 for hydrogen.
    """

    alpha: Fraction
    moment: int = 0

    def recurrence(self, k: int) -> tuple[Fraction, Fraction]:
        return 2 * k + self.alpha + 1, k * (k + self.alpha)

    def log_monic_norm(self) -> arb:
        return log_gamma_ratio([self.degree + 1, self.degree + self.alpha + 1], [self.alpha + 1])

    def log_mass(self) -> arb:
        return log_gamma_ratio([self.alpha + 1], [])

    @property
    def weight(self) -> ClassicalWeight:
        return ClassicalWeight(left=(0, self.alpha + self.moment), right=None, linear=1)

    @property
    def orthogonality_weight(self) -> ClassicalWeight:
        return ClassicalWeight(left=(0, self.alpha), right=None, linear=1)

    def mean_log_weight(self) -> arb:
        n, alpha = self.degree, self.alpha
        mean, log_mean = 2 * n + alpha + 1, ball(n + alpha + 1).digamma()
        if self.moment:
            log_mean, mean = ball(mean) * log_mean + (2 * n + 1), mean * (mean + 1) + 2 * n * (n + alpha)
        return ball(alpha) * log_mean - ball(mean) - ball(self.square_integral) * self.log_mass()

    @property
    def square_integral(self) -> Rational:
        return 2 * self.degree + self.alpha + 1 if self.moment else 1

    @property
    def equation(self) -> Equation:
        return Equation((0, 1, 0), (self.alpha + 1, -1))

    @property
    def is_symmetric(self) -> bool:
        return False
