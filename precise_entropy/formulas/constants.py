"""Exact questions about formulas with no variable, such as whether sin(pi) is zero."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import endpoints, magnitude
from precise_entropy.errors import PrecisionError
from precise_entropy.formulas.identities import is_proved_zero
from precise_entropy.formulas.tree import Node, number, polynomial
from precise_entropy.formulas.values import plain_value_of, real_roots, value_of
from precise_entropy.limits import MAX_FORMULA_BITS

_PRECISIONS = (128, 1024, MAX_FORMULA_BITS)


def approximate(constant: Node) -> arb:
    with working_precision(_PRECISIONS[0]):
        return value_of(constant)


@lru_cache(maxsize=4096)
def is_zero(constant: Node) -> bool:
    """True is a proof. Exact arithmetic is asked only if a ball leaves the question open."""
    if constant.rational is not None:
        return constant.rational == 0
    with working_precision(_PRECISIONS[1]):
        value = plain_value_of(constant)
        return value.is_finite() and value.contains(0) and is_proved_zero(constant)


def sign(constant: Node) -> int:
    if constant.rational is not None:
        return (constant.rational > 0) - (constant.rational < 0)
    for bits in _PRECISIONS:
        with working_precision(bits):
            value = plain_value_of(constant)
        if value > 0 or value < 0:
            return 1 if value > 0 else -1
        if is_zero(constant):
            return 0
    raise PrecisionError("two points or constants of the weight could not be told apart, nor proved equal")


def roots_of(node: Node) -> Iterator[Node]:
    """The real roots of a polynomial, each once."""
    assert node.expanded is not None
    for factor, _ in node.expanded.factor()[1]:
        irreducible = polynomial(factor)
        if factor.degree() == 1:
            yield number(-irreducible.numbers[0] / irreducible.numbers[1])
            continue
        with working_precision(_PRECISIONS[0]):
            count = len(real_roots(irreducible))
        yield from (Node("root", (irreducible,), (Fraction(k),)) for k in range(count))


def simplest_in(value: arb) -> Fraction | None:
    """The rational with the least denominator in a ball of moderate size."""
    if not abs(magnitude(value)) < MAX_FORMULA_BITS:
        return None
    return simplest_between(*endpoints(value))


def simplest_between(lower: Fraction, upper: Fraction) -> Fraction:
    if lower <= 0 <= upper:
        return Fraction(0)
    wholes = []
    while math.ceil(lower) > upper:
        wholes.append(math.floor(lower))
        lower, upper = 1 / (upper - wholes[-1]), 1 / (lower - wholes[-1])
    found = Fraction(math.ceil(lower))
    for whole in reversed(wholes):
        found = whole + 1 / found
    return found
