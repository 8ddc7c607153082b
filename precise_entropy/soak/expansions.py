"""The strata of expansions, each against a single value at a random degree from its start on."""

import math
import random
from fractions import Fraction

from precise_entropy.families.jacobi import HALF
from precise_entropy.polynomials import gegenbauer_entropy
from precise_entropy.soak.case import Case, Draw, best_ball, draw_between, draw_exponent, witness_bits
from precise_entropy.statements.expansions import expansion

_GAP = Fraction(1, 10**4)
"""Nearer to −1/2, 0 or 1, an expansion takes seconds."""


def _case(rng: random.Random, lam: Fraction, terms: int, start: int) -> Case:
    """The start is drawn often, as the constant is often reached there."""
    n = start + rng.choice((0, draw_between(rng, 1, 1000 * (start + 1))))
    digits = math.ceil(terms * math.log10(n + lam)) + 12  # So that the constant sets the radius.
    found = expansion("gegenbauer", lam=lam, terms=terms, start=start, digits=digits)(n).to_arb()
    witness = best_ball(lambda: gegenbauer_entropy(n, lam, digits=witness_bits(found) // 3 + 4))
    return Case(f"gegenbauer({n}, {lam}) by {terms} terms from n = {start}", n, found, witness)


def _high_start(rng: random.Random) -> Case:
    while True:
        lam = min(draw_exponent(rng) + HALF, Fraction(101, 2))
        if min(lam + HALF, abs(lam), abs(lam - 1)) > _GAP:
            return _case(rng, lam, rng.randint(1, 3), draw_between(rng, 10**4, 10**8))


def _low_start(rng: random.Random) -> Case:
    """The many values that this takes are quick only where λ is an integer."""
    return _case(rng, Fraction(rng.randint(2, 4)), rng.randint(1, 6), draw_between(rng, 1, 3000) - 1)


STRATA: dict[str, Draw] = {
    "expansion from a high start": _high_start,
    "expansion from a low start": _low_start,
}
