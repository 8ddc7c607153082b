"""sympy expressions evaluated in ball arithmetic."""

import math
from fractions import Fraction
from typing import Any

import sympy
from flint import acb, acb_poly, arb

from precise_entropy.balls.context import current_precision, extra_precision
from precise_entropy.balls.convert import ball, complex_nan, power_of_two
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_number
from precise_entropy.balls.refine import refine, within_exponent_limit
from precise_entropy.docstrings import documented
from precise_entropy.errors import LimitError
from precise_entropy.limits import MAX_SYMBOLIC_TERMS
from precise_entropy.symbolic.symbols import Expression

_FUNCTIONS: dict[Any, Any] = {
    sympy.Add: lambda *terms: sum(terms),
    sympy.Mul: lambda *factors: math.prod(factors),
    sympy.Pow: lambda base, exponent: base**exponent,
    sympy.log: acb.log,
    sympy.exp: acb.exp,
    sympy.sin: acb.sin,
    sympy.gamma: acb.gamma,
    sympy.Abs: lambda x: acb(abs(x)),
    sympy.factorial: lambda x: (x + 1).gamma(),
    sympy.binomial: lambda top, bottom: (top - bottom + 1).rising(bottom) * (bottom + 1).rgamma(),
    sympy.RisingFactorial: acb.rising,
}
Values = dict[Expression, Any]
"""Each symbol's value: a sympy rational, or a ball for the root in a `RootSum`."""


class SumOverRoots(sympy.Function):  # type: ignore[misc]
    """A function that is a constant plus a sum over the roots of a polynomial."""

    def at(self, known: Values) -> tuple[Expression, Expression, Expression]:
        """The constant, the `sympy.Poly`, and the summand as a `sympy.Lambda`."""
        raise NotImplementedError


@documented()
def evaluate(expression: Expression, *, digits: int = 30, **values: Number) -> Enclosure:
    """Evaluate an exact form in ball arithmetic.

    Parameters
    ----------
    expression : sympy.Expr
        One of this package's forms, or another with the same functions.
    **values
        An exact value for each symbol. λ is given as `lam`.

    Returns
    -------
    Enclosure
        The real part of its value.

    Raises
    ------
    TypeError
        If it is no expression of sympy, or a symbol has no value.
    ValueError
        If it has a function that cannot be evaluated in balls.

    Examples
    --------
    >>> from precise_entropy import symbolic
    >>> print(symbolic.evaluate(symbolic.derive_entropy(2), n=10, digits=12))
    -1.65682555345
    """
    if not isinstance(expression, sympy.Basic):
        raise TypeError(f"the expression must be sympy's, not {type(expression).__name__}; see sympy.sympify")
    known = {}
    for symbol in expression.free_symbols:
        name = "lam" if symbol.name == "lambda" else symbol.name
        if name not in values:
            raise TypeError(f"the expression needs a value for {name}")
        known[symbol] = sympy.Rational(*exact_number(values[name], name).as_integer_ratio())
        if symbol.is_integer and not (known[symbol].is_Integer and known[symbol] > 0):
            raise ValueError(f"{name} must be a positive integer")

    def enclosed(_: int) -> tuple[arb, str]:
        return within_exponent_limit(_ball(expression, known).real), "symbolic"

    def rational() -> Fraction | None:
        is_large = any(abs(value) > MAX_SYMBOLIC_TERMS for value in known.values())
        if expression.has(sympy.RootSum, SumOverRoots) or (
            is_large and not expression.is_rational_function()
        ):
            return None
        exact = sympy.hyperexpand(expression.subs(known).doit())
        return Fraction(int(exact.p), int(exact.q)) if exact.is_Rational else None

    return refine(enclosed, checked_digits(digits), rational)


def _ball(expression: Expression, known: Values) -> Any:
    if expression.is_Symbol:
        value = known[expression]
        return value if isinstance(value, acb) else _ball(value, known)
    if expression.is_Rational:
        return acb(ball(Fraction(int(expression.p), int(expression.q))))
    if expression in (sympy.pi, sympy.E):
        return acb.pi() if expression == sympy.pi else acb(1).exp()
    if isinstance(expression, sympy.Sum) and len(expression.limits) == 1:
        index, first, last = expression.limits[0]
        steps = _steps(first.subs(known), last.subs(known))
        return sum((_ball(expression.function, known | {index: sympy.Integer(j)}) for j in steps), acb(0))
    if isinstance(expression, sympy.hyper):
        return _terminating_series(expression, known)
    if isinstance(expression, sympy.RootSum):
        return _root_sum(expression.poly, expression.fun, known)
    if isinstance(expression, SumOverRoots):
        constant, polynomial, summand = expression.at(known)
        return _ball(constant, known) + _root_sum(polynomial, summand, known)
    if expression.func not in _FUNCTIONS:
        raise ValueError(f"{expression.func.__name__} cannot be evaluated in balls")
    return _FUNCTIONS[expression.func](*(_ball(argument, known) for argument in expression.args))


def _root_sum(polynomial: Expression, summand: Expression, known: Values) -> Any:
    bits = current_precision()
    try:
        with extra_precision(bits):
            enclosed = acb_poly([_ball(term, known) for term in polynomial.all_coeffs()[::-1]])
            roots = enclosed.roots(tol=power_of_two(-bits), maxprec=4 * bits)
    except ValueError:
        return complex_nan()
    return sum((_ball(summand.expr, known | {summand.variables[0]: root}) for root in roots), acb(0))


def _steps(first: Expression, last: Expression) -> range:
    if not (first.is_Integer and last.is_Integer and first <= last + 1):
        raise ValueError("a sum needs integer limits in increasing order")
    if last - first > MAX_SYMBOLIC_TERMS:
        raise LimitError(f"a sum is past the limit of {MAX_SYMBOLIC_TERMS} terms")
    return range(int(first), int(last) + 1)


def _terminating_series(expression: Expression, known: Values) -> Any:
    ends = [-value for value in (top.subs(known) for top in expression.ap) if value.is_Integer and value <= 0]
    if not ends:
        raise ValueError("only a hypergeometric series that ends can be evaluated in balls")
    tops, bottoms = ([_ball(value, known) for value in part] for part in (expression.ap, expression.bq))
    argument, term, total = _ball(expression.argument, known), acb(1), acb(1)
    for j in _steps(sympy.Integer(0), min(ends) - 1):
        term *= (
            argument
            * math.prod(top + j for top in tops)
            / math.prod(bottom + j for bottom in bottoms)
            / (j + 1)
        )
        total += term
    return total
