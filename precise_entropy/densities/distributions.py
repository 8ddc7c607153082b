"""How one coordinate is distributed: as p_n² dμ, perhaps times a linear factor.

The parameters are spans, and each mean holds for every value in them.
docs/proofs/closed-forms.md derives the means.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from flint import arb

from precise_entropy.balls.convert import Rational, ball
from precise_entropy.balls.exact import Span
from precise_entropy.balls.special import digamma
from precise_entropy.families import Classical, Hermite, Laguerre, Polynomial
from precise_entropy.families.box import BoxWave
from precise_entropy.families.jacobi import jacobi_or_gegenbauer
from precise_entropy.families.log_moments import jacobi_log_mean
from precise_entropy.families.typed import Wavefunction

if TYPE_CHECKING:
    from precise_entropy.weights import WeightPolynomial


class Distribution(ABC):
    """It is `share` times p_n² times the polynomial's weight, as far as functions of p_n² can tell."""

    @property
    @abstractmethod
    def polynomial(self) -> "Polynomial | WeightPolynomial | BoxWave | Wavefunction":
        """At the midpoints of the parameters."""

    @property
    def share(self) -> Rational:
        return 1

    @property
    def is_exact(self) -> bool:
        """Whether no parameter is a ball."""
        return True

    @property
    def size(self) -> Rational:
        """About how large the terms are that cancel in a sum of its means. It chooses a precision only."""
        return 1

    @property
    def tilted_end(self) -> int | None:
        """The end whose distance is the linear factor, if there is one."""
        return None

    def exact_polynomial(self) -> Classical:
        """With its own weight, and no linear factor."""
        polynomial = self.polynomial
        if not self.is_exact or not isinstance(polynomial, Classical):
            raise ValueError("the parameters of the weight must be exact for this measure, not balls")
        return replace(polynomial, moment=0) if isinstance(polynomial, Laguerre) else polynomial

    def mean_log_distances(self) -> dict[int, arb]:
        """⟨ln|x − point|⟩ for each end of the support."""
        return {}

    def moment(self, order: int) -> arb:
        """⟨x⟩ or ⟨x²⟩, from the recurrence. A subclass with a ball or a linear factor has its own."""
        polynomial = self.polynomial
        if not isinstance(polynomial, Polynomial):
            raise ValueError("the moments are known for a polynomial with an exact recurrence")
        (middle, below), (_, above) = (polynomial.recurrence(polynomial.degree + k) for k in (0, 1))
        return ball(middle if order == 1 else middle * middle + below + above)


@dataclass(frozen=True)
class JacobiDistribution(Distribution):
    degree: int
    alpha: Span
    beta: Span
    is_tilted: bool = False
    """Whether it has the factor 1 + x. That needs α = β, and leaves the mean of an even function alone."""

    def __post_init__(self) -> None:
        if self.is_tilted and self.alpha != self.beta:
            raise ValueError("the factor 1 + x needs alpha = beta")

    @cached_property
    def polynomial(self) -> Polynomial:
        return jacobi_or_gegenbauer(self.degree, self.alpha.middle, self.beta.middle)

    @property
    def tilted_end(self) -> int | None:
        return -1 if self.is_tilted else None

    @property
    def is_exact(self) -> bool:
        return self.alpha.is_point and self.beta.is_point

    @property
    def size(self) -> Rational:
        least = min(self.alpha.lower, self.beta.lower)
        return max(self.alpha.upper + self.beta.upper, 1 / (1 + least) ** 2)

    def mean_log_distances(self) -> dict[int, arb]:
        n, alpha, beta = self.degree, self.alpha.ball(), self.beta.ball()
        right = jacobi_log_mean(n, alpha, beta)
        left = right if self.is_exact and self.alpha == self.beta else jacobi_log_mean(n, beta, alpha)
        if not self.is_tilted:
            return {-1: left, 1: right}
        # The mean of x ln(1 + x) under p_n² dμ
        skew = (n + 1) / (2 * (alpha + n + 1)) + (n / (2 * (alpha + n)) if n else 0)
        return {-1: left + skew, 1: right - skew}

    def moment(self, order: int) -> arb:
        if self.is_tilted or not self.is_exact:
            raise ValueError("the moments are known for exact parameters and no linear factor")
        return super().moment(order)


@dataclass(frozen=True)
class LaguerreDistribution(Distribution):
    degree: int
    alpha: Span
    is_tilted: bool = False
    """Whether it has the factor x. That needs an exact α."""

    def __post_init__(self) -> None:
        if self.is_tilted and not self.alpha.is_point:
            raise ValueError("the factor x needs an exact alpha")

    @property
    def polynomial(self) -> Polynomial:
        return Laguerre(self.degree, self.alpha.middle, moment=int(self.is_tilted))

    @property
    def share(self) -> Rational:
        return 1 / (2 * self.degree + self.alpha.middle + 1) if self.is_tilted else 1

    @property
    def tilted_end(self) -> int | None:
        return 0 if self.is_tilted else None

    @property
    def is_exact(self) -> bool:
        return self.alpha.is_point

    @property
    def size(self) -> Rational:
        return max(self.alpha.upper + self.degree, 1 / (1 + self.alpha.lower) ** 2)

    def mean_log_distances(self) -> dict[int, arb]:
        tilt = Fraction((2 * self.degree + 1) * self.share * self.is_tilted)
        return {0: digamma(self.alpha.ball() + (self.degree + 1)) + ball(tilt)}

    def moment(self, order: int) -> arb:
        if order != 1:
            raise ValueError("only the first moment is known for every parameter and linear factor")
        if self.is_tilted:
            return super().moment(2) * ball(self.share)
        return self.alpha.ball() + (2 * self.degree + 1)


@dataclass(frozen=True)
class HermiteDistribution(Distribution):
    degree: int

    @property
    def polynomial(self) -> Polynomial:
        return Hermite(self.degree)

    @property
    def size(self) -> Rational:
        return self.degree


@dataclass(frozen=True)
class BoxDistribution(Distribution):
    """The momentum in an infinite well of width 1."""

    level: int

    @property
    def polynomial(self) -> BoxWave:
        return BoxWave(self.level)


@dataclass(frozen=True)
class StateDistribution(Distribution):
    """The position or the momentum in a user's state; in three dimensions, its modulus."""

    wave: Wavefunction

    @property
    def polynomial(self) -> Wavefunction:
        return self.wave


COSINE = JacobiDistribution(1, Span.at(Fraction(-1, 2)), Span.at(Fraction(-1, 2)))
"""p_1² = 2cos²φ for a uniform angle φ. It stands for 2cos²(mφ) and 2sin²(mφ) too."""
