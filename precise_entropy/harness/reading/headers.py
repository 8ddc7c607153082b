"""Which lines are headers. A file may have several, each for the rows below it."""

import re
from collections.abc import Iterator
from dataclasses import replace

from precise_entropy.files.cells import is_not_finite, is_number, starts_as_number
from precise_entropy.files.prose import pairs_in
from precise_entropy.files.rows import Row
from precise_entropy.harness.reading.choice import Request
from precise_entropy.harness.reading.columns import Columns, header_columns
from precise_entropy.harness.reading.headings import role_of, split_settings
from precise_entropy.quantities import Quantity
from precise_entropy.text import shorten

_MOST_CANDIDATES = 20


class NoHeaderError(ValueError):
    """No line above a row of results names its columns. The message says what the nearest attempt lacks."""


def find_headers(rows: list[Row], request: Request) -> Iterator[tuple[int, Columns]]:
    """The position of each header, and its columns. Without any, it raises `NoHeaderError`."""
    candidates: dict[int, Row] = {}
    current: Columns | None = None
    failure: ValueError | None = None
    for position, row in enumerate(rows):
        if _may_be_header(row, request.quantity):
            candidates[position] = row
            if len(candidates) > _MOST_CANDIDATES:
                del candidates[min(candidates, key=lambda k: (not candidates[k].is_comment, k))]
        elif candidates and not row.is_remark and any(map(starts_as_number, row.cells)):
            best = max(candidates, key=lambda k: (*_merit(candidates[k], row, request), k))
            header = candidates[best]
            if not _stands_over(header, row, request.quantity):
                continue
            candidates = {}
            if current is not None and not _replaces(header, row, current, request):
                continue
            try:
                current = header_columns(header, row, request)
            except ValueError as error:
                if current is not None or _merit(header, row, request)[0] == len(request.needed):
                    raise
                failure = failure or error
                continue
            yield best, current
    if current is None and candidates and failure is None:  # A header with no rows, or with none that reads
        best = max(candidates, key=lambda k: (*_merit(candidates[k], None, request), k))
        try:
            yield best, header_columns(candidates[best], None, request)
            return
        except ValueError as error:
            failure = error
    if current is None:
        raise NoHeaderError(str(failure or _no_header(rows, request)))


def _no_header(rows: list[Row], request: Request) -> ValueError:
    first = next((row for row in rows if not row.is_remark), rows[0])
    example = ",".join([*request.needed, "value"])
    unread = "" if first.count_of_numbers else f" ({shorten(first.text)!r} is not understood)"
    return first.error(f"no header names the columns{unread}; give them in order, as in --columns {example}")


def _roles(row: Row, quantity: Quantity) -> set[str]:
    """What the cells name, with the parameters that a heading or the corner of a wide table sets."""
    roles: set[str | None] = set()
    for cell in row.as_header().cells:
        roles |= {role_of(part, quantity) for part in {cell, *re.split(r"[\\/|]", cell)[:3]}}
        if roles - {None} and (settings := split_settings(cell, quantity)[1]):
            roles |= {*settings, "value"}
    if "state" in roles:
        roles |= {"n", "l", "m"}
    return {role for role in roles if role}


def _may_be_header(row: Row, quantity: Quantity) -> bool:
    if row.is_prose or (is_number(row.cells[0]) and row.line):
        return False
    if "=" in row.text and pairs_in(row.text).is_whole_line:
        return False
    cells = row.as_header().cells
    start = next((k for k, cell in enumerate(cells) if is_number(cell) or is_not_finite(cell)), None)
    if start is None:
        return bool(_roles(row, quantity))
    # A wide table, as in "n, 0.5, 1.5". One number there is more likely a setting, as in "lambda, 2".
    if not all(map(is_number, cells[start:])) or not start or not cells[start - 1]:
        return False
    names = [replace(row, cells=(cell,)) for cell in cells[:start] if cell]
    named = [_roles(name, quantity) & set(quantity.names) for name in names]
    is_wide = len(cells) - start > 1 or len(named[-1]) == 2
    return is_wide and all(named) and not any("=" in cell or starts_as_number(cell) for cell in cells[:start])


def _merit(header: Row, first: Row | None, request: Request) -> tuple[int, bool, bool, bool, bool]:
    roles = _roles(header, request.quantity)
    return (
        len(roles & set(request.needed)),
        not header.is_sentence,
        first is not None and _has_width_of(header, first),
        bool(roles & {"value", "lower"}),
        not header.is_comment,
    )


def _has_width_of(header: Row, row: Row) -> bool:
    cells = header.as_header().as_header_over(len(row.cells)).cells
    return len(cells) == len(row.cells) or (len(cells) > len(row.cells) and not header.is_spaced)


def _stands_over(header: Row, row: Row, quantity: Quantity) -> bool:
    """Whether `row` starts the results, and is not one more title."""
    cells = header.as_header().as_header_over(len(row.cells)).cells
    keys = [k for k, cell in enumerate(cells) if role_of(cell, quantity) in (*quantity.names, "state")]
    return not keys or starts_as_number(row.cell(keys[0])) or 2 * row.count_of_numbers > len(row.cells)


def _replaces(header: Row, row: Row, current: Columns, request: Request) -> bool:
    """Whether a line among the results is a new header, and not a remark that happens to name a column."""
    roles = _roles(header, request.quantity)
    if not _has_width_of(header, row) or header.as_header_over(len(row.cells)).is_sentence:
        return not header.is_comment and roles >= {*current.parameters, "value"}
    if header.is_comment:
        return roles >= current.parameters and (
            bool(roles & {"value", "lower"}) or any(series.name in header.cells for series in current.series)
        )
    return bool(roles & current.parameters) or any(series.name in header.cells for series in current.series)
