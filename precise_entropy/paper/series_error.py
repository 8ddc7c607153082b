"""The true remainder R(N), to significant digits."""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import magnitude
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.balls.refine import refine
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families import Gegenbauer
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.limits import MAX_TIE_SUM_TERMS
from precise_entropy.paper import moments, of_weight
from precise_entropy.paper.remainder import remainder_ball
from precise_entropy.paper.sums import FORMULA, sum_cost
from precise_entropy.weights import Weight, WeightPolynomial


@documented(DomainError, LimitError)
def true_remainder(n: Number, lam: Number | Weight, start: Number, *, digits: int = 30) -> Enclosure:
    """The remainder R(N) itself: the entropy minus the terms of its series below k = N.

    Parameters
    ----------
    lam : Number or Weight
        λ > −1/2 for the Gegenbauer series, or a weight with a bounded support for that of Algorithm 1.

    Returns
    -------
    Enclosure
        R(N), with its sign.

    Examples
    --------
    >>> print(pe.true_remainder(3, "1/2", 100, digits=4))
    -0.000006913
    """
    if isinstance(lam, Weight):
        return of_weight.series_remainder(
            WeightPolynomial.checked(n, lam), exact_integer(start, "N", minimum=1), digits
        )
    polynomial, first = checked_gegenbauer(n, lam), exact_integer(start, "N", minimum=1)
    degree, exact_lam, shown = polynomial.degree, polynomial.lam, checked_digits(digits)
    if degree == 0 or (exact_lam.denominator == 1 and first > degree + exact_lam):
        return Enclosure.exact(0, FORMULA, shown)
    size = 0
    if first > degree + exact_lam:
        check_cost(sum_cost(polynomial, BOUND_BITS), "the true remainder")
        with working_precision(BOUND_BITS):
            size = math.ceil(max(-magnitude(moments.moment_ball(degree, exact_lam, first) / first), 0))
    return refine(
        lambda bits: (
            _at_precision(bits + size, lambda: remainder_ball(polynomial, first, bits + size)),
            "series",
        ),
        shown,
        lambda: _finite_remainder(polynomial, first),
    )


def _at_precision(bits: int, function: Callable[[], arb]) -> arb:
    with working_precision(bits + 32):
        return function()


def _finite_remainder(polynomial: Gegenbauer, start: int) -> Fraction | None:
    """For an integer λ, R(N) is a finite sum of rationals."""
    n, lam = polynomial.degree, polynomial.lam
    if lam == 0:
        return Fraction(-1)  # Only c_2n = −1 and m_2n = 1/2 are not zero.
    if lam == 1:
        return Fraction(-n, n + 1)  # Only k = n + 1 counts, with c = 1 and m = −1/2.
    if lam.denominator != 1 or n + lam > MAX_TIE_SUM_TERMS:
        return None
    stop = n + int(lam) + 1
    c = moments.zero_moments(n, lam, stop)
    total = Fraction(0)
    for k in range(start, stop):
        moment = moments.moment_rational(n, lam, k)
        if moment is None:
            return None
        total += 2 * n * c[k] * moment / k
    return total
