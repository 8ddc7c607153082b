"""The strata of ∫|p_n|^2q, and of the infinite well."""

import random
from fractions import Fraction
from functools import partial

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball
from precise_entropy.families import Classical, Hermite, Jacobi, Laguerre
from precise_entropy.families.box import BoxWave
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.methods import dispatch
from precise_entropy.methods.integral import Integral, PowerKernel
from precise_entropy.soak.case import Case, Draw, draw_between, draw_exponent, witness_bits
from precise_entropy.weights import Weight, WeightPolynomial

_MOST_BITS = 24


def _by(name: str, integral: Integral, bits: int) -> arb:
    return dispatch.method_named(name).evaluate(integral, bits)


def _classical(rng: random.Random, n: int) -> Classical:
    alpha, beta = (max(draw_exponent(rng), Fraction(-99, 100)) for _ in range(2))
    return rng.choice([Hermite(n), Laguerre(n, alpha), Jacobi(n, alpha, beta), Jacobi(n, alpha, alpha)])


def _kernel(rng: random.Random, polynomial: Classical, order: Fraction) -> PowerKernel:
    """Against the polynomial's weight; or against about its power, as for a whole density."""
    own = polynomial.weight
    if rng.random() < 0.5:
        return PowerKernel(order, own)
    left, right = (
        end and (end[0], max(order * end[1] + Fraction(rng.randint(-8, 12), 4), Fraction(-9, 10)))
        for end in (own.left, own.right)
    )
    return PowerKernel(order, ClassicalWeight(left, right, order * own.linear, order * own.quadratic))


def _case(integral: Integral, method: str, witness: str, bits: int, same: Integral | None = None) -> Case:
    found = _by(method, integral, bits)
    other = _by(witness, same or integral, witness_bits(found))
    return Case(f"{integral} at {bits} bits", integral.polynomial.degree, found, other)


def _real_order(method: str, witness: str, degrees: tuple[int, int], rng: random.Random) -> Case:
    polynomial = _classical(rng, draw_between(rng, *degrees))
    kernel = _kernel(rng, polynomial, Fraction(draw_between(rng, 1, 120), 20))
    return _case(Integral(kernel, polynomial), method, witness, rng.randint(0, _MOST_BITS))


def _integer_order(rng: random.Random) -> Case:
    """The parameters are short, as the witness is exact."""
    n, alpha, beta = draw_between(rng, 20, 250), Fraction(rng.randint(-1, 60), 2), Fraction(rng.randint(0, 9))
    polynomial = rng.choice([Hermite(n), Laguerre(n, alpha), Jacobi(n, alpha, beta)])
    return _case(
        Integral(_kernel(rng, polynomial, Fraction(2)), polynomial), "phase", "closed-form", rng.randint(0, 8)
    )


def _weight(rng: random.Random) -> Case:
    n, alpha, beta = draw_between(rng, 1, 8), *(Fraction(rng.randint(-3, 12), 4) for _ in range(2))
    polynomial, weight = rng.choice(
        [
            (Jacobi(n, alpha, beta), Weight(f"(3-x)^({alpha})*x^({beta})", (0, 3))),
            (Laguerre(n, alpha), Weight(f"x^({alpha})*exp(-2*x)", (0, "inf"))),
            (Hermite(n), Weight("exp(-x^2/3)", ("-inf", "inf"))),
        ]
    )
    kernel = PowerKernel(Fraction(draw_between(rng, 2, 40), 10))
    method, integral = (
        rng.choice(["product-rule", "bisection"]),
        Integral(kernel, WeightPolynomial(n, weight)),
    )
    return _case(integral, method, "quadrature", rng.randint(0, 10), Integral(kernel, polynomial))


def _box(rng: random.Random) -> Case:
    """The mass is 1, and Parseval's identity gives ∫γ²."""
    n, order, bits = draw_between(rng, 1, 10 ** rng.choice((2, 12))), rng.randint(1, 2), rng.randint(0, 60)
    found = _by("phase", Integral(PowerKernel(Fraction(order)), BoxWave(n)), bits)
    with working_precision(witness_bits(found) + 16):
        square = (ball(Fraction(1, 3)) + 2.5 / (arb.pi() * n) ** 2) / (2 * arb.pi())
        return Case(f"the well, n = {n}, order {order} at {bits} bits", n, found, square.log() * (order - 1))


STRATA: dict[str, Draw] = {
    "power by phase": partial(_real_order, "phase", "quadrature", (1, 60)),
    "power by phase, order 2": _integer_order,
    "power by quadrature": partial(_real_order, "quadrature", "phase", (1, 20)),
    "power by arches": partial(_real_order, "arches", "quadrature", (1, 20)),
    "power of a weight": _weight,
    "infinite well": _box,
}
