"""The integrals of (x − centre)^k against a weight, for all k up to an order, from one set of nodes."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, repeat
from operator import mul

from flint import arb, arb_mat

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.convert import clamped_magnitude, plus_minus
from precise_entropy.balls.cost import check_cost, multiplication_cost
from precise_entropy.formulas.tree import Node
from precise_entropy.integration.bounds import gauss_legendre_error
from precise_entropy.integration.ellipses import Ellipse, best_ellipse
from precise_entropy.progress import track
from precise_entropy.weights.charts import Chart
from precise_entropy.weights.pieces import ChartPiece, ChartTail, Part, Sample, cover
from precise_entropy.weights.survey import SURVEY_BITS

_SAMPLED_ORDERS = 8
_GUARD_BITS = 8
_STEPS_FOR_A_SAMPLE = 60


class _Planner:
    """It aims each moment's error at 2^-bits of the largest share of that moment that it has seen."""

    def __init__(self, centre: Node, order: int, bits: int) -> None:
        self._centre, self._order, self._bits = centre, order, bits
        self._sizes = {order * j // _SAMPLED_ORDERS: -math.inf for j in range(_SAMPLED_ORDERS + 1)}

    def radius(self, part: Part, axis: float) -> arb:
        """|x − centre| on the ellipse; for a tail, that over r."""
        offset, scale = part.chart.frame(self._centre)
        if isinstance(part, ChartTail):
            return abs(offset) + abs(scale) * part.edge
        middle, radius = part.frame()
        return abs(offset + scale * middle) + abs(scale) * radius * part.reach(axis)

    def _excess(self, part: Part, axis: float) -> float:
        largest = clamped_magnitude(
            part.integral(self._order) if isinstance(part, ChartTail) else part.largest(axis)
        )
        radius = clamped_magnitude(self.radius(part, axis))
        return max(largest + k * radius - share for k, share in self._sizes.items()) + self._bits

    def ellipse(self, piece: ChartPiece, most: float = math.inf) -> Ellipse | None:
        return best_ellipse(partial(self._excess, piece), most)

    def accept(self, part: Part) -> Part | None:
        if isinstance(part, ChartTail):
            return part if self._excess(part, 1) < 0 else None
        [(distance, density)] = _shifted(part, self._centre, part.samples([arb(-0.3)]))
        for k, share in self._sizes.items() if density.is_finite() else ():
            self._sizes[k] = max(
                share, clamped_magnitude(density.abs_lower()) + k * clamped_magnitude(distance)
            )
        return part if self.ellipse(part, self._bits / 3 + self._order / 4 + 8) else None


def _shifted(piece: ChartPiece, centre: Node, samples: list[Sample]) -> list[Sample]:
    (offset, scale), (middle, radius) = piece.chart.frame(centre), piece.frame()
    start, slope = offset + scale * middle, scale * radius
    return [(start + slope * s, density) for s, density in samples]


def _powers(first: arb, base: arb, count: int) -> list[arb]:
    return list(accumulate(repeat(base, count - 1), mul, initial=first))


def power_sums(samples: Sequence[Sample], count: int) -> list[arb]:
    """Σ weight·y^k for k < count, as one product of matrices of baby steps and giant steps."""
    if not samples:
        return [arb(0)] * count
    width = math.isqrt(count - 1) + 1
    babies = [_powers(arb(1), y, width) for y, _ in samples]
    giants = [_powers(weight, row[-1] * y, width) for (y, weight), row in zip(samples, babies, strict=True)]
    return list((arb_mat(giants).transpose() * arb_mat(babies)).entries()[:count])


def chart_moments(charts: Sequence[Chart], centre: Node, order: int, bits: int, step: int = 1) -> list[arb]:
    """The moments of the orders 0, step, 2·step, … up to `order`, at the precision in force."""
    planner, count = _Planner(centre, order, bits + _GUARD_BITS), order // step + 1
    errors, rules = [arb(0)] * count, []
    with working_precision(SURVEY_BITS):
        for part in list(cover(charts, planner.accept, spare=4 * (max(bits, 0) + order))):
            if isinstance(part, ChartTail):
                error, radius = part.integral(order), planner.radius(part, 1)
            else:
                ellipse = planner.ellipse(part)
                assert ellipse is not None
                error = gauss_legendre_error(part.largest(ellipse.axis), ellipse.rho, ellipse.count)
                radius = planner.radius(part, ellipse.axis)
                rules.append((part, ellipse.count))
            with working_precision(BOUND_BITS):
                errors = [a + b for a, b in zip(errors, _powers(error, radius**step, count), strict=True)]
    nodes = sum(count for _, count in rules)
    check_cost(
        nodes * (count / 2 + _STEPS_FOR_A_SAMPLE) * multiplication_cost(current_precision()), "the moments"
    )
    totals = [plus_minus(error) for error in errors]
    for piece, nodes in track(rules, "moments"):
        samples = [
            (y * y if step == 2 else y, weight) for y, weight in _shifted(piece, centre, piece.gauss(nodes))
        ]
        totals = [a + b for a, b in zip(totals, power_sums(samples, count), strict=True)]
    return totals
