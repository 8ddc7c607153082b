"""The functions that a formula may name, in terms of the few that a tree holds."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from precise_entropy.formulas.tree import ONE, PI, Node, call, number, power

exp, log, sin, cos, atan = (partial(call, kind) for kind in ("exp", "log", "sin", "cos", "atan"))


def sqrt(x: Node) -> Node:
    return power(x, Fraction(1, 2))


def raised(base: Node, exponent: Node) -> Node:
    if exponent.rational is None or base.kind == "exp":
        return exp(exponent * log(base))
    return power(base, exponent.rational)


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
FUNCTIONS = _PLAIN | {start + name: f for name, f in _INVERSE.items() for start in ("a", "ar", "arc")}
