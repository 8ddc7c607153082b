"""The isotropic harmonic oscillator with m = 1. In momentum it is the same, with 1/ω for the frequency ω."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import partial

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.balls.products import Product, Sum
from precise_entropy.densities import Density, Envelope, Factor
from precise_entropy.densities.distributions import HermiteDistribution, LaguerreDistribution
from precise_entropy.densities.geometry import Geometry, Point, Value
from precise_entropy.densities.gradients import factor_fisher
from precise_entropy.densities.points import Root, value_at
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, MethodError
from precise_entropy.families.jacobi import HALF
from precise_entropy.functionals import checked_base, shannon_entropy
from precise_entropy.functionals.shannon import entropy_at
from precise_entropy.quantum.central import Radial, central_density
from precise_entropy.quantum.harmonics import Harmonic


@documented(DomainError, LimitError, MethodError)
def oscillator_entropy(
    n: Number, *, digits: int = 30, method: str = "auto", frequency: Number = 1, base: Number | None = None
) -> Enclosure:
    """The entropy −∫ ψ_n² ln ψ_n² dx of the harmonic oscillator in one dimension.

    Parameters
    ----------
    n : int
        The level, from 0 up.

    Returns
    -------
    Enclosure
        The entropy in position. That in momentum is the same at the frequency 1/ω.

    Examples
    --------
    >>> print(pe.oscillator_entropy(0, digits=10))  # (1 + ln π)/2
    1.072364943
    """
    return shannon_entropy(oscillator_density(n, frequency), checked_base(base)).enclose(digits, method)


@documented(DomainError, LimitError, MethodError)
def oscillator_3d_entropy(
    nr: Number,
    l: Number,
    m: Number,
    *,
    digits: int = 30,
    method: str = "auto",
    part: str = "total",
    frequency: Number = 1,
    real: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """The entropy −∫ ρ ln ρ d³r of the isotropic oscillator in three dimensions.

    Parameters
    ----------
    nr : int
        The count of radial nodes.

    Returns
    -------
    Enclosure
        The entropy in position. That in momentum is the same at the frequency 1/ω.

    Examples
    --------
    >>> print(pe.oscillator_3d_entropy(1, 2, 0, digits=10))
    4.389113538
    """
    density = oscillator_3d_density(nr, l, m, part, frequency, real)
    return shannon_entropy(density, checked_base(base)).enclose(digits, method)


def oscillator_density(n: Number, frequency: Number = 1, in_momentum: bool = False) -> Density:
    level, omega = exact_integer(n, "n", minimum=0), _frequency(frequency, in_momentum)
    factors = (
        Factor(
            HermiteDistribution(level),
            Envelope(lambda: (Product.of(omega) / Product.pi()) ** HALF, quadratic=1),
        ),
    )

    def pdf(point: Point) -> Value:
        return value_at(factors, [Root.of(point[0], omega.exact("frequency"))])

    def witness() -> Sum:
        return Sum.of(1, Product.of(omega)) * factor_fisher(factors[0], {})

    def geometry() -> Geometry:
        fisher, variance = (
            Sum.of(4 * level + 2, Product.of(omega)),
            Sum.of(level + HALF, Product.of(omega) ** -1),
        )
        reach = _reach(level + HALF, omega)
        return Geometry(
            1,
            1,
            lambda: fisher,
            lambda: variance,
            pdf,
            lambda: (-reach, reach),
            witness,
            is_gaussian=level == 0,
        )

    return Density(factors, geometry)


def oscillator_3d_density(
    nr: Number,
    l: Number,
    m: Number,
    part: str = "total",
    frequency: Number = 1,
    real: bool = False,
    in_momentum: bool = False,
) -> Density:
    return central_density(
        _radial(nr, l, _frequency(frequency, in_momentum), 3), Harmonic.spherical(l, m, real), part
    )


def oscillator_nd_density(
    nr: Number,
    mu: Iterable[Number] | str,
    frequency: Number = 1,
    real: bool = False,
    in_momentum: bool = False,
) -> Density:
    harmonic, omega = Harmonic.hyperspherical(mu, real), _frequency(frequency, in_momentum)
    return central_density(_radial(nr, harmonic.numbers[0], omega, harmonic.dimension), harmonic)


def radial_density(nr: Number, l: Number, frequency: Number = 1, in_momentum: bool = False) -> Density:
    return _radial(nr, l, _frequency(frequency, in_momentum), 3).density()


def _radial(nr: Number, l: Number, omega: Span, dimension: int) -> Radial:
    """With x = ωr², R² = 2 ω^(D/2) x^l e^-x p²/Γ(α+1), and the probability is p² dμ for α = l + D/2 − 1."""
    nodes, orbital = exact_integer(nr, "nr", minimum=0), exact_integer(l, "l", minimum=0)
    order = orbital + Fraction(dimension, 2)

    def scale() -> Product:
        return Product.of(2) * Product.of(omega) ** Fraction(dimension, 2) / Product.gamma(order)

    return Radial(
        Factor(
            LaguerreDistribution(nodes, Span.at(order - 1)),
            Envelope(scale, ((0, Span.at(orbital)),), linear=1),
        ),
        dimension,
        orbital,
        square=lambda: Sum.of(2 * nodes + order, Product.of(omega) ** -1),
        conjugate_square=lambda: Sum.of(2 * nodes + order, Product.of(omega)),
        barrier=lambda: Sum.of(2, Product.of(omega)),
        coordinate=lambda square: Root.of(square * omega.exact("frequency")),
        reach=lambda: _reach(2 * nodes + order, omega),
        metric=lambda: (Product.of(4) * Product.of(omega), {0: 1}),
        inverse_square=lambda: (Product.of(omega), {0: -1}),
        is_gaussian=nodes == orbital == 0,
    )


def _frequency(frequency: Number, in_momentum: bool) -> Span:
    omega = exact_span(frequency, "frequency").require_above(0, "frequency")
    return Span(1 / omega.upper, 1 / omega.lower) if in_momentum else omega


def _reach(energy: Fraction, omega: Span) -> Fraction:
    """A little past the turning point. It is for plots."""
    top, bottom = omega.middle.as_integer_ratio()
    return Fraction(math.sqrt(2 * energy) + 2.5) * Fraction(math.isqrt(10**4 * top * bottom), 100 * top)


oscillator_sum = partial(entropy_at, oscillator_density)
oscillator_3d_sum = partial(entropy_at, oscillator_3d_density)
radial_sum = partial(entropy_at, radial_density)
