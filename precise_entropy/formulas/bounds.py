"""The inequalities of an expansion towards an end. docs/proofs/weights.md proves them."""

import math
from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball

SECTOR = 8
"""A sector holds the t with Re t ≥ start and |t| ≤ SECTOR·Re t."""
ROOT_OF_LOG = Fraction(1, 8)


def largest_power_log(decay: Fraction, logs: Fraction, start: arb) -> arb:
    """exp(−decay·t) t^logs for t ≥ start > 0, if it tends to zero."""
    # It rises until t = logs/decay, and then falls.
    peak = start.max(ball(logs / decay)) if decay else start
    return (ball(logs) * peak.log() - ball(decay) * peak).exp()


def sector_excess(logs: Fraction) -> arb:
    """|t^logs| over (Re t)^logs in a sector."""
    return arb(SECTOR) ** ball(logs) if logs > 0 else arb(1)


def log_over_root(is_sector: bool) -> arb:
    """|log t| over |t|^(1/8), for Re t ≥ 1."""
    # ln y ≤ y/e at y = |t|^(1/8), and |arg t| < π/2
    real = 8 / arb.const_e()
    return real + arb.pi() / 2 if is_sector else real


def largest_exponential(rate: arb, largest_inverse: arb) -> arb:
    """exp(rate·m), if rate < 0 and 0 < 1/m ≤ largest_inverse; else NaN."""
    return (rate / largest_inverse).exp() if rate < 0 else arb.nan()


def series_rest(first: arb, ratio: arb, size: arb) -> arb:
    """|Σ_{j≥0} c_j h^j| for |h| ≤ size, if |c_j| ≤ first·ratio^j; NaN unless that converges."""
    return first / (1 - ratio * size) if ratio * size < 1 else arb.nan()


def binomial_ratio(exponent: Fraction, start: int) -> arb:
    """|c_{j+1}/c_j| for j ≥ start, in the series of (1 + h)^exponent. It is at least 1."""
    # |exponent − j|/(j + 1) ≤ (|exponent| + j)/(j + 1), which moves steadily towards 1.
    return ball((abs(exponent) + start) / (start + 1)).max(arb(1))


def factorial_majorant(start: int) -> tuple[arb, arb]:
    """(first, ratio) for the coefficients from `start` on of exp, sin and cos, which are at most 1/j!."""
    return arb(1) / math.factorial(start), arb(1) / (start + 1)


def harmonic_majorant(start: int) -> tuple[arb, arb]:
    """The same for log(1 + h) and atan h, whose coefficients are at most 1/j."""
    return arb(1) / start, arb(1)


def laplace_change(at_before: arb, at_left: arb, gap: arb, distance: arb) -> arb:
    """|S(z) − S(z′)| for |z − z′| ≤ distance and real parts from `left` up, where S is a Laplace transform.

    It has the values at the real points left − gap and left.
    """
    # |S′(z)| ≤ −S′(left), and S is convex.
    return (at_before - at_left) / gap * distance


def digamma_excess(least: arb, angle: arb) -> arb:
    """|ψ(z) − log z| for |z| ≥ least and |arg z| ≤ angle; NaN unless that is below π."""
    # ψ(z) = log z − 1/(2z) + R, with |R| ≤ sec³(arg z/2)/(12|z|²): DLMF 5.11(ii)
    cosine = (angle / 2).cos()
    return 1 / (2 * least) + 1 / (12 * least * least * cosine**3) if angle < arb.pi() else arb.nan()


def stirling_rest(least: arb) -> arb:
    """|ln Γ(z) − (z − 1/2) log z + z − ln(2π)/2| for Re z > 0 and |z| ≥ least."""
    # It is at most sec²(arg z/2)/(12|z|): DLMF 5.11(ii)
    return 1 / (6 * least)


def second_derivative(largest: arb, radius: arb, reach: arb) -> arb:
    """|f″| within `reach` of a point, if |f| ≤ largest within `radius`; NaN unless that is farther."""
    # Cauchy's estimate
    return 2 * largest / (radius - reach) ** 2 if reach < radius else arb.nan()


def slope_change(curvature: arb, reach: arb) -> arb:
    """The difference of two slopes of chords or tangents within `reach` of a point, if |f″| ≤ curvature."""
    # Each is a mean of f′, and two points of the disc are at most 2·reach apart.
    return 2 * curvature * reach
