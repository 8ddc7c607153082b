"""The true remainder R(N) = 2n Σ_{k≥N} c_{2k} m_{2k}/k, for any N. docs/proofs/bounds.md has the proof."""

import math
from itertools import pairwise

from flint import acb, acb_poly, arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import plus_minus
from precise_entropy.balls.cost import CostModel, Work, check_cost, multiplication_cost
from precise_entropy.families import Gegenbauer
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.limits import MAX_COST
from precise_entropy.methods import dispatch
from precise_entropy.methods.integral import ENTROPY, Integral
from precise_entropy.methods.series.method import partial_sum, partial_sum_cost, partial_sum_memory
from precise_entropy.paper.bounds import euler_remainder
from precise_entropy.paper.moments import moment_ball


def remainder_ball(polynomial: Gegenbauer, start: int, bits: int) -> arb:
    """R(N) to about 2^-bits, by the cheaper of the two ways."""
    entropy = Integral(ENTROPY, polynomial)
    name, cost = dispatch.choose("auto", entropy, bits)
    memory = dispatch.peak_memory(name, cost, entropy, bits)
    cost += partial_sum_cost(polynomial, start, bits)
    far_cost = far_remainder_cost(polynomial, start, bits)
    if cost <= min(far_cost, MAX_COST):
        memory = max(memory, partial_sum_memory(polynomial, start, bits))
    check_cost(min(cost, far_cost), "the true remainder", memory=0 if far_cost < cost else memory)
    if far_cost < cost:
        return far_remainder(polynomial, start, bits)
    return dispatch.run(name, entropy, bits) - partial_sum(polynomial, start, bits)


def far_remainder(polynomial: Gegenbauer, start: int, bits: int, order: int | None = None) -> arb:
    """R(N) = 2 Re Σ_j Σ_{k≥N} z_j^k a_k, by Euler's transformation. Any `order` is a proof, for N > n + λ.

    Here z_j = exp(2iθ_j), and ±a_k = ±m_{2k}/k is completely monotone.
    """
    n, order = polynomial.degree, order or _order(polynomial, start, bits) or 1
    with working_precision(_working_bits(polynomial, start, bits, order)):
        zeros = certified_zeros(Monic(polynomial))
        column = [moment_ball(n, polynomial.lam, k) / k for k in range(start, start + order + 1)]
        differences = []
        while column:
            differences.append(column[0])
            column = [here - following for here, following in pairwise(column)]
        transformed = acb_poly(differences[:order])
        total = arb(0)
        for zero in zeros:
            angle = 2 * zero.ball.acos()
            z = acb(0, angle).exp()
            total += (acb(0, angle * start).exp() / (1 - z) * transformed(z / (z - 1))).real
            total += plus_minus(euler_remainder(differences[order], z, order))
        return 2 * total


def _order(polynomial: Gegenbauer, start: int, bits: int) -> int | None:
    """A guess at the differences needed; each gains about the factor (order + 2λ)/(N |1 − z_1|)."""
    lam, s = float(polynomial.lam), float(polynomial.degree + polynomial.lam)
    reach = (start - s) * 3 * math.sqrt(min(max(lam + 0.5, 1e-300), 1)) / (s + 1)
    gained = 0.0
    for order in range(1, 4 * bits + 8):
        if reach <= order + 2 * lam + 2:
            return None
        gained += math.log2(reach / (order + 2 * lam + 2))
        if gained > bits + 8:
            return order
    return None


def _working_bits(polynomial: Gegenbauer, start: int, bits: int, order: int) -> int:
    return bits + 2 * start.bit_length() + (order + 3) * (polynomial.degree.bit_length() + 2) + 32


def _far_work(polynomial: Gegenbauer, start: int, bits: int) -> Work:
    order, n = _order(polynomial, start, bits), polynomial.degree
    if order is None:
        return None
    step = multiplication_cost(_working_bits(polynomial, start, bits, order) + n)
    return {
        "calls": 1,
        "zero_steps": n * n * step,
        "terms": n * order,
        "moment_steps": n * order * step,
        "difference_steps": order * order * step,
    }


far_remainder_cost = CostModel(
    _far_work, calls=1e-3, zero_steps=12, terms=5e-6, moment_steps=6, difference_steps=1
)
