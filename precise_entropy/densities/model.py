"""A density as a product of factors p_n(x)²·v(x), one for each coordinate. Building one computes nothing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from flint import arb

from precise_entropy.balls.exact import Span
from precise_entropy.balls.products import Product
from precise_entropy.densities.distributions import Distribution, StateDistribution
from precise_entropy.densities.geometry import Geometry
from precise_entropy.families.typed import Wavefunction


@dataclass(frozen=True)
class Envelope:
    """v(x) = scale · Π|x − point|^exponent · exp(−linear·x − quadratic·x²)"""

    scale: Callable[[], Product]
    """It is built only when a value is computed."""
    powers: tuple[tuple[int, Span], ...] = ()
    """Each point is an end of the support, and comes with its exponent."""
    linear: int = 0
    quadratic: int = 0
    exact_mean_log: Fraction | None = None
    """⟨ln v⟩ where it is known to be rational. No precision decides the rounding of such a value."""

    @property
    def is_constant(self) -> bool:
        return not (self.linear or self.quadratic or any(span.lower or span.upper for _, span in self.powers))

    def mean_log(self, distribution: Distribution | None) -> arb:
        """⟨ln v⟩. A constant needs no distribution."""
        total = self.scale().log()
        if distribution is None:
            return total
        powers = [(point, exponent) for point, exponent in self.powers if exponent.lower or exponent.upper]
        means = distribution.mean_log_distances() if powers else {}
        for point, exponent in powers:
            total += exponent.ball() * means[point]
        for order, coefficient in enumerate((self.linear, self.quadratic), 1):
            if coefficient:
                total -= coefficient * distribution.moment(order)
        return total


@dataclass(frozen=True)
class OwnWeight:
    """The envelope v = w, for a weight w of mass 1 that only a method can integrate."""


@dataclass(frozen=True)
class Factor:
    """One coordinate x, which has that distribution, and in which the density is p_n(x)²·v(x)."""

    distribution: Distribution | None
    """None for a uniform coordinate, whose density is its constant envelope."""
    envelope: Envelope | OwnWeight | None = None
    """None for v = 1: the density p_n² against μ itself."""


def _no_geometry() -> Geometry:
    raise ValueError("this density is known only by its factors")


@dataclass(frozen=True)
class Density:
    """The product of factors in independent coordinates."""

    factors: tuple[Factor, ...]
    geometry: Callable[[], Geometry] = field(default=_no_geometry, compare=False)

    @property
    def wave(self) -> Wavefunction | None:
        """For a user's state, whose geometry has no closed forms."""
        first = self.factors[0].distribution
        return first.wave if isinstance(first, StateDistribution) else None

    @classmethod
    def of(cls, distribution: Distribution | None, envelope: Envelope | OwnWeight | None = None) -> "Density":
        return cls((Factor(distribution, envelope),))
