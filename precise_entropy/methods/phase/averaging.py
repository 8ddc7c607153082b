"""∫G(θ)·f(θ) dθ from a zero of sin θ, for a smooth G and a periodic f, by parts. See docs/phase.md."""

from functools import lru_cache
from operator import mul
from typing import Any

from flint import arb, arb_poly, arb_series

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.convert import Rational, ball
from precise_entropy.balls.series import checked_coefficients, series_exp, series_product


@lru_cache(maxsize=32)
def periodic_factor(order: Rational, terms: int, bits: int) -> tuple[list[arb], list[arb]]:
    """The numbers b_j that stand for f = |sin θ|^2q in an average, and those for f·ln sin²θ, for j < terms.

    If f = c_0 + Σ c_k cos 2kθ, then b_0 = c_0 and b_j = −Σ c_k/(2k)^2j. Their generating function is
    Σ b_j (2z)^2j = c_0 Γ(1+z) Γ(1−z) Γ(1+q)²/(Γ(1+q+z) Γ(1+q−z)). The second list is its derivative in q.
    """
    with working_precision(bits):
        q = ball(order)
        mean = ((q + 0.5).lgamma() - (q + 1).lgamma()).exp() / arb.const_sqrt_pi()
        exponent = [arb(0)] + [
            (arb(2 * j).zeta() - arb(2 * j).zeta(q + 1)) / (j * 4**j) for j in range(1, terms)
        ]
        plain = [mean * term for term in series_exp(exponent, terms)]
        slope = [(q + 0.5).digamma() - (q + 1).digamma()]
        slope += [2 * arb(2 * j + 1).zeta(q + 1) / 4**j for j in range(1, terms)]
        return plain, series_product(plain, slope, terms)


def odd_derivative_forms(field: Any, length: int) -> list[arb_poly]:
    """For each odd j < length, the weights on G's coefficients in u that give its j-th derivative in θ.

    `field` is the series of du/dθ. Each form is the last one after G ↦ field·G′, and so costs one product.
    """
    bits = current_precision()
    weights, found = [arb(1)], []  # From the highest coefficient down
    for j in range(1, length):
        with working_precision(min(bits, BOUND_BITS + bits * (length - j) // length)):  # The terms fall.
            product = checked_coefficients(arb_series(weights, prec=j) * field, j)
            weights = list(map(mul, product, range(j, 0, -1)))
        if j % 2:
            found.append(arb_poly([0, *reversed(weights)]))
    return found


def boundary_sum(forms: list[arb_poly], smooth: Any, factors: list[arb]) -> arb:
    """−Σ (−1)^j b_j G^(2j−1) over j ≥ 1, for G's series `smooth`: what the lower end adds to c_0 ∫G dθ."""
    total = arb_poly()
    for j, form in enumerate(forms, 1):
        total += form * (factors[j] if j % 2 else -factors[j])
    return sum(map(mul, total.coeffs(), checked_coefficients(smooth, 2 * len(forms))), arb(0))
