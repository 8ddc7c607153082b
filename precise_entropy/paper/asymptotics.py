"""E_n^λ = 𝓔_0 + 𝓔_1/n + … as n grows."""

from flint import arb

from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits
from precise_entropy.balls.refine import refine
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.errors import DomainError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.methods.closed_form import root_sum, roots_cost


def asymptotic_limit(lam: Number, *, digits: int = 30) -> Enclosure:
    """𝓔_0 = −1 − ln(Γ(2λ)/(Γ(λ) Γ(λ+1))), for every λ > −1/2."""
    exact, shown = checked_gegenbauer(0, lam).lam, checked_digits(digits)
    if exact == 1:
        return Enclosure.exact(-1, "closed-form", shown)
    return refine(
        lambda _: (log_gamma_ratio([exact + 1, exact + 1], [2 * exact + 1], 1) - 1, "closed-form"), shown
    )


def asymptotic_slope(lam: Number, *, digits: int = 30) -> Enclosure:
    """𝓔_1 = lim n (E_n − 𝓔_0), for an integer λ ≥ 0.

    >>> print(asymptotic_slope(2, digits=10))  # 13 − e²
    5.610943901
    """
    exact, shown = checked_gegenbauer(0, lam).lam, checked_digits(digits)
    if exact.denominator != 1:
        raise DomainError("the second asymptotic constant needs an integer lambda")
    order = int(exact)
    if order < 2:
        return Enclosure.exact(order, "closed-form", shown)

    def evaluate(bits: int) -> tuple[arb, str]:
        check_cost(roots_cost(min(order, 10**9), bits), "this constant", "a lower lambda or fewer digits")
        # ln L = 𝓔_0 + 1 + λ(λ − 1)/n + O(1/n²)
        return order * (order - 1) + root_sum(order, arb(0), bits), "closed-form"

    return refine(evaluate, shown)
