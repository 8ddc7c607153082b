"""Whether the numbers of a recurrence speak for another reading. It is all in floats, and only ever asks."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

Numbers = Sequence[float]
ROWS_USED = 9
_FITS = 3e-4
"""The misfit of a classical family whose coefficients have five digits or more."""


def as_float(value: Fraction) -> float:
    """NaN, which speaks for nothing, if products of it could overflow."""
    return float(value) if value == 0 or 1e-30 < abs(value) < 1e30 else math.nan


def other_reading(
    diagonal: Numbers, coupling: Numbers, is_monic: bool, is_by_order: bool, may_be_root: bool
) -> str:
    """One of "shifted", "swapped", "root", or nothing. `coupling` starts with what is taken as the mass."""

    def betas(column: Numbers) -> list[float]:
        return [value if is_monic else value * abs(value) for value in column[:ROWS_USED]]

    column = betas(coupling)
    is_constant = all(math.isclose(column[0], beta) for beta in column)  # A shift then changes no row.
    if _misfit(diagonal, column) < _FITS and not is_constant:
        return "shifted"
    if _misfit(diagonal, column[1:]) < _FITS:
        return ""
    if is_by_order and any(_misfit(coupling, betas(diagonal)[start:]) < _FITS for start in (0, 1)):
        return "swapped"
    if may_be_root and any(_misfit(diagonal, [a * a for a in coupling[start:]]) < _FITS for start in (0, 1)):
        return "root"
    return "shifted" if _continues(column) and not is_constant else ""


def is_one_list(first: Numbers, second: Numbers) -> bool:
    """Whether the second half of a column goes on as the first half ends."""
    if min(len(first), len(second)) < 4:
        return False
    steps = [abs(step) for step in _steps([*first[-4:], *second[:2]])]
    return first[-1] > 0 and max(steps[3:]) <= 1.5 * max(steps[:3]) + first[-1] / 1000


def _misfit(alphas: Numbers, betas: Numbers) -> float:
    """How far the first rows, with β from β_1, are from those of any Jacobi, Laguerre or Hermite weight.

    Those have E[(a x² + b x + c) f′] = E[x f] for all f, if x has mean 0 and variance 1. With f = x^k, the
    moments up to the fourth fix a, b and c, and these predict the next three.
    """
    if min(len(alphas) - 1, len(betas)) < 3 or not all(0 < beta < math.inf for beta in betas[:3]):
        return math.inf
    shifts = [(alpha - alphas[0]) / math.sqrt(betas[0]) for alpha in alphas[:4]]
    ratios, paths, moments = [beta / betas[0] for beta in betas[:3]], [1.0, 0.0, 0.0, 0.0], [1.0]
    for _ in range(7):  # The coefficients of x^k in the monic polynomials
        above = [*(ratio * path for ratio, path in zip(ratios, paths[1:], strict=True)), 0.0]
        paths = [
            down + shift * path + up
            for down, shift, path, up in zip([0.0, *paths], shifts, paths, above, strict=False)
        ]
        moments.append(paths[0])
    skew, fourth = moments[3:5]
    a = (fourth - 1.5 * skew * skew - 3) / (3 * ratios[1])
    b, c = skew * (1 - 2 * a) / 2, 1 - a
    # Each moment is measured by the part that its last coefficient adds to it.
    sizes = ratios[1] ** 1.5, ratios[1] * ratios[2], ratios[1] * ratios[2] ** 1.5
    errors = (moments[k + 1] * (1 - k * a) - k * (b * moments[k] + c * moments[k - 1]) for k in (4, 5, 6))
    found = sum(abs(error) / size for error, size in zip(errors, sizes, strict=True)) / (1 + abs(a))
    return math.inf if math.isnan(found) else found


def _continues(betas: Numbers) -> bool:
    """Whether the first number is one more of the column. A mass has a size of its own."""
    if len(betas) < 6 or not all(0 < beta < math.inf for beta in betas):
        return False
    first, steps = betas[0], _steps(betas)
    thirds = [abs(third) <= 1e-7 * max(betas) for third in _steps(_steps(steps))]
    if all(thirds[:3]) and abs(steps[0]) > 1e-4 * first:
        # One formula gives every row. In every family that has one, it is 0 one row before β_1.
        is_zero = abs(3 * first - 3 * betas[1] + betas[2]) <= 1e-6 * max(betas)
        return is_zero and len(betas) == ROWS_USED
    if first == 1 or max(map(abs, steps[:2])) < first / 10:
        return first != 1
    if not all(step * steps[1] > 0 for step in steps[1:5]):  # With no trend, it must lie among the others.
        return max(betas[1:]) < 2 * min(betas[1:]) and 0.8 * min(betas[1:]) < first < 1.2 * max(betas[1:])
    shrinking = steps[1] / steps[2]
    return 0.58 * min(shrinking, 1) < steps[0] / steps[1] < (10 if shrinking > 1.5 else 2.5)


def _steps(values: Numbers) -> list[float]:
    return [later - earlier for earlier, later in pairwise(values)]
