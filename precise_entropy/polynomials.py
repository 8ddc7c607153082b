"""Entropies of orthogonal polynomials: the classical families, and those of a user's weight."""

from functools import partial
from typing import TYPE_CHECKING

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.densities.classical import (
    gegenbauer_density,
    hermite_density,
    jacobi_density,
    laguerre_density,
)
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, MethodError
from precise_entropy.functionals import checked_base, shannon_entropy
from precise_entropy.functionals.family import Family
from precise_entropy.functionals.shannon import entropy_at

if TYPE_CHECKING:
    from precise_entropy.weights import Weight


@documented(DomainError, LimitError, MethodError)
def gegenbauer_entropy(
    n: Number,
    lam: Number,
    *,
    digits: int = 30,
    method: str = "auto",
    density: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """The entropy E_n of the Gegenbauer polynomial of degree n.

    E_n = −∫ p_n² ln p_n² w dx, where w is (1−x²)^(λ−1/2) scaled to mass 1, and p_n is orthonormal. Legendre's
    polynomials are λ = 1/2.

    Examples
    --------
    >>> pe.gegenbauer_entropy(10, "1/2", digits=20).round()
    Decimal('-0.53791352679604661190')
    """
    return Family("gegenbauer", n, density, checked_base(base), method).entropy({"lambda": lam}, digits)


@documented(DomainError, LimitError, MethodError)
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
    """The entropy E_n of the Jacobi polynomial of degree n.

    E_n = −∫ p_n² ln p_n² w dx, where w is (1−x)^α (1+x)^β scaled to mass 1, and p_n is orthonormal.

    Parameters
    ----------
    alpha : Number
        The exponent α > −1. Text such as "0.1" or "1/3" is exact.
    beta : Number
        The exponent β > −1.

    Examples
    --------
    >>> print(pe.jacobi_entropy(5, "1/3", "7/4", digits=12))
    -1.33723217354
    """
    return Family("jacobi", n, density, checked_base(base), method).entropy(
        {"alpha": alpha, "beta": beta}, digits
    )


@documented(DomainError, LimitError, MethodError)
def laguerre_entropy(
    n: Number,
    alpha: Number,
    *,
    digits: int = 30,
    method: str = "auto",
    density: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """The entropy E_n of the Laguerre polynomial of degree n.

    E_n = −∫ p_n² ln p_n² w dx, where w is x^α exp(−x) scaled to mass 1, and p_n is orthonormal.

    Parameters
    ----------
    alpha : Number
        The exponent α > −1. Text such as "0.1" or "1/3" is exact.

    Examples
    --------
    >>> print(pe.laguerre_entropy(5, 0, digits=12))
    -8.11390894466
    """
    return Family("laguerre", n, density, checked_base(base), method).entropy({"alpha": alpha}, digits)


@documented(DomainError, LimitError, MethodError)
def hermite_entropy(
    n: Number, *, digits: int = 30, method: str = "auto", density: bool = False, base: Number | None = None
) -> Enclosure:
    """The entropy E_n of the Hermite polynomial of degree n.

    E_n = −∫ p_n² ln p_n² w dx, where w is exp(−x²) scaled to mass 1, and p_n is orthonormal.

    Examples
    --------
    >>> print(pe.hermite_entropy(5, digits=12))
    -4.30430368969
    """
    return shannon_entropy(hermite_density(n, density), checked_base(base)).enclose(digits, method)


@documented(LimitError)
def weight_entropy(
    n: Number,
    weight: "Weight",
    *,
    digits: int = 30,
    method: str = "auto",
    density: bool = False,
    base: Number | None = None,
) -> Enclosure:
    """The entropy E_n of the polynomial of degree n for a weight that a formula gives.

    Parameters
    ----------
    weight : Weight
        The measure. It is scaled to mass 1.

    Raises
    ------
    DomainError
        If the weight is proved to be no measure, or to lack a moment that is needed.
    PrecisionError
        If the weight cannot be bounded.

    Examples
    --------
    >>> freud = pe.Weight("exp(-x^4)", support=("-inf", "inf"))
    >>> print(pe.weight_entropy(10, freud, digits=20))
    -4.7696470214255233817
    """
    from precise_entropy.densities.weights import weight_density
    from precise_entropy.weights import WeightPolynomial

    found = weight_density(WeightPolynomial.checked(n, weight), density)
    return shannon_entropy(found, checked_base(base)).enclose(digits, method)


gegenbauer_sum = partial(entropy_at, gegenbauer_density)
jacobi_sum = partial(entropy_at, jacobi_density)
hermite_sum = partial(entropy_at, hermite_density)
laguerre_sum = partial(entropy_at, laguerre_density)
