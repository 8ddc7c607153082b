"""Interpolatory rules on [0, 1] at the Gauss–Legendre nodes, for the weight τ^a (1−τ)^b and its logarithm."""

import math
from dataclasses import dataclass
from functools import lru_cache

from flint import arb, arb_poly, fmpz_poly

from precise_entropy.balls.context import extra_precision, working_precision
from precise_entropy.balls.convert import Rational, ball
from precise_entropy.integration.gauss import half_rule, rule_bits, signed_nodes

Exponents = tuple[Rational, Rational]
_LOST_BITS_A_NODE = 2.7
"""The coefficients of a shifted Legendre polynomial add up to (3 + √8)^degree."""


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
    legendre = arb_poly(
        fmpz_poly([(-1) ** k * math.comb(count, k) * math.comb(count + k, k) for k in range(count + 1)])
    )
    # ∫ (P(τ) − P(s))/(τ − s) against the weight, as a polynomial in s
    quotient, slope = (legendre * arb_poly(moments[::-1])).right_shift(count), legendre.derivative()
    with extra_precision(16):
        points = [(1 + node) / 2 for node in signed_nodes(count, rule_bits())]
    weights = [quotient(point) / slope(point) for point in points]
    with working_precision(bits):
        return Rule([+weight for weight in weights], abs(moments[0]) + sum(map(abs, weights), arb(0)))
