"""Which of the columns holds the values to judge, and which their error bars."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.files.cells import is_number, read_number, starts_as_number
from precise_entropy.files.rows import Row, quoted
from precise_entropy.functionals.columns import Column
from precise_entropy.harness.entropies.headings import (
    BARS,
    Fit,
    fit_of,
    letters,
    plain_name,
    positions_of,
    subscript_of,
)
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.variant import AS_DECLARED
from precise_entropy.reading.schema import Series
from precise_entropy.text import shorten

_REFERENCE = re.compile(r"exact|ref|true|paper|lit")
_ABOUT_ERRORS = re.compile(r"err|diff|unc|rad|ang|tol|digits")
_SCALED = re.compile(r"(?:[×x*·]|times|cdot)\s*10|10\s*(?:\^|\*\*|[⁰¹²³⁴-⁹⁻])|[×x*/]\s*1e[-+]?\d|%")


@dataclass(frozen=True)
class Choice:
    quantity: Quantity
    headings: Sequence[str]
    body: Sequence[Row]
    value: str | None
    """What `--value` gives."""

    def cells(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.body]

    def series(self, names: dict[int, str], settings: dict[str, str], notes: list[str]) -> Series:
        """Among the columns that have these settings. Each guess is added to `notes`."""
        if "column" in settings and len(names) > 1:
            raise ValueError(f"two columns are {settings['column']}; give --value the number of one")
        asked = None if self.value is None else self.asked_column(names)
        # For a state, "rad" is the radial part and "radius" a length, unless they go with a plain value.
        fits = {fit_of(name, self.quantity) for name in names.values()}
        is_ball = not self.quantity.subscripts or fits & {Fit.VALUE, Fit.RESULT}
        others = {
            k: name for k, name in names.items() if is_ball or plain_name(name) not in ("rad", "radius")
        }
        bars = positions_of({k: name for k, name in others.items() if k != asked}, self.quantity, BARS)
        if ("lower" in bars) != ("upper" in bars):
            raise ValueError("an interval needs both a lower and an upper column")
        left = {k: name for k, name in names.items() if name and k not in bars.values()}
        column, doubt = (asked, "") if asked is not None else self._value_column(left, "lower" in bars)
        if column is None:
            return Series(bars, f"{self.headings[bars['lower']]} to {self.headings[bars['upper']]}", settings)
        name = self.headings[column] or f"column {column + 1}"
        if "column" in settings and name.lstrip("$")[:1] in "EI":
            notes.append(
                f"the column {quoted([name])} is taken as {Column.checked(settings['column']).measure}"
            )
        elif len(names) > len(bars) + 1 or fit_of(names[column], self.quantity) is None:
            notes.append(f"the column {quoted([name])} is taken as the value")
        if "radius" in bars:
            bar = f"the column {quoted([self.headings[bars['radius']]])}"
            if other := self._subtracted(column, bars["radius"]):
                notes.append(f"{bar} is the difference from {other}, and so no error bar")
                del bars["radius"]
            else:
                notes.append(f"{bar} is taken as the error bar of {quoted([name])}")
        return Series(bars | {"value": column}, name, settings, doubt)

    def asked_column(self, names: dict[int, str]) -> int:
        asked = str(self.value)
        for key in (str, str.lower, letters, lambda name: letters(plain_name(name))):
            columns = [k for k, name in names.items() if name and key(name) == key(asked)]
            if len(columns) > 1:
                numbers = " and ".join(str(k + 1) for k in columns)
                raise ValueError(
                    f"columns {numbers} are each called {shorten(asked)!r}; give --value a number"
                )
            if columns:
                return columns[0]
        if asked.isdecimal() and len(asked) < 9 and int(asked) - 1 in names:
            return int(asked) - 1
        raise ValueError(
            f"--value {shorten(asked)!r} names no column of values; "
            f"there are {quoted(filter(None, names.values()))}"
        )

    def _value_column(self, names: dict[int, str], has_interval: bool) -> tuple[int | None, str]:
        """The one that fits best, or the only one of numbers; and any doubt about it."""
        column = _best_fit(names, self.quantity)
        if column is None and has_interval:
            return None, ""
        numeric = [k for k in names if len(names) == 1 or not self.body or any(map(is_number, self.cells(k)))]
        numeric = numeric or [k for k in names if any(map(starts_as_number, self.cells(k)))]
        if column is None:
            if len(numeric) != 1:
                choice = (
                    f"say which of {quoted(names[k] for k in numeric)} it is with --value, or "
                    if numeric
                    else ""
                )
                raise ValueError(f"there is no column value; {choice}name the columns with --columns")
            column = numeric[0]
            if self.quantity.variant != AS_DECLARED and Column.read(names[column]):
                raise ValueError(
                    f"the column {shorten(names[column])!r} names another measure, order or space than "
                    f"{self.quantity.title}; give --measure all to judge it as that, "
                    "or --value to judge it as this"
                )
        if _SCALED.search(names[column]):
            raise ValueError(
                f"the heading {shorten(names[column])!r} may scale its numbers; if not, give it to --value"
            )
        return column, _doubt(names[column], [names[k] for k in numeric if k != column], self.quantity)

    def _subtracted(self, value: int, bar: int) -> str:
        """The column whose distance from the values is, in most rows, what the bar's column holds."""
        for other in set(range(len(self.headings))) - {value, bar}:
            triples = [[row.cell(k) for k in (value, other, bar)] for row in self.body]
            if 2 * sum(map(_is_difference, triples)) > len(triples):
                return quoted([self.headings[other] or f"column {other + 1}"])
        return ""


def _is_difference(cells: list[str]) -> bool:
    if not all(map(is_number, cells)) or cells[1].isdigit():
        return False
    value, other, bar = (read_number(cell, "a cell") for cell in cells)
    # The difference was taken before the two were printed, or rounded to floats.
    rounding = min(max(value.unit or 0, other.unit or 0), abs(value.value) / 1000) + abs(value.value) / 2**52
    difference, size = abs(value.value - other.value), abs(bar.value)
    is_hidden = size < rounding / 100 and difference != 0
    return not is_hidden and abs(difference - size) <= Fraction(size, 4) + (rounding if difference else 0)


def _best_fit(names: dict[int, str], quantity: Quantity) -> int | None:
    fits = {k: fit for k, name in names.items() if (fit := fit_of(name, quantity)) is not None}
    if not fits:
        return None
    best = min(fits, key=fits.__getitem__)
    spaces = {subscript_of(name) for name in names.values()} - {None}

    def is_rival(column: int) -> bool:
        name, fit = names[column], fits.get(column)
        if _REFERENCE.search(names[best].lower()) and _is_variant(name, names[best]):
            return True
        if fits[best] == Fit.RESULT:
            return fit in (Fit.RESULT, Fit.ENTROPY)
        if not Fit.SUBSCRIPTED <= fits[best] < Fit.ENTROPY or fit == fits[best]:
            return fit == fits[best]
        if fit is not None:  # Beside both S_r and S_p, "entropy" is their sum.
            return plain_name(name) == "entropy" and len(spaces) == 1
        return _is_variant(name, names[best])

    if rivals := [k for k in names if k != best and is_rival(k)]:
        both = f"{shorten(names[best])!r} and {shorten(names[rivals[0]])!r}"
        raise ValueError(f"both {both} could be the value; say which with --value")
    return best


def _is_variant(name: str, other: str) -> bool:
    """As "S_r mine" is of S_r, and "S_r error" is not."""
    parts = re.split(r"[\s_-]+", name[:200])
    stems = {letters("".join(some)) for k in range(len(parts)) for some in (parts[:k], parts[k:])}
    is_something_else = subscript_of(name) or _ABOUT_ERRORS.search(name.lower()) or "+" in name
    return letters(plain_name(other)) in stems and not is_something_else


def _doubt(name: str, others: list[str], quantity: Quantity) -> str:
    fit = fit_of(name, quantity)
    if not quantity.subscripts:
        return ""
    if fit is None and (subscript_of(name) or "energy" in name.lower()):
        return "seems to name another quantity"
    if fit == Fit.ENERGY and others:
        return "may be the energy"
    return "may be a sum of entropies" if fit == Fit.ENTROPY and any(map(subscript_of, others)) else ""
