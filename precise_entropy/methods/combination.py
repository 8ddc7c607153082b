"""A value as a function of some integrals, and the loop that encloses it by the methods for them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import accumulate, pairwise

from flint import arb

from precise_entropy.balls.context import extra_precision, working_precision
from precise_entropy.balls.convert import Rational, ball, endpoints, magnitude
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits
from precise_entropy.balls.refine import bits_for, refine
from precise_entropy.errors import PrecisionError, StepError
from precise_entropy.families.typed import Wavefunction
from precise_entropy.limits import PRECISION_HEADROOM_BITS, STATE_HEADROOM_BITS, WEIGHT_HEADROOM_BITS
from precise_entropy.log import logger
from precise_entropy.methods import dispatch
from precise_entropy.methods.integral import Integral, is_of_weight

_EXACT = "closed-form"

_REMEMBERED = 256
_shared_run: ContextVar[Callable[[str, Integral, int], arb] | None] = ContextVar("shared_run", default=None)


@contextmanager
def sharing_integrals() -> Iterator[None]:
    """Within it, an integral that several values need is found once for each method and accuracy."""
    token = _shared_run.set(lru_cache(_REMEMBERED)(dispatch.run))
    try:
        yield
    finally:
        _shared_run.reset(token)


def best_enclosure(enclose: Callable[[], Enclosure]) -> Enclosure:
    """For a value that is wanted as a ball, whether or not its rounding is decided."""
    try:
        return enclose()
    except PrecisionError as error:
        best: Enclosure | None = error.best
        if best is None:
            raise
        return best


@dataclass(frozen=True)
class Combination:
    """Building one computes nothing."""

    integrals: tuple[Integral, ...]
    combine: Callable[[Sequence[arb]], arb]
    """From balls round the integrals to a ball round the value, at the precision in force."""
    exact: Fraction | None = None
    """The value, where it is known to be rational."""
    rational: Callable[[], Fraction | None] | None = None
    """A costly search for that, which is made only if the rounding stays undecided."""
    may_be_rational: bool = False
    """Whether it may be so for a reason that is not known. Then the precision is not raised far."""
    witness: "Callable[[], Combination] | None" = None
    """For a closed form: the same value by other formulas, which the method `witness` takes."""
    extra_bits: int = 0
    """What `combine` loses of the integrals' accuracy."""

    @classmethod
    def of(cls, integral: Integral, factor: Rational = 1) -> "Combination":
        exact = integral.exact_value()
        return cls(
            (integral,), lambda values: ball(factor) * values[0], None if exact is None else factor * exact
        )

    @classmethod
    def constant(cls, value: Rational) -> "Combination":
        return cls((), lambda _: ball(value), Fraction(value))

    @classmethod
    def closed_form(cls, function: Callable[[], arb], size: Rational = 1) -> "Combination":
        """A value with no integral, whose terms may be about as large as `size` and cancel."""

        def combine(_: Sequence[arb]) -> arb:
            with extra_precision(int(size).bit_length() + 8):
                return function()

        return cls((), combine)

    @classmethod
    def total(cls, terms: Iterable["Combination"]) -> "Combination":
        parts = list(terms)
        if len(parts) == 1:
            return parts[0]
        spans = list(pairwise(accumulate((len(part.integrals) for part in parts), initial=0)))
        exact = [part.exact for part in parts if part.exact is not None]

        def combine(values: Sequence[arb]) -> arb:
            shares = zip(parts, spans, strict=True)
            return sum((part.combine(values[start:stop]) for part, (start, stop) in shares), arb(0))

        integrals = tuple(integral for part in parts for integral in part.integrals)
        return cls(
            integrals,
            combine,
            sum(exact, Fraction(0)) if len(exact) == len(parts) else None,
            may_be_rational=any(part.may_be_rational for part in parts),
            extra_bits=max((part.extra_bits for part in parts), default=0),
        )

    @classmethod
    def function(cls, function: Callable[[arb], arb], inner: "Combination") -> "Combination":
        return cls(inner.integrals, lambda values: function(inner.combine(values)))

    def __mul__(self, other: "Combination") -> "Combination":
        count = len(self.integrals)
        return Combination(
            self.integrals + other.integrals,
            lambda values: self.combine(values[:count]) * other.combine(values[count:]),
        )

    def __add__(self, other: "Combination") -> "Combination":
        return Combination.total([self, other])

    def enclose(
        self,
        digits: Number = 30,
        method: str = "auto",
        rational: Callable[[], Fraction | None] | None = None,
    ) -> Enclosure:
        """An enclosure that decides the rounding to `digits` digits. `rational` is as in `refine`."""
        count = checked_digits(digits)
        self._check_applies(method)
        if method == "witness" and self.witness is not None:
            return replace(self.witness().enclose(count), method="moments")
        if self.may_be_rational and not self.integrals:  # One formula is all that runs.
            method = "auto"
        if self.exact is None and self._is_of_state:
            method = "auto"  # A harmonic takes its own.
            return refine(
                lambda bits: self._evaluate(bits, method),
                count,
                ceiling=bits_for(count) + STATE_HEADROOM_BITS,
            )
        if self.exact is None:
            is_costly = any(is_of_weight(integral.polynomial) for integral in self.integrals)
            headroom = WEIGHT_HEADROOM_BITS if is_costly or self.may_be_rational else PRECISION_HEADROOM_BITS
            return refine(
                lambda bits: self._evaluate(bits, method), count, rational or self.rational, headroom
            )
        if method == "auto":
            logger.info("method %s: the value is rational", _EXACT)
            return Enclosure.exact(self.exact, _EXACT, count)
        try:  # A named method runs, and must agree.
            with working_precision(bits_for(count)):
                value, used = self._evaluate(bits_for(count), method)
        except StepError as error:
            logger.info("the value is exact, and is not confirmed: %s", error)
            return Enclosure.exact(self.exact, _EXACT, count)
        if value.is_finite() and not endpoints(value)[0] <= self.exact <= endpoints(value)[1]:
            raise AssertionError(f"the method {used} misses the exact value {self.exact}")
        return Enclosure.exact(self.exact, used, count)

    @property
    def _is_of_state(self) -> bool:
        return any(isinstance(integral.polynomial, Wavefunction) for integral in self.integrals)

    def check(self, digits: int, method: str) -> None:
        """Raise at once if `enclose` would refuse the method or the cost."""
        self._check_applies(method)
        if self.exact is None or method != "auto":
            self._plan(bits_for(digits) + self.extra_bits, "auto" if self._is_of_state else method)

    def _check_applies(self, method: str) -> None:
        dispatch.check_applies(method)
        for integral in self.integrals:
            if not self._is_of_state or isinstance(integral.polynomial, Wavefunction):
                dispatch.check_applies(method, integral)

    def _plan(self, bits: int, method: str) -> list[str | None]:
        """The method for each integral, or None where its exact value serves."""
        names: list[str | None] = []
        total_cost = memory = 0.0
        for integral in self.integrals:
            if integral.exact_value() is not None and (method == "auto" or integral.polynomial.degree == 0):
                names.append(None)
            else:
                name, cost = dispatch.choose(method, integral, bits)
                names.append(name)
                total_cost += cost
                memory = max(memory, dispatch.peak_memory(name, cost, integral, bits))
        dispatch.check_method_cost(method, total_cost, memory)
        return names

    def _evaluate(self, bits: int, method: str) -> tuple[arb, str]:
        """One pass: a ball of radius about 2^-bits, and the names of the methods that ran."""
        bits += self.extra_bits
        names, run = self._plan(bits, method), _shared_run.get() or cache(dispatch.run)
        values = [
            ball(integral.exact_value() or 0) if name is None else run(name, integral, bits)
            for integral, name in zip(self.integrals, names, strict=True)
        ]
        if not any(names):
            logger.info("method %s", _EXACT)
        used = "+".join(dict.fromkeys(name for name in names if name))
        # A large integral may cancel against a closed form.
        size = max([0.0, *(magnitude(value) for value in values if value.is_finite())])
        with extra_precision(math.ceil(size) + self.extra_bits):
            return self.combine(values), used or (_EXACT if method in dispatch.CHOOSERS else method)
