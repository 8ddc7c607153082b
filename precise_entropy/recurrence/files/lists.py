"""Coefficients that come as whole lists: two rows, the halves of one column, or a file for each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from precise_entropy.files.cells import is_number, starts_as_number
from precise_entropy.files.rows import Row
from precise_entropy.recurrence.files.blocks import check_surroundings, looks_like_data
from precise_entropy.recurrence.files.layout import ASK, column_role, counts_up, usual_width
from precise_entropy.text import shorten

_LABEL = re.compile(r"[#%\s]*(?:name:\s*)?\"?([^\s\"]+?)\"?\s*[:=]?")
_WIDEST_ROW = 3
"""A line of more numbers than k, α and β is a list."""


class Entry(NamedTuple):
    row: Row
    column: int

    @property
    def text(self) -> str:
        return self.row.cell(self.column)


@dataclass(frozen=True)
class Listed:
    """One list of numbers."""

    entries: list[Entry]
    where: str
    """Where it stands, for a note."""
    label: str = ""
    label_row: Row | None = None
    first_index: int | None = None
    """Where its own column of indices starts."""


def lists_in_rows(rows: list[Row], width: int | None) -> list[Listed] | None:
    """The lists, if the file is a few long rows. `width` is the count of names in `--columns`."""
    long = [
        row
        for row in rows
        if not row.is_remark and row.cells[1:] and all(map(starts_as_number, row.cells[1:]))
    ]
    lengths = [len(row.cells) - (not starts_as_number(row.cells[0])) for row in long]
    is_labelled = bool(long) and all(column_role(row.cells[0].rstrip(":=")) for row in long) and len(long) > 1
    if not long or len(long) > max(_WIDEST_ROW, width or 0):
        return None
    if not is_labelled and (max(lengths) <= _WIDEST_ROW or max(lengths) == width):
        return None
    if stray := [
        row for row in rows if row not in long and not row.is_remark and starts_as_number(row.cells[0])
    ]:
        if len(stray) > 1:
            return None
        raise stray[0].error("this line is neither a title nor one of the lists of coefficients")
    if len(long) == 1 and len(rows) > 1 and len(rows[rows.index(long[0]) - 1].cells) == len(long[0].cells):
        return None  # One row under a header
    if max(lengths) == _WIDEST_ROW + 1 and width is None and counts_up([row.cells[0] for row in long]):
        raise long[0].error(f"the coefficients may lie along the rows or down the columns; {ASK}")
    found, position = [], 0
    for row in long:
        start = int(not starts_as_number(row.cells[0]))
        labels = [above for above in rows[position : rows.index(row)] if _label(above)]
        position = rows.index(row) + 1
        entries = [Entry(row, k) for k in range(start, len(row.cells))]
        label_row = row if start else labels[-1] if labels else None
        label = row.cells[0].rstrip(":=") if start else _label(label_row) if label_row else ""
        found.append(Listed(entries, row.place, label, label_row))
    return found


def lists_in_column(rows: list[Row]) -> list[Listed]:
    """The numbers of one column, as a list under each label."""
    labels = [row for row in rows if _label(row)]
    body = [row for row in rows if row not in labels and not row.is_remark and row.line]
    positions = [k for k, row in enumerate(body) if looks_like_data(row, 1)]
    data = body[positions[0] : positions[-1] + 1]
    for row in data:
        if len(row.cells) != 1 or not starts_as_number(row.cells[0]):
            raise row.error(f"{shorten(row.text)!r} stands among the rows, which have one number each")
    check_surroundings([row for row in rows if row not in labels], data)
    taken, found = set(data), [Listed([], "the column")]
    for row in rows:
        if row in taken:
            found[-1].entries.append(Entry(row, 0))
        elif row in labels:
            # Of two labels with no number between them, neither says what follows.
            label = "" if found[-1].label_row and not found[-1].entries else _label(row)
            found.append(Listed([], "the column", label, row))
    return [listed for listed in found if listed.entries]


def halves(lists: list[Listed]) -> list[Listed]:
    """All the α's, then as many β's."""
    entries = [entry for listed in lists for entry in listed.entries]
    half, extra = divmod(len(entries), 2)
    is_named = len(lists) == 2 and all(listed.label for listed in lists)
    if len(lists) > 2 or (len(lists) == 2 and not is_named and len(lists[0].entries) != half):
        assert lists[-1].label_row is not None
        raise lists[-1].label_row.error("one column must hold all the alphas, then as many betas")
    if extra and not is_named:
        raise entries[-1].row.error(
            f"one column must hold as many betas as alphas, but it has {len(entries)} numbers; "
            "for the off-diagonal alone, give --columns beta or --columns beta+1"
        )
    first, second = (
        lists if len(lists) == 2 else (replace(lists[0], entries=entries[:half]), Listed(entries[half:], ""))
    )
    return [
        replace(first, where=f"the first {len(first.entries)} numbers"),
        replace(second, where=f"the other {len(second.entries)}"),
    ]


def only_list(rows: list[Row], name: str) -> Listed:
    """The numbers of a file that holds one of the two coefficients, perhaps beside an index."""
    lists = lists_in_rows(rows, None)
    if lists is None and usual_width(rows) == 1:
        lists = lists_in_column(rows)
    if lists is None:
        data = [row for row in rows if looks_like_data(row, 2) and row.cells[0]]
        if all(len(row.cells) == 2 for row in data) and counts_up([row.cells[0] for row in data]):
            headers = [
                row
                for row in rows[: rows.index(data[0])]
                if len(row.cells) == 2 and column_role(row.cells[1])
            ]
            label, label_row = (headers[-1].cells[1], headers[-1]) if headers else ("", None)
            start = int(not counts_up(["-0", *(row.cells[0] for row in data[1:2])]))
            lists = [Listed([Entry(row, 1) for row in data], "", label, label_row, start)]
        elif len(data) == 1 and data[0].is_numeric:
            lists = [Listed([Entry(data[0], k) for k in range(len(data[0].cells))], "")]
    if lists is None or len(lists) > 1:
        raise ValueError("each of two files must hold one list of numbers, alone or beside an index")
    return replace(lists[0], where=name)


def is_index(entries: Sequence[Entry]) -> bool:
    return counts_up([entry.text for entry in entries])


def _label(row: Row) -> str:
    """The name on a line that is nothing but the name of one of the coefficients."""
    match = None if is_number(row.cells[0]) else _LABEL.fullmatch(row.text)
    return match[1] if match and column_role(match[1]) not in (None, "index") else ""
