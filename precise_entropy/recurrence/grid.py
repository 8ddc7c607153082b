"""The grid y = exp(mh) above a zero, and the rows that a point on it tries. Any choice is a proof."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import arb

from precise_entropy.balls.convert import magnitude, plus_minus
from precise_entropy.recurrence import bounds

_FIRST_DEPTH = 16


def grid_step(bits: int) -> arb:
    return arb(math.pi**2 / (max(bits, 0) * math.log(2) + 2.6))


class ZeroGrid(NamedTuple):
    """The points with low ≤ m ≤ high."""

    zero: arb
    norm: arb
    copies: int
    """2 if it stands for its mirror image too."""
    low: int
    high: int
    rest: arb
    """−∫ ln|x − ζ| dν_n, less h times the sum of y Im G over the points."""

    @classmethod
    def of(cls, zero: arb, norm: arb, copies: int, spread: arb, bits: int) -> "ZeroGrid":
        """`spread` is ∫ (x − ζ)² dν_n."""
        step = grid_step(bits)
        scale = math.log(2) / float(step)
        low = math.floor((-bits / 2 - magnitude(norm)) * scale)
        high = max(math.ceil((bits + magnitude(spread)) / 2 * scale), low)
        # For every d ≠ 0: −ln|d| = h Σ_{m≤high} k_m − h Σ_{m>high} (1 − k_m) − (high + 1/2)h ± aliasing,
        # where k_m = y_m²/(d² + y_m²).
        error = bounds.grid_aliasing(step) + bounds.outside_grid(norm, spread, step, low, high)
        return cls(zero, norm, copies, low, high, plus_minus(error) - (high + arb(0.5)) * step)


def depths(n: int, count: int) -> Iterator[tuple[int, int]]:
    """The first and the last row of ever more rows round the row n, until all are taken."""
    depth = _FIRST_DEPTH
    while True:
        yield max(n - depth, 0), min(n + depth, count - 1)
        if depth >= max(n, count - 1 - n):
            return
        depth = depth * 4 if depth * 16 < count else count
