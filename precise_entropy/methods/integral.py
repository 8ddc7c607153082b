"""What a method is asked for: the integral of a function of p_n² against the polynomial's weight."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.families import Jacobi, Polynomial
from precise_entropy.families.jacobi import HALF


class Kernel(ABC):
    """A function of y = p_n². A subclass is a frozen dataclass, so that equal integrals are found once."""

    @abstractmethod
    def exact_integral(self, polynomial: Polynomial) -> Fraction | None:
        """The integral where it is known to be rational, as no precision then decides its rounding."""


@dataclass(frozen=True)
class EntropyKernel(Kernel):
    """−y ln y, whose integral is E_n."""

    def exact_integral(self, polynomial: Polynomial) -> Fraction | None:
        n = polynomial.degree
        if n == 0:
            return Fraction(0)
        if isinstance(polynomial, Jacobi) and abs(polynomial.alpha) == abs(polynomial.beta) == HALF:
            if polynomial.alpha != polynomial.beta:
                return Fraction(-2 * n, 2 * n + 1)
            return Fraction(-n, n + 1) if polynomial.alpha > 0 else None
        return None


ENTROPY = EntropyKernel()


@dataclass(frozen=True)
class Integral:
    kernel: Kernel
    polynomial: Polynomial

    def exact_value(self) -> Fraction | None:
        return self.kernel.exact_integral(self.polynomial)
