"""Entropies of orthogonal polynomials: the classical families, and those of a user's weight."""

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.densities.classical import (
    gegenbauer_density,
    hermite_density,
    jacobi_density,
    laguerre_density,
)
from precise_entropy.densities.weights import weight_density
from precise_entropy.functionals import checked_base, shannon_entropy
from precise_entropy.weights import Weight, WeightPolynomial


def gegenbauer_entropy(
    n: Number,
    lam: Number,
    *,
    digits: int = 30,
    method: str = "auto",
    density: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """E_n = −∫ p_n² ln p_n² dμ for the weight (1−x²)^(λ−1/2) of mass 1, with λ > −1/2.

    With `density`, it is the entropy −∫ p_n² w ln(p_n² w) dx of the whole density.
    With `base=2` it is in bits.

    >>> gegenbauer_entropy(10, "1/2", digits=20).round()
    Decimal('-0.53791352679604661190')
    """
    return shannon_entropy(gegenbauer_density(n, lam, density), checked_base(base)).enclose(digits, method)


def jacobi_entropy(
    n: Number,
    alpha: Number,
    beta: Number,
    *,
    digits: int = 30,
    method: str = "auto",
    density: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """E_n for the weight (1−x)^α (1+x)^β of mass 1, with α, β > −1; or the whole density's entropy."""
    return shannon_entropy(jacobi_density(n, alpha, beta, density), checked_base(base)).enclose(
        digits, method
    )


def laguerre_entropy(
    n: Number,
    alpha: Number,
    *,
    digits: int = 30,
    method: str = "auto",
    density: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """E_n for the weight x^α exp(−x) of mass 1, with α > −1; or the whole density's entropy."""
    return shannon_entropy(laguerre_density(n, alpha, density), checked_base(base)).enclose(digits, method)


def hermite_entropy(
    n: Number, *, digits: int = 30, method: str = "auto", density: bool = False, base: Number | None = None
) -> Enclosure:
    """E_n for the weight exp(−x²) of mass 1; or the whole density's entropy."""
    return shannon_entropy(hermite_density(n, density), checked_base(base)).enclose(digits, method)


def weight_entropy(
    n: Number,
    weight: Weight,
    *,
    digits: int = 30,
    method: str = "auto",
    density: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """E_n for a weight that a formula gives, scaled to mass 1; or the whole density's entropy.

    It raises `DomainError` if the weight is proved to be no measure with the moments that n needs, and
    `PrecisionError` if it cannot be bounded.

    >>> print(weight_entropy(10, Weight("exp(-x^4)", support=("-inf", "inf")), digits=20))
    -4.7696470214255233817
    """
    return shannon_entropy(
        weight_density(WeightPolynomial.checked(n, weight), density), checked_base(base)
    ).enclose(digits, method)
