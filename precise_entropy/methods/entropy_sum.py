"""A value of the form: a closed form, plus entropies of polynomials with rational factors."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import extra_precision, working_precision
from precise_entropy.balls.convert import Rational, ball
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits
from precise_entropy.balls.refine import bits_for, refine
from precise_entropy.families import Polynomial
from precise_entropy.methods import dispatch

_EXACT = "closed-form"

Memory = dict[tuple[str, Polynomial, int], arb]
"""Balls already found, by method, polynomial and bits. Sums that share polynomials may share one."""


@dataclass(frozen=True)
class EntropySum:
    """Σ factor · E_n(polynomial) + Σ offset() + constant. Building one computes nothing.

    An offset is a function that gives a ball at the precision in force.
    """

    terms: tuple[tuple[Rational, Polynomial], ...] = ()
    offsets: tuple[Callable[[], arb], ...] = ()
    constant: Rational = 0

    @classmethod
    def of(cls, polynomial: Polynomial, factor: Rational = 1) -> "EntropySum":
        return cls(((factor, polynomial),))

    def plus(self, closed_form: Callable[[], arb], size: Rational = 1) -> "EntropySum":
        """The sum with one more offset, whose terms may be about as large as `size` and cancel."""

        def offset() -> arb:
            with extra_precision(int(abs(size)).bit_length() + 8):
                return closed_form()

        return self + EntropySum(offsets=(offset,))

    def __add__(self, other: "EntropySum") -> "EntropySum":
        return EntropySum(
            self.terms + other.terms, self.offsets + other.offsets, self.constant + other.constant
        )

    def enclose(self, digits: Number = 30, method: str = "auto", memory: Memory | None = None) -> Enclosure:
        """An enclosure that decides the rounding to `digits` digits."""
        count = checked_digits(digits)
        dispatch.check_applies(method)
        for _, polynomial in self.terms:
            dispatch.check_applies(method, polynomial)
        exact, known = self._rational_value(), {} if memory is None else memory
        if exact is None:
            return refine(lambda bits: self._evaluate(bits, method, known), count)
        if method == "auto":
            return Enclosure.exact(exact, _EXACT, count)
        with working_precision(bits_for(count)):
            self._evaluate(bits_for(count), method, known)  # A named method runs, and must agree.
        return Enclosure.exact(exact, method, count)

    def _evaluate(self, bits: int, method: str, known: Memory) -> tuple[arb, str]:
        """One pass: a ball of radius about 2^-bits, and the names of the methods that ran."""
        total = ball(self.constant)
        plan = []
        for factor, polynomial in self.terms:
            exact = polynomial.rational_entropy()
            if exact is not None and (method == "auto" or polynomial.degree == 0):
                total += ball(factor * exact)
            else:
                plan.append((factor, polynomial, *dispatch.choose(method, polynomial, bits)))
        dispatch.check_cost(method, sum(cost for *_, cost in plan))
        for factor, polynomial, name, _ in plan:
            key = name, polynomial, bits
            if key not in known:
                known[key] = dispatch.run(*key)
            total += ball(factor) * known[key]
        for offset in self.offsets:
            total += offset()
        names = dict.fromkeys(name for _, _, name, _ in plan)
        return total, "+".join(names) or (_EXACT if method == "auto" else method)

    def _rational_value(self) -> Fraction | None:
        total = Fraction(self.constant)
        for factor, polynomial in self.terms:
            exact = polynomial.rational_entropy()
            if exact is None:
                return None
            total += factor * exact
        return None if self.offsets else total
