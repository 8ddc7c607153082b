"""E_n from its definition: Taylor series integrated between certified zeros.

It is the usual witness of the other methods. docs/proofs/quadrature.md has the proofs.
"""

import math

from flint import arb

from precise_entropy.balls.convert import log2, plus_minus
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost, product_cost, series_memory
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.errors import StepError
from precise_entropy.families import Classical
from precise_entropy.limits import MAX_QUADRATURE_STEPS
from precise_entropy.methods.base import Method, classical_obstacle
from precise_entropy.methods.integral import Integral, PowerKernel
from precise_entropy.methods.quadrature.pieces import Disc, DiscIntegrand
from precise_entropy.progress import track

_REACH = 0.38
"""The share of its disc's radius that the piece round a zero or an end covers."""
_STEEP_EXPONENT = 50
"""Past it, the fall of the weight towards its end takes more pieces."""


def quadrature_entropy(polynomial: Classical, bits: int) -> arb:
    """A ball round E_n. Each piece takes the terms that its own bound needs for about 2^-bits in all."""

    def attempt() -> arb:
        integrand = DiscIntegrand(polynomial, bits + polynomial.degree.bit_length() + 5)
        return -_integrate(integrand)

    return with_enough_precision(attempt, _working_bits(polynomial, bits), bits)


def quadrature_power(polynomial: Classical, kernel: PowerKernel, bits: int) -> arb:
    """A ball round the logarithm of the integral."""

    def attempt() -> arb:
        integrand = DiscIntegrand(polynomial, bits + polynomial.degree.bit_length() + 9, kernel)
        return _integrate(integrand).log() + integrand.offset

    return with_enough_precision(
        attempt, _working_bits(polynomial, bits) + int(kernel.order).bit_length(), bits
    )


def _integrate(integrand: DiscIntegrand) -> arb:
    """The whole integral, from pieces that meet at exact points."""
    n, symmetric = integrand.polynomial.degree, integrand.is_symmetric
    total = arb(0)
    edge = arb(0) if symmetric else None
    for index in track(range(n // 2 if symmetric else 0, n), "quadrature"):
        disc = integrand.disc_at_zero(index)
        left, right = (disc.point_at(side * _REACH) for side in (-1, 1))
        if edge is None:
            total += _outside(integrand, left, -1)
        elif symmetric and 2 * index + 1 == n:
            left = edge
        else:
            total += _between(integrand, edge, left, index)
        total += integrand.integrate(disc, left, right)
        edge = right
    assert edge is not None
    total += _outside(integrand, edge, 1)
    return 2 * total if symmetric else total


def _between(integrand: DiscIntegrand, left: arb, right: arb, zeros_below: int) -> arb:
    """The integral over an interval with no singularity, halved until each part fits in a disc."""
    total = arb(0)
    pending = [(left, right)]
    for _ in range(MAX_QUADRATURE_STEPS):
        if not pending:
            return total
        left, right = pending.pop()
        middle = ((left + right) / 2).mid()
        if not left < middle < right:
            break
        disc = integrand.disc_over(middle, right - middle, zeros_below)
        if disc is None:
            pending += [(left, middle), (middle, right)]
        else:
            total += integrand.integrate(disc, left, right)
    raise StepError("the precision is too low to split an interval")


def _outside(integrand: DiscIntegrand, start: arb, direction: int) -> arb:
    """The integral from `start`, beyond the outermost zero, to the end of the support."""
    zeros_below = integrand.polynomial.degree if direction > 0 else 0
    outermost = integrand.zeros[-1 if direction > 0 else 0].point
    end: Disc | None = integrand.disc_at_end(direction)
    stop = None if end is None else end.point_at(-direction * _REACH)
    total = arb(0)
    for _ in range(MAX_QUADRATURE_STEPS):
        tail = integrand.tail_bound(start, direction)
        if tail < integrand.tolerance:
            return total + plus_minus(tail)
        further = (start + (start - outermost) * 3 / 4).mid()
        if end is not None and stop is not None and not direction * (stop - further) > 0:
            total += _between(integrand, *_ordered(start, stop, direction), zeros_below)
            return total + integrand.integrate(end, *_ordered(stop, end.centre, direction))
        total += _between(integrand, *_ordered(start, further, direction), zeros_below)
        start = further
    raise StepError("the precision is too low to bound the tail")


def _ordered(inner: arb, outer: arb, direction: int) -> tuple[arb, arb]:
    return (inner, outer) if direction > 0 else (outer, inner)


def _working_bits(polynomial: Classical, bits: int) -> int:
    size = polynomial.degree + sum(abs(exponent) for _, exponent in polynomial.weight.ends) + 2
    return math.ceil(1.12 * bits + 4 * log2(size) + 2 * polynomial.crowding_bits) + 32


def _work(polynomial: Classical, bits: int) -> Work:
    n, working = polynomial.degree, _working_bits(polynomial, bits)
    zeros = n / 2 if polynomial.is_symmetric else n
    pieces = 2 * zeros + (4 if polynomial.is_symmetric else 8) + 0.5 * polynomial.crowding_bits
    pieces += sum(3 for _, exponent in polynomial.weight.ends if exponent > _STEEP_EXPONENT)
    terms = 0.7 * bits + 12
    return {
        "terms": pieces * terms,
        "series_steps": pieces * terms * multiplication_cost(working),
        "products": pieces * product_cost(terms, working),
        "value_steps": zeros * n * multiplication_cost(math.sqrt(working * (working + 2 * n))),
    }


cost = CostModel(_work, terms=5.4e-6, series_steps=4, products=3.5, value_steps=30)


def _classical(integral: Integral) -> Classical:
    assert isinstance(integral.polynomial, Classical)
    return integral.polynomial


def _cost(integral: Integral, bits: int) -> float:
    """A power takes the exponential of a series, and more pieces at a high or a low order."""
    seconds = cost(_classical(integral), bits)
    if not isinstance(integral.kernel, PowerKernel):
        return seconds
    order = max(float(integral.kernel.order), 1e-300)
    return seconds * (1.25 + order / 4 + 0.02 / order)


def _memory(integral: Integral, bits: int) -> float:
    """The Taylor series of one piece, and p_n with three derivatives."""
    n, working = integral.polynomial.degree, _working_bits(_classical(integral), bits)
    return series_memory(1.1 * bits, working) + n * (working + 2 * n)


def _evaluate(integral: Integral, bits: int) -> arb:
    if isinstance(integral.kernel, PowerKernel):
        return quadrature_power(_classical(integral), integral.kernel, bits)
    return quadrature_entropy(_classical(integral), bits)


METHOD = Method(classical_obstacle, _cost, _memory, _evaluate)
