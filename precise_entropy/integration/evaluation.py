"""A polynomial at the nodes of a rule. It is most of the work on an edge."""

import math
from functools import lru_cache
from itertools import accumulate
from operator import add, mul, sub, truediv

from flint import arb, arb_mat, arb_poly

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.convert import magnitude
from precise_entropy.balls.series import series_product
from precise_entropy.integration.gauss import half_rule, signed_nodes

_BLOCK = 64
"""So many terms are summed by one product of matrices, which is several times quicker than Horner's rule."""
_LONG = 150
"""From this many terms on, a product of series shifts a polynomial more quickly than flint does."""
_ZERO = arb(0)


def values_at_nodes(polynomial: arb_poly, middle: arb, reach: arb, count: int, bits: int) -> list[arb]:
    """The values at middle + reach·t, for the nodes t of `signed_nodes`."""
    terms = _shifted(polynomial, middle, reach)
    terms += [_ZERO] * (-len(terms) % _BLOCK)
    (matrix, stride), full = _even_powers(count, bits), current_precision()
    even: list[arb] = []
    odd: list[arb] = []
    top = magnitude(abs(terms[0]) + abs(terms[1])) if len(terms) > _BLOCK else 0
    for start in range(len(terms) - _BLOCK, -1, -_BLOCK):
        # The later terms are small, and need fewer bits.
        spare = top - magnitude(abs(terms[start]) + abs(terms[start + 1])) - BOUND_BITS if start else 0
        with working_precision(max(full - math.floor(spare), BOUND_BITS) if 0 < spare < math.inf else full):
            sums = (matrix * arb_mat(_BLOCK // 2, 2, terms[start : start + _BLOCK])).entries()
            even = list(map(add, map(mul, even, stride), sums[::2])) if even else sums[::2]
            odd = list(map(add, map(mul, odd, stride), sums[1::2])) if odd else sums[1::2]
    odd = list(map(mul, odd, signed_nodes(count, bits)))
    return [*map(add, even, odd), *map(sub, even, odd)]


def _shifted(polynomial: arb_poly, middle: arb, reach: arb) -> list[arb]:
    """The coefficients of its value at middle + reach·t."""
    length = polynomial.length()
    if length < _LONG:
        return polynomial(arb_poly([middle, reach])).coeffs() or [_ZERO]
    # j!·q_j/reach^j = Σ_k k!·p_k·middle^(k−j)/(k − j)!
    factorials = list(accumulate(range(1, length), mul, initial=arb(1)))
    shift, stretch = (
        list(map(truediv, accumulate([x] * (length - 1), mul, initial=arb(1)), factorials))
        for x in (middle, reach)
    )
    scaled = list(map(mul, polynomial.coeffs(), factorials))
    return list(map(mul, series_product(scaled[::-1], shift, length)[::-1], stretch))


@lru_cache(maxsize=24)
def _even_powers(count: int, bits: int) -> tuple[arb_mat, list[arb]]:
    """The even powers of the positive nodes below the power _BLOCK, and that power."""
    with working_precision(bits):
        rows = [
            list(accumulate([node * node] * (_BLOCK // 2), mul, initial=arb(1)))
            for node, _ in half_rule(count, bits)
        ]
        return arb_mat([row[:-1] for row in rows]), [row[-1] for row in rows]
