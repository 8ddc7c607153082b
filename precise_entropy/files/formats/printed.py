"""Tables as pandas, R and others print them: with row names that have no heading, and perhaps cut short."""

import re
from collections.abc import Iterator
from dataclasses import replace

from precise_entropy.files.cells import is_number
from precise_entropy.files.rows import Row

_SHAPE = re.compile(
    r"\[\d+ rows x \d+ columns\]|Name: .*dtype: \w+|dtype: \w+|\d+(?:×\d+|-element) \w+\{.*\}:"
)
_TYPES = re.compile(r"(?:<\w+>\s*)+")
_ROWS_LEFT_OUT = re.compile(r"\[ reached .*omitted|# \S+ (?:with )?[\d,]+ more (?:rows?|variables?)")
_SCALE = re.compile(r"1\.0e[-+]\d+ +\*")
_DOTS = ("..", "...")
_ROW_NAME = re.compile(r"\d+:?|\[\d+,\]")
_MOST_TITLE_LINES = 200


def with_row_names(rows: list[Row], lines: list[str]) -> tuple[list[Row], list[str]]:
    """The rows with a blank heading above the row names, and a note if one was added."""
    _check_whole(rows)
    rows = [
        Row.prose(row.line, row.text) if _SHAPE.fullmatch(row.text) or _TYPES.fullmatch(row.text) else row
        for row in rows
    ]
    body = [row for row in rows if not row.is_remark]
    if body and all(re.fullmatch(r"\[,\d+\]", cell) for cell in body[0].cells):  # A matrix with no names
        rest = [
            row if row.is_remark else replace(row, cells=row.cells[1:]) for row in rows if row is not body[0]
        ]
        return [replace(body[0], cells=(body[0].text,), is_comment=True), *rest], [
            "the first column is taken as R's row names"
        ]
    for position, header in enumerate(body[:_MOST_TITLE_LINES]):
        if header.count_of_numbers and is_number(header.cells[0]):
            break
        below = body[position + 1 :]
        if len(below) > 1 and (merged := _with_index_names(header, below[0], below[1], lines)):
            filled = dict(_filled(below[1:], len(below[0].cells), lines)) | {header: merged}
            return [filled.get(row, row) for row in rows if row is not below[0]], [
                f"lines {header.line} and {below[0].line} are read as one header"
            ]
        if _lacks_a_heading(header, below, lines):
            named = replace(header, cells=("", *header.cells))
            return [named if row is header else _plain_name(row, header) for row in rows], [
                "the first column has no heading, and is taken as the row names"
            ]
    return rows, []


def _filled(rows: list[Row], levels: int, lines: list[str]) -> Iterator[tuple[Row, Row]]:
    """pandas leaves an outer level of the index blank where it repeats."""
    above = rows[0]
    for row in rows[1:]:
        blank = len(above.cells) - len(row.cells)
        is_short = (
            0 < blank < levels and lines[row.line - 1].startswith(" ") and _ends_with(rows[0], row, lines)
        )
        above = replace(row, cells=above.cells[:blank] + row.cells) if is_short else row
        yield row, above


def _plain_name(row: Row, header: Row) -> Row:
    if row.line < header.line or not _ROW_NAME.fullmatch(row.cells[0]):
        return row
    return replace(row, cells=(row.cells[0].strip("[,]:"), *row.cells[1:]))


def _check_whole(rows: list[Row]) -> None:
    has_shape = any(_SHAPE.fullmatch(row.text) for row in rows)
    for position, row in enumerate(rows):
        if _SCALE.fullmatch(row.text):
            raise row.error(
                "MATLAB has scaled the numbers below by this factor; print them with format longE"
            )
        has_dots = row.cells[0] in _DOTS and row.cells[-1] in _DOTS and len(row.cells) > 2
        if _ROWS_LEFT_OUT.match(row.text) or (
            row.is_spaced and (has_dots or (has_shape and any(cell in _DOTS for cell in row.cells)))
        ):
            raise row.error("the table was cut short when it was printed; print all of it, or save it as CSV")
        if (
            row.is_spaced
            and not row.is_comment
            and row.cells[-1] == "\\"
            and rows[position + 1 : position + 2]
        ):
            raise row.error("the table was folded when it was printed; print it wider, or save it as CSV")


def _ends_with(header: Row, row: Row, lines: list[str]) -> bool:
    """Both programs indent the header, and align its last heading with the end of each row."""
    above, beneath = lines[header.line - 1].rstrip(), lines[row.line - 1].rstrip()
    return header.is_spaced and len(above) == len(beneath)


def _lacks_a_heading(header: Row, below: list[Row], lines: list[str]) -> bool:
    if not below or header.count_of_numbers or not below[0].count_of_numbers:
        return False
    data = [row for row in below if row.count_of_numbers > 1] or below[:1]
    if len(data[0].cells) != len(header.cells) + 1 or data[0] is not below[0]:
        return False
    if header.text.startswith('"') and all(row.text.startswith('"') for row in data):
        return True
    first = lines[data[0].line - 1]
    indent = len(lines[header.line - 1]) - len(lines[header.line - 1].lstrip())
    if _ends_with(header, data[0], lines) and first[:indent].split() == [data[0].cells[0]]:
        return True
    # R's write.table without quotes. A decimal comma would add a cell too, so commas do not count.
    counts = [row.cells[0] for row in data] == [str(k + 1) for k in range(len(data))]
    return counts and len(data) > 1 and "," not in header.text and all(row.cells[1].isdigit() for row in data)


def _with_index_names(upper: Row, lower: Row, first: Row, lines: list[str]) -> Row | None:
    """pandas puts the index's names on a second line, and in a pivot table the columns' name on the first."""
    if lower.count_of_numbers or not first.count_of_numbers or not _ends_with(upper, first, lines):
        return None
    spare = len(upper.cells) + len(lower.cells) - len(first.cells)
    if spare == 0 and not upper.count_of_numbers and lines[upper.line - 1].startswith(" " * len(lower.text)):
        return replace(upper, cells=(*lower.cells, *upper.cells))
    if spare == 1 and upper.cells[0].isidentifier() and 0 < upper.count_of_numbers == len(upper.cells) - 1:
        return replace(upper, cells=(*lower.cells, *(f"{upper.cells[0]}={cell}" for cell in upper.cells[1:])))
    return None
