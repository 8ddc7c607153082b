"""Jacobi polynomials, and Gegenbauer's as their symmetric case."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.families.classical import Classical, ClassicalWeight, Equation
from precise_entropy.families.log_moments import jacobi_log_mean

HALF = Fraction(1, 2)


@dataclass(frozen=True)
class Jacobi(Classical):
    """Weight (1−x)^α (1+x)^β on [−1, 1], for α, β > −1."""

    alpha: Fraction
    beta: Fraction

    def recurrence(self, k: int) -> tuple[Fraction, Fraction]:
        alpha, beta = self.alpha, self.beta
        # The general formulas are 0/0 at k = 0 if α + β = 0, and at k = 1 if α + β = −1.
        if k == 0:
            return (beta - alpha) / (alpha + beta + 2), Fraction(0)
        d = 2 * k + alpha + beta
        cancelled = 1 if k == 1 else (k + alpha + beta) / (d - 1)
        square = 4 * k * (k + alpha) * (k + beta) * cancelled / (d * d * (d + 1))
        return (beta * beta - alpha * alpha) / (d * (d + 2)), square

    def log_monic_norm(self) -> arb:
        return self.log_circle_norm() - 2 * self.degree * arb.const_log2()

    def log_circle_norm(self) -> arb:
        """ln L, where L = Π 4a_k² = (2^n/γ_n)²."""
        n, alpha, beta = self.degree, self.alpha, self.beta
        if n == 0:
            return arb(0)
        g = alpha + beta + 1
        return log_gamma_ratio(
            [n + 1, n + alpha + 1, n + beta + 1, n + g, g + 1],
            [alpha + 1, beta + 1, 2 * n + g, 2 * n + g + 1],
            power_of_two=4 * n,
        )

    def log_mass(self) -> arb:
        alpha, beta = self.alpha, self.beta
        return log_gamma_ratio([alpha + 1, beta + 1], [alpha + beta + 2], power_of_two=alpha + beta + 1)

    def mean_log_weight(self) -> arb:
        n, alpha, beta = self.degree, ball(self.alpha), ball(self.beta)
        return (
            alpha * jacobi_log_mean(n, alpha, beta) + beta * jacobi_log_mean(n, beta, alpha) - self.log_mass()
        )

    @property
    def weight(self) -> ClassicalWeight:
        return ClassicalWeight(left=(-1, self.beta), right=(1, self.alpha))

    @cached_property
    def equation(self) -> Equation:
        return Equation((1, 0, -1), (self.beta - self.alpha, -(self.alpha + self.beta + 2)))

    @property
    def is_symmetric(self) -> bool:
        return self.alpha == self.beta


class Gegenbauer(Jacobi):
    """Weight (1−x²)^(λ−1/2) on [−1, 1], for λ > −1/2."""

    def __init__(self, degree: int, lam: Fraction) -> None:
        alpha = lam - HALF
        super().__init__(degree, alpha, alpha)

    @cached_property
    def lam(self) -> Fraction:
        return self.alpha + HALF


def jacobi_or_gegenbauer(degree: int, alpha: Fraction, beta: Fraction) -> Jacobi:
    """The polynomial in the family that has the most methods for it."""
    return Gegenbauer(degree, alpha + HALF) if alpha == beta else Jacobi(degree, alpha, beta)
