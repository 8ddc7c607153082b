"""Fit the constants of the cost estimates again, on this machine. It needs the `float` extra.

    python benchmarks/fit_costs.py [MODEL ...]

Each model's cases are timed, and its rates found by least squares on the relative error, with none negative.
They are printed beside the present ones, to be copied into the source. Leave the machine idle meanwhile.
"""

import random
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import numpy
from flint import arb, arb_poly, fmpz_poly
from run import warm
from scipy.optimize import least_squares, nnls

from precise_entropy.balls import cost
from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball
from precise_entropy.families import Gegenbauer, Hermite, Jacobi, Laguerre
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods import closed_form, potential
from precise_entropy.methods.contour import far_arc, ray
from precise_entropy.methods.contour import method as contour
from precise_entropy.methods.elementary import by_parts, interval
from precise_entropy.methods.matrix import chebyshev, moments
from precise_entropy.methods.phase import method as phase
from precise_entropy.methods.quadrature import method as quadrature
from precise_entropy.methods.series import method as series
from precise_entropy.paper import remainder, sums
from precise_entropy.paper.moments import moment_ball

Case = tuple[tuple[Any, ...], Callable[[], object]]
"""The arguments of a model, and the work that they stand for."""
HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
BITS = (30, 110, 400, 1500)
DEGREES = (1, 3, 10, 40, 150, 600, 3000)
LONGEST_SECONDS, PATIENCE = 0.4, 0.03


def at(bits: int, function: Callable[..., object], *arguments: Any) -> Callable[[], object]:
    def call() -> object:
        with working_precision(bits + 32):
            return function(*arguments)

    return call


def plain(function: Callable[..., object], *makers: Callable[[int], Any]) -> Iterator[Case]:
    for make, n, bits in product(makers, DEGREES, BITS):
        yield (make(n), bits), at(bits, function, make(n), bits)


def on_circle(
    function: Callable[..., object], polynomials: list[Jacobi], all_bits: tuple[int, ...]
) -> Iterator[Case]:
    for polynomial, bits in product(polynomials, all_bits):
        yield (CircleForm.of(polynomial), bits), at(bits, function, polynomial, bits)


def gegenbauer(lam: Fraction) -> Callable[[int], Gegenbauer]:
    return lambda n: Gegenbauer(n, lam)


def jacobi(alpha: Fraction | int, beta: Fraction | int) -> Callable[[int], Jacobi]:
    return lambda n: Jacobi(n, Fraction(alpha), Fraction(beta))


def laguerre(n: int) -> Laguerre:
    return Laguerre(n, THIRD)


def phase_cases() -> Iterator[Case]:
    makers = Hermite, laguerre, jacobi(0, 0), jacobi(THIRD, 5000)
    for make, n, bits in product(makers, (2, 30, 1000, 10**9, 10**40), (30, 110, 250, 600, 1100)):
        yield (make(n), bits), partial(phase.phase_entropy, make(n), bits)


def series_cases() -> Iterator[Case]:
    for n, extra, bits in product(DEGREES[::2], (20, 400, 8000), BITS[:3]):
        polynomial = Gegenbauer(n, Fraction(21, 2))
        yield (polynomial, n + extra, bits), at(bits, series.partial_sum, polynomial, n + extra, bits)


def matrix_cases() -> Iterator[Case]:
    for n, terms, bits in product((2, 10, 30, 70), (10, 60, 400), BITS[:3]):
        yield (
            (n // 2, (n + terms) // 2, terms, bits + 32),
            at(bits, moments.even_moments, Gegenbauer(n, THIRD), terms),
        )


def potential_cases() -> Iterator[Case]:
    for n, bits in product(DEGREES[:5], BITS[:3]):
        polynomial, working = jacobi(THIRD, 2)(n), potential.working_bits(jacobi(THIRD, 2)(n), bits)
        function = at(working, potential.Potential, polynomial, bits)()
        yield (polynomial, bits), at(working, lambda f=function: f(ball(THIRD)))


def remainder_cases() -> Iterator[Case]:
    for n, start, bits in product(DEGREES[:5], (10**6, 10**20), BITS[:3]):
        arguments = Gegenbauer(n, THIRD), start, bits
        yield arguments, partial(remainder.far_remainder, *arguments)


def sum_cases() -> Iterator[Case]:
    for n, bits in product(DEGREES[3:], (*BITS, 8000)):
        yield (Gegenbauer(n, THIRD), bits), at(bits, moment_ball, n, THIRD, 2 * n)


SUMMED = [
    make(n)
    for make in (gegenbauer(HALF), gegenbauer(THIRD), jacobi(THIRD, 2), jacobi(HALF, 3))
    for n in DEGREES
]
EXPANDED = [Gegenbauer(n, lam) for n in (10**4, 10**9, 10**30) for lam in (HALF, THIRD, Fraction(5, 2))]
MODELS: dict[str, tuple[cost.CostModel[...], Iterator[Case]]] = {
    "contour": (contour.summed_cost, on_circle(contour.summed_entropy, SUMMED, BITS[:3])),
    "far_arc": (far_arc.cost, on_circle(contour.expanded_entropy, EXPANDED, (20, 50, 110, 200))),
    "ray": (ray.cost, plain(ray.ray_entropy, laguerre, lambda n: Hermite(2 * n))),
    "quadrature": (
        quadrature.cost,
        plain(quadrature.quadrature_entropy, jacobi(THIRD, 2), laguerre, Hermite),
    ),
    "series": (series.partial_sum_cost, series_cases()),
    "closed_form": (
        closed_form.roots_cost,
        (
            ((lam, bits), at(bits, closed_form.entropy_by_roots, Gegenbauer(10**6, Fraction(lam)), bits))
            for lam, bits in product((1, 2, 4, 10, 25, 60), BITS)
        ),
    ),
    "elementary": (
        interval.cost,
        plain(interval.entropy, jacobi(0, 0), jacobi(3, 1), jacobi(300, 300)),
    ),
    "by parts": (
        by_parts.cost,
        plain(
            by_parts.entropy,
            Hermite,
            jacobi(Fraction(1, 3), Fraction(7, 4)),
            laguerre,
            lambda n: Laguerre(n, Fraction(0)),
            lambda n: Laguerre(n, Fraction(300)),
        ),
    ),
    "phase": (phase.cost, phase_cases()),
    "potential": (potential.point_cost, potential_cases()),
    "matrix": (chebyshev.estimated_cost, matrix_cases()),
    "remainder": (remainder.far_remainder_cost, remainder_cases()),
    "sums": (sums.sum_cost, sum_cases()),
}


def spread(ratios: Any) -> str:
    return f"{min(ratios):.2f} to {max(ratios):.2f}, median {numpy.median(ratios):.2f}"


def fit_model(name: str) -> None:
    model, cases = MODELS[name]
    timed = [
        (model.work(*given), warm(run, PATIENCE))
        for given, run in cases
        if model(*given) < LONGEST_SECONDS * (12 if name == "phase" else 1)
    ]
    shares = numpy.array([[work[kind] / seconds for kind in model.rates] for work, seconds in timed if work])
    scale = numpy.linalg.norm(shares, axis=0)
    rates = nnls(shares / scale, numpy.ones(len(shares)))[0] / scale
    print(
        f"{name}: {len(shares)} cases. Estimate ÷ time is now {spread(shares @ list(model.rates.values()))}"
    )
    print(f"  and would be {spread(shares @ rates)}, with")
    for (kind, present), rate in zip(model.rates.items(), rates, strict=True):
        print(f"    {kind}={rate:.2g}  (now {present:.2g})", flush=True)


def fit_primitives() -> None:
    """The models count in these two units, so fit them first."""
    sizes, steps, rng = numpy.array([64, 128, 256, 1000, 4000, 16000]), [], random.Random(0)
    for bits in sizes.tolist():
        with working_precision(bits):
            polynomial = arb_poly([arb(k + 2).sqrt() for k in range(400)])
            steps.append(warm(partial(polynomial, arb(0.5).sqrt()), PATIENCE) / 400)
    fitted = least_squares(
        lambda p: numpy.log((numpy.exp(p[0]) + numpy.exp(p[1]) * (sizes / 128) ** p[2]) / steps),
        [-17, -18, 1.6],
    ).x
    shapes = list(product((30, 1000, 30000), (60, 250, 1000)))
    factors = [fmpz_poly([rng.getrandbits(bits) for _ in range(terms)]) for terms, bits in shapes]
    times = [warm(partial(f.mul_low, f + 1, f.length()), PATIENCE) for f in factors]
    lengths = [terms * (bits + cost.PRODUCT_PADDING_BITS) for terms, bits in shapes]
    exponent, constant = numpy.polyfit(numpy.log(lengths), numpy.log(times), 1)
    found = {
        "STEP_OVERHEAD_SECONDS": numpy.exp(fitted[0]),
        "STEP_SECONDS_AT_128_BITS": numpy.exp(fitted[1]),
        "STEP_EXPONENT": fitted[2],
        "PRODUCT_SECONDS_PER_BIT": numpy.exp(constant),
        "PRODUCT_EXPONENT": exponent,
    }
    print("primitives:")
    for name, value in found.items():
        print(f"    {name} = {value:.3g}  (now {getattr(cost, name):.3g})", flush=True)


if __name__ == "__main__":
    for chosen in sys.argv[1:] or ["primitives", *MODELS]:
        fit_primitives() if chosen == "primitives" else fit_model(chosen)
