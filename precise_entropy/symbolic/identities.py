"""Classical identities for hypergeometric series, as rules. Each checks its hypothesis before it applies."""

import sympy
from sympy import S, factorial, gamma, hyper, pi, rf

from precise_entropy.symbolic.symbols import Expression


def _require_zero(difference: Expression, identity: str) -> None:
    if sympy.expand(difference) != 0:
        raise ValueError(f"{identity} does not apply")


def quadratic_transformation(series: Expression) -> Expression:
    """2F1(a, b; c; z) = 2F1(a/2, b/2; c; 4z(1 − z)), for c = (a + b + 1)/2"""
    (a, b), (c,), z = series.ap, series.bq, series.argument
    _require_zero(2 * c - a - b - 1, "the quadratic transformation")
    return hyper([a / 2, b / 2], [c], sympy.expand(4 * z * (1 - z)))


def clausen_square(series: Expression) -> Expression:
    """2F1(a, b; c; z)² = 3F2(2a, 2b, a + b; 2a + 2b, c; z), for c = a + b + 1/2"""
    (a, b), (c,) = series.ap, series.bq
    _require_zero(c - a - b - S.Half, "Clausen's identity")
    return hyper([2 * a, 2 * b, a + b], [2 * a + 2 * b, c], series.argument)


def coefficient(series: Expression, index: Expression) -> Expression:
    """The coefficient of the argument to the power `index`."""
    top, bottom = (sympy.Mul(*(rf(a, index) for a in part)) for part in (series.ap, series.bq))
    return top / (bottom * factorial(index))


def saalschutz_sum(term: Expression, index: Expression, last: Expression) -> Expression:
    """The sum of `term` from 0 to `last`, if the ratio of its terms makes it a balanced 3F2 at 1."""
    ratio = sympy.hypersimp(term, index) * (index + 1)
    tops, bottoms = (
        [-root for root in sympy.roots(part, index, multiple=True)]
        for part in sympy.cancel(ratio).as_numer_denom()
    )
    if len(tops) != 3 or len(bottoms) != 2 or -last not in tops:
        raise ValueError("the sum is no 3F2 that ends")
    _require_zero(
        sympy.cancel(ratio * sympy.prod(index + c for c in bottoms) / sympy.prod(index + a for a in tops))
        - 1,
        "an argument of 1",
    )
    _require_zero(sum(bottoms) - sum(tops) - 1, "the Pfaff–Saalschütz identity")
    tops.remove(-last)
    (a, b), c = tops, min(bottoms, key=sympy.default_sort_key)
    total = rf(c - a, last) * rf(c - b, last) / (rf(c, last) * rf(c - a - b, last))
    return term.subs(index, 0) * total.replace(rf, _with_a_free_base)


def _with_a_free_base(base: Expression, length: Expression) -> Expression:
    """(a)_k = (−1)^k (1 − a − k)_k, if that takes k out of a"""
    other = sympy.expand(1 - base - length)
    return (
        (-1) ** length * rf(other, length) if base.has(length) and not other.has(length) else rf(base, length)
    )


def reflected(argument: Expression) -> Expression:
    """Γ(z) = π/(sin(πz) Γ(1 − z))"""
    return pi / (sympy.expand_trig(sympy.sin(sympy.expand(pi * argument))) * gamma(1 - argument))


def in_gammas(term: Expression) -> Expression:
    """(a)_k = Γ(a + k)/Γ(a), as meromorphic functions of a"""
    return term.replace(rf, lambda base, length: gamma(base + length) / gamma(base))
