"""Inequalities that several methods use. docs/proofs/contour.md proves them."""

from flint import arb


def cauchy_tail(largest: arb, share: arb, terms: int) -> arb:
    """|Σ_{k≥terms} c_k z^k| for |z| ≤ share·R, if the whole series is at most `largest` on |z| ≤ R."""
    # |c_k| ≤ largest/R^k
    return largest * share**terms / (1 - share) if share < 1 else arb.nan()


def product_error(norm: arb, error: arb, other_norm: arb, other_error: arb) -> arb:
    """‖fg − f̃g̃‖, from ‖f̃‖, ‖f − f̃‖ and the same for g. The norm is the sum of the coefficients' moduli."""
    return norm * other_error + other_norm * error + error * other_error


def logarithm_guess_error(residual: arb, size: arb) -> arb:
    """‖log f − Λ‖, from ‖t f′ − f·tΛ′‖ ≤ residual and ‖Λ‖ ≤ size. NaN if the residual is too large."""
    # D = log f − Λ has t D′ = (t f′ − f·tΛ′) exp(−Λ) exp(−D), so ‖D‖ ≤ 3η whenever η ≤ 1/3.
    three_eta = 3 * residual * size.exp()
    return three_eta if three_eta < 1 else arb.nan()


def logarithm_change(error: arb, size: arb) -> arb:
    """‖log f − log f̃‖, from ‖f − f̃‖ ≤ error and ‖log f̃‖ ≤ size. NaN if the error is too large."""
    # ‖1/f̃‖ ≤ exp(size), and −ln(1 − δ) ≤ δ/(1 − δ).
    delta = error * size.exp()
    return delta / (1 - delta) if delta < 1 else arb.nan()
