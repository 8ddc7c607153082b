"""A quick guess at how many terms the series needs. It chooses cost only."""

import math
from fractions import Fraction

from precise_entropy.balls.convert import log2


def estimated_start(n: int, lam: Fraction, bits: int, most: int) -> int | None:
    """About the least N with 𝓕(N) ≤ 2^-bits, or None if it is above `most`. For choosing costs only."""
    low = n + math.floor(lam) + 1
    if low > most:
        return None
    if lam.denominator == 1:
        return low
    lam = max(lam, Fraction(1, 10**200))  # 𝓕 has a limit as λ falls to 0, and floats do not reach so far.
    x, target = float(lam), (-bits - log2(abs(lam - round(lam))) - math.log2(n + 1) / 2) * math.log(2)
    if _log_largest_term(n, x, most) > target:
        return None
    step = 16
    while _log_largest_term(n, x, low + step) > target:
        low, step = low + step, 3 * step
    high = low + step
    while high - low > 1 + high // 200:
        middle = (low + high) // 2
        low, high = (middle, high) if _log_largest_term(n, x, middle) > target else (low, middle)
    return high


def _log_largest_term(n: int, lam: float, start: int) -> float:
    """ln of the largest term of 𝓕(N), without the factor |sin πλ|/π."""
    gamma = math.lgamma
    peak = lam * start / math.sqrt(max((start - n - lam) * (start + n + lam), 1.0) + lam * lam)
    j = min(max(round(peak - lam), 0), n)
    x = j + lam
    counts = gamma(2 * lam + j + n) - gamma(2 * lam + j) - gamma(n - j + 1) - gamma(j + 1)
    return (
        math.log(n * (n + lam) / start) + counts + 2 * gamma(x) + gamma(max(start - x, 1)) - gamma(start + x)
    )
