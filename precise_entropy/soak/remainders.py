"""The strata of the Gegenbauer series' true remainder R(N), and of the bounds on it."""

import math
import random
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, endpoints, plus_minus
from precise_entropy.families import Gegenbauer
from precise_entropy.families.jacobi import HALF
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.methods.series.method import partial_sum
from precise_entropy.paper import tail_bound, zero_bound
from precise_entropy.paper.moments import moment_ball
from precise_entropy.paper.remainder import far_remainder
from precise_entropy.soak.case import (
    Case,
    Draw,
    best_ball,
    draw_between,
    draw_exponent,
    entropy_by,
    witness_bits,
)


def _draw(rng: random.Random, most_terms: int) -> tuple[Gegenbauer, int]:
    """λ is no integer, as the remainder would then be exactly zero."""
    while (lam := min(draw_exponent(rng), Fraction(22, 3)) + HALF).denominator == 1:
        pass
    n = draw_between(rng, 1, 12)
    return Gegenbauer(n, lam), n + max(math.floor(lam), 0) + draw_between(rng, 1, most_terms)


def _by_series(polynomial: Gegenbauer, start: int, bits: int) -> arb:
    with working_precision(bits + 64):
        return entropy_by("quadrature", polynomial, bits) - partial_sum(polynomial, start, bits)


def _near(rng: random.Random) -> Case:
    """The entropy minus a partial sum. The witness uses the zeros and the explicit moments."""
    (polynomial, start), bits = _draw(rng, 200), rng.randint(0, 40)
    with working_precision(bits + 64):
        found = entropy_by("contour", polynomial, bits) - partial_sum(polynomial, start, bits)
    n, accuracy = polynomial.degree, witness_bits(found)
    with working_precision(accuracy + 4 * n + 256):
        angles = [2 * zero.ball.acos() for zero in certified_zeros(Monic(polynomial))]
        witness = entropy_by("quadrature", polynomial, accuracy) - polynomial.log_circle_norm()
        for k in range(1, start):
            witness -= (
                2
                * sum(((k * angle).cos() for angle in angles), arb(0))
                * moment_ball(n, polynomial.lam, k)
                / k
            )
    return Case(f"{polynomial} at N = {start} and {bits} bits", n, found, witness)


def _far(rng: random.Random) -> Case:
    (polynomial, start), order = _draw(rng, 3000), rng.randint(1, 6)
    found = far_remainder(polynomial, start, 160, order)
    witness = _by_series(polynomial, start, witness_bits(found))
    return Case(f"{polynomial} at N = {start}, order {order}", polynomial.degree, found, witness)


def _bound(rng: random.Random) -> Case:
    polynomial, start = _draw(rng, 3000)
    function = rng.choice([tail_bound, zero_bound]) if polynomial.lam >= 0 else zero_bound
    bound = best_ball(lambda: function(polynomial.degree, polynomial.lam, start, digits=2))
    with working_precision(200):
        found = plus_minus(ball(endpoints(bound)[1])) if bound.is_finite() else bound
    witness = _by_series(polynomial, start, witness_bits(found))
    return Case(f"{function.__name__} of {polynomial} at N = {start}", polynomial.degree, found, witness)


STRATA: dict[str, Draw] = {"remainder, near": _near, "remainder, far": _far, "bound on the remainder": _bound}
