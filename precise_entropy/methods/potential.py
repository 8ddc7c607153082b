"""E_n = −2 ln γ_n + 2 Σ V(ζ_j; ν_n): the potential summed over certified zeros.

Integration by parts leaves a polynomial and two potentials of the bare weight.
docs/proofs/potential.md has the proofs.
"""

import math
from fractions import Fraction

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, log2, magnitude, power_of_two
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost, series_memory
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.balls.special import hypergeometric
from precise_entropy.families import Jacobi, Polynomial
from precise_entropy.families.log_moments import jacobi_log_mass, jacobi_log_mean
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.methods.base import Method
from precise_entropy.progress import track


class LogPotential:
    """V(x; ν_n) = −∫ ln|x − t| p_n²(t) dμ(t) for real x, at the current precision, to about 2^-bits."""

    def __init__(self, polynomial: Jacobi, bits: int) -> None:
        self._alpha, self._beta = ball(polynomial.alpha), ball(polynomial.beta)
        self._exact, self._bits = (polynomial.alpha, polynomial.beta), bits
        tau0, tau1 = map(ball, polynomial.equation.tau)
        monic = arb_poly(polynomial.monic_coefficients())
        square = (monic * monic * (-polynomial.log_monic_norm()).exp()).coeffs()
        # p_n² w = w + ((1 − t²) w R)′, solved for R from the top down.
        found = [arb(0), arb(0)]
        for k in range(len(square) - 2, -1, -1):
            found.append((square[k + 1] - tau0 * found[-1] - (k + 2) * found[-2]) / (tau1 - k))
        self._rest = arb_poly(found[:1:-1])
        # The moments of (1 − t²) w, by the same equation
        self._edge_mass = 4 * (self._alpha + 1) * (self._beta + 1) / (tau1 * (tau1 - 1))
        moments = [arb(0), self._edge_mass]
        for k in range(len(square) - 1):
            moments.append((tau0 * moments[-1] + k * moments[-2]) / (k + 2 - tau1))
        # ∫ (1 − t²) w (R(t) − R(x))/(t − x) dt, for every x at once as a product
        self._quotient = (self._rest * arb_poly(moments[:0:-1])).right_shift(len(moments) - 1)

    def __call__(self, x: arb) -> arb:
        alpha, beta, rest = self._alpha, self._beta, self._rest(x)
        # (1 + R(x) τ) w is a combination of the weights for (α + 1, β) and (α, β + 1).
        bits = self._bits + math.ceil(max(magnitude(rest), 0)) if rest.is_finite() else 0
        first, second = self._exact
        exchange = 2 * rest * (alpha + 1) * (beta + 1)
        total = (alpha + 1 + exchange) * weight_log_mean(first + 1, second, x, bits)
        total += (beta + 1 - exchange) * weight_log_mean(first, second + 1, x, bits)
        return self._quotient(x) - total / (alpha + beta + 2)


def weight_log_mean(alpha: Fraction, beta: Fraction, x: arb, bits: int) -> arb:
    """∫ ln|x − t| dμ(t) for Jacobi's measure, to about 2^-bits."""
    if x == 1 or x == -1:
        return (
            jacobi_log_mean(0, ball(alpha), ball(beta))
            if x == 1
            else jacobi_log_mean(0, ball(beta), ball(alpha))
        )
    # f(ε) = ∫ |x − t|^ε dμ is convex with f(0) = 1, so f′(0) lies between its two difference quotients.
    step = power_of_two(-max(bits, 0) - 12 - 2 * math.ceil(max(0, -log2(min(alpha, beta) + 1))))
    below, above = (_power_mean(ball(alpha), ball(beta), x, sign * step) for sign in (-1, 1))
    return ((1 - below) / step).union((above - 1) / step)


def _power_mean(alpha: arb, beta: arb, x: arb, power: arb) -> arb:
    if x < -1:
        return _power_mean(beta, alpha, -x, power)
    if x > 1:
        return (1 + x) ** power * hypergeometric(-power, beta + 1, alpha + beta + 2, 2 / (1 + x))
    if not -1 < x < 1:
        return arb.nan()
    both = _power_integral(alpha, beta, x, power) + _power_integral(beta, alpha, -x, power)
    return both * (-jacobi_log_mass(alpha, beta)).exp()


def _power_integral(alpha: arb, beta: arb, x: arb, power: arb) -> arb:
    """∫ (x − t)^power (1−t)^α (1+t)^β dt from −1 to x, by Euler's integral."""
    top = beta + power + 2
    log_front = (
        (top - 1) * (1 + x).log() + alpha * arb.const_log2() + (beta + 1).lgamma() + (power + 1).lgamma()
    )
    return (log_front - top.lgamma()).exp() * hypergeometric(-alpha, beta + 1, top, (1 + x) / 2)


def potential_entropy(polynomial: Jacobi, bits: int) -> arb:
    n = polynomial.degree

    def attempt() -> arb:
        zeros = certified_zeros(Monic(polynomial))
        potential, total = LogPotential(polynomial, bits + n.bit_length() + 2), arb(0)
        for index in track(range(n // 2 if polynomial.is_symmetric else 0, n), "potential"):
            total += potential(zeros[index].ball) * (
                2 if polynomial.is_symmetric and 2 * index + 1 != n else 1
            )
        return polynomial.log_monic_norm() + 2 * total

    return with_enough_precision(attempt, working_bits(polynomial, bits), bits)


def working_bits(polynomial: Jacobi, bits: int) -> int:
    n, size = polynomial.degree, math.ceil(abs(polynomial.alpha) + abs(polynomial.beta))
    crowding = math.ceil(max(0, -log2(min(polynomial.alpha, polynomial.beta) + 1)))
    return 3 * bits + (3 if polynomial.is_symmetric else 6) * n + 3 * size + 8 * crowding + 128


def _point_work(polynomial: Jacobi, bits: int) -> Work:
    working = working_bits(polynomial, bits)
    step = multiplication_cost(working)
    return {"calls": 1, "series_steps": working * step, "value_steps": polynomial.degree * step}


point_cost = CostModel(_point_work, calls=1e-3, series_steps=60, value_steps=60)


def _cost(polynomial: Jacobi, bits: int) -> float:
    return point_cost(polynomial, bits) * (polynomial.degree / (2 if polynomial.is_symmetric else 1) + 1)


def peak_memory(polynomial: Jacobi, bits: int) -> float:
    return series_memory(2 * polynomial.degree, working_bits(polynomial, bits))


def _obstacle(polynomial: Polynomial) -> str | None:
    return None if isinstance(polynomial, Jacobi) else "applies only to Gegenbauer and Jacobi polynomials"


METHOD = Method.for_classical_entropy(_cost, peak_memory, potential_entropy, _obstacle)
