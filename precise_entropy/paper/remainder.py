"""The true remainder R(N) = 2n Σ_{k≥N} c_{2k} m_{2k}/k, for any N. docs/bounds.md has the proof."""

import math
from itertools import pairwise

from flint import acb, acb_poly, arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import plus_minus
from precise_entropy.bounds.moments import moment_ball
from precise_entropy.families import Gegenbauer
from precise_entropy.families.zeros import Monic, ZerosNotSeparatedError, certified_zeros
from precise_entropy.limits import MAX_COST, check_cost
from precise_entropy.methods import dispatch
from precise_entropy.methods.base import multiplication_cost
from precise_entropy.methods.series import partial_sum, partial_sum_cost, partial_sum_memory


def remainder_ball(polynomial: Gegenbauer, start: int, bits: int) -> arb:
    """R(N) to about 2^-bits, by the cheaper of the two ways."""
    name, cost = dispatch.choose("auto", polynomial, bits)
    memory = dispatch.peak_memory(name, cost, polynomial, bits)
    cost += partial_sum_cost(polynomial, start, bits)
    far_cost = _far_cost(polynomial, start, bits)
    if cost <= min(far_cost, MAX_COST):
        memory = max(memory, partial_sum_memory(polynomial, start, bits))
    check_cost(min(cost, far_cost), "the true remainder", memory=0 if far_cost < cost else memory)
    if far_cost < cost:
        return far_remainder(polynomial, start, bits)
    return dispatch.run(name, polynomial, bits) - partial_sum(polynomial, start, bits)


def far_remainder(polynomial: Gegenbauer, start: int, bits: int, order: int | None = None) -> arb:
    """R(N) = 2 Re Σ_j Σ_{k≥N} z_j^k a_k, by Euler's transformation. Any `order` is a proof, for N > n + λ.

    Here z_j = exp(2iθ_j), and ±a_k = ±m_{2k}/k is completely monotone.
    """
    n, order = polynomial.degree, order or _order(polynomial, start, bits) or 1
    with working_precision(_working_bits(polynomial, start, bits, order)):
        try:
            zeros = certified_zeros(Monic(polynomial))
        except ZerosNotSeparatedError:
            return arb.nan()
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
            # |1 − zt| ≥ |1 − z|/2 for 0 ≤ t ≤ 1
            total += plus_minus(2 * differences[order] / abs(1 - z) ** (order + 1))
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


def _far_cost(polynomial: Gegenbauer, start: int, bits: int) -> float:
    order, n = _order(polynomial, start, bits), polynomial.degree
    if order is None:
        return math.inf
    step = multiplication_cost(_working_bits(polynomial, start, bits, order) + n)
    return 1e-3 + n * (12 * n * step + order * (5e-6 + 6 * step)) + order * order * step
