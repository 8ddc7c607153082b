"""A polynomial at the nodes of a rule. It is most of the work on an edge."""

from functools import lru_cache
from itertools import accumulate
from operator import add, mul, sub, truediv

from flint import arb, arb_mat, arb_poly

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.series import series_product
from precise_entropy.integration.gauss import half_rule, signed_nodes

_BLOCKS = (16, 64, 128, 256)
"""So many terms are summed by one product of matrices, which is several times quicker than Horner's rule."""
_LONG = 300
"""From this many terms on, a product of series shifts a polynomial more quickly than flint does."""
_ZERO = arb(0)


def values_at_nodes(polynomial: arb_poly, middle: arb, reach: arb, count: int, bits: int) -> list[arb]:
    """The values at middle + reach·t, for the nodes t of `signed_nodes`."""
    terms = _shifted(polynomial, middle, reach)
    block = next((size for size in _BLOCKS if len(terms) <= size), _BLOCKS[-1])
    terms += [_ZERO] * (-len(terms) % block)
    matrix, stride = _even_powers(count, bits, block)
    even: list[arb] = []
    odd: list[arb] = []
    for start in range(len(terms) - block, -1, -block):
        sums = (matrix * arb_mat(block // 2, 2, terms[start : start + block])).entries()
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
def _even_powers(count: int, bits: int, block: int) -> tuple[arb_mat, list[arb]]:
    """The even powers of the positive nodes below the power `block`, and that power."""
    with working_precision(bits):
        rows = [
            list(accumulate([node * node] * (block // 2), mul, initial=arb(1)))
            for node, _ in half_rule(count, bits)
        ]
        return arb_mat([row[:-1] for row in rows]), [row[-1] for row in rows]
