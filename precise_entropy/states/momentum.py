"""A state in momentum, by octaves. Of a site that is smooth on the scale 1/p, only the edges count. (10)"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import count, pairwise

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, clamped_magnitude, log2, power_of_two
from precise_entropy.errors import DivergenceError, LimitError, PrecisionError
from precise_entropy.formulas.tree import ZERO, Node
from precise_entropy.limits import MAX_STATE_BANDS, MAX_STATE_DERIVATIVES
from precise_entropy.progress import track
from precise_entropy.states import bounds
from precise_entropy.states.bands import Band
from precise_entropy.states.bounds import REACH
from precise_entropy.states.ends import Decay
from precise_entropy.states.layout import exactly, near
from precise_entropy.states.octaves import NearAnchor, band_count, bands_of
from precise_entropy.states.patches import centred
from precise_entropy.states.profile import Profile
from precise_entropy.states.sources import (
    Halves,
    Source,
    Transform,
    entire_series,
    moduli,
    rest_by_parts,
    rest_size,
)
from precise_entropy.text import rational_text, shorten

_CLOSE = 8
"""A site with p·|x| below this, plus l, is taken by its moments."""
_SHARE_BITS = 8
"""Each of an octave's many errors is held to its tolerance over 2^this."""


@dataclass(frozen=True)
class Momenta:
    """For p ≥ 0. The density is even in p."""

    bands: list[Band]
    tail: Decay
    """For all p beyond the last band."""
    tail_slope: arb
    """There |dφ/dp| is at most this times the bound on |φ|."""

    @property
    def end(self) -> Fraction:
        return self.bands[-1].middle + self.bands[-1].half


class Transformer:
    """It aims at 2^-bits in the norm whose exponent is 2·order ≤ 2."""

    def __init__(
        self, profile: Profile, orbital: int, bits: int, order: Fraction, with_slope: bool = False
    ) -> None:
        self._profile, self._layout, self._bits, self._order = profile, profile.layout, bits, order
        terms = max(bits, 2 * MAX_STATE_DERIVATIVES) + 8
        self._transform = Transform(orbital if self._layout.is_central else None, profile.parity, terms)
        self._sections = [[Source(site, self._transform) for site in sites] for sites in profile.sections]
        self._quiet: set[Source] = set()
        self._weight = int(with_slope)
        self._series, self._by_parts = cache(self._entire_series), cache(self._rests_by_parts)
        self._offsets = {one: exactly(one.site.position - self._layout.centre) for one in self._sources}
        self._extent = max((abs(x) + REACH * ball(one.site.step)).upper() for one, x in self._offsets.items())

    @property
    def _sources(self) -> Iterator[Source]:
        return (source for section in self._sections for source in section)

    @cached_property
    def _power(self) -> int:
        """The least power of 1/p whose integral is finite."""
        power = math.floor(self._transform.dimension / (2 * self._order)) + 1
        if power > MAX_STATE_DERIVATIVES:
            least = Fraction(self._transform.dimension, 2 * MAX_STATE_DERIVATIVES)
            raise LimitError(f"in momentum, the order must be above the limit of {rational_text(least)}")
        return power

    @cached_property
    def _jumps(self) -> dict[Node, arb_poly]:
        """At each wall, kink or centre, the edges of the sites on both sides. What is proved to be 0 is 0."""
        found, open_sides = {}, {rest.end.side for rest in self._profile.rests}
        first, last = self._sections[0][0], self._sections[-1][-1]
        if -1 not in open_sides:
            terms = first.edge.coeffs()
            if self._layout.starts_at_centre:
                is_void = self._profile.is_smooth_at_centre
                terms = [
                    arb(0) if is_void or self._transform.is_imaginary(n) else c for n, c in enumerate(terms)
                ]
            found[first.site.position] = arb_poly(terms)
        for index, (below, above) in enumerate(pairwise(self._sections)):
            known = self._profile.smoothness(index) + 1 + self._transform.shift
            found[above[0].site.position] = (
                (above[0].edge - below[-1].edge).right_shift(known).left_shift(known)
            )
        if 1 not in open_sides:
            found[last.site.position] = -last.edge
        return found

    def _rests_by_parts(self, power: int) -> dict[int, arb_poly]:
        found = {}
        for rest in self._profile.rests:
            source = self._sections[0][0] if rest.end.side < 0 else self._sections[-1][-1]
            found[rest.end.side] = size = rest_by_parts(
                rest, source, self._profile, self._transform, power, self._weight
            )
            if not size(arb(1)).is_finite():
                advice = "; a larger order may do" if self._order < 1 else ""
                raise PrecisionError(
                    f"the tail in momentum has no bound that falls fast enough, as the state is not smooth "
                    f"enough towards {rest.end.name}{advice}"
                )
        return found

    def check(self) -> None:
        """Refuse an order at which the integral is infinite, or is not proved to be finite."""
        dimension = self._transform.dimension
        leading = [
            (n, c) for jump in self._jumps.values() for n, c in enumerate(jump.coeffs()) if not c.is_zero()
        ]
        power = min((n for n, _ in leading), default=math.inf)
        if 2 * self._order * power > dimension:
            self._by_parts(self._power)
            return
        condition = f"q > {rational_text(Fraction(dimension, 2 * int(power)))}"
        subject = f"the integral of the density to the power q = {shorten(rational_text(self._order))}"
        if not any(n == power and c != 0 for n, c in leading):
            raise PrecisionError(f"{subject} is proved to be finite only for {condition}")
        self._by_parts(int(power))
        raise DivergenceError(f"{subject} diverges, as it falls like p^-{2 * power}; it needs {condition}")

    def spectrum(self) -> Momenta:
        self.check()
        close = _CLOSE + (self._transform.orbital or 0)
        lower, upper = (
            Fraction(0),
            Fraction(2) ** math.floor(math.log2(close) - clamped_magnitude(self._extent) - 0.1),
        )
        bands: list[Band] = []
        for _ in track(count(), "octaves"):
            if lower and len(self._quiet) == len(self._offsets):
                tail = self._tail(lower)
                size = clamped_magnitude(tail.size) * 2 * float(
                    self._order
                ) + self._transform.dimension * log2(lower)
                scale = self._transform.dimension * float(1 - self._order) * -log2(self._layout.width)
                if size - scale < -self._bits * min(1, 2 * float(self._order)):
                    return Momenta(bands, tail, self._extent + self._transform.terms * 2 / ball(lower))
            bands += self._octave(lower, upper, MAX_STATE_BANDS - len(bands))
            lower, upper = upper, 2 * upper
        raise AssertionError("the octaves never end")

    def _tail(self, start: Fraction) -> Decay:
        sizes = [*map(moduli, self._jumps.values()), *self._by_parts(self._power).values()]
        total = sum([*sizes, *(source.remainder for source in self._sources)], arb_poly([]))
        power = next((n for n, c in enumerate(total.coeffs()) if not c.is_zero()), self._power)
        return Decay(total(1 / ball(start)) * self._transform.front, -power)

    def _tolerance(self, momentum: Fraction) -> float:
        """log2 of the error that is allowed there. It chooses cost only."""
        half, width = self._transform.dimension / 2, log2(self._layout.width)
        return half * (width - max(log2(momentum) + width, 0) / float(self._order)) - self._bits

    def _octave(self, lower: Fraction, upper: Fraction, most_bands: int) -> Iterator[Band]:
        tolerance = self._tolerance(upper) - _SHARE_BITS
        if lower:
            self._quiet |= {
                one for one in self._sources if one not in self._quiet and one.is_quiet(lower, tolerance)
            }
        spare, inverse = power_of_two(math.floor(tolerance)), 1 / ball(lower or 1)
        edges, active, error = self._split(inverse)
        kept = []
        for position, edge in edges:
            edge, dropped = _shortened(edge, inverse, spare)
            error += dropped
            kept += [(position, edge)] if len(edge) else []
        sizes = [source.whole_size(halves) for source, halves in active]
        error += sum((size for size in sizes if size < spare), arb(0))
        active = [pair for pair, size in zip(active, sizes, strict=True) if not size < spare]
        anchor_of = self._anchor_chooser(
            [position for position, _ in kept] + [one.site.position for one, _ in active], lower
        )
        groups: dict[Node, NearAnchor] = {}
        for position, edge in kept:
            anchor = anchor_of[position]
            groups.setdefault(anchor - self._layout.centre, NearAnchor()).edges.append(
                (exactly(position - anchor), edge)
            )
        for source, halves in active:
            anchor = anchor_of[source.site.position]
            group = groups.setdefault(anchor - self._layout.centre, NearAnchor())
            error += self._add(group, source, halves, anchor, lower, upper, tolerance)
        if band_count(groups, lower) > most_bands:
            raise PrecisionError(
                f"the state needs over {MAX_STATE_BANDS:,} pieces in momentum, as it has too many scales"
            )
        for band, length in bands_of(groups, self._transform, lower, upper, error, spare):
            degree = max(length, self._transform.terms, self._moment_count)
            slope_error = bounds.band_slope_error(band.error, 2 * self._extent * ball(band.half), degree)
            yield replace(band, slope_error=slope_error) if self._weight else band

    def _split(self, inverse: arb) -> tuple[list[tuple[Node, arb_poly]], list[tuple[Source, Halves]], arb]:
        """The edges of the quiet stretches, the parts that are not quiet, and the error of all else."""
        edges: dict[Node, list[arb_poly]] = {}
        active, error = [], arb(0)
        for section in self._sections:
            links = [one in self._quiet and other in self._quiet for one, other in pairwise(section)]
            for source, below, above in zip(section, [None, *links], [*links, None], strict=True):
                if below or above:
                    error += source.remainder(inverse)
                if False in (below, above):
                    active.append((source, (below is not True, above is not True)))
                if bool(below) != bool(above):
                    edges.setdefault(source.site.position, []).append(source.edge if above else -source.edge)
        for rest in self._profile.rests:
            source = self._sections[0][0] if rest.end.side < 0 else self._sections[-1][-1]
            if edges.pop(source.site.position, None):
                error += self._by_parts(self._power)[rest.end.side](inverse)
            elif (size := rest_size(rest, self._profile, self._transform, self._weight)).is_finite():
                error += size
            else:
                raise PrecisionError(
                    f"the state falls too slowly towards {rest.end.name} for its transform to be bounded"
                )
        outer = self._sections[0][0].site.position, self._sections[-1][-1].site.position
        joined = [
            (at, self._jumps[at] if len(own) > 1 or at in outer else own[0]) for at, own in edges.items()
        ]
        return joined, active, error

    def _anchor_chooser(self, positions: list[Node], momentum: Fraction) -> dict[Node, Node]:
        """The nearest anchor of each, if that saves many bands; and else the centre. It chooses cost only."""
        centre, anchors = self._layout.centre, self._layout.anchors or [self._layout.centre]
        nearest = {at: min(anchors, key=lambda anchor: abs(near(at) - near(anchor))) for at in positions}
        apart = max((abs(near(at) - near(anchor)) for at, anchor in nearest.items()), default=0)
        whole = max((abs(near(at) - near(centre)) for at in positions), default=0)
        is_worth = 4 * apart < whole and whole * momentum > 2 * _CLOSE + len(self._transform.factors)
        return nearest if is_worth else dict.fromkeys(positions, centre)

    @cached_property
    def _moment_count(self) -> int:
        close = _CLOSE + (self._transform.orbital or 0)
        return next(
            n for n in count(close) if n * math.log2(n / (close * math.e)) > self._bits + 2 * _SHARE_BITS
        )

    def _entire_series(self, source: Source, halves: Halves, anchor: Node) -> arb_poly:
        offset = exactly(source.site.position - anchor) + sum(source.limits(halves), arb(0)) / 2
        return entire_series(source.restricted(halves).patch, offset, self._transform, self._moment_count)

    def _add(
        self,
        group: NearAnchor,
        source: Source,
        halves: Halves,
        anchor: Node,
        lower: Fraction,
        upper: Fraction,
        tolerance: float,
    ) -> arb:
        """Put an active part into its group, and give the error of that."""
        offset, patch = exactly(source.site.position - anchor), source.restricted(halves).patch
        reach = max((offset + limit).abs_upper() for limit in source.limits(halves))
        turn, is_at_origin = reach * ball(upper), self._transform.orbital is None or anchor == ZERO
        if not lower or (is_at_origin and turn < _CLOSE + (self._transform.orbital or 0)):
            group.series += self._series(source, halves, anchor)
            length = 2 * patch.half * reach**self._transform.shift
            return length * (patch.error + patch.top * bounds.wave_error(turn, self._moment_count))
        nodes, error = source.count_and_error(halves, lower, tolerance)
        group.rules.append((offset, masses := source.masses(halves, nodes)))
        return error + self._transform.combined(iter(masses.radii))(1 / ball(lower))


def _shortened(edge: arb_poly, inverse: arb, spare: arb) -> tuple[arb_poly, arb]:
    """An exact one without its last terms, and its error for 1/p ≤ inverse."""
    terms, dropped = edge.coeffs(), arb(0)
    while terms and (more := dropped + abs(terms[-1]) * inverse ** (len(terms) - 1)) < spare:
        dropped, _ = more, terms.pop()
    return arb_poly(centred(terms)[0]), dropped + arb_poly(list(map(arb.rad, terms)))(inverse)
