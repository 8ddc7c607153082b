"""The parts that a chart is cut into for integration, and the loop that cuts it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from flint import acb, arb

from precise_entropy.balls.context import extra_precision, working_precision
from precise_entropy.balls.convert import Rational, ball, plus_minus, power_of_two
from precise_entropy.errors import PrecisionError
from precise_entropy.formulas.boxes import on_box
from precise_entropy.formulas.values import function_of, value_of
from precise_entropy.integration.gauss import half_rule, rule_bits
from precise_entropy.integration.halving import tiled
from precise_entropy.limits import MAX_CANCELLED_BITS, MAX_FORMULA_BITS, MAX_TAIL_DEPTH, MAX_WEIGHT_PIECES
from precise_entropy.weights import bounds
from precise_entropy.weights.causes import cause_in_tail, cause_on_stretch
from precise_entropy.weights.charts import Chart
from precise_entropy.weights.ends import SingularEnd
from precise_entropy.weights.survey import SURVEY_BITS

T = TypeVar("T")
Sample = tuple[arb, arb]
"""s, and the density there."""
_TOLERATED_BITS = 24
_FAR_OUT = 2**20


@dataclass(frozen=True)
class ChartPiece(ABC):
    """A map from a node in [−1, 1] to s, where v = centre + radius·s. The density is w·|dx/d node|."""

    chart: Chart
    _bounds: dict[float, arb] = field(default_factory=dict, init=False, compare=False, repr=False)

    @abstractmethod
    def frame(self) -> tuple[arb, arb]:
        """The centre and the radius."""

    @abstractmethod
    def reach(self, axis: float) -> arb:
        """|s| inside the ellipse with the foci ±1 and this semi-major axis."""

    @abstractmethod
    def ends(self) -> tuple[Fraction, Fraction]:
        """In v, for a message."""

    @abstractmethod
    def split(self) -> list["Part"]: ...

    @abstractmethod
    def samples(self, nodes: Iterable[arb]) -> list[Sample]: ...

    @abstractmethod
    def _largest(self, axis: arb) -> arb: ...

    def largest(self, axis: float) -> arb:
        """The density inside that ellipse. A finite bound proves that it is analytic there."""
        if axis not in self._bounds:
            with working_precision(SURVEY_BITS + self._cancelled_bits):
                self._bounds[axis] = (self._largest(arb(axis)) * abs(value_of(self.chart.scale))).upper()
        return self._bounds[axis]

    @cached_property
    def _cancelled_bits(self) -> int:
        """A guess at what the formula cancels here, as x − sin x does near 0."""
        bits = _TOLERATED_BITS * 4
        while bits < MAX_CANCELLED_BITS:
            with working_precision(bits):
                accuracy = self.samples([arb(63) / 64 - arb.pi() / 1024])[0][1].rel_accuracy_bits()
            if accuracy > 0 and bits - accuracy >= _TOLERATED_BITS:
                return 1 << (bits - accuracy).bit_length()
            if accuracy > 0:  # atan(tan x) loses nothing, once the bits tell x from the pole.
                return 0 if bits == _TOLERATED_BITS * 4 else bits
            bits *= 4
        raise _unbounded(self)

    def sampling_precision(self) -> working_precision:
        return extra_precision(self._cancelled_bits)

    def gauss(self, count: int) -> list[Sample]:
        """The samples of Gauss–Legendre's rule, with its weights in the densities."""
        if not count:
            return []
        with self.sampling_precision():
            rule = half_rule(count, rule_bits())
            samples = self.samples([side for node, _ in rule for side in (node, -node)])
            return [(s, density * rule[k // 2][1]) for k, (s, density) in enumerate(samples)]


@dataclass(frozen=True)
class Straight(ChartPiece):
    """s is the node."""

    first: Fraction
    last: Fraction

    def frame(self) -> tuple[arb, arb]:
        first, last = ball(self.first), ball(self.last)
        return (first + last) / 2, (last - first) / 2

    def reach(self, axis: float) -> arb:
        return arb(axis)

    def ends(self) -> tuple[Fraction, Fraction]:
        return self.first, self.last

    def split(self) -> list["Part"]:
        middle = (self.first + self.last) / 2
        return [Straight(self.chart, self.first, middle), Straight(self.chart, middle, self.last)]

    def samples(self, nodes: Iterable[arb]) -> list[Sample]:
        (centre, radius), formula = self.frame(), function_of(self.chart.formula)
        slope = radius * abs(value_of(self.chart.scale))
        return [(node, formula(centre + radius * node) * slope) for node in nodes]

    def _largest(self, axis: arb) -> arb:
        centre, radius = self.frame()
        wide, high = radius * axis, radius * (axis * axis - 1).sqrt()
        largest = on_box(self.chart.formula, acb(centre + plus_minus(wide), plus_minus(high))).largest()
        if self.chart.near is not None and wide < centre and not largest.is_finite():
            # On this disc |Im t| < π/2, so it lies in the sector.
            largest = self.chart.near.on_sector(-(centre + wide).log()) / (centre - wide)
        return largest * radius


@dataclass(frozen=True)
class Logarithmic(ChartPiece):
    """v from 2^-shallow down to 2^-deep, with t = −ln v linear in the node."""

    end: SingularEnd
    shallow: int
    deep: int

    def half_length(self) -> arb:
        """In t."""
        return (self.deep - self.shallow) * arb.const_log2() / 2

    def frame(self) -> tuple[arb, arb]:
        return arb(0), power_of_two(-self.shallow)

    def reach(self, axis: float) -> arb:
        return (self.half_length() * (arb(axis) - 1)).exp()

    def ends(self) -> tuple[Fraction, Fraction]:
        return _shown(self.deep), _shown(self.shallow)

    def split(self) -> list["Part"]:
        middle = (self.shallow + self.deep) // 2
        return [
            _octaves(self.chart, self.end, *pair) for pair in ((self.shallow, middle), (middle, self.deep))
        ]

    def samples(self, nodes: Iterable[arb]) -> list[Sample]:
        half, top, formula = self.half_length(), self.frame()[1], function_of(self.chart.formula)
        slope = half * top * abs(value_of(self.chart.scale))
        return [(s, formula(top * s) * s * slope) for s in ((-half * (node + 1)).exp() for node in nodes)]

    def _largest(self, axis: arb) -> arb:
        half = self.half_length()
        centre, radius = self.shallow * arb.const_log2() + half, half * axis
        return (
            self.end.on_sector(centre - radius) * half if bounds.is_in_sector(centre, radius) else arb.nan()
        )


def _shown(depth: int) -> Fraction:
    return Fraction(1, 2 ** min(depth, MAX_FORMULA_BITS))


def _octaves(chart: Chart, end: SingularEnd, shallow: int, deep: int) -> ChartPiece:
    if deep > shallow + 1:
        return Logarithmic(chart, end, shallow, deep)
    return Straight(chart, Fraction(1, 2**deep), Fraction(1, 2**shallow))


@dataclass(frozen=True)
class ChartTail:
    """All from u = 2^-depth to an end."""

    chart: Chart
    end: SingularEnd
    depth: int

    @property
    def edge(self) -> arb:
        """In v."""
        return power_of_two(self.depth if self.end.is_infinite else -self.depth)

    def ends(self) -> tuple[Fraction, Fraction | None]:
        return (Fraction(2**self.depth), None) if self.end.is_infinite else (Fraction(0), _shown(self.depth))

    def integral(self, order: Rational) -> arb:
        """∫ |ln v|·r^order·|w| dx, where r = max(1, v/edge). Here |ln v| ≥ 1."""
        return self.end.tail(self.depth, order) * abs(value_of(self.chart.scale))

    def split(self) -> list["Part"]:
        if self.end.is_infinite:
            return [
                Straight(self.chart, Fraction(2**self.depth), Fraction(2 ** (self.depth + 1))),
                ChartTail(self.chart, self.end, self.depth + 1),
            ]
        deep = self.depth + (self.depth * 3 // 4 + 1 if self.end.sector else 1)
        return [_octaves(self.chart, self.end, self.depth, deep), ChartTail(self.chart, self.end, deep)]


Part = ChartPiece | ChartTail


def cover(charts: Iterable[Chart], accept: Callable[[Part], T | None], spare: int = 0) -> Iterator[T]:
    """What `accept` makes of parts that tile the charts. It returns None to have a part split."""
    parts: list[Part] = []
    for chart in charts:
        parts.append(
            ChartTail(chart, chart.near, 0) if chart.near else Straight(chart, Fraction(0), Fraction(1))
        )
        parts += [ChartTail(chart, chart.far, 0)] if chart.far else []

    def accept_in_reach(part: Part) -> T | None:
        if isinstance(part, ChartTail) and part.depth > MAX_TAIL_DEPTH:
            raise _unbounded(part)
        return accept(part)

    most = MAX_WEIGHT_PIECES + spare + 50 * len(parts)
    return tiled(parts, accept_in_reach, lambda part: part.split(), most, _unbounded)


def _unbounded(part: Part) -> PrecisionError:
    chart, (first, last) = part.chart, part.ends()
    if last is None or (chart.far and first > _FAR_OUT) or (chart.near and last < Fraction(1, _FAR_OUT)):
        is_infinite = last is None or first > 1
        place = f"towards x = {chart.place(None if is_infinite else Fraction(0))}"
        cause = cause_in_tail(chart.formula, is_infinite)
    else:
        place, cause = chart.stretch(first, last), cause_on_stretch(chart.formula, first, last)
    return PrecisionError(f"the weight could not be bounded closely enough {place}: {cause}")
