"""An end of the support, and what can be proved of a formula on all that lies beyond a point."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import acb, arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import Rational, ball, ball_between, endpoints, log2
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.boxes import on_box
from precise_entropy.formulas.cancellation import with_growth_apart
from precise_entropy.formulas.expansion import EndExpansion
from precise_entropy.formulas.scaled import real_sign
from precise_entropy.formulas.terms import UNIT, Coefficient, Region, Terms, UndecidedError
from precise_entropy.formulas.tree import ZERO, Node
from precise_entropy.formulas.values import function_of
from precise_entropy.integration.halving import TooManyPiecesError, tiled
from precise_entropy.limits import END_DEPTHS, END_TERMS
from precise_entropy.states import bounds

_BITS = 2 * BOUND_BITS
_DEEPER = (0, 1, 2, 4, 7, 12, 20, 40)
_MOST_BOXES = 600


class Decay(NamedTuple):
    """|f| ≤ size·(d/start)^exponent beyond a point, where d is the end's distance and `start` the point's."""

    size: arb
    exponent: Rational

    def times(self, other: "Decay") -> "Decay":
        return Decay(self.size * other.size, self.exponent + other.exponent)

    def raised(self, exponent: Rational) -> "Decay":
        size = self.size.abs_upper()
        return Decay(size if size.is_zero() else size ** ball(exponent), self.exponent * exponent)

    def integral(self, start: arb, is_infinite: bool) -> arb:
        return bounds.power_integral(self.size, ball(self.exponent), start, is_infinite)


@dataclass(frozen=True, eq=False)
class End:
    """d runs from the anchor: inwards if the end is finite, and else outwards from the centre."""

    anchor: Node
    side: int
    """−1 for the lower end, and 1 for the upper."""
    is_infinite: bool
    formula: Node
    """In d."""
    name: str
    _expansions: dict[tuple[int, int], EndExpansion] = field(default_factory=dict)

    @property
    def direction(self) -> int:
        """dx/dd"""
        return self.side if self.is_infinite else -self.side

    def leading(self, node: Node, may_swing: bool = False) -> tuple[int, Terms] | None:
        """Whether a formula in d grows (1), stays (0) or falls (−1) towards the end, and its terms.

        With `may_swing`, one that grows need not keep its sign.
        """
        with working_precision(_BITS):
            for count in END_TERMS:
                try:
                    terms = (expansion := self._expansion(END_DEPTHS[-1], count)).of(node)
                    trend = expansion.region.trend(terms[0][1]) if terms else -1
                except UndecidedError:
                    continue
                is_sharp = not terms or real_sign(terms[0][0].box)
                if is_sharp or (count == END_TERMS[-1] and (trend <= 0 or may_swing)):
                    return trend, terms
        return None

    def limit(self, node: Node) -> Coefficient | float | None:
        """±inf, or a coefficient whose box holds the formula far out. None if neither is proved."""
        if (found := self.leading(node)) is None:
            return None
        trend, terms = found
        if trend > 0:
            return math.inf * real_sign(terms[0][0].box)
        return terms[0][0] if trend == 0 else Coefficient.of(0)

    def span(self, node: Node, start: arb) -> arb:
        """A ball round every value of a bounded formula beyond `start`, or NaN."""
        octaves = self._octaves(start, is_outer=False)
        with working_precision(_BITS):
            for count in END_TERMS[1:] if octaves >= END_DEPTHS[0] else ():
                try:
                    expansion = self._expansion(octaves, count)
                    return expansion.region.span(expansion.of(node), UNIT).real
                except UndecidedError:
                    continue
        return arb.nan()

    def is_within(self, node: Node, start: arb, lower: Fraction, upper: Fraction | None = None) -> bool:
        """Whether lower < formula < upper is proved beyond `start`: by its terms far out, else by boxes."""
        gaps = [node - lower] if upper is None else [node - lower, -node + upper]
        first = max(self._octaves(start, is_outer=True), END_DEPTHS[0])
        depth = next((d for d, count in self._tries(first) if self._are_positive(gaps, d, count)), None)
        if depth is None:
            return False
        ends = endpoints(start)
        stretch = (ends[0], Fraction(2**depth)) if self.is_infinite else (Fraction(1, 2**depth), ends[1])

        def holds(part: tuple[Fraction, Fraction]) -> bool:
            value = on_box(steady(node, part[0]), acb(ball_between(*part))).value().real
            return bool(value > ball(lower) and (upper is None or value < ball(upper)))

        def accept(part: tuple[Fraction, Fraction]) -> bool | None:
            """It gives up at a point that fails."""
            return holds(part) or (None if holds((part[1], part[1])) else False)

        with working_precision(_BITS):
            try:
                return all(tiled([stretch], accept, _halves, _MOST_BOXES))
            except TooManyPiecesError:
                return False

    def _octaves(self, start: arb, is_outer: bool) -> int:
        """A depth whose region holds all beyond `start`; or with `is_outer`, one that starts beyond it."""
        nearest = endpoints(start)[0] if self.is_infinite else 1 / endpoints(start)[1]
        depth = math.floor(log2(nearest))
        return depth - (Fraction(2) ** depth > nearest) + is_outer

    @staticmethod
    def _tries(first: int) -> Iterator[tuple[int, int]]:
        return ((first + more, count) for count in END_TERMS[1:] for more in _DEEPER)

    def _are_positive(self, nodes: list[Node], depth: int, count: int) -> bool:
        with working_precision(_BITS):
            try:
                expansion = self._expansion(depth, count)
                return all(expansion.sign(expansion.of(node)) > 0 for node in nodes)
            except UndecidedError:
                return False

    def _expansion(self, depth: int, count: int) -> EndExpansion:
        if (depth, count) not in self._expansions:
            region = Region((depth * arb.const_log2()).lower(), count)
            self._expansions[depth, count] = EndExpansion(region, self.is_infinite)
        return self._expansions[depth, count]


def _halves(part: tuple[Fraction, Fraction]) -> list[tuple[Fraction, Fraction]]:
    lower, upper = part
    is_long = upper > 4 * lower
    middle = lower * 2 ** math.floor(log2(upper / lower) / 2) if is_long else (lower + upper) / 2
    return [(lower, middle), (middle, upper)]


def steady(node: Node, x: Fraction) -> Node:
    """The same function, in a form whose boxes near x are narrow. The form chooses cost only."""
    exponents = _exponents(node)
    if not exponents:
        return node
    sizes = {exponent: _size(exponent, x) for exponent in (*exponents, ZERO)}
    key = node, tuple(sorted(sizes, key=sizes.__getitem__))
    if key not in (forms := _forms(node)):
        try:
            forms[key] = with_growth_apart(node, lambda exponent: _size(exponent, x))
        except (DomainError, LimitError):
            forms[key] = node
    return forms[key]


@lru_cache(maxsize=256)
def _forms(node: Node) -> dict[object, Node]:
    return {}


@lru_cache(maxsize=256)
def _exponents(node: Node) -> tuple[Node, ...]:
    """Those of the exponentials that stand in a sum under a power."""
    sums = (one.parts[0] for one in node.walk() if one.kind == "power" and one.parts[0].kind == "sum")
    found = (part.parts[0] for one in sums for part in one.walk() if part.kind == "exp")
    return tuple(dict.fromkeys(exponent for exponent in found if not exponent.is_constant))


def _size(exponent: Node, x: Fraction) -> float:
    value = function_of(exponent)(ball(x))
    return float(value) if value.is_finite() else 0.0
