"""The state on a stretch of momentum, as waves with polynomial amplitudes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import arb, arb_mat, arb_poly, arb_series, fmpz_mat, fmpz_poly

from precise_entropy.balls.context import current_precision, extra_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, log2
from precise_entropy.formulas.tree import ZERO, Node
from precise_entropy.states import bounds
from precise_entropy.states.layout import exactly
from precise_entropy.states.patches import Patch, centred, norm

Amplitudes = dict[Node, tuple[arb_poly, arb_poly]]
"""For each distance a from the centre, the factors of cos(a·p) and sin(a·p)."""
_MOST_TURN = 0.8
"""Radians from the middle of a patch to its end."""


@dataclass(frozen=True, eq=False)
class Band:
    """At p = middle + half·τ, for |τ| ≤ 1, the state is within `error` of its parts."""

    middle: Fraction
    half: Fraction
    parts: tuple[Amplitudes, ...]
    """The real part, and the imaginary one if there is one. Their polynomials are exact, and in τ."""
    error: arb
    slope_error: arb | None

    @cached_property
    def fastest(self) -> arb:
        """The largest |a|."""
        return max((abs(exactly(a)) for part in self.parts for a in part), key=arb.mid, default=arb(0))

    @property
    def distances(self) -> tuple[Node, ...]:
        """Those of its waves."""
        return tuple(dict.fromkeys(a for part in self.parts for a in part if a != ZERO))

    def halves(self) -> Iterator[Band]:
        for side in (-1, 1):
            frame, half, radii = arb_poly([side / 2, 0.5]), self.half / 2, list[arb]()
            parts = tuple(
                {
                    a: (_moved(pair[0], frame, radii), _moved(pair[1], frame, radii))
                    for a, pair in part.items()
                }
                for part in self.parts
            )
            degree = max(len(one) for part in parts for pair in part.values() for one in pair)
            rounding, turn = sum(radii, arb(0)), self.fastest * ball(half)
            slope_error = (
                None if self.slope_error is None else self.slope_error / 2 + rounding * (degree + turn)
            )
            yield Band(self.middle + side * half, half, parts, self.error + rounding, slope_error)

    @property
    def phase_bits(self) -> int:
        """The bits that a phase has before the point."""
        return 64 * math.ceil(max(clamped_magnitude(self.fastest) + log2(self.middle) - 16, 0) / 64)

    def size(self, radius: int = 1) -> arb:
        """Σ|amplitude| for |τ| ≤ radius."""
        frame = arb_poly([0, radius])
        return sum(
            (norm(one(frame)) for part in self.parts for pair in part.values() for one in pair), arb(0)
        )

    def slope(self, radius: int = 1) -> arb:
        """The same for the derivative in p."""
        frame = arb_poly([0, radius])
        own = (norm(one.derivative()(frame)) for part in self.parts for pair in part.values() for one in pair)
        return sum(own, arb(0)) / ball(self.half) + self.fastest * self.size(radius)

    def patches(self, lower: arb, upper: arb, spare: arb, phase: arb | None = None) -> Iterator[Patch]:
        """From one τ to another. With `phase`, of the parts alone, and with the waves as if p began there."""
        with extra_precision(self.phase_bits):
            turn = self.fastest * ball(self.half) * (upper - lower) / 2
            count = max(math.ceil(float(turn) / _MOST_TURN), 1)
            half = (upper - lower) / (2 * count)
            start = ball(self.middle) + ball(self.half) * lower if phase is None else phase
            shifts = [half * (2 * k + 1) for k in range(count)]
            places = [(lower + shift, start + ball(self.half) * shift) for shift in shifts]
        return (self._patch(middle, half, p, spare, phase is None) for middle, p in places)

    def _patch(self, middle: arb, half: arb, phase: arb, spare: arb, has_error: bool) -> Patch:
        frame, width = arb_poly([middle, half]), ball(self.half) * half
        error, parts = self.error if has_error else arb(0), []
        slope_error = None if self.slope_error is None else self.slope_error * half * has_error
        for part in self.parts:
            total = arb_poly([])
            for distance, pair in part.items():
                amplitudes = [one(frame) for one in pair]
                size, turn = sum(map(norm, amplitudes), arb(0)), exactly(distance) * width
                length = 1 if distance == ZERO else _terms_for(turn, clamped_magnitude(size / spare))
                with extra_precision(self.phase_bits):
                    angle = exactly(distance) * phase
                    sine, cosine = arb_series([angle, turn], prec=length).sin_cos()
                total += amplitudes[0] * arb_poly(cosine.coeffs()) + amplitudes[1] * arb_poly(sine.coeffs())
                dropped = size * bounds.wave_error(turn, length)
                error += dropped
                if slope_error is not None:
                    slope_error += dropped * (length + max(map(len, amplitudes)))
            parts.append(total)
        return Patch.of(parts, error, ball(self.middle) + ball(self.half) * middle, width, slope_error, spare)


def _moved(polynomial: arb_poly, frame: arb_poly, radii: list[arb]) -> arb_poly:
    """An exact one in the frame. Its error is added to the list."""
    midpoints, radius = centred(polynomial(frame).coeffs())
    radii.append(radius)
    return arb_poly(midpoints)


def _terms_for(turn: arb, bits: float) -> int:
    """For exp(i·turn·t). It chooses cost only."""
    size = clamped_magnitude(turn)
    return next(
        n
        for n in range(2, 10**5)
        if math.lgamma(n + 1) / math.log(2) - n * size > min(bits, current_precision())
    )


@lru_cache(maxsize=32)
def _to_chebyshev(length: int) -> arb_mat:
    """Exact, from t^n = 2^−n·Σ_j binomial(n, j)·T_|n−2j|."""

    def entry(k: int, n: int) -> arb:
        return arb((math.comb(n, (n - k) // 2) << (k > 0), -n)) if k <= n and (n - k) % 2 == 0 else arb(0)

    with extra_precision(length):
        return arb_mat([[entry(k, n) for n in range(length)] for k in range(length)])


@lru_cache(maxsize=32)
def _from_chebyshev(length: int) -> arb_mat:
    columns = [fmpz_poly.chebyshev_t(k) for k in range(length)]
    return arb_mat(fmpz_mat([[column[n] for column in columns] for n in range(length)]))


def economised(polynomial: arb_poly, spare: arb) -> tuple[arb_poly, arb]:
    """An exact one, without the last terms of its Chebyshev series; and how far the two are apart."""
    series, error = centred(_converted(_to_chebyshev, polynomial.coeffs()))
    dropped = arb(0)
    while series and dropped + abs(series[-1]) < spare:
        dropped += abs(series.pop())
    terms, radius = centred(_converted(_from_chebyshev, series))
    return arb_poly(terms), error + dropped + radius


def _converted(matrix: Callable[[int], arb_mat], values: list[arb]) -> list[arb]:
    length = 8 * math.ceil(len(values) / 8) or 8
    column = arb_mat(length, 1, values + [0] * (length - len(values)))
    return list((matrix(length) * column).entries())[: len(values)]
