"""Algorithm 3: the least truncation that meets a tolerance."""

import math
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, endpoints, log2
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_number
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, PrecisionError
from precise_entropy.families import Gegenbauer
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.limits import MAX_TRUNCATION_DOUBLINGS, MIN_EPSILON
from precise_entropy.methods.series.bounds import tail_bound_ball, tail_bound_rational
from precise_entropy.paper.sums import sum_cost
from precise_entropy.paper.tail import enclose_tail_bound, envelope_ball
from precise_entropy.paper.theorem_1 import enclose_zero_bound
from precise_entropy.progress import track


@dataclass(frozen=True)
class Truncation:
    """The least N whose bound is at most ε, that bound, and its name."""

    n0: int
    bound: Enclosure
    kind: str
    """"F" for the paper's 𝓕, or "theorem-1" where λ < 0."""


@documented(DomainError, LimitError)
def algorithm_3(n: Number, lam: Number, epsilon: Number, *, digits: int = 30) -> Truncation:
    """The paper's Algorithm 3: where to cut the Gegenbauer series for a given accuracy.

    It finds the least N_0 > n + λ with `tail_bound` ≤ ε, and proves that it is the least. For λ < 0, where
    that bound does not apply, it uses `zero_bound`.

    Parameters
    ----------
    n : int
        The degree, from 1 up.
    epsilon : Number
        The tolerance ε > 0.

    Returns
    -------
    Truncation
        N_0, which is the first term left out, and the bound there.

    Examples
    --------
    >>> pe.algorithm_3(200, "3/2", "1e-6").n0
    3785
    """
    polynomial, target = checked_gegenbauer(n, lam, minimum_degree=1), checked_epsilon(epsilon)
    degree, exact_lam, shown = polynomial.degree, polynomial.lam, checked_digits(digits)
    if exact_lam < 0:
        # The bound is a constant over N, so N_0 is that constant over ε, rounded up.
        size = enclose_zero_bound(polynomial, target, 1).upper
        quotient = enclose_zero_bound(polynomial, target, _length(size) + 10)
        n0 = math.ceil(quotient.upper)  # Its rounding is decided past the units, so both ends agree.
        return Truncation(n0, enclose_zero_bound(polynomial, n0, shown), "theorem-1")
    low = degree + math.floor(exact_lam) + 1
    if exact_lam.denominator > 1:
        steps = max(-log2(target), 0) + 2 * low.bit_length() + 8
        check_cost(
            steps * sum_cost(polynomial, 2 * steps), "Algorithm 3", "a lower degree or a larger epsilon"
        )
        low = _least_start(polynomial, low, target)
    return Truncation(low, enclose_tail_bound(polynomial, low, shown), "F")


def checked_epsilon(epsilon: Number) -> Fraction:
    target = exact_number(epsilon, "epsilon", warn=False)
    if target <= 0:
        raise DomainError("epsilon must be positive")
    if target < MIN_EPSILON:
        raise LimitError(f"epsilon is past the limit of {float(MIN_EPSILON):.0e}")
    return target


def _length(value: Fraction) -> int:
    return max(math.ceil(log2(value) * math.log10(2)), 0)


def _is_within(polynomial: Gegenbauer, start: int, target: Fraction) -> bool:
    """Whether 𝓕(N) ≤ ε, proved either way."""
    arguments = polynomial.degree, polynomial.lam, start
    for doubling in range(MAX_TRUNCATION_DOUBLINGS):
        with working_precision((BOUND_BITS + start.bit_length()) << doubling):
            excess = tail_bound_ball(*arguments) - ball(target)
        if excess <= 0 or excess > 0:
            return excess <= 0
        if doubling and (exact := tail_bound_rational(*arguments)) is not None:
            return exact <= target
    raise PrecisionError("the bound is too near to epsilon to prove which N is the least")


def _least_start(polynomial: Gegenbauer, low: int, target: Fraction) -> int:
    """Bisection. 𝓕 falls with N, so 𝓕(N_0 − 1) > ε ≥ 𝓕(N_0) makes N_0 the least."""
    if _is_within(polynomial, low, target):
        return low
    with working_precision(BOUND_BITS):
        lam, epsilon = ball(polynomial.lam), ball(target)
        # The paper's step, rounded up. For a small λ it is huge, and N·𝓕(N) falling gives a nearer end.
        by_envelope = (envelope_ball(polynomial, low) / epsilon) ** (1 / (2 * lam)) - lam
        by_decay = low * tail_bound_ball(polynomial.degree, polynomial.lam, low) / epsilon
        high = max(math.ceil(endpoints(by_envelope if by_envelope < by_decay else by_decay)[1]), low + 1)
    while not _is_within(polynomial, high, target):
        high *= 2
    for _ in track(range((high - low).bit_length()), "bisection"):
        middle = (low + high + 1) // 2
        low, high = (low, middle) if _is_within(polynomial, middle, target) else (middle, high)
    return high
