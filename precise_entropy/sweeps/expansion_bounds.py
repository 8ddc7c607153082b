"""The bounds of docs/proofs/expansion.md. Each is NaN where a hypothesis fails.

N = n + λ and x = 1/N². The *cut* T parts the edge from the bulk, and f is the part of N·E_n that is a series
in x.
"""

import math
from fractions import Fraction

from flint import arb, fmpq_poly

from precise_entropy.balls.convert import Rational, ball, to_fmpq, to_fraction


def least_cut(lam: Fraction) -> int:
    """The least even T ≥ 32 with T² ≥ 64|λ(λ − 1)|."""
    return 2 * (math.isqrt(max(math.ceil(16 * abs(lam * (lam - 1))), 256) - 1) + 1)


def majorant(lam: Fraction, cut: int) -> arb:
    """|Ψ_T| ≤ B = 1500 T⁴ e^(T/6)/κ³ for |x| ≤ 1/(2T)², where κ = min(2λ + 1, 1)."""
    if cut % 2 or cut < least_cut(lam) or 2 * lam + 1 <= 0:
        return arb.nan()
    return ball(1500 * cut**4 / min(2 * lam + 1, Fraction(1)) ** 3) * (arb(cut) / 6).exp()


def polynomial_error(lam: Fraction, cut: int, count: int, least: Rational, greatest: Rational) -> arb:
    """How far f is from `count` terms of Ψ_T's Taylor series, for N from `least` to `greatest`."""
    if not (least > 2 * cut and ball(100 * greatest).log() < cut):
        return arb.nan()
    ratio = (2 * cut / ball(least)) ** 2
    model = 3 * ball(greatest) ** 2 * (arb(-6 * cut) / 5).exp()  # |f − Ψ_T| ≤ 3N² B e^(−6T/5)
    return majorant(lam, cut) * (model + ratio**count / (1 - ratio))  # Cauchy's estimate


def window_end(count: int, least: Rational) -> Rational:
    """The greatest N at which a level's polynomial is compared with the next one's."""
    return 6 * count * least


def level_ratio(cut: int, step: int, count: int) -> arb:
    """R_(j+1)/R_j at most, where each level doubles N and adds `step` to the cut."""
    if step % 2 or not 2 <= step <= cut:
        return arb.nan()
    growth = ball(1 + Fraction(step, cut))  # T_(j+1)/T_j ≤ γ
    in_majorant = growth**4 * (arb(step) / 6).exp()
    return in_majorant * (4 * (arb(-6 * step) / 5).exp()).max((growth / 2) ** (2 * count))


def drift_factor(cut: int, count: int, least: Rational, greatest: Rational, powers: int) -> arb:
    """d/R_0, where R_0 holds for N from `least` to `greatest`. d bounds what all later levels change."""
    steps = range(2, min(cut, 4 * powers + 16) + 1, 2)
    is_geometric = any(2 * 4**powers * level_ratio(cut, step, count) < 1 for step in steps)
    if least < 4 * count**2 or greatest < window_end(count, least) or not is_geometric:
        return arb.nan()
    # ‖D^(k)‖/k! ≤ (2m)^(2k)/(2k)! ‖D‖/x_1^k, by Markov's inequality
    markov = sum(Fraction((2 * count) ** (2 * k), math.factorial(2 * k)) for k in range(powers + 1))
    return 8 * ball(markov) * ball(2 * least) ** (2 * powers)  # Σ_j 4R_j/x_(j+1)^L ≤ 8R_0/x_1^L


def digamma_coefficient(lam: Fraction, power: int) -> Fraction:
    """The coefficient of N^−power in 2λ[ψ(N + λ) − ψ(N) − 1/(2N)], from the power 1 up."""
    bernoulli = fmpq_poly.bernoulli_poly(power)
    difference = to_fraction(bernoulli(to_fmpq(1)) - bernoulli(to_fmpq(1 - lam)))
    return 2 * lam * difference / power - (lam if power == 1 else 0)


def digamma_rest(lam: Fraction, count: int, least: Rational) -> arb:
    """What follows the power `count` of that series is at most this times N^−(count+1), for N ≥ `least`."""
    if least <= 1:
        return arb.nan()
    size, radius = ball(abs(lam)), ball(count / max(Fraction(count), abs(lam)))
    derivative = 2 * size * (size * radius).exp() * arb.fac_ui(count) / radius**count  # |h^(J)(t)| ≤ this·e^t
    return 2 * size * derivative * ball(Fraction(least) / (least - 1))
