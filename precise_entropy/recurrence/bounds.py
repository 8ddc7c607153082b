"""The inequalities for a measure that is known by its coefficients. docs/proofs/recurrences.md proves them.

ζ is a zero of p_n, c = ‖p_n/(x − ζ)‖, and η bounds the norm of a change of the Jacobi matrix.
"""

from flint import acb, arb

Disc = tuple[acb, arb]
"""An exact centre and a radius. Discs, unlike boxes, pass through a continued fraction without growing."""


def root_change(square: arb, error: arb) -> arb:
    """|√β′ − √β| for |β′ − β| ≤ error < β."""
    return error / (square.sqrt() + (square - error).sqrt())


def matrix_change(diagonal_error: arb, coupling_error: arb) -> arb:
    """η, from the largest changes of the entries."""
    return diagonal_error + 2 * coupling_error


def log_square_change(value: arb, error: arb) -> arb:
    """|ln a′² − ln a²| for |a′ − a| ≤ error < a."""
    return 2 * error / (value - error)


def eigenvector_turn(eta: arb, gap: arb) -> arb:
    """How far a unit eigenvector moves whose eigenvalue is `gap` from the others (Davis and Kahan)."""
    return arb(2).sqrt() * eta / (gap - eta) if gap > eta else arb(1)


def moved_norm(norm: arb, coupling: arb, error: arb, turn: arb) -> arb:
    """c′, after a_n = coupling has moved by `error` and the eigenvector by `turn`; NaN if that is too far."""
    # 1/(a_n c) is the last entry of a unit eigenvector of J_n.
    entry, least = 1 / (coupling * norm) - turn, coupling - error
    return 1 / (least * entry) if entry > 0 and least > 0 else arb.nan()


def log_change_nearby(degree: int, reach: arb, slope: arb, curvature: arb) -> arb:
    """|ln f(x + h) − ln f(x)| for |h| ≤ reach and a polynomial with real zeros, from f′/f and f″/f at x."""
    # Σ 1/(x − ζ)² = slope² − curvature, so Σ |h/(x − ζ)| ≤ t by Cauchy–Schwarz.
    t = reach * (degree * (slope * slope - curvature)).abs_upper().sqrt()
    return t / (1 - t) if t < 1 else arb.nan()


def potential_change(eta: arb, norm: arb, other_norm: arb) -> arb:
    """The change of the potential at a zero, from c and c′."""
    # ∫_0^∞ 2η min(c, 1/y) min(c′, 1/y) dy
    return 4 * eta * (norm * other_norm).sqrt()


def grid_aliasing(step: arb) -> arb:
    """The error of the endless grid y_m = exp(m·step) for −ln|d|, whatever d is."""
    # Σ_l π/sinh(lq) ≤ π/(sinh(q)(1 − exp(−q))) for q = π²/step
    q = arb.pi() ** 2 / step
    return arb.pi() / (q.sinh() * -(-q).expm1())


def outside_grid(norm: arb, spread: arb, step: arb, low: int, high: int) -> arb:
    """What the points below `low` and above `high` add, where spread = ∫(x − ζ)² dν_n."""
    # With k_m = y_m²/(d² + y_m²): below the grid k_m ≤ y_m²/d², and above it 1 − k_m ≤ d²/y_m².
    ends = norm * norm * (2 * low * step).exp() + spread * (-2 * high * step).exp()
    return step * ends / (2 * step).expm1()


def smoothed_mass(norm: arb, y: arb) -> arb:
    """∫ y²/((x − ζ)² + y²) dν_n."""
    return (y * y * norm * norm).min(1)


def weyl_disc(y: arb) -> Disc:
    """Where the resolvent at a height y lies, whatever the rows are: it is 1/w with Im w ≤ −y."""
    centre = acb(0, 1 / (2 * y))
    return centre.mid(), 1 / (2 * y) + centre.rad()


def inverted_disc(centre: acb, radius: arb) -> Disc:
    """The image of a disc under w → 1/w; an infinite one if it holds 0."""
    # It is the disc (conj w, ρ)/(|w|² − ρ²).
    size = centre.real * centre.real + centre.imag * centre.imag - radius * radius
    if not size > 0:
        return acb(0), arb.pos_inf()
    image = centre.conjugate() / size
    return image.mid(), (radius / size + image.rad()).upper()


def series_tail(norm_sum: arb, terms: int) -> arb:
    """The entropy's error after the term T_terms on [−1, 1], from Σc_j. It is Theorem 1 at the zeros."""
    return 8 * norm_sum / (terms + 1)


def quotient_error(residual: arb, reciprocal: arb, defect: arb) -> arb:
    """‖T/D − M‖, from ‖T − DM‖, ‖Y‖ and ‖1 − DY‖; infinite unless the last is below 1."""
    # ‖1/D‖ ≤ ‖Y‖/(1 − ε)
    return residual * reciprocal / (1 - defect) if defect < 1 else arb.pos_inf()


def moment_sum_error(degree: int, error: arb) -> arb:
    """The error of Σ m_k [t^k] log P, if those of the m_k add up to `error`."""
    # No coefficient of log P exceeds 2n, its count of zeros.
    return 2 * degree * error
