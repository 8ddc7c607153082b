"""E_n for every measure with the given rows, on any support. docs/proofs/recurrences.md has the proofs.

The potential at a zero ζ is a sum of y Im G(ζ + iy) over a geometric grid of y, where G is the Stieltjes
transform of ν_n. Each G(z) lies in Weyl's disc, whose edge the Gauss-type rules with these rows trace out.
"""

import math

from flint import acb, arb

from precise_entropy.balls.convert import ball, magnitude, plus_minus, power_of_two
from precise_entropy.progress import track
from precise_entropy.recurrence import bounds
from precise_entropy.recurrence.bounds import Disc
from precise_entropy.recurrence.coefficients import RowValues
from precise_entropy.recurrence.spectrum import Spectrum

_FIRST_DEPTH = 16
BallRows = list[tuple[arb, arb]]


def gauss_entropy(rows: list[RowValues], found: Spectrum, bits: int) -> arb:
    """A ball round E_n, from at least n + 2 rows. Beside what they leave open, it errs by about 2^-bits."""
    n = len(found.zeros)
    balls = [(ball(middle), ball(square)) for middle, square in rows]
    total = sum((square.log() for _, square in balls[1 : n + 1]), arb(0))
    is_symmetric = not any(middle for middle, _ in rows)
    for j in track(range(n // 2 if is_symmetric else 0, n), "zeros"):
        count = 2 if is_symmetric and 2 * j + 1 != n else 1
        total += (
            2 * count * potential_at_zero(balls, n, found.zeros[j], found.norms[j], bits + n.bit_length() + 3)
        )
    return total


def potential_at_zero(rows: BallRows, n: int, zero: arb, norm: arb, bits: int) -> arb:
    """−∫ ln|x − ζ| dν_n, on the grid y = exp(mh) for low ≤ m ≤ high. Any such grid is a proof."""
    step = arb(math.pi**2 / (max(bits, 0) * math.log(2) + 2.6))
    spread = (rows[n][0] - zero) * (rows[n][0] - zero) + rows[n][1] + rows[n + 1][1]  # ∫ (x − ζ)² dν_n
    scale = math.log(2) / float(step)
    low = math.floor((-bits / 2 - magnitude(norm)) * scale)
    high = max(math.ceil((bits + magnitude(spread)) / 2 * scale), low)
    # For every d ≠ 0: −ln|d| = h Σ_{m≤high} k_m − h Σ_{m>high} (1 − k_m) − (high + 1/2)h ± aliasing, where
    # k_m = y_m²/(d² + y_m²).
    error = bounds.grid_aliasing(step) + bounds.outside_grid(norm, spread, step, low, high)
    total = plus_minus(error) - (high + arb(0.5)) * step
    tolerance = power_of_two(-bits - 5)
    for m in track(range(low, high + 1), "grid"):
        total += step * _smoothed_mass(rows, n, zero, norm, (m * step).exp(), tolerance)
    return total


def _smoothed_mass(rows: BallRows, n: int, zero: arb, norm: arb, y: arb, tolerance: arb) -> arb:
    """∫ y²/((x − ζ)² + y²) dν_n = y Im G(ζ + iy), from as few rows as give the tolerance."""
    z = acb(zero, y)
    # Row k couples to the side already folded through a_k² when going down, and a_{k+1}² when going up.
    depth, first = _FIRST_DEPTH, n
    while True:
        if first:
            first = max(n - depth, 0)
            above = _fold(z, rows[first:n], bounds.weyl_disc(y) if first else (acb(0), arb(0)))
        last = min(n + depth, len(rows) - 1)
        below = _fold(z, [(rows[k][0], rows[k + 1][1]) for k in range(last - 1, n, -1)], bounds.weyl_disc(y))
        shifted = z + above[0] * rows[n][1]
        centre, radius = _fold(shifted, [(rows[n][0], rows[n + 1][1])], below, above[1] * rows[n][1])
        if (first == 0 and last == len(rows) - 1) or radius * y < tolerance:
            break
        depth = depth * 4 if depth * 16 < len(rows) else len(rows)
    simple = arb(0).union(bounds.smoothed_mass(norm, y))
    value = y * (centre.imag + plus_minus(radius))
    return value.intersection(simple) if value.is_finite() else simple


def _fold(z: acb, rows: BallRows, disc: Disc, slack: arb | int = 0) -> Disc:
    """The image of a disc under g → 1/(b − z − a² g), for each (b, a²) in turn, z being known ± slack."""
    centre, radius = disc
    for middle, square in rows:
        w = middle - z - centre * square
        centre, radius = bounds.inverted_disc(w.mid(), radius * square + w.rad() + slack)
        if not radius.is_finite():
            break
    return centre, radius
