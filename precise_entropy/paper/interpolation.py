"""The paper's cubic interpolation in λ from integers. Its value is uncertified; its error is enclosed."""

import math
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.polynomials import gegenbauer_entropy


@dataclass(frozen=True)
class UncertifiedInterpolation:
    """An interpolated value, the integers λ that it came from, and its error."""

    value: float
    nodes: tuple[int, ...]
    error: Enclosure
    """`value` minus the true entropy."""


@documented(DomainError, LimitError)
def uncertified_spline_entropy(n: Number, lam: Number) -> UncertifiedInterpolation:
    """The Gegenbauer entropy by interpolation in λ, as in the paper's experiment.

    It uses the four nearest integers λ ≥ 0. Through four points, the not-a-knot spline is one cubic.

    Returns
    -------
    UncertifiedInterpolation
        The value, which is no certificate, and an enclosure of its error.

    Examples
    --------
    >>> print(f"{pe.uncertified_spline_entropy(200, '3/2').error:.2e}")
    1.19e-02
    """
    exact = checked_gegenbauer(n, lam).lam
    first = max(math.floor(exact) - 1, 0)
    nodes = tuple(range(first, first + 4))
    total = Fraction(0)
    for node in nodes:
        weight = math.prod(Fraction(exact - other, node - other) for other in nodes if other != node)
        total += weight * gegenbauer_entropy(n, node, digits=20).midpoint
    value, truth = Fraction(float(total)), gegenbauer_entropy(n, exact, digits=40)
    error = Enclosure(value - truth.upper, value - truth.lower, truth.method, digits=6)
    return UncertifiedInterpolation(float(value), nodes, error)
