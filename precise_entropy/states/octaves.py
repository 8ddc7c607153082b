"""The bands of one octave of momentum, from the sites that count there."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from flint import acb, acb_poly, arb, arb_mat, arb_poly

from precise_entropy.balls.bounds import cauchy_tail
from precise_entropy.balls.convert import ball, clamped_magnitude, log2
from precise_entropy.balls.series import binomial_series, series_exp
from precise_entropy.formulas.tree import ZERO, Node
from precise_entropy.states.bands import Amplitudes, Band, economised
from precise_entropy.states.patches import centred
from precise_entropy.states.sources import Masses, Transform, moduli

_MOST_TURN = 14
"""Radians from the middle of a band to its end."""
_LEAST_BANDS = 3
_WIDEST_DISC = 6
_LEAST_WAVE_TERMS = 40
"""The sum over periods needs amplitudes that hold well outside their band."""


@dataclass
class NearAnchor:
    """What lies nearest to one anchor. Offsets are from that anchor."""

    series: arb_poly = field(default_factory=lambda: arb_poly([]))
    """In ip, from the sites that are close to it."""
    edges: list[tuple[arb, arb_poly]] = field(default_factory=list)
    """Each at its offset, and in z."""
    rules: list[tuple[arb, Masses]] = field(default_factory=list)

    @property
    def reach(self) -> arb:
        ends = [offset + node for offset, rule in self.rules for node in rule.offsets]
        return max(
            (end.abs_upper() for end in (*ends, *(offset for offset, _ in self.edges))), default=arb(0)
        )


class _BandFrame(NamedTuple):
    middles: list[Fraction]
    half: Fraction
    tolerance: arb


def band_count(groups: dict[Node, NearAnchor], lowest: Fraction) -> int:
    """For the octave from `lowest` on. It chooses cost only."""
    turn = max((float(group.reach * ball(lowest)) for group in groups.values()), default=0.0)
    return max(math.ceil(turn / (2 * _MOST_TURN)), _LEAST_BANDS)


def bands_of(
    groups: dict[Node, NearAnchor],
    transform: Transform,
    lower: Fraction,
    upper: Fraction,
    error: arb,
    tolerance: arb,
) -> Iterator[tuple[Band, int]]:
    """Each with the most terms of a series in it. If `lower` is 0, the groups have only their `series`."""
    count = band_count(groups, lower) if lower else 1
    half = (upper - lower) / (2 * count)
    frame = _BandFrame([lower + half * (2 * k + 1) for k in range(count)], half, tolerance)
    has_waves = any(distance != ZERO for distance in groups)
    columns = {
        distance: _amplitudes(group, transform, frame, has_waves) for distance, group in groups.items()
    }
    front = acb(0, 1) ** transform.turns * transform.front
    for k, middle in enumerate(frame.middles):
        parts: list[Amplitudes] = [{}, {}]
        total, longest = error * transform.front, 1
        for distance, (amplitudes, dropped) in columns.items():
            terms, group = (amplitudes[k] * front).coeffs(), groups[distance]
            is_smooth = has_waves and not group.rules and not len(group.series) and group.reach.is_zero()
            is_needed = not transform.is_real or distance != ZERO
            (real, first), (imaginary, second) = (
                _exact(values, None if is_smooth else tolerance)
                for values in ([c.real for c in terms], [c.imag for c in terms] if is_needed else [])
            )
            total, longest = total + dropped * transform.front + first + second, max(longest, len(terms))
            if len(real) or len(imaginary):
                parts[0][distance], parts[1][distance] = (real, imaginary), (imaginary, -real)
        yield Band(middle, half, tuple(parts[: 1 if transform.is_real else 2]), total, None), longest


def _exact(values: list[arb], spare: arb | None) -> tuple[arb_poly, arb]:
    if spare is not None:
        return economised(arb_poly(values), spare)
    midpoints, radius = centred(values)
    return arb_poly(midpoints), radius


def _amplitudes(
    group: NearAnchor, transform: Transform, frame: _BandFrame, has_waves: bool
) -> tuple[list[acb_poly], arb]:
    """For each band, the Taylor series in τ; and a bound on the terms that are left out."""
    half = ball(frame.half)
    lines = [acb_poly([acb(0, ball(middle)), acb(0, half)]) for middle in frame.middles]  # ip
    found = [acb_poly(group.series)(line) for line in lines]
    if not group.edges and not group.rules:
        return found, arb(0)
    # On |τ| ≤ radius, |p| is at least half of the first band's middle.
    radius, reach = min(frame.middles[0] / (2 * frame.half), Fraction(_WIDEST_DISC)), group.reach
    inverse = 1 / ball(frame.middles[0] - radius * frame.half)
    sizes = [moduli(edge) for _, edge in group.edges]
    sizes += [
        transform.combined(sum(map(abs, values), arb(0)) for values in rule.values) for _, rule in group.rules
    ]
    largest = sum(sizes, arb_poly([]))(inverse) * (ball(radius) * half * reach).exp()
    length = math.ceil(max(clamped_magnitude(largest / frame.tolerance), 0) / log2(radius)) + 2
    length = max(length, _LEAST_WAVE_TERMS * has_waves)
    sums = _rule_series(group.rules, frame, reach, length) if group.rules else None
    for band, (middle, line) in enumerate(zip(frame.middles, lines, strict=True)):
        for offset, edge in group.edges:
            series = acb_poly(edge.coeffs()[::-1])(line) * _inverse_power(
                middle, frame.half, edge.degree(), length
            )
            if not offset.is_zero():
                series = series.truncate(length) * acb_poly(
                    series_exp([line[0] * -offset, line[1] * -offset], length)
                )
            found[band] += series.truncate(length)
        if sums is not None:
            z, total = _inverse_power(middle, frame.half, 1, length), acb_poly([])
            for k in reversed(range(len(transform.factors))):
                total += sums[k][band] * transform.factors[k]
                total = (total * z).truncate(length) if k + transform.shift else total
            found[band] += total
    return found, cauchy_tail(largest, 1 / ball(radius), length)


def _inverse_power(middle: Fraction, half: Fraction, power: int, length: int) -> acb_poly:
    """z^power"""
    return (
        acb_poly(binomial_series(arb(-power), ball(half / middle), length))
        * acb(0, -1 / ball(middle)) ** power
    )


def _rule_series(
    rules: list[tuple[arb, Masses]], frame: _BandFrame, reach: arb, length: int
) -> list[list[acb_poly]]:
    """Σ values·exp(−ip·offset) in τ, for each k and each band, by one product of matrices."""
    offsets = [offset + node for offset, rule in rules for node in rule.offsets]
    values = [
        [value for _, rule in rules for value in rule.values[k]] for k in range(len(rules[0][1].values))
    ]
    waves = [
        list(zip(*((offset * p).sin_cos() for offset in offsets), strict=True))
        for p in map(ball, frame.middles)
    ]
    left = arb_mat([list(map(mul, masses, wave)) for masses in values for pair in waves for wave in pair])
    shares = [offset / reach for offset in offsets]
    rows = accumulate(
        range(1, length), lambda row, _: list(map(mul, row, shares)), initial=[arb(1)] * len(shares)
    )
    sums = (left * arb_mat(list(rows)).transpose()).tolist()
    step = acb(0, -reach * ball(frame.half))
    scales = list(accumulate(range(1, length), lambda scale, n: scale * step / n, initial=acb(1)))
    series = [
        acb_poly([acb(c, -s) * scale for s, c, scale in zip(sines, cosines, scales, strict=True)])
        for sines, cosines in zip(sums[::2], sums[1::2], strict=True)
    ]
    return [series[k : k + len(waves)] for k in range(0, len(series), len(waves))]
