"""Shannon's entropy −∫ρ ln ρ, which is a sum over the factors of a density."""

from flint import arb

from precise_entropy.balls.convert import plus_minus
from precise_entropy.densities import Density, Factor
from precise_entropy.densities.distributions import Distribution, JacobiDistribution, LaguerreDistribution
from precise_entropy.densities.model import OwnWeight
from precise_entropy.functionals.bounds import entropy_change, jacobi_log_fourth, laguerre_log_fourth
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import ENTROPY, LOG_WEIGHT, Integral


def shannon_entropy(density: Density) -> Combination:
    return Combination.total(part for factor in density.factors for part in _parts(factor))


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
