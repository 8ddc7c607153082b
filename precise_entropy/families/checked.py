"""Polynomials from users' arguments, for functions that need exact parameters."""

from precise_entropy.balls.exact import Number, exact_above, exact_integer
from precise_entropy.families.jacobi import HALF, Gegenbauer, Jacobi, jacobi_or_gegenbauer


def checked_gegenbauer(n: Number, lam: Number, minimum_degree: int = 0) -> Gegenbauer:
    return Gegenbauer(exact_integer(n, "n", minimum_degree), exact_above(lam, "lambda", -HALF))


def checked_jacobi(
    n: Number, lam: Number | None, alpha: Number | None, beta: Number | None, minimum_degree: int = 0
) -> Jacobi:
    """Gegenbauer's polynomial if `lam` is given, and Jacobi's if `alpha` and `beta` are."""
    if lam is not None and alpha is None and beta is None:
        return checked_gegenbauer(n, lam, minimum_degree)
    if lam is not None or alpha is None or beta is None:
        raise TypeError("give either lam, or both alpha and beta")
    exponents = (exact_above(value, name, -1) for value, name in ((alpha, "alpha"), (beta, "beta")))
    return jacobi_or_gegenbauer(exact_integer(n, "n", minimum_degree), *exponents)
