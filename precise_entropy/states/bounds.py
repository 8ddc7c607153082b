"""The inequalities for a user's state. docs/proofs/states.md proves them, under these numbers."""

from flint import arb

from precise_entropy.balls.bounds import cauchy_tail

REACH = 4
"""A series in t is bounded on |t| ≤ REACH, and used on |t| ≤ 1."""


def series_error(largest: arb, length: int) -> arb:
    """The terms from t^length on, for |t| ≤ 1. (1)"""
    return cauchy_tail(largest, arb(1) / REACH, length)


def series_slope_error(largest: arb, length: int) -> arb:
    """The derivative of those terms. (1)"""
    # The mean of k ≥ length under the weights REACH^-k is length + 1/(REACH − 1).
    return series_error(largest, length) * (length + arb(1) / (REACH - 1))


def derivative_size(largest: arb, step: arb, order: int) -> arb:
    """|d^order f/dx^order| for |t| ≤ 1, where x moves by step·t. (1)"""
    return largest * arb.fac_ui(order) / ((REACH - 1) * step) ** order


def solution_size(strength: arb) -> arb:
    """The solutions of y″ = q·y that start as 1 and as t, if REACH²·|q| ≤ strength on the disc. (2)"""
    # They are at most cosh √strength and REACH·sinh(√strength)/√strength.
    return REACH * strength.sqrt().exp()


def end_solution_size(strength: arb, exponent: int) -> arb:
    """The solution t^s·(1 + …) of t²y″ = W·y, if |W − W(0)| ≤ strength on the disc. (3)"""
    # Picard's series is at most Σ strength^n/n!².
    return arb(REACH) ** exponent * (2 * strength.sqrt()).exp()


def end_exponent(barrier: arb, is_infinite: bool) -> arb:
    """d·u′/u for the solution that is small at the end, if d²·u″/u is that constant. (4)"""
    root = (barrier + 0.25).sqrt()
    return 0.5 - root if is_infinite else 0.5 + root


def energy_distance(mismatch: arb, mass: arb) -> arb:
    """How far λ is from a level, from the jump in u′/u and from ∫u² for u = 1 at the jump. (6)"""
    return mismatch.abs_upper() / mass.lower() if mass > 0 else arb.nan()


def power_integral(size: arb, exponent: arb, start: arb, is_infinite: bool) -> arb:
    """∫ size·(d/start)^exponent over d > start, or over 0 < d < start."""
    margin = -exponent - 1 if is_infinite else exponent + 1
    return size * start / margin if margin > 0 else arb.nan()


def square_change(largest: arb, error: arb) -> arb:
    """|f² − P²| for |P| ≤ largest and |f − P| ≤ error."""
    return (2 * largest + error) * error


def entropy_size(density: arb) -> arb:
    """|y ln y| for 0 ≤ y ≤ density. (12)"""
    return density * (abs(density.log()) + 1) if not density.is_zero() else density


def entropy_change(largest: arb, error: arb) -> arb:
    """The change of u² ln u² when u moves by `error` within [0, largest]. (12)"""
    # The derivative is 2u + 4u ln u.
    return error * (2 * largest + 4 * entropy_size(largest))


def power_change(largest: arb, error: arb, exponent: arb) -> arb:
    """The same for u^exponent. (12)"""
    if exponent >= 1:
        return exponent * largest ** (exponent - 1) * error
    return error**exponent if not error.is_zero() else error  # A concave power is subadditive.


def gradient_change(least: arb, error: arb, slope: arb, slope_error: arb) -> arb:
    """The change of (|Φ|′)², for |Φ| ≥ least and |Φ′| ≤ slope, when Φ and Φ′ move by their errors. (13)"""
    # |Φ|′ is the part of Φ′ along Φ/|Φ|, which moves by at most 2·error/least.
    return square_change(slope, slope_error + 2 * slope * error / least)


def exponential_error(residual: arb, size: arb, change: arb) -> arb:
    """|E − exp(Λ + δ)|, from E(0) = 1, Λ(0) = 0, |E′ − Λ′E| ≤ residual, |Λ| ≤ size and |δ| ≤ change. (14)"""
    # (E·exp(−Λ))′ = (E′ − Λ′E)·exp(−Λ)
    return residual * (2 * size).exp() + size.exp() * change.expm1()


def wave_error(size: arb, length: int) -> arb:
    """The terms from t^length on of exp(i·size·t), for |t| ≤ 1."""
    return abs(size).upper() ** length / arb.fac_ui(length)


def band_slope_error(error: arb, reach: arb, degree: int) -> arb:
    """The derivative in τ of a band's error. `reach` is the largest |x| times the band's half-width. (11)"""
    return error * (reach + 2 * degree * degree)


def mean_log_size(density: arb, exponent: arb, whole_exponent: arb) -> arb:
    """The mean of |ln y| + 1 for y = density·s^exponent, under the weight s^whole_exponent on a rest. (12)"""
    # The mean of |ln s| is 1/|whole_exponent + 1|.
    return abs(density.log()) + 1 + abs(exponent / (whole_exponent + 1))


def inner_size(unit_size: arb, largest: arb, radius: arb) -> arb:
    """|f| for |t| ≤ radius ≤ REACH, from its bounds at the radii 1 and REACH, by Hadamard's three circles."""
    share = radius.log() / arb(REACH).log()
    return largest if unit_size.is_zero() else unit_size * (largest.max(unit_size) / unit_size) ** share


def simple_zero_slope(drift: arb, curvature: arb) -> arb:
    """The |T′| from which a zero of T stays simple when T moves by `drift`, if |T″| ≤ curvature. (15)"""
    return 3 * (drift * curvature).sqrt()
