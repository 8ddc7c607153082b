"""A formula's derivative as a formula, its Taylor series in balls, and the power of x that it holds at 0."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache, reduce
from operator import add as plus
from operator import mul as times

from flint import arb, arb_poly, arb_series

from precise_entropy.balls.convert import ball
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.constants import is_zero
from precise_entropy.formulas.primitives import PRIMITIVES, call, exp
from precise_entropy.formulas.structure import substituted
from precise_entropy.formulas.terms import UndecidedError
from precise_entropy.formulas.tree import ONE, ZERO, Node, X, add, multiply, polynomial, power
from precise_entropy.formulas.values import value_of
from precise_entropy.formulas.zeros import over_x
from precise_entropy.limits import MAX_DERIVATIVE_TERMS


@lru_cache(maxsize=1024)
def derivative(node: Node, order: int = 1) -> Node:
    """It holds where the formula is analytic. It raises `UndecidedError` if there is no formula for it."""
    if order != 1:
        return derivative(derivative(node, order - 1)) if order else node
    if node.is_constant:
        return ZERO
    if node.expanded is not None:
        return polynomial(node.expanded.derivative())
    if node.kind == "sum":
        return _within_limit(add(*map(derivative, node.parts)))
    if node.kind == "product":
        others = (node.parts[:k] + node.parts[k + 1 :] for k in range(len(node.parts)))
        return add(*(_chained(rest, part) for rest, part in zip(others, node.parts, strict=True)))
    inner = node.parts[0]
    if node.kind == "power":
        return _chained((power(inner, node.numbers[0] - 1) * node.numbers[0],), inner)
    if node.kind not in PRIMITIVES or (slope := PRIMITIVES[node.kind].slope) is None:
        raise UndecidedError
    return _chained((slope(inner, *node.numbers),), inner)


def _within_limit(node: Node) -> Node:
    if node.kind == "sum" and len(node.parts) > MAX_DERIVATIVE_TERMS:
        raise UndecidedError
    return node


def _chained(factors: tuple[Node, ...], inner: Node) -> Node:
    """The factors times the derivative of `inner`, term by term."""
    slope = derivative(inner)
    return add(*(_collected(*factors, term) for term in (slope.parts if slope.kind == "sum" else (slope,))))


def _collected(*factors: Node) -> Node:
    """A product with each base once and in a fixed order, so that like terms of a sum are joined."""
    whole = multiply(*factors)
    exponents, arguments, constants = Counter[Node](), [], []
    for part in whole.parts if whole.kind == "product" else (whole,):
        base, exponent = (part.parts[0], part.numbers[0]) if part.kind == "power" else (part, Fraction(1))
        if part.is_constant:
            constants.append(part)
        elif base.kind == "exp":
            arguments.append(base.parts[0] * exponent)
        else:
            exponents[base] += exponent  # type: ignore[assignment]
    powers = (power(base, exponents[base]) for base in sorted(exponents, key=_text))
    return multiply(*sorted(constants, key=_text), exp(add(*arguments)), *powers)


_text = lru_cache(maxsize=1024)(repr)


def taylor_series(node: Node, centre: arb, step: arb, length: int) -> arb_series:
    """Of the formula at centre + step·t. It raises `ValueError` where the formula may not be smooth."""
    known: dict[Node, arb_series] = {}

    def series(part: Node) -> arb_series:
        if part not in known:
            known[part] = operation(part)
        return known[part]

    def operation(part: Node) -> arb_series:
        if part.is_constant:
            return arb_series([value_of(part)], prec=length)
        if part.kind == "polynomial":
            shifted = arb_poly(list(map(ball, part.numbers)))(arb_poly([centre, step]))
            return arb_series(shifted.coeffs()[:length], prec=length)
        if part.kind == "quotient" and centre.is_zero():
            longer = taylor_series(part.parts[0], centre, step, length + 1)
            return arb_series(longer.coeffs()[1:], prec=length) * (1 / step)
        return _applied(part, list(map(series, part.parts)))

    return series(node)


def _applied(node: Node, parts: list[arb_series]) -> arb_series:
    if not all(part[0].is_finite() for part in parts):
        raise ValueError("a part has no value")
    if node.kind in ("sum", "product"):
        return reduce(plus if node.kind == "sum" else times, parts)
    inner, side = parts[0], (parts[0][0] > 0) - (parts[0][0] < 0)
    if node.kind == "power":
        return _power(inner, node.numbers[0], side)
    record = PRIMITIVES.get(node.kind)
    if record is None or (record.is_singular and not side) or (record.needs_positive and side < 0):
        raise ValueError("no series")
    return record.series(inner, *node.numbers)


def _power(base: arb_series, exponent: Fraction, side: int) -> arb_series:
    if exponent.denominator > 1 and side > 0:
        return (base.log() * ball(exponent)).exp()
    if exponent.denominator > 1 or (exponent < 0 and not side):
        raise ValueError("the base may be 0")
    factor = base.inv() if exponent < 0 else base
    found = factor
    for bit in bin(abs(int(exponent)))[3:]:
        found = found * found * factor if bit == "1" else found * found
    return found


def apart_at_zero(node: Node) -> tuple[int, Node] | None:
    """k and f, with the formula equal to x^k·f for x > 0. A box round 0 must still prove f analytic."""
    if node.is_constant:
        return 0, node
    if node.expanded is not None:
        numbers = polynomial(node.expanded).numbers
        order = next(k for k, c in enumerate(numbers) if c)
        return order, Node("polynomial", numbers=numbers[order:])
    pairs = [pair for part in node.parts if (pair := apart_at_zero(part))]
    if len(pairs) < len(node.parts):
        return None
    orders, factors = zip(*pairs, strict=True)
    if node.kind == "product":
        return sum(orders), multiply(*factors)
    if node.kind == "power":
        whole = orders[0] * node.numbers[0]
        return (int(whole), power(factors[0], node.numbers[0])) if whole.denominator == 1 else None
    least = min(orders) if node.kind == "sum" else 0
    if min(orders) < least:
        return None
    terms = [(power(X, order - least) if order > least else ONE) * factor for order, factor in pairs]
    try:
        found = add(*terms) if node.kind == "sum" else call(node.kind, terms[0], *node.numbers)
        is_plain = not found.is_constant and all(part.kind != "quotient" for part in found.walk())
        vanishes = is_plain and is_zero(substituted(found, ZERO, ZERO))
    except (DomainError, LimitError):
        return None
    return (least + 1, over_x(found)) if vanishes else (least, found)
