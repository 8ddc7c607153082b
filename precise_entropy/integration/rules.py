"""Interpolatory rules on [0, 1] at the Gauss–Legendre nodes, for the weight τ^a (1−τ)^b and its logarithm."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, chain
from operator import mul

from flint import arb, arb_poly, fmpq_poly

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import Rational, ball, plus_minus, power_of_two
from precise_entropy.balls.series import series_product
from precise_entropy.integration.bounds import quotient_change
from precise_entropy.integration.gauss import half_rule, signed_nodes

Exponents = tuple[Rational, Rational]
_LOST_BITS_A_NODE = 2.9
"""The move of the moments to [−1, 1] loses log2(3), and Legendre's coefficients log2(1 + √2)."""


@dataclass(frozen=True)
class Rule:
    """Σ weights·f(nodes) stands for ∫ τ^a (1−τ)^b f(τ) dτ."""

    weights: list[arb]
    size: arb
    """The integral of the weight's modulus, plus the sum of the moduli of the weights."""


@lru_cache(maxsize=256)
def factor_at_nodes(count: int, exponents: Exponents, bits: int) -> list[arb]:
    """τ^a (1−τ)^b, where τ = (1 + node)/2."""
    with working_precision(bits):
        a, b = map(ball, exponents)
        return [((1 + node) / 2) ** a * ((1 - node) / 2) ** b for node in signed_nodes(count, bits)]


def polynomial_degree(exponents: Exponents) -> int | None:
    """The degree of the weight, if it is a polynomial."""
    return int(sum(exponents)) if all(e.denominator == 1 for e in exponents) else None


@lru_cache(maxsize=256)
def power_rule(count: int, exponents: Exponents, bits: int) -> Rule:
    degree = polynomial_degree(exponents)
    if degree is not None and degree <= count:
        # Gauss's rule is exact for this weight times a Lagrange polynomial.
        with working_precision(bits):
            gauss = [weight / 2 for _, weight in half_rule(count, bits)] * 2
            weights = [w * u for w, u in zip(gauss, factor_at_nodes(count, exponents, bits), strict=True)]
            return Rule(weights, 2 * sum(weights, arb(0)))
    with working_precision(bits + math.ceil(_LOST_BITS_A_NODE * count)):
        return _interpolatory(_moments(count, exponents), bits)


@lru_cache(maxsize=256)
def log_rule(count: int, exponents: Exponents, inside: Exponents, bits: int) -> Rule:
    """For the weight times ln(τ^c (1−τ)^d), where (c, d) = `inside` have one sign."""
    with working_precision(bits + math.ceil(_LOST_BITS_A_NODE * count)):
        (a, b), (c, d) = (ball(e + 1) for e in exponents), map(ball, inside)
        # A moment is the beta function B(a + k, b), whose logarithmic derivatives are differences of ψ.
        slope, moments = c * a.digamma() + d * b.digamma() - (c + d) * (a + b).digamma(), []
        for k, moment in enumerate(_moments(count, exponents)):
            moments.append(moment * slope)
            slope += c / (a + k) - (c + d) / (a + b + k)
        return _interpolatory(moments, bits)


def _moments(count: int, exponents: Exponents) -> list[arb]:
    a, b = (ball(e + 1) for e in exponents)
    found = [(a.lgamma() + b.lgamma() - (a + b).lgamma()).exp()]
    for k in range(count - 1):
        found.append(found[-1] * (a + k) / (a + b + k))
    return found


def _interpolatory(moments: list[arb], bits: int) -> Rule:
    """From the moments of a weight of one sign: the integral of each Lagrange polynomial against it."""
    count = len(moments)
    # In t = 2τ − 1, the k-th moment over k! is that coefficient of exp(−s)·Σ moments[j]·(2s)^j/j!.
    factorials = list(accumulate(range(1, count), mul, initial=arb(1)))
    scaled = [moment * power_of_two(j) / factorials[j] for j, moment in enumerate(moments)]
    signs = [(-1) ** j / factorial for j, factorial in enumerate(factorials)]
    centred = list(map(mul, series_product(scaled, signs, count), factorials))
    # ∫ (P(t) − P(s))/(t − s) against the weight, as a polynomial in s
    quotient = (arb_poly(fmpq_poly.legendre_p(count)) * arb_poly(centred[::-1])).right_shift(count).coeffs()
    even, odd, sides = arb_poly(quotient[::2]), arb_poly(quotient[1::2]), (list[arb](), list[arb]())
    for k, (node, weight) in enumerate(half_rule(count, bits)):
        x = node.mid()
        square, moved = x * x, plus_minus(quotient_change(abs(moments[0]), count, node.rad()))
        first, second = even(square) + moved, x * odd(square)
        with working_precision(bits):
            inverse = (-1) ** k * (
                (1 - node * node) * weight / 2
            ).sqrt()  # 1/P′ at the node, by Gauss's weight
            sides[0].append((first + second) * inverse)
            sides[1].append((second - first) * inverse)
    with working_precision(bits):
        return Rule([*sides[0], *sides[1]], abs(moments[0]) + sum(map(abs, chain(*sides)), arb(0)))
