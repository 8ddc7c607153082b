"""Spherical and hyperspherical harmonics. docs/definitions.md derives the formulas."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from flint import arb

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer
from precise_entropy.densities import Density, Envelope
from precise_entropy.densities.distributions import JacobiDistribution
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families.jacobi import HALF
from precise_entropy.families.log_moments import jacobi_log_mass
from precise_entropy.functionals import shannon_entropy
from precise_entropy.limits import MAX_DIMENSION


def spherical_entropy(l: Number, m: Number, *, digits: int = 30, method: str = "auto") -> Enclosure:
    """−∫ |Y_lm|² ln |Y_lm|² dΩ, for |m| ≤ l. It is the entropy of the rigid rotator.

    >>> print(spherical_entropy(4, 2, digits=12))
    2.20575675687
    """
    return shannon_entropy(spherical_density(l, m)).enclose(digits, method)


def hyperspherical_entropy(
    mu: Iterable[Number] | str, *, digits: int = 30, method: str = "auto"
) -> Enclosure:
    """−∫ |Y|² ln |Y|² dΩ on the unit sphere of R^D, for μ_1 ≥ μ_2 ≥ … ≥ |μ_{D−1}|.

    `mu` holds those D − 1 integers, or is text such as "3:2:1". In three dimensions it is (l, m).
    """
    return shannon_entropy(hyperspherical_density(mu)).enclose(digits, method)


def spherical_density(l: Number, m: Number) -> Density:
    orbital, magnetic = exact_integer(l, "l", minimum=0), exact_integer(m, "m")
    if abs(magnetic) > orbital:
        raise DomainError(f"|m| must be at most l, but m = {magnetic} and l = {orbital}")
    return _harmonic_density([orbital, abs(magnetic)])


def quantum_numbers(mu: Iterable[Number] | str) -> tuple[int, ...]:
    """The integers of a hyperspherical harmonic, from a sequence or from text."""
    if isinstance(mu, str):
        mu = re.split(r"\s*[:,;]\s*|\s+", mu.strip().strip("()[]"), maxsplit=MAX_DIMENSION)
    elif not isinstance(mu, Iterable):
        raise TypeError(f"mu must be a sequence of integers or text such as '3:2:1', not {type(mu).__name__}")
    numbers: list[int] = []
    for value in mu:
        if len(numbers) + 2 > MAX_DIMENSION:
            raise LimitError(f"the dimension is past the limit of {MAX_DIMENSION}")
        numbers.append(exact_integer(value, "each number of mu"))
    return tuple(numbers)


def hyperspherical_density(mu: Iterable[Number] | str) -> Density:
    numbers = list(quantum_numbers(mu))
    if not numbers:
        raise DomainError("mu must hold D − 1 integers, for a dimension D of at least 2")
    numbers[-1] = abs(numbers[-1])
    if any(upper < lower for upper, lower in pairwise(numbers)):
        raise DomainError("mu must not increase: μ_1 ≥ μ_2 ≥ … ≥ |μ_{D−1}|")
    return _harmonic_density(numbers)


def _harmonic_density(numbers: list[int]) -> Density:
    total = Density.of(None, Envelope(lambda: -(2 * arb.pi()).log()))  # The azimuth
    for index, (upper, lower) in enumerate(pairwise(numbers)):
        total *= _polar_density(upper - lower, Fraction(len(numbers) - 1 - index, 2) + lower, lower)
    return total


def _polar_density(degree: int, lam: Fraction, power: int) -> Density:
    """That of one polar angle: c_λ p_n(x)² (1 − x²)^power for x = cos θ."""
    alpha, exponent = Span.at(lam - HALF), Span.at(power)
    envelope = Envelope(lambda: -jacobi_log_mass(alpha.ball(), alpha.ball()), ((1, exponent), (-1, exponent)))
    return Density.of(JacobiDistribution(degree, alpha, alpha), envelope)
