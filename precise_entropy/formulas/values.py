"""A formula at a real point. The ball is not finite where the formula is not real."""

import operator
from collections.abc import Callable
from functools import lru_cache, partial, reduce
from typing import Any, TypeVar

from flint import acb, arb, arb_poly

from precise_entropy.balls.context import current_precision, extra_precision, working_precision
from precise_entropy.balls.convert import ball, ball_between, plus_minus, power_of_two
from precise_entropy.formulas import bounds
from precise_entropy.formulas.cancellation import small_part
from precise_entropy.formulas.primitives import PRIMITIVES
from precise_entropy.formulas.tree import Node
from precise_entropy.limits import MAX_FORMULA_BITS, MAX_ZERO_ITERATIONS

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
    while value.rel_accuracy_bits() < bits // 2 and extra < MAX_FORMULA_BITS and not node.has_unknown:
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
    if node.kind == "euler":
        return lambda _: arb.const_euler()
    if node.kind == "unknown":
        return lambda _: ball_between(*node.numbers[:2])
    if node.kind == "zero":
        return lambda _: _refined_zero(node)
    if node.kind == "quotient":
        return partial(_quotient, node)
    if not node.is_constant and (pair := small_part(node)):
        return partial(_nearly_linear, node.kind, ball(pair[0]), compiled(pair[1]), _of_parts(node, compiled))
    if node.kind == "root":
        return lambda _: real_roots(node.parts[0])[int(node.numbers[0])]
    return _of_parts(node, compiled)


def _of_parts(node: Node, compiled: Callable[[Node], Function]) -> Function:
    parts = list(map(compiled, node.parts))
    inner = parts[0]
    if node.kind in ("sum", "product"):
        join = operator.add if node.kind == "sum" else operator.mul
        return lambda x: reduce(join, [part(x) for part in parts])
    if node.kind != "power":
        outer, orders = PRIMITIVES[node.kind].value, node.numbers
        if node.kind == "exp":
            return lambda x: inner(x).exp()
        # FLINT gives the whole range of sin or atan at NaN, which would hide that the argument is not real.
        return lambda x: outer(y, *orders) if (y := inner(x)).is_finite() else arb.nan()
    exponent, whole = ball(node.numbers[0]), node.numbers[0].numerator
    if node.numbers[0].denominator == 1:
        return lambda x: integer_power(inner(x), whole)
    if node.numbers[0].denominator == 2:
        return lambda x: integer_power(inner(x).sqrt(), whole)
    return lambda x: (inner(x).log() * exponent).exp()


def _nearly_linear(kind: str, factor: arb, small: Function, whole: Function, x: arb) -> arb:
    y = small(x)
    if kind == "sum":
        return factor * y.expm1()
    return y.log1p() if y > -1 else whole(x)


def _refined_zero(node: Node) -> arb:
    """It is the only one between the node's two points, so any change of sign there holds it."""
    bits = current_precision()
    with extra_precision(bits // 2 + 64):
        function, (lower, upper) = function_of(node.parts[0]), map(ball, node.numbers)
        before, x = lower.mid(), upper.mid()
        at_before = function(before)
        for _ in range(MAX_ZERO_ITERATIONS):  # The secant method gives a guess.
            at_x = function(x)
            step = (at_x * (x - before) / (at_x - at_before)).mid()
            if not step.is_finite() or step.is_zero():
                break
            before, at_before, x = x, at_x, (x - step).mid()
        for lost in (0, bits // 2):
            reach = abs(x).max(upper - lower).mid() * power_of_two(lost - bits)
            left, right = x - reach, x + reach
            if lower < left and right < upper and function(left) * function(right) < 0:
                return left.union(right)
        return lower.union(upper)


def _quotient(node: Node, x: arb) -> arb:
    bits = current_precision()
    if not abs(x) > power_of_two(-bits):
        slope, error = quotient_near_zero(node, x.abs_upper())
        return slope + plus_minus(error)
    with extra_precision(bits):
        return function_of(node.parts[0])(x) / x


def quotient_near_zero(node: Node, reach: arb) -> tuple[arb, arb]:
    """One value of a `quotient`, and how far any other is from it within `reach` of 0; NaN if too far."""
    step = power_of_two(-current_precision())
    reach, error = reach.max(step), arb.nan()
    for valid, curvature in zip(node.numbers[::2], node.numbers[1::2], strict=True):
        if reach < ball(valid):
            error = bounds.slope_change(ball(curvature), reach)
    return _first_slope(node.parts[0], current_precision()), error


@lru_cache(maxsize=256)
def _first_slope(formula: Node, bits: int) -> arb:
    with working_precision(2 * bits):
        return function_of(formula)(power_of_two(-bits)) * power_of_two(bits)
