"""Spherical and hyperspherical harmonics. docs/definitions.md derives the formulas."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families import Gegenbauer
from precise_entropy.families.log_moments import jacobi_log_mass, jacobi_log_mean
from precise_entropy.limits import MAX_DIMENSION
from precise_entropy.methods.entropy_sum import EntropySum


def spherical_entropy(l: Number, m: Number, *, digits: int = 30, method: str = "auto") -> Enclosure:
    """−∫ |Y_lm|² ln |Y_lm|² dΩ, for |m| ≤ l. It is the entropy of the rigid rotator.

    >>> print(spherical_entropy(4, 2, digits=12))
    2.20575675687
    """
    return spherical_sum(l, m).enclose(digits, method)


def hyperspherical_entropy(
    mu: Iterable[Number] | str, *, digits: int = 30, method: str = "auto"
) -> Enclosure:
    """−∫ |Y|² ln |Y|² dΩ on the unit sphere of R^D, for μ_1 ≥ μ_2 ≥ … ≥ |μ_{D−1}|.

    `mu` holds those D − 1 integers, or is text such as "3:2:1". In three dimensions it is (l, m).
    """
    return hyperspherical_sum(mu).enclose(digits, method)


def spherical_sum(l: Number, m: Number) -> EntropySum:
    orbital, magnetic = exact_integer(l, "l", minimum=0), exact_integer(m, "m")
    if abs(magnetic) > orbital:
        raise DomainError(f"|m| must be at most l, but m = {magnetic} and l = {orbital}")
    return _harmonic_sum([orbital, abs(magnetic)])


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


def hyperspherical_sum(mu: Iterable[Number] | str) -> EntropySum:
    numbers = list(quantum_numbers(mu))
    if not numbers:
        raise DomainError("mu must hold D − 1 integers, for a dimension D of at least 2")
    numbers[-1] = abs(numbers[-1])
    if any(upper < lower for upper, lower in pairwise(numbers)):
        raise DomainError("mu must not increase: μ_1 ≥ μ_2 ≥ … ≥ |μ_{D−1}|")
    return _harmonic_sum(numbers)


def _harmonic_sum(numbers: list[int]) -> EntropySum:
    total = EntropySum().plus(lambda: (2 * arb.pi()).log())
    for index, (upper, lower) in enumerate(pairwise(numbers)):
        total += _polar_sum(upper - lower, Fraction(len(numbers) - 1 - index, 2) + lower, lower)
    return total


def _polar_sum(degree: int, lam: Fraction, power: int) -> EntropySum:
    """The entropy of one polar angle, whose density is c_λ p_n(cos θ)² sin^(2·power) θ."""
    polynomial = Gegenbauer(degree, lam)

    def weight_part() -> arb:
        alpha = ball(polynomial.alpha)
        return jacobi_log_mass(alpha, alpha) - 2 * power * jacobi_log_mean(degree, alpha, alpha)

    return EntropySum.of(polynomial).plus(weight_part, lam)
