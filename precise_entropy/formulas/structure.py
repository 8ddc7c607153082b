"""What the shape of a formula proves: its sign, its symmetry, and where it may be singular."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction

from flint import fmpq_poly

from precise_entropy.balls.convert import to_fmpq
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.constants import is_zero, sign
from precise_entropy.formulas.primitives import (
    PRIMITIVES,
    WHOLE_LINE,
    Range,
    call,
    needs_positive,
    rebuilt,
    with_parts,
)
from precise_entropy.formulas.tree import (
    ZERO,
    Node,
    X,
    add,
    multiply,
    number,
    polynomial,
    power,
    split_factor,
)


def substituted(node: Node, origin: Node, scale: Node) -> Node:
    """The formula at origin + scale·x. Polynomials are shifted exactly, so that their zeros at 0 show."""
    if node.kind != "polynomial" or node.is_constant:
        return rebuilt(node, lambda part: substituted(part, origin, scale))
    derivative, terms = node.expanded, []
    assert derivative is not None
    if origin.rational is not None and scale.rational is not None:
        return polynomial(derivative(fmpq_poly([to_fmpq(origin.rational), to_fmpq(scale.rational)])))
    for k in range(len(node.numbers)):
        value = add(
            *(
                (power(origin, j) if j else number(1)) * c
                for j, c in enumerate(polynomial(derivative).numbers)
            )
        )
        if not is_zero(value):
            terms.append(multiply(value, power(scale, k), power(X, k)) if k else value)
        derivative = derivative.derivative() / (k + 1)
    return add(*terms)


def at_point(formula: Node, x: Node) -> Node:
    """Its value as a constant. What it divides by is looked at first, as a product with 0 would hide it."""
    for node in reversed(list(formula.walk())):
        is_guarded = needs_positive(node) or (node.kind == "power" and node.numbers[0] < 0)
        if is_guarded and not sign(substituted(node.parts[0], x, ZERO)):
            raise DomainError("the formula has no value at this point; take a point beside it")
    return _simplified(substituted(formula, x, ZERO))


def _simplified(constant: Node) -> Node:
    """A tree holds 3^x as exp(x·log 3). At an integer, that is rational. A sign is decided exactly."""
    if not constant.parts or constant.kind in ("root", "zero"):
        return constant
    if constant.kind == "sign":
        return number(sign(_simplified(constant.parts[0])))
    if constant.kind == "exp":
        times, rest = split_factor(constant.parts[0])
        if rest.kind == "log" and rest.parts[0].rational is not None and times.denominator == 1:
            with suppress(LimitError):
                return power(rest.parts[0], times)
    with suppress(LimitError):
        return with_parts(constant, tuple(map(_simplified, constant.parts)))
    return constant


def logarithm(node: Node) -> Node:
    """ln|f|, as a sum over the factors of f."""
    if node.kind == "product":
        return add(*map(logarithm, node.parts))
    if node.kind in ("power", "abs"):
        return logarithm(node.parts[0]) * (node.numbers[0] if node.numbers else 1)
    return call("log", call("abs", node))


def critical_parts(node: Node, matters: bool = True) -> Iterator[Node]:
    """The parts at whose zeros the formula may vanish, or fail to be analytic."""
    if node.is_constant:
        return
    keeps_zeros = node.kind in ("product", "power")
    if matters and not keeps_zeros:
        yield node
    if node.kind == "power":
        is_singular = node.numbers[0] < 0 or node.numbers[0].denominator > 1
    else:
        is_singular = node.kind in PRIMITIVES and PRIMITIVES[node.kind].is_singular
    for part in node.parts:
        yield from critical_parts(part, is_singular or (matters and keeps_zeros))


def critical_polynomials(node: Node) -> Iterator[Node]:
    return (part for part in critical_parts(node) if part.kind == "polynomial")


def replaced(formula: Node, old: Node, new: Node) -> Node:
    if formula == old:
        return new
    has_parts = formula.parts and formula.kind not in ("root", "zero")
    return (
        with_parts(formula, tuple(replaced(part, old, new) for part in formula.parts))
        if has_parts
        else formula
    )


def sign_of(node: Node, enclosed_sign: Callable[[Node], int]) -> int:
    """1 if the formula is never negative where it is real, −1 if never positive, and 0 if that is open."""
    if _range(node)[0] >= 0:
        return 1
    if node.kind in ("product", "power"):  # The power is odd.
        return math.prod(sign_of(part, enclosed_sign) for part in node.parts)
    if node.kind == "sum" and all(sign_of(part, enclosed_sign) == 1 for part in node.parts):
        return 1
    return enclosed_sign(node)


def _range(node: Node) -> Range:
    """Exact ends, so that 1 + cos x is seen to stay at or above zero."""
    if node.rational is not None:
        return node.rational, node.rational
    if node.kind in PRIMITIVES:
        return PRIMITIVES[node.kind].range
    if node.kind == "pi":
        return Fraction(0), math.inf
    if node.kind == "power" and node.numbers[0] % 2 != 1:
        lower, upper = _range(node.parts[0])
        return Fraction(0), Fraction(1) if node.numbers[0] > 0 and -1 <= lower <= upper <= 1 else math.inf
    if node.kind == "sum":
        lowers, uppers = zip(*map(_range, node.parts), strict=True)
        return -math.inf if -math.inf in lowers else sum(lowers), math.inf if math.inf in uppers else sum(
            uppers
        )
    factor, rest = split_factor(node)
    if rest is node:
        return WHOLE_LINE
    ends = [
        end * (1 if factor > 0 else -1) if isinstance(end, float) else end * factor for end in _range(rest)
    ]
    return min(ends), max(ends)


def ratio(left: Node, right: Node) -> int:
    """1 or −1 if the shapes show that left = ±right, and else 0."""
    if left == right:
        return 1
    if "product" in (left.kind, right.kind):
        (first, one), (second, other) = split_factor(left), split_factor(right)
        lefts, rights = (node.parts if node.kind == "product" else (node,) for node in (one, other))
        signs = _matched(lefts, rights)
        return math.prod(signs) * (1 if first == second else -1 if first == -second else 0)
    if left.kind == "polynomial":
        return -1 if left == -right else 0
    if (left.kind, left.numbers) != (right.kind, right.numbers) or left.kind in ("root", "zero"):
        return 0
    if left.kind == "sum":
        return next((s for s in (1, -1) if set(_matched(left.parts, right.parts, s)) == {s}), 0)
    inner = ratio(left.parts[0], right.parts[0])
    if left.kind == "power" and left.numbers[0].denominator == 1:
        return inner if left.numbers[0] % 2 else abs(inner)
    if inner < 0:
        return PRIMITIVES[left.kind].parity if left.kind in PRIMITIVES else 0
    return inner


def _matched(lefts: tuple[Node, ...], rights: tuple[Node, ...], wanted: int = 0) -> list[int]:
    """The ratio of each on the left to a partner of its own on the right; [0] if one has none."""
    free, signs = list(rights), []
    for left in lefts:
        partner = next((r for r in free if (found := ratio(left, r)) and wanted in (0, found)), None)
        if partner is None:
            return [0]
        free.remove(partner)
        signs.append(ratio(left, partner))
    return [0] if free else signs
