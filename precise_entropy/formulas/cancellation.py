"""Exact rewritings of sums whose terms cancel, so that a box round the result is narrow."""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NamedTuple

from precise_entropy.formulas.primitives import call, exp, rebuilt
from precise_entropy.formulas.tree import ONE, ZERO, Node, X, add, multiply, polynomial, power, split_factor

_MOST_TERMS = 200
Key = tuple[Node, frozenset[tuple[Node, int]]]
"""exp of a formula, times powers of others."""
Expanded = dict[Key, Fraction]
_UNIT: Key = (ZERO, frozenset())


class _TooLongError(Exception):
    pass


@lru_cache(maxsize=256)
def without_cancellation(node: Node) -> Node:
    """The same function, with 1 + tanh(y) as one fraction, and 1 + erf(y) as erfc(−y)."""
    node = rebuilt(node, without_cancellation)
    if node.kind != "sum" or node.is_constant:
        return node
    constant = node.parts[0].rational
    for part in node.parts[1:] if constant else ():
        factor, rest = split_factor(part)
        if rest.kind == "erf" and abs(factor) == abs(constant or 0):
            complement = call("erfc", -rest.parts[0] if factor == constant else rest.parts[0])
            return node - part - node.parts[0] + node.parts[0] * complement
        if rest.kind == "erfc" and constant == -2 * factor:
            return node - part - node.parts[0] - call("erfc", -rest.parts[0]) * factor
    try:
        return _as_one_fraction(node) if any(part.kind == "exp" for part in node.walk()) else node
    except _TooLongError:
        return node


def _as_one_fraction(node: Node) -> Node:
    """Only if some term then cancels."""
    top, bottom = _fraction(node)
    if all(top.values()):
        return node
    terms = (
        multiply(exp(inner), *(power(*pair) for pair in sorted(powers, key=repr))) * coefficient
        for (inner, powers), coefficient in top.items()
    )
    return multiply(add(*terms), *(power(base, -times) for base, times in bottom.items()))


def _fraction(node: Node) -> tuple[Expanded, Counter[Node]]:
    """A numerator multiplied out, and the factors of a denominator. A term that has cancelled stays, as 0."""
    if node.kind == "polynomial":
        return {
            (ZERO, frozenset([(X, k)] if k else [])): c for k, c in enumerate(node.numbers) if c
        }, Counter()
    if node.kind == "exp":
        return {(node.parts[0], frozenset()): Fraction(1)}, Counter()
    if node.kind == "power" and node.numbers[0].denominator == 1:
        base, times = node.parts[0], int(node.numbers[0])
        if base.kind == "exp":
            return _fraction(exp(base.parts[0] * times))
        return _product([base] * times) if times > 0 else ({_UNIT: Fraction(1)}, Counter({base: -times}))
    if node.kind == "product":
        return _product(list(node.parts))
    if node.kind != "sum":
        return {(ZERO, frozenset([(node, 1)])): Fraction(1)}, Counter()
    fractions, total = list(map(_fraction, node.parts)), dict[Key, Fraction]()
    common = reduce(Counter.__or__, (bottom for _, bottom in fractions))
    for top, bottom in fractions:
        missing, below = _product(list((common - bottom).elements()))
        if below:
            raise _TooLongError
        for key, coefficient in _times(top, missing).items():
            total[key] = total.get(key, 0) + coefficient
    return total, common


def _product(factors: list[Node]) -> tuple[Expanded, Counter[Node]]:
    fractions = list(map(_fraction, factors))
    top = reduce(_times, (top for top, _ in fractions), {_UNIT: Fraction(1)})
    return top, sum((bottom for _, bottom in fractions), Counter())


def _times(left: Expanded, right: Expanded) -> Expanded:
    if len(left) * len(right) > _MOST_TERMS:
        raise _TooLongError
    found: Expanded = {}
    for (inner, powers), coefficient in left.items():
        for (other_inner, other_powers), other in right.items():
            key = (
                inner + other_inner,
                frozenset((Counter(dict(powers)) + Counter(dict(other_powers))).items()),
            )
            found[key] = found.get(key, 0) + coefficient * other
    return {key: coefficient for key, coefficient in found.items() if coefficient}


def with_growth_apart(node: Node, size: Callable[[Node], float]) -> Node:
    """The same function, as exp(g) times a formula from whose sums the largest exponential is taken out.

    Far out, tanh y becomes (1 − e^−2y)/(1 + e^−2y). `size` ranks the exponents, and any ranking is right.
    """

    def apart(one: Node) -> tuple[Node, Node]:
        if one.is_constant or one.kind in ("polynomial", "quotient"):
            return ZERO, one
        if one.kind == "exp":
            return one.parts[0], ONE
        if one.kind not in ("sum", "product", "power"):
            return ZERO, rebuilt(one, lambda part: with_growth_apart(part, size))
        pairs = list(map(apart, one.parts))
        exponents, factors = zip(*pairs, strict=True)
        if one.kind == "power":
            return exponents[0] * one.numbers[0], power(factors[0], one.numbers[0])
        if one.kind == "product":
            return add(*exponents), multiply(*factors)
        top = max(exponents, key=size)
        return top, add(*(exp(exponent - top) * factor for exponent, factor in pairs))

    exponent, factor = apart(node)
    return exp(exponent) * factor


class RootAndPolynomial(NamedTuple):
    """A sum a·√P + Q whose two terms agree far out, but for their signs."""

    whole: Node
    side: Node
    """a·Q. The terms cancel where it is negative."""
    stable: Node
    """The same function there, as (a²P − Q²)/(a·√P − Q)."""


def roots_and_polynomials(formula: Node) -> Iterator[RootAndPolynomial]:
    for node in formula.walk():
        if node.kind != "sum" or len(node.parts) != 2 or (plain := node.parts[0].expanded) is None:
            continue
        factor, root = split_factor(node.parts[1])
        if root.kind == "power" and root.numbers[0] == Fraction(1, 2) and plain.degree() > 0:
            square = (root.parts[0] * (factor * factor)).expanded
            if square is not None and 0 <= (top := square - plain * plain).degree() < square.degree():
                stable = polynomial(top) / (node.parts[1] - node.parts[0])
                yield RootAndPolynomial(node, node.parts[0] * factor, stable)


@lru_cache(maxsize=4096)
def small_part(node: Node) -> tuple[Fraction, Node] | None:
    """c and y, if the node is c·log(1 + y) or c·(exp(y) − 1). Where y is tiny, each is about c·y."""
    if node.kind == "log":
        inner = node.parts[0].parts[0] if node.parts[0].kind == "abs" else node.parts[0]
        return (Fraction(1), inner - 1) if inner.kind == "sum" and inner.parts[0] == ONE else None
    if node.kind != "sum" or len(node.parts) != 2:
        return None
    factor, rest = split_factor(node.parts[1])
    is_difference = rest.kind == "exp" and node.parts[0].rational == -factor
    return (factor, rest.parts[0]) if is_difference and rest.parts[0].expanded is None else None
