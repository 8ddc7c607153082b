"""The role of each cell of a file. A number that was given none is not judged, so none can be forgotten."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum
from fractions import Fraction
from itertools import filterfalse
from typing import Generic, NamedTuple, TypeVar

from precise_entropy.files.cells import read_number
from precise_entropy.files.rows import Document, Row, skipped_notes
from precise_entropy.text import counted, printable, shorten

Entry = TypeVar("Entry")
Role = Enum("Role", ["PARAMETER", "JUDGED", "BAR", "SETTING"])
HOLDS_A_NUMBER = re.compile(r"[\d¼-¾]|\bnan\b|\binf\b", re.IGNORECASE)
_MOST_NAMED = 5


class Cell(NamedTuple):
    row: Row
    column: int

    @property
    def text(self) -> str:
        return self.row.cell(self.column)


class Unjudged(tuple[str, ...]):
    """Each place that is not judged. `summary` names them in one line."""

    summary = ""

    def refuse(self) -> None:
        if self:
            raise ValueError(f"--strict allows nothing that is not judged: {self.summary}")


class Ledger(Generic[Entry]):
    """`documents` are the files by their names. The verdict is on `entries`."""

    def __init__(self, documents: Mapping[str, Document]) -> None:
        self.entries: list[Entry] = []
        self._rows = {name: document.rows for name, document in documents.items()}
        self._absent = [place for document in documents.values() for place in document.unread]
        self._roles: dict[Row | str, dict[int, Role]] = {}
        self._headings: dict[Row, Sequence[str]] = {}

    def submit(self, entry: Entry, cells: Iterable[Cell]) -> None:
        """A cell is judged only as a part of an entry."""
        self.entries.append(entry)
        self.enter(Role.JUDGED, cells)

    def enter(self, role: Role, cells: Iterable[Cell]) -> None:
        for row, column in cells:
            entered = self._roles.setdefault(_key(row), {}).setdefault(column, role)
            assert entered == role, f"{row.place} has a cell with two roles"

    def enter_settings(self, rows: Iterable[Row]) -> None:
        self.enter(Role.SETTING, (Cell(row, k) for row in rows for k in range(len(row.cells))))

    def enter_headings(self, rows: Iterable[Row], headings: Sequence[str]) -> None:
        self._headings |= dict.fromkeys(rows, headings)

    def enter_absent(self, places: Iterable[str]) -> None:
        """What is due, and has no cell."""
        self._absent += places

    def is_free(self, cell: Cell) -> bool:
        return cell.column not in self._roles.get(_key(cell.row), ())

    def is_idle(self, row: Row) -> bool:
        return _key(row) not in self._roles

    @property
    def idle_rows(self) -> list[Row]:
        return [row for rows in self._rows.values() for row in rows if self.is_idle(row)]

    def skipped_notes(self, lacking: str, but: Iterable[Row] = ()) -> list[str]:
        shown = set(self.idle_rows).difference(but)
        return [
            self._prefix(name) + note
            for name, rows in self._rows.items()
            for note in skipped_notes([row for row in rows if row in shown], lacking)
        ]

    def unjudged(self, with_lines: bool = True) -> Unjudged:
        """Without `with_lines`, it leaves out the lines that `skipped_notes` lists."""
        groups = {place: place for place in self._absent}
        for name, rows in self._rows.items():
            for row in rows if with_lines else filterfalse(self.is_idle, rows):
                for part, is_column in self._unjudged_parts(row):
                    place = f"{self._prefix(name)}{row.place}{', ' if is_column else ' '}{part}"
                    groups[place] = self._prefix(name) + part if is_column else place
        counts = Counter(groups.values())
        named = [
            group if group in groups else f"{group} ({counted(count, 'cell')})"
            for group, count in list(counts.items())[:_MOST_NAMED]
        ]
        if len(counts) > _MOST_NAMED:
            named.append(f"and {len(counts) - _MOST_NAMED} more")
        found = Unjudged(groups)
        found.summary = printable("; ".join(named))
        return found

    def _unjudged_parts(self, row: Row) -> Iterator[tuple[str, bool]]:
        if self.is_idle(row):
            is_format_header = not row.line and not row.is_prose
            if not is_format_header and HOLDS_A_NUMBER.search(" ".join([*row.cells, row.aside])):
                yield f"({shorten(row.text)!r})", False
            return
        roles, headings = self._roles[_key(row)], self._headings.get(row, ())
        for k, cell in enumerate(row.cells):
            if k not in roles and HOLDS_A_NUMBER.search(cell):
                heading = headings[k] if k < len(headings) else ""
                is_named = heading and headings.count(heading) == 1
                yield f"column {shorten(heading)!r}" if is_named else f"column {k + 1}", True
        if HOLDS_A_NUMBER.search(row.aside):
            yield f"({shorten(row.aside)!r})", False

    def _prefix(self, name: str) -> str:
        return f"{name}: " if len(self._rows) > 1 else ""


def _key(row: Row) -> Row | str:
    """What a structured file says beside its tables is repeated above each of them."""
    return row.text if row.is_prose and not row.line else row


def number_in(cell: Cell) -> Fraction:
    try:
        return read_number(cell.text, f"column {cell.column + 1}").value
    except ValueError as error:
        raise cell.row.error(error) from None
