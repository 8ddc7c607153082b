"""The paper's series E_n = ln L + 2n Σ c_{2k} m_{2k}/k in polynomial arithmetic, with its bound 𝓕.

n c_{2k}/k = −[t^k] log P, and L m_{2k} = Σ_i [t^i]P² · w_{|k+i−n|} with w_k = (−λ)_k/(λ+1)_k.
docs/proofs/series.md has the proofs.
"""

import math
from fractions import Fraction
from operator import mul

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.convert import plus_minus, power_of_two
from precise_entropy.balls.cost import CostModel, Work, product_cost, series_memory
from precise_entropy.balls.fixed import FixedSeries
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.errors import StepError
from precise_entropy.families import Gegenbauer, Polynomial
from precise_entropy.families.circle import CircleForm
from precise_entropy.limits import MAX_SERIES_BITS
from precise_entropy.methods.base import Method
from precise_entropy.methods.series.bounds import dot_error, tail_bound_ball
from precise_entropy.methods.series.length import estimated_start


def partial_sum(polynomial: Gegenbauer, terms: int, bits: int) -> arb:
    """ln L + 2n Σ c_{2k} m_{2k}/k over 1 ≤ k < `terms`, for any λ, to about 2^-bits."""
    n, form = polynomial.degree, CircleForm.of(polynomial)
    headroom = math.ceil(form.estimated_growth(1)) + 2 * terms.bit_length()

    def attempt() -> arb:
        point_bits = current_precision() - headroom
        coefficients = form.coefficients()
        length = 2 * n + terms
        padded = FixedSeries.from_balls(coefficients, point_bits, length)
        weights = _weight_moments(polynomial.lam, n + terms)
        # P² is palindromic, so L m_{2k} is the coefficient 2n + k of P² Σ_j w_{|j−n|} t^j.
        moments = padded * padded * FixedSeries.from_balls(weights[n:0:-1] + weights, point_bits, length)
        logarithm = FixedSeries(padded.integers.truncate(terms), point_bits, terms, padded.error).log()
        dot = sum(map(mul, logarithm.integers.coeffs(), moments.integers.right_shift(2 * n).coeffs()))
        log_norm = polynomial.log_circle_norm()
        norm = log_norm.exp()
        error = dot_error(logarithm.norm, logarithm.error, norm, moments.error)  # L|m_{2k}| ≤ L
        return log_norm - 2 * (arb(dot) * power_of_two(-2 * point_bits) + plus_minus(error)) / norm

    return with_enough_precision(attempt, _point_bits(polynomial, terms, bits) + headroom, bits)


def series_entropy(polynomial: Gegenbauer, bits: int, terms: int | None = None) -> arb:
    """A ball round E_n. Any `terms` above n + λ is a proof."""
    terms = terms or terms_for(polynomial, bits)
    if terms is None:
        raise StepError("the series needs too many terms")
    with working_precision(BOUND_BITS):
        tail = tail_bound_ball(polynomial.degree, polynomial.lam, terms)
    with working_precision(bits + 32 + polynomial.degree.bit_length()):
        return partial_sum(polynomial, terms, bits) + plus_minus(tail)


def _weight_moments(lam: Fraction, count: int) -> list[arb]:
    """w_k = ∫ T_{2k} dμ."""
    p, q = lam.numerator, lam.denominator
    found = [arb(1)]
    for k in range(count - 1):
        found.append(found[-1] * (k * q - p) / ((k + 1) * q + p))
    return found


def terms_for(polynomial: Gegenbauer, bits: int) -> int | None:
    return estimated_start(polynomial.degree, polynomial.lam, bits + 2, MAX_SERIES_BITS // (bits + 100))


def _point_bits(polynomial: Gegenbauer, terms: int, bits: int) -> int:
    form = CircleForm.of(polynomial)
    lost = max(form.estimated_log_loss(1), form.estimated_growth(1) + _norm_bits(polynomial))
    return max(math.ceil(bits + lost + 3 * terms.bit_length()), 8)


def _norm_bits(polynomial: Gegenbauer) -> float:
    """About −log2 L."""
    n, lam, gamma = polynomial.degree, float(polynomial.lam), math.lgamma
    above = gamma(n + 1) + gamma(2 * lam + n) + 2 * gamma(lam + 1) if lam > 0 else 0
    below = gamma(2 * lam + 1) + gamma(lam + n) + gamma(lam + n + 1) if lam > 0 else 0
    return (below - above) / math.log(2)


def _work(polynomial: Gegenbauer, terms: int, bits: int) -> Work:
    length = 2 * polynomial.degree + terms
    if (
        length > MAX_SERIES_BITS
        or length * (point_bits := _point_bits(polynomial, terms, bits)) > MAX_SERIES_BITS
    ):
        return None
    return {
        "calls": 1,
        "terms": length,
        "logarithm_products": product_cost(terms, point_bits),
        "moment_products": product_cost(length, point_bits),
    }


partial_sum_cost = CostModel(_work, calls=1.6e-4, terms=2.6e-6, logarithm_products=2.6, moment_products=1.4)


def partial_sum_memory(polynomial: Gegenbauer, terms: int, bits: int) -> float:
    return series_memory(2 * polynomial.degree + terms, _point_bits(polynomial, terms, bits))


def _memory(polynomial: Gegenbauer, bits: int) -> float:
    return partial_sum_memory(polynomial, terms_for(polynomial, bits) or 1, bits)


def _cost(polynomial: Gegenbauer, bits: int) -> float:
    terms = terms_for(polynomial, bits)
    return math.inf if terms is None else partial_sum_cost(polynomial, terms, bits)


def obstacle(polynomial: Polynomial) -> str | None:
    if not isinstance(polynomial, Gegenbauer):
        return "applies only to Gegenbauer polynomials"
    return "needs lambda ≥ 0, where its bound on the tail holds" if polynomial.lam < 0 else None


METHOD = Method.for_classical_entropy(_cost, _memory, series_entropy, obstacle)
