"""Files of recurrence coefficients. docs/recurrence.md lists the layouts.

A row that is lost or shifted gives a wrong entropy with no other sign, so what is ambiguous is refused.
"""

import re
from fractions import Fraction
from typing import Any

from precise_entropy.balls.exact import counted, shorten
from precise_entropy.errors import LimitError
from precise_entropy.files.cells import is_number
from precise_entropy.files.table import Row, read_table
from precise_entropy.files.text import FilePath
from precise_entropy.limits import MAX_ROWS
from precise_entropy.recurrence.coefficients import Recurrence, check_convention
from precise_entropy.recurrence.layout import Layout, cell_value, column_role, find_header, guess_layout

_FIRST_ROW = re.compile(r"[\[{(]\s*[+-]?\.?[0-9][^\]})]*$|(?:alpha|beta|\b[ab])[_(\[]?0[)\]]? *=")
"""The opening of a list, or a name such as alpha_0, before a number."""
_STARTS_AS_NUMBER = re.compile(r"[+\-−]?[.,]?[0-9]")


def read_recurrence(
    path: FilePath,
    convention: str | None = None,
    *,
    delimiter: str | None = None,
    first_index: int = 0,
    **options: Any,
) -> Recurrence:
    """The recurrence in a file. Its `notes` say which lines were skipped.

    The options are those of `Recurrence.monic`.
    """
    rows = read_table(path, delimiter)
    if len(rows) > 4 * MAX_ROWS:
        raise LimitError(f"the coefficients are past the limit of {MAX_ROWS} rows")
    header, layout = find_header(rows, convention)
    if layout is None:
        layout = guess_layout(rows)
    if layout is None:
        data, diagonal, coupling = _one_column(rows)
        used, said, mass_row = data, None, data[len(diagonal)]
        data = data[len(diagonal) :]
        reading = f"the first {len(diagonal)} numbers are the diagonal, and the rest the off-diagonal"
    else:
        used = data = _data_rows(rows, header, layout, first_index, strict=bool(options.get("constant_tail")))
        diagonal = [cell_value(row, layout.diagonal) for row in data]
        first = data[0]
        is_blank = not layout.is_shifted and (first.cells[layout.coupling :] or ("",))[0] in ("", "-")
        coupling = [Fraction(0) if is_blank else cell_value(first, layout.coupling)]
        coupling += [cell_value(row, layout.coupling) for row in data[1:]]
        said, mass_row = layout.convention, first
        reading = (
            f"column {layout.diagonal + 1} is the diagonal, and column {layout.coupling + 1} the off-diagonal"
        )
        if header and layout.may_be_swapped and min(diagonal[1:] + coupling[1:], default=0) > 0:
            raise header.error("either of a and b could be the diagonal; name them diagonal and offdiagonal")
        if layout.is_shifted:
            coupling, data = [Fraction(0), *coupling[:-1]], [first, *data[:-1]]
    if coupling[0] < 0:
        raise mass_row.error("the first off-diagonal value is the mass, and must not be negative")
    check_convention(convention or said)
    if layout is None or layout.index is None:
        _check_surroundings(rows, used)
    if header is None:
        _check_unread_header(rows, used[0])
    notes = [reading, *_skipped_note(rows, [*used, header] if header else used)]
    if convention and said and convention != said:
        notes.append(f"the header suggests {said} coefficients; they are read as {convention}, as asked")
    lines = [row.line for row in data]
    return Recurrence.from_columns(
        diagonal, coupling, str(convention or said), lines=lines, notes=notes, **options
    )


def _data_rows(
    rows: list[Row], header: Row | None, layout: Layout, first_index: int, strict: bool
) -> list[Row]:
    body = [row for row in rows if not row.is_comment and (header is None or row.line > header.line)]
    if layout.index is None:
        data = _unbroken(body, width=2 if header is None else None)
    else:
        data = _indexed(body, layout, first_index)
        for row in body if strict else ():
            if data and row.line > data[-1].line and _STARTS_AS_NUMBER.match(row.cells[0]):
                raise row.error("this line is not a whole row, so the start of the constant tail is in doubt")
    if not data:
        raise ValueError("the file holds no row of coefficients; three columns must be k, alpha_k and beta_k")
    return data


def _indexed(rows: list[Row], layout: Layout, first_index: int) -> list[Row]:
    """The rows that start with the next index. A lost one shows as a gap, so other lines can be skipped."""
    assert layout.index is not None
    data: list[Row] = []
    for row in rows:
        cell = row.cells[layout.index] if layout.index < len(row.cells) else ""
        if not is_number(cell):
            continue
        index, expected = cell_value(row, layout.index), first_index + len(data)
        is_whole = len(row.cells) > max(layout.diagonal, layout.coupling)
        if index == expected and (is_whole or (cell.isdigit() and len(row.cells) > 1)):
            data.append(row)
        elif is_whole and row.count_of_numbers >= 3:
            advice = (
                "; if that row holds alpha_0 and beta_0, give --first-index 1"
                if not data and index == 1
                else ""
            )
            raise row.error(f"the index is {shorten(cell)} where {expected} is due{advice}")
    return data


def _unbroken(rows: list[Row], width: int | None) -> list[Row]:
    """The rows from the first to the last that looks like data. With no index, none may be skipped."""

    def looks_like_data(row: Row) -> bool:
        same_width = width is None or len(row.cells) == width
        return bool(_STARTS_AS_NUMBER.match(row.cells[0])) or (same_width and row.count_of_numbers > 0)

    positions = [position for position, row in enumerate(rows) if looks_like_data(row)]
    data = rows[positions[0] : positions[-1] + 1] if positions else []
    for row in data:
        if width is not None and len(row.cells) != width:
            raise row.error(
                f"{shorten(row.text)!r} has {len(row.cells)} cells where the other rows have {width}"
            )
    return data


def _one_column(rows: list[Row]) -> tuple[list[Row], list[Fraction], list[Fraction]]:
    """All the α's, then all the β's, perhaps with a label between them."""
    body = [row for row in rows if not row.is_comment]
    labels = [
        row for row in body if len(row.cells) == 1 and column_role(row.cells[0].rstrip(":=")) is not None
    ]
    data = _unbroken([row for row in body if row not in labels], width=1)
    values = [cell_value(row, 0) for row in data]
    half, extra = divmod(len(values), 2)
    if extra:
        raise data[-1].error(
            f"one column must hold as many betas as alphas, but it has {len(values)} numbers"
        )
    for label in labels:
        above = sum(row.line < label.line for row in data)
        is_second = column_role(label.cells[0].rstrip(":=")) in ("beta", "root")
        if above not in ((half,) if is_second else (0, half)):
            raise label.error("one column must hold all the alphas, then as many betas")
    return data, values[:half], values[half:]


def _check_surroundings(rows: list[Row], data: list[Row]) -> None:
    """With no index, a row that hides in a comment or behind a name would shift all the others."""
    width = len(data[0].cells)
    above = [row for row in rows if row.line < data[0].line and not row.is_comment][-1:]
    for row in above:
        if _FIRST_ROW.search(row.text) or (
            width > 1 and row.count_of_numbers >= width and all(map(is_number, row.cells[-width:]))
        ):
            raise row.error("this line seems to hold the first row; put the numbers on a line of their own")
    for row in rows:
        if (
            row.is_comment
            and data[0].line < row.line < data[-1].line
            and row.count_of_numbers == len(row.cells)
        ):
            raise row.error("a row is commented out, which would shift the later ones; restore or delete it")


def _check_unread_header(rows: list[Row], first: Row) -> None:
    for row in [row for row in rows if row.line < first.line][-1:]:
        if not row.count_of_numbers and re.search(r"(beta|β).*(alpha|α)", row.text.lower()):
            raise row.error("this line names beta before alpha; call the columns just alpha and beta")


def _skipped_note(rows: list[Row], used: list[Row]) -> list[str]:
    taken = {row.line for row in used}
    skipped = [str(row.line) for row in rows if row.line not in taken]
    if not skipped:
        return []
    listed = ", ".join(skipped if len(skipped) <= 60 else [*skipped[:59], "...", skipped[-1]])
    return [f"skipped {counted(len(skipped), 'line')} with no coefficients: {listed}"]
