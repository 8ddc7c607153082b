"""What every format is turned into: sheets of rows of cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any

from precise_entropy.files.cells import is_not_finite, is_number
from precise_entropy.text import counted, shorten

TABLE_KIND = "precise-entropy reference table"
"""What the heading of one of our own tables says."""
_OWN_KIND = re.compile(r"precise-entropy [\w ]+\W+format \d")
_FIELD = re.compile(
    r'"?[#%]\s*(quantity|definition|weight|potential|wave|mass|support|integers|masses|let|measure|order|base|harmonics'
    r'|digits|decimals|rows|grid|convention|uncertainty):\s*(.*?)[\s",;]*'
)
_MOST_LISTED = 60
_LINKING_WORDS = ("and", "are", "by", "for", "from", "is", "of", "the", "then", "to", "versus", "vs", "with")


@dataclass(frozen=True, eq=False)
class Row:
    """A line that is not blank, without its empty last cells. A comment's cells lack its mark."""

    line: int
    cells: tuple[str, ...]
    text: str
    is_comment: bool = False
    is_prose: bool = False
    """Whether the format sets it apart from the table, as a caption or a log's message."""
    is_spaced: bool = False
    """Whether spaces part its cells, so that a heading of two words counts as two."""
    unit: str = "line"
    """What `line` counts: "line", or for example "sheet 'B', row"."""
    aside: str = ""
    """The text of the line that is in no cell, such as a remark at its end."""
    has_empty_below: bool = False
    """Whether the next row has cells that are all empty."""

    @classmethod
    def of(cls, line: int, cells: Iterable[str], unit: str = "line") -> "Row":
        kept = list(cells)
        while kept and not kept[-1]:
            kept.pop()
        return cls(line, tuple(kept), ", ".join(kept), unit=unit)

    @classmethod
    def prose(cls, line: int, text: str, unit: str = "line") -> "Row":
        return cls(line, (text.strip(),), text.strip(), is_prose=True, unit=unit)

    @property
    def is_remark(self) -> bool:
        return self.is_comment or self.is_prose

    @property
    def is_sentence(self) -> bool:
        """Whether spaces part its cells, and one is a word such as "and", which heads no column."""
        return self.is_spaced and any(cell.lower() in _LINKING_WORDS for cell in self.cells)

    @property
    def is_numeric(self) -> bool:
        return bool(self.line) and not self.is_remark and all(map(is_number, self.cells))

    @property
    def count_of_numbers(self) -> int:
        """A format's own names, on line 0, are never numbers."""
        return sum(is_number(cell) or is_not_finite(cell) for cell in self.cells) if self.line else 0

    @property
    def place(self) -> str:
        """Line 0 is for names that a format keeps outside its rows."""
        return (
            f"{self.unit} {self.line}" if self.line else f"{self.unit.rpartition(' ')[0]} the heading".strip()
        )

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def error(self, cause: object) -> ValueError:
        """An error that names this line. One that wraps another keeps its class."""
        kind = type(cause) if isinstance(cause, ValueError) else ValueError
        return kind(f"{self.place}: {cause}")

    def as_header(self) -> "Row":
        """With a heading such as "m = 1" in one cell."""
        if not self.is_spaced or "=" not in self.text:
            return self
        return replace(self, cells=tuple(re.sub(r"\0?=\0?", "=", "\0".join(self.cells)).split("\0")))

    def as_header_over(self, width: int) -> "Row":
        """With headings of several words in one cell each, if wider gaps part exactly `width` of them."""
        if not self.is_spaced or len(self.cells) <= width:
            return self
        if len((joined := self.as_header()).cells) <= width:
            return joined
        cells = tuple(re.split(r"\s{2,}|\t", self.text.lstrip("#%!/ \t")))
        return replace(self, cells=cells, is_spaced=False) if len(cells) == width else joined


@dataclass(frozen=True)
class Sheet:
    """One table of a file: all of a text file, a sheet of a workbook, a `tabular`, or arrays side by side."""

    rows: list[Row]
    name: str = ""
    is_array: bool = False
    """Whether it was made of arrays, whose lengths are their own and which may lie either way round."""


@dataclass(frozen=True)
class Document:
    sheets: list[Sheet]
    notes: list[str] = field(default_factory=list)
    """What the reader guessed or left out."""
    heading: dict[str, Any] | None = None
    """The heading, if this is one of our reference tables."""
    unread: tuple[str, ...] = ()
    """The parts of the file that are in no sheet, or that it lacks."""
    is_workbook: bool = False

    @property
    def rows(self) -> list[Row]:
        return [row for sheet in self.sheets for row in sheet.rows]


def without_empty(rows: Iterable[Row]) -> list[Row]:
    kept: list[Row] = []
    for row in rows:
        if row.cells:
            kept.append(row)
        elif kept and not kept[-1].has_empty_below:
            kept[-1] = replace(kept[-1], has_empty_below=True)
    return kept


def heading_rows(rows: Sequence[Row]) -> list[Row]:
    """The comments that make the heading of one of our own files."""
    comments = [row for row in rows if row.is_comment]
    kinds = [row for row in comments if _OWN_KIND.search(row.text)][:1]
    return kinds and kinds + list(
        {match[1]: row for row in comments if (match := _FIELD.fullmatch(row.text))}.values()
    )


def commented_fields(rows: Sequence[Row]) -> dict[str, str]:
    return {match[1]: match[2] for row in heading_rows(rows) if (match := _FIELD.fullmatch(row.text))}


def transposed(rows: Sequence[Row]) -> list[Row]:
    """A row for each column."""
    columns = zip_longest(*(row.cells for row in rows), fillvalue="")
    return [Row.of(number, cells, "column") for number, cells in enumerate(columns, 1)]


def quoted(texts: Iterable[str], most: int = 8) -> str:
    """Users' names, for a message."""
    names = [repr(shorten(text)) for text in texts]
    listed = ", ".join(names[:most])
    return listed if len(names) <= most else f"{listed} and {len(names) - most} more"


def listed_places(rows: Iterable[Row]) -> str:
    """Their numbers, with each long run as a range: "1, 4, 7-20"."""
    by_unit: dict[str, list[list[int]]] = {}
    for row in rows:
        runs = by_unit.setdefault(row.unit, [])
        if runs and row.line - runs[-1][-1] in (0, 1):
            runs[-1] += [row.line] * (row.line > runs[-1][-1])
        else:
            runs.append([row.line])
    parts = []
    for unit, runs in by_unit.items():
        texts = [f"{run[0]}-{run[-1]}" if len(run) > 6 else ", ".join(map(str, run)) for run in runs]
        texts = texts if len(texts) <= _MOST_LISTED else [*texts[: _MOST_LISTED - 1], "...", texts[-1]]
        parts.append(f"{unit} " * (unit != "line") + ", ".join(texts))
    return "; ".join(parts[:_MOST_LISTED]) + "; ..." * (len(parts) > _MOST_LISTED)


def skipped_notes(rows: Sequence[Row], lacking: str) -> list[str]:
    """The lines that were not used. What a format keeps outside its rows is quoted, as it has no number."""
    numbered = [row for row in rows if row.line]
    others = dict.fromkeys(row.text for row in rows if not row.line)
    return [f"skipped {counted(len(numbered), 'line')} with no {lacking}: {listed_places(numbered)}"] * bool(
        numbered
    ) + [f"skipped, with no {lacking}: {quoted(others)}"] * bool(others)
