"""The nodes of Gauss and Legendre, and their rule on a segment with a proved remainder."""

import math
from collections.abc import Callable
from functools import lru_cache

from flint import acb, arb

from precise_entropy.balls.context import current_precision, working_precision
from precise_entropy.balls.convert import complex_nan, magnitude, plus_minus, plus_minus_complex
from precise_entropy.balls.series import Ball
from precise_entropy.integration.bounds import ellipse_parameter, gauss_legendre_error
from precise_entropy.limits import MAX_GAUSS_NODES

_COUNT_BITS = 3
"""A count has at most so many significant bits."""


@lru_cache(maxsize=128)
def half_rule(count: int, bits: int) -> list[tuple[arb, arb]]:
    """The positive nodes of a rule with an even count, and their weights."""
    with working_precision(bits):
        return [arb.legendre_p_root(count, k, weight=True) for k in range(count // 2)]


def gauss_legendre(
    function: Callable[[Ball], Ball],
    centre: Ball,
    half_width: Ball,
    semi_major: arb,
    bound: arb,
    bits: int,
    count: int | None = None,
) -> Ball:
    """The integral from centre − half_width to centre + half_width, to about 2^-bits.

    `function` must be analytic with |f| ≤ `bound` inside the ellipse that has the two ends as its foci
    and `semi_major` (above 1) times |half_width| as its semi-major axis. Any even `count` is a proof.
    """
    rho, scale = ellipse_parameter(semi_major), abs(half_width) * bound
    total = centre * 0
    if count is None:
        needed = (
            (magnitude(gauss_legendre_error(scale, rho, 0)) + bits) / (2 * magnitude(rho))
            if rho > 1
            else math.inf
        )
        if not needed < MAX_GAUSS_NODES:
            return complex_nan() if isinstance(total, acb) else arb.nan()
        count = rounded_count(needed)
    for node, weight in half_rule(count, rule_bits()):
        step = half_width * node
        total += (function(centre + step) + function(centre - step)) * weight
    remainder = gauss_legendre_error(scale, rho, count)
    if isinstance(total, acb):
        return total * half_width + plus_minus_complex(remainder)
    return total * half_width + plus_minus(remainder)


@lru_cache(maxsize=64)
def signed_nodes(count: int, bits: int) -> list[arb]:
    """On [−1, 1]: the positive ones from the top down, then their negatives."""
    half = [node for node, _ in half_rule(count, bits)]
    return half + [node.neg(exact=True) for node in half]


def rule_bits() -> int:
    """The precision in force, rounded up so that pieces share their rules."""
    return 64 * math.ceil(current_precision() / 64)


def rounded_count(needed: float) -> int:
    """An even count of nodes from a short list, so that pieces share their rules."""
    least = math.ceil(max(needed, 0))
    step = max(4, 2 ** (least.bit_length() - _COUNT_BITS))
    return step * math.ceil(least / step)
