"""A file of results, judged."""

import os
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from precise_entropy.balls.exact import Number, shorten
from precise_entropy.files.cells import Printed, is_not_finite, is_number, read_number
from precise_entropy.files.table import Row, read_table
from precise_entropy.files.text import FilePath
from precise_entropy.harness.claim import Claim, Standard
from precise_entropy.harness.columns import Columns, find_columns
from precise_entropy.harness.result import CheckResult
from precise_entropy.harness.run import judge_all
from precise_entropy.quantities import Parameter, Quantity, Value, quantity_named

_MISSING = ("", "na", "n/a", "#n/a", "none", "null", "missing", "error")
_WITH_RADIUS = re.compile(r"\[?\s*(\S+?)\s*(?:\+/-|\+-|±)\s*(\S+?)\s*\]?")


def check_file(
    quantity: str | Quantity,
    path: FilePath,
    *,
    number_format: str = "float64",
    ulps: Number = None,
    rtol: Number = None,
    atol: Number = None,
    columns: str | Sequence[str] | None = None,
    fixed: Mapping[str, Number] | None = None,
    delimiter: str | None = None,
    method: str = "auto",
    baseline: FilePath | None = None,
) -> CheckResult:
    """Judge each row of a file. `fixed` gives the parameters that have no column. See docs/check.md."""
    declared, standard = quantity_named(quantity), Standard.of(number_format, ulps, rtol, atol)
    constants = {}
    for name, given in (fixed or {}).items():
        parameter = declared.parameter_named(name)
        if parameter is None:
            raise ValueError(f"{declared.name} has no parameter {shorten(name)!r}")
        constants[parameter.name] = stored_parameter(parameter, given, standard)
    names = columns.split(",") if isinstance(columns, str) else columns
    rows = read_table(path, delimiter)
    if not rows:
        raise ValueError(f"{os.fspath(path)} is empty, so there are no results to check")
    layout = find_columns(rows, declared, constants, names)
    results, skipped = _result_rows(rows, layout)
    claims = []
    for row in results:
        try:
            claims.append(_claim(row, layout, declared, constants, standard))
        except ValueError as error:
            raise row.error(error) from None
    notes = list(layout.notes)
    if skipped:
        listed = ", ".join(str(row.line) for row in skipped[:20]) + ", ..." * (len(skipped) > 20)
        notes.append(f"skipped lines with no results: {listed}")
    return judge_all(declared, claims, standard, method, baseline, notes)


def _result_rows(rows: list[Row], layout: Columns) -> tuple[list[Row], list[Row]]:
    """The rows that must be read as results, and the titles and remarks among them."""
    results: list[Row] = []
    skipped: list[Row] = []
    for row in rows:
        if row.is_comment or (layout.header is not None and row.line <= layout.header.line):
            continue
        used = [row.cells[k] for k in layout.positions.values() if k < len(row.cells)]
        numbers = sum(map(_starts_as_number, used))
        may_be_title = not results and layout.header is None and not _starts_as_number(row.cells[0])
        is_text = numbers == 0 or (may_be_title and numbers < len(layout.positions) - 1)
        (skipped if is_text else results).append(row)
    for row in skipped if results else ():
        if results[0].line < row.line < results[-1].line and re.search(r"[0-9]\.[0-9]", row.text):
            raise row.error(f"{shorten(row.text)!r} stands among the results, and cannot be read as one")
    return results, skipped


def _starts_as_number(cell: str) -> bool:
    return is_number(cell) or is_not_finite(cell) or re.match(r"[\[(]?[+\-−]?\.?[0-9]", cell) is not None


def stored_parameter(parameter: Parameter, given: Number, standard: Standard) -> Value:
    """A decimal stands for the float that it rounds to. An integer parameter and a ratio are exact."""
    if parameter.kind == "integers" or not isinstance(given, str):
        return parameter.parse(given, warn=False)
    printed = read_number(given.strip(), parameter.name)
    value = parameter.parse(printed.value)
    if parameter.kind == "integer" or printed.unit is None:
        return value
    stored = standard.stored(printed.value)
    if stored is None:
        raise ValueError(f"{parameter.name} overflows {standard.number_format}")
    return stored


def _claim(
    row: Row, layout: Columns, quantity: Quantity, constants: dict[str, Value], standard: Standard
) -> Claim:
    if len(row.cells) > layout.width:
        raise ValueError(f"the row has {len(row.cells)} cells, and only {layout.width} columns are named")
    cell = {role: row.cells[k] if k < len(row.cells) else "" for role, k in layout.positions.items()}
    parameters = tuple(
        stored_parameter(p, cell[p.name], standard)
        if p.name in cell
        else constants.get(p.name, p.default or 0)
        for p in quantity.parameters
    )
    text = cell["value"] if "value" in cell else f"[{cell['lower']}, {cell['upper']}]"
    if joined := _WITH_RADIUS.fullmatch(cell.get("value", "")):
        cell["value"], cell["radius"] = joined.groups()
    given = {role: cell[role] for role in ("value", "lower", "upper", "radius") if role in cell}
    if "value" in given:
        given = {role: item for role, item in given.items() if item or role == "value"}
    for role, item in given.items():
        if is_not_finite(item) or item.lower() in _MISSING:
            return Claim(
                row.line,
                parameters,
                text,
                problem=f"the {role} is {'not finite' if is_not_finite(item) else 'missing'}",
            )
    numbers = {role: read_number(item, f"the {role}") for role, item in given.items()}
    if ("lower" in numbers) != ("upper" in numbers):
        raise ValueError("the interval has only one end")
    if "lower" in numbers:
        lower, upper = numbers["lower"], numbers["upper"]
        printed = numbers.get("value") or Printed((lower.value + upper.value) / 2, lower.unit, lower.digits)
        problem = (
            "" if lower.value <= printed.value <= upper.value else "the value lies outside its own interval"
        )
        return Claim(
            row.line, parameters, text, printed, (_bar(lower, standard), _bar(upper, standard)), problem
        )
    if "radius" not in numbers:
        return Claim(row.line, parameters, text, numbers["value"])
    middle, radius = _bar(numbers["value"], standard), _bar(numbers["radius"], standard)
    if radius < 0:
        raise ValueError(
            "the error bar is negative; if that column is something else, skip it with --columns"
        )
    return Claim(row.line, parameters, text, numbers["value"], (middle - radius, middle + radius))


def _bar(printed: Printed, standard: Standard) -> Fraction:
    """A part of an error bar. One with more digits than the format holds is taken as written."""
    if standard.binary is None or printed.digits > 17 or printed.unit is None:
        return printed.value
    stored = standard.stored(printed.value)
    return printed.value if stored is None else stored
