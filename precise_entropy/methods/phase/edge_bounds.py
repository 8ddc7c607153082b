"""The inequalities of the steps through an edge. docs/proofs/phase.md proves them.

V solves D²V + R·V = 0, and s is the variable in which D = d/ds. The norm of f is √(f² + (Df/ω)²).
"""

from flint import arb


def step_length(sigma_left: arb, sigma_right: arb) -> arb:
    """∫ dξ/σ over [−1, 1], for a concave σ that is positive at both ends."""
    # 1/σ is convex, and so below its chord.
    return 1 / sigma_left + 1 / sigma_right


def most_half_waves(length: arb, potential: arb) -> arb:
    """How many gaps between zeros of V fit in that length of s, if R ≤ potential there."""
    # By Sturm's comparison each gap is at least π/√R.
    return length * potential.max(arb(0)).sqrt() / arb.pi()


def step_error(start: arb, residual: arb, length: arb, frequency: arb, mismatch: arb) -> arb:
    """The norm of V − P on a step, from that at its start, |D²P + R·P| ≤ residual and |R − ω²| ≤ mismatch."""
    # The norm N has DN ≤ N·|R − ω²|/(2ω) + residual/ω; then Gronwall's inequality.
    return (start + length * residual / frequency) * (length * mismatch / (2 * frequency)).exp()


def wronskian_change(residual: arb, length: arb, largest: arb) -> arb:
    """How far P·DV − V·DP moves on a step, if |V| ≤ largest."""
    # Its derivative is −V·(D²P + R·P).
    return residual * length * largest


def growth_rate(inner: arb, outer: arb, length: arb) -> arb:
    """A ball round DV/V, where −R has fallen from outer² to inner² over the last `length` of s.

    V must vanish at the outer end, and −R must fall all the way from there.
    """
    # (DV)² = ∫ −2R·V·DV ds ≥ inner²·V², and μ = DV/V has Dμ ≤ outer² − μ², which outer·coth solves.
    return inner.union(outer / (outer * length).tanh())


def tail(start: arb, rate: arb, order: arb, spread: arb, log_square: arb | None) -> arb:
    """The integral beyond a point outside the oscillations, where −R ≥ rate².

    There V² is at most exp(log_square), for which σ·tilt·V^2q would be `start`. Outwards, σ·tilt grows at a
    rate of at most `spread`. `log_square` is None for an integrand with no logarithm.
    """
    # At a distance t outwards V² ≤ Y = exp(log_square − 2·rate·t), and V^2q |ln V²| ≤ Y^q (|ln Y| + 1/(eq)).
    decay = 2 * order * rate - spread
    if not decay > 0:
        return arb.nan()
    if log_square is None:
        return start / decay
    return start * (abs(log_square) + 2 * rate / decay + 1 / (arb.const_e() * order)) / decay


def ratio_error(first: arb, residual: arb, rate: arb, length: arb) -> arb:
    """|μ − μ̃| after at least that length of s, from `first` at its start.

    It needs |Dμ̃ + μ̃² + R| ≤ residual and μ + μ̃ ≥ rate > 0.
    """
    # The error e has De = −(μ + μ̃)·e − (Dμ̃ + μ̃² + R).
    return first * (-rate * length).exp() + residual / rate


def logarithm_error(first: arb, residual: arb, rate: arb, length: arb) -> arb:
    """∫ |μ − μ̃| ds over at most that length, under the same conditions."""
    return (first + residual * length) / rate
