"""Tables read back from CSV, JSON or Parquet."""

import json
import os
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from flint import fmpz

from precise_entropy.balls.exact import checked_digits, exact_integer, shorten
from precise_entropy.balls.rounding import decimal_exponent
from precise_entropy.extras import require
from precise_entropy.files.cells import read_number
from precise_entropy.files.table import read_table
from precise_entropy.files.text import FilePath
from precise_entropy.files.writing import check_format, read_json
from precise_entropy.quantities import Quantity, quantity_named
from precise_entropy.tables.model import TABLE_FORMAT, TABLE_KIND, VALUE_COLUMNS, Table, TableRow

NumberedCells = Iterable[tuple[int, Sequence[str]]]
_FIELD = re.compile(r'"?#\s*(\w+):\s*(.*?)[\s",;]*')
_VERSION = re.compile(rf"{TABLE_KIND}\W+format (\d{{1,9}})")


def load_table(path: FilePath) -> Table:
    """A table that `write_table` wrote. A wrong count of rows is an error; the digits are not checked."""
    table, count = load_with_count(path)
    if count != len(table):
        raise ValueError(f"{os.fspath(path)} should have {count} rows, and has {len(table)}")
    return table


def load_with_count(path: FilePath) -> tuple[Table, int]:
    """The table as it stands, and the count of rows that its heading gives."""
    reader = _reader_for(path)
    try:
        heading, columns, cells = reader(path)
        quantity, digits = quantity_named(heading["quantity"]), checked_digits(heading["digits"])
        count, grid = exact_integer(heading["count"], "the count of rows"), dict(heading["grid"])
        definition = str(heading["definition"])
    except (KeyError, TypeError) as error:
        raise ValueError(f"the heading of {os.fspath(path)} is damaged or lacks {error}") from None
    names = [getattr(quantity.parameter_named(name.lower()), "name", name.lower()) for name in columns]
    missing = [name for name in (*quantity.names, *VALUE_COLUMNS) if name not in names]
    if missing:
        raise ValueError(f"{os.fspath(path)} has no column {missing[0]}")
    order = [names.index(name) for name in (*quantity.names, *VALUE_COLUMNS)]
    rows = [_row(quantity, line, row, order, len(names)) for line, row in cells]
    return Table(quantity, digits, grid, rows, definition), count


def _reader_for(path: FilePath) -> Callable[[FilePath], tuple[dict[str, Any], Sequence[str], NumberedCells]]:
    """By the file's first bytes, whatever its name is."""
    start = b""
    if os.path.isfile(path):
        with open(path, "rb") as file:
            start = file.read(64)
    if start.startswith(b"PAR1"):
        return _from_parquet
    return _from_json if start.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \r\n\t").startswith(b"{") else _from_csv


def _row(quantity: Quantity, line: int, cells: Sequence[str], order: list[int], width: int) -> TableRow:
    try:
        if not max(order) < len(cells) <= width:
            raise ValueError(f"the row has {len(cells)} cells, and the header has {width}")
        texts = [str(cells[column]) for column in order]
        parameters = tuple(
            p.parse(text if p.kind == "integers" else read_number(text, p.name).value)
            for p, text in zip(quantity.parameters, texts, strict=False)
        )
        value, lower, upper = map(_decimal, texts[-3:], VALUE_COLUMNS)
    except ValueError as error:
        raise type(error)(f"line {line}: {error}") from None
    return TableRow(parameters, value, lower, upper, line)


def _decimal(text: str, name: str) -> Decimal:
    printed = read_number(text, name)
    if printed.unit is None:
        raise ValueError(f"{name} must be a decimal, not {shorten(text)!r}")
    return Decimal(f"{fmpz(int(printed.value / printed.unit))}e{decimal_exponent(printed.unit)}")


def _from_csv(path: FilePath) -> tuple[dict[str, Any], Sequence[str], NumberedCells]:
    rows = read_table(path)
    comments = [row.text for row in rows if row.is_comment]
    version = next(filter(None, map(_VERSION.search, comments)), None)
    if version is None:
        raise ValueError(f"{os.fspath(path)} has no heading of a {TABLE_KIND}; for other files use check")
    check_format(int(version[1]), TABLE_FORMAT, path)
    heading: dict[str, Any] = {match[1]: match[2] for match in map(_FIELD.fullmatch, comments) if match}
    heading["count"] = heading["rows"]
    # A spreadsheet may have split the line at its commas, and joined it with its own separator.
    axes = re.findall(r"(\w+)=(\S+)", re.sub(r'"?[;\t,]\s*"?', ",", heading["grid"]))
    heading["grid"] = dict(axes)
    body = [row for row in rows if not row.is_comment]
    start = next((k for k, row in enumerate(body) if "value" in map(str.lower, row.cells)), None)
    if start is None:
        raise ValueError(f"{os.fspath(path)} has no line that names its columns")
    return heading, body[start].cells, [(row.line, row.cells) for row in body[start + 1 :]]


def _from_records(
    heading: dict[str, Any], records: list[dict[str, str]]
) -> tuple[dict[str, Any], Sequence[str], NumberedCells]:
    columns = [*quantity_named(heading["quantity"]).names, *VALUE_COLUMNS]
    return heading, columns, [(k, [record[name] for name in columns]) for k, record in enumerate(records, 2)]


def _from_json(path: FilePath) -> tuple[dict[str, Any], Sequence[str], NumberedCells]:
    content = read_json(path, TABLE_KIND, TABLE_FORMAT)
    return _from_records(content, content["rows"])


def _from_parquet(path: FilePath) -> tuple[dict[str, Any], Sequence[str], NumberedCells]:
    content = require("pyarrow.parquet", "parquet").ParquetFile(Path(path)).read()
    heading = json.loads((content.schema.metadata or {})[b"precise-entropy"])
    check_format(heading.get("format"), TABLE_FORMAT, path)
    return _from_records(heading, content.to_pylist())
