"""A weight that is proved to be a measure, and its recurrence coefficients."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import clamped_magnitude, endpoints
from precise_entropy.balls.cost import multiplication_cost
from precise_entropy.errors import DivergenceError, DomainError, PrecisionError
from precise_entropy.families.moments import rows_from_balls
from precise_entropy.formulas.constants import sign
from precise_entropy.formulas.structure import ratio, substituted
from precise_entropy.formulas.tree import ONE, ZERO, Node, number
from precise_entropy.limits import MAX_MOMENT_ATTEMPTS
from precise_entropy.log import logger
from precise_entropy.text import rational_text, shorten
from precise_entropy.weights.charts import Chart
from precise_entropy.weights.masses import PointMasses
from precise_entropy.weights.moments import chart_moments, power_sums
from precise_entropy.weights.survey import Survey, require_mass
from precise_entropy.weights.weight import KEPT_WEIGHTS, Interval, Weight

_USUAL_LOSS, _HALF_LINE_LOSS = 1.3, 1.9
"""The bits for each order that are lost between moments and rows. It is a first guess only."""
_ROUGH_BITS = 40
_NODES_FOR_A_BIT, _STEPS_FOR_A_NODE = 2, 40


@dataclass(frozen=True)
class Rows:
    """The monic recurrence in y = x − centre, from the moments up to `order`. β_0 is the total mass."""

    order: int
    alphas: list[arb]
    betas: list[arb]
    bits: float
    """Their accuracy: relative for β_k, and beside √β_1 for α_k."""


class ChartedWeight:
    def __init__(self, weight: Weight) -> None:
        self.weight, self._mirror = weight, _centre_of_symmetry(weight)
        self.copies = 1 if self._mirror is None else 2
        self.charts = self._survey(Survey())
        """They tile the support; or, if there are two copies, its right half."""
        self.masses = PointMasses(weight)
        self.size = self.masses.count if weight.is_discrete else math.inf
        """The count of the points that carry the measure."""
        if not weight.is_discrete:
            require_mass(self.charts)
        elif not self.size:
            raise DomainError("the weight is zero on its whole support")
        self.require_moment(0)
        self._other_charts: dict[Node, list[Chart]] = {}
        self._known: Rows | None = None
        self._lost: dict[int, int] = {}
        self._loss = (
            _HALF_LINE_LOSS if self.copies == 1 and any(chart.far for chart in self.charts) else _USUAL_LOSS
        )

    def _survey(self, survey: Survey, formula: Node | None = None) -> list[Chart]:
        intervals: list[Interval] = list(self.weight.intervals)
        if (mirror := self._mirror) is not None:
            right = [(a, b) for a, b in intervals if b is None or sign(b - mirror) > 0]
            intervals = [(mirror if a is None or sign(a - mirror) < 0 else a, b) for a, b in right]
        return [
            chart for interval in intervals for chart in survey.charts(formula or self.weight.tree, *interval)
        ]

    @cached_property
    def log_charts(self) -> list[Chart]:
        """The same for w ln w."""
        return self._survey(Survey(with_logarithm=True))

    def charts_of(self, formula: Node) -> list[Chart]:
        """The same for another formula, which has the weight's symmetry."""
        if formula not in self._other_charts:
            self._other_charts[formula] = self._survey(Survey(), formula)
        return self._other_charts[formula]

    def require_power(
        self,
        charts: list[Chart],
        order: Fraction,
        degree: int,
        is_powered: bool,
        is_clear: Callable[[Node], bool],
    ) -> None:
        """Raise unless the power 2·order of a polynomial of that degree is integrable on the charts.

        `is_powered` says whether their formula is a power `order` too, which matters to the message only.
        `is_clear` proves that the polynomial has no zero at a point, where it might tame the formula.
        """
        subject = f"the integral of the density to the power q = {shorten(rational_text(order))}"
        for chart in [*charts, *self._lattices]:
            for end, v in ((chart.near, Fraction(0)), (chart.far, None)):
                if end is None or (verdict := end.has_moment(2 * order * degree)):
                    continue
                if not end.is_infinite and not is_clear(chart.origin):
                    raise PrecisionError(
                        f"{subject} could not be bounded: p_n may be 0 at x = {chart.place(v)}"
                    )
                if verdict is None:
                    raise PrecisionError(
                        f"{subject} diverges, or converges too slowly, at x = {chart.place(v)}"
                    )
                # For a formula like a power of the distance, it needs margin + slope·q > 0.
                monomial = end.model.monomial
                margin = (-1 if end.is_infinite else 1) + monomial.power * (not is_powered)
                slope = monomial.power / order * is_powered - 2 * degree * end.is_infinite
                condition = ""
                if slope and margin / slope < 0 and not monomial.exponent and monomial.logs >= 0:
                    condition = f"; it needs q {'>' if slope > 0 else '<'} {rational_text(-margin / slope)}"
                raise DivergenceError(f"{subject} diverges at x = {chart.place(v)}{condition}")

    def mirrored(self, chart: Chart) -> Chart:
        return replace(chart, origin=self.centre * 2 - chart.origin, scale=-chart.scale)

    @property
    def _lattices(self) -> list[Chart]:
        return [tail.chart for tail in self.masses.tails]

    def has_rows(self, order: int) -> bool:
        """Whether the moments up to that order are proved finite, and the measure carries their rows."""
        ends = (chart.far for chart in [*self.charts, *self._lattices] if chart.far)
        return order < 2 * self.size and all(end.has_moment(order) for end in ends)

    def require_moment(self, order: int, need: str = "", error: type[DomainError] = DomainError) -> None:
        if order >= 2 * self.size:
            raise DomainError(
                f"{need} at least {order // 2 + 1} points, and the measure has only {self.size}"
            )
        for chart in [*self.charts, *self._lattices]:
            for end, v in ((chart.near, Fraction(0)), (chart.far, None)):
                verdict = True if end is None else end.has_moment(order)
                if verdict is None:
                    raise PrecisionError(
                        f"the weight could not be bounded towards x = {chart.place(v)}: its moment of order "
                        f"{order} is infinite or converges too slowly"
                    )
                if not verdict and order == 0:
                    fault = "has no finite sum towards" if self.weight.ranges else "is not integrable at"
                    raise DomainError(f"the weight {fault} x = {chart.place(v)}")
                if not verdict:
                    raise error(
                        f"{need} the moment of order {order}, which is infinite: the weight falls too slowly "
                        f"towards x = {chart.place(v)}"
                    )

    @cached_property
    def centre(self) -> Node:
        """Any point would do. Moments about one near the middle lose the fewest bits."""
        if self._mirror is not None:
            return self._mirror
        lower, upper = self.weight.extent[0][0], self.weight.extent[-1][1]
        if lower is not None and upper is not None and self.charts:
            return (lower + upper) / 2
        start = lower or upper or ZERO
        if not self.has_rows(1):
            return start
        with working_precision(2 * _ROUGH_BITS):
            mass, first = (
                chart_moments(self.charts, start, 1, _ROUGH_BITS)
                if self.charts
                else self._mass_moments(start, 1, _ROUGH_BITS)
            )
            mean = (first / mass).mid()
        return start + number(endpoints(mean)[0] if abs(clamped_magnitude(mean)) < 1000 else 0)

    def _mass_moments(self, centre: Node, order: int, bits: int) -> list[arb]:
        return self.masses.sums(
            centre,
            lambda block: power_sums(block, order + 1),
            lambda radius: [radius**k for k in range(order + 1)],  # |y|^k ≤ radius^k·r^order
            order,
            bits,
        )

    def moments(self, order: int, bits: int) -> list[arb]:
        found = chart_moments(self.charts, self.centre, order, bits, self.copies)
        masses = self._mass_moments(self.centre, order, bits)
        return [
            arb(0) if k % self.copies else self.copies * found[k // self.copies] + masses[k]
            for k in range(order + 1)
        ]

    def lost_bits(self, order: int) -> int:
        """About the bits that are lost between the moments up to that order and the rows."""
        if order not in self._lost:
            self.rows(order, _ROUGH_BITS)
            self._lost[order] = math.ceil(self._loss * order)
        return self._lost[order]

    def rows(self, order: int, bits: int) -> Rows:
        """At least so many, so accurately. The last result is kept, and serves all that it can."""
        if self._known is not None and self._known.order >= order and self._known.bits >= bits:
            return self._known
        lost = self._loss * order + _ROUGH_BITS / 2
        for _ in range(MAX_MOMENT_ATTEMPTS):
            working = bits + math.ceil(lost)
            logger.info("  moments of the weight up to the order %d, at %d bits", order, working)
            with working_precision(working + 32 + order.bit_length()):
                alphas, betas = rows_from_balls(self.moments(order, working))
                accuracy = _accuracy(alphas, betas)
            if not betas:
                lost = 2 * working
            elif accuracy < bits:
                lost = 1.05 * (working - accuracy) + _ROUGH_BITS
            else:
                self._known = Rows(order, alphas, betas, accuracy)
                self._loss = max(self._loss, (working - accuracy - _ROUGH_BITS / 4) / max(order, 1))
                return self._known
        raise PrecisionError("the recurrence coefficients could not be enclosed closely enough")


@lru_cache(maxsize=KEPT_WEIGHTS)
def charted(weight: Weight) -> ChartedWeight:
    """It raises `DomainError` for what is no measure, and `PrecisionError` for what cannot be bounded."""
    return ChartedWeight(weight)


def moments_cost(n: int, bits: int) -> float:
    """Estimated seconds for the rows of degree n, before the weight is looked at."""
    working = bits + 2 * _HALF_LINE_LOSS * n + 2 * _ROUGH_BITS
    return _NODES_FOR_A_BIT * working * (n + _STEPS_FOR_A_NODE) * multiplication_cost(working)


def _accuracy(alphas: list[arb], betas: list[arb]) -> float:
    width = clamped_magnitude(betas[1]) / 2 if len(betas) > 1 else 0
    relative = [float(beta.rel_accuracy_bits()) for beta in betas]
    return min([*relative, *(width - clamped_magnitude(alpha.rad()) for alpha in alphas)], default=-math.inf)


def _centre_of_symmetry(weight: Weight) -> Node | None:
    """Only a symmetry that the formula's shape shows. One that is missed is never a wrong value."""
    ends = [end for interval in weight.extent for end in interval]
    finite = [end for end in ends if end is not None]
    if (ends[0] is None) != (ends[-1] is None):
        return None
    centre = (finite[0] + finite[-1]) / 2 if finite else ZERO
    if any(sign(a + b - centre * 2) for a, b in zip(finite, reversed(finite), strict=True)):
        return None
    if Counter(weight.atoms) != Counter((centre * 2 - place, mass) for place, mass in weight.atoms):
        return None
    is_even = ratio(substituted(weight.tree, centre, ONE), substituted(weight.tree, centre, -ONE)) == 1
    return centre if is_even else None
