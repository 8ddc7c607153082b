"""Fisher's information of one factor from its definition, by the exact moments of the weight.

It shares no formula with the closed forms, and is their witness.
"""

from collections.abc import Mapping
from operator import mul

from flint import fmpq, fmpq_poly

from precise_entropy.balls.convert import to_fmpq, to_fraction
from precise_entropy.balls.products import Sum
from precise_entropy.densities.model import Envelope, Factor
from precise_entropy.errors import LimitError
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.families.powers import exact_moments, mass_of
from precise_entropy.limits import MAX_EXACT_TERMS

Powers = Mapping[int, int]
"""Π|x − end|^power"""


def mean_of(factor: Factor, powers: Powers) -> Sum:
    return _against(factor, _monic(factor), powers)


def factor_fisher(factor: Factor, metric: Powers) -> Sum:
    """The mean of (ρ′/ρ)² times the metric, for ρ = p_n²·v."""
    monic, powers = _monic(factor), dict(metric)
    # v′/v = slope/distances
    slope, distances = fmpq_poly(), fmpq_poly([1])
    if isinstance(envelope := factor.envelope, Envelope):
        slope = fmpq_poly([-envelope.linear, -2 * envelope.quadratic])
        for end, exponent in envelope.powers:
            if exponent.lower:
                line = fmpq_poly([-end, 1])
                slope, distances = slope * line + distances * to_fmpq(exponent.lower), distances * line
                powers[end] = powers.get(end, 0) - 2
    return _against(factor, 2 * monic.derivative() * distances + monic * slope, powers)


def _monic(factor: Factor) -> fmpq_poly:
    assert factor.distribution is not None
    polynomial = factor.distribution.exact_polynomial()
    if 2 * polynomial.degree > MAX_EXACT_TERMS:
        raise LimitError("the degree is past the limit for the witness of Fisher's information")
    return polynomial.exact_monic()


def _against(factor: Factor, root: fmpq_poly, powers: Powers) -> Sum:
    """The mean of the powers times root² over the square of the monic polynomial."""
    distribution = factor.distribution
    assert distribution is not None
    if root.is_zero():
        return Sum.of(0)
    polynomial, terms = distribution.exact_polynomial(), (root * root).coeffs()
    own = polynomial.weight
    left, right = (
        end and (end[0], end[1] + powers.get(end[0], 0) + (end[0] == distribution.tilted_end))
        for end in (own.left, own.right)
    )
    weight = ClassicalWeight(left, right, own.linear, own.quadratic)
    mean = to_fraction(sum(map(mul, terms, exact_moments(weight, len(terms))), fmpq(0)))
    return Sum.of(distribution.share * mean / polynomial.exact_monic_norm(), mass_of(weight) / mass_of(own))
