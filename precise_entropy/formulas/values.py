"""A formula at a real point. The ball is not finite where the formula is not real."""

import operator
from collections.abc import Callable
from functools import lru_cache, reduce
from typing import Any, TypeVar

from flint import acb, arb, arb_poly

from precise_entropy.balls.context import current_precision, working_precision
from precise_entropy.balls.convert import ball
from precise_entropy.formulas.tree import Node
from precise_entropy.limits import MAX_FORMULA_BITS

Function = Callable[[arb], arb]
Ball = TypeVar("Ball", arb, acb)


def function_of(node: Node) -> Function:
    """It holds its constants at the precision in force."""
    return _compiled(node, current_precision())


def value_of(constant: Node) -> arb:
    return function_of(constant)(arb(0))


def plain_value_of(constant: Node) -> arb:
    """At the precision in force, however much of it cancels."""
    return _plain(constant, current_precision())(arb(0))


def integer_power(base: Ball, exponent: int) -> Ball:
    """By squaring, as flint's own power of a ball about zero is NaN."""
    if exponent < 0:
        base = 1 / base
    result = base if exponent else base * 0 + 1
    for bit in bin(abs(exponent))[3:]:
        result = result * result * base if bit == "1" else result * result
    return result


def real_roots(factor: Node) -> list[arb]:
    """The real roots of a square-free polynomial, in increasing order."""
    assert factor.expanded is not None
    pairs: Any = factor.expanded.numer().complex_roots()
    roots = [root.real for root, _ in pairs if root.imag.is_zero()]
    return sorted(roots, key=arb.mid)


@lru_cache(maxsize=4096)
def _compiled(node: Node, bits: int) -> Function:
    """A constant that cancels, such as log(1 + exp(-1000)), is given the bits that it loses."""
    if not node.is_constant:
        return _operation(node, function_of)
    value, extra = plain_value_of(node), 0
    while value.rel_accuracy_bits() < bits // 2 and extra < MAX_FORMULA_BITS:
        extra = min(4 * max(extra, bits), MAX_FORMULA_BITS)
        with working_precision(bits + extra):
            value = plain_value_of(node)
    return lambda _: value


@lru_cache(maxsize=4096)
def _plain(constant: Node, bits: int) -> Function:
    value = _operation(constant, lambda part: _plain(part, bits))(arb(0))
    return lambda _: value


def _operation(node: Node, compiled: Callable[[Node], Function]) -> Function:
    if node.kind == "polynomial":
        return arb_poly(list(map(ball, node.numbers)))
    if node.kind == "pi":
        return lambda _: arb.pi()
    if node.kind == "root":
        return lambda _: real_roots(node.parts[0])[int(node.numbers[0])]
    parts = list(map(compiled, node.parts))
    inner = parts[0]
    if node.kind in ("sum", "product"):
        join = operator.add if node.kind == "sum" else operator.mul
        return lambda x: reduce(join, [part(x) for part in parts])
    if node.kind != "power":
        outer: Function = abs if node.kind == "abs" else getattr(arb, node.kind)
        return lambda x: outer(inner(x))
    exponent, whole = ball(node.numbers[0]), node.numbers[0].numerator
    if node.numbers[0].denominator == 1:
        return lambda x: integer_power(inner(x), whole)
    if node.numbers[0].denominator == 2:
        return lambda x: integer_power(inner(x).sqrt(), whole)
    return lambda x: (inner(x).log() * exponent).exp()
