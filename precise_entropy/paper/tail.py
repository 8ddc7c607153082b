"""The explicit moments and the bounds on R(N), to significant digits."""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import extra_precision, working_precision
from precise_entropy.balls.convert import ball
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.balls.refine import bits_for, refine, within_exponent_limit
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.bounds import moments, tail, theorem_1
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families import Gegenbauer
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.limits import MAX_SUPREMUM_DEGREE, MAX_SUPREMUM_DIGITS, check_cost
from precise_entropy.methods.base import multiplication_cost

FORMULA = "closed-form"


def density_moment(n: Number, lam: Number, k: Number, *, digits: int = 30) -> Enclosure:
    """m_{2k,n} = ∫ T_{2k} p_n² dμ, from the explicit formula.

    >>> print(density_moment(1, "1/2", 1, digits=3))
    0.200
    """
    polynomial, index = checked_gegenbauer(n, lam), exact_integer(k, "k", minimum=0)
    arguments = polynomial.degree, polynomial.lam, index
    cancelled = 3 * polynomial.degree if index <= polynomial.degree + polynomial.lam else 0
    return enclose_sum(
        polynomial,
        digits,
        lambda: moments.moment_ball(*arguments),
        lambda: moments.moment_rational(*arguments),
        cancelled,
    )


def tail_bound(n: Number, lam: Number, start: Number, *, digits: int = 30) -> Enclosure:
    """𝓕(N) ≥ |R(N)|, for λ ≥ 0 and N > n + λ."""
    polynomial, first = _checked_tail(n, lam, start)
    return enclose_tail_bound(polynomial, first, digits)


def tail_bound_b(n: Number, lam: Number, start: Number, *, digits: int = 30) -> Enclosure:
    """B(N), with 𝓕(N + h) ≤ B(N)·(N−λ)_h/(N+λ)_h. It is 𝓕(N) written as a balanced 4F3."""
    return tail_bound(n, lam, start, digits=digits)


def tail_bound_f(n: Number, lam: Number, start: Number, *, digits: int = 30) -> Enclosure:
    """F(N), with 𝓕(N + h) ≤ F(N)/(N + λ + h)^(2λ) for every h ≥ 0."""
    polynomial, first = _checked_tail(n, lam, start)
    return enclose_sum(polynomial, digits, lambda: envelope_ball(polynomial, first))


def zero_bound(n: Number, lam: Number, start: Number, *, digits: int = 30) -> Enclosure:
    """4 √n ‖p_n′‖/N ≥ |R(N)|, for every λ and N ≥ 1: Theorem 1's proof, used at the zeros alone."""
    return enclose_zero_bound(
        checked_gegenbauer(n, lam, minimum_degree=1), exact_integer(start, "N", minimum=1), digits
    )


def difference_supremum(n: Number, lam: Number, *, digits: int = 4) -> Enclosure:
    """M_n = sup_x ∫ |(p_n²(x) − p_n²(t))/(x − t)| dμ(t), enclosed to a relative width of about 10^-digits."""
    polynomial, shown = checked_gegenbauer(n, lam, minimum_degree=1), checked_digits(digits)
    if polynomial.degree > MAX_SUPREMUM_DEGREE or shown > MAX_SUPREMUM_DIGITS:
        raise LimitError(
            f"M_n is past the limit of n = {MAX_SUPREMUM_DEGREE} or {MAX_SUPREMUM_DIGITS} digits"
        )
    size = max(polynomial.lam.numerator, polynomial.lam.denominator).bit_length()
    # Up to λ = 1/4 or so, the search finds the roots of a polynomial at most of its points.
    cost = (
        polynomial.degree**3 * size * (1e-6 if 4 * polynomial.lam > 1 else 1e-6 * polynomial.degree * shown)
    )
    check_cost(cost, "M_n", "a lower degree or a shorter lambda")
    crowding = max(math.ceil(1 / (polynomial.alpha + 1)).bit_length(), 0)
    with working_precision(bits_for(shown) + 4 * polynomial.degree + 4 * crowding + 64):
        found = theorem_1.difference_supremum(polynomial, Fraction(1, 10 ** (shown + 1)))
    return Enclosure.from_arb(found, "branch and bound", shown)


def theorem_1_bound(n: Number, lam: Number, start: Number, *, digits: int = 4) -> Enclosure:
    """4n M_n/N ≥ |R(N)|, for every λ and N ≥ 1. This is 2n times the paper's bound on the mutual energy."""
    degree, first = exact_integer(n, "n"), exact_integer(start, "N", minimum=1)
    return bound_from_supremum(difference_supremum(n, lam, digits=digits), degree, first)


def bound_from_supremum(supremum: Enclosure, n: int, start: int) -> Enclosure:
    """Theorem 1's bound from an M_n that is already enclosed."""
    factor = Fraction(4 * n, start)
    return Enclosure(supremum.lower * factor, supremum.upper * factor, supremum.method, supremum.digits)


def _checked_tail(n: Number, lam: Number, start: Number) -> tuple[Gegenbauer, int]:
    polynomial, first = checked_gegenbauer(n, lam, minimum_degree=1), exact_integer(start, "N")
    if polynomial.lam < 0:
        raise DomainError("this bound needs lambda ≥ 0; below that, use zero_bound or theorem_1_bound")
    if first <= polynomial.degree + polynomial.lam:
        raise DomainError("N must be greater than n + lambda")
    return polynomial, first


def sum_cost(polynomial: Gegenbauer, bits: float) -> float:
    return polynomial.degree * (
        4e-6 + 4 * multiplication_cost(bits + polynomial.lam.denominator.bit_length())
    )


def enclose_sum(
    polynomial: Gegenbauer,
    digits: int,
    function: Callable[[], arb],
    rational: Callable[[], Fraction | None] | None = None,
    cancelled_bits: int = 0,
) -> Enclosure:
    """A sum of about n terms, to significant digits."""

    def evaluate(bits: int) -> tuple[arb, str]:
        check_cost(sum_cost(polynomial, bits + cancelled_bits), "this sum")
        with extra_precision(cancelled_bits + polynomial.degree.bit_length()):
            value = function()
        return within_exponent_limit(value), FORMULA

    return refine(evaluate, checked_digits(digits), rational)


def enclose_tail_bound(polynomial: Gegenbauer, start: int, digits: int) -> Enclosure:
    arguments = polynomial.degree, polynomial.lam, start
    if polynomial.lam.denominator == 1:
        return Enclosure.exact(0, FORMULA, checked_digits(digits))
    return enclose_sum(
        polynomial,
        digits,
        lambda: tail.tail_bound_ball(*arguments),
        lambda: tail.tail_bound_rational(*arguments),
    )


def enclose_zero_bound(polynomial: Gegenbauer, start: Fraction | int, digits: int) -> Enclosure:
    def rational() -> Fraction | None:
        constant = theorem_1.zero_bound_rational(polynomial)
        return None if constant is None else constant / (2 * start)

    return enclose_sum(
        polynomial, digits, lambda: theorem_1.zero_bound_ball(polynomial) / ball(2 * start), rational
    )


def envelope_ball(polynomial: Gegenbauer, start: int) -> arb:
    """F(N) = 𝓕(N) · Γ(N+λ)/Γ(N−λ) · ((N−λ)/(N+λ))^(N−λ−1) · exp(2λ)"""
    lam = polynomial.lam
    with extra_precision(start.bit_length()):
        power = ball(start - lam - 1) * ball((start - lam) / (start + lam)).log() + ball(2 * lam)
    factor = (log_gamma_ratio([start + lam], [start - lam]) + power).exp()
    return tail.tail_bound_ball(polynomial.degree, lam, start) * factor
