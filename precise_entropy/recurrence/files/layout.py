"""Which column of a file of coefficients is which: by its name, by `--columns`, or by a guess."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from precise_entropy.files.cells import read_number
from precise_entropy.files.rows import Row
from precise_entropy.text import shorten

_SUBSCRIPT = r"(?:_?[({\[]?[kijn](?:\+1)?[)}\]]?|\+1)?"
_NAMES = {
    "index": r"[kijn#]|index|idx|row|",
    "root": rf"(?:sqrt|√)[_(]?\\?(?:beta|β){_SUBSCRIPT}\)?"
    rf"|(?:(?:off|sub|super)[-_]?diag(?:onal)?|hop(?:ping)?s?|couplings?){_SUBSCRIPT}",
    "alpha": rf"(?:[dq\\]?(?:alpha|α|alfa)|diag(?:onal)?|(?:on[-_]?)?site(?:_?energy)?){_SUBSCRIPT}",
    "beta": rf"[dq\\]?(?:beta|β){_SUBSCRIPT}|a{_SUBSCRIPT}(?:\^2|²|\*\*2)",
    "a": rf"a{_SUBSCRIPT}",
    "b": rf"b{_SUBSCRIPT}",
}
_GIVEN = ("k", "alpha", "beta", "beta+1")
_SKIP = ("_", "", "-", "skip")
_LINES_TO_DATA = 5
ASK = "name them with --columns, from k, alpha, beta, beta+1 and _"


@dataclass(frozen=True)
class Layout:
    """The columns of the index, the diagonal and the off-diagonal, and what the header says of them."""

    index: int | None
    diagonal: int | None
    """None for a diagonal of zeros."""
    coupling: int
    convention: str | None = None
    may_be_swapped: bool = False
    """Whether the header is `a b`, in which authors differ on which is the diagonal."""
    is_shifted: bool = False
    """Whether row k holds the off-diagonal of row k + 1."""
    doubt: str = ""
    """What is not understood of the header."""

    @property
    def used(self) -> list[int]:
        return [column for column in (self.index, self.diagonal, self.coupling) if column is not None]

    def contradicts(self, names: Sequence[str]) -> bool:
        """Whether a name that is known stands over another column than this layout gives it."""
        if re.match(r"\W*(?:gamma|γ)", names[self.coupling].lower()):
            return False  # Some authors write β and γ for α and β.
        due = {"index": self.index, "alpha": self.diagonal, "beta": self.coupling, "root": self.coupling}
        return any(name and due.get(column_role(name) or "", k) != k for k, name in enumerate(names))


def cell_value(row: Row, column: int) -> Fraction:
    try:
        return read_number(row.cell(column), f"column {column + 1}").value
    except ValueError as error:
        raise row.error(error) from None


def column_role(cell: str) -> str | None:
    name = re.sub(
        r"[\s$]|\((?:monic|orthonormal|the subscript)\)|(?<=alpha|.beta)s$|(?<=^beta)s$", "", cell.lower()
    )
    return next((role for role, pattern in _NAMES.items() if re.fullmatch(pattern, name)), None)


def given_layout(names: Sequence[str]) -> Layout:
    """From `--columns`."""
    plain = [name.lower().replace(" ", "") for name in names]
    for name in plain:
        if name not in (*_GIVEN, *_SKIP):
            raise ValueError(f"--columns takes {', '.join(_GIVEN)}, or _ to skip one; not {shorten(name)!r}")
    stems = [name.removesuffix("+1") for name in plain]
    if stems.count("beta") != 1 or stems.count("alpha") > 1 or stems.count("k") > 1:
        raise ValueError("--columns needs beta or beta+1, and takes each name once")
    index, diagonal = (stems.index(name) if name in stems else None for name in ("k", "alpha"))
    return Layout(index, diagonal, stems.index("beta"), is_shifted="beta+1" in plain)


def named_layout(cells: Sequence[str], convention: str | None) -> Layout | None:
    """From names that include the off-diagonal's. With no other but the index's, the diagonal is zero."""
    roles = [column_role(cell) for cell in cells]
    column = {role: roles.index(role) for role in roles if role}
    said: str | None
    diagonal: int | None
    is_unclear = False
    if column.keys() & {"beta", "root"} and (
        column.keys() & {"alpha", "b"} or {*roles} <= {"index", "beta", "root"}
    ):
        diagonal = column.get("alpha", column.get("b"))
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
    is_repeated = any(roles.count(roles[k]) > 1 for k in (diagonal, coupling) if k is not None)
    doubt = "names a coefficient twice, and the first of each is used" * is_repeated
    if diagonal is not None and "+1" in cells[diagonal].replace(" ", ""):
        doubt = "gives the diagonal the subscript k + 1, which is not understood"
    return Layout(
        index, diagonal, coupling, said, is_unclear, "+1" in cells[coupling].replace(" ", ""), doubt
    )


def header_layout(rows: Sequence[Row], position: int, convention: str | None) -> Layout | None:
    """What that line says, if it names the coefficients and has a name for each column below it."""
    row = rows[position]
    if row.is_prose or row.count_of_numbers:
        return None
    below = [later for later in rows[position + 1 : position + 1 + _LINES_TO_DATA] if _is_data(later)]
    widths = [len(later.cells) for later in below]
    width = max(widths, key=lambda count: (widths.count(count), count == len(row.cells), count), default=0)
    if width < 2:
        return None
    if len(row.cells) == 1:
        row = replace(row, cells=tuple(re.split(r"[\s,;]+", row.cells[0])), is_spaced=True)
    if (
        row.is_comment and row.cells[0].endswith(":") and len(row.cells) == width + 1
    ):  # "# columns: k alpha beta"
        row = replace(row, cells=row.cells[1:])
    header = row.as_header_over(width)
    layout = named_layout(header.cells, convention)
    if layout is None or (layout.diagonal is None and len(header.cells) != width):
        return None
    unknown = [cell for cell in header.cells[: max(layout.used)] if column_role(cell) is None]
    if header.is_spaced and unknown:  # A heading of two words would shift every column after it.
        doubt = "has words that are not known, and each is counted as a column"
        return replace(layout, doubt=doubt) if len(header.cells) == width and not header.is_sentence else None
    if width <= len(header.cells):
        return layout
    if layout.index is None:  # The index has no name.
        assert layout.diagonal is not None
        return replace(layout, index=0, diagonal=layout.diagonal + 1, coupling=layout.coupling + 1)
    if len(below[0].cells) > len(header.cells) and counts_up(
        [later.cell(layout.index + 1) for later in below]
    ):
        raise row.error(f"the rows have more columns than the header, and two of them count; {ASK}")
    return layout


def find_header(rows: Sequence[Row], convention: str | None) -> tuple[int, Layout] | None:
    """The position of the first line that names the columns, and what it says."""
    for start in range(len(rows)):
        if (layout := header_layout(rows, start, convention)) is not None:
            position = start
            below = next(later for later in rows[position + 1 :] if _is_data(later))
            for lower in range(position + 1, rows.index(below, position)):  # The nearest plain header holds.
                found = header_layout(rows, lower, convention)
                if (
                    found
                    and (layout.doubt or not found.doubt)
                    and (rows[position].is_comment or not rows[lower].is_comment)
                ):
                    position, layout = lower, found
            earlier = next(
                (before for before in rows[:position] if before.is_numeric and before.cells[1:]), None
            )
            if earlier is not None and len(earlier.cells) == len(below.cells):
                raise earlier.error(f"a row of numbers stands above the header on {rows[position].place}")
            return position, layout
    return None


def _is_data(row: Row) -> bool:
    return not row.is_remark and row.count_of_numbers > 0


def counts_up(cells: Sequence[str]) -> bool:
    """Whether these are 0, 1, 2, … or 1, 2, 3, …"""
    try:
        values = [read_number(cell, "the index").value for cell in cells]
    except ValueError:
        return False
    return len(values) > 1 and values in (list(range(len(values))), list(range(1, len(values) + 1)))


def usual_width(rows: Sequence[Row]) -> int:
    """The count of columns of a file with no header."""
    widths = Counter(len(row.cells) for row in rows if row.is_numeric)
    if not widths:
        raise ValueError("the file holds no row of numbers")
    return 3 if 3 * widths[3] >= widths.total() else widths.most_common(1)[0][0]


def guess_layout(rows: Sequence[Row]) -> Layout:
    """The layout of two or more columns that no header names."""
    width = usual_width(rows)
    numeric = [row for row in rows if row.is_numeric and len(row.cells) == width]
    first, starts = numeric[0], [row.cells[0] for row in numeric[:4]]
    if width > 3:
        raise first.error(f"there are {width} columns, and no header that names just alpha and beta; {ASK}")
    if width == 3 and any(cell_value(row, 0).denominator > 1 for row in numeric[:2]):
        raise first.error(f"there are 3 columns, and the first is no index; {ASK}")
    if width == 2 and len(starts) > 3 and counts_up(starts):
        raise first.error(f"the first of two columns may be an index; add a header, or {ASK}")
    if (
        first.cells == ("0", "1")
        and numeric[1:]
        and all("." in cell for row in numeric[1:] for cell in row.cells)
    ):
        raise first.error(
            "this may be the header that pandas gives unnamed columns; delete it, or write 0.0 and 1.0"
        )
    layout = Layout(None, 0, 1) if width == 2 else Layout(0, 1, 2)
    return replace(layout, doubt=_unread_header(rows[: rows.index(first)], width, layout))


def _unread_header(above: Sequence[Row], width: int, guess: Layout) -> str:
    """A line above the numbers that may name them. A name in it that contradicts the guess is an error."""
    texts = [row for row in above if not row.count_of_numbers and not row.is_prose]
    for row in texts[-1:]:
        if re.search(r"(beta|β).*(alpha|α)", row.text.lower()):
            raise row.error(
                f"this line names beta before alpha; call the columns just alpha and beta, or {ASK}"
            )
        cells = row.as_header_over(width).cells
        if len(cells) == width and guess.contradicts(cells):
            raise row.error(f"the header {shorten(row.text)!r} does not name both coefficients; {ASK}")
    headers = [
        row
        for row in texts
        if len(row.as_header_over(width).cells) == width
        or (not row.is_comment and re.search(r"[\s,;]", row.text))
    ]
    return (
        f"{headers[-1].text[:120]!r} is not understood, so the columns are taken by their order"
        if headers
        else ""
    )
