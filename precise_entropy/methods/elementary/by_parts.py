"""E_n from two special functions at each zero. docs/proofs/potential.md derives it.

The weight is a polynomial times a base weight w of the same family. With p_n² times that polynomial written
as c − (σrw)′/w, ∫ ln|x − ζ| dν_n = c·U(ζ) − σr(ζ)·U′(ζ) + ∫ (σr(x) − σr(ζ))/(x − ζ) w dx, where
U(ζ) = ∫ ln|x − ζ| w dx.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import partial

from flint import arb, arb_poly, fmpz_poly

from precise_entropy.balls.convert import ball, log2
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost, series_memory
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.families import Hermite, Jacobi, Laguerre
from precise_entropy.families.classical import Equation
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.methods.elementary.jacobi_base import jacobi_potentials
from precise_entropy.progress import track

Family = Hermite | Jacobi | Laguerre
_LOST_BITS = 1.85
"""Times the largest argument. It was measured, and is a first guess only."""


def entropy(polynomial: Family, bits: int) -> arb:
    return with_enough_precision(lambda: _attempt(polynomial), _working_bits(polynomial, bits), bits)


def _attempt(polynomial: Family) -> arb:
    n, monic = polynomial.degree, Monic(polynomial)
    zeros = [zero.ball for zero in certified_zeros(monic)]
    base, factor = _base(polynomial), _factor(polynomial)
    mass, flux = _split(monic.derivatives[0] * monic.derivatives[0] * factor, base.equation)
    # ∫ (x^k − ζ^k)/(x − ζ) w dx = Σ_i ζ^(k−1−i) ∫ x^i w dx, for every k at once as a product.
    degree = flux.degree()
    quotient = (flux * arb_poly(_moments(base.equation, degree)[::-1])).right_shift(degree)
    first, total = n // 2 if polynomial.is_symmetric else 0, arb(0)
    for index, (value, slope) in enumerate(_potentials(base, zeros[first:]), first):
        term = value + (quotient(zeros[index]) - flux(zeros[index]) * slope) / mass
        total += 2 * term if polynomial.is_symmetric and 2 * index + 1 != n else term
    return ball(polynomial.square_integral) * (polynomial.log_monic_norm() - 2 * total)


def _potentials(base: Family, points: list[arb]) -> Iterable[tuple[arb, arb]]:
    if isinstance(base, Jacobi):
        return jacobi_potentials(base.alpha, base.beta, points)
    return map(
        _gaussian if isinstance(base, Hermite) else partial(_gamma, base.alpha), track(points, "elementary")
    )


def _powers(polynomial: Family) -> list[int]:
    """What is taken out of each exponent of the weight, to leave at most 1/2."""
    return [max(round(exponent), 0) for _, exponent in polynomial.weight.ends]


def _base(polynomial: Family) -> Family:
    rests = [end[1] - power for end, power in zip(polynomial.weight.ends, _powers(polynomial), strict=True)]
    if isinstance(polynomial, Jacobi):
        return Jacobi(0, rests[1], rests[0])
    return polynomial if isinstance(polynomial, Hermite) else Laguerre(0, rests[0])


def _factor(polynomial: Family) -> arb_poly:
    """The weight over that of the base, but for a constant."""
    pairs = zip(polynomial.weight.ends, _powers(polynomial), strict=True)
    return arb_poly(
        math.prod((fmpz_poly([-end[0], 1]) ** power for end, power in pairs), start=fmpz_poly([1]))
    )


def _split(square: arb_poly, equation: Equation) -> tuple[arb, arb_poly]:
    """c and σr in square = c − σr′ − τr, found from the top down."""
    (sigma0, sigma1, sigma2), (tau0, tau1) = equation.sigma, map(ball, equation.tau)
    found = [arb(0), arb(0)]
    for k in range(square.degree(), -1, -1):
        term = square[k] + sigma0 * (k + 1) * found[-2] + (tau0 + sigma1 * k) * found[-1]
        found.append(term / -(tau1 + sigma2 * (k - 1)) if k else term)
    return found[-1], arb_poly(found[-2:1:-1]) * arb_poly([sigma0, sigma1, sigma2])


def _moments(equation: Equation, count: int) -> list[arb]:
    """The moments of the base weight, by ∫ (σ x^k w)′ dx = 0."""
    (sigma0, sigma1, sigma2), (tau0, tau1) = equation.sigma, map(ball, equation.tau)
    found = [arb(0), arb(1)]
    for k in range(count - 1):
        found.append((sigma0 * k * found[-2] + (tau0 + sigma1 * k) * found[-1]) / -(tau1 + sigma2 * k))
    return found[1:]


def _gaussian(x: arb) -> tuple[arb, arb]:
    """U and U′ for w = exp(−x²)/√π."""
    square = x * x
    value = square * (-square).hypgeom([1, 1], [1.5, 2]) - arb.const_euler() / 2 - arb.const_log2()
    return value, arb.const_sqrt_pi() * (-square).exp() * x.erfi()


def _gamma(exponent: Fraction, x: arb) -> tuple[arb, arb]:
    """U and U′ for w = x^a exp(−x)/Γ(a + 1), where a is 0 or no integer."""
    if not exponent:
        slope = (-x).exp() * x.ei()
        return x.log() - slope, slope
    a, order, complement = ball(exponent), ball(exponent + 1), ball(1 - exponent)
    cotangent, weight = arb.pi() * a.cot_pi(), (a * x.log() - x).exp() * order.rgamma()
    # The distribution function of w is x·w·₁F₁(1; a + 2; x)/(a + 1).
    below = x * weight * x.hypgeom([1], [order + 1]) / order
    value = order.digamma() - x * (-x).hypgeom([1, 1], [2, complement]) / a + cotangent * below
    return value, cotangent * weight - (-x).hypgeom([1], [complement]) / a


def _sizes(polynomial: Family) -> tuple[int, float]:
    """The degree of p_n² with its power of x, and about the largest argument of a special function."""
    n, power = polynomial.degree, sum(_powers(polynomial))
    if isinstance(polynomial, Jacobi):
        return 2 * n + power, 0
    return 2 * n + power, 2 * n if polynomial.is_symmetric else (math.sqrt(n) + math.sqrt(n + power)) ** 2


def _working_bits(polynomial: Family, bits: int) -> int:
    n, (degree, largest) = polynomial.degree, _sizes(polynomial)
    near_pole = max(
        (-log2(abs(exponent)) for _, exponent in _base(polynomial).weight.ends if exponent), default=0
    )
    lost = _LOST_BITS * largest
    if isinstance(polynomial, Jacobi):
        lost = 4 * n + n * (degree // n - 2).bit_length() + (degree - 2 * n) / 2
    return bits + math.ceil(lost + 2 * near_pole + 2 * polynomial.crowding_bits) + 24


def _work(polynomial: Family, bits: int) -> Work:
    n, base, working = polynomial.degree, _base(polynomial), _working_bits(polynomial, bits)
    zeros, (degree, largest) = n / 2 if polynomial.is_symmetric else n, _sizes(polynomial)
    step = multiplication_cost(working)
    series = 2 if isinstance(base, Hermite) else 4 if base.alpha else 1
    terms, listed = zeros * series * (working / math.log2(working) + largest), 0
    if isinstance(base, Jacobi):
        terms, listed = 5 * zeros * working, working // (2 if polynomial.is_symmetric else 1)
    return {
        "calls": 1,
        "zeros": zeros,
        "search_steps": zeros * n * step,
        "value_steps": zeros * degree * step,
        "series_terms": 0 if listed else terms,
        "series_steps": terms * step,
        "terms": degree + listed,
        "product_steps": degree * step,
    }


cost = CostModel(
    _work,
    calls=5e-5,
    zeros=3e-5,
    search_steps=18,
    value_steps=3,
    series_terms=3e-7,
    series_steps=0.3,
    terms=7e-6,
    product_steps=9,
)


def memory(polynomial: Family, bits: int) -> float:
    working = _working_bits(polynomial, bits)
    listed = 5 * working * (working / 8 + 80) if isinstance(polynomial, Jacobi) else 0
    return series_memory(_sizes(polynomial)[0], working) + listed
