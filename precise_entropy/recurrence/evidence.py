"""Whether the numbers of a recurrence speak for another reading. It is all in floats, and only ever asks."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

Numbers = Sequence[float]
ROWS_USED = 9
_FITS = 1e-5
"""The misfit of a classical family whose coefficients have about six digits."""
_FAR_BETTER = 300


def as_float(value: Fraction) -> float:
    """NaN, which speaks for nothing, if products of it could overflow."""
    return float(value) if value == 0 or 1e-30 < abs(value) < 1e30 else math.nan


def other_reading(
    diagonal: Numbers, coupling: Numbers, is_monic: bool, is_by_order: bool, may_be_root: bool
) -> str:
    """One of "shifted", "swapped", "root", or nothing. `coupling` starts with what is taken as the mass."""

    def betas(column: Numbers) -> list[float]:
        return [value if is_monic else value * abs(value) for value in column[:ROWS_USED]]

    misfits = {"shifted": _misfit(diagonal, betas(coupling))}
    if is_by_order:
        misfits["swapped"] = min(_misfit(coupling, betas(diagonal)[start:]) for start in (0, 1))
    if may_be_root:
        misfits["root"] = min(_misfit(diagonal, [a * a for a in coupling[start:]]) for start in (0, 1))
    best, default = min(misfits, key=misfits.__getitem__), _misfit(diagonal, betas(coupling)[1:])
    if misfits[best] < _FITS and default > _FAR_BETTER * max(misfits[best], 1e-14):
        return best
    return "shifted" if default > _FITS and _continues(betas(coupling)) else ""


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
    terms = [(moments[k + 1] * (1 - k * a), k * b * moments[k], k * c * moments[k - 1]) for k in (4, 5, 6)]
    size = max(abs(term) for some in terms for term in some)
    found = max(abs(left - middle - right) for left, middle, right in terms) / size
    return math.inf if math.isnan(found) else found


def _continues(betas: Numbers) -> bool:
    """Whether the first number is one more of the column. A mass has a size of its own."""
    if len(betas) < 6 or not all(0 < beta < math.inf for beta in betas):
        return False
    first, steps = betas[0], _steps(betas)
    if all(abs(step) <= 1e-9 * first for step in steps):
        return False  # Both readings give the same rows.
    if all(abs(third) <= 1e-7 * max(betas) for third in _steps(_steps(steps))):
        # One formula gives every row. In every family that has one, it is 0 one row before β_1.
        return len(betas) == ROWS_USED and abs(3 * first - 3 * betas[1] + betas[2]) <= 1e-6 * max(betas)
    if first == 1:
        return False
    if all(step > 0 for step in steps[1:]) or all(step < 0 for step in steps[1:]):
        return 0.25 < steps[0] / steps[1] < 1.2 * max(steps[1] / steps[2], 1) ** 2 + 1
    spread, turns = max(betas[1:]) - min(betas[1:]), sum(a * b < 0 for a, b in pairwise(steps[1:]))
    is_irregular = turns > 1 and spread < 2 * min(betas[1:])
    return is_irregular and min(betas[1:]) - spread / 2 <= first <= max(betas[1:]) + spread / 2


def _steps(values: Numbers) -> list[float]:
    return [later - earlier for earlier, later in pairwise(values)]
