"""The range of a formula for −1 ≤ x ≤ 1. An unknown in it may have another value at each x."""

import math
from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import endpoints, magnitude, plus_minus, power_of_two
from precise_entropy.balls.exact import Span
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.formulas.calculus import taylor_series
from precise_entropy.formulas.primitives import with_parts
from precise_entropy.formulas.structure import substituted
from precise_entropy.formulas.tree import ZERO, Node, number, power, unknown
from precise_entropy.formulas.values import value_of
from precise_entropy.limits import MAX_FORMULA_BITS

_ORDER = 12


def extent(node: Node) -> Span | None:
    """A span that holds every value. It proves that there is one at each x; None leaves that open."""
    try:
        if node.is_constant:
            return _span_of(node)
        return _by_taylor(node) or _by_parts(node)
    except (DomainError, LimitError):
        return None


def span_at(node: Node, x: Fraction) -> Span | None:
    try:
        return _span_of(substituted(node, number(x), ZERO))
    except (DomainError, LimitError):
        return None


def hull(*spans: Span | None) -> Span | None:
    known = [span for span in spans if span is not None]
    if len(known) < len(spans):
        return None
    return Span(min(span.lower for span in known), max(span.upper for span in known))


def _span_of(constant: Node) -> Span | None:
    if constant.rational is not None:
        return Span.at(constant.rational)
    return Span(*constant.numbers[:2]) if constant.kind == "unknown" else _ends(value_of(constant))


def _ends(value: arb) -> Span | None:
    """A tiny value or radius is widened, as its exact ends would be too long."""
    size = magnitude(value)
    if size > MAX_FORMULA_BITS // 2:
        return None
    least = -MAX_FORMULA_BITS // 2
    if size < least:
        value = plus_minus(power_of_two(least))
    elif -math.inf < magnitude(value.rad()) < 2 * least:
        value += plus_minus(power_of_two(2 * least))
    return Span(*endpoints(value))


def _by_taylor(node: Node) -> Span | None:
    """With its unknowns held fixed the formula is smooth, and the balls cover every way to fix them."""
    try:
        on_all, at_centre = (taylor_series(node, x, arb(1), _ORDER + 1) for x in (arb(0, 1), arb(0)))
    except ValueError:
        return None
    if not all(series[k].is_finite() for series in (on_all, at_centre) for k in range(_ORDER + 1)):
        return None
    later = [abs(at_centre[k]) for k in range(1, _ORDER)] + [abs(on_all[_ORDER])]  # Lagrange's remainder
    if later[0] > sum(k * size for k, size in enumerate(later[1:], 2)) or on_all[1] != 0:  # It is monotone.
        return hull(span_at(node, Fraction(-1)), span_at(node, Fraction(1)))
    found = at_centre[0] + plus_minus(sum(later, arb(0)))
    return _ends(found.intersection(on_all[0]))


def _by_parts(node: Node) -> Span | None:
    """At a kink, or at the end of a root's domain."""
    spans = [span for part in node.parts if (span := extent(part)) is not None]
    if not spans or len(spans) < len(node.parts):
        return None
    lower, upper = spans[0].lower, spans[0].upper
    if node.kind == "abs":
        return Span(max(lower, -upper, Fraction(0)), max(-lower, upper))
    if node.kind == "power" and node.numbers[0] > 0 and lower >= 0:
        return hull(*(_span_of(power(number(end), node.numbers[0])) for end in (lower, upper)))
    return _span_of(with_parts(node, tuple(unknown(span.lower, span.upper) for span in spans)))
