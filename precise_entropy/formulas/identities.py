"""Proofs that a constant is zero, by Calcium, which is FLINT's exact arithmetic."""

from functools import lru_cache
from importlib import import_module
from itertools import islice

from flint import fmpq_poly

from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.primitives import with_parts
from precise_entropy.formulas.tree import Node, X, add, number, polynomial, power
from precise_entropy.formulas.values import plain_value_of, real_roots
from precise_entropy.limits import MAX_IDENTITY_OPERATIONS
from precise_entropy.text import rational_text

_KNOWN_TO_CALCIUM = {
    "polynomial",
    "sum",
    "product",
    "power",
    "pi",
    "root",
    "exp",
    "log",
    "abs",
    "sin",
    "cos",
    "atan",
}


def is_proved_zero(constant: Node) -> bool:
    """Each part must be real and finite, so that the principal branches of Calcium are the real ones."""
    nodes = list(islice(constant.walk(), MAX_IDENTITY_OPERATIONS + 1))
    if len(nodes) > MAX_IDENTITY_OPERATIONS or any(node.kind not in _KNOWN_TO_CALCIUM for node in nodes):
        return False
    try:
        for root in dict.fromkeys(node for node in nodes if node.kind == "root"):
            constant = _without(root, constant)
    except (DomainError, LimitError):
        return False
    if roots := [node for node in constant.walk() if node.kind == "root"]:
        return len(roots) == 1 and any(_is_root(roots[0], roots[0] + constant * side) for side in (1, -1))
    # python-flint has Calcium only in a private module, and its functions only in text.
    field = import_module("flint.types._gr").gr_complex_ca_ctx.new()
    try:
        return field(_text(constant)).is_zero() is True  # None is Calcium's "unknown".
    except ValueError:
        return False


def _is_root(root: Node, other: Node) -> bool:
    """Whether `other` is a zero of the root's polynomial, and can be none of its other zeros."""
    if any(node.kind == "root" for node in other.walk()):
        return False
    value = plain_value_of(other)
    near = [k for k, zero in enumerate(real_roots(root.parts[0])) if zero.overlaps(value)]
    terms = (power(other, k) * c if k else number(c) for k, c in enumerate(root.parts[0].numbers))
    return near == [root.numbers[0]] and is_proved_zero(add(*terms))


def _without(root: Node, constant: Node) -> Node:
    """With the root of a polynomial as a radical; or else as x, which may cancel."""
    radical = _radical(root)
    if radical is not None:
        return _replaced(constant, root, radical)
    reduced = _replaced(constant, root, X)
    return reduced if reduced.is_constant else constant


def _radical(root: Node) -> Node | None:
    """The real roots are counted in increasing order, so the first of two is the one with the minus."""
    coefficients, side = root.parts[0].numbers, 1 if root.numbers[0] else -1
    low, *middle, high = (c / coefficients[-1] for c in coefficients)
    degree = len(coefficients) - 1
    if degree == 2:
        return power(number(middle[0] ** 2 / 4 - low), high / 2) * side - middle[0] / 2
    if any(middle):
        return None
    return power(number(abs(low)), high / degree) * (side if degree % 2 == 0 else 1 if low < 0 else -1)


@lru_cache(maxsize=4096)
def _replaced(node: Node, root: Node, new: Node) -> Node:
    """If the root becomes x, polynomials are reduced modulo the root's own, which is irreducible."""
    if node.kind == "root" or not node.parts:
        return new if node == root else node
    parts = [_replaced(part, root, new) for part in node.parts]
    modulus = root.parts[0].expanded
    assert modulus is not None
    is_inverse = node.kind == "power" and node.numbers[0] < 0
    if is_inverse and not parts[0].is_constant and (base := parts[0].expanded) is not None:
        found = power(_inverse(base, modulus), -node.numbers[0])
    else:
        found = with_parts(node, tuple(parts))
    return found if found.expanded is None else polynomial(found.expanded % modulus)


def _inverse(base: fmpq_poly, modulus: fmpq_poly) -> Node:
    divisor, factor, _ = base.xgcd(modulus)  # divisor = factor·base + (…)·modulus, and is a constant
    return polynomial(factor / divisor[0])


def _text(node: Node) -> str:
    if node.rational is not None:
        return f"({rational_text(node.rational)})"
    if node.kind == "pi":
        return "pi"
    parts = list(map(_text, node.parts))
    if node.kind in ("sum", "product"):
        return f"({('+' if node.kind == 'sum' else '*').join(parts)})"
    if node.kind == "power":
        return f"({parts[0]}^({rational_text(node.numbers[0])}))"
    return f"{node.kind}({parts[0]})"
