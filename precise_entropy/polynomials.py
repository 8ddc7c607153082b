"""Entropies of the classical orthogonal polynomials.

Each `*_sum` checks its parameters and describes the value without computing it.
"""

from fractions import Fraction

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.bounds.parameter import jacobi_variation, laguerre_variation
from precise_entropy.families import Hermite, Laguerre, log_moments
from precise_entropy.families.jacobi import HALF, jacobi_or_gegenbauer
from precise_entropy.methods.entropy_sum import EntropySum


def gegenbauer_entropy(
    n: Number, lam: Number, *, digits: int = 30, method: str = "auto", density: bool = False
) -> Enclosure:
    """E_n = −∫ p_n² ln p_n² dμ for the weight (1−x²)^(λ−1/2) of mass 1, with λ > −1/2.

    With `density`, it is the entropy −∫ p_n² w ln(p_n² w) dx of the whole density.

    >>> gegenbauer_entropy(10, "1/2", digits=20).round()
    Decimal('-0.53791352679604661190')
    """
    return gegenbauer_sum(n, lam, density).enclose(digits, method)


def jacobi_entropy(
    n: Number, alpha: Number, beta: Number, *, digits: int = 30, method: str = "auto", density: bool = False
) -> Enclosure:
    """E_n for the weight (1−x)^α (1+x)^β of mass 1, with α, β > −1; or the whole density's entropy."""
    return jacobi_sum(n, alpha, beta, density).enclose(digits, method)


def laguerre_entropy(
    n: Number, alpha: Number, *, digits: int = 30, method: str = "auto", density: bool = False
) -> Enclosure:
    """E_n for the weight x^α exp(−x) of mass 1, with α > −1; or the whole density's entropy."""
    return laguerre_sum(n, alpha, density).enclose(digits, method)


def hermite_entropy(n: Number, *, digits: int = 30, method: str = "auto", density: bool = False) -> Enclosure:
    """E_n for the weight exp(−x²) of mass 1; or the whole density's entropy."""
    return hermite_sum(n, density).enclose(digits, method)


def gegenbauer_sum(n: Number, lam: Number, density: bool = False) -> EntropySum:
    degree = exact_integer(n, "n", minimum=0)
    span = exact_span(lam, "lambda").require_above(-HALF, "lambda")
    exponent = Span(span.lower - HALF, span.upper - HALF)
    return _jacobi_sum(degree, exponent, exponent, density)


def jacobi_sum(n: Number, alpha: Number, beta: Number, density: bool = False) -> EntropySum:
    return _jacobi_sum(
        exact_integer(n, "n", minimum=0), _exponent(alpha, "alpha"), _exponent(beta, "beta"), density
    )


def laguerre_sum(n: Number, alpha: Number, density: bool = False) -> EntropySum:
    degree, exponent = exact_integer(n, "n", minimum=0), _exponent(alpha, "alpha")
    total = EntropySum.of(Laguerre(degree, exponent.middle))
    if degree and not exponent.is_point:
        total = total.plus(lambda: laguerre_variation(degree, exponent))
    if not density:
        return total
    if degree == 0 and exponent.lower == exponent.upper == 0:
        return EntropySum(total.terms, constant=1)  # The density exp(−x) has a rational entropy.
    size = max(exponent.upper + degree, 1 / (1 + exponent.lower) ** 2)
    return total.plus(lambda: log_moments.laguerre_weight_entropy(degree, exponent.ball()), size)


def hermite_sum(n: Number, density: bool = False) -> EntropySum:
    degree = exact_integer(n, "n", minimum=0)
    total = EntropySum.of(Hermite(degree))
    return total.plus(lambda: log_moments.hermite_weight_entropy(degree), degree) if density else total


def _exponent(value: Number, name: str) -> Span:
    return exact_span(value, name).require_above(-1, name)


def _jacobi_sum(degree: int, alpha: Span, beta: Span, density: bool) -> EntropySum:
    total = EntropySum.of(jacobi_or_gegenbauer(degree, alpha.middle, beta.middle))
    is_point = alpha.is_point and beta.is_point
    if degree and not is_point:
        total = total.plus(lambda: jacobi_variation(degree, alpha, beta))
    if not density:
        return total
    if degree == 0 and is_point and {alpha.lower, beta.lower} == {0, 1}:
        return EntropySum(
            total.terms, constant=Fraction(1, 2)
        )  # The density (1 ± x)/2 has a rational entropy.
    size = max(alpha.upper + beta.upper, 1 / (1 + min(alpha.lower, beta.lower)) ** 2)
    return total.plus(lambda: log_moments.jacobi_weight_entropy(degree, alpha.ball(), beta.ball()), size)
