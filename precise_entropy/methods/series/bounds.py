"""The paper's bound 𝓕 on the tail of the Gegenbauer series, as a ball and as a quick estimate."""

import math
from fractions import Fraction

from flint import arb, fmpq

from precise_entropy.balls.convert import Field, ball, log2, to_fraction
from precise_entropy.balls.special import log_gamma_ratio, rising

_MAX_EXACT_BITS = 400_000


def tail_bound_ball(n: int, lam: Fraction, start: int) -> arb:
    """𝓕(N) ≥ |2n Σ_{k≥N} c_{2k} m_{2k}/k|, for N = `start` > n + λ and λ ≥ 0. It is 0 for an integer λ.

    𝓕(N) = n(n+λ)/N · Σ_j (2λ+j)_n/((n−j)! j! (j+λ)) · |(1−j−λ)_{N−1}|/(1+j+λ)_{N−1}
    """
    assert lam >= 0 and start > n + lam
    if n == 0 or lam.denominator == 1:
        return arb(0)
    # |(1−λ)_{N−1}| = Γ(N−λ) Γ(λ) |sin πλ|/π
    first = log_gamma_ratio([2 * lam + n, start - lam, lam, lam + 1], [2 * lam, n + 1, start + lam]).exp()
    first *= abs(ball(lam - round(lam)).sin_pi()) / arb.pi()
    return first * relative_sum(n, lam, start, arb(1)) * ball(n * (n + lam) / (start * lam))


def tail_bound_rational(n: int, lam: Fraction, start: int) -> Fraction | None:
    """The same bound exactly, or None if its numbers are too long."""
    # (1−λ)_{N−1}/(1+λ)_{N−1} telescopes when 2λ is an integer.
    count, shift = (int(2 * lam), start - lam) if lam.denominator == 2 else (start - 1, 1 + lam)
    if (n + count) * (start * lam.denominator).bit_length() > _MAX_EXACT_BITS:
        return None
    first = abs(rising(1 - lam, count)) / rising(shift, count) * rising(2 * lam, n) / rising(1, n)
    return to_fraction(first * relative_sum(n, lam, start, fmpq(1))) * n * (n + lam) / (start * lam)


def relative_sum(n: int, lam: Fraction, start: int, one: Field) -> Field:
    """The sum in 𝓕(N) divided by its first term: the paper's balanced 4F3."""
    p, q = lam.numerator, lam.denominator
    total = one
    for j in range(n - 1, -1, -1):
        x = j * q + p
        above = (n - j) * (x + p + n * q) * x * x
        below = (j + 1) * (x + p) * ((start - 1) * q - x) * (start * q + x)
        total = total * above / below + 1
    return total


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
