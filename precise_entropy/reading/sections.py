"""Which lines are headers. A sheet may have several, each for the rows below it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from precise_entropy.files.cells import is_number, starts_as_number
from precise_entropy.files.prose import pairs_in
from precise_entropy.files.rows import Row
from precise_entropy.reading.schema import Columns, NoHeaderError, Schema
from precise_entropy.text import shorten

_MOST_CANDIDATES, _MOST_ATTEMPTS = 20, 200


class Section(NamedTuple):
    columns: Columns
    above: list[Row]
    """The lines above the first header of the sheet."""
    rows: list[Row]


def sections_of(rows: list[Row], schema: Schema) -> Iterator[Section]:
    """It raises `NoHeaderError` if there is no header, and the schema needs one."""
    failures: list[ValueError] = []
    header, first = _next_header(rows, 0, schema, None)
    is_first = True
    while header < len(rows) and len(failures) < _MOST_ATTEMPTS:
        following = _next_header(rows, first, schema, rows[header])
        line, keys = rows[header], _key_columns(rows[header], rows[first : first + 1], schema)
        body = [row for row in rows[first : following[0]] if _is_data(row) and _stands_under(row, keys)]
        try:
            columns = replace(schema.columns(line, body), header=line)
        except ValueError as error:
            is_title = isinstance(error, NoHeaderError) or not schema.fields_in(line) >= set(schema.needed)
            if not (is_first and is_title):
                raise line.error(ValueError(error) if isinstance(error, NoHeaderError) else error) from None
            failures.append(line.error(error))
            following = _next_header(rows, first, schema, None)
            if following[1] == len(rows):
                break
        else:
            yield Section(columns, rows[:header] if is_first else [], rows[header + 1 : following[0]])
            is_first = False
        header, first = following
    if is_first:
        if (unnamed := schema.unnamed_columns(rows)) is None:
            raise NoHeaderError(str(failures[0] if failures else _no_header(rows, schema)))
        yield Section(unnamed, [], rows)


def has_header(rows: list[Row], schema: Schema) -> bool:
    header, first = _next_header(rows, 0, schema, None)
    try:
        return first < len(rows) and next(sections_of(rows, schema)).columns.header is not None
    except ValueError:
        return header < len(rows) and len(rows[header].cells) >= len(rows[first].cells) - 1 > 0


def _no_header(rows: list[Row], schema: Schema) -> ValueError:
    first = next((row for row in rows if not row.is_remark), rows[0])
    example = ",".join([*schema.needed, "value"])
    unread = "" if first.count_of_numbers else f" ({shorten(first.text)!r} is not understood)"
    return first.error(f"no header names the columns{unread}; give them in order, as in --columns {example}")


def _next_header(rows: list[Row], start: int, schema: Schema, current: Row | None) -> tuple[int, int]:
    """Its position and that of its first row. The end of the sheet stands for none."""
    candidates: list[int] = []
    for position in range(start, len(rows)):
        row = rows[position]
        if _may_be_header(row, schema):
            candidates.append(position)
            if len(candidates) > _MOST_CANDIDATES:
                candidates.remove(min(candidates, key=lambda k: (not rows[k].is_comment, k)))
        elif candidates and _is_data(row):
            best = max(candidates, key=lambda k: (*_merit(rows[k], row, schema), k))
            if _stands_under(row, _key_columns(rows[best], [row], schema)):
                if current is None or _replaces(rows[best], row, current, schema):
                    return best, position
                candidates = []
    if current is None and candidates:
        return max(candidates, key=lambda k: (*_merit(rows[k], None, schema), k)), len(rows)
    return len(rows), len(rows)


def _is_data(row: Row) -> bool:
    return bool(row.line) and not row.is_remark and any(map(starts_as_number, row.cells))


def _may_be_header(row: Row, schema: Schema) -> bool:
    if row.is_prose or (is_number(row.cells[0]) and row.line):
        return False
    return not ("=" in row.text and pairs_in(row.text).is_whole_line) and bool(schema.fields_in(row))


def _merit(header: Row, first: Row | None, schema: Schema) -> tuple[int, bool, bool, bool, bool]:
    fields = schema.fields_in(header)
    return (
        len(fields & set(schema.required)),
        not header.is_sentence,
        first is not None and _has_width_of(header, first),
        bool(fields & {"value", "lower"}),
        not header.is_comment,
    )


def _has_width_of(header: Row, row: Row) -> bool:
    cells = header.as_header_over(len(row.cells)).cells
    return len(cells) == len(row.cells) or (len(cells) > len(row.cells) and not header.is_spaced)


def _key_columns(header: Row, below: list[Row], schema: Schema) -> list[int]:
    cells = header.as_header_over(len(below[0].cells)).cells if below else ()
    return [k for k, cell in enumerate(cells) if schema.field_of(cell) in (*schema.keys, "state")]


def _stands_under(row: Row, keys: list[int]) -> bool:
    """Whether the line is a row of the table, and not a title."""
    return not keys or starts_as_number(row.cell(keys[0])) or 2 * row.count_of_numbers > len(row.cells)


def _replaces(header: Row, row: Row, current: Row, schema: Schema) -> bool:
    """Whether a line among the results is a new header, and not a remark that happens to name a column."""
    fields, keys = schema.fields_in(header), schema.fields_in(current) & set(schema.keys)
    if not _has_width_of(header, row) or header.as_header_over(len(row.cells)).is_sentence:
        return not header.is_comment and fields >= {*keys, "value"}
    repeats = any(
        cell and schema.field_of(cell) not in (*keys, "state")
        for cell in set(current.cells) & set(header.cells)
    )
    if header.is_comment:
        return fields >= keys and (bool(fields & {"value", "lower"}) or repeats)
    return bool(fields & keys) or repeats or (not keys and "value" in fields)
