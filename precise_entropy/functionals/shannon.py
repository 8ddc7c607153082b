"""Shannon's entropy −∫ρ ln ρ, which is a sum over the factors of a density."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from flint import arb

from precise_entropy.balls.convert import ball, plus_minus
from precise_entropy.balls.products import Product
from precise_entropy.densities import Density, Factor
from precise_entropy.densities.distributions import (
    COSINE,
    Distribution,
    JacobiDistribution,
    LaguerreDistribution,
)
from precise_entropy.densities.model import OwnWeight
from precise_entropy.functionals.bounds import entropy_change, jacobi_log_fourth, laguerre_log_fourth
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import ENTROPY, LOG_WEIGHT, Integral, is_of_weight


def shannon_entropy(density: Density, base: Fraction | None = None) -> Combination:
    """In units of ln(base); by default in nats."""
    found = Combination.total(part for factor in density.factors for part in _parts(factor))
    form = logarithmic_form(density)
    exact = None if form is None or (base and form[1]) else form[0].rational_log(base)
    if form is not None and exact is not None:
        found = replace(found, exact=exact + form[1])
    found = replace(found, rational=lambda: Fraction(0) if is_flat_density(density) else None)
    if base is None:
        return found
    scaled = Combination.function(lambda nats: nats / ball(base - 1).log1p(), found)
    return replace(
        scaled, exact=found.exact if exact is not None or found.exact == 0 else None, rational=found.rational
    )


def is_flat_density(density: Density) -> bool:
    """On a few points, as on two of equal mass, p_n² may be 1 throughout."""
    distribution = density.factors[0].distribution
    if distribution is None or not is_of_weight(polynomial := distribution.polynomial):
        return False
    from precise_entropy.weights.discrete import is_flat

    return is_flat(polynomial.degree, polynomial.weight)


def entropy_at(make: Callable[..., Density], *values: Any, density: bool = False) -> Combination:
    """The pickled tables of release 0.1 name this, for each quantity, as a function `…_sum` of its module."""
    return shannon_entropy(make(*values, whole=True) if density else make(*values))


def logarithmic_form(density: Density) -> tuple[Product, int] | None:
    """The entropy as the logarithm of a product plus an integer, if each factor is uniform or like cos²."""
    total, rest = Product(), 0
    for factor in density.factors:
        distribution, envelope = factor.distribution, factor.envelope
        polynomial = None if distribution is None else distribution.polynomial
        if distribution == COSINE:
            total, rest = total * Product.of(2), rest - 1
        elif polynomial is not None and polynomial.degree:
            return None
        if isinstance(envelope, OwnWeight):
            from precise_entropy.weights.rational import uniform_length

            assert polynomial is not None and is_of_weight(polynomial)
            if not (length := uniform_length(polynomial.weight)):
                return None
            total *= Product.of(length)
        elif envelope is not None:
            if not envelope.is_constant:
                return None
            total /= envelope.scale()
    return total, rest


def _parts(factor: Factor) -> list[Combination]:
    """For ρ = p_n²·v, the entropy is share·E_n − ⟨ln v⟩."""
    distribution, envelope, parts = factor.distribution, factor.envelope, []
    if distribution is not None:
        parts.append(Combination.of(Integral(ENTROPY, distribution.polynomial), distribution.share))
        if distribution.polynomial.degree and not distribution.is_exact:
            parts.append(Combination.closed_form(lambda: plus_minus(_variation(distribution))))
    if isinstance(envelope, OwnWeight):
        assert distribution is not None
        parts.append(Combination.of(Integral(LOG_WEIGHT, distribution.polynomial)))
    elif envelope is not None and envelope.exact_mean_log is not None:
        parts.append(Combination.constant(-envelope.exact_mean_log))
    elif envelope is not None:
        size = 1 if distribution is None else distribution.size
        parts.append(Combination.closed_form(lambda: -envelope.mean_log(distribution), size))
    return parts


def _variation(distribution: Distribution) -> arb:
    """How far E_n may be from its value at the midpoints of the parameters."""
    n = distribution.polynomial.degree
    if isinstance(distribution, LaguerreDistribution):
        return entropy_change(laguerre_log_fourth(n, distribution.alpha), distribution.alpha)
    if isinstance(distribution, JacobiDistribution):
        log_fourth = jacobi_log_fourth(n, distribution.alpha, distribution.beta)
        return entropy_change(log_fourth, distribution.alpha) + entropy_change(log_fourth, distribution.beta)
    raise ValueError("the parameters of this weight must be exact, not balls")
