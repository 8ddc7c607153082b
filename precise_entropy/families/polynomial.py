"""What every classical family provides."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from flint import arb, fmpq_poly

from precise_entropy.balls.convert import Rational, ball, to_fmpq


@dataclass(frozen=True)
class Weight:
    """Π |x − point|^exponent · exp(−linear·x − quadratic·x²), up to a constant.

    `left` and `right` are the (point, exponent) of the ends of the support; None is an infinite end.
    """

    left: tuple[int, Fraction] | None
    right: tuple[int, Fraction] | None
    linear: int = 0
    quadratic: int = 0

    @property
    def ends(self) -> list[tuple[int, Fraction]]:
        return [end for end in (self.left, self.right) if end is not None]


@dataclass(frozen=True)
class Equation:
    """σ y″ + τ y′ + Λ y = 0, with the coefficients of σ and τ from the constant up."""

    sigma: tuple[int, int, int]
    tau: tuple[Rational, Rational]


@dataclass(frozen=True)
class Polynomial(ABC):
    """The orthonormal polynomial p_n of a measure μ of mass 1. The parameters are already checked."""

    degree: int

    @abstractmethod
    def recurrence(self, k: int) -> tuple[Fraction, Fraction]:
        """(b_k, a_k²) in x p_k = a_{k+1} p_{k+1} + b_k p_k + a_k p_{k−1}, with a_0² = 0."""

    @abstractmethod
    def log_monic_norm(self) -> arb:
        """ln Π a_k² over k = 1..n, which is −2 ln γ_n."""

    @abstractmethod
    def log_mass(self) -> arb:
        """ln of the constant that `weight` is divided by in the integral of the entropy."""

    @property
    @abstractmethod
    def weight(self) -> Weight:
        """The weight that −p_n² ln p_n² is integrated against."""

    @property
    @abstractmethod
    def equation(self) -> Equation:
        """The differential equation of p_n."""

    @property
    @abstractmethod
    def is_symmetric(self) -> bool:
        """Whether the weight is even."""

    def rational_entropy(self) -> Fraction | None:
        """E_n where it is known to be rational. No precision decides the rounding of such a value."""
        return Fraction(0) if self.degree == 0 else None

    def exact_monic(self) -> fmpq_poly:
        """p_n/γ_n, by the recurrence."""
        before, monic = fmpq_poly([]), fmpq_poly([1])
        for k in range(self.degree):
            middle, square = map(to_fmpq, self.recurrence(k))
            before, monic = monic, monic.left_shift(1) - monic * middle - before * square
        return monic

    def exact_monic_norm(self) -> Fraction:
        """γ_n^-2."""
        return math.prod((self.recurrence(k + 1)[1] for k in range(self.degree)), start=Fraction(1))

    def monic_coefficients(self) -> list[arb]:
        """The coefficients of p_n/γ_n from the constant up, found from the top down by the equation."""
        n, equation = self.degree, self.equation
        sigma0, sigma1, sigma2 = equation.sigma
        tau0, tau1 = map(ball, equation.tau)
        found = [arb(0), arb(1)]
        for k in range(n - 1, -1, -1):
            above = (k + 1) * ((tau0 + sigma1 * k) * found[-1] + sigma0 * (k + 2) * found[-2])
            found.append(above / ((n - k) * (tau1 + sigma2 * (k + n - 1))))
        return found[:0:-1]
