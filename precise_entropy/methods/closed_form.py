"""E_n for an integer λ, where one term survives: E_n = ln L − 2(−1)^λ h_{n+λ}/(LZ). Nothing is dropped.

h_{n+λ} is a sum over the λ − 1 roots of a polynomial V, at a cost that hardly depends on n. When n is small
beside λ² it is cheaper as the finite sum that the series ends in. docs/series.md has the proofs.
"""

import math
from fractions import Fraction

from flint import acb, acb_poly, arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, power_of_two
from precise_entropy.balls.series import binomial_series, series_log, series_product
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.families import Gegenbauer, Polynomial
from precise_entropy.methods.base import Method, multiplication_cost
from precise_entropy.methods.series import partial_sum, partial_sum_cost


def entropy_by_roots(polynomial: Gegenbauer, bits: int) -> arb:
    n, lam = polynomial.degree, int(polynomial.lam)
    with working_precision(_working_bits(lam, bits)):
        log_norm = polynomial.log_circle_norm()
        scale = (-log_norm - log_gamma_ratio([2 * lam + 1], [lam + 1, lam + 1])).exp()
        # For λ = 0, P = 1 + t^n and h_n = 1.
        return log_norm - 2 * (-1) ** lam * scale * (_surviving_term(n, lam, bits) if lam else 1)


def _surviving_term(n: int, lam: int, bits: int) -> arb:
    """h_s for s = n + λ, in the variable x = s(1 − t), where nothing grows with n."""
    s, poles = n + lam, 2 * lam - 2
    if lam == 1:
        return ball(Fraction(1, s) - 1)
    # (1−t)^(2λ−1) P = U(t) − t^(s+λ−1) U(1/t), and U = U(1)·V(x).
    v, at_one, top = [arb(1)], arb(1), arb(1)
    for k in range(lam - 1):
        v.append(v[-1] * ((lam - 1 - k) * (n + 2 * lam - 1 - k)) / ((poles - k) * (k + 1) * -s))
        at_one = at_one * (lam + k) / (1 - s + k)
        top = top * (n + 2 * lam - 1 - k) / -(s - 1 - k)
    # Φ = t^-s Ψ is a primitive of t^(−s−1) V²/x^(2λ−2), with Ψ = Σ ψ_j x^-j.
    square = series_product(v, v, poles + 1)
    psi = [-square[poles] / s]
    for j in range(1, poles):
        psi.append(((j - 1) * s * psi[-1] - square[poles - j]) / (j + s))
    # The residue of Φ d log(V/x^(2λ−1)) at x = 0
    slope = [k * term for k, term in enumerate(series_log(v, poles))]
    slope[0] = arb(1 - 2 * lam)
    local = series_product(slope, binomial_series(arb(-s), -1 / arb(s), poles), poles)
    total = acb(sum((left * right for left, right in zip(psi, local, strict=True)), arb(0)))
    try:
        roots = acb_poly(v).roots(tol=power_of_two(-bits - 8 * lam), maxprec=4 * _working_bits(lam, bits))
    except ValueError:
        return arb.nan()
    pole_part = acb_poly(psi)
    for root in roots:
        total += pole_part(1 / root) * (-s * (-root / s).log1p()).exp()
    return total.real * at_one * at_one * arb(s) ** poles - top


def _working_bits(lam: int, bits: int) -> int:
    return bits + 14 * lam + 32


def _roots_cost(polynomial: Gegenbauer, bits: int) -> float:
    lam = int(polynomial.lam)
    return 1e-4 + (lam > 1) * lam * lam * (40 + 3 * lam) * multiplication_cost(_working_bits(lam, bits))


def _terms(polynomial: Gegenbauer) -> int:
    return polynomial.degree + int(polynomial.lam) + 1


def _cost(polynomial: Gegenbauer, bits: int) -> float:
    return min(_roots_cost(polynomial, bits), partial_sum_cost(polynomial, _terms(polynomial), bits))


def closed_form_entropy(polynomial: Gegenbauer, bits: int) -> arb:
    if _roots_cost(polynomial, bits) <= _cost(polynomial, bits):
        return entropy_by_roots(polynomial, bits)
    return partial_sum(polynomial, _terms(polynomial), bits)


def _obstacle(polynomial: Polynomial) -> str | None:
    if isinstance(polynomial, Gegenbauer) and polynomial.lam.denominator == 1:
        return None
    return "applies only to Gegenbauer polynomials with an integer lambda"


METHOD = Method(_obstacle, _cost, closed_form_entropy)
