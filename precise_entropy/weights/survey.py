"""The support cut into charts, with a proof that the formula is analytic inside each, and not negative."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Context
from fractions import Fraction
from itertools import pairwise, product

from flint import acb, arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, ball_between, endpoints, plus_minus, power_of_two
from precise_entropy.balls.rounding import round_significant
from precise_entropy.errors import DomainError, LimitError, PrecisionError
from precise_entropy.formulas.boxes import on_box
from precise_entropy.formulas.cancellation import roots_and_polynomials, without_cancellation
from precise_entropy.formulas.constants import approximate, is_zero, roots_of, sign, simplest_in
from precise_entropy.formulas.primitives import call, needs_positive, rebuilt
from precise_entropy.formulas.scaled import real_sign
from precise_entropy.formulas.structure import (
    critical_parts,
    critical_polynomials,
    logarithm,
    replaced,
    sign_of,
    substituted,
)
from precise_entropy.formulas.tree import ONE, PI, ZERO, Node, number, power
from precise_entropy.formulas.values import function_of, value_of
from precise_entropy.formulas.zeros import from_origin, isolated_zero
from precise_entropy.limits import END_DEPTHS, MAX_FORMULA_BITS, MAX_SURVEY_BOXES, MAX_WEIGHT_PARTS
from precise_entropy.text import decimal_text
from precise_entropy.weights.causes import AT_A_POINT, cause_at_end, cause_on_stretch
from precise_entropy.weights.charts import Chart, point_text
from precise_entropy.weights.ends import SingularEnd

SURVEY_BITS = 256
_TRIAL_POINTS = (Fraction(7, 16), Fraction(1000, 1009), Fraction(101, 997), Fraction(1, 3**30))
_NARROWEST = Fraction(1, 2**100)
"""As a share of its distance from the chart's origin."""
_HALVINGS_BETWEEN_GUESSES = 8
_BOXES_BETWEEN_FORECASTS, _HOPELESS = 1000, 20
"""The survey gives up early if, at its pace, it would pass its limit that many times over."""
_WORTH_REWRITING = 16


class _BreakpointError(Exception):
    def __init__(self, point: Node) -> None:
        self.point = point


class Survey:
    """With `with_logarithm`, the charts hold w ln w, which may have either sign, for a proved weight w."""

    def __init__(self, with_logarithm: bool = False, subject: str = "the weight") -> None:
        self._is_weight = not with_logarithm
        self._subject = "the logarithm of the weight" if with_logarithm else subject
        self._formula = ZERO
        """The one in x whose charts are being proved."""
        self._boxes = self._breakpoints = 0

    def charts(self, formula: Node, lower: Node | None, upper: Node | None) -> list[Chart]:
        """The charts of one interval. Where the formula is zero there are none."""
        with working_precision(SURVEY_BITS):
            try:
                return self._whole(formula, lower, upper)
            except _BreakpointError as found:
                point = found.point
        self._breakpoints += 1
        if self._breakpoints > MAX_WEIGHT_PARTS:
            raise LimitError(f"the weight is past the limit of {MAX_WEIGHT_PARTS} singular points")
        return self.charts(formula, lower, point) + self.charts(formula, point, upper)

    def _whole(self, formula: Node, lower: Node | None, upper: Node | None) -> list[Chart]:
        formula = without_cancellation(formula)
        sums = [one for one in roots_and_polynomials(formula) if _is_large(one.side, lower, upper)]
        critical = [*critical_polynomials(formula), *(one.side for one in sums)]
        for root in (root for node in critical for root in roots_of(node)):
            if (lower is None or sign(root - lower) > 0) and (upper is None or sign(upper - root) > 0):
                raise _BreakpointError(root)
        if lower is None:
            if upper is None:
                raise _BreakpointError(ZERO)
            frames = [(upper, -ONE)]
        else:
            frames = (
                [(lower, ONE)]
                if upper is None
                else [(lower, (upper - lower) / 2), (upper, (lower - upper) / 2)]
            )
        inside = frames[0][0] + frames[0][1]
        try:
            plain = _without_moduli(formula, inside)
            for one in sums:
                if sign(substituted(one.side, inside, ZERO)) < 0:
                    plain = replaced(plain, one.whole, one.stable)
        except DomainError as error:
            raise DomainError(f"{error}, at x = {point_text(inside)}") from None
        if plain != formula:
            return self._whole(plain, lower, upper)
        if steps := [node for node in formula.walk() if node.kind == "sign"]:
            side = self._side(steps[-1].parts[0], lower, upper, inside)
            return self._whole(replaced(formula, steps[-1], number(side)), lower, upper)
        if formula == ZERO:
            return []
        formula = formula if self._is_weight else formula * logarithm(formula)
        charts = [
            Chart(origin, scale, from_origin(formula, origin, scale), len(frames) == 1)
            for origin, scale in frames
        ]
        self._formula = formula
        return [self._proved(chart) for chart in charts]

    def _side(self, formula: Node, lower: Node | None, upper: Node | None, inside: Node) -> int:
        """Its one sign on the interval. Where its modulus is analytic it has no zero; elsewhere we cut."""
        if not formula.is_constant:
            for chart in Survey(subject="a condition of the weight").charts(
                call("abs", formula), lower, upper
            ):
                if chart.origin not in (lower, upper):
                    raise _BreakpointError(chart.origin)
        return sign(substituted(formula, inside, ZERO))

    def _proved(self, chart: Chart) -> Chart:
        self._probe(chart, Fraction(7, 16))
        if not all(value_of(node).is_finite() for node in chart.formula.walk() if node.is_constant):
            raise PrecisionError(
                "a constant in the formula could not be bounded: it may be infinite, or need simplifying"
            )
        origin = plus_minus(power_of_two(-END_DEPTHS[-1]))
        if not self._holds(chart.formula, origin):
            chart = replace(chart, near=self._end(chart, is_infinite=False))
        if chart.is_unbounded:
            chart = replace(chart, far=self._end(chart, is_infinite=True))
        octaves = range(
            -chart.near.model.depth if chart.near else 0, chart.far.model.depth + 1 if chart.far else 1
        )
        cuts = [Fraction(2) ** k for k in octaves]
        for first, last in pairwise(cuts if chart.near else [Fraction(0), *cuts]):
            self._cover(chart, first, last)
        # At a plain zero, the expansion was needed for the sign alone.
        return (
            replace(chart, near=None) if on_box(chart.formula, acb(origin)).largest().is_finite() else chart
        )

    def _holds(self, formula: Node, interval: arb) -> bool:
        box = acb(interval)
        found = on_box(formula, box)
        if not found.is_finite():
            return False
        if not self._is_weight or real_sign(found.factor) > 0:
            return True
        return sign_of(formula, lambda part: real_sign(on_box(part, box).factor)) > 0

    def _end(self, chart: Chart, is_infinite: bool) -> SingularEnd:
        end = SingularEnd.find(chart.formula, is_infinite, self._is_weight)
        if end is not None and (end.model.sign > 0 or not self._is_weight):
            return end
        for k in range(4 * END_DEPTHS[-1] + 8):
            u = Fraction(7 - k % 4, 2 ** (k // 4 + 3))
            self._probe(chart, 1 / u if is_infinite else u)
        edge = Fraction(2) ** END_DEPTHS[0]
        stretch = chart.stretch(edge, None) if is_infinite else chart.stretch(Fraction(0), 1 / edge)
        raise self._unbounded(stretch, cause_at_end(chart.formula, is_infinite))

    def _cover(self, chart: Chart, start: Fraction, stop: Fraction) -> None:
        pending, reached = [(start, stop, 0)], start
        while pending:
            first, last, depth = pending.pop()
            self._boxes += 1
            if self._boxes % _BOXES_BETWEEN_FORECASTS == 0:
                most = _HOPELESS * MAX_SURVEY_BOXES // _BOXES_BETWEEN_FORECASTS
                if reached > start and stop - first > most * (first - reached):
                    raise self._unbounded(
                        chart.stretch(first, last), cause_on_stretch(chart.formula, first, last)
                    )
                reached = first
            if self._holds(chart.formula, ball_between(first, last)):
                continue
            middle = (first + last) / 2
            self._probe(chart, middle)
            if depth and depth % _HALVINGS_BETWEEN_GUESSES == 0:
                self._guess(chart, first, last)
            if last - first < _NARROWEST * last:
                raise self._unbounded(chart.stretch(first, last), AT_A_POINT)
            if self._boxes > MAX_SURVEY_BOXES:
                raise self._unbounded(
                    chart.stretch(first, last), cause_on_stretch(chart.formula, first, last)
                )
            pending += [(first, middle, depth + 1), (middle, last, depth + 1)]

    def _probe(self, chart: Chart, v: Fraction) -> None:
        """Raise if the formula is proved to be no weight at this point. A short decimal near it is named."""
        if not (fault := self._fault(chart.formula, ball(v))):
            return
        origin, scale = chart.frame(ZERO)
        x = endpoints((origin + scale * ball(v)).mid())[0]
        for digits in range(1, SURVEY_BITS // 4):
            short = round_significant(x, digits)
            moved = (ball(Fraction(short)) - origin) / scale
            if chart.holds(moved) and self._fault(chart.formula, moved) == fault:
                raise DomainError(f"the weight is {fault} at x = {decimal_text(short)}")
        raise DomainError(f"the weight is {fault} near x = {decimal_text(short.normalize(Context(digits)))}")

    def _fault(self, formula: Node, v: arb) -> str:
        value = function_of(formula)(v)
        for node in () if value.is_finite() else formula.walk():
            is_root = node.kind == "power" and node.numbers[0].denominator > 1
            if (is_root or needs_positive(node)) and function_of(node.parts[0])(v) < 0:
                return "not real"
        return "negative" if value < 0 and self._is_weight else ""

    def _guess(self, chart: Chart, first: Fraction, last: Fraction) -> None:
        """Cut near the interval, at a simple number or else at the zero of a part. Any cut is sound."""
        origin, scale = value_of(chart.origin), value_of(chart.scale)
        near = origin + scale * ball_between(2 * first - last, 2 * last - first)
        self._cut_at(_simple_points(near, chart), chart)
        for part in dict.fromkeys(critical_parts(self._formula)):
            if (zero := isolated_zero(part, *endpoints(near))) is not None:
                self._cut_at(_simple_points(value_of(zero) + plus_minus(near.rad() / 2**24), chart), chart)
                if chart.holds((value_of(zero) - origin) / scale):
                    raise _BreakpointError(zero)

    def _cut_at(self, points: Iterator[Node], chart: Chart) -> None:
        """At the first at which the formula fails."""
        origin, scale = value_of(chart.origin), value_of(chart.scale)
        for point in points:
            v = (value_of(point) - origin) / scale
            if chart.holds(v) and not self._holds(
                chart.formula, v + plus_minus(power_of_two(-SURVEY_BITS // 2))
            ):
                raise _BreakpointError(point)

    def _unbounded(self, stretch: str, cause: str) -> PrecisionError:
        return PrecisionError(f"{self._subject} could not be bounded {stretch}: {cause}")


def _is_large(polynomial: Node, lower: Node | None, upper: Node | None) -> bool:
    """At an end of the interval. It chooses cost only."""
    at = function_of(polynomial)
    return any(end is None or abs(at(value_of(end))) > _WORTH_REWRITING for end in (lower, upper))


def require_mass(charts: list[Chart]) -> None:
    """Prove that the weight is positive at a point, and so near it. A zero may hide, as in sin(pi)*x."""
    for bits, v, chart in product((SURVEY_BITS, MAX_FORMULA_BITS), _TRIAL_POINTS, charts):
        with working_precision(bits):
            if function_of(chart.formula)(ball(v)) > 0:
                return
    if all(_vanishes(chart.formula) for chart in charts):
        raise DomainError("the weight is zero on its whole support")
    raise PrecisionError("the weight could not be shown to be positive anywhere; it may be zero")


def _vanishes(formula: Node) -> bool:
    if formula.is_constant:
        return is_zero(formula)
    return formula.kind == "product" and any(map(_vanishes, formula.parts))


def _without_moduli(formula: Node, inside: Node) -> Node:
    """abs of a polynomial, on an interval where that has no zero, is ± the polynomial."""
    if formula.kind == "abs" and not formula.is_constant and formula.parts[0].expanded is not None:
        return formula.parts[0] * sign(substituted(formula.parts[0], inside, ZERO))
    return rebuilt(formula, lambda part: _without_moduli(part, inside))


def _simple_points(near: arb, chart: Chart) -> Iterator[Node]:
    """Points of the ball: a rational times 1, π or a constant of the formula; its root, log or exp."""
    constants = [node for node in chart.formula.walk() if node.is_constant and node.rational is None]
    for unit in dict.fromkeys([ONE, PI, *constants[:8]]):
        if (factor := simplest_in(near / approximate(unit))) is not None:
            yield unit * factor
    side = 1 if near > 0 else -1
    if square := simplest_in(near * near):
        yield power(number(square), Fraction(1, 2)) * side
    if (value := simplest_in(near.exp())) and value > 0:
        yield call("log", number(value))
    if value := simplest_in(near.log()):
        yield call("exp", number(value))
