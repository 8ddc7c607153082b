"""Inequalities for a polynomial p of degree n with real zeros ζ_j. docs/quadrature.md has the proofs."""

from flint import arb

from precise_entropy.balls.convert import plus_minus


def distance_to_a_zero(degree: int, newton_step: arb) -> arb:
    """How far x is from the nearest zero, given p(x)/p′(x)."""
    # |p′/p| = |Σ 1/(x − ζ_j)| ≤ n/min|x − ζ_j|
    return degree * abs(newton_step)


def slope_ratio(degree: int, radius: arb, distance: arb) -> arb:
    """A ball round p′(ζ)/p′(x), for x and ζ in a ball that is `distance` from the other zeros."""
    # Over the ball |x − ζ|·Σ|x − ζ_j|⁻¹ ≤ η for the other zeros, so p′(ζ) = p′(x)·exp(±η)/(1 ± η).
    eta = plus_minus(2 * degree * radius / distance)
    return eta.exp() / (1 + eta)
