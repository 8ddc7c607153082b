"""The functions that a formula may name, in terms of the few that a tree holds."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce

from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.primitives import atan, call, cos, exp, gamma, log, reduced_besseli, sin, sqrt
from precise_entropy.formulas.tree import ONE, PI, ZERO, Node, multiply, number, power
from precise_entropy.limits import MAX_FORMULA_DEGREE, MAX_FUNCTION_ORDER


def raised(base: Node, exponent: Node) -> Node:
    if exponent.rational is None or base.kind == "exp":
        return exp(exponent * log(base))
    return power(base, exponent.rational)


def raised_far(base: Node, exponent: Node) -> Node:
    """The same, with no limit on a rational to a whole power, as in 2^n at a large n."""
    try:
        return raised(base, exponent)
    except LimitError:
        if not base.rational or exponent.rational is None or exponent.rational.denominator > 1:
            raise
        side = -1 if base.rational < 0 and exponent.rational % 2 else 1
        return exp(exponent * log(number(abs(base.rational)))) * side


def _sinh(x: Node) -> Node:
    return (exp(x) - exp(-x)) / 2


def _cosh(x: Node) -> Node:
    return (exp(x) + exp(-x)) / 2


def _asin(x: Node) -> Node:
    return PI * x / 2 if x.rational in (-1, 1) else atan(x / sqrt((ONE - x) * (ONE + x)))


_PLAIN: dict[str, Callable[[Node], Node]] = {
    "abs": partial(call, "abs"),
    "sqrt": sqrt,
    "exp": exp,
    "log": log,
    "ln": log,
    "log2": lambda x: log(x) / log(number(2)),
    "log10": lambda x: log(x) / log(number(10)),
    "sin": sin,
    "cos": cos,
    "tan": lambda x: sin(x) / cos(x),
    "cot": lambda x: cos(x) / sin(x),
    "sec": lambda x: ONE / cos(x),
    "csc": lambda x: ONE / sin(x),
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": lambda x: _sinh(x) / _cosh(x),
    "coth": lambda x: _cosh(x) / _sinh(x),
    "sech": lambda x: ONE / _cosh(x),
    "csch": lambda x: ONE / _sinh(x),
}
_INVERSE: dict[str, Callable[[Node], Node]] = {
    "sin": _asin,
    "cos": lambda x: PI / 2 - _asin(x),
    "tan": atan,
    "cot": lambda x: PI / 2 if x.rational == 0 else atan(ONE / x),
    "sec": lambda x: PI / 2 - _asin(ONE / x),
    "csc": lambda x: _asin(ONE / x),
    "sinh": lambda x: log(x + sqrt(x * x + 1)),
    "cosh": lambda x: log(x + sqrt(x - 1) * sqrt(x + 1)),
    "tanh": lambda x: log((ONE + x) / (ONE - x)) / 2,
    "coth": lambda x: log((x + 1) / (x - 1)) / 2,
    "sech": lambda x: _INVERSE["cosh"](ONE / x),
    "csch": lambda x: _INVERSE["sinh"](ONE / x),
}


def _heaviside(x: Node) -> Node:
    return (call("sign", x) + 1) / 2


def _larger(first: Node, second: Node, side: int = 1) -> Node:
    """Where the sign is known, one of the two drops out exactly."""
    is_first = _heaviside((first - second) * side)
    return first * is_first + second * (ONE - is_first)


def _order(order: Node) -> Fraction:
    if order.rational is None:
        raise ValueError("the order of expint, besseli or besselk comes first, and must be a rational number")
    if abs(order.rational) > MAX_FUNCTION_ORDER:
        raise LimitError(f"the order of a function is past the limit of {MAX_FUNCTION_ORDER}")
    return order.rational


def _besseli(order: Node, x: Node) -> Node:
    nu = abs(_order(order)) if _order(order).denominator == 1 else _order(order)
    return (power(x, nu) if nu else ONE) * reduced_besseli(x, nu)


def _binomial(top: Node, bottom: Node) -> Node:
    if bottom.rational in range(MAX_FORMULA_DEGREE):
        return multiply(*((top - k) / (k + 1) for k in range(int(bottom.rational or 0))))
    return _gamma_quotient([top + 1], [bottom + 1, top - bottom + 1])


def _gamma_quotient(above: list[Node], below: list[Node]) -> Node:
    """A factor that is always 0 would hide the poles of the others, which may lie at a measure's integers."""
    reciprocals = [call("rgamma", y) for y in below]
    if ZERO in reciprocals and not all(y.is_constant for y in above):
        raise DomainError("binomial or beta is 0 here except at its poles; write the formula without it")
    return multiply(*map(gamma, above), *reciprocals)


_SPECIAL: dict[str, Callable[[Node], Node]] = {
    **{name: partial(call, name) for name in ("erf", "erfc", "airyai", "sign")},
    "gamma": gamma,
    "factorial": lambda x: gamma(x + 1),
    "log1p": lambda x: log(x + 1),
    "expm1": lambda x: exp(x) - 1,
    "heaviside": _heaviside,
}
OF_TWO: dict[str, Callable[[Node, Node], Node]] = {
    "beta": lambda a, b: _gamma_quotient([a, b], [a + b]),
    "binomial": _binomial,
    "expint": lambda order, x: call("expint", x, _order(order)),
    "besseli": _besseli,
    "besselk": lambda order, x: call("besselk", x, abs(_order(order))),
    "max": _larger,
    "min": partial(_larger, side=-1),
}
NAMES = ", ".join([*_PLAIN, *(f"a{name}" for name in _INVERSE), *_SPECIAL, *OF_TWO])
OF_ONE = _PLAIN | _SPECIAL | {start + name: f for name, f in _INVERSE.items() for start in ("a", "ar", "arc")}


def applied(name: str, arguments: list[Node]) -> Node | None:
    """None if the count of arguments is wrong. min and max take two or more."""
    if name in OF_ONE:
        return OF_ONE[name](arguments[0]) if len(arguments) == 1 else None
    fits = len(arguments) == 2 or (len(arguments) > 2 and name in ("min", "max"))
    return reduce(OF_TWO[name], arguments) if fits else None
