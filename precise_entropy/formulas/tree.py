"""A formula as a tree. Build one with the functions here, which fold what is rational."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import count

from flint import fmpq_poly

from precise_entropy.balls.convert import Rational, rational_root, to_fmpq, to_fraction
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.limits import MAX_FORMULA_BITS, MAX_FORMULA_DEGREE, MAX_FORMULA_EXPONENT

_DEFINED_BY_A_FORMULA = ("root", "zero")
_serials = count()


@dataclass(frozen=True)
class Node:
    kind: str
    """polynomial, sum, product or power; one of `primitives.PRIMITIVES`; the constants pi, euler, root (of a
    polynomial), zero (of any formula) and unknown; or quotient, which is its part over x and is analytic at
    0."""
    parts: tuple[Node, ...] = ()
    numbers: tuple[Fraction, ...] = ()
    """A polynomial's coefficients from the constant up; a power's exponent; a function's orders; a real
    root's index; two points round a zero; or two round an unknown, and its serial number."""

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type[Node], tuple[object, ...]]:
        return Node, (self.kind, self.parts, self.numbers)  # Another process has other hashes.

    @cached_property
    def _hash(self) -> int:
        return hash((self.kind, self.parts, self.numbers))

    @cached_property
    def is_constant(self) -> bool:
        if self.kind == "polynomial":
            return len(self.numbers) < 2
        return self.kind in _DEFINED_BY_A_FORMULA or all(part.is_constant for part in self.parts)

    @property
    def rational(self) -> Fraction | None:
        if self.kind != "polynomial" or len(self.numbers) > 1:
            return None
        return self.numbers[0] if self.numbers else Fraction(0)

    @cached_property
    def expanded(self) -> fmpq_poly | None:
        """The rational polynomial that it is, if it is one of a moderate size."""
        if self.kind == "polynomial":
            return fmpq_poly(list(map(to_fmpq, self.numbers)))
        parts = [part.expanded for part in self.parts]
        if self.kind == "power" and self.numbers[0].denominator == 1 and self.numbers[0] > 0:
            parts *= int(self.numbers[0])
        elif self.kind != "product":
            return None
        total = fmpq_poly([1])
        for part in parts:
            if part is None or total.degree() + part.degree() > MAX_FORMULA_DEGREE:
                return None
            total *= part
            if total.numer().height_bits() + total.denom().bit_length() > MAX_FORMULA_BITS:
                return None
        return total

    @cached_property
    def has_unknown(self) -> bool:
        return self.kind == "unknown" or any(part.has_unknown for part in self.parts)

    def walk(self) -> Iterator[Node]:
        yield self
        for part in () if self.kind in _DEFINED_BY_A_FORMULA else self.parts:
            yield from part.walk()

    def __add__(self, other: Node | Rational) -> Node:
        return add(self, _as_node(other))

    def __sub__(self, other: Node | Rational) -> Node:
        first, second = self.rational, (other := _as_node(other)).rational
        return add(self, -other) if first is None or second is None else number(first - second)

    def __neg__(self) -> Node:
        return self * -1

    def __mul__(self, other: Node | Rational) -> Node:
        return multiply(self, _as_node(other))

    def __truediv__(self, other: Node | Rational) -> Node:
        return multiply(self, power(_as_node(other), -1))


def number(value: Rational) -> Node:
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > MAX_FORMULA_BITS:
        raise LimitError(f"a number in the formula is past the limit of {MAX_FORMULA_BITS} bits")
    return Node("polynomial", numbers=(Fraction(value),) if value else ())


def polynomial(given: fmpq_poly) -> Node:
    return Node("polynomial", numbers=tuple(map(to_fraction, given.coeffs())))


def unknown(lower: Fraction, upper: Fraction) -> Node:
    """A number between two ends. It is equal to no other unknown, so it cancels only against itself."""
    return (
        number(lower) if lower == upper else Node("unknown", numbers=(lower, upper, Fraction(next(_serials))))
    )


def _as_node(value: Node | Rational) -> Node:
    return value if isinstance(value, Node) else number(value)


ZERO, ONE, PI, X = number(0), number(1), Node("pi"), polynomial(fmpq_poly([0, 1]))
EULER = Node("euler")


def _flattened(kind: str, nodes: tuple[Node, ...]) -> Iterator[Node]:
    return (part for node in nodes for part in (node.parts if node.kind == kind else (node,)))


def split_factor(node: Node) -> tuple[Fraction, Node]:
    """The rational factor of a product, and the rest."""
    if node.kind == "product" and (factor := node.parts[0].rational) is not None:
        return factor, multiply(*node.parts[1:])
    return (Fraction(1), node) if node.rational is None else (node.rational, ONE)


def add(*nodes: Node) -> Node:
    """Polynomials are joined, and like terms are collected."""
    terms = [term for term in _flattened("sum", nodes) if term != ZERO]
    if len(terms) == 1:
        return terms[0]
    joined, factors = fmpq_poly([]), dict[Node, Fraction]()
    for term in terms:
        if term.expanded is not None:
            joined += term.expanded
        else:
            factor, rest = split_factor(term)
            factors[rest] = factors.get(rest, 0) + factor
    parts = [polynomial(joined)] if joined else []
    parts += [rest * factor for rest, factor in factors.items() if factor]
    return Node("sum", tuple(parts)) if len(parts) > 1 else parts[0] if parts else ZERO


def multiply(*nodes: Node) -> Node:
    """Polynomial factors stay apart: multiplied out, they would cancel on a box."""
    factor, parts = ONE.numbers[0], []
    for part in _flattened("product", nodes):
        if part.rational is None:
            parts.append(part)
        else:
            factor *= part.rational
    scale = number(factor)
    if not factor or not parts:
        return scale
    if len(parts) == 1 and parts[0].kind == "polynomial":
        return Node("polynomial", numbers=tuple(factor * c for c in parts[0].numbers))
    if len(parts) == 1 and parts[0].kind == "sum" and factor != 1:
        return add(*(term * factor for term in parts[0].parts))
    parts = parts if factor == 1 else [scale, *parts]
    return Node("product", tuple(parts)) if len(parts) > 1 else parts[0]


def power(base: Node, given: Rational) -> Node:
    """An exponent that is not an integer needs a base that is not negative."""
    exponent, value = Fraction(given), base.rational
    if abs(exponent) > MAX_FORMULA_EXPONENT:
        raise LimitError(f"an exponent is past the limit of {MAX_FORMULA_EXPONENT}")
    if value == 0 and exponent <= 0:
        raise DomainError("the formula divides by zero" if exponent else "the formula holds 0^0")
    if exponent == 0 or value == 1:
        return ONE
    if exponent == 1 or value == 0:
        return base
    if value is not None and exponent.denominator == 1:
        return number(value ** int(exponent))
    if value is not None and value < 0:
        raise DomainError(f"the formula is not real: it takes a root of {value}")
    if value is not None and exponent.denominator == 2 and (root := rational_root(value)) is not None:
        return number(root**exponent.numerator)
    if base.kind == "power" and exponent.denominator == base.numbers[0].denominator == 1:
        return power(base.parts[0], exponent * base.numbers[0])
    return Node("power", (base,), (exponent,))
