"""Theorem 1 for Gegenbauer polynomials: with its constant M_n, and with a quicker one.

See docs/proofs/bounds.md.
"""

import math
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, rational_root, to_fmpq, to_fraction
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.balls.refine import bits_for
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families import Gegenbauer
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.limits import MAX_SUPREMUM_DEGREE, MAX_SUPREMUM_DIGITS, MAX_TIE_DEGREE
from precise_entropy.paper.bounds import theorem_1_factor, zero_bound_square
from precise_entropy.paper.sums import enclose_sum
from precise_entropy.paper.supremum import supremum_ball

_SUPREMUM_SECONDS = 1e-6
"""For each n³ and each bit of λ."""


@documented(DomainError, LimitError)
def zero_bound(n: Number, lam: Number, start: Number, *, digits: int = 30) -> Enclosure:
    """The bound 4 √n ‖p_n′‖/N on the remainder R(N) of the Gegenbauer series.

    It holds for every λ and N, and comes from Theorem 1's proof at the zeros alone.

    Parameters
    ----------
    n : int
        The degree, from 1 up.

    Returns
    -------
    Enclosure
        The bound.

    Examples
    --------
    >>> print(pe.zero_bound(3, "1/2", 100, digits=4))
    0.4490
    """
    return enclose_zero_bound(
        checked_gegenbauer(n, lam, minimum_degree=1), exact_integer(start, "N", minimum=1), digits
    )


@documented(DomainError, LimitError)
def difference_supremum(n: Number, lam: Number, *, digits: int = 4) -> Enclosure:
    """The constant M_n of the paper's Theorem 1, for Gegenbauer polynomials.

    It is the supremum over x of ∫ |(p_n²(x) − p_n²(t))/(x − t)| dμ(t).

    Parameters
    ----------
    n : int
        The degree, from 1 to 200.
    digits : int
        The relative width is about 10^−digits. At most 12.

    Returns
    -------
    Enclosure
        M_n.

    Examples
    --------
    >>> print(pe.difference_supremum(3, "1/2"))
    12.83
    """
    polynomial, shown = checked_gegenbauer(n, lam, minimum_degree=1), checked_digits(digits)
    if polynomial.degree > MAX_SUPREMUM_DEGREE or shown > MAX_SUPREMUM_DIGITS:
        raise LimitError(
            f"M_n is past the limit of n = {MAX_SUPREMUM_DEGREE} or {MAX_SUPREMUM_DIGITS} digits"
        )
    size = max(polynomial.lam.numerator, polynomial.lam.denominator).bit_length()
    # Up to λ = 1/4 or so, the search finds the roots of a polynomial at most of its points.
    searches = 1 if 4 * polynomial.lam > 1 else polynomial.degree * shown
    cost = _SUPREMUM_SECONDS * polynomial.degree**3 * size * searches
    check_cost(cost, "M_n", "a lower degree or a shorter lambda")
    crowding = max(math.ceil(1 / (polynomial.alpha + 1)).bit_length(), 0)
    with working_precision(bits_for(shown) + 4 * polynomial.degree + 4 * crowding + 64):
        found = supremum_ball(polynomial, Fraction(1, 10 ** (shown + 1)))
    return Enclosure.from_arb(found, "branch and bound", shown)


@documented(DomainError, LimitError)
def theorem_1_bound(n: Number, lam: Number, start: Number, *, digits: int = 4) -> Enclosure:
    """The bound 4n M_n/N of Theorem 1 on the remainder R(N) of the Gegenbauer series.

    It holds for every λ and N. It is 2n times the paper's bound on the mutual energy.

    Parameters
    ----------
    n : int
        The degree, from 1 to 200.
    digits : int
        The relative width is about 10^−digits. At most 12.

    Returns
    -------
    Enclosure
        The bound.

    Examples
    --------
    >>> print(pe.theorem_1_bound(3, "1/2", 100))
    1.540
    """
    degree, first = exact_integer(n, "n"), exact_integer(start, "N", minimum=1)
    return bound_from_supremum(difference_supremum(n, lam, digits=digits), degree, first)


def bound_from_supremum(supremum: Enclosure, n: int, start: int) -> Enclosure:
    """Theorem 1's bound from an M_n that is already enclosed."""
    factor = theorem_1_factor(n, start)
    return Enclosure(supremum.lower * factor, supremum.upper * factor, supremum.method, supremum.digits)


def enclose_zero_bound(polynomial: Gegenbauer, start: Fraction | int, digits: int) -> Enclosure:
    def rational() -> Fraction | None:
        if polynomial.degree > MAX_TIE_DEGREE:
            return None
        constant = rational_root(to_fraction(zero_bound_square(polynomial.degree, to_fmpq(polynomial.lam))))
        return None if constant is None else constant / start

    return enclose_sum(polynomial, digits, lambda: zero_bound_ball(polynomial, start), rational)


def zero_bound_ball(polynomial: Gegenbauer, start: Fraction | int) -> arb:
    return zero_bound_square(polynomial.degree, ball(polynomial.lam)).sqrt() / ball(start)
