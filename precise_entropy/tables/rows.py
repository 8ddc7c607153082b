"""The work for one row. It takes and gives plain data, so that any process can do it."""

import logging
import random
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from precise_entropy import log
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.places import enclose_to_places, places_text
from precise_entropy.balls.rounding import (
    RoundingMode,
    decides_rounding,
    decimal_exponent,
    round_places,
    round_significant,
)
from precise_entropy.errors import LimitError, MethodError, PrecisionError
from precise_entropy.limits import MAX_DIGITS
from precise_entropy.memory import shared_by
from precise_entropy.methods.combination import sharing_integrals
from precise_entropy.progress import listening, reporting
from precise_entropy.quantities import Quantity, Values, quantity_named
from precise_entropy.quantities.declaration import Typed
from precise_entropy.quantities.variant import AS_DECLARED, Variant
from precise_entropy.sweeps.lines import Line, Row, lines_of
from precise_entropy.tables.columns import MODES, as_double
from precise_entropy.text import decimal_text
from precise_entropy.version import __version__

_DIGITS_OF_A_DOUBLE, _DIGITS_FOR_DOUBLES = 17, (24, 60, 400)
_SHORT_SHARE, _MORE_DIGITS = Fraction(1, 2**20), 8
_SAMPLED_ROWS = 200
_ROW_SECONDS, _METHOD_SECONDS = 2e-4, 1.5e-3
"""What the methods' estimates leave out: for every row, and for one that needs a method."""
T = TypeVar("T", Decimal, float)


class Outcome(NamedTuple):
    """`texts` holds the three roundings, then the three as hex doubles if those were asked for."""

    position: int
    texts: tuple[str, ...]
    method: str
    failure: str = ""
    is_refusal: bool = False
    """Whether the failure is a limit or a method that does not apply, and not a lack of precision."""


@dataclass(frozen=True)
class Job:
    quantity: str
    digits: int
    method: str
    with_doubles: bool = False
    version: str = __version__
    processes: int = 1
    """How many run side by side on one machine, and share its memory."""
    weight: "Typed | None" = None
    """Or the state."""
    highest: Values = ()
    """For a weight: the parameters of the row that needs the most coefficients."""
    variant: Variant = AS_DECLARED
    decimals: int | None = None
    """If given, values are rounded at this place, and `digits` only says how many to try first."""
    is_verbose: bool = field(default_factory=log.is_verbose)

    @classmethod
    def of(
        cls,
        quantity: Quantity,
        rows: Iterable[Values],
        digits: int,
        method: str,
        with_doubles: bool = False,
        decimals: int | None = None,
    ) -> "Job":
        highest = max(rows, default=()) if quantity.weight else ()
        return cls(
            quantity.name,
            digits,
            method,
            with_doubles,
            weight=quantity.typed,
            highest=highest,
            variant=quantity.variant,
            decimals=decimals,
        )

    def _declared(self) -> Quantity:
        quantity = quantity_named(self.quantity, self.weight, self.variant)
        if self.highest:
            quantity.prepare(*self.highest)
        return quantity

    def estimated_seconds(self, rows: Sequence[Values]) -> float:
        """From one row in each stretch. It is drawn, as a fixed stride could keep step with a parameter."""
        quantity, draw, total = self._declared(), random.Random(0), 0.0
        length, lines = -(-len(rows) // _SAMPLED_ROWS), self.lines(list(enumerate(rows)))
        shares = {
            k: line.expected_values(self.digits) / len(line.rows) for line in lines for k, _ in line.rows
        }
        for start in range(0, len(rows), length):
            stretch = rows[start : start + length]
            costs: list[float] = []
            with listening(costs.append), suppress(ValueError, PrecisionError):  # The run names such a row.
                quantity.prepare(*stretch[drawn := draw.randrange(len(stretch))]).check(
                    self.digits, self.method
                )
            seconds = sum(costs) + _METHOD_SECONDS if any(costs) else 0
            total += len(stretch) * (_ROW_SECONDS + seconds * shares.get(start + drawn, 1))
        return total

    @property
    def _shared_digits(self) -> int:
        return max(self.digits, _DIGITS_OF_A_DOUBLE * self.with_doubles)

    def lines(self, rows: Sequence[Row]) -> list[Line]:
        """The rows that `sweep` may serve."""
        return lines_of(self._declared(), rows, self._shared_digits, self.method)

    def run(self, chunk: list[Row]) -> tuple[list[Outcome], float]:
        """The outcome of each numbered row, and the seconds that they took."""
        start = time.perf_counter()
        with self._working():
            quantity = self._declared()
            outcomes = [self._row(quantity, position, values) for position, values in chunk]
        return outcomes, time.perf_counter() - start

    def sweep(self, line: Line) -> list[Outcome]:
        """The outcomes of those rows that a fit decides."""
        from precise_entropy.sweeps.shared import served

        with self._working():
            quantity = self._declared()
            found = (
                self._row(quantity, *row, known) for row, known in served(quantity, line, self._shared_digits)
            )
            return [outcome for outcome in found if not outcome.failure]

    @contextmanager
    def _working(self) -> Iterator[None]:
        if self.version != __version__:
            raise ValueError(f"a worker has precise-entropy {__version__}, not {self.version}")
        with reporting(None), shared_by(self.processes), sharing_integrals(), log.verbose(self.is_verbose):
            yield

    def _row(
        self, quantity: Quantity, position: int, values: Values, known: Enclosure | None = None
    ) -> Outcome:
        """With an enclosure that is `known`, nothing is computed."""

        def enclose(digits: int) -> Enclosure:
            if known is None:
                found = quantity.enclose(values, digits, self.method)
            elif digits <= known.digits and decides_rounding(known.lower, known.upper, digits):
                found = known
            else:
                raise PrecisionError("the fit leaves its rounding open")
            is_extreme = abs(decimal_exponent(found.lower or Fraction(1))) >= MAX_DIGITS
            if is_extreme and abs(found.round(digits).adjusted()) > MAX_DIGITS:
                raise LimitError(f"its exponent is past the limit of ±{MAX_DIGITS} for a table")
            return found

        if log.logger.isEnabledFor(logging.INFO):
            log.logger.info("row %s", quantity.label(values))
        try:
            found, texts = self._rounded(quantity, enclose)
            doubles = self._doubles(quantity, enclose, found) if self.with_doubles else ()
            return Outcome(position, texts + doubles, found.method)
        except (PrecisionError, LimitError, MethodError) as error:
            return Outcome(position, (), self.method, str(error), not isinstance(error, PrecisionError))

    def _rounded(
        self, quantity: Quantity, enclose: Callable[[int], Enclosure]
    ) -> tuple[Enclosure, tuple[str, ...]]:
        if quantity.state is not None:
            return self._of_state(enclose)
        if self.decimals is None:
            found = enclose(self.digits)
            return found, tuple(decimal_text(one) for one in _roundings(found, self.digits))
        found = enclose_to_places(enclose, self.decimals, MODES)
        return found, tuple(places_text(found, self.decimals, mode) for mode in MODES)

    def _of_state(self, enclose: Callable[[int], Enclosure]) -> tuple[Enclosure, tuple[str, ...]]:
        places = self.decimals

        def rounded(value: Fraction, mode: RoundingMode) -> Decimal:
            return (
                round_significant(value, self.digits, mode)
                if places is None
                else round_places(value, places, mode)
            )

        for more in (0, _MORE_DIGITS):
            if places is None:
                found = enclose(self.digits + more)
            else:
                found = enclose_to_places(enclose, places + more, ["nearest"])
            if (three := _steady_roundings(found, rounded)) is not None:
                return found, tuple(decimal_text(one) if places is None else f"{one:f}" for one in three)
        raise PrecisionError("its rounding could not be decided", found)

    def _doubles(
        self, quantity: Quantity, enclose: Callable[[int], Enclosure], found: Enclosure
    ) -> tuple[str, ...]:
        """They are rounded from the true value: rounding the decimals again could be wrong."""
        more = (digits for digits in _DIGITS_FOR_DOUBLES if digits > self.digits)
        while (rounded := _as_doubles(found, quantity.state is not None)) is None:
            digits = next(more, None)
            if digits is None:
                raise PrecisionError("its rounding to a double could not be decided", found)
            found = enclose(digits)
        return rounded


def _roundings(found: Enclosure, digits: int) -> Iterator[Decimal]:
    if decides_rounding(found.lower, found.upper, digits):
        return (round_significant(found.lower, digits, mode) for mode in MODES)
    return (found.round(digits, mode) for mode in MODES)


def _as_doubles(found: Enclosure, is_of_state: bool) -> tuple[str, ...] | None:
    lower, upper = ([as_double(end, mode) for mode in MODES] for end in (found.lower, found.upper))
    three = _steady_roundings(found, as_double) if is_of_state else lower if lower == upper else None
    return None if three is None else tuple(one.hex() for one in three)


def _steady_roundings(found: Enclosure, rounded: Callable[[Fraction, RoundingMode], T]) -> list[T] | None:
    """To nearest, down and up, for a value that may be a short number and is not proved to be.

    Within `_SHORT_SHARE` of a unit from its nearest, the other two are a whole unit away. So the result
    depends on the true value alone. None if the enclosure leaves it open.
    """
    if (nearest := rounded(found.lower, "nearest")) != rounded(found.upper, "nearest"):
        return None
    middle = Fraction(nearest)
    margin = (Fraction(rounded(middle + found.radius / 2, "up")) - middle) * _SHORT_SHARE
    if middle - margin < found.lower and found.upper < middle + margin:
        return [nearest, rounded(middle - margin, "down"), rounded(middle + margin, "up")]
    is_clear = found.is_exact or found.lower > middle + margin or found.upper < middle - margin
    return [rounded(found.lower, mode) for mode in MODES] if is_clear else None
