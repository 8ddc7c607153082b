"""What a method is asked for: the integral of a function of p_n² against the polynomial's weight."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias, TypeGuard

from precise_entropy.families import Jacobi, Polynomial
from precise_entropy.families.box import BoxWave
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.families.jacobi import HALF
from precise_entropy.families.typed import Wavefunction

if TYPE_CHECKING:
    from precise_entropy.weights import WeightPolynomial

Orthonormal: TypeAlias = "Polynomial | WeightPolynomial | BoxWave | Wavefunction"


def is_of_weight(polynomial: Orthonormal) -> TypeGuard["WeightPolynomial"]:
    """It tells them apart without importing the code for weights."""
    return not isinstance(polynomial, Polynomial | BoxWave | Wavefunction)


class Kernel(ABC):
    """A function of y = p_n². A subclass is a frozen dataclass, so that equal integrals are found once."""

    def __str__(self) -> str:
        """For the log."""
        return type(self).__name__.removesuffix("Kernel").lower()

    @abstractmethod
    def exact_integral(self, polynomial: Orthonormal) -> Fraction | None:
        """The integral where it is known to be rational, as no precision then decides its rounding."""


@dataclass(frozen=True)
class EntropyKernel(Kernel):
    """−y ln y, whose integral is E_n."""

    def exact_integral(self, polynomial: Orthonormal) -> Fraction | None:
        n = polynomial.degree
        if n == 0:
            return Fraction(0)
        if is_of_weight(polynomial):
            from precise_entropy.weights.exact import as_jacobi

            polynomial = as_jacobi(n, polynomial.weight) or polynomial
        if isinstance(polynomial, Jacobi) and abs(polynomial.alpha) == abs(polynomial.beta) == HALF:
            if polynomial.alpha != polynomial.beta:
                return Fraction(-2 * n, 2 * n + 1)
            return Fraction(-n, n + 1) if polynomial.alpha > 0 else None
        return None


@dataclass(frozen=True)
class LogWeightKernel(Kernel):
    """−y ln w(x), for the weight w of mass 1. The classical families have closed forms in its place."""

    def exact_integral(self, polynomial: Orthonormal) -> Fraction | None:
        from precise_entropy.weights.exact import own_entropy

        if is_of_weight(polynomial) and polynomial.degree == 0:
            return own_entropy(polynomial.weight)
        return None


@dataclass(frozen=True)
class PowerKernel(Kernel):
    """y^order. Its `Integral` stands for the logarithm of the integral, which itself may be of any size."""

    order: Fraction
    weight: ClassicalWeight | None = None
    """For a classical family: what takes the place of its weight, over the same mass."""
    of_density: bool = False
    """For a user's weight w of mass 1: whether the integral is of (y·w)^order against dx."""

    def exact_integral(self, polynomial: Orthonormal) -> Fraction | None:
        return None


@dataclass(frozen=True)
class MeanKernel(Kernel):
    """For a user's state: what the other densities have in closed form."""

    name: str

    def __str__(self) -> str:
        return self.name

    def exact_integral(self, polynomial: Orthonormal) -> Fraction | None:
        return None


ENTROPY, LOG_WEIGHT = EntropyKernel(), LogWeightKernel()
ENERGY, VARIANCE, FISHER = map(MeanKernel, ("energy", "variance", "fisher"))


@dataclass(frozen=True)
class Integral:
    kernel: Kernel
    polynomial: Orthonormal

    def exact_value(self) -> Fraction | None:
        return self.kernel.exact_integral(self.polynomial)
