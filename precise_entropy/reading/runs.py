"""Tables whose rows are told apart by their order, so that a lost row shifts the others.

With an index, a loss shows as a gap, and other lines may be skipped. With none, no line between rows may be.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from precise_entropy.files.cells import is_missing, is_number, starts_as_number
from precise_entropy.files.prose import pairs_in
from precise_entropy.files.rows import Row
from precise_entropy.reading.ledger import Cell, number_in
from precise_entropy.reading.pair_schema import PairSchema
from precise_entropy.reading.schema import Block, Columns
from precise_entropy.reading.sections import sections_of
from precise_entropy.text import shorten

_OPENS_A_LIST = re.compile(r"[\[{(]\s*[+-]?\.?[0-9][^\]})]*$|(?:alpha|beta|\b[ab])[_(\[]?0[)\]]? *=")
_STARTS_AS_ROW = re.compile(r"[+\-−±]?[.,]?[0-9]")
_WORD = re.compile(r"(?!nan|inf)[^\W\d_]{2}\D*", re.IGNORECASE)


def runs_of(rows: list[Row], schema: PairSchema) -> Iterator[Block]:
    """The blocks of a sheet. One with no header of its own has the columns of the one before."""
    # An index runs on under a header that each page repeats.
    pages = groupby(
        sections_of(rows, schema), lambda one: one.columns.headings if one.columns.keys else object()
    )
    for _, some in pages:
        first, *others = some
        columns, rest = first.columns, first.rows + [row for page in others for row in page.rows]
        widths = [len(row.cells) for row in rest if row.count_of_numbers and not row.is_remark][:1]
        for row in first.above:
            if row.is_numeric and [len(row.cells)] == widths != [1]:
                raise row.error(
                    f"a row of numbers stands above the header on {columns.header and columns.header.place}"
                )
        while rest:
            is_counted = columns.keys and schema.is_ordered
            data, rest = _counted(rest, columns, schema) if is_counted else _uncounted(rest, columns, schema)
            if not data:
                raise ValueError(f"the file holds no row of {schema.noun} in these columns; {schema.ask}")
            for row in data:
                if schema.given and len(row.cells) > len(schema.given):
                    raise row.error(
                        f"the row has {len(row.cells)} cells, and --columns names {len(schema.given)}"
                    )
            yield from (Block(columns, part) for part in schema.parted(data, columns))


def _counted(rows: list[Row], columns: Columns, schema: PairSchema) -> tuple[list[Row], list[Row]]:
    """The rows that have the next index, and the lines from where it starts again."""
    data, strays, rest = list[Row](), list[Row](), list[Row]()
    first, key, usual_strays = schema.first_index, columns.keys["k"], set[int]()
    for position, row in enumerate(rows):
        if row.is_remark or not row.line:
            continue
        index = number_in(Cell(row, key)) if is_number(row.cell(key)) else None
        if not data and index == 1 and key == 0 and columns.header and columns.header.text.startswith('"'):
            first = first if columns.headings[0] else 1  # R counts the rows from 1, in a column with no name.
        is_whole = len(row.cells) > max(columns.used)
        has_gaps = row.cell(key).isdigit() and len(row.cells) > 1
        if index == first + len(data) and (is_whole or has_gaps or (schema.is_judged and not row.is_spaced)):
            usual_strays |= {len(stray.cells) for stray in strays if data}
            data.append(row)
            strays = []
        elif index is not None and is_whole and row.count_of_numbers >= len(columns.used):
            if not data or index != first:
                advice = schema.advice_on_index(columns) if index == 1 and not data else ""
                raise row.error(
                    f"the index is {shorten(row.cell(key))} where {first + len(data)} is due{advice}"
                )
            rest = rows[position:]
            break
        else:
            strays.append(row)
    # No gap shows the loss of the last rows.
    for row in strays if data and (schema.is_judged or schema.has_tail) else ():
        values = [row.cell(k) for k in columns.values]
        is_row = any(map(starts_as_number, values)) and all(
            starts_as_number(v) or is_missing(v) for v in values
        )
        if is_row and not _WORD.fullmatch(row.cell(key)) and len(row.cells) not in usual_strays:
            raise row.error(f"{shorten(row.text)!r} could be a row, but its index cannot be read")
        if schema.has_tail and _STARTS_AS_ROW.match(row.cells[0]):
            raise row.error("this line is not a whole row, so the start of the constant tail is in doubt")
    return data, rest


def _uncounted(rows: list[Row], columns: Columns, schema: PairSchema) -> tuple[list[Row], list[Row]]:
    """The rows up to the next title, and the lines from there on if more rows follow."""
    width = len(columns.headings) if schema.given or columns.header is None else None
    words = len(columns.headings)
    positions = [k for k, row in enumerate(rows) if looks_like_data(row, words if row.is_spaced else width)]
    ends = (
        k
        for k, pair in enumerate(pairwise(positions), 1)
        if _starts_a_block(rows, positions[0], *pair, schema)
    )
    count = next(ends, len(positions))
    while 0 < count < len(positions) and not is_number(rows[positions[count - 1]].cell(columns.used[0])):
        count -= 1  # The title of the next block has a number in it.
    data = [rows[k] for k in positions[:count]]
    for row in data if width else ():
        # Its empty last cells were dropped, and some values may be empty.
        has_empty_end = row.unit != "line" or row.text[-1] in ",;|" or len(row.cells) > max(columns.used)
        if len(row.cells) != width and (
            len(row.cells) > len(columns.headings) or row.is_spaced or not has_empty_end
        ):
            other = f"--columns names {width}" if schema.given else f"the other rows have {width}"
            raise row.error(f"{shorten(row.text)!r} has {len(row.cells)} cells where {other}")
    if data:
        check_surroundings(rows, data, schema)
    return data, rows[positions[count - 1] + 1 :] if 0 < count < len(positions) else []


def looks_like_data(row: Row, width: int | None) -> bool:
    if row.is_remark or not row.line:
        return False
    is_setting = (
        "=" in row.text and pairs_in(row.text).is_whole_line and any("=" in cell for cell in row.cells)
    )
    has_numbers = width in (None, len(row.cells)) and row.count_of_numbers > 0 and not is_setting
    return has_numbers or _STARTS_AS_ROW.match(row.cells[0]) is not None


def _starts_a_block(rows: list[Row], first: int, one: int, next_one: int, schema: PairSchema) -> bool:
    """Whether the lines between two rows are a title, or a comment like one above the first row."""
    if schema.splits_at_gaps and rows[next_one].line > rows[one].line + 1:
        return True
    return any(
        not row.is_comment
        or (
            not rows[one - 1].is_comment
            and row.count_of_numbers < len(row.cells)
            and _shape(row) in map(_shape, rows[:first])
        )
        for row in rows[one + 1 : next_one]
    )


def _shape(row: Row) -> str:
    return re.sub(r"[-+]?[\d.]+", "0", row.text)


def gaps_in(data: Sequence[Row]) -> list[Row]:
    """The rows that follow a blank line or a comment, unless most do."""
    after = [row for above, row in pairwise(data) if row.line > above.line + 1]
    return after if 2 * len(after) < len(data) else []


def check_surroundings(rows: list[Row], data: list[Row], schema: PairSchema) -> None:
    """With no index, a row may hide behind a name, in a comment, or as empty cells."""
    first, last, width = rows.index(data[0]), rows.index(data[-1]), len(data[0].cells)
    for row in [row for row in rows[:first] if not row.is_comment and row.line][-1:]:
        names = [schema.field_of(name) for name, _ in pairs_in(row.text).items] if row.is_prose else []
        ends_as_row = width > 1 and row.count_of_numbers >= width and all(map(is_number, row.cells[-width:]))
        if schema.fields[0] in names or ends_as_row or _OPENS_A_LIST.search(row.text):
            raise row.error("this line seems to hold the first row; put the numbers on a line of their own")
    for row in rows[first:last]:
        if row.is_comment and row.count_of_numbers == len(row.cells):
            raise row.error("a row is commented out, which would shift the later ones; restore or delete it")
    below = [row for row in rows[last + 1 : last + 2] if not row.is_remark and re.search(r"\w", row.text)]
    is_lost = data[-1].has_empty_below or any(all(map(is_missing, row.cells)) for row in below)
    if is_lost and (schema.is_judged or schema.has_tail):
        raise data[-1].error("the row below has only empty cells, as NaN is often written; fill or delete it")
