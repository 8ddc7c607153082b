"""`Enclosure`: an exact interval that is proved to contain a value."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar, cast, overload

from flint import arb

from precise_entropy.balls import intervals
from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball_between, endpoints, log2
from precise_entropy.balls.exact import Interval, Number, Span, checked_digits, infinite_sign, value_span
from precise_entropy.balls.formatting import formatted
from precise_entropy.balls.rounding import RoundingMode, decimal_exponent, round_places, round_significant
from precise_entropy.errors import BinaryFloatWarning, PrecisionError, warn_caller
from precise_entropy.limits import MAX_DIGITS
from precise_entropy.text import decimal_text, rational_text

T = TypeVar("T")


@dataclass(frozen=True, repr=False)
class Enclosure(Interval):
    """An interval with exact ends that is proved to contain a value.

    It behaves like a number. `+`, `-`, `*`, `/`, `**` and `abs` give an enclosure of the result. An order
    comparison, `round` and a format such as `.6f` are proved for the true value, or raise `PrecisionError`.
    `==` compares the four fields, and so says nothing about the true values.

    Parameters
    ----------
    lower, upper : Fraction
        The ends.
    method : str
        How it was proved. Several names are joined by `+`.
    digits : int
        How many significant digits are shown, and rounded to by default.

    Raises
    ------
    TypeError, ValueError
        If the ends are not two `Fraction` objects in order.

    Examples
    --------
    >>> import precise_entropy as pe
    >>> e = pe.gegenbauer_entropy(10, "1/2", digits=12)
    >>> f"{e:.6f}", round(e, 3), e < "-0.5"
    ('-0.537914', Decimal('-0.538'), True)
    >>> print(1 + e / 2)
    0.731043236602
    """

    lower: Fraction
    upper: Fraction
    method: str
    digits: int = 30

    def __post_init__(self) -> None:
        if not (isinstance(self.lower, Fraction) and isinstance(self.upper, Fraction)):
            raise TypeError("the ends of an enclosure must be Fractions")
        if self.lower > self.upper:
            raise ValueError("the lower end of an enclosure is above its upper end")

    @classmethod
    def from_arb(cls, value: arb, method: str, digits: int = 30) -> Enclosure:
        """The same interval as a ball of python-flint.

        Parameters
        ----------
        value : flint.arb
            The ball.
        method : str
            What to call its origin.
        digits : int
            How many significant digits to show.

        Returns
        -------
        Enclosure
            With the ball's exact ends.

        Raises
        ------
        PrecisionError
            If the ball is not finite.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> from flint import arb
        >>> pe.Enclosure.from_arb(arb.pi(), "flint", digits=10)
        <Enclosure 3.141592654 by flint>
        """
        if not value.is_finite():
            raise PrecisionError(f"{method} gave no finite enclosure")
        return cls(*endpoints(value), method, digits)

    @classmethod
    def exact(cls, value: Fraction | int, method: str, digits: int = 30) -> Enclosure:
        """An enclosure of one rational.

        Parameters
        ----------
        value : Fraction or int
            The number.
        method : str
            What to call its origin.
        digits : int
            How many significant digits to show.

        Returns
        -------
        Enclosure
            Its two ends are equal.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> print(pe.Enclosure.exact(2, "mine", digits=10).log())
        0.6931471806
        """
        return cls(Fraction(value), Fraction(value), method, digits)

    @property
    def midpoint(self) -> Fraction:
        return (self.lower + self.upper) / 2

    @property
    def radius(self) -> Fraction:
        return (self.upper - self.lower) / 2

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    @property
    def real(self) -> Enclosure:
        return self

    @property
    def imag(self) -> int:
        return 0

    def conjugate(self) -> Enclosure:
        """The enclosure itself, as for any real number.

        Returns
        -------
        Enclosure
            This one.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> print(pe.hermite_entropy(3, digits=5).conjugate())
        -2.4627
        """
        return self

    def __contains__(self, value: Number) -> bool:
        """Whether the exact value of a number, or the whole of a ball, lies inside."""
        span = value_span(value, "the value", warn=False)
        return self.lower <= span.lower and span.upper <= self.upper

    def overlaps(self, other: Number) -> bool:
        """Whether two enclosures have a point in common. If not, their values are proved to differ.

        Parameters
        ----------
        other : Enclosure or Number
            The second.

        Returns
        -------
        bool
            True does not prove that the values are equal.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.hermite_entropy(3).overlaps(pe.hermite_entropy(3, method="witness"))
        True
        """
        has_ends = isinstance(getattr(other, "lower", None), numbers.Number)  # as a table's row has
        span = cast(Interval, other) if has_ends else value_span(other, "the other side", warn=False)
        return self.lower <= span.upper and span.lower <= self.upper

    def round(self, digits: int | None = None, mode: RoundingMode = "nearest") -> Decimal:
        """The true value, correctly rounded to significant digits.

        Python's `round` counts decimal places instead.

        Parameters
        ----------
        digits : int, optional
            How many; by default the enclosure's own.
        mode : str
            "nearest" (ties to even), "down", "up", "toward-zero" or "away-from-zero".

        Returns
        -------
        Decimal
            The rounded value.

        Raises
        ------
        PrecisionError
            If the enclosure is too wide to decide it.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.hermite_entropy(3).round(5, "down")
        Decimal('-2.4627')
        """
        count = self._count(digits)
        return self._decided(lambda end: round_significant(end, count, mode), f"{count} digits")

    def outward(self, digits: int | None = None) -> tuple[Decimal, Decimal]:
        """The ends, rounded away from each other.

        Parameters
        ----------
        digits : int, optional
            Significant digits; by default the enclosure's own.

        Returns
        -------
        pair of Decimal
            They hold the true value.

        Raises
        ------
        LimitError
            If `digits` is past the limit.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.hermite_entropy(3).outward(5)
        (Decimal('-2.4627'), Decimal('-2.4626'))
        """
        count = self._count(digits)
        return round_significant(self.lower, count, "down"), round_significant(self.upper, count, "up")

    def certain_digits(self) -> int:
        """The most digits, up to `digits`, at which the rounding to nearest is decided.

        Returns
        -------
        int
            0 if there are none.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> (pe.hermite_entropy(3, digits=10) - pe.hermite_entropy(3)).certain_digits()
        0
        """
        if self.is_exact:
            return self.digits
        if self.lower <= 0 <= self.upper:
            return 0
        most = min(self.digits, decimal_exponent(self.midpoint) - decimal_exponent(self.radius) + 2)
        for count in range(most, 0, -1):
            if round_significant(self.lower, count) == round_significant(self.upper, count):
                return count
        return 0

    def to_arb(self) -> arb:
        """A ball that contains the enclosure, whatever python-flint's precision is.

        Returns
        -------
        flint.arb
            Arithmetic on it stays rigorous.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.hermite_entropy(3).to_arb().str(5, radius=False)
        '-2.4627'
        """
        with working_precision(self._bits()):
            return ball_between(self.lower, self.upper)

    def to_mpmath(self) -> Any:
        """An interval of mpmath that contains the enclosure, whatever mpmath's precision is.

        Returns
        -------
        mpmath.iv.mpf
            The interval.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> 0 in pe.hermite_entropy(3).to_mpmath()
        False
        """
        from mpmath import iv, libmp

        lower = libmp.from_rational(*self.lower.as_integer_ratio(), self._bits(), libmp.round_floor)
        upper = libmp.from_rational(*self.upper.as_integer_ratio(), self._bits(), libmp.round_ceiling)
        return iv.make_mpf((lower, upper))

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        """Lets `mpmath.mpf(e)` give the midpoint, which like `float(e)` is no certificate."""
        from mpmath import libmp, mp

        return mp.make_mpf(libmp.from_rational(*self.midpoint.as_integer_ratio(), precision, rounding))

    def __float__(self) -> float:
        """The double nearest to the midpoint."""
        return float(self.midpoint)

    def exp(self) -> Enclosure:
        """The exponential.

        Returns
        -------
        Enclosure
            It holds that of every value in this one.

        Raises
        ------
        LimitError
            If the result is too large or too small.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> print(f"{pe.oscillator_entropy(0).exp():.10f}")  # √(πe)
        2.9222823653
        """
        return self._result(intervals.exp(self, self._bits()))

    def log(self) -> Enclosure:
        """The natural logarithm.

        Returns
        -------
        Enclosure
            It holds that of every value in this one.

        Raises
        ------
        DomainError
            If the value is not positive.
        PrecisionError
            If that is undecided.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> print(f"{pe.oscillator_entropy(0).log():.10f}")
        0.0698664365
        """
        return self._result(intervals.log(self, self._bits()))

    def sqrt(self) -> Enclosure:
        """The square root.

        Returns
        -------
        Enclosure
            It holds that of every value in this one.

        Raises
        ------
        DomainError
            If the value is negative.
        PrecisionError
            If that is undecided.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> print(f"{pe.density('oscillator', 1).variance().sqrt():.10f}")
        1.2247448714
        """
        return self ** Fraction(1, 2)

    def __add__(self, other: Number) -> Enclosure:
        return self._combined(intervals.add, self, other)

    def __sub__(self, other: Number) -> Enclosure:
        return self._combined(intervals.subtract, self, other)

    def __rsub__(self, other: Number) -> Enclosure:
        return self._combined(intervals.subtract, other, self)

    def __mul__(self, other: Number) -> Enclosure:
        return self._combined(intervals.multiply, self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Number) -> Enclosure:
        return self._combined(intervals.divide, self, other)

    def __rtruediv__(self, other: Number) -> Enclosure:
        return self._combined(intervals.divide, other, self)

    def __pow__(self, other: Number) -> Enclosure:
        return self._combined(partial(intervals.power, bits=self._bits()), self, other)

    def __rpow__(self, other: Number) -> Enclosure:
        caller = sys._getframe().f_back
        if caller is not None and caller.f_code is Fraction.__pow__.__code__:
            # Python 3.11 has turned the Fraction into a float. The exact one is that call's first argument.
            other = caller.f_locals[caller.f_code.co_varnames[0]]
        return self._combined(partial(intervals.power, bits=self._bits()), other, self)

    def __neg__(self) -> Enclosure:
        return replace(self, lower=-self.upper, upper=-self.lower)

    def __pos__(self) -> Enclosure:
        return self

    def __abs__(self) -> Enclosure:
        return self._result(intervals.absolute(self))

    def __lt__(self, other: Number) -> bool:
        return self._compared(operator.lt, other)

    def __le__(self, other: Number) -> bool:
        return self._compared(operator.le, other)

    def __gt__(self, other: Number) -> bool:
        return self._compared(operator.gt, other)

    def __ge__(self, other: Number) -> bool:
        return self._compared(operator.ge, other)

    @overload
    def __round__(self, places: None = None) -> int: ...

    @overload
    def __round__(self, places: int) -> Decimal: ...

    def __round__(self, places: int | None = None) -> int | Decimal:
        if places is None:
            return self._decided(lambda end: round(end), "an integer")
        count = operator.index(places)
        checked_digits(abs(count) or 1)
        return self._decided(lambda end: round_places(end, count), f"{count} decimal places")

    def __floor__(self) -> int:
        return self._decided(math.floor, "an integer")

    def __ceil__(self) -> int:
        return self._decided(math.ceil, "an integer")

    def __trunc__(self) -> int:
        return self._decided(math.trunc, "an integer")

    __int__ = __trunc__

    def __format__(self, specification: str) -> str:
        return formatted(self, specification, str(self), self._decided)

    def __str__(self) -> str:
        """The correctly rounded value if its digits are decided, else the two ends."""
        certain = self.certain_digits()
        if certain == self.digits:
            return decimal_text(self.round())
        lower, upper = self.outward(certain + 3)
        return f"[{decimal_text(lower)}, {decimal_text(upper)}]"

    def __repr__(self) -> str:
        shown = f"exactly {rational_text(self.lower)}" if self.is_exact else str(self)
        return f"<Enclosure {shown} by {self.method}>"

    def _decided(self, rounding: Callable[[Fraction], T], target: str) -> T:
        """A rounding is monotone, so it is constant between two ends at which it agrees."""
        lower, upper = rounding(self.lower), rounding(self.upper)
        if lower != upper:
            raise PrecisionError(f"the enclosure is too wide to round to {target}", self)
        return lower

    def _combined(
        self, operation: Callable[[Interval, Interval], Span], left: Number, right: Number
    ) -> Enclosure:
        try:
            spans = [value_span(operand, "the operand") for operand in (left, right)]
        except (TypeError, ValueError) as error:
            if type(error) is not TypeError and not (isinstance(left, str) or isinstance(right, str)):
                raise
            _warn_if_midpoint_is_taken(right if left is self else left)
            return NotImplemented  # type: ignore[no-any-return]
        return self._result(operation(*spans), left, right)

    def _result(self, span: Span, *operands: Number) -> Enclosure:
        """It shows as many digits as the least of the enclosures that are not exact."""
        sources = [one for one in operands if isinstance(one, Enclosure)] or [self]
        names = dict.fromkeys(name for one in sources for name in one.method.split("+"))
        digits = min((one.digits for one in sources if not one.is_exact), default=self.digits)
        short = intervals.shortened(span)
        return Enclosure(short.lower, short.upper, "+".join(names), digits)

    def _compared(self, relation: Callable[[Any, Any], bool], other: Number) -> bool:
        if isinstance(other, Iterable) and not isinstance(other, str):
            return NotImplemented  # An array compares each of its items.
        if sign := 0 if isinstance(other, Interval) else infinite_sign(other):
            return relation(0, sign)
        gap = intervals.subtract(self, value_span(other, "the other side", warn=False))
        if relation(gap.lower, 0) != relation(gap.upper, 0):
            raise PrecisionError(
                "the order is not proved, as the two sides overlap; ask for more digits", self
            )
        return relation(gap.lower, 0)

    def _count(self, digits: int | None) -> int:
        return self.digits if digits is None else checked_digits(digits)

    def _bits(self) -> int:
        """A precision at which the ends lose next to nothing."""
        if self.is_exact:
            return 4 * min(self.digits, MAX_DIGITS) + 64
        return math.ceil(log2(max(-self.lower, self.upper) / self.radius)) + 64


def _warn_if_midpoint_is_taken(other: object) -> None:
    """Python now asks the other operand, and those of mpmath and sympy accept."""
    if (library := type(other).__module__.partition(".")[0]) in ("mpmath", "sympy"):
        warn_caller(
            f"{library} takes the enclosure's midpoint as a float, so this result is not proved; "
            "give the other operand as a ball, such as flint.arb.pi()",
            BinaryFloatWarning,
        )
