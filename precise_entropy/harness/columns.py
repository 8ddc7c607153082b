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
_SKIP = ("", "_", "-", "skip")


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
    """A column with a role's own name wins over one with another name for it."""
    positions: dict[str, int] = {}
    names = set(map(_name, cells))
    for column, cell in enumerate(cells):
        role = _role(cell, quantity)
        if role is None or (role in names and _name(cell) != role):
            continue
        if role in positions:
            first = shorten(cells[positions[role]])
            raise ValueError(
                f"both {first!r} and {shorten(cell)!r} could be {role}; say which with --columns"
            )
        positions[role] = column
    return positions


def find_columns(
    rows: list[Row], quantity: Quantity, fixed: Collection[str], given: Sequence[str] | None
) -> Columns:
    """From the names given, or else from a header that names every parameter that is not fixed."""
    needed = [p.name for p in quantity.parameters if p.default is None and p.name not in fixed]
    if given is not None:
        for name in given:
            if _role(name, quantity) is None and name.strip() not in _SKIP:
                known = ", ".join([*quantity.names, *_ROLES])
                raise ValueError(f"--columns takes {known}, or _ to skip one; not {shorten(name)!r}")
        return _completed(Columns(_positions(given, quantity), len(given)), needed, fixed)
    header, first_result = _find_header(rows, quantity, needed)
    try:
        return _completed(_from_header(header, first_result, quantity), needed, fixed)
    except ValueError as error:
        raise header.error(error) from None


def _find_header(rows: list[Row], quantity: Quantity, needed: list[str]) -> tuple[Row, Row | None]:
    """The line above the results that names the most parameters, the last of equals; and the first result."""
    header, best = None, (0, 1)
    for row in rows:
        is_result = not row.is_comment and row.count_of_numbers > 0
        has_header = header is not None and best[0] == len(needed)
        if is_result and (has_header or (row.is_numeric and len(row.cells) > len(needed))):
            break
        roles = {_role(cell, quantity) for cell in row.cells} - {None}
        score = len(roles & set(needed)), min(len(roles), 1)
        if not row.count_of_numbers and score >= best:
            header, best = row, score
    if header is None:
        first = next((row for row in rows if not row.is_comment), rows[0])
        example = ",".join([*needed, "value"])
        raise first.error(f"no header names the columns; give them in order, as in --columns {example}")
    below = (row for row in rows if row.line > header.line and not row.is_comment and row.count_of_numbers)
    return header, next(below, None)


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
            other_way = "" if name == "value" else ", or fix it with --set"
            raise ValueError(f"there is no column {name}; name the columns with --columns{other_way}")
    if both := names & set(fixed):
        raise ValueError(f"{min(both)} is both a column and fixed with --set")
    return columns
