"""The state R(r)·Y(Ω) of a central potential, as the product of a radial and an angular part."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from precise_entropy.balls.products import Product, Sum
from precise_entropy.densities import Density, Factor
from precise_entropy.densities.geometry import Geometry, Point, Value
from precise_entropy.densities.gradients import Powers, factor_fisher, mean_of
from precise_entropy.densities.points import Root, value_at
from precise_entropy.errors import DomainError
from precise_entropy.quantum.harmonics import Harmonic


@dataclass(frozen=True)
class Radial:
    """A radial part in one space, where the radius is r and the conjugate one is p."""

    factor: Factor
    dimension: int
    orbital: int
    square: Callable[[], Sum]
    """⟨r²⟩"""
    conjugate_square: Callable[[], Sum]
    """⟨p²⟩"""
    barrier: Callable[[], Sum]
    """(2l + D − 2)·⟨r^-2⟩"""
    coordinate: Callable[[Fraction], Root]
    """The factor's x, from r²"""
    reach: Callable[[], Fraction]
    """A radius that holds nearly all of it"""
    metric: Callable[[], tuple[Product, Powers]]
    """(dx/dr)², as a constant and powers of the distances to the ends"""
    inverse_square: Callable[[], tuple[Product, Powers]]
    """1/r², likewise"""
    is_gaussian: bool = False

    def density(self) -> Density:
        return Density((self.factor,), self._geometry)

    def _geometry(self) -> Geometry:
        def variance() -> Sum:
            raise ValueError("a radial part has no variance of its own; take the whole state")

        def pdf(point: Point) -> Value:
            if point[0] < 0:
                raise DomainError("a radius must not be negative")
            return value_at((self.factor,), [self.coordinate(point[0] ** 2)])

        l, spread = self.orbital, 2 * self.orbital + self.dimension - 2
        fisher = partial(self.fisher, Fraction(4 * l * (spread - l), spread or 1))
        return Geometry(
            1, 1, fisher, variance, pdf, lambda: (Fraction(0), self.reach()), self.gradient, is_part=True
        )

    def gradient(self, angular: Sum | None = None) -> Sum:
        """Fisher's information from its definition, given that of the angular part."""
        (speed, metric), (scale, powers) = self.metric(), self.inverse_square()
        total = Sum.of(1, speed) * factor_fisher(self.factor, metric)
        return (
            total + Sum.of(1, scale) * mean_of(self.factor, powers) * angular
            if angular and angular.terms
            else total
        )

    def fisher(self, share: Fraction) -> Sum:
        """4⟨p²⟩, less that many times the barrier"""
        return Sum.of(4) * self.conjugate_square() + Sum.of(-share) * self.barrier()


def central_density(radial: Radial, harmonic: Harmonic, part: str = "total") -> Density:
    if part not in ("total", "radial", "angular"):
        raise ValueError(f"part must be total, radial or angular, not {part!r}")
    if part != "total":
        return radial.density() if part == "radial" else harmonic.density()
    factors = radial.factor, *harmonic.factors()

    def pdf(point: Point) -> Value:
        square = sum((x * x for x in point), Fraction(0))
        return value_at(factors, [radial.coordinate(square), *harmonic.angles(point)])

    def geometry() -> Geometry:
        # The phase exp(imφ) has kinetic energy, but no part in the density.
        fisher = partial(radial.fisher, Fraction(2 * harmonic.winding))
        size = radial.dimension
        return Geometry(
            size,
            size,
            fisher,
            radial.square,
            pdf,
            lambda: (Fraction(0), radial.reach()),
            lambda: radial.gradient(harmonic.gradient()),
            radial.is_gaussian,
        )

    return Density(factors, geometry)
