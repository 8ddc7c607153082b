"""A stratum for each path of each method."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball
from precise_entropy.families import Classical, Gegenbauer, Hermite, Jacobi, Laguerre, Polynomial
from precise_entropy.families.circle import CircleForm
from precise_entropy.families.jacobi import HALF
from precise_entropy.methods import closed_form
from precise_entropy.methods.contour import far_arc
from precise_entropy.methods.contour import method as contour
from precise_entropy.methods.phase import bessel
from precise_entropy.methods.phase import method as phase
from precise_entropy.methods.phase.solution import Plan
from precise_entropy.methods.series.method import partial_sum
from precise_entropy.soak.case import (
    Case,
    Draw,
    cost_of,
    draw_between,
    draw_bits,
    draw_exponent,
    entropy_by,
    witness_bits,
)

Family = Callable[[random.Random, int], Polynomial]
_MOST_COST = 0.3
_MOST_FAR_WITNESS_COST = 1.0
_DEGREE_BANDS = ((1, 5), (6, 30), (31, 150))
_DRAWS_IN_A_BAND = 30
_LEAST_PHASE_BITS = 14


def _gegenbauer(rng: random.Random, n: int) -> Polynomial:
    return Gegenbauer(n, draw_exponent(rng) + HALF)


def _positive_lambda(rng: random.Random, n: int) -> Polynomial:
    return Gegenbauer(n, abs(draw_exponent(rng) + HALF))


def _integer_lambda(rng: random.Random, n: int) -> Polynomial:
    return Gegenbauer(n, Fraction(draw_between(rng, 1, 40) - 1))


def _jacobi(rng: random.Random, n: int) -> Polynomial:
    return Jacobi(n, draw_exponent(rng), draw_exponent(rng))


def _integer_jacobi(rng: random.Random, n: int) -> Polynomial:
    return Jacobi(n, *(Fraction(draw_between(rng, 1, 60) - 1) for _ in range(2)))


def _laguerre(rng: random.Random, n: int) -> Polynomial:
    return Laguerre(n, min(draw_exponent(rng), Fraction(40)), rng.randint(0, 1))


def _hermite(rng: random.Random, n: int) -> Polynomial:
    return Hermite(n)


@dataclass(frozen=True)
class _Path:
    method: str
    family: Family
    witness: str
    evaluate: Callable[..., arb] | None = None
    """One way of the method, in place of its own choice."""

    def __call__(self, rng: random.Random) -> Case:
        """Each band of degrees is as likely as another. One that is too costly gives way to the one below."""
        band, draws = rng.randrange(len(_DEGREE_BANDS)), 0
        while True:
            degrees, draws = _DEGREE_BANDS[max(band - draws // _DRAWS_IN_A_BAND, 0)], draws + 1
            polynomial, bits = self.family(rng, draw_between(rng, *degrees)), draw_bits(rng)
            if (
                max(cost_of(self.method, polynomial, bits), cost_of(self.witness, polynomial, bits + 40))
                < _MOST_COST
            ):
                found = (self.evaluate or partial(entropy_by, self.method))(polynomial, bits)
                witness = entropy_by(self.witness, polynomial, witness_bits(found))
                return Case(f"{polynomial} at {bits} bits", polynomial.degree, found, witness)


def _finite_series(polynomial: Gegenbauer, bits: int) -> arb:
    return partial_sum(polynomial, polynomial.degree + int(polynomial.lam) + 1, bits)


def _large_degree(
    witness: str, draw_lambda: Callable[[random.Random], Fraction], most: int, rng: random.Random
) -> Case:
    while True:
        polynomial, bits = Gegenbauer(draw_between(rng, 120, most), draw_lambda(rng)), rng.randint(0, 30)
        is_quick = far_arc.cost(CircleForm.of(polynomial), bits) < _MOST_FAR_WITNESS_COST
        if is_quick and cost_of(witness, polynomial, bits + 24) < _MOST_FAR_WITNESS_COST:
            found = contour.expanded_entropy(polynomial, bits)
            bits_needed = min(witness_bits(found), bits + 40)
            return Case(
                f"{polynomial} at {bits} bits",
                polynomial.degree,
                found,
                entropy_by(witness, polynomial, bits_needed),
            )


def _large_parameters(rng: random.Random, n: int) -> Polynomial:
    alpha, beta = (draw_between(rng, 1, 10**12) + draw_exponent(rng) for _ in range(2))
    return rng.choice(
        [Laguerre(n, alpha, rng.randint(0, 1)), Jacobi(n, alpha, beta), Jacobi(n, alpha, alpha)]
    )


def _phase_as_planned(polynomial: Polynomial, bits: int) -> arb:
    """With no second try at a higher precision, unless the first gives no ball."""
    assert isinstance(polynomial, Classical)
    found = phase.planned_entropy(polynomial, Plan.of(polynomial, max(bits, 0) + _LEAST_PHASE_BITS))
    return found if found.is_finite() else phase.phase_entropy(polynomial, bits)


def _huge_degree(rng: random.Random) -> Case:
    """Gegenbauer goes to any degree by other methods, and Jacobi to some thousands."""
    bits, witness, polynomial = (
        rng.randint(0, 30),
        *rng.choice(
            [
                ("closed-form", _integer_lambda(rng, draw_between(rng, 100, 10**30))),
                ("contour", Gegenbauer(draw_between(rng, 5000, 10**30), Fraction(rng.randint(-40, 250), 97))),
                (
                    "contour",
                    Jacobi(
                        draw_between(rng, 100, 3000), *(Fraction(rng.randint(-90, 2000), 97) for _ in "ab")
                    ),
                ),
            ]
        ),
    )
    found = _phase_as_planned(polynomial, bits)
    return Case(
        f"{polynomial} at {bits} bits",
        polynomial.degree,
        found,
        entropy_by(witness, polynomial, witness_bits(found)),
    )


def _slope(rng: random.Random) -> Case:
    lam, bits = rng.randint(1, 40), draw_bits(rng)
    order = lam - HALF
    constant = bessel.bessel_constant(order, bessel.plan_for(order, bits))
    with working_precision(witness_bits(constant) + 32):
        found = ball(2 * order * order) - 4 * constant / arb.pi()
        witness = lam * (lam - 1) + closed_form.root_sum(lam, arb(0), witness_bits(constant))
    return Case(f"the slope for lambda = {lam} at {bits} bits", lam, found, witness)


STRATA: dict[str, Draw] = {
    "contour, Gegenbauer": _Path("contour", _gegenbauer, "quadrature", contour.summed_entropy),
    "contour, Jacobi": _Path("contour", _jacobi, "quadrature"),
    "contour, Laguerre": _Path("contour", _laguerre, "quadrature"),
    "contour, Hermite": _Path("contour", _hermite, "quadrature"),
    "large degree, small lambda": partial(
        _large_degree, "quadrature", lambda rng: min(draw_exponent(rng), Fraction(2)) + HALF, 1500
    ),
    "large degree, large lambda": partial(
        _large_degree, "series", lambda rng: Fraction(rng.randint(200, 800), 97), 20_000
    ),
    "large degree, integer lambda": partial(
        _large_degree, "closed-form", lambda rng: Fraction(rng.randint(0, 8)), 10**12
    ),
    "quadrature, Gegenbauer": _Path("quadrature", _gegenbauer, "contour"),
    "quadrature, Jacobi": _Path("quadrature", _jacobi, "contour"),
    "quadrature, Laguerre": _Path("quadrature", _laguerre, "contour"),
    "quadrature, Hermite": _Path("quadrature", _hermite, "contour"),
    "phase, Gegenbauer": _Path("phase", _gegenbauer, "contour", _phase_as_planned),
    "phase, Jacobi": _Path("phase", _jacobi, "contour", _phase_as_planned),
    "phase, Laguerre": _Path("phase", _laguerre, "elementary", _phase_as_planned),
    "phase, Hermite": _Path("phase", _hermite, "elementary", _phase_as_planned),
    "phase, large parameters": _Path("phase", _large_parameters, "quadrature", _phase_as_planned),
    "phase, large degree": _huge_degree,
    "asymptotic slope": _slope,
    "series": _Path("series", _positive_lambda, "quadrature"),
    "matrix": _Path("matrix", _positive_lambda, "quadrature"),
    "closed-form, by roots": _Path(
        "closed-form", _integer_lambda, "quadrature", closed_form.entropy_by_roots
    ),
    "closed-form, as a sum": _Path("closed-form", _integer_lambda, "quadrature", _finite_series),
    "elementary": _Path("elementary", _integer_jacobi, "contour"),
    "elementary, Jacobi": _Path("elementary", _jacobi, "contour"),
    "arches, Jacobi": _Path("arches", _jacobi, "contour"),
    "arches, large parameters": _Path("arches", _large_parameters, "quadrature"),
    "elementary, Laguerre": _Path("elementary", _laguerre, "contour"),
    "elementary, Hermite": _Path("elementary", _hermite, "contour"),
    "potential": _Path("potential", _jacobi, "contour"),
}
