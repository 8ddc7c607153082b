"""The paper's bounds 𝓕, B and F on R(N), to significant digits."""

from flint import arb

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families import Gegenbauer
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.methods.series.bounds import tail_bound_ball, tail_bound_rational
from precise_entropy.paper.bounds import envelope_factor
from precise_entropy.paper.sums import FORMULA, enclose_sum
from precise_entropy.text import rational_text, shorten


@documented(LimitError)
def tail_bound(n: Number, lam: Number, start: Number, *, digits: int = 30) -> Enclosure:
    """The paper's bound 𝓕(N) on the remainder R(N) of the Gegenbauer series.

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    lam : Number
        The parameter λ ≥ 0.

    Returns
    -------
    Enclosure
        The bound.

    Raises
    ------
    DomainError
        Unless λ ≥ 0 and N > n + λ.

    Examples
    --------
    >>> print(pe.tail_bound(3, "1/2", 100, digits=4))
    0.001056
    """
    polynomial, first = _checked_tail(n, lam, start)
    return enclose_tail_bound(polynomial, first, digits)


@documented(LimitError)
def tail_bound_b(n: Number, lam: Number, start: Number, *, digits: int = 30) -> Enclosure:
    """The paper's B(N), with 𝓕(N + h) ≤ B(N)·(N−λ)_h/(N+λ)_h.

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    lam : Number
        The parameter λ ≥ 0.

    Returns
    -------
    Enclosure
        The same number as `tail_bound`, which the paper writes here as a balanced 4F3.

    Raises
    ------
    DomainError
        Unless λ ≥ 0 and N > n + λ.

    Examples
    --------
    >>> print(pe.tail_bound_b(3, "1/2", 100, digits=4))
    0.001056
    """
    return tail_bound(n, lam, start, digits=digits)


@documented(LimitError)
def tail_bound_f(n: Number, lam: Number, start: Number, *, digits: int = 30) -> Enclosure:
    """The paper's F(N), with 𝓕(N + h) ≤ F(N)/(N + λ + h)^(2λ) for every h ≥ 0.

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    lam : Number
        The parameter λ ≥ 0.

    Returns
    -------
    Enclosure
        F(N).

    Raises
    ------
    DomainError
        Unless λ ≥ 0 and N > n + λ.

    Examples
    --------
    >>> print(pe.tail_bound_f(3, "1/2", 100, digits=4))
    0.1066
    """
    polynomial, first = _checked_tail(n, lam, start)
    return enclose_sum(polynomial, digits, lambda: envelope_ball(polynomial, first))


def _checked_tail(n: Number, lam: Number, start: Number) -> tuple[Gegenbauer, int]:
    polynomial, first = checked_gegenbauer(n, lam, minimum_degree=1), exact_integer(start, "N")
    if polynomial.lam < 0:
        raise DomainError("this bound needs lambda ≥ 0; below that, use zero_bound or theorem_1_bound")
    if first <= (least := polynomial.degree + polynomial.lam):
        raise DomainError(f"N must be greater than n + lambda = {shorten(rational_text(least))}, not {first}")
    return polynomial, first


def enclose_tail_bound(polynomial: Gegenbauer, start: int, digits: int) -> Enclosure:
    arguments = polynomial.degree, polynomial.lam, start
    if polynomial.lam.denominator == 1:
        return Enclosure.exact(0, FORMULA, checked_digits(digits))
    return enclose_sum(
        polynomial,
        digits,
        lambda: tail_bound_ball(*arguments),
        lambda: tail_bound_rational(*arguments),
    )


def envelope_ball(polynomial: Gegenbauer, start: int) -> arb:
    """F(N)."""
    return tail_bound_ball(polynomial.degree, polynomial.lam, start) * envelope_factor(polynomial.lam, start)
