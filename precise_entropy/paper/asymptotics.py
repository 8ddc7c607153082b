"""E_n^λ = 𝓔_0 + 𝓔_1/n + … as n grows."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits
from precise_entropy.balls.refine import refine
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.families.jacobi import HALF
from precise_entropy.methods.closed_form import root_sum, roots_cost


@documented(DomainError)
def asymptotic_limit(lam: Number, *, digits: int = 30) -> Enclosure:
    """The limit 𝓔_0 of the Gegenbauer entropy E_n as n grows.

    Returns
    -------
    Enclosure
        −1 − ln(Γ(2λ)/(Γ(λ) Γ(λ+1))).

    Examples
    --------
    >>> print(pe.asymptotic_limit("1/2", digits=10))
    -0.5484172947
    """
    exact, shown = checked_gegenbauer(0, lam).lam, checked_digits(digits)
    if exact == 1:
        return Enclosure.exact(-1, "closed-form", shown)
    return refine(
        lambda _: (log_gamma_ratio([exact + 1, exact + 1], [2 * exact + 1], 1) - 1, "closed-form"), shown
    )


@documented(DomainError, LimitError)
def asymptotic_slope(lam: Number, *, digits: int = 30) -> Enclosure:
    """The constant 𝓔_1 in E_n = 𝓔_0 + 𝓔_1/n + o(1/n), for Gegenbauer polynomials.

    Returns
    -------
    Enclosure
        The limit of n (E_n − 𝓔_0).

    Examples
    --------
    >>> print(pe.asymptotic_slope(2, digits=10))  # 13 − e²
    5.610943901
    >>> print(pe.asymptotic_slope("1/2", digits=10))
    0.09847243228
    """
    exact, shown = checked_gegenbauer(0, lam).lam, checked_digits(digits)
    if exact in (0, 1):
        return Enclosure.exact(exact, "closed-form", shown)
    return refine(lambda bits: _slope(exact, bits), shown)


def _slope(lam: Fraction, bits: int) -> tuple[arb, str]:
    from precise_entropy.methods.phase import bessel

    order, advice = lam - HALF, "a lower lambda or fewer digits"
    plan = bessel.plan_for(order, bits)
    cost, memory = bessel.cost(order, plan)
    if lam.denominator == 1 and (by_roots := roots_cost(min(int(lam), 10**9), bits)) < cost:
        check_cost(by_roots, "this constant", advice)
        # ln L = 𝓔_0 + 1 + λ(λ − 1)/n + O(1/n²)
        return ball(lam * (lam - 1)) + root_sum(int(lam), arb(0), bits), "closed-form"
    check_cost(cost, "this constant", advice, memory)
    return ball(2 * order * order) - 4 * bessel.bessel_constant(order, plan) / arb.pi(), "phase"
