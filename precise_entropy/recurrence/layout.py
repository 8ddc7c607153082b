"""Which column of a file of coefficients is which."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction

from precise_entropy.files.cells import read_number
from precise_entropy.files.table import Row

_SUBSCRIPT = r"(?:_?[({\[]?[kijn](?:\+1)?[)}\]]?)?"
_NAMES = {
    "index": r"[kijn#]|index|idx|row|",
    "root": rf"(?:sqrt|√)[_(]?(?:beta|β){_SUBSCRIPT}\)?|(?:off|sub|super)[-_]?diag(?:onal)?",
    "alpha": rf"[dq\\]?(?:alpha|α){_SUBSCRIPT}|diag(?:onal)?",
    "beta": rf"[dq\\]?(?:beta|β){_SUBSCRIPT}|a{_SUBSCRIPT}(?:\^2|²|\*\*2)",
    "a": rf"a{_SUBSCRIPT}",
    "b": rf"b{_SUBSCRIPT}",
}


@dataclass(frozen=True)
class Layout:
    """The columns of the index, the diagonal and the off-diagonal, and what the header says of them."""

    index: int | None
    diagonal: int
    coupling: int
    convention: str | None = None
    may_be_swapped: bool = False
    """Whether the header is `a b`, in which authors differ on which is the diagonal."""
    is_shifted: bool = False
    """Whether row k holds the off-diagonal of row k + 1."""


def cell_value(row: Row, column: int) -> Fraction:
    try:
        return read_number(row.cells[column] if column < len(row.cells) else "", f"column {column + 1}").value
    except ValueError as error:
        raise row.error(error) from None


def column_role(cell: str) -> str | None:
    name = re.sub(r"[\s$]|\((?:monic|orthonormal)\)|(?<=alpha|.beta)s$|(?<=^beta)s$", "", cell.lower())
    return next((role for role, pattern in _NAMES.items() if re.fullmatch(pattern, name)), None)


def find_header(rows: list[Row], convention: str | None) -> tuple[Row | None, Layout | None]:
    """The first line that names both columns, if the numbers below it have that many."""
    for position, row in enumerate(rows):
        below = next((later for later in rows[position + 1 : position + 6] if _is_data(later)), None)
        if row.count_of_numbers or below is None:
            continue
        cells = row.cells if len(row.cells) > 1 else tuple(re.split(r"[\s,;]+", row.cells[0]))
        layout = _named_layout(cells, convention)
        if layout is not None and len(below.cells) > 1:
            earlier = next(
                (before for before in rows[:position] if before.is_numeric and len(before.cells) > 1), None
            )
            if earlier is not None and len(earlier.cells) == len(below.cells):
                raise earlier.error(f"a row of numbers stands above the header on line {row.line}")
            if layout.index is None and len(below.cells) > len(cells):  # The index has no name.
                layout = replace(layout, index=0, diagonal=layout.diagonal + 1, coupling=layout.coupling + 1)
            return row, layout
    return None, None


def _is_data(row: Row) -> bool:
    return not row.is_comment and row.count_of_numbers > 0


def _named_layout(cells: tuple[str, ...], convention: str | None) -> Layout | None:
    roles = [column_role(cell) for cell in cells]
    column = {role: roles.index(role) for role in roles if role}
    said: str | None
    is_unclear = False
    if column.keys() & {"alpha", "b"} and column.keys() & {"beta", "root"}:
        diagonal = column.get("alpha", column.get("b", 0))
        both = column.keys() >= {"beta", "root"}
        kind = "root" if "beta" not in column or (both and convention == "orthonormal") else "beta"
        coupling, said = column[kind], "monic" if kind == "beta" else "orthonormal"
    elif column.keys() >= {"a", "b"}:
        # In the paper a is the off-diagonal. In Gautschi's monic array `ab` it is the diagonal.
        is_gautschi = convention == "monic" and column["a"] < column["b"]
        diagonal, coupling = (column["a"], column["b"]) if is_gautschi else (column["b"], column["a"])
        said = "orthonormal" if column["b"] < column["a"] else None
        is_unclear = convention == "orthonormal" and said is None
    else:
        return None
    named = [i for i, role in enumerate(roles) if role == "index" and cells[i]]
    index = named[-1] if named else 0 if not cells[0] else None
    return Layout(index, diagonal, coupling, said, is_unclear, "+1" in cells[coupling].replace(" ", ""))


def guess_layout(rows: list[Row]) -> Layout | None:
    """The layout of a file with no header; None for one column."""
    numeric = [row for row in rows if row.is_numeric]
    if not numeric:
        raise ValueError("the file holds no row of numbers")
    widths = Counter(len(row.cells) for row in numeric)
    width = 3 if 3 * widths[3] >= len(numeric) else widths.most_common(1)[0][0]
    first = next(row for row in numeric if len(row.cells) == width)
    if width > 3:
        raise first.error(f"{width} columns need a header that names alpha and beta")
    if width == 2:
        starts = [cell_value(row, 0) for row in numeric]
        if len(starts) > 3 and starts[0] in (0, 1) and starts[:4] == [starts[0] + k for k in range(4)]:
            raise first.error("the first of two columns may be an index; add a header that names the columns")
    return {1: None, 2: Layout(None, 0, 1), 3: Layout(0, 1, 2)}[width]
