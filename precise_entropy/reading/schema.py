"""What the reader must be told about a kind of file, and the tables that it then finds."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from precise_entropy.files.cells import is_number, read_number
from precise_entropy.files.rows import Row
from precise_entropy.reading.ledger import Cell, Ledger, Role
from precise_entropy.text import shorten

SKIP = ("", "_", "-", "skip")
"""How `--columns` skips one."""
_COUNTER = re.compile(r"|#|i|id|idx|index|row|no\.?|unnamed: 0|__index_level_0__", re.IGNORECASE)


class NoHeaderError(ValueError):
    """No line names the columns. The message says what the nearest attempt lacks."""


@dataclass(frozen=True)
class Series:
    """A column of values, with those of its bars. Its heading may set parameters too."""

    positions: dict[str, int]
    name: str
    settings: dict[str, str] = field(default_factory=dict)
    doubt: str = ""
    """Why its heading may name another quantity."""


@dataclass(frozen=True)
class Columns:
    keys: dict[str, int]
    """The columns that tell the rows apart: parameters, labels of states, or an index."""
    series: tuple[Series, ...]
    headings: Sequence[str]
    header: Row | None = None
    notes: tuple[str, ...] = ()
    doubt: str = ""
    """What is not understood of the header."""

    @property
    def values(self) -> list[int]:
        return [k for series in self.series for k in series.positions.values()]

    @property
    def used(self) -> list[int]:
        return [*self.keys.values(), *self.values]

    @property
    def is_wide(self) -> bool:
        return bool(self.series[0].settings)

    @property
    def parameters(self) -> set[str]:
        """The parameters that each row gives."""
        labelled = ("n", "l") if "state" in self.keys else ()
        return {*self.keys, *labelled, *self.series[0].settings} - {"state"}


@dataclass(frozen=True, kw_only=True)
class Schema:
    """A *field* is what a heading can name: a key, "value", or a bar."""

    keys: Collection[str] = ()
    required: Collection[str] = ()
    """The keys that only the file can give."""
    fixed: Collection[str] = ()
    """The keys that the user gives."""
    titled: Collection[str] = ()
    """The keys that the titles of the sheet give. The reader fills it in."""
    given: Sequence[str] | None = None
    """The names of `--columns`."""

    @property
    def needed(self) -> list[str]:
        """The keys that must have a column."""
        return [name for name in self.required if name not in self.titled]

    def field_of(self, heading: str) -> str | None:
        raise NotImplementedError

    def fields_in(self, row: Row) -> set[str]:
        """What the line would name as a header."""
        return set() if row.count_of_numbers else set(filter(None, map(self.field_of, row.cells)))

    def columns(self, header: Row, body: Sequence[Row]) -> Columns:
        """The role of each column, from its heading and from all its cells."""
        raise NotImplementedError

    def unnamed_columns(self, rows: Sequence[Row]) -> Columns | None:
        """The columns of a sheet with no header."""
        return None

    def is_key(self, name: str, cell: str) -> bool:
        return is_number(cell)

    def understands(self, heading: str) -> bool:
        """Whether every digit in the heading of a column that is used has been read."""
        return True

    def agrees(self, name: str, value: str) -> bool:
        """Whether this is what the user gives for a key, or else its default."""
        return False


@dataclass(frozen=True)
class Block:
    """Rows of results under one header."""

    columns: Columns
    rows: list[Row]
    settings: dict[str, str] = field(default_factory=dict)
    """The parameters that titles set."""

    def cells(self, column: int) -> list[Cell]:
        return [Cell(row, column) for row in self.rows]

    def place(self, row: Row, series: Series) -> str:
        return f"{row.place}, column {shorten(series.name)!r}" if self.columns.is_wide else row.place


def enter_keys(columns: Columns, rows: Sequence[Row], schema: Schema, ledger: Ledger[Any]) -> None:
    """Give their roles to the headings, the keys, and any column that only counts the rows."""
    counters = [
        k
        for k, heading in enumerate(columns.headings)
        if k not in columns.used and _COUNTER.fullmatch(heading) and counts_up([row.cell(k) for row in rows])
    ]
    ledger.enter_headings(rows, columns.headings)
    ledger.enter(Role.PARAMETER, (Cell(row, k) for row in rows for k in [*columns.keys.values(), *counters]))
    if columns.header and all(schema.understands(columns.headings[k]) for k in columns.used):
        ledger.enter_settings([columns.header])


def counts_up(cells: Sequence[str]) -> bool:
    """Whether these are 0, 1, 2, … or 1, 2, 3, …"""
    try:
        values = [read_number(cell, "the index").value for cell in cells]
    except ValueError:
        return False
    return values in (list(range(len(values))), list(range(1, len(values) + 1)))
