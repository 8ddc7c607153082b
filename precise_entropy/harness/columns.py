"""Which column of a results file is which."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from precise_entropy.balls.exact import shorten
from precise_entropy.files.cells import is_number
from precise_entropy.files.table import Row
from precise_entropy.quantities import Quantity

_ROLES = {
    "value": ("value", "val", "entropy", "result", "computed", "e", "en", "e_n", "s", "mid", "midpoint"),
    "lower": ("lower", "lo", "low", "lower_bound"),
    "upper": ("upper", "hi", "high", "upper_bound"),
    "radius": (
        "radius",
        "rad",
        "error",
        "err",
        "abserr",
        "abs_error",
        "error_bound",
        "error_bar",
        "uncertainty",
    ),
}


@dataclass(frozen=True)
class Columns:
    """The column of each parameter and of each role, the count of all, and the line that names them."""

    positions: dict[str, int]
    width: int
    header: Row | None = None
    notes: tuple[str, ...] = ()


def _name(cell: str) -> str:
    """A heading such as "$\\Lambda$" or "Entropy (nats)" as a plain name."""
    bare = re.sub(r"\s*[(\[].*[)\]]$", "", cell.lower().strip(" '"))
    return re.sub(r"[\s-]+", "_", re.sub(r"[$\\{}]", "", bare).strip())


def _role(cell: str, quantity: Quantity) -> str | None:
    name = _name(cell)
    parameter = quantity.parameter_named(name)
    return (
        parameter.name if parameter else next((role for role, names in _ROLES.items() if name in names), None)
    )


def _positions(cells: Sequence[str], quantity: Quantity) -> dict[str, int]:
    positions: dict[str, int] = {}
    for column, cell in enumerate(cells):
        role = _role(cell, quantity)
        if role in positions:
            first = shorten(cells[positions[role]])
            raise ValueError(
                f"both {first!r} and {shorten(cell)!r} could be the column {role}; say which with --columns"
            )
        if role is not None:
            positions[role] = column
    return positions


def find_columns(
    rows: list[Row], quantity: Quantity, fixed: Collection[str], given: Sequence[str] | None
) -> Columns:
    """From the names given, or else from the first line that names every parameter that is not fixed."""
    needed = [p.name for p in quantity.parameters if p.default is None and p.name not in fixed]
    if given is not None:
        unknown = [
            name
            for name in given
            if _role(name, quantity) is None and name.strip() not in ("", "_", "-", "skip")
        ]
        if unknown:
            raise ValueError(
                f"--columns takes {', '.join([*quantity.names, *_ROLES])}, or _ to skip one; "
                f"not {shorten(unknown[0])!r}"
            )
        return _completed(Columns(_positions(given, quantity), len(given)), needed, fixed)
    nearest: tuple[int, Row | None] = 0, None
    for index, row in enumerate(rows):
        if row.is_numeric and len(row.cells) > len(needed) and len(row.cells) > 1:
            break
        roles = {_role(cell, quantity) for cell in row.cells} - {None}
        following = next(
            (
                later
                for later in rows[index + 1 : index + 50]
                if not later.is_comment and later.count_of_numbers
            ),
            None,
        )
        is_adjacent = following is None or not any(
            {_role(cell, quantity) for cell in later.cells} >= set(needed)
            for later in rows[index + 1 : index + 50]
            if later.line < following.line
        )
        if roles >= set(needed) and roles and not row.count_of_numbers and (is_adjacent or not needed):
            try:
                return _completed(_from_header(row, following, quantity), needed, fixed)
            except ValueError as error:
                raise row.error(error) from None
        if len(roles) > nearest[0]:
            nearest = len(roles), row
    if nearest[1] is not None:
        named = {_role(cell, quantity) for cell in nearest[1].cells}
        missing = ", ".join(name for name in needed if name not in named)
        if missing:
            raise nearest[1].error(
                f"the header has no column {missing}; name the columns with --columns, "
                "or fix a parameter with --set"
            )
    first = next((row for row in rows if not row.is_comment), rows[0])
    raise first.error(
        f"no header names the columns; give them in order, as in --columns {','.join([*needed, 'value'])}"
    )


def _from_header(header: Row, first: Row | None, quantity: Quantity) -> Columns:
    positions, notes = _positions(header.cells, quantity), []
    if "value" not in positions and not {"lower", "upper"} <= positions.keys():
        others = [k for k, cell in enumerate(header.cells) if cell and k not in positions.values()]
        if len(others) > 1 and first is not None:
            others = [k for k in others if k < len(first.cells) and is_number(first.cells[k])]
        if len(others) == 1:
            positions["value"] = others[0]
            notes.append(f"the column {shorten(header.cells[others[0]])!r} is taken as the value")
    return Columns(positions, len(header.cells), header, tuple(notes))


def _completed(columns: Columns, needed: list[str], fixed: Collection[str]) -> Columns:
    names = columns.positions.keys()
    if ("lower" in names) != ("upper" in names):
        raise ValueError("an interval needs both a lower and an upper column")
    for name in [*needed, *(() if "lower" in names else ("value",))]:
        if name not in names:
            raise ValueError(f"no column is known to be {name}; name the columns in order with --columns")
    if both := names & set(fixed):
        raise ValueError(f"{min(both)} is both a column and fixed with --set")
    return columns
