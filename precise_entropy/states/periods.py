"""A measurand's integral over a band. Many periods of its waves are summed from a few of them. (15)"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple

from flint import arb, arb_poly, arb_series, fmpq, fmpq_poly

from precise_entropy.balls.context import BOUND_BITS, extra_precision, working_precision
from precise_entropy.balls.convert import (
    ball,
    ball_between,
    clamped_magnitude,
    endpoints,
    plus_minus,
    power_of_two,
)
from precise_entropy.formulas.constants import is_zero, simplest_in
from precise_entropy.formulas.tree import Node, polynomial
from precise_entropy.formulas.values import real_roots
from precise_entropy.integration.bounds import chebyshev_rest, ellipse_parameter
from precise_entropy.integration.halving import TooManyPiecesError, tiled
from precise_entropy.limits import MAX_STATE_PERIODS
from precise_entropy.states import bounds
from precise_entropy.states.bands import Band
from precise_entropy.states.integrals import integrated
from precise_entropy.states.layout import exactly
from precise_entropy.states.measurands import Measurand, Sizes
from precise_entropy.states.patches import norm

_RADII = (4, 2)
_STRIP = arb(0.25)
"""How far the fastest wave's phase may leave the real axis."""
_LEAST_PERIODS = 8
_MOST_UNSTEADY = 12
"""A band is halved while at most this many of its parts are not steady, as where zeros are born."""
_MOST_HARMONIC = 64
_LEVEL_TERMS = 24
_MOST_ARCS = 100
"""For each harmonic."""


class _BandPlan(NamedTuple):
    bound: arb
    periods: float
    """How many are taken one by one."""
    run: Callable[[], arb]


@dataclass(frozen=True)
class BandIntegrator:
    """Against p^power·dp."""

    measurand: Measurand
    power: int
    tolerance: arb

    def parts(self, bands: list[Band]) -> tuple[list[Callable[[], arb]], arb]:
        """The integrals that are within the limit on periods, not yet run; and a bound on the others."""
        parts, left_out, periods = [], arb(0), 0.0
        for band in bands:
            for plan in self._plans(band) if periods <= MAX_STATE_PERIODS else [self._plan(band)]:
                periods += plan.periods
                if plan.periods and periods > MAX_STATE_PERIODS:
                    left_out += plan.bound
                else:
                    parts.append(plan.run)
        return parts, left_out

    def _plans(self, whole: Band) -> Iterator[_BandPlan]:
        pending = [whole]
        while pending:
            plans = {band: self._plan(band) for band in pending}
            long = [band for band, plan in plans.items() if plan.periods > 4 * _LEAST_PERIODS]
            long = long if 0 < len(long) <= _MOST_UNSTEADY and _fundamental(whole.distances) else []
            yield from (plan for band, plan in plans.items() if band not in long)
            pending = [half for band in long for half in band.halves()]

    def _plan(self, band: Band) -> _BandPlan:
        half, top = ball(band.half), band.size() + band.error
        slope = band.slope() + band.slope_error / half if band.slope_error is not None else arb.nan()
        bound = self.measurand.size(top, slope) * self._mass(band)
        if not bound > self.tolerance:
            return _BandPlan(bound, 0, partial(plus_minus, bound))
        share = (self.tolerance / bound) ** max(1, 1 / (2 * float(self.measurand.order)))
        spare = (top * share * power_of_two(-16)).mid() if self.measurand.order <= 2 else band.error / 16
        periods = float(band.fastest * half / arb.pi())
        if periods > _LEAST_PERIODS:
            with extra_precision(band.phase_bits):
                if (found := self._whole_periods(band)) is not None:
                    return _BandPlan(bound, 0, partial(self._summed, band, found, spare))
        return _BandPlan(bound, periods, partial(self._direct, band, arb(-1), arb(1), spare))

    def _mass(self, band: Band) -> arb:
        return ball(2 * band.half * (band.middle + band.half) ** self.power)

    def _direct(self, band: Band, lower: arb, upper: arb, spare: arb) -> arb:
        return integrated(self.measurand, band.patches(lower, upper, spare), self.power, self.tolerance)

    def _whole_periods(self, band: Band) -> "_Periods | None":
        if (base := _fundamental(band.distances)) is None:
            return None
        period, half = 2 * arb.pi() / abs(exactly(base)), ball(band.half)
        if not half / period > _LEAST_PERIODS:
            return None
        shape = next(filter(None, (_steady_shape(band, period, radius) for radius in _RADII)), None)
        if shape is None:
            return None
        lowest = ball(band.middle - band.half)
        start = shape.start + period * (endpoints((lowest - shape.start) / period)[1] // 1 + 1)
        count = int(endpoints((lowest + 2 * half - start) / period)[0] // 1)
        rule = self._rule(band, shape, period, count)
        return rule and _Periods(shape, (start - ball(band.middle)) / half, period / half, count, *rule)

    def _summed(self, band: Band, periods: "_Periods", spare: arb) -> arb:
        shape, first, step, count, rule, error = periods
        with extra_precision(band.phase_bits):
            last = first + count * step
            total = self._direct(band, arb(-1), first, spare) + self._direct(band, last, arb(1), spare)
            for node, weight in rule:
                lower = first + step * (count * (node + 1) - 1) / 2
                patches = band.patches(lower, lower + step, spare, shape.start)
                total += (
                    count * weight * integrated(self.measurand, patches, self.power, self.tolerance / count)
                )
        slope_error = arb.nan() if band.slope_error is None else band.slope_error / ball(band.half)
        sizes = Sizes(band.size() + band.error, band.error, shape.least, band.slope(), slope_error)
        return total + plus_minus(error + self.measurand.change(sizes) * self._mass(band))

    def _rule(
        self, band: Band, shape: "_Shape", period: arb, count: int
    ) -> tuple[list[tuple[arb, arb]], arb] | None:
        """Nodes and weights for the mean of `count` periods, and its error in their sum."""
        growth, turn = _STRIP.cosh(), 2 * arb.pi() * (_LEVEL_TERMS + 1)
        size = self.measurand.continued_size(
            growth * band.size(shape.radius), growth * band.slope(shape.radius), shape.spread, turn
        )
        # The path of one period is at most 3 periods long.
        largest = 3 * period * size * ball(band.middle + shape.radius * band.half) ** self.power
        rho = ellipse_parameter(shape.radius - arb(0.25))
        excess = clamped_magnitude(2 * count * chebyshev_rest(largest, rho, 0) / self.tolerance)
        nodes = max(math.ceil(excess / (2 * clamped_magnitude(rho))), 1)
        if count < nodes + 4:
            return None
        return _gram_rule(count, nodes), 2 * count * chebyshev_rest(largest, rho, 2 * nodes)


@lru_cache(maxsize=64)
def _fundamental(distances: tuple[Node, ...]) -> Node | None:
    """One of which each is proved to be a small whole multiple."""
    with working_precision(2 * BOUND_BITS):
        ratios = [
            simplest_in(exactly(a) / exactly(distances[0]) + plus_minus(power_of_two(-100)))
            for a in distances
        ]
    known = [
        r for r, a in zip(ratios, distances, strict=True) if r is not None and is_zero(a - distances[0] * r)
    ]
    common = math.lcm(*(ratio.denominator for ratio in known))
    is_short = len(known) == len(distances) and max(map(abs, known)) * common <= _MOST_HARMONIC
    return distances[0] / common if is_short else None


class _Shape(NamedTuple):
    """For |τ| ≤ radius, the band is a slowly varying factor times nearly one periodic function T."""

    radius: int
    start: arb
    """A p at which T is clear of 0."""
    least: arb
    """For a complex band, at most its modulus."""
    spread: arb


class _Periods(NamedTuple):
    """The whole periods of a band, in τ."""

    shape: _Shape
    first: arb
    step: arb
    number: int
    rule: list[tuple[arb, arb]]
    error: arb


def _steady_shape(band: Band, period: arb, radius: int) -> _Shape | None:
    """None unless T keeps its zeros simple and apart, or for a complex band has none."""
    squares = sum((one * one for part in band.parts for pair in part.values() for one in pair), arb_poly([]))
    series = arb_series(squares.coeffs()[:_LEVEL_TERMS], prec=_LEVEL_TERMS).rsqrt()
    level, frame = arb_poly(list(map(arb.mid, series.coeffs()))), arb_poly([0, radius])
    scaled = [{a: [one * level for one in pair] for a, pair in part.items()} for part in band.parts]
    flat = [one for part in scaled for pair in part.values() for one in pair]
    growth = _STRIP.cosh()
    drift = growth * sum((norm((one - one[0].mid())(frame)) for one in flat), arb(0))
    size = growth * sum((abs(one[0].mid()) for one in flat), arb(0))
    steep, fastest = bounds.simple_zero_slope(drift, size), band.fastest
    may_have_zeros = len(scaled) == 1 and steep < size

    def values(p: arb) -> Iterator[tuple[arb, arb]]:
        """T and dT/d(fastest·p) in each part."""
        for part in scaled:
            value, slope = arb(0), arb(0)
            for a, (first, second) in part.items():
                sine, cosine = (exactly(a) * p).sin_cos()
                value += first[0].mid() * cosine + second[0].mid() * sine
                slope += (second[0].mid() * cosine - first[0].mid() * sine) * exactly(a) / fastest
            yield value, slope

    def accept(arc: tuple[Fraction, Fraction]) -> tuple[arb, Fraction] | None:
        found = list(values(period * ball_between(*arc)))
        least = sum((value.abs_lower() ** 2 for value, _ in found), arb(0)).sqrt().lower()
        is_simple = may_have_zeros and abs(found[0][1]) > steep
        return (least, arc[0]) if least > 2 * drift or is_simple else None

    def halves(arc: tuple[Fraction, Fraction]) -> list[tuple[Fraction, Fraction]]:
        return [(arc[0], middle := (arc[0] + arc[1]) / 2), (middle, arc[1])]

    harmonics = math.ceil(float(fastest * period / (2 * arb.pi())))
    try:
        with working_precision(BOUND_BITS):
            arcs = list(tiled([(Fraction(0), Fraction(1))], accept, halves, 4 * _MOST_ARCS * harmonics))
    except TooManyPiecesError:
        return None
    (most, share), least = max(arcs, key=lambda arc: arc[0]), min(value for value, _ in arcs) - drift
    if not most > 2 * drift:
        return None
    return _Shape(radius, period * ball(share), least / norm(level), (size + drift) / least)


def _gram_rule(count: int, nodes: int) -> list[tuple[arb, arb]]:
    """Gauss's rule for the mean over the points (2k + 1)/count − 1, for k < count."""
    steps = [fmpq(k * k * (count * count - k * k), count * count * (4 * k * k - 1)) for k in range(nodes)]
    before, now, size = fmpq_poly([]), fmpq_poly([1]), fmpq(1)
    for k, step in enumerate(steps):
        before, now, size = now, now.left_shift(1) - before * step, size * (step if k else 1)
    with extra_precision(4 * nodes):
        roots = real_roots(polynomial(now))
        lower, slope = arb_poly(before), arb_poly(now.derivative())
        return [(root, arb(size) / (lower(root) * slope(root))) for root in roots]
