"""Sums of terms c·m towards an end u → 0, and their order of size. docs/proofs/weights.md has the proofs.

With t = −ln u, a monomial m is u^power·t^logs·exp(a sum of large terms). A coefficient c is a function of u
that stays in its box throughout the `Region`; it is a constant only if it has an exact form.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key

from flint import acb, arb

from precise_entropy.balls.convert import Rational, ball, plus_minus, plus_minus_complex
from precise_entropy.formulas import bounds
from precise_entropy.formulas.constants import is_zero
from precise_entropy.formulas.scaled import real_sign
from precise_entropy.formulas.tree import Node, number
from precise_entropy.formulas.values import value_of


class UndecidedError(ArithmeticError):
    """The region is too large, or the terms too few, for a step of the expansion."""


@dataclass(frozen=True, eq=False)
class Coefficient:
    box: acb
    exact: Node | None = None

    @classmethod
    def of(cls, value: Node | Rational) -> Coefficient:
        if isinstance(value, Node) and value.rational is None:
            return cls(acb(value_of(value)), value)
        rational = Fraction(value.rational or 0) if isinstance(value, Node) else value
        return cls(acb(ball(rational)), number(rational))

    def __add__(self, other: Coefficient) -> Coefficient:
        return Coefficient(self.box + other.box, self.exact and other.exact and self.exact + other.exact)

    def __mul__(self, other: Coefficient) -> Coefficient:
        return Coefficient(self.box * other.box, self.exact and other.exact and self.exact * other.exact)

    @property
    def is_zero(self) -> bool:
        return self.exact is not None and not real_sign(self.box) and is_zero(self.exact)


@dataclass(frozen=True, eq=False)
class Monomial:
    power: Fraction = Fraction(0)
    logs: Fraction = Fraction(0)
    exponent: Terms = ()

    def times(self, power: Rational, logs: Rational = 0) -> Monomial:
        return Monomial(self.power + power, self.logs + logs, self.exponent)

    @property
    def is_t(self) -> bool:
        return self.power == 0 and self.logs == 1 and not self.exponent


Term = tuple[Coefficient, Monomial]
Terms = tuple[Term, ...]
"""From the largest down. Only the last may have a coefficient that is not exact."""
UNIT, T = Monomial(), Monomial(logs=Fraction(1))


def scaled(terms: Terms, factor: Coefficient) -> Terms:
    return tuple((c * factor, m) for c, m in terms)


@dataclass(frozen=True)
class Region:
    """The real t ≥ start ≥ 1, or the sector round them; and how many terms a sum keeps."""

    start: arb
    count: int
    is_sector: bool = False

    def __post_init__(self) -> None:
        if not self.start >= 1:
            raise UndecidedError

    def within(self, size: arb) -> acb:
        """A box for a function of modulus at most `size`."""
        if not size.is_finite():
            raise UndecidedError
        return plus_minus_complex(size) if self.is_sector else acb(plus_minus(size))

    def up_to(self, size: arb) -> acb:
        """The same for one that is positive on the real axis."""
        box = self.within(size)
        return box if self.is_sector else acb(arb(0).union(size))

    def product(self, left: Monomial, right: Monomial) -> Monomial:
        both = left.exponent and right.exponent
        exponent = self.total(left.exponent + right.exponent) if both else left.exponent or right.exponent
        return Monomial(left.power + right.power, left.logs + right.logs, exponent)

    def raised(self, base: Monomial, exponent: Rational) -> Monomial:
        inner = base.exponent and scaled(base.exponent, Coefficient.of(exponent))
        return Monomial(base.power * exponent, base.logs * exponent, inner)

    def quotient(self, left: Monomial, right: Monomial) -> Monomial:
        if left.exponent is right.exponent:  # One object is one function, exact or not.
            return Monomial(left.power - right.power, left.logs - right.logs)
        return self.product(left, self.raised(right, -1))

    def logarithm(self, monomial: Monomial, with_logs: bool = True) -> Terms:
        terms = [*monomial.exponent, (Coefficient.of(-monomial.power), T)]
        if monomial.logs and with_logs:
            ratio = self.up_to(bounds.log_over_root(self.is_sector))
            terms.append((Coefficient(ratio * ball(monomial.logs)), Monomial(logs=bounds.ROOT_OF_LOG)))
        return self.total(terms)

    def trend(self, monomial: Monomial) -> int:
        """−1 if it tends to zero, 0 if it is 1, and 1 if it tends to infinity."""
        if monomial.exponent and (terms := self.logarithm(monomial, with_logs=False)):
            if side := real_sign(terms[0][0].box):  # A large term outgrows ln t.
                return side
            raise UndecidedError
        leading = monomial.logs if monomial.exponent else -monomial.power or monomial.logs
        return (leading > 0) - (leading < 0)

    def largest(self, monomial: Monomial) -> arb:
        """A bound on the modulus of a monomial that tends to zero."""
        excess = bounds.sector_excess(monomial.logs) if self.is_sector else arb(1)
        if not monomial.exponent:
            return excess * bounds.largest_power_log(monomial.power, monomial.logs, self.start)
        real = Region(self.start, self.count)
        terms = real.logarithm(monomial)
        rate = real.span(terms, terms[0][1]).real.upper()
        return excess * bounds.largest_exponential(rate, real.largest(real.raised(terms[0][1], -1)).upper())

    def span(self, terms: Iterable[Term], unit: Monomial) -> acb:
        """A box for the sum over `unit`, than which no term is larger."""
        total = acb(0)
        for coefficient, monomial in terms:
            ratio = self.quotient(monomial, unit)
            if (trend := self.trend(ratio)) > 0:
                raise UndecidedError
            total += coefficient.box * self.up_to(self.largest(ratio)) if trend else coefficient.box
        return total

    def total(self, terms: Iterable[Term]) -> Terms:
        """The sum in order, with like terms joined. The last term that is kept takes in all smaller ones."""

        def compare(left: Term, right: Term) -> int:
            return self.trend(self.quotient(right[1], left[1]))

        joined: list[Term] = []
        for term in sorted(terms, key=cmp_to_key(compare)):
            if joined and compare(joined[-1], term) == 0:
                term = joined.pop()[0] + term[0], term[1]
            joined.append(term)
        kept = [term for term in joined if not term[0].is_zero]
        if not all(coefficient.box.is_finite() for coefficient, _ in kept):
            raise UndecidedError
        last = min([k for k, term in enumerate(kept) if term[0].exact is None] + [self.count - 1])
        if len(kept) > last + 1:
            kept[last:] = [(Coefficient(self.span(kept[last:], kept[last][1])), kept[last][1])]
        return tuple(kept)

    def multiplied(self, left: Terms, right: Terms) -> Terms:
        return self.total((c * d, self.product(m, n)) for c, m in left for d, n in right)
