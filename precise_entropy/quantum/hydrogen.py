"""Hydrogen and hydrogen-like ions. docs/proofs/closed-forms.md derives the formulas."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.balls.products import Product, Sum
from precise_entropy.densities import Density, Envelope, Factor
from precise_entropy.densities.distributions import JacobiDistribution, LaguerreDistribution
from precise_entropy.densities.points import Root
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, MethodError
from precise_entropy.families.powers import jacobi_mass
from precise_entropy.functionals import checked_base, shannon_entropy
from precise_entropy.functionals.shannon import entropy_at
from precise_entropy.quantum.central import Radial, central_density
from precise_entropy.quantum.harmonics import Harmonic


@documented(DomainError, LimitError, MethodError)
def hydrogen_position_entropy(
    n: Number,
    l: Number,
    m: Number,
    charge: Number = 1,
    *,
    digits: int = 30,
    method: str = "auto",
    part: str = "total",
    real: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """The entropy −∫ ρ ln ρ d³r of a state of hydrogen in position, in atomic units.

    Parameters
    ----------
    n : int
        The principal quantum number, above l.

    Examples
    --------
    >>> print(pe.hydrogen_position_entropy(1, 0, 0, digits=10))  # 3 + ln π
    4.144729886
    """
    return shannon_entropy(position_density(n, l, m, charge, part, real), checked_base(base)).enclose(
        digits, method
    )


@documented(DomainError, LimitError, MethodError)
def hydrogen_momentum_entropy(
    n: Number,
    l: Number,
    m: Number,
    charge: Number = 1,
    *,
    digits: int = 30,
    method: str = "auto",
    part: str = "total",
    real: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """The entropy −∫ γ ln γ d³p of a state of hydrogen in momentum, in atomic units.

    Parameters
    ----------
    n : int
        The principal quantum number, above l.

    Examples
    --------
    >>> print(pe.hydrogen_momentum_entropy(1, 0, 0, digits=10))
    2.421862341
    """
    return shannon_entropy(momentum_density(n, l, m, charge, part, real), checked_base(base)).enclose(
        digits, method
    )


def position_density(
    n: Number, l: Number, m: Number, charge: Number = 1, part: str = "total", real: bool = False
) -> Density:
    return central_density(_Level.of(n, l, charge).position(), Harmonic.spherical(l, m, real), part)


def momentum_density(
    n: Number, l: Number, m: Number, charge: Number = 1, part: str = "total", real: bool = False
) -> Density:
    return central_density(_Level.of(n, l, charge).momentum(), Harmonic.spherical(l, m, real), part)


def position_nd_density(
    n: Number, mu: Iterable[Number] | str, charge: Number = 1, real: bool = False
) -> Density:
    harmonic = Harmonic.hyperspherical(mu, real)
    return central_density(_Level.of(n, harmonic.numbers[0], charge, harmonic.dimension).position(), harmonic)


def momentum_nd_density(
    n: Number, mu: Iterable[Number] | str, charge: Number = 1, real: bool = False
) -> Density:
    harmonic = Harmonic.hyperspherical(mu, real)
    return central_density(_Level.of(n, harmonic.numbers[0], charge, harmonic.dimension).momentum(), harmonic)


def radial_position_density(n: Number, l: Number, charge: Number = 1) -> Density:
    return _Level.of(n, l, charge).position().density()


def radial_momentum_density(n: Number, l: Number, charge: Number = 1) -> Density:
    return _Level.of(n, l, charge).momentum().density()


@dataclass(frozen=True)
class _Level:
    """The radial state in the potential −Z/r. Its energy is −Z²/(2η²), where η = n + (D − 3)/2."""

    n: int
    l: int
    charge: Span
    dimension: int

    @classmethod
    def of(cls, n: Number, l: Number, charge: Number, dimension: int = 3) -> "_Level":
        principal, orbital = exact_integer(n, "n", minimum=1), exact_integer(l, "l", minimum=0)
        if orbital >= principal:
            raise DomainError(f"l must be below n, but l = {orbital} and n = {principal}")
        return cls(principal, orbital, exact_span(charge, "charge").require_above(0, "charge"), dimension)

    @property
    def eta(self) -> Fraction:
        return self.n + Fraction(self.dimension - 3, 2)

    @property
    def spread(self) -> int:
        """2l + D − 2"""
        return 2 * self.l + self.dimension - 2

    def unit(self, power: int) -> Product:
        """(Z/η)^power"""
        return (Product.of(self.charge) / Product.of(self.eta)) ** power

    def square_radius(self) -> Sum:
        return Sum.of((5 * self.eta**2 + 1 - Fraction(3 * (self.spread**2 - 1), 4)) / 2, self.unit(-2))

    def square_momentum(self) -> Sum:
        return Sum.of(1, self.unit(2))

    def position(self) -> Radial:
        """With x = 2Zr/η, R² = C x^(2l) e^-x p², and the probability is x p² dμ/(2η) for α = 2l + D − 2."""
        size, eta = self.dimension, self.eta

        def scale() -> Product:
            return self.unit(size) * Product.of(2 ** (size - 1) / eta) / Product.gamma(self.spread + 1)

        distribution = LaguerreDistribution(self.n - self.l - 1, Span.at(self.spread), is_tilted=True)
        return Radial(
            Factor(distribution, Envelope(scale, ((0, Span.at(2 * self.l)),), linear=1)),
            size,
            self.l,
            square=self.square_radius,
            conjugate_square=self.square_momentum,
            barrier=lambda: Sum.of(2 / eta, self.unit(2)),
            coordinate=lambda square: Root.of(2 * self.charge.exact("charge") / eta, square),
            reach=lambda: eta * (Fraction(9, 4) * eta + 4) / self.charge.middle,
            metric=lambda: (Product.of(4) * self.unit(2), {}),
            inverse_square=lambda: (Product.of(4) * self.unit(2), {0: -2}),
        )

    def momentum(self) -> Radial:
        """With x = (Z² − η²p²)/(Z² + η²p²), the probability is (1 + x) dν for λ = l + (D − 1)/2."""
        size, alpha = self.dimension, Span.at(Fraction(self.spread, 2))

        def coordinate(square: Fraction) -> Root:
            ratio = square * (self.eta / self.charge.exact("charge")) ** 2
            return Root.of((1 - ratio) / (1 + ratio))

        # The density is (η/Z)^D c_λ p² (1−x)^l (1+x)^(l+D+1).
        powers = (1, Span.at(self.l)), (-1, Span.at(self.l + size + 1))
        envelope = Envelope(lambda: self.unit(-size) / jacobi_mass(alpha, alpha), powers)
        return Radial(
            Factor(JacobiDistribution(self.n - self.l - 1, alpha, alpha, is_tilted=True), envelope),
            size,
            self.l,
            square=self.square_momentum,
            conjugate_square=self.square_radius,
            barrier=lambda: Sum.of(8 * self.eta - 3 * self.spread, self.unit(-2)),
            coordinate=coordinate,
            reach=lambda: 3 * self.charge.middle / self.eta,
            metric=lambda: (self.unit(-2), {1: 1, -1: 3}),
            inverse_square=lambda: (self.unit(-2), {1: -1, -1: 1}),
        )


position_sum = partial(entropy_at, position_density)
momentum_sum = partial(entropy_at, momentum_density)
radial_position_sum = partial(entropy_at, radial_position_density)
radial_momentum_sum = partial(entropy_at, radial_momentum_density)
