"""The paper's hypergeometric forms of the moments and of the bound B, in the symbols n, lam, k and N."""

import sympy
from sympy import binomial, factorial, gamma, pi, rf

from precise_entropy.symbolic.symbols import Expression, N, k, lam, n

_j = sympy.Symbol("j", integer=True, nonnegative=True)


def moment_sum_form() -> Expression:
    """m_{2k,n} for k ≥ 1, with Pochhammer symbols. At λ = 0 it is 0/0; `density_moment` takes the limit."""
    x = _j + lam
    term = (-1) ** _j * binomial(n, _j) * rf(2 * lam + _j, n) / x * rf(-x, k) / rf(x + 1, k)
    return (n + lam) / factorial(n) * sympy.Sum(term, (_j, 0, n))


def moment_gamma_form() -> Expression:
    """m_{2k,n} for k > n + λ, as a sum of terms of one sign."""
    x = _j + lam
    term = binomial(n, _j) * rf(2 * lam + _j, n) / x * gamma(x + 1) ** 2 * gamma(k - x) / gamma(k + x + 1)
    return -sympy.sin(pi * lam) * (n + lam) / (pi * factorial(n)) * sympy.Sum(term, (_j, 0, n))


def bound_4f3() -> Expression:
    """B(N) for a non-integer λ > 0 and N > n + λ, as a terminating balanced 4F3."""
    front = (
        abs(rf(1 - lam, N - 1))
        / rf(lam + 1, N - 1)
        * (n + lam)
        * rf(2 * lam, n)
        / (N * lam * factorial(n - 1))
    )
    return front * sympy.hyper([-n, n + 2 * lam, lam, lam], [2 * lam, lam + 1 - N, N + lam], 1)
