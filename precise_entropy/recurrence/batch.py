"""The sum over the grids of all the zeros at once, in doubles. Its own floats choose cost only."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.progress import track
from precise_entropy.recurrence import float_bounds as bounds
from precise_entropy.recurrence.coefficients import RowValues
from precise_entropy.recurrence.float_bounds import LARGEST, MARGIN, Discs, Floats, GridPoints
from precise_entropy.recurrence.grid import ZeroGrid, depths

_CHUNK = 8192
_ROUNDING_SHARE = 1 / 256
"""The most that rounding may add to the width."""


def summed_masses(rows: list[RowValues], n: int, grids: list[ZeroGrid], step: arb, bits: int) -> arb | None:
    """Σ copies·y Im G over every point. None if doubles cannot hold the data, or would widen the result."""
    centre, least = rows[n][0], min(grid.low for grid in grids)
    if not all(abs(b - centre) < LARGEST and 1 / LARGEST < square < LARGEST for b, square in rows[1:]):
        return None
    heights = [(m * step).exp() for m in range(least, max(grid.high for grid in grids) + 1)]
    sizes = [*heights, *(grid.norm for grid in grids)]
    if not (abs(rows[0][0] - centre) < LARGEST and all(1 / LARGEST < size < LARGEST for size in sizes)):
        return None
    if min(height.rel_accuracy_bits() for height in heights) < 56:
        return None
    lengths = [grid.high - grid.low + 1 for grid in grids]
    x, error, norms, copies = np.repeat(list(_in_doubles(grids, centre)), lengths, axis=0).T
    table = np.array([float(height.mid()) for height in heights])
    points = GridPoints(x, np.concatenate([table[g.low - least : g.high - least + 1] for g in grids]), error)
    doubles = [(float(b - centre), float(square)) for b, square in rows]
    with np.errstate(all="ignore"):
        discs = _resolvents(doubles, n, points, 2.0 ** -min(bits + 4, 1000))
        lower, upper = (copies * end for end in bounds.mass_bounds(points, discs, norms))
        # A change η of the rows moves y·G by about η·min(1/y, yc²).
        change = 4 * MARGIN * max(abs(b) + square**0.5 for b, square in doubles[1:])
        moved = copies * change * np.minimum(1 / points.y, points.y * norms * norms)
        rounding = np.where(np.isnan(discs.x), upper, moved + MARGIN * upper).sum()
    if rounding > max(_ROUNDING_SHARE * (upper - lower).sum(), n * 2.0**-bits):
        return None
    return arb(bounds.total(lower, -1)).union(arb(bounds.total(upper, 1)))


def _in_doubles(grids: list[ZeroGrid], centre: Fraction) -> Iterator[tuple[float, float, float, int]]:
    for grid in grids:
        zero = grid.zero - ball(centre)
        x = float(zero.mid())
        error, norm = (float(size.abs_upper()) * (1 + MARGIN) for size in (zero - x, grid.norm))
        yield x, error, norm, grid.copies


def _resolvents(rows: list[tuple[float, float]], n: int, points: GridPoints, tolerance: float) -> Discs:
    """Each from as few rows as give y·Im G within the tolerance."""
    found, waiting = np.empty((3, len(points.y))), np.arange(len(points.y))
    for first, last in depths(n, len(rows)):
        for start in track(range(0, len(waiting), _CHUNK), "grid"):
            some = waiting[start : start + _CHUNK]
            found[:, some] = _from_rows(rows, n, first, last, GridPoints(*(part[some] for part in points)))
        widths: Floats = (found[2] - found[1]) * points.y
        waiting = waiting[~(widths[waiting] < tolerance)]
    return Discs(*found)


def _from_rows(rows: list[tuple[float, float]], n: int, first: int, last: int, points: GridPoints) -> Discs:
    below = bounds.weyl_discs(points)
    above = below if first else Discs(below.x, below.x, below.x)
    for k in range(first, n):
        above = bounds.folded(points, rows[k][0], (rows[k][1] if k else 0, above))
    for k in range(last - 1, n, -1):
        below = bounds.folded(points, rows[k][0], (rows[k + 1][1], below))
    return bounds.folded(points, rows[n][0], (rows[n][1], above), (rows[n + 1][1], below))
