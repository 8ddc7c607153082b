"""E_n for every measure with the given rows, on any support. docs/proofs/recurrences.md has the proofs.

The potential at a zero ζ is a sum of y Im G(ζ + iy) over a geometric grid of y, where G is the Stieltjes
transform of ν_n. Each G(z) lies in Weyl's disc, whose edge the Gauss-type rules with these rows trace out.
"""

from flint import acb, arb

from precise_entropy.balls.convert import ball, plus_minus, power_of_two
from precise_entropy.progress import track
from precise_entropy.recurrence import bounds
from precise_entropy.recurrence.bounds import Disc
from precise_entropy.recurrence.coefficients import RowValues
from precise_entropy.recurrence.grid import ZeroGrid, depths, grid_step
from precise_entropy.recurrence.spectrum import Spectrum

BallRows = list[tuple[arb, arb]]


def gauss_entropy(rows: list[RowValues], found: Spectrum, bits: int) -> arb:
    """A ball round E_n, from at least n + 2 rows. Beside what they leave open, it errs by about 2^-bits."""
    from precise_entropy.recurrence.batch import summed_masses

    n = len(found.zeros)
    balls, bits = [(ball(middle), ball(square)) for middle, square in rows], bits + n.bit_length() + 3
    is_symmetric, step, grids = not any(middle for middle, _ in rows), grid_step(bits), []
    for j in range(n // 2 if is_symmetric else 0, n):
        offset = balls[n][0] - found.zeros[j]
        spread, copies = (
            offset * offset + balls[n][1] + balls[n + 1][1],
            1 + (is_symmetric and 2 * j + 1 != n),
        )
        grids.append(ZeroGrid.of(found.zeros[j], found.norms[j], copies, spread, bits))
    if (masses := summed_masses(rows, n, grids, step, bits)) is None:
        masses = sum(
            (grid.copies * _in_balls(balls, n, grid, bits) for grid in track(grids, "zeros")), arb(0)
        )
    potentials = sum((grid.copies * grid.rest for grid in grids), step * masses)
    return sum((square.log() for _, square in balls[1 : n + 1]), 2 * potentials)


def _in_balls(rows: BallRows, n: int, grid: ZeroGrid, bits: int) -> arb:
    step, tolerance = grid_step(bits), power_of_two(-bits - 5)
    heights = ((m * step).exp() for m in track(range(grid.low, grid.high + 1), "grid"))
    return sum((_smoothed_mass(rows, n, grid.zero, grid.norm, y, tolerance) for y in heights), arb(0))


def _smoothed_mass(rows: BallRows, n: int, zero: arb, norm: arb, y: arb, tolerance: arb) -> arb:
    """∫ y²/((x − ζ)² + y²) dν_n = y Im G(ζ + iy), from as few rows as give the tolerance."""
    z, folded_from = acb(zero, y), n
    # Row k couples to the side already folded through a_k² when going down, and a_{k+1}² when going up.
    for first, last in depths(n, len(rows)):
        if first < folded_from:
            folded_from, above = (
                first,
                _fold(z, rows[first:n], bounds.weyl_disc(y) if first else (acb(0), arb(0))),
            )
        below = _fold(z, [(rows[k][0], rows[k + 1][1]) for k in range(last - 1, n, -1)], bounds.weyl_disc(y))
        shifted = z + above[0] * rows[n][1]
        centre, radius = _fold(shifted, [(rows[n][0], rows[n + 1][1])], below, above[1] * rows[n][1])
        if radius * y < tolerance:
            break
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
