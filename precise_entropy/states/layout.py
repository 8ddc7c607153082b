"""A formula on its support: cut at its kinks, folded if it is symmetric, and with a place to start from."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from itertools import pairwise
from typing import NamedTuple

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, endpoints
from precise_entropy.errors import DomainError, LimitError, PrecisionError
from precise_entropy.formulas.calculus import apart_at_zero
from precise_entropy.formulas.cancellation import without_cancellation
from precise_entropy.formulas.constants import is_zero, roots_of, sign, simplest_between
from precise_entropy.formulas.primitives import call, cos, rebuilt, sin
from precise_entropy.formulas.structure import critical_polynomials, ratio, replaced, substituted
from precise_entropy.formulas.tree import ONE, ZERO, Node, number, polynomial
from precise_entropy.formulas.values import function_of, value_of
from precise_entropy.limits import MAX_WEIGHT_PARTS
from precise_entropy.states.ends import End
from precise_entropy.weights.weight import Interval

PLACE_BITS = 2048
"""The accuracy of an irrational end, and of a distance from it."""
SURVEY_BITS = 4 * BOUND_BITS
_OCTAVES = 130
_EVEN_SAMPLES = 64
_REFINEMENTS = 100


@lru_cache(maxsize=8192)
def exactly(constant: Node) -> arb:
    with working_precision(PLACE_BITS):
        return value_of(constant)


def near(constant: Node) -> Fraction:
    return endpoints(exactly(constant).mid())[0] if constant.rational is None else constant.rational


class Segment(NamedTuple):
    """A part of the support between two kinks or ends. None is an infinite end."""

    lower: Node | None
    upper: Node | None
    formula: Node

    def holds(self, x: Fraction) -> bool:
        return (self.lower is None or near(self.lower) < x) and (self.upper is None or x < near(self.upper))

    @property
    def inner(self) -> Fraction:
        if self.lower is None or self.upper is None:
            return near(self.lower) + 1 if self.lower else near(self.upper) - 1 if self.upper else Fraction(0)
        lower, upper = near(self.lower), near(self.upper)
        return simplest_between((2 * lower + upper) / 3, (lower + 2 * upper) / 3)


@dataclass(frozen=True, eq=False)
class Layout:
    sections: tuple[Segment, ...]
    is_central: bool
    symmetry: int
    """1 or −1 if the formula is even or odd about the centre. The sections then cover only the upper half."""
    centre: Node
    """0 for a central state. In one dimension, the moments and the phases in momentum are taken about it."""
    ends: tuple[End, End]
    start: Fraction
    """Near the bottom of the well, or the peak of the wave. It and the width choose cost only."""
    width: Fraction

    @property
    def anchors(self) -> list[Node]:
        return _anchors(self.sections)

    @property
    def starts_at_centre(self) -> bool:
        return self.sections[0].lower == self.centre and (self.is_central or bool(self.symmetry))

    def parity_at_centre(self) -> int:
        """1 or −1 if the first section's formula, continued past the centre, is seen to be even or odd."""
        formula = self.ends[0].formula
        roots = (one for one in formula.walk() if one.kind == "power" and one.numbers[0].denominator > 1)
        starts = (apart_at_zero(root.parts[0]) for root in roots)
        if not self.starts_at_centre or any(start is None or start[0] for start in starts):
            return 0  # sqrt(x^2) is even as typed, and odd when it is continued.
        return ratio(formula, substituted(formula, ZERO, -ONE))

    def place(self, x: Fraction) -> str:
        return f"{'r' if self.is_central else 'x'} = {float(x) if abs(x) > self.width / 10**9 else 0:.6g}"

    def value(self, x: Fraction) -> arb:
        return _value(self.sections, x)


Score = Callable[[arb, Fraction, list[Fraction]], arb]
"""From the formula's value, the place, and its distances to the ends. It is least at a good start."""
IsFlat = Callable[[arb, arb, Fraction], bool]
"""From the value at the start, the change from there, and the distance."""


def layout_of(
    formula: Node, interval: Interval, is_central: bool, is_wave: bool, score: Score, is_flat: IsFlat
) -> Layout:
    centre, symmetry = (ZERO, 0) if is_central else _symmetry(formula, interval, is_wave)
    sections = _sections(Segment(centre if symmetry else interval[0], interval[1], formula))
    if is_wave:
        sections = _without_outer_zeros(sections, keeps_first=bool(symmetry))
    walls = [near(end) for end in interval if end is not None]
    with working_precision(SURVEY_BITS):
        start = _least(sections, lambda x: score(_value(sections, x), x, [abs(x - wall) for wall in walls]))
        width = _width(sections, start, walls, is_flat)
    start = _rounded(sections, start, width)
    if not is_central and not symmetry:
        anchors = _anchors(sections)
        centre = (anchors[0] + anchors[-1]) / 2 if anchors else number(start)
    ends = _end(sections[0], -1, centre, is_central), _end(sections[-1], 1, centre, is_central)
    return Layout(tuple(sections), is_central, symmetry, centre, ends, start, width)


def _without_outer_zeros(sections: list[Segment], keeps_first: bool) -> list[Segment]:
    held = [k for k, section in enumerate(sections) if section.formula != ZERO]
    if not held:
        raise DomainError("the wave function is 0 everywhere, and cannot be normalised")
    return sections[0 if keeps_first else held[0] : held[-1] + 1]


def _anchors(sections: Sequence[Segment]) -> list[Node]:
    return [point for point in (sections[0].lower, *(one.upper for one in sections)) if point is not None]


def _value(sections: Sequence[Segment], x: Fraction) -> arb:
    formula = next((one.formula for one in sections if one.holds(x)), None)
    return arb.nan() if formula is None else function_of(formula)(ball(x))


def _end(section: Segment, side: int, centre: Node, is_central: bool) -> End:
    point = section.upper if side > 0 else section.lower
    anchor, direction = (centre, side) if point is None else (point, -side)
    place = f"{'-' if side < 0 else ''}inf" if point is None else f"{float(near(point)):.6g}"
    formula = _with_plain_angles(substituted(section.formula, anchor, number(direction)))
    return End(anchor, side, point is None, formula, f"{'r' if is_central else 'x'} = {place}")


def _sections(whole: Segment) -> list[Segment]:
    """Each abs or sign of a product of polynomials is replaced by what it is between their roots."""
    pending, found = [whole], list[Segment]()
    while pending:
        section = pending.pop()
        if len(found) > MAX_WEIGHT_PARTS:
            raise LimitError(f"the formula is past the limit of {MAX_WEIGHT_PARTS} kinks")
        kinks = (one for one in section.formula.walk() if one.kind in ("abs", "sign") and not one.is_constant)
        kink = next((one for one in kinks if _is_rational_function(one.parts[0])), None)
        if kink is None:
            formula = without_cancellation(section.formula)
            if found and found[-1].formula == formula:
                section = section._replace(lower=found.pop().lower)
            found.append(section._replace(formula=formula))
            continue
        for part in reversed(_cut(section, kink.parts[0])):
            side = sign(substituted(kink.parts[0], number(part.inner), ZERO))
            plain = kink.parts[0] * side if kink.kind == "abs" else number(side)
            pending.append(part._replace(formula=replaced(part.formula, kink, plain)))
    return found


def _is_rational_function(node: Node) -> bool:
    if node.kind == "product" or (node.kind == "power" and node.numbers[0].denominator == 1):
        return all(map(_is_rational_function, node.parts))
    return node.is_constant or node.kind == "polynomial" or _root_of_line(node) is not None


def _root_of_line(node: Node) -> Node | None:
    """Of a·x + b with an irrational b, such as x − π."""
    varying = [part for part in node.parts if not part.is_constant] if node.kind == "sum" else []
    if len(varying) != 1 or varying[0].kind != "polynomial" or len(varying[0].numbers) != 2:
        return None
    return -substituted(node, ZERO, ZERO) / varying[0].numbers[1]


def _compared(first: Node, second: Node) -> int:
    return sign(first - second)


def _cut(section: Segment, argument: Node) -> list[Segment]:
    roots = [root for factor in critical_polynomials(argument) for root in roots_of(factor)]
    roots += [root for one in argument.walk() if (root := _root_of_line(one)) is not None]
    points = [section.lower]
    for root in sorted(roots, key=cmp_to_key(_compared)):
        last = points[-1]
        if (last is None or sign(root - last) > 0) and (
            section.upper is None or sign(section.upper - root) > 0
        ):
            points.append(root)
    return [Segment(*ends, section.formula) for ends in pairwise([*points, section.upper])]


def _symmetry(formula: Node, interval: Interval, may_be_odd: bool) -> tuple[Node, int]:
    for centre in _centres(formula, interval):
        with suppress(LimitError, PrecisionError):
            right, left = (_with_plain_angles(substituted(formula, centre, side)) for side in (ONE, -ONE))
            if (found := ratio(right, left)) > 0 or (found and may_be_odd):
                return centre, found
    return ZERO, 0


def _centres(formula: Node, interval: Interval) -> Iterator[Node]:
    """On the whole line, those of the polynomials in the formula."""
    lower, upper = interval
    if lower is not None and upper is not None:
        yield (lower + upper) / 2
    elif lower is None and upper is None:
        lists = (polynomial(one.expanded).numbers for one in formula.walk() if one.expanded is not None)
        means = (-c[-2] / (c[-1] * (len(c) - 1)) for c in lists if len(c) > 1)
        yield from map(number, dict.fromkeys([Fraction(0), *means]))


def _with_plain_angles(node: Node) -> Node:
    """sin(π/2 + y) becomes cos y, and so on, so that a symmetry or a zero shows."""
    node = rebuilt(node, _with_plain_angles)
    if node.kind not in ("sin", "cos") or node.is_constant:
        return node
    with suppress(ValueError):
        rest = _multiplied_out(node.parts[0])
        angle = substituted(rest, ZERO, ZERO)
        value, slope = (sin(angle), cos(angle)) if node.kind == "sin" else (cos(angle), -sin(angle))
        if angle != ZERO and (is_zero(value) or is_zero(slope)):
            return call("sin", rest - angle) * sign(slope) + call("cos", rest - angle) * sign(value)
    return node


def _multiplied_out(node: Node) -> Node:
    """A constant times a line, as a sum."""
    varying = [part for part in node.parts if not part.is_constant]
    if node.kind != "product" or len(varying) != 1:
        return node
    factor, line = replaced(node, varying[0], ONE), varying[0]
    constant = substituted(line, ZERO, ZERO)
    return factor * constant + factor * (line - constant)


def _least(sections: list[Segment], score: Callable[[Fraction], arb]) -> Fraction:
    """A guess at where the score is least, from samples at every scale."""

    def key(x: Fraction) -> arb:
        return value.mid() if (value := score(x)).is_finite() else arb("inf")

    places = sorted(x for section in sections for x in _samples(section))
    keys = list(map(key, places))
    best = min(range(len(places)), key=lambda k: (keys[k], abs(abs(places[k]) - 1)))
    if (best == len(places) - 1 and sections[-1].upper is None) or (not best and sections[0].lower is None):
        return sections[0 if not best else -1].inner
    lower, x, upper = places[max(best - 1, 0)], places[best], places[min(best + 1, len(places) - 1)]
    least = keys[best]
    for _ in range(_REFINEMENTS):
        other = (x + (lower if x - lower > upper - x else upper)) / 2
        if (value := key(other)) < least:
            lower, upper, x, least = (*((lower, x) if other < x else (x, upper)), other, value)
        else:
            lower, upper = (other, upper) if other < x else (lower, other)
    return x


def _samples(section: Segment) -> Iterator[Fraction]:
    ends = [near(end) for end in section[:2] if isinstance(end, Node)]
    distances = [Fraction(2) ** k for k in range(-_OCTAVES, _OCTAVES)]
    distances += [Fraction(k << octave, 32) for octave in range(10) for k in range(9, 16)]
    places = [
        section.inner,
        *(end + side * d for end in ends or [Fraction(0)] for side in (-1, 1) for d in distances),
    ]
    if len(ends) == 2:
        places += [ends[0] + (ends[1] - ends[0]) * k / _EVEN_SAMPLES for k in range(_EVEN_SAMPLES)]
    return filter(section.holds, places)


def _width(sections: list[Segment], x: Fraction, walls: list[Fraction], is_flat: IsFlat) -> Fraction:
    """About the distance from x within which the formula stays flat."""
    value = _value(sections, x)
    for width in (Fraction(2) ** k for k in range(-_OCTAVES, _OCTAVES)):
        changes = [abs(_value(sections, x + side * width) - value) for side in (-1, 1)]
        if any(2 * width >= abs(x - wall) for wall in walls) or not all(
            is_flat(value, change, width) for change in changes if change.is_finite()
        ):
            return width
    return Fraction(1)


def _rounded(sections: list[Segment], x: Fraction, width: Fraction) -> Fraction:
    """A short number near x that is well inside its section."""
    section = next((one for one in sections if one.holds(x)), sections[0])
    lower = x - width if section.lower is None else max(x - width, near(section.lower))
    upper = x + width if section.upper is None else min(x + width, near(section.upper))
    return short((lower + upper) / 2, (upper - lower) / 8) if lower < upper else section.inner


def short(x: Fraction, slack: Fraction) -> Fraction:
    """A short binary fraction within `slack` of x."""
    grain = Fraction(2) ** (slack.numerator.bit_length() - slack.denominator.bit_length() - 1)
    return round(x / grain) * grain
