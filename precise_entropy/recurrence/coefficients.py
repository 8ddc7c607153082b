"""`Recurrence`: a user's coefficients, exact, with what is known about their measure."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice
from typing import Any

from flint import arb, fmpq

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import log2, to_fmpq
from precise_entropy.balls.exact import Interval, Number, Span, exact_number, infinite_sign, value_span
from precise_entropy.errors import BinaryFloatWarning, DomainError, LimitError, ReadingWarning, warn_caller
from precise_entropy.families import Polynomial
from precise_entropy.families.moments import chebyshev_algorithm, rows_from_balls
from precise_entropy.limits import (
    MAX_COEFFICIENT_DIGITS,
    MAX_INTEGER,
    MAX_PARAMETER_DIGITS,
    MAX_ROWS,
    MAX_WEIGHT_DEGREE,
)
from precise_entropy.recurrence.evidence import ROWS_USED, as_float, other_reading
from precise_entropy.text import counted, rational_text, shorten
from precise_entropy.weights.coefficients import CONVENTIONS, SYMBOLS

Column = Iterable[Number] | Callable[[int], Number]
RowValues = tuple[Fraction, Fraction]
"""(b_k, a_k²), which is (α_k, β_k); the second is 0 in row 0."""
End = Fraction | float
"""An end of an interval. It is a float only when it is infinite."""
_SMALLEST = Fraction(1, 10**MAX_PARAMETER_DIGITS)


@dataclass(frozen=True)
class Recurrence:
    """The coefficients of a recurrence. Make one with `monic`, `orthonormal` or `from_moments`."""

    source: Callable[[int], RowValues]
    length: int | None
    """The count of rows given; None if they come from functions."""
    convention: str = "monic"
    uncertainty: Fraction = Fraction(0)
    """The largest error of a coefficient as it was given."""
    interval: tuple[End, End] | None = None
    """An interval that the user declares to hold the support. It may be a half-line."""
    constant_tail: bool = False
    """Whether all later rows are the limits for the interval: its midpoint, and a quarter of its length."""
    lines: Sequence[int] = ()
    """The line of each row, if it came from a file."""
    notes: Sequence[str] = ()
    """What the reader of that file skipped or assumed."""
    _rows: dict[int, RowValues] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def monic(cls, alpha: Column, beta: Column, **options: Any) -> Recurrence:
        """The recurrence π_(k+1) = (x − α_k) π_k − β_k π_(k−1) of the monic polynomials.

        Parameters
        ----------
        alpha : sequence, or function of k
            The α_k, from k = 0.
        beta : sequence, or function of k
            The β_k. It starts with the unused mass β_0, or with β_1 if it is one shorter than `alpha`.
        **options
            `uncertainty`, the largest error of a coefficient, to which the largest radius of the balls in a
            sequence is added; `interval`, two ends that hold the support; and `constant_tail`, true if all
            later rows are the limits for that interval.

        Returns
        -------
        Recurrence
            The rows.

        Raises
        ------
        DomainError
            If an off-diagonal coefficient is not positive.
        ValueError
            If the lengths do not fit.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Recurrence.monic([0, 0], [1, "1/3"]).rows(2)[1]
        (Fraction(0, 1), Fraction(1, 3))
        """
        return cls.from_columns(alpha, beta, "monic", **options)

    @classmethod
    def orthonormal(cls, b: Column, a: Column, **options: Any) -> Recurrence:
        """The recurrence x p_k = a_(k+1) p_(k+1) + b_k p_k + a_k p_(k−1) of the orthonormal polynomials.

        Parameters
        ----------
        b : sequence, or function of k
            The diagonal of the Jacobi matrix.
        a : sequence, or function of k
            Its off-diagonal, which starts as `beta` does in `monic`.
        **options
            The options of `monic`.

        Returns
        -------
        Recurrence
            The rows.

        Raises
        ------
        DomainError
            If an off-diagonal coefficient is not positive.
        ValueError
            If the lengths do not fit.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Recurrence.orthonormal([0, 0], ["0.6"]).rows(2)[1]
        (Fraction(0, 1), Fraction(9, 25))
        """
        return cls.from_columns(b, a, "orthonormal", **options)

    @classmethod
    def from_moments(cls, moments: Iterable[Number], **options: Any) -> Recurrence:
        """The recurrence of a measure with the given moments.

        Parameters
        ----------
        moments : iterable of Number
            The integrals of x^k for k = 0 to 2r − 1, which give r rows. The step magnifies any error, so give
            an inexact moment as a ball.
        **options
            `interval` and `constant_tail`, as in `monic`.

        Returns
        -------
        Recurrence
            Exact moments give exact rows.

        Raises
        ------
        DomainError
            If the moments belong to no measure, or are too wide for so many rows.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Recurrence.from_moments(["1", "1/4", "1/9", "1/16"]).rows(2)[1]
        (Fraction(13, 28), Fraction(7, 144))
        """
        return cls.monic(*_rows_from_moments(_listed(moments), options), **options)

    @classmethod
    def of_family(cls, polynomial: Polynomial) -> Recurrence:
        """The recurrence of one of the package's own polynomials.

        Parameters
        ----------
        polynomial : Polynomial
            From `precise_entropy.families`.

        Returns
        -------
        Recurrence
            It has any number of rows.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> from precise_entropy.families import Hermite
        >>> pe.Recurrence.of_family(Hermite(1)).rows(2)[1]
        (Fraction(0, 1), Fraction(1, 2))
        """
        return cls(polynomial.recurrence, None)

    @classmethod
    def from_columns(
        cls,
        diagonal: Column,
        coupling: Column,
        convention: str,
        *,
        uncertainty: Number = 0,
        interval: Sequence[Number] | None = None,
        constant_tail: bool = False,
        lines: Sequence[int] = (),
        notes: Sequence[str] = (),
    ) -> Recurrence:
        """`monic` or `orthonormal`, by name.

        Parameters
        ----------
        diagonal : sequence, or function of k
            The α_k, or the b_k.
        coupling : sequence, or function of k
            The β_k, or the a_k.
        convention : str
            "monic" or "orthonormal".
        uncertainty : Number
            The largest error of a coefficient.
        interval : pair, optional
            Ends that hold the support.
        constant_tail : bool
            Whether all later rows are the limits for that interval.
        lines : sequence of int
            The line of each row in its file, for messages.
        notes : sequence of str
            What the reader of that file skipped or assumed.

        Returns
        -------
        Recurrence
            The rows.

        Raises
        ------
        DomainError
            If an off-diagonal coefficient is not positive.
        ValueError
            If the lengths do not fit.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Recurrence.from_columns([0, 0], ["1/3"], "monic").length
        2
        """
        check_convention(convention)
        first, second, length, has_mass = _as_functions(diagonal, coupling)
        error = exact_number(uncertainty, "the uncertainty", warn=False)
        if error < 0:
            raise ValueError("the uncertainty must not be negative")
        if constant_tail and length is None:
            raise ValueError("a constant tail follows a finite list of rows, not functions")
        radius = _largest_radius([*map(first, range(length or 0)), *map(second, range(1, length or 0))])
        covered = error if length is None else radius
        error += radius
        names = SYMBOLS[convention]

        def source(k: int) -> RowValues:
            place = f"line {lines[k]}: " if lines else ""
            middle = _coefficient(first(k), f"{place}{names[0]}_{k}", covered)
            if k == 0:
                return middle, Fraction(0)
            value = _coefficient(second(k), f"{place}{names[1]}_{k}", covered)
            if value <= error:
                demand = "larger than the uncertainty" if value > 0 else "positive"
                raise DomainError(
                    f"{place}{names[1]}_{k} must be {demand}, not {shorten(rational_text(value))}"
                )
            return middle, value if convention == "monic" else value * value

        found = cls(
            source, length, convention, error, checked_interval(interval), constant_tail, lines, notes
        )
        found.rows(length or 0)
        return _with_mass_noted(found, second(0)) if has_mass else found

    @property
    def support(self) -> tuple[Fraction, Fraction]:
        """The interval that Algorithm 1 and a constant tail use: the declared one, or [−1, 1]."""
        lower, upper = self.ends
        if isinstance(lower, float) or isinstance(upper, float):
            raise DomainError("a constant tail and the method matrix need an interval with two finite ends")
        return lower, upper

    @property
    def ends(self) -> tuple[End, End]:
        """The same, but either may be infinite."""
        return self.interval or (Fraction(-1), Fraction(1))

    @property
    def available(self) -> int:
        """The most rows that `rows` gives."""
        return MAX_ROWS if self.length is None or self.constant_tail else self.length

    def rows(self, count: int) -> list[RowValues]:
        """The first rows, in the monic convention.

        Parameters
        ----------
        count : int
            How many.

        Returns
        -------
        list of pairs of Fraction
            (α_k, β_k), with 0 for β_0.

        Raises
        ------
        ValueError
            If there are fewer.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Recurrence.monic(lambda k: 2 * k + 1, lambda k: k * k).rows(3)[2]
        (Fraction(5, 1), Fraction(4, 1))
        """
        if count > self.available:
            place = f"line {self.lines[-1]}: " if self.lines else ""
            raise ValueError(
                f"{place}too few rows: this needs {count}, and the coefficients end after {self.available}"
            )
        given = count if self.length is None else min(count, self.length)
        for k in range(len(self._rows), given):
            self._rows[k] = self.source(k)
        rows = [self._rows[k] for k in range(given)]
        if count > given:
            lower, upper = self.support
            rows += [((lower + upper) / 2, ((upper - lower) / 4) ** 2)] * (count - given)
        return rows

    def place(self, k: int) -> str:
        """Where a row came from, for a message.

        Parameters
        ----------
        k : int
            The row.

        Returns
        -------
        str
            Its line in the file, or its number.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.Recurrence.monic([0, 0], [1, 1]).place(1)
        'row 1'
        """
        return f"line {self.lines[k]}" if k < len(self.lines) else f"row {k}"


def _rows_from_moments(given: list[Number], options: dict[str, Any]) -> tuple[list[Any], list[Any]]:
    if "uncertainty" in options:
        raise TypeError("give inexact moments as balls, not with an uncertainty")
    if len(given) > 2 * MAX_WEIGHT_DEGREE:
        raise LimitError(f"the moments are past the limit of {2 * MAX_WEIGHT_DEGREE}")
    if len(given) < 2:
        raise ValueError("one row needs two moments")
    if any(isinstance(value, float) and not value.is_integer() for value in given):
        warn_caller(
            "moments that are floats are taken as exact; give balls if they are rounded", BinaryFloatWarning
        )
    spans = [_span(value, f"the moment of order {k}") for k, value in enumerate(given[: len(given) // 2 * 2])]
    columns: tuple[list[Any], list[Any]]
    if is_exact := all(span.is_point for span in spans):
        columns = chebyshev_algorithm([to_fmpq(span.lower) for span in spans], fmpq(0))
    else:
        accuracy = max(log2(max(-s.lower, s.upper) / (s.upper - s.lower)) for s in spans if not s.is_point)
        with working_precision(max(math.ceil(accuracy), 0) + 64):
            columns = rows_from_balls([span.ball() for span in spans])
    if (found := len(columns[0])) < len(spans) // 2:
        if not is_exact:
            raise DomainError("the moments are too wide for so many rows, or belong to no measure")
        raise DomainError(
            f"the moments give only {counted(found, 'row')}: "
            f"the norm of the polynomial of degree {found} is not positive"
        )
    return columns


def check_convention(convention: str | None) -> None:
    if convention is None:
        raise ValueError(
            "say what the coefficients are, with --convention monic (alpha_k, beta_k) or "
            "--convention orthonormal (b_k, a_k = sqrt(beta_k))"
        )
    if convention not in CONVENTIONS:
        raise ValueError(f"the convention must be monic or orthonormal, not {shorten(str(convention))!r}")


def _span(value: Number, name: str) -> Span:
    """Floats are taken as they are, without a warning: arrays of coefficients are made of them."""
    span = value_span(value, name, warn=False, max_digits=MAX_COEFFICIENT_DIGITS)
    if max(span.lower.denominator, abs(span.lower.numerator)).bit_length() > 4 * MAX_COEFFICIENT_DIGITS:
        raise LimitError(f"{name} is past the limit of {MAX_COEFFICIENT_DIGITS} digits")
    return span


def _coefficient(value: Number, name: str, covered: Fraction) -> Fraction:
    """The midpoint, if the uncertainty covers the radius."""
    span = _span(value, name)
    if span.upper - span.middle > covered:
        raise ValueError(f"{name} is a ball from a function; give a list, or its radius as the uncertainty")
    if abs(span.middle) > MAX_INTEGER:
        raise LimitError(f"{name} is past the limit of {MAX_INTEGER:.0e} in magnitude")
    if 0 < abs(span.middle) < _SMALLEST and span.is_point:
        raise LimitError(f"the exponent of {name} is past the limit of {MAX_PARAMETER_DIGITS}")
    return span.middle


def _largest_radius(values: Iterable[Number]) -> Fraction:
    balls = (
        value for value in values if isinstance(value, Interval | arb) or type(value).__name__ == "ivmpf"
    )
    spans = (_span(value, "a coefficient") for value in balls)
    return max((span.upper - span.middle for span in spans), default=Fraction(0))


def _as_functions(
    diagonal: Column, coupling: Column
) -> tuple[Callable[[int], Number], Callable[[int], Number], int | None, bool]:
    """With the count of rows, and whether a list of the off-diagonal starts with the mass."""
    if callable(diagonal) and callable(coupling):
        return diagonal, coupling, None, False
    if callable(diagonal):
        second = _listed(coupling)
        return diagonal, second.__getitem__, len(second), bool(second)
    first = _listed(diagonal)
    if callable(coupling):
        return first.__getitem__, coupling, len(first), False
    second = _listed(coupling)
    has_mass = len(second) == len(first) > 0
    if len(second) == len(first) - 1:
        second.insert(0, 0)
    if len(second) != len(first):
        raise ValueError(
            f"{len(first)} diagonal coefficients need as many others, or one fewer, not {len(second)}"
        )
    return first.__getitem__, second.__getitem__, len(first), has_mass


def _with_mass_noted(found: Recurrence, given: Number) -> Recurrence:
    """It warns if the numbers speak for an off-diagonal that starts at k = 1."""
    try:
        mass = as_float(value_span(given, "the mass", warn=False).middle)
    except (TypeError, ValueError):  # It is not used, so it may be anything.
        return found
    name = SYMBOLS[found.convention][1]
    note = f"the first off-diagonal number, {mass:.6g}, is dropped as the mass {name}_0"
    diagonal, betas = zip(*found.rows(min(found.length or 0, ROWS_USED)), strict=True)
    coupling = [mass if found.convention == "monic" else mass * mass, *map(as_float, betas[1:])]
    if other_reading(list(map(as_float, diagonal)), coupling, True, False, False):
        warn_caller(
            f"{note}, but it fits the rows as {name}_1; to say which it is, give a list that starts with "
            f"{name}_1 and is one shorter than the diagonal",
            ReadingWarning,
        )
    return replace(found, notes=[*found.notes, note]) if mass else found


def _listed(column: Any) -> list[Number]:
    if isinstance(column, str | bytes) or not isinstance(column, Iterable):
        raise TypeError(f"coefficients must be a sequence or a function of k, not {type(column).__name__}")
    values = list(islice(column, MAX_ROWS + 1))
    if len(values) > MAX_ROWS:
        raise LimitError(f"the coefficients are past the limit of {MAX_ROWS} rows")
    return values


def checked_interval(ends: Sequence[Number] | None) -> tuple[End, End] | None:
    if ends is None:
        return None
    if len(ends) != 2:
        raise ValueError("the interval must have two ends")
    lower, upper = map(_end, ends)
    if lower >= upper:
        raise ValueError("the first end of the interval must be below the second")
    return lower, upper


def _end(given: Number) -> End:
    side = infinite_sign(given)
    return side * math.inf if side else exact_number(given, "an end of the interval")
