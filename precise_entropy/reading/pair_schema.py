"""The schema of two lists of numbers, such as α and β, or nodes and weights, perhaps beside an index."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from precise_entropy.files.rows import Document, Row
from precise_entropy.reading.ledger import Cell, number_in
from precise_entropy.reading.schema import SKIP, Columns, NoHeaderError, Schema, Series, counts_up
from precise_entropy.text import shorten

SUBSCRIPT = r"(?:_?[({\[]?[kijn](?:\+1)?[)}\]]?|\+1)?"
_INDEX = re.compile(r"[kijn#]|index|idx|row")
_NO_PART_OF_NAME = re.compile(r"[\s$]|\((?:monic|orthonormal|the subscript)\)")


@dataclass(frozen=True, kw_only=True)
class PairSchema(Schema):
    fields: ClassVar[tuple[str, str]]
    """The names of the two lists."""
    titles: ClassVar[tuple[str, str]]
    """What notes call them."""
    noun: ClassVar[str]
    patterns: ClassVar[dict[str, str]]
    """The headings of each field."""
    file_names: ClassVar[tuple[str, str]]
    """What the name of a file of each list may hold."""
    choices: ClassVar[tuple[str, ...]]
    """The names that `--columns` takes."""
    is_ordered: ClassVar[bool] = True
    """Whether an index must count the rows."""

    keys: Collection[str] = ("k",)
    first_index: int = 0
    is_judged: bool = False
    """Whether a verdict must cover the last rows."""
    has_tail: bool = False
    """Whether known rows follow the last one."""
    splits_at_gaps: bool = False
    """Whether a blank line or a comment ends a block that has no index, as it does with `--block`."""

    def __post_init__(self) -> None:
        for name in self.given or ():
            if name not in (*self.choices, *SKIP):
                raise ValueError(
                    f"--columns takes {', '.join(self.choices)}, or _ to skip one; not {shorten(name)!r}"
                )
        counts = Counter(self.field_of(name) for name in self.given or () if name not in SKIP)
        if self.given is not None and (not counts[self.fields[1]] or max(counts.values()) > 1):
            raise ValueError(f"--columns needs {self.fields[1]}, and takes each name once")

    @property
    def ask(self) -> str:
        return f"name them with --columns, from {', '.join(self.choices)} and _"

    def field_of(self, heading: str) -> str | None:
        name = _NO_PART_OF_NAME.sub("", heading.lower())
        found = (field for field, pattern in self.patterns.items() if re.fullmatch(pattern, name))
        return "k" if _INDEX.fullmatch(name) else next(found, None)

    def named(self, headings: Sequence[str]) -> tuple[int | None, int] | None:
        """The positions of the two lists, if the headings say. The first may be absent."""
        fields = list(map(self.field_of, headings))
        return (
            (fields.index(self.fields[0]), fields.index(self.fields[1]))
            if {*self.fields} <= {*fields}
            else None
        )

    def contradicts(self, headings: Sequence[str], guess: Columns) -> bool:
        """Whether a name that is known stands over another column than the guess gives it."""
        due = guess.keys | {one.name: one.positions["value"] for one in guess.series}
        fields = [self.field_of(name) for name in headings]
        return any(field in ("k", *self.fields) and due.get(field) != k for k, field in enumerate(fields))

    def is_repeated(self, heading: str, other: str) -> bool:
        return self.field_of(heading) == self.field_of(other)

    def check_kind(self, document: Document, name: str) -> None:
        """Refuse one of our own files that holds something else."""

    def advice_on_index(self, columns: Columns) -> str:
        return ""

    def parted(self, rows: list[Row], columns: Columns) -> list[list[Row]]:
        """The blocks that only the cells of the rows tell apart."""
        return [rows]

    def placed(self, headings: Sequence[str], first: int | None, second: int) -> Columns:
        indices = [k for k, name in enumerate(headings) if self.field_of(name) == "k"]
        keys = {"k": indices[-1]} if indices else {} if headings[0] or self.given else {"k": 0}
        places = zip(self.fields, (first, second), strict=True)
        return Columns(
            keys, tuple(Series({"value": k}, name) for name, k in places if k is not None), headings
        )

    def by_order(self, width: int) -> Columns:
        """As `--columns` names them; or else the two lists, after an index if there are three."""
        names = self.given or ["k", *self.fields][-width:]
        fields = list(map(self.field_of, names))
        first = fields.index(self.fields[0]) if self.fields[0] in fields else None
        return replace(self.placed(names, first, fields.index(self.fields[1])), headings=[""] * len(names))

    def fields_in(self, row: Row) -> set[str]:
        cells = _words(row).cells
        if row.count_of_numbers or len(cells) < 2 or self.named([c for c in cells if c[-1:] != ":"]) is None:
            return set()
        return {"value", *filter(None, map(self.field_of, cells))}

    def columns(self, header: Row, body: Sequence[Row]) -> Columns:
        widths, header = [len(row.cells) for row in body[:5]], _words(header)
        width = max(widths, key=lambda one: (widths.count(one), one == len(header.cells), one), default=0)
        if header.is_comment and header.cells[0].endswith(":") and len(header.cells) == width + 1:
            header = replace(header, cells=header.cells[1:])  # As in "# columns: k alpha beta"
        header = header.as_header_over(width)
        headings, named = header.cells, self.named(header.cells)
        if width < 2 or named is None or (named[0] is None and len(headings) != width):
            raise NoHeaderError(f"the header does not fit the rows; {self.ask}")
        found, doubt = self.placed(headings, *named), ""
        fields = [self.field_of(name) for name in headings]
        if any(sum(self.is_repeated(headings[k], other) for other in headings) > 1 for k in found.values):
            doubt = "names a column twice, and the first of each is used"
        if header.is_spaced and None in fields[bool(found.keys) : max(found.used)]:
            # A heading of two words would shift every column after it.
            if len(headings) != width or header.is_sentence:
                raise NoHeaderError(f"the header does not fit the rows; {self.ask}")
            doubt = "has words that are not known, and each is counted as a column"
        if self.given is not None:
            return replace(
                self.by_order(width), headings=[*headings, *[""] * len(self.given)][: len(self.given)]
            )
        if width > len(headings) and not found.keys:  # The index has no name.
            return self.columns(replace(header, cells=("k", *headings), is_spaced=False), body)
        if widths[0] > len(headings) < width and counts_up(
            [row.cell(found.keys["k"] + 1) for row in body[:5]]
        ):
            raise ValueError(f"the rows have more columns than the header, and two of them count; {self.ask}")
        return replace(found, doubt=doubt)

    def unnamed_columns(self, rows: Sequence[Row]) -> Columns:
        if self.given is not None:
            return self.by_order(0)
        width = usual_width(rows)
        numeric = [row for row in rows if row.is_numeric and len(row.cells) == width]
        first, top = numeric[0], next(row for row in rows if row.is_numeric)
        texts = [row for row in rows[: rows.index(top)] if not row.count_of_numbers and not row.is_prose]
        over_top = [
            row for row in texts if len(row.as_header_over(len(top.cells)).cells) == len(top.cells) > 3
        ]
        if width > 3 or over_top:
            raise [first, *over_top][-1].error(
                f"there are {max(width, len(top.cells))} columns, "
                f"and no header that names just {' and '.join(self.fields)}; {self.ask}"
            )
        if width == 3 and any(number_in(Cell(row, 0)).denominator > 1 for row in numeric[:2]):
            raise first.error(f"there are 3 columns, and the first is no index; {self.ask}")
        if width == 2 and len(numeric) > 3 and counts_up([row.cells[0] for row in numeric[:4]]):
            raise first.error(f"the first of two columns may be an index; add a header, or {self.ask}")
        if (
            first.cells == ("0", "1")
            and numeric[1:]
            and all("." in c for row in numeric[1:] for c in row.cells)
        ):
            raise first.error(
                "this may be the header that pandas gives unnamed columns; delete it, or write 0.0 and 1.0"
            )
        guess, (one, other) = self.by_order(width), self.fields
        for row in texts[-1:]:
            if re.search(f"{other}.*{one}", row.text.lower().replace("α", "alpha").replace("β", "beta")):
                raise row.error(
                    f"this line names {other} before {one}; call the columns just that, or {self.ask}"
                )
            cells = row.as_header_over(width).cells
            if len(cells) == width and not row.is_sentence and self.contradicts(cells, guess):
                raise row.error(f"the header {shorten(row.text)!r} does not name both columns; {self.ask}")
        unread = [
            row.text[:120]
            for row in texts
            if len(row.as_header_over(width).cells) == width
            or (not row.is_comment and re.search(r"[\s,;]", row.text))
        ]
        doubt = f"{unread[-1]!r} is not understood, so the columns are taken by their order" if unread else ""
        return replace(guess, doubt=doubt)


def _words(header: Row) -> Row:
    """A header may have another separator than its rows."""
    if header.cells[1:]:
        return header
    return replace(header, cells=tuple(re.split(r"[\s,;]+", header.cells[0])), is_spaced=True)


def usual_width(rows: Sequence[Row]) -> int:
    """The count of columns of a file with no header."""
    widths = Counter(len(row.cells) for row in rows if row.is_numeric)
    if not widths:
        raise ValueError("the file holds no row of numbers")
    return 3 if 3 * widths[3] >= widths.total() else widths.most_common(1)[0][0]
