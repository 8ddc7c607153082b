"""The inequalities of integration. contour.md, phase.md and curves.md in docs/proofs prove them."""

from flint import arb


def ellipse_parameter(semi_major: arb) -> arb:
    """ρ, the sum of the semi-axes of an ellipse with the foci ±1."""
    return semi_major + (semi_major * semi_major - 1).sqrt()


def gauss_legendre_error(largest: arb, rho: arb, nodes: int) -> arb:
    """The error of the rule on [−1, 1], if |f| ≤ `largest` inside the ellipse of parameter ρ."""
    # f's Chebyshev coefficients are at most 2·largest·ρ^-k, the rule is exact for odd k and for k < 2·nodes,
    # and it errs by at most 8/3 on any other T_k.
    return largest * 16 / (3 * (1 - 1 / (rho * rho)) * rho ** (2 * nodes))


def chebyshev_rest(largest: arb, rho: arb, count: int) -> arb:
    """The terms from T_count on of f's Chebyshev series, if |f| ≤ largest in the ellipse of parameter ρ."""
    # Each coefficient is at most 2·largest·ρ^-k.
    return 2 * largest * rho / ((rho - 1) * rho**count)


def chebyshev_slope_rest(rest: arb, rho: arb, count: int) -> arb:
    """The derivative of those terms, from the bound on them."""
    # |T_k′| ≤ k², whose mean under the weights ρ^-k is at most (count + 2/(ρ − 1))².
    return rest * (count + 2 / (rho - 1)) ** 2


def rule_error(size: arb, largest: arb, rho: arb, exact_terms: int) -> arb:
    """The error of a rule that is exact below that degree, if |f| ≤ largest in the ellipse of parameter ρ."""
    # f's Chebyshev coefficients are at most 2·largest·ρ^-k, and the rule errs by at most `size` on each T_k.
    return size * 2 * largest / (rho**exact_terms * (1 - 1 / rho))


def quotient_change(mass: arb, degree: int, step: arb) -> arb:
    """The change of ∫ (P(t) − P(s))/(t − s) dμ(t), for Legendre's P, as s moves by `step` in [−1, 1]."""
    return mass * step * (degree * (degree + 1)) ** 2 / 16  # |P″| ≤ P″(1) < (n(n + 1))²/8


def modulus_growth(slope: arb, positive: arb, negative: arb, radius: arb, distance: arb) -> arb:
    """ln|g(z)/g(0)| for |z| ≤ radius, where g = exp(az − bz²) Π (1 − z/ζ_j)^m_j with real ζ_j and b ≥ 0.

    `slope` is g′/g at 0. `positive` is 2b + Σ m_j/ζ_j² over m_j > 0, and `negative` is Σ |m_j|/ζ_j² over the
    others, which are at least `distance` away.
    """
    # Re(log(1 − v) + v) lies between −|v|²/(2(1 − |v|)) and |v|²/2.
    curvature = positive + negative / (1 - radius / distance)
    return abs(slope) * radius + curvature * radius * radius / 2 if radius < distance else arb.nan()


def log_change(slope: arb, squares: arb, radius: arb, distance: arb) -> arb:
    """|log(g(z)/g(0))| for the same g, if every ζ_j is `distance` away and squares = positive + negative."""
    # |log(1 − v) + v| ≤ |v|²/(2(1 − |v|))
    curvature = squares / (1 - radius / distance)
    return abs(slope) * radius + curvature * radius * radius / 2 if radius < distance else arb.nan()


def concave_tail(start: arb, slope: arb) -> arb:
    """The integral outwards from a point, of a function whose logarithm is concave with that slope."""
    return start / slope if slope > 0 else arb.nan()


def mean_log_in_tail(log_square: arb, rise: arb, slope: arb) -> arb:
    """The mean of |ln V²| under that bound, if ln V² is concave and rises from that value at that rate."""
    return abs(log_square) + rise / slope  # The mean distance is 1/slope.
