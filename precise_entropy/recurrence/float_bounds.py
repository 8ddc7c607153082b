"""Weyl's discs at many points at once, in doubles with bounded rounding. See docs/proofs/recurrences.md."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
MARGIN = 2.0**-48
"""32 times the relative error of one operation."""
LARGEST = 2.0**200
"""The inputs lie within this, and the squares and heights above its reciprocal."""
_TINY, _LARGEST_SIZE = 2.0**-700, 2.0**500


class Discs(NamedTuple):
    """Each has the diameter from x + i·low to x + i·high. A NaN stands for the whole plane."""

    x: Floats
    low: Floats
    high: Floats


class GridPoints(NamedTuple):
    """z = x + iy, where x is within `error`, and y within 4 roundings."""

    x: Floats
    y: Floats
    error: Floats


def weyl_discs(points: GridPoints) -> Discs:
    return Discs(0 * points.y, 0 * points.y, 1 / points.y)


def folded(points: GridPoints, middle: float, *sides: tuple[float, Discs]) -> Discs:
    """1/(b − z − Σ a²g) for one or two pairs of a² and g. Each number of a disc is within 11 roundings."""
    x, low, high = points.x - middle, points.y, points.y
    size = abs(x) + (points.y + abs(middle))
    for square, disc in sides:
        across, bottom = square * disc.x, square * disc.low
        x, low, high = x + across, low + bottom, high + square * disc.high
        size += abs(across) + abs(bottom)
    slack = MARGIN * size + points.error + _TINY  # ≥ the errors of x and of low
    low, high = low - slack, high * (1 + MARGIN) + slack
    # −1/v takes the disc to (−x, low, high)/(x² + low·high).
    across = x * x
    size = across + low * high
    size[(2 * size < across) | (size < 1 / _LARGEST_SIZE) | (size > _LARGEST_SIZE)] = np.nan
    return Discs(x / -size, low / size, high / size)


def mass_bounds(points: GridPoints, discs: Discs, norms: Floats) -> tuple[Floats, Floats]:
    """Round y·Im G, which lies between 0 and min(1, y²c²)."""
    most = np.fmin(points.y * discs.high, np.minimum((points.y * norms) ** 2, 1))
    return np.fmax(points.y * discs.low * (1 - MARGIN) - _TINY, 0), most * (1 + MARGIN) + _TINY


def total(terms: Floats, side: int) -> float:
    """Their sum from below (−1) or from above (1), if none is negative."""
    return math.fsum(terms.tolist()) * (1 + side * MARGIN)
