"""E_n for a polynomial weight (integers α, β ≥ 0), where every integral is elementary. Nothing is dropped.

With Φ the distribution function of ν_n, a polynomial, and ζ a zero of p_n,
∫ ln|x − ζ| dν_n = (1 − Φ(ζ)) ln(1 − ζ) + Φ(ζ) ln(1 + ζ) − ∫ (Φ(x) − Φ(ζ))/(x − ζ) dx.
It is the quickest method for spherical harmonics of low degree.
"""

from flint import arb, arb_poly

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost, series_memory
from precise_entropy.families import Jacobi
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.progress import track


def entropy(polynomial: Jacobi, bits: int) -> arb:
    n = polynomial.degree
    with working_precision(_working_bits(polynomial, bits)):
        monic = Monic(polynomial)
        zeros = [zero.ball for zero in certified_zeros(monic)]
        weight = arb_poly([1, -1]) ** int(polynomial.alpha) * arb_poly([1, 1]) ** int(polynomial.beta)
        primitive = (monic.derivatives[0] * monic.derivatives[0] * weight).integral()
        primitive -= primitive(arb(-1))
        mass = primitive(arb(1))
        # ∫ (x^k − ζ^k)/(x − ζ) dx = Σ_i ζ^(k−1−i) ∫ x^i dx, for every k at once as a product.
        degree = primitive.degree()
        moments = arb_poly([0 if i % 2 else arb(2) / (i + 1) for i in range(degree - 1, -1, -1)])
        quotient = (primitive * moments).right_shift(degree)
        total = arb(0)
        first = n // 2 if polynomial.is_symmetric else 0
        for index in track(range(first, n), "elementary"):
            zero = zeros[index]
            below = primitive(zero)
            term = (mass - below) * (1 - zero).log() + below * (1 + zero).log() - quotient(zero)
            total += 2 * term if polynomial.is_symmetric and 2 * index + 1 != n else term
        return polynomial.log_monic_norm() - 2 * total / mass


def _working_bits(polynomial: Jacobi, bits: int) -> int:
    n, alpha, beta = polynomial.degree, int(polynomial.alpha), int(polynomial.beta)
    spread = 0 if polynomial.is_symmetric else 3 * n
    return bits + 3 * n + spread + n * ((alpha + beta) // n).bit_length() + alpha + beta + 16


def _work(polynomial: Jacobi, bits: int) -> Work:
    n = polynomial.degree
    zeros = n // 2 if polynomial.is_symmetric else n
    degree = 2 * n + int(polynomial.alpha + polynomial.beta)
    step = multiplication_cost(_working_bits(polynomial, bits))
    return {
        "calls": 1,
        "zeros": zeros,
        "search_steps": zeros * n * step,
        "value_steps": zeros * degree * step,
        "logarithm_steps": zeros * step,
        "terms": degree,
        "product_steps": degree * step,
    }


cost = CostModel(
    _work,
    calls=3e-5,
    zeros=2.1e-5,
    search_steps=24,
    value_steps=1.4,
    logarithm_steps=16,
    terms=6e-6,
    product_steps=9,
)


def memory(polynomial: Jacobi, bits: int) -> float:
    degree = 2 * polynomial.degree + int(polynomial.alpha + polynomial.beta)
    return series_memory(degree, _working_bits(polynomial, bits))
