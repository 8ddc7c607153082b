"""Hydrogen and hydrogen-like ions. docs/definitions.md derives the formulas."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.densities import Density, Envelope
from precise_entropy.densities.distributions import JacobiDistribution, LaguerreDistribution
from precise_entropy.errors import DomainError
from precise_entropy.families.log_moments import jacobi_log_mass
from precise_entropy.functionals import shannon_entropy
from precise_entropy.quantum.harmonics import spherical_density
from precise_entropy.quantum.parts import select_part


def hydrogen_position_entropy(
    n: Number,
    l: Number,
    m: Number,
    charge: Number = 1,
    *,
    digits: int = 30,
    method: str = "auto",
    part: str = "total",
) -> Enclosure:
    """−∫ ρ ln ρ d³r for the state (n, l, m). `part` is "total", "radial" or "angular".

    >>> print(hydrogen_position_entropy(1, 0, 0, digits=10))  # 3 + ln π
    4.144729886
    """
    return shannon_entropy(position_density(n, l, m, charge, part)).enclose(digits, method)


def hydrogen_momentum_entropy(
    n: Number,
    l: Number,
    m: Number,
    charge: Number = 1,
    *,
    digits: int = 30,
    method: str = "auto",
    part: str = "total",
) -> Enclosure:
    """−∫ γ ln γ d³p for the state (n, l, m). `part` is "total", "radial" or "angular"."""
    return shannon_entropy(momentum_density(n, l, m, charge, part)).enclose(digits, method)


def position_density(n: Number, l: Number, m: Number, charge: Number = 1, part: str = "total") -> Density:
    return select_part(part, radial_position_density(n, l, charge), spherical_density(l, m))


def momentum_density(n: Number, l: Number, m: Number, charge: Number = 1, part: str = "total") -> Density:
    return select_part(part, radial_momentum_density(n, l, charge), spherical_density(l, m))


def radial_position_density(n: Number, l: Number, charge: Number = 1) -> Density:
    return _radial_position(*_checked(n, l, charge))


def radial_momentum_density(n: Number, l: Number, charge: Number = 1) -> Density:
    return _radial_momentum(*_checked(n, l, charge))


def _radial_position(n: int, l: int, z: Span) -> Density:
    """With x = 2Zr/n, R² = C x^(2l) e^-x p(x)², and R² r² dr = x p² dμ/(2n) for Laguerre's α = 2l + 1."""

    def log_scale() -> arb:
        return 3 * (2 * z.ball() / n).log() - arb(2 * n).log() - arb(2 * l + 2).lgamma()

    distribution = LaguerreDistribution(n - l - 1, Span.at(2 * l + 1), is_tilted=True)
    return Density.of(distribution, Envelope(log_scale, ((0, Span.at(2 * l)),), linear=1))


def _radial_momentum(n: int, l: int, z: Span) -> Density:
    """With x = (Z² − n²p²)/(Z² + n²p²), the probability is (1 + x) dν for Gegenbauer's λ = l + 1."""
    alpha = Span.at(l + Fraction(1, 2))

    def log_scale() -> arb:
        return -3 * (z.ball() / n).log() - jacobi_log_mass(alpha.ball(), alpha.ball())

    # The density is (n/Z)³ c_λ p² (1−x)^l (1+x)^(l+4).
    envelope = Envelope(log_scale, ((1, Span.at(l)), (-1, Span.at(l + 4))))
    return Density.of(JacobiDistribution(n - l - 1, alpha, alpha, is_tilted=True), envelope)


def _checked(n: Number, l: Number, charge: Number) -> tuple[int, int, Span]:
    principal, orbital = exact_integer(n, "n", minimum=1), exact_integer(l, "l", minimum=0)
    if orbital >= principal:
        raise DomainError(f"l must be below n, but l = {orbital} and n = {principal}")
    return principal, orbital, exact_span(charge, "charge").require_above(0, "charge")
