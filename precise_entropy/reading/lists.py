"""Numbers that come as whole lists: a few long rows, the halves of one column, or a file for each."""

import re
from dataclasses import dataclass, replace

from precise_entropy.files.cells import is_number, starts_as_number
from precise_entropy.files.rows import Row
from precise_entropy.reading.ledger import Cell
from precise_entropy.reading.pair_schema import PairSchema, usual_width
from precise_entropy.reading.runs import check_surroundings, looks_like_data
from precise_entropy.reading.schema import counts_up
from precise_entropy.text import shorten

_LABEL = re.compile(r"[#%\s]*(?:name:\s*)?\"?([^\s\"]+?)\"?\s*[:=]?")
_WIDEST_ROW = 3
"""A line of more numbers than an index and a pair is a list."""


@dataclass(frozen=True)
class Listed:
    cells: list[Cell]
    where: str
    """Where it stands, for a note."""
    label: str = ""
    label_row: Row | None = None
    index: list[Cell] | None = None
    """The column beside it that counts its numbers."""


def lists_in_rows(rows: list[Row], schema: PairSchema, width: int | None) -> list[Listed] | None:
    """The lists, if the sheet is a few long rows. `width` is the count of names in `--columns`."""
    body = [row for row in rows if not row.is_remark]
    long = [row for row in body if row.cells[1:] and all(map(starts_as_number, row.cells[1:]))]
    if not long or len(long) > max(_WIDEST_ROW, width or 0):
        return None
    length = max(len(row.cells) - (not starts_as_number(row.cells[0])) for row in long)
    is_labelled = len(long) > 1 and all(schema.field_of(row.cells[0].rstrip(":=") or "k") for row in long)
    strays = [row for row in body if row not in long and starts_as_number(row.cells[0])]
    if (not is_labelled and (length <= _WIDEST_ROW or length == width)) or len(strays) > 1:
        return None
    if strays:
        raise strays[0].error(f"this line is neither a title nor one of the lists of {schema.noun}")
    if len(long) == 1 < len(rows) and len(rows[rows.index(long[0]) - 1].cells) == len(long[0].cells):
        return None  # One row under a header
    if length == _WIDEST_ROW + 1 and width is None and long[1:] and counts_up([row.cells[0] for row in long]):
        raise long[0].error(f"the {schema.noun} may lie along the rows or down the columns; {schema.ask}")
    found, position = [], 0
    for row in long:
        labels = [(_label(above, schema), above) for above in rows[position : rows.index(row)]]
        position, start = rows.index(row) + 1, int(not starts_as_number(row.cells[0]))
        label, label_row = next((pair for pair in reversed(labels) if pair[0]), ("", None))
        cells = [Cell(row, k) for k in range(start, len(row.cells))]
        found.append(Listed(cells, row.place, row.cells[0].rstrip(":=") if start else label, label_row))
    return found


def lists_in_column(rows: list[Row], schema: PairSchema) -> list[Listed]:
    """The numbers of one column, as a list under each label."""
    labels = {row: label for row in rows if (label := _label(row, schema))}
    body = [row for row in rows if row not in labels and not row.is_remark and row.line]
    positions = [k for k, row in enumerate(body) if looks_like_data(row, 1)]
    data = body[positions[0] : positions[-1] + 1]
    for row in data:
        if len(row.cells) != 1 or not starts_as_number(row.cells[0]):
            raise row.error(f"{shorten(row.text)!r} stands among the rows, which have one number each")
    check_surroundings([row for row in rows if row not in labels], data, schema)
    taken, found = set(data), [Listed([], "the column")]
    for row in rows:
        if row in taken:
            found[-1].cells.append(Cell(row, 0))
        elif row in labels:
            # Of two labels with no number between them, neither says what follows.
            is_second = found[-1].label_row and not found[-1].cells
            found.append(Listed([], "the column", "" if is_second else labels[row], row))
    return [listed for listed in found if listed.cells]


def halves(lists: list[Listed], schema: PairSchema) -> list[Listed]:
    """All of the first list, and then as many of the second."""
    cells = [cell for listed in lists for cell in listed.cells]
    half, is_named = len(cells) // 2, len(lists) == 2 and all(listed.label for listed in lists)
    if not is_named and (len(cells) % 2 or len(lists) > 2 or len(lists[0].cells) not in (half, len(cells))):
        one, other = schema.fields
        raise (lists[-1].label_row if lists[1:] and lists[-1].label_row else cells[-1].row).error(
            f"one column must hold all the {one}s, then as many {other}s, but it has {len(cells)} numbers; "
            f"if it holds something else, {schema.ask}"
        )
    first, second = lists if lists[1:] else (replace(lists[0], cells=cells[:half]), Listed(cells[half:], ""))
    return [
        replace(first, where=f"the first {len(first.cells)} numbers"),
        replace(second, where=f"the other {len(second.cells)}"),
    ]


def only_list(rows: list[Row], schema: PairSchema) -> Listed:
    """The numbers of a file that holds one of the two lists, perhaps beside an index."""
    lists = lists_in_rows(rows, schema, None)
    if lists is None and usual_width(rows) == 1:
        lists = lists_in_column(rows, schema)
    data = [row for row in rows if looks_like_data(row, 2) and row.cells[0]]
    if lists is None and len(data) == 1 and data[0].is_numeric:
        lists = [Listed([Cell(data[0], k) for k in range(len(data[0].cells))], "")]
    elif (
        lists is None
        and counts_up([row.cells[0] for row in data])
        and all(len(row.cells) == 2 for row in data)
    ):
        above = [
            row
            for row in rows[: rows.index(data[0])]
            if len(row.cells) == 2 and schema.field_of(row.cells[1])
        ]
        label, label_row = (above[-1].cells[1], above[-1]) if above else ("", None)
        lists = [Listed([Cell(row, 1) for row in data], "", label, label_row, [Cell(row, 0) for row in data])]
    if lists is None or len(lists) > 1:
        raise ValueError("each of two files must hold one list of numbers, alone or beside an index")
    return lists[0]


def _label(row: Row, schema: PairSchema) -> str:
    """The name on a line that is nothing but the name of one of the lists."""
    match = None if is_number(row.cells[0]) else _LABEL.fullmatch(row.text)
    return match[1] if match and schema.field_of(match[1]) not in (None, "k") else ""
