"""E_n^λ for an integer λ, derived from the one term h_{n+λ} of the contour form.

See docs/proofs/series.md.
"""

import sympy

from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.limits import MAX_SYMBOLIC_LAMBDA
from precise_entropy.symbolic.derivation import derive, exact_rational, is_short
from precise_entropy.symbolic.rational_part import RationalPart
from precise_entropy.symbolic.symbols import Expression, n

_t = sympy.Symbol("t")


def _chebyshev_entropy() -> Expression:
    """λ = 0: P = 1 + t^n, so h_n is the coefficient of x = t^n in (1 + x)² log(1 + x), and L = Z·[t^n]P²."""
    square = sympy.expand((1 + _t) ** 2)
    surviving = sympy.series(square * sympy.log(1 + _t), _t, 0, 2).coeff(_t, 1)
    return sympy.log(square.coeff(_t, 1)) - 2 * surviving / square.coeff(_t, 1)


@documented(DomainError, LimitError)
def derive_entropy(lam: Number) -> Expression:
    """Derive the Gegenbauer entropy E_n for an integer λ, as a formula in the symbol `n`.

    From λ = 3 on it holds a sum over the roots of a polynomial. It can be substituted, evaluated and
    lambdified, and `sympy.sympify` reads its text back, with a plain `RootSum`.

    Parameters
    ----------
    lam : int
        λ, from 0 to 8.

    Returns
    -------
    sympy.Expr
        The entropy, for n ≥ 1.

    Examples
    --------
    >>> from precise_entropy import symbolic
    >>> symbolic.derive_entropy(1)
    -n/(n + 1)
    >>> symbolic.derive_entropy(3).subs(symbolic.n, 3)
    log(7/25) - 35051/437500
    """
    order = exact_integer(lam, "lambda", minimum=0)
    if order > MAX_SYMBOLIC_LAMBDA:
        raise LimitError(f"a symbolic n is past the limit of lambda = {MAX_SYMBOLIC_LAMBDA}; give n")
    if order == 0:
        return _chebyshev_entropy()
    found = derive(n, order)
    total = sympy.log(sympy.factor(found.norm))
    if order > 2:
        return total + RationalPart(n, order)
    total += sympy.factor(found.constant)
    if order == 2:
        (root,) = sympy.solve(found.roots.as_expr(), found.roots.gen)
        rational = found.summand.as_expr().subs(found.roots.gen, root) / (1 - root) ** 2
        return total + sympy.factor(rational) * sympy.factor(1 / root) ** (n + 2)
    return total


@documented(DomainError)
def exact_entropy(degree: Number, lam: Number) -> Expression:
    """The Gegenbauer entropy E_n for integers n and λ, exactly.

    Parameters
    ----------
    degree : int
        n, from 0 up.
    lam : int
        λ, from 0 to 100.

    Returns
    -------
    sympy.Expr
        The logarithm of a rational, plus a rational.

    Raises
    ------
    LimitError
        If the rational would be too long.

    Examples
    --------
    >>> from precise_entropy import symbolic
    >>> symbolic.exact_entropy(1, 2)
    log(2/3) - 1/6
    """
    size, order = exact_integer(degree, "n", minimum=0), exact_integer(lam, "lambda", minimum=0)
    if size == 0:
        return sympy.Integer(0)
    if order < 2:
        return derive_entropy(order).subs(n, size)
    if not is_short(size, order):
        raise LimitError("the exact rational is past the limit on its length; try a lower n or lambda")
    found = derive(sympy.Integer(size), order)
    return sympy.log(found.norm) + exact_rational(found, size, order)


def paper_entropy(lam: Number) -> Expression:
    """The paper's formula for the entropy, to compare a derivation with.

    Parameters
    ----------
    lam : int
        0, 1 or 2.

    Returns
    -------
    sympy.Expr
        A formula in the symbol `n`.

    Raises
    ------
    ValueError
        For any other λ.

    Examples
    --------
    >>> from precise_entropy import symbolic
    >>> symbolic.paper_entropy(0)
    -1 + log(2)
    """
    rational = (n**3 - 5 * n**2 - 29 * n - 27) / ((n + 1) * (n + 2) * (n + 3))
    second = sympy.log((n + 3) / (3 * (n + 1))) - rational - ((n + 3) / (n + 1)) ** (n + 2) / (n + 2)
    formulas = {0: sympy.log(2) - 1, 1: -n / (n + 1), 2: second}
    order = exact_integer(lam, "lambda")
    if order not in formulas:
        raise ValueError("the paper has a formula only for lambda = 0, 1 and 2")
    return formulas[order]


def matches_paper(lam: Number) -> bool:
    """Whether the derived entropy minus the paper's simplifies to zero.

    Parameters
    ----------
    lam : int
        0, 1 or 2.

    Returns
    -------
    bool
        True if it does.

    Raises
    ------
    ValueError
        For any other λ.

    Examples
    --------
    >>> from precise_entropy import symbolic
    >>> symbolic.matches_paper(2)
    True
    """
    return bool(sympy.simplify(paper_entropy(lam) - derive_entropy(lam)) == 0)
