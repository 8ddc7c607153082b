"""The harmonic oscillator with m = ω = 1, whose position and momentum entropies are equal."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer
from precise_entropy.densities import Density, Envelope
from precise_entropy.densities.classical import hermite_density
from precise_entropy.densities.distributions import LaguerreDistribution
from precise_entropy.functionals import shannon_entropy
from precise_entropy.quantum.harmonics import spherical_density
from precise_entropy.quantum.parts import select_part


def oscillator_entropy(n: Number, *, digits: int = 30, method: str = "auto") -> Enclosure:
    """−∫ ψ_n² ln ψ_n² dx in one dimension."""
    return shannon_entropy(oscillator_density(n)).enclose(digits, method)


def oscillator_3d_entropy(
    nr: Number, l: Number, m: Number, *, digits: int = 30, method: str = "auto", part: str = "total"
) -> Enclosure:
    """−∫ ρ ln ρ d³r for the state with `nr` radial nodes. `part` is "total", "radial" or "angular"."""
    return shannon_entropy(oscillator_3d_density(nr, l, m, part)).enclose(digits, method)


def oscillator_density(n: Number) -> Density:
    return hermite_density(n, whole=True)


def oscillator_3d_density(nr: Number, l: Number, m: Number, part: str = "total") -> Density:
    return select_part(part, radial_density(nr, l), spherical_density(l, m))


def radial_density(nr: Number, l: Number) -> Density:
    """With x = r², R² = 2 x^l e^-x p(x)²/Γ(α+1), and R² r² dr = p² dμ for Laguerre's α = l + 1/2."""
    nodes, orbital = exact_integer(nr, "nr", minimum=0), exact_integer(l, "l", minimum=0)
    order = orbital + Fraction(3, 2)
    envelope = Envelope(lambda: arb.const_log2() - ball(order).lgamma(), ((0, Span.at(orbital)),), linear=1)
    return Density.of(LaguerreDistribution(nodes, Span.at(order - 1)), envelope)
