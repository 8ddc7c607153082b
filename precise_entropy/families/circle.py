"""A Jacobi or Gegenbauer polynomial as a polynomial P(t) with its zeros on the unit circle.

With t = exp(iφ), p_n² = |P|²/L, and μ is |1−t|^a |1+t|^b dφ/(πZ) on [0, π]. For Jacobi x = cos φ; for
Gegenbauer x = cos(φ/2), which halves the degree and makes b = 0. docs/proofs/contour.md has the details.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.families.jacobi import HALF, Gegenbauer, Jacobi


@dataclass(frozen=True)
class CircleForm:
    """P(t) = (1+t)^odd · Π (1 − 2ζ_j t + t²), over the `pairs` zeros ζ_j of Jacobi's P^(α,β)."""

    pairs: int
    alpha: Fraction
    beta: Fraction
    odd: int = 0

    @classmethod
    def of(cls, polynomial: Jacobi) -> "CircleForm":
        if isinstance(polynomial, Gegenbauer):
            pairs, odd = divmod(polynomial.degree, 2)
            return cls(pairs, polynomial.alpha, HALF if odd else -HALF, odd)
        return cls(polynomial.degree, polynomial.alpha, polynomial.beta)

    @property
    def degree(self) -> int:
        """N, the degree of P."""
        return 2 * self.pairs + self.odd

    @cached_property
    def a(self) -> Fraction:
        return 2 * self.alpha + 1

    @cached_property
    def b(self) -> Fraction:
        return 2 * self.beta + (1 - 2 * self.odd)

    @cached_property
    def s(self) -> Fraction:
        """N + (a + b)/2, the frequency of the density."""
        return self.degree + (self.a + self.b) / 2

    @property
    def has_polynomial_weight(self) -> bool:
        """Whether (1−t)^a (1+t)^b is a polynomial."""
        return all(exponent.denominator == 1 and exponent >= 0 for exponent in (self.a, self.b))

    def reflected(self) -> "CircleForm":
        """The form of P(−t), for an even degree."""
        assert not self.odd
        return CircleForm(self.pairs, self.beta, self.alpha)

    def log_mass(self) -> arb:
        """ln(πZ), where πZ = 2^(a+b) B((a+1)/2, (b+1)/2)."""
        first, second = self.alpha + 1, (self.b + 1) / 2
        return log_gamma_ratio([first, second], [first + second], power_of_two=self.a + self.b)

    def log_value_at_one(self) -> arb:
        """ln P(1), where P(1) = 2^N (α+1)_m/(m+α+β+1)_m for m pairs."""
        m, start = self.pairs, self.pairs + self.alpha + self.beta + 1
        if m == 0:
            return self.odd * arb.const_log2()
        return log_gamma_ratio([self.alpha + 1 + m, start], [self.alpha + 1, start + m], self.degree)

    def coefficients(self) -> list[arb]:
        """The coefficients of P, which is palindromic."""
        n = self.degree
        found = [arb(1)]
        if self.b == 0:
            # 2F1(−n, λ; 1−n−λ; t), in integers for λ = a/2 = p/q.
            p, q = self.a.numerator, 2 * self.a.denominator
            term = found[0]
            for k in range(n // 2):
                term = term * ((n - k) * (p + k * q)) / ((k + 1) * (p + (n - 1 - k) * q))
                found.append(term)
        else:
            g, skew, before = ball((self.a + self.b) / 2), ball(self.a - self.b), arb(0)
            for k in range(self.pairs):
                above = (g + (k - 1)) * (n - k + 1) * before + skew * (self.pairs - k) * found[-1]
                before = found[-1]
                found.append(above / ((g + (n - k - 1)) * (k + 1)))
        return found + found[: n + 1 - len(found)][::-1]

    def estimated_growth(self, radius: float) -> float:
        """About log2 of the largest |P(t)| for |t| ≤ radius ≤ 1. For choosing precisions only."""
        exponent = max(float(self.a), float(self.b), 0.0) / 2
        if exponent == 0:
            return 1.0
        # |P| follows (1−t)^−exponent until the zeros nearest to t = 1 are felt.
        gap = max(1 - radius, exponent / (exponent + self.degree) / math.e, 1e-300)
        return min(self.degree * math.log2(1 + radius), -exponent * math.log2(gap)) + 1

    def estimated_log_loss(self, radius: float) -> float:
        """About the bits that the series of log P(radius·t) loses. It is a fit to measured losses."""
        crowding = max(float(self.a), float(self.b)) / (2 * self.degree)
        return 2.5 * self.estimated_growth(radius) + 2.2 * self.degree * math.log2(max(crowding, 1))
