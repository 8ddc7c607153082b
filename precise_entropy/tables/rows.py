"""The work for one row. It takes and gives plain data, so that any process can do it."""

import logging
import random
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from precise_entropy import log
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.places import enclose_to_places, places_text
from precise_entropy.balls.rounding import RoundingMode, round_places, round_significant
from precise_entropy.errors import LimitError, MethodError, PrecisionError
from precise_entropy.limits import MAX_DIGITS
from precise_entropy.memory import shared_by
from precise_entropy.methods.combination import sharing_integrals
from precise_entropy.progress import listening, reporting
from precise_entropy.quantities import Quantity, Values, quantity_named
from precise_entropy.quantities.declaration import Typed
from precise_entropy.quantities.variant import AS_DECLARED, Variant
from precise_entropy.tables.columns import MODES, as_double
from precise_entropy.text import decimal_text
from precise_entropy.version import __version__

_DIGITS_FOR_DOUBLES = (24, 60, 400)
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
        length = -(-len(rows) // _SAMPLED_ROWS)
        for start in range(0, len(rows), length):
            stretch = rows[start : start + length]
            costs: list[float] = []
            with listening(costs.append), suppress(ValueError, PrecisionError):  # The run names such a row.
                quantity.prepare(*draw.choice(stretch)).check(self.digits, self.method)
            total += len(stretch) * (_ROW_SECONDS + (sum(costs) + _METHOD_SECONDS if any(costs) else 0))
        return total

    def run(self, chunk: list[tuple[int, Values]]) -> tuple[list[Outcome], float]:
        """The outcome of each numbered row, and the seconds that they took."""
        if self.version != __version__:
            raise ValueError(f"a worker has precise-entropy {__version__}, not {self.version}")
        start = time.perf_counter()
        with reporting(None), shared_by(self.processes), sharing_integrals(), log.verbose(self.is_verbose):
            outcomes = [self._row(position, values) for position, values in chunk]
        return outcomes, time.perf_counter() - start

    def _row(self, position: int, values: Values) -> Outcome:
        try:
            found, texts = self._rounded(values)
            return Outcome(
                position, texts + (self._doubles(values, found) if self.with_doubles else ()), found.method
            )
        except (PrecisionError, LimitError, MethodError) as error:
            return Outcome(position, (), self.method, str(error), not isinstance(error, PrecisionError))

    def _rounded(self, values: Values) -> tuple[Enclosure, tuple[str, ...]]:
        quantity = self._declared()
        if log.logger.isEnabledFor(logging.INFO):
            log.logger.info("row %s", quantity.label(values))

        def enclose(digits: int) -> Enclosure:
            found = quantity.enclose(values, digits, self.method)
            if abs(found.round().adjusted()) > MAX_DIGITS:
                raise LimitError(f"its exponent is past the limit of ±{MAX_DIGITS} for a table")
            return found

        if quantity.state is not None:
            return self._of_state(enclose)
        if self.decimals is None:
            found = enclose(self.digits)
            return found, tuple(decimal_text(found.round(self.digits, mode)) for mode in MODES)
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

    def _doubles(self, values: Values, found: Enclosure) -> tuple[str, ...]:
        """They are rounded from the true value: rounding the decimals again could be wrong."""
        more = (digits for digits in _DIGITS_FOR_DOUBLES if digits > self.digits)
        is_of_state = self._declared().state is not None
        while (rounded := _as_doubles(found, is_of_state)) is None:
            digits = next(more, None)
            if digits is None:
                raise PrecisionError("its rounding to a double could not be decided", found)
            found = self._declared().enclose(values, digits, self.method)
        return rounded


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
