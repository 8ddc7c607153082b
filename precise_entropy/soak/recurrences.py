"""The strata of measures that are known by their coefficients."""

import random
from fractions import Fraction
from functools import partial

from precise_entropy.balls.context import working_precision
from precise_entropy.errors import DomainError
from precise_entropy.families import Hermite, Jacobi, Laguerre, Polynomial
from precise_entropy.recurrence import Recurrence, recurrence_entropy
from precise_entropy.recurrence.constant_tail import ConstantTail
from precise_entropy.soak.case import (
    Case,
    Draw,
    best_ball,
    draw_between,
    draw_exponent,
    entropy_by,
    witness_bits,
)

_WITNESS_ROWS = 600


def _classical(method: str, is_uncertain: bool, rng: random.Random) -> Case:
    """A classical measure's rows, cut short and perhaps disturbed, must still enclose its entropy."""
    n, alpha = draw_between(rng, 1, 4 if is_uncertain else 12), draw_exponent(rng)
    choices: list[Polynomial] = [Jacobi(n, alpha, alpha), Jacobi(n, alpha, draw_exponent(rng))]
    polynomial = rng.choice(
        choices + [Laguerre(n, alpha), Hermite(n)] * (method == "gauss" and not is_uncertain)
    )
    # With many rows, the uncertainty and not their count sets the radius.
    count = n + 2 + (rng.randint(150, 300) if is_uncertain else draw_between(rng, 1, 60))
    rows = list(map(polynomial.recurrence, range(count)))
    error = min(square for _, square in rows[1:]) / 10 ** rng.randint(2, 5) * is_uncertain
    moved = [[value + rng.choice((-1, 1)) * error for value in column] for column in zip(*rows, strict=True)]
    data = Recurrence.monic(moved[0], moved[1][1:], uncertainty=error)
    found = best_ball(lambda: recurrence_entropy(n, data, method=method))
    witness = entropy_by("quadrature", polynomial, witness_bits(found))
    return Case(f"{polynomial}, {count} rows ± {error}", n, found, witness)


def _constant_tail(rng: random.Random) -> Case:
    """It is cut so short that Weyl's discs on many rows are narrower."""
    while True:
        count, n = rng.randint(1, 5), draw_between(rng, 1, 6)
        columns = [[Fraction(rng.randint(*span), 100) for _ in range(count)] for span in ((-30, 30), (8, 40))]
        data, terms = Recurrence.monic(columns[0], columns[1], constant_tail=True), draw_between(rng, 4, 60)
        try:
            with working_precision(100):
                found = ConstantTail(data, n).entropy(-8, terms)
        except DomainError:
            continue
        if found.is_finite() and 1e-3 < found.rad() < 10:
            diagonal, coupling = zip(*data.rows(_WITNESS_ROWS), strict=True)
            witness = recurrence_entropy(n, Recurrence.monic(diagonal, coupling))
            return Case(f"n = {n}, rows {columns}, {terms} terms", n, found, witness.to_arb())


STRATA: dict[str, Draw] = {
    "recurrence by gauss": partial(_classical, "gauss", False),
    "recurrence by matrix": partial(_classical, "matrix", False),
    "recurrence, uncertain": partial(_classical, "gauss", True),
    "constant tail": _constant_tail,
}
