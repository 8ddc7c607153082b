"""The point masses of a measure: those that are listed, and those that a formula puts on the integers."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import chain

from flint import arb

from precise_entropy.balls.context import current_precision, working_precision
from precise_entropy.balls.convert import Rational, plus_minus, power_of_two
from precise_entropy.balls.cost import check_cost, multiplication_cost
from precise_entropy.errors import DomainError, LimitError, PrecisionError
from precise_entropy.formulas.cancellation import without_cancellation
from precise_entropy.formulas.constants import approximate, is_zero, sign
from precise_entropy.formulas.structure import at_point, substituted
from precise_entropy.formulas.tree import Node, number
from precise_entropy.formulas.values import function_of, value_of
from precise_entropy.limits import MAX_LATTICE_DEPTH
from precise_entropy.weights.causes import cause_at_end
from precise_entropy.weights.charts import Chart
from precise_entropy.weights.ends import SingularEnd
from precise_entropy.weights.pieces import ChartTail, Sample
from precise_entropy.weights.survey import SURVEY_BITS
from precise_entropy.weights.weight import Weight

_BLOCK = 1024
"""So many masses are held at once."""
_STEPS_FOR_A_MASS = 100
_TOLERATED_BITS = 32
_SHARED_BITS = 256
"""The masses are found at a multiple of this precision, so that several sums share them."""


class PointMasses:
    """The formula's masses are those at `points`, and those of the `tails`. All are proved not negative."""

    def __init__(self, weight: Weight) -> None:
        self._atoms, self._formula = weight.atoms, without_cancellation(weight.tree)
        self.tails: list[ChartTail] = []
        """Each holds the integers past its edge."""
        heads = [head for ends in weight.ranges for head in self._heads(*ends)]
        if sum(abs(head.stop - head.start) for head in heads) > 2**MAX_LATTICE_DEPTH + 1:
            raise LimitError(f"the weight is past the limit of {2**MAX_LATTICE_DEPTH} integers")
        with working_precision(SURVEY_BITS):
            self.points = sorted(k for head in heads for k in head if self._has_mass(k, weight.tree))
        if self.tails and not self.points:
            raise PrecisionError(
                "the formula could not be shown to be positive at any integer; it may be zero"
            )

    def _heads(self, lower: int | None, upper: int | None) -> list[range]:
        """The integers of a range that its tails leave."""
        if lower is None:
            return [*self._heads(None, -1), *self._heads(0, None)] if upper is None else self._ray(upper, -1)
        return self._ray(lower, 1) if upper is None else [range(lower, upper + 1)]

    def _ray(self, start: int, step: int) -> list[range]:
        origin, scale = number(start), number(step)
        chart = Chart(origin, scale, substituted(self._formula, origin, scale), is_unbounded=True)
        end = SingularEnd.find(chart.formula, is_infinite=True, needs_sign=True)
        place = f"towards x = {chart.place(None)}"
        if end is not None and end.model.sign < 0 and end.model.is_sharp:
            raise DomainError(f"the weight is negative {place}")
        if end is None or (end.model.sign < 0 and not end.model.size.is_zero()):
            raise PrecisionError(
                f"the weight could not be bounded {place}: {cause_at_end(chart.formula, True)}"
            )
        if (end := end.tightened(MAX_LATTICE_DEPTH)).model.depth > MAX_LATTICE_DEPTH:
            raise _too_slow(chart)
        if not end.model.size.is_zero():
            self.tails.append(ChartTail(replace(chart, far=end), end, end.model.depth))
        return [range(start, start + step * (2**end.model.depth + 1), step)]

    @staticmethod
    def _has_mass(k: int, formula: Node) -> bool:
        if (value := function_of(formula)(arb(k))).is_finite() and (value > 0 or value.is_zero()):
            return value > 0
        try:
            mass = at_point(formula, number(k))
        except DomainError:
            mass = None
        if mass is None or not approximate(mass).is_finite():
            raise ValueError(
                f"the formula cannot be evaluated at x = {k}, as a part of it is infinite or not real; "
                "leave that integer out, and give any mass that it has with --mass"
            )
        if (side := sign(mass)) < 0:
            raise DomainError(f"the weight is negative at x = {k}")
        return side > 0

    @cached_property
    def count(self) -> float:
        """Of the distinct places. With a tail it is taken as infinite."""
        if self.tails:
            return math.inf
        places, integers = [place for place, _ in self._atoms], set(self.points)
        distinct = [x for k, x in enumerate(places) if not k or sign(x - places[k - 1])]
        return len(integers) + sum(not _is_among(place, integers) for place in distinct)

    def exact(self) -> Iterator[tuple[Node, Node]]:
        """The place and the size of each mass before the tails."""
        return chain(self._atoms, ((number(k), at_point(self._formula, number(k))) for k in self.points))

    def head(self, centre: Node) -> Iterator[list[Sample]]:
        """The same in blocks of balls, with the places in y = x − centre."""
        listed = [(value_of(place - centre), value_of(mass)) for place, mass in self._atoms]
        return chain([listed], self._blocks(self.points, centre))

    def _blocks(self, points: list[int] | range, centre: Node) -> Iterator[list[Sample]]:
        bits, middle = -(-current_precision() // _SHARED_BITS) * _SHARED_BITS, value_of(centre)
        check_cost(len(points) * _STEPS_FOR_A_MASS * multiplication_cost(bits), "the sum over the integers")
        for start in range(0, len(points), _BLOCK):
            block = tuple(points[start : start + _BLOCK])
            yield [
                (k - middle, mass) for k, mass in zip(block, _masses(self._formula, block, bits), strict=True)
            ]

    def sums(
        self,
        centre: Node,
        of_block: Callable[[list[Sample]], list[arb]],
        largest: Callable[[arb], list[arb]],
        order: Rational,
        bits: int,
        scale: arb | int = 0,
    ) -> list[arb]:
        """Σ mass·f(y) for some functions f, which `of_block` adds up over a block of masses.

        On a tail |y| ≤ R·r, where r = v/edge. There |f(y)| must be at most r^order·|ln v| times its entry in
        `largest(R)`. What is left out of every other sum is below 2^-bits of that sum plus `scale`.
        """

        def added(totals: list[arb], blocks: Iterator[list[Sample]]) -> list[arb]:
            for block in blocks:
                totals = [a + b for a, b in zip(totals, of_block(block), strict=True)]
            return totals

        def errors(tail: ChartTail) -> list[arb]:
            with working_precision(SURVEY_BITS):
                integral = tail.integral(order)
                return [integral * size for size in largest(abs(tail.chart.frame(centre)[0]) + tail.edge)]

        def is_small(rests: list[arb], sizes: list[arb]) -> bool:
            pairs = zip(rests[::2], sizes[::2], strict=True)
            return all(rest < (size.abs_upper() + scale) * power_of_two(-bits) for rest, size in pairs)

        totals, tails = added(of_block([]), self.head(centre)), self.tails
        last = _total([errors(replace(tail, depth=MAX_LATTICE_DEPTH)) for tail in tails])
        while tails:
            rests = list(map(errors, tails))
            widened = _total([totals, *([plus_minus(error) for error in rest] for rest in rests)])
            if is_small(_total(rests), totals):
                return widened
            tail = next((t for t, rest in zip(tails, rests, strict=True) if not is_small(rest, totals)), None)
            tail = tail or min(tails, key=lambda one: one.depth)
            is_hopeless = not last[0].is_finite() or (widened[0].is_finite() and not is_small(last, widened))
            if is_hopeless or tail.depth == MAX_LATTICE_DEPTH:
                raise _too_slow(tail.chart)
            totals = added(totals, self._blocks(_next_octave(tail), centre))
            tails = [replace(one, depth=one.depth + 1) if one is tail else one for one in tails]
        return totals


def _too_slow(chart: Chart) -> PrecisionError:
    return PrecisionError(
        f"the masses fall too slowly or too late towards x = {chart.place(None)}: the sum needs over "
        f"{2**MAX_LATTICE_DEPTH} of them at the working precision; take a finite range of integers"
    )


def _total(columns: list[list[arb]]) -> list[arb]:
    return [sum(terms, arb(0)) for terms in zip(*columns, strict=True)]


def _next_octave(tail: ChartTail) -> range:
    """The integers with edge < v ≤ 2·edge."""
    start, step = (int(node.rational or 0) for node in (tail.chart.origin, tail.chart.scale))
    return range(start + step * (2**tail.depth + 1), start + step * (2 ** (tail.depth + 1) + 1), step)


def _is_among(place: Node, integers: set[int]) -> bool:
    nearest = int((approximate(place) + 0.5).mid().floor().unique_fmpz() or 0)
    return nearest in integers and not sign(place - nearest)


@lru_cache(maxsize=300)
def _masses(formula: Node, points: tuple[int, ...], bits: int) -> list[arb]:
    """Where the formula cancels, it is evaluated as a constant, which gets the bits that it loses."""
    with working_precision(bits):
        found = list(map(function_of(formula), map(arb, points)))
        for j, k in enumerate(points):
            if found[j].rel_accuracy_bits() < bits - _TOLERATED_BITS - 2 * k.bit_length():
                found[j] = arb(0) if is_zero(exact := at_point(formula, number(k))) else value_of(exact)
    return found
