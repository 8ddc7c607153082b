"""A quantity on a cell, as a formula in x whose error is an unknown."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import Any

from flint import arb, arb_poly, fmpq_poly

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, endpoints, to_fmpq
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Span
from precise_entropy.errors import DomainError, LimitError, MethodError, PrecisionError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.families.jacobi import HALF
from precise_entropy.formulas.extent import extent, hull
from precise_entropy.formulas.primitives import call, gamma, log
from precise_entropy.formulas.tree import PI, Node, add, number, power, unknown
from precise_entropy.functionals.continuation import EDGES
from precise_entropy.functionals.family import Family
from precise_entropy.integration.approximation import ChebyshevPiece
from precise_entropy.methods.combination import best_enclosure
from precise_entropy.quantities import Quantity
from precise_entropy.statements.expansions import Expansion, expansion
from precise_entropy.statements.proving.calls import Callee, callee
from precise_entropy.sweeps.expansion_bounds import least_cut
from precise_entropy.sweeps.varying import Varying

_EXPANSIONS = ((5, 12), (5, 12), (9, 24), (17, 48))
"""The terms and the digits at each level."""
_LEAST_DEGREE, _DEGREES_A_CUT = 400, 6
"""Below these, single values cost less than an expansion."""
_MOST_DEGREE = 40
_MOST_HALF_INTEGER = 200
_REMEMBERED = 2**16


class NoModelError(Exception):
    """A quantity has no formula on this cell. If the cause `is_lasting`, it has none on a smaller one."""

    def __init__(self, cause: str, is_lasting: bool) -> None:
        super().__init__(cause)
        self.is_lasting = is_lasting


def value_digits(level: int) -> int:
    return 20 << level


def curve_digits(level: int) -> int:
    return 10 << level


def expansion_terms(level: int) -> int:
    return _EXPANSIONS[level][0]


class Store:
    """The values, curves and expansions of one proof. The same value is always the same unknown."""

    def __init__(self) -> None:
        self.single = lru_cache(_REMEMBERED)(_single)
        self._curves: dict[tuple[Any, ...], list[list[ChebyshevPiece]]] = {}
        self._expansions: dict[tuple[Any, ...], tuple[Expansion, list[Node]]] = {}

    def pieces(self, called: Callee, function: Varying, span: Span, level: int) -> list[ChebyshevPiece]:
        """They cover the span, and each overlaps it."""
        known = self._curves.setdefault((called, function.position, function.at(Fraction(0)), level), [])
        covers = (
            one for one in known if one[0].span.lower <= span.lower and span.upper <= one[-1].span.upper
        )
        if (found := next(covers, None)) is None:
            function.check(span, curve_digits(level))
            known.append(found := function.pieces(span, curve_digits(level)))
        return [piece for piece in found if piece.span.lower < span.upper and span.lower < piece.span.upper]

    def series(self, lam: Fraction, least: int, level: int) -> tuple[list[Node], Fraction]:
        """The coefficients of an expansion that holds from the degree `least` on, and its constant."""
        start, (terms, digits) = max(_LEAST_DEGREE, _DEGREES_A_CUT * least_cut(lam)), _EXPANSIONS[level]
        if least < start:
            raise NoModelError("the degree is too low for an expansion", is_lasting=False)
        key = lam, terms
        if key not in self._expansions or least < self._expansions[key][0].start:
            found = expansion("gegenbauer", lam=lam, terms=terms, start=max(start, least // 8), digits=digits)
            self._expansions[key] = found, [unknown(c.lower, c.upper) for c in found.coefficients[2:]]
        found, later = self._expansions[key]
        slope = self.single(callee("asymptotic_slope", 1), (lam,), level)
        return [_limit(number(lam)), slope, *later], Fraction(found.constant)


def _single(called: Callee, arguments: tuple[Fraction, ...], level: int) -> Node:
    values = called.values(arguments)
    if called.name == "asymptotic_limit" or (_is_gegenbauer(called) and values[0] > 0 and values[1] == 0):
        return _limit(number(checked_gegenbauer(0, values[-1]).lam))
    found = best_enclosure(partial(called.quantity.enclose, values, value_digits(level)))
    return unknown(found.lower, found.upper)


def _is_gegenbauer(called: Callee) -> bool:
    return called.quantity.name == "gegenbauer" and called.quantity.variant.measure == "shannon"


def _limit(lam: Node) -> Node:
    """𝓔_0 as an exact formula. At half an integer it is elementary, so that Calcium can compare it."""
    twice_log = log(gamma(lam + 1)) * 2
    if lam.rational is not None and lam.rational.denominator == 2 and lam.rational < _MOST_HALF_INTEGER:
        k = int(lam.rational + HALF)  # Γ(k + 1/2) = (2k)! √π/(4^k k!)
        twice_log = log(PI) + log(number(Fraction(math.perm(2 * k, k), 4**k))) * 2
    return log(number(2)) + twice_log - log(gamma(lam * 2 + 1)) - 1


@dataclass
class Models:
    """The quantities on one cell. Its main variable is origin + scale·x."""

    store: Store
    level: int
    lattice: tuple[Fraction, Fraction] | None = None
    """If the main variable is an integer: the x of its first value, and the step in x to the next."""
    is_endless: bool = False
    """Whether x runs from that first value to infinity, and not from −1 to 1."""
    is_coarse: bool = False
    """It becomes true if an unknown stands for a variation, and not only for an error."""

    def functions(self, names: Sequence[str]) -> dict[str, Callable[[list[Node]], Node]]:
        remembered = cache(self._call)
        return {name: partial(_apply, remembered, name) for name in names} | _EXTREMES

    def _call(self, name: str, arguments: tuple[Node, ...]) -> Node:
        called = callee(name, len(arguments))
        varying = [k for k, argument in enumerate(arguments) if argument.rational is None]
        if not varying:
            return self.store.single(called, tuple(argument.rational for argument in arguments), self.level)
        if any(called.parameters[k].kind != "real" for k in varying):
            return self._at_degrees(called, arguments)
        if self.is_endless and not all(argument.is_constant for argument in arguments):
            raise NoModelError(
                f"{name} is known only on finite intervals of a real parameter", is_lasting=True
            )
        spans = [span for argument in arguments if (span := extent(argument)) is not None]
        if len(spans) < len(arguments):
            raise NoModelError(f"an argument of {name} may have no value", is_lasting=False)
        try:
            return self._on_spans(called, arguments, spans)
        except (DomainError, PrecisionError) as error:
            if not any(argument.has_unknown or not argument.is_constant for argument in arguments):
                raise
            raise NoModelError(f"{name} may have no value: {error}", is_lasting=False) from None

    def _on_spans(self, called: Callee, arguments: Sequence[Node], spans: Sequence[Span]) -> Node:
        varying = [k for k, span in enumerate(spans) if not span.is_point]
        if called.name == "asymptotic_limit":
            spans[0].require_above(-HALF, "lambda")
            return _limit(arguments[0])
        if len(varying) == 1 and (function := _curve_in(called, spans, varying[0])):
            argument, span = arguments[varying[0]], spans[varying[0]]
            pieces = self.store.pieces(called, function, span, self.level)
            if len(pieces) == 1 and not argument.is_constant and (found := _local(pieces[0], argument, span)):
                return found
            parts = (Span(max(span.lower, one.span.lower), min(span.upper, one.span.upper)) for one in pieces)
            whole = hull(*(piece.extent(part) for piece, part in zip(pieces, parts, strict=True)))
            assert whole is not None
            self.is_coarse |= not argument.is_constant
            return unknown(whole.lower, whole.upper)
        self.is_coarse |= not all(argument.is_constant for argument in arguments)
        return self._on_balls(called, spans)

    def _on_balls(self, called: Callee, spans: Sequence[Span]) -> Node:
        values = called.values([span.lower if span.is_point else span for span in spans])
        try:
            found = best_enclosure(partial(_at_balls, called.quantity, values, value_digits(self.level)))
        except (DomainError, LimitError):
            raise
        except ValueError:
            names = [
                one.name for one, span in zip(called.parameters, spans, strict=True) if not span.is_point
            ]
            raise NoModelError(
                f"{called.name} has no curve in {' and '.join(names)}", is_lasting=True
            ) from None
        return unknown(found.lower, found.upper)

    def _at_degrees(self, called: Callee, arguments: Sequence[Node]) -> Node:
        if all(argument.is_constant and not argument.has_unknown for argument in arguments):
            raise ValueError(f"{called.name} needs an integer, and is given a number that is not rational")
        if self.lattice is None:
            raise NoModelError(f"an argument of {called.name} may be no integer", is_lasting=True)
        if not _is_gegenbauer(called):
            raise NoModelError(f"{called.name} has no expansion", is_lasting=True)
        degree, lam = arguments[0], arguments[1].rational
        if lam is None:
            raise NoModelError("an expansion needs one rational lambda", is_lasting=True)
        checked_gegenbauer(0, lam)
        coefficients, constant = self.store.series(lam, self._least(degree, *self.lattice), self.level)
        terms = enumerate([*coefficients, unknown(-constant, constant)])
        return add(*(c * power(degree + lam, -k) if k else c for k, c in terms))

    def _least(self, degree: Node, first: Fraction, step: Fraction) -> int:
        """A lower bound on a degree that is proved to be an integer throughout."""
        if degree.expanded is None:
            raise NoModelError("the degree is no polynomial in its variable", is_lasting=True)
        in_steps = degree.expanded(fmpq_poly([to_fmpq(first), to_fmpq(step)]))
        # A polynomial of degree d that is an integer at d + 1 integers in a row is so at all.
        if any(in_steps(k).q != 1 for k in range(in_steps.degree() + 1)):
            raise NoModelError("the degree is not always an integer", is_lasting=False)
        if self.is_endless:
            return int(in_steps(0).p) if min(in_steps.coeffs()) >= 0 else -1
        return math.ceil(span.lower) if (span := extent(degree)) else -1


def _apply(function: Callable[[str, tuple[Node, ...]], Node], name: str, arguments: list[Node]) -> Node:
    return function(name, tuple(arguments))


def _extreme(side: int, arguments: list[Node]) -> Node:
    """Written with abs, its enclosure shrinks with the cell even where the two sides cross."""
    if len(arguments) < 2:
        raise ValueError("max and min take two arguments or more")
    found = arguments[0]
    for other in arguments[1:]:
        found = (found + other + call("abs", found - other) * side) / 2
    return found


_EXTREMES: dict[str, Callable[[list[Node]], Node]] = {
    "max": partial(_extreme, 1),
    "min": partial(_extreme, -1),
}


def _at_balls(quantity: Quantity, values: tuple[Any, ...], digits: int) -> Enclosure:
    name = quantity.name.removesuffix("-density")
    if name not in EDGES or quantity.variant.measure != "shannon":
        return quantity.enclose(values, digits)
    family = Family(name, values[0], name != quantity.name, None, "auto")
    return family.entropy(dict(zip(quantity.names[1:], values[1:], strict=True)), digits)


def _curve_in(called: Callee, spans: Sequence[Span], k: int) -> Varying | None:
    values = called.values([span.lower for span in spans])
    try:
        return Varying(called.quantity, values, called.quantity.parameters.index(called.parameters[k]))
    except MethodError:
        return None


def _local(piece: ChebyshevPiece, argument: Node, span: Span) -> Node | None:
    """The piece's Taylor series on the argument's span, down to its own error. None if that is long."""
    half = span.upper - span.middle
    with working_precision(piece.bits):
        frame = arb_poly([ball((span.middle - piece.span.middle) / piece.half), ball(half / piece.half)])
        series, dropped = arb_poly(piece.polynomial)(frame).coeffs(), arb(0)
        while series and dropped + abs(series[-1]) < ball(piece.error):
            dropped += abs(series.pop())
        error = piece.error + endpoints(sum((c.rad() for c in series), dropped))[1]
        middles = [endpoints(c.mid())[0] for c in series]
    if len(middles) > _MOST_DEGREE:
        return None
    place = (argument - span.middle) / half  # |place| ≤ 1
    return add(
        unknown(-error, error), *(power(place, k) * c if k else number(c) for k, c in enumerate(middles))
    )
