"""Spherical and hyperspherical harmonics. docs/proofs/closed-forms.md derives the formulas."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise
from typing import Literal

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer
from precise_entropy.balls.products import Product, Sum
from precise_entropy.densities import Density, Envelope, Factor
from precise_entropy.densities.distributions import COSINE, JacobiDistribution
from precise_entropy.densities.geometry import Geometry, Point, Value
from precise_entropy.densities.gradients import factor_fisher, mean_of
from precise_entropy.densities.points import Root, square_at, value_at
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, MethodError
from precise_entropy.families import Gegenbauer
from precise_entropy.families.jacobi import HALF
from precise_entropy.families.powers import jacobi_mass
from precise_entropy.functionals import checked_base, shannon_entropy
from precise_entropy.functionals.shannon import entropy_at
from precise_entropy.parameters import quantum_numbers


@documented(DomainError, LimitError, MethodError)
def spherical_entropy(
    l: Number,
    m: Number,
    *,
    digits: int = 30,
    method: str = "auto",
    real: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """The entropy of the spherical harmonic Y_lm, which is that of the rigid rotator.

    It is −∫ |Y_lm|² ln |Y_lm|² dΩ over the unit sphere.

    Examples
    --------
    >>> print(pe.spherical_entropy(4, 2, digits=12))
    2.20575675687
    """
    return shannon_entropy(spherical_density(l, m, real), checked_base(base)).enclose(digits, method)


@documented(DomainError, LimitError, MethodError)
def hyperspherical_entropy(
    mu: Iterable[Number] | str,
    *,
    digits: int = 30,
    method: str = "auto",
    real: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """The entropy of a harmonic on the unit sphere in D dimensions.

    Parameters
    ----------
    mu : sequence of int, or str
        The D − 1 quantum numbers μ_1 ≥ … ≥ |μ_(D−1)|, or text such as "3:2:1". In three dimensions they are
        (l, m).

    Examples
    --------
    >>> print(pe.hyperspherical_entropy((3, 2, 1), digits=12))
    2.44084748303
    """
    return shannon_entropy(hyperspherical_density(mu, real), checked_base(base)).enclose(digits, method)


def spherical_density(l: Number, m: Number, real: bool = False) -> Density:
    return Harmonic.spherical(l, m, real).density()


def hyperspherical_density(mu: Iterable[Number] | str, real: bool = False) -> Density:
    return Harmonic.hyperspherical(mu, real).density()


@dataclass(frozen=True)
class Harmonic:
    numbers: tuple[int, ...]
    """μ_1 to |μ_{D−1}|"""
    wave: Literal["complex", "cosine", "sine"]
    """Its factor in the azimuth"""

    @classmethod
    def spherical(cls, l: Number, m: Number, real: bool = False) -> "Harmonic":
        orbital, magnetic = exact_integer(l, "l", minimum=0), exact_integer(m, "m")
        if abs(magnetic) > orbital:
            raise DomainError(f"|m| must be at most l, but m = {magnetic} and l = {orbital}")
        return cls._of((orbital, magnetic), real)

    @classmethod
    def hyperspherical(cls, mu: Iterable[Number] | str, real: bool = False) -> "Harmonic":
        numbers = quantum_numbers(mu)
        if not numbers:
            raise DomainError("mu must hold D − 1 integers, for a dimension D of at least 2")
        found = cls._of(numbers, real)
        if any(upper < lower for upper, lower in pairwise(found.numbers)):
            raise DomainError("mu must not increase: μ_1 ≥ μ_2 ≥ … ≥ |μ_{D−1}|")
        return found

    @classmethod
    def _of(cls, numbers: tuple[int, ...], real: bool) -> "Harmonic":
        if not isinstance(real, bool):
            raise TypeError(f"real must be True or False, not {type(real).__name__}")
        m = numbers[-1]
        return cls((*numbers[:-1], abs(m)), "complex" if not (real and m) else "cosine" if m > 0 else "sine")

    @property
    def dimension(self) -> int:
        """The dimension of the space round the sphere"""
        return len(self.numbers) + 1

    @property
    def winding(self) -> int:
        """How many times its phase turns round the axis"""
        return self.numbers[-1] if self.wave == "complex" else 0

    def factors(self) -> tuple[Factor, ...]:
        """The azimuth, and then the polar angles."""
        azimuth = Factor(None if self.wave == "complex" else COSINE, _OVER_A_TURN)
        count, pairs = len(self.numbers), enumerate(pairwise(self.numbers))
        return azimuth, *(
            _polar(upper - lower, Fraction(count - 1 - k, 2) + lower, lower) for k, (upper, lower) in pairs
        )

    def density(self) -> Density:
        return Density(self.factors(), self._geometry)

    def angles(self, point: Point) -> list[Root]:
        """The cosines for the factors, from Cartesian coordinates. The last coordinate is the polar axis.

        Where an angle is undefined, another factor is zero or the density does not depend on it.
        """
        squares = list(accumulate(x * x for x in point))
        polar = [
            Root.of(x, 1 / square) if square else Root.of(1)
            for x, square in zip(point[2:], squares[2:], strict=True)
        ]
        if self.wave == "complex" or not squares[1]:
            return [Root.of(1), *reversed(polar)]
        cosine = Gegenbauer(self.numbers[-1], Fraction(0))  # Its square is 2cos²(mφ).
        twice = square_at(cosine, Root.of(point[0], 1 / squares[1])).rational()
        assert twice is not None
        share = twice / 2
        return [Root.of(1, share if self.wave == "cosine" else 1 - share), *reversed(polar)]

    def gradient(self) -> Sum:
        """Fisher's information from its definition. An angle's share is over the squared sines before it."""
        total = Sum.of(0 if self.wave == "complex" else 4 * self.numbers[-1] ** 2)
        for factor in reversed(self.factors()[1:]):
            inner = total * mean_of(factor, {1: -1, -1: -1}) if total.terms else total
            total = factor_fisher(factor, {1: 1, -1: 1}) + inner
        return total

    def _geometry(self) -> Geometry:
        def pdf(point: Point) -> Value:
            if not any(point):
                raise DomainError("a direction on the sphere needs a vector that is not zero")
            return value_at(self.factors(), self.angles(point))

        l, size = self.numbers[0], self.dimension
        fisher = 4 * l * (l + size - 2) - 2 * self.winding * (2 * l + size - 2)
        return Geometry(
            size - 1,
            size,
            lambda: Sum.of(fisher),
            lambda: Sum.of(1),
            pdf,
            lambda: (Fraction(1), Fraction(1)),
            self.gradient,
        )


_OVER_A_TURN = Envelope(lambda: (Product.of(2) * Product.pi()) ** -1)


def _polar(degree: int, lam: Fraction, power: int) -> Factor:
    """The factor of one polar angle: c_λ p_n(x)² (1 − x²)^power for x = cos θ."""
    alpha, exponent = Span.at(lam - HALF), Span.at(power)
    envelope = Envelope(lambda: jacobi_mass(alpha, alpha) ** -1, ((1, exponent), (-1, exponent)))
    return Factor(JacobiDistribution(degree, alpha, alpha), envelope)


spherical_sum = partial(entropy_at, spherical_density)
hyperspherical_sum = partial(entropy_at, hyperspherical_density)
