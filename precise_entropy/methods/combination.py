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
            with extra_precision(int(size).bit_length() + 8):
                return closed_form()

        return self + EntropySum(offsets=(offset,))

    def __add__(self, other: "EntropySum") -> "EntropySum":
        return EntropySum(
            self.terms + other.terms, self.offsets + other.offsets, self.constant + other.constant
        )

    def enclose(
        self,
        digits: Number = 30,
        method: str = "auto",
        memory: Memory | None = None,
        rational: Callable[[], Fraction | None] | None = None,
    ) -> Enclosure:
        """An enclosure that decides the rounding to `digits` digits. `rational` is as in `refine`."""
        count = checked_digits(digits)
        self._check_applies(method)
        exact, known = self._rational_value(), {} if memory is None else memory
        if exact is None:
            return refine(lambda bits: self._evaluate(bits, method, known), count, rational)
        with working_precision(bits_for(count)):
            _, used = self._evaluate(bits_for(count), method, known)  # A named method runs, and must agree.
        return Enclosure.exact(exact, used, count)

    def check(self, digits: int, method: str) -> None:
        """Raise at once if `enclose` would refuse the method or the cost."""
        self._check_applies(method)
        self._plan(bits_for(digits), method)

    def _check_applies(self, method: str) -> None:
        dispatch.check_applies(method)
        for _, polynomial in self.terms:
            dispatch.check_applies(method, polynomial)

    def _plan(self, bits: int, method: str) -> list[str | None]:
        """The method for each term, or None where its exact value serves."""
        names: list[str | None] = []
        total_cost = memory = 0.0
        for _, polynomial in self.terms:
            if polynomial.rational_entropy() is not None and (method == "auto" or polynomial.degree == 0):
                names.append(None)
            else:
                name, cost = dispatch.choose(method, polynomial, bits)
                names.append(name)
                total_cost += cost
                memory = max(memory, dispatch.peak_memory(name, cost, polynomial, bits))
        dispatch.check_method_cost(method, total_cost, memory)
        return names

    def _evaluate(self, bits: int, method: str, known: Memory) -> tuple[arb, str]:
        """One pass: a ball of radius about 2^-bits, and the names of the methods that ran."""
        total, names = ball(self.constant), self._plan(bits, method)
        for (factor, polynomial), name in zip(self.terms, names, strict=True):
            if name is None:
                total += ball(factor * (polynomial.rational_entropy() or 0))
                continue
            key = name, polynomial, bits
            if key not in known:
                known[key] = dispatch.run(*key)
            total += ball(factor) * known[key]
        for offset in self.offsets:
            total += offset()
        used = "+".join(dict.fromkeys(name for name in names if name))
        return total, used or (_EXACT if method in dispatch.CHOOSERS else method)

    def _rational_value(self) -> Fraction | None:
        total = Fraction(self.constant)
        for factor, polynomial in self.terms:
            exact = polynomial.rational_entropy()
            if exact is None:
                return None
            total += factor * exact
        return None if self.offsets else total
