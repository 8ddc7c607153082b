"""The tables of coefficients in a file, and the rows of each.

A row that is lost or shifted gives a wrong entropy with no other sign, so what is ambiguous is refused.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from precise_entropy.files.cells import is_number
from precise_entropy.files.prose import pairs_in
from precise_entropy.files.rows import Row
from precise_entropy.recurrence.files.layout import (
    ASK,
    Layout,
    cell_value,
    column_role,
    find_header,
    guess_layout,
    header_layout,
)
from precise_entropy.text import shorten

_FIRST_ROW = re.compile(r"[\[{(]\s*[+-]?\.?[0-9][^\]})]*$|(?:alpha|beta|\b[ab])[_(\[]?0[)\]]? *=")
"""The opening of a list, or a name such as alpha_0, before a number."""
STARTS_AS_NUMBER = re.compile(r"[+\-−]?[.,]?[0-9]")


@dataclass(frozen=True)
class Options:
    """What the user has said about a file."""

    convention: str | None = None
    given: Layout | None = None
    width: int | None = None
    """The count of names in `--columns`."""
    first_index: int = 0
    splits_at_gaps: bool = False
    """Whether a blank line or a comment ends a block that has no index, as it does with `--block`."""
    is_last_row_needed: bool = False
    """Whether a constant tail follows, so that no row may be lost at the end."""


@dataclass(frozen=True)
class Block:
    layout: Layout
    header: Row | None
    data: list[Row]


def blocks_of(rows: list[Row], options: Options) -> Iterator[Block]:
    """One with no header of its own has the columns of the one before."""
    layout, has_header, may_have_header = None, False, True
    while rows:
        found = find_header(rows, options.convention) if may_have_header else None
        start, header = (0, None) if found is None else (found[0] + 1, rows[found[0]])
        may_have_header, has_header = found is not None, has_header or found is not None
        if options.given is not None:
            layout = replace(options.given, convention=found[1].convention if found else None)
        else:
            layout = found[1] if found else layout or guess_layout(rows)
        width = options.width or (None if has_header else len(layout.used))
        if layout.index is None:
            data, end = _unindexed(rows, start, layout, width, options)
        else:
            data, end = _indexed(rows, start, layout, header, options)
        if not data:
            raise ValueError(f"the file holds no row of coefficients in these columns; {ASK}")
        for row in data if options.width else ():
            if len(row.cells) > (options.width or 0):
                raise row.error(f"the row has {len(row.cells)} cells, and --columns names {options.width}")
        yield Block(layout, header, data)
        rows = [] if end is None else rows[rows.index(data[-1], start) + 1 :]


def _indexed(
    rows: list[Row], start: int, layout: Layout, header: Row | None, options: Options
) -> tuple[list[Row], int | None]:
    """The rows that start with the next index. A lost one shows as a gap, so other lines can be skipped."""
    assert layout.index is not None
    data: list[Row] = []
    first, end = options.first_index, None
    for position in range(start, len(rows)):
        row = rows[position]
        cell = row.cell(layout.index)
        if row.is_remark or not is_number(cell):
            later = (
                header_layout(rows, position, options.convention) if data and options.given is None else None
            )
            if later is not None and later != layout:
                end = position
                break
            continue
        index = cell_value(row, layout.index)
        if not data and index == 1 and _has_row_names(header, layout):
            first = 1
        is_whole = len(row.cells) > max(layout.used)
        if index == first + len(data) and (is_whole or (cell.isdigit() and len(row.cells) > 1)):
            data.append(row)
        elif is_whole and row.count_of_numbers >= len(layout.used):
            if not data or index != first:
                raise row.error(
                    f"the index is {shorten(cell)} where {first + len(data)} is "
                    f"due{_advice(data, index == 1, layout)}"
                )
            end = position
            break
    if options.is_last_row_needed and data:
        for row in rows[rows.index(data[-1], start) + 1 : end]:
            if not row.is_comment and STARTS_AS_NUMBER.match(row.cells[0]):
                raise row.error("this line is not a whole row, so the start of the constant tail is in doubt")
    return data, end


def _has_row_names(header: Row | None, layout: Layout) -> bool:
    """R quotes its headings, and counts the rows from 1 in a column that has none."""
    return header is not None and header.text.startswith('"') and layout.index == 0 and not header.cells[0]


def _advice(data: list[Row], starts_at_1: bool, layout: Layout) -> str:
    if data or not starts_at_1:
        return ""
    if layout.diagonal is None:
        return (
            "; if that row holds the mass, give --first-index 1, and if it holds beta_1, --columns _,beta+1"
        )
    return "; if that row holds alpha_0 and beta_0, give --first-index 1"


def _unindexed(
    rows: list[Row], start: int, layout: Layout, width: int | None, options: Options
) -> tuple[list[Row], int | None]:
    """The rows up to the next header or title. With no index, none between them may be skipped."""
    positions = [k for k in range(start, len(rows)) if looks_like_data(rows[k], width)]
    count = len(positions)
    for number, (one, next_one) in enumerate(pairwise(positions), 1):
        if _starts_a_block(rows, positions[0], one, next_one, options):
            count = number
            break
    while (
        count
        and count < len(positions)
        and not all(is_number(rows[positions[count - 1]].cell(k)) for k in layout.used[:1])
    ):
        count -= 1  # The title of the next block has a number in it.
    data = [rows[k] for k in positions[:count]]
    for row in data:
        # Its empty last cells were dropped; the mass and the last shifted off-diagonal may be empty.
        has_empty_end = row.unit != "line" or row.text[-1] in ",;|" or len(row.cells) > max(layout.used)
        if width is not None and (
            len(row.cells) > width or (len(row.cells) < width and (row.is_spaced or not has_empty_end))
        ):
            other = f"--columns names {width}" if options.width else f"the other rows have {width}"
            raise row.error(f"{shorten(row.text)!r} has {len(row.cells)} cells where {other}")
    if data:
        check_surroundings(rows, data)
    return data, None if count == len(positions) else positions[count]


def looks_like_data(row: Row, width: int | None) -> bool:
    if row.is_remark or not row.line:
        return False
    if STARTS_AS_NUMBER.match(row.cells[0]):
        return True
    is_setting = pairs_in(row.text).is_whole_line and any("=" in cell for cell in row.cells)
    return width in (None, len(row.cells)) and row.count_of_numbers > 0 and not is_setting


def _starts_a_block(rows: list[Row], first: int, one: int, next_one: int, options: Options) -> bool:
    """Whether the lines between two rows are a header, a title, or a comment like one above the first row."""
    if options.splits_at_gaps and rows[next_one].line > rows[one].line + 1:
        return True
    for position in range(one + 1, next_one):
        row = rows[position]
        if not row.is_comment or header_layout(rows, position, options.convention) is not None:
            return True
        if (
            not rows[one - 1].is_comment
            and _shape(row) in map(_shape, rows[:first])
            and row.count_of_numbers < len(row.cells)
        ):
            return True
    return False


def _shape(row: Row) -> str:
    return re.sub(r"[-+]?[\d.]+", "0", row.text)


def gaps_in(data: Sequence[Row]) -> list[Row]:
    """The rows that follow a blank line or a comment, unless most do."""
    after = [row for above, row in pairwise(data) if row.line > above.line + 1]
    return after if 2 * len(after) < len(data) else []


def check_surroundings(rows: list[Row], data: list[Row]) -> None:
    """With no index, a row that hides in a comment or behind a name would shift all the others."""
    first, last, width = rows.index(data[0]), rows.index(data[-1]), len(data[0].cells)
    for row in [row for row in rows[:first] if not row.is_comment and row.line][-1:]:
        is_record = row.is_prose and any(column_role(name) == "alpha" for name, _ in pairs_in(row.text).items)
        if (
            is_record
            or _FIRST_ROW.search(row.text)
            or (width > 1 and row.count_of_numbers >= width and all(map(is_number, row.cells[-width:])))
        ):
            raise row.error("this line seems to hold the first row; put the numbers on a line of their own")
    for row in rows[first:last]:
        if row.is_comment and row.count_of_numbers == len(row.cells):
            raise row.error("a row is commented out, which would shift the later ones; restore or delete it")
