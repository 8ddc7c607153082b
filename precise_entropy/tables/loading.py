"""Tables read back from CSV, JSON or Parquet."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import Any

from flint import fmpz

from precise_entropy.balls.exact import exact_integer
from precise_entropy.balls.places import DEFAULT_DIGITS, checked_accuracy
from precise_entropy.balls.rounding import decimal_exponent
from precise_entropy.docstrings import documented
from precise_entropy.files.cells import Printed, read_number, starts_as_number
from precise_entropy.files.formats.typed import TYPED_KIND
from precise_entropy.files.rows import TABLE_KIND, Document, Row, heading_rows
from precise_entropy.files.source import FilePath, read_bytes, source_name
from precise_entropy.files.table import parse_document
from precise_entropy.files.writing import check_format
from precise_entropy.functionals.columns import Column
from precise_entropy.quantities import Quantity, Values, quantity_named
from precise_entropy.quantities.catalogue import STATE_QUANTITIES
from precise_entropy.quantities.grid import Grid
from precise_entropy.quantities.states import state_numbers
from precise_entropy.quantities.variant import EXTRAS, SETTINGS, Variant
from precise_entropy.quantities.weights import WEIGHT_QUANTITIES
from precise_entropy.reading.ledger import Cell, Unjudged
from precise_entropy.reading.lines import Tables
from precise_entropy.reading.schema import Columns, Schema, Series
from precise_entropy.states.typed import stated_state
from precise_entropy.tables import wide
from precise_entropy.tables.columns import VALUE_COLUMNS
from precise_entropy.tables.model import (
    FAMILY_TABLE_FORMAT,
    JOINT_TABLE_FORMAT,
    MEASURE_TABLE_FORMAT,
    STATE_TABLE_FORMAT,
    TABLE_FORMAT,
    WEIGHT_TABLE_FORMAT,
    Table,
    TableRow,
)
from precise_entropy.text import counted, shorten
from precise_entropy.weights.weight import is_beyond_a_formula, stated_weight


@documented(OSError)
def load_table(path: FilePath) -> Table:
    """Read a table that `write_table` wrote. Its digits are not checked; `verify_table` does that.

    Parameters
    ----------
    path : path
        The table, as CSV, JSON or Parquet.

    Returns
    -------
    Table
        Its rows.

    Raises
    ------
    ValueError
        If it is no such table, or the count of its rows is wrong.

    Examples
    --------
    >>> _ = pe.write_table("hermite.csv", "hermite", n="0..5", digits=20)
    >>> pe.load_table("hermite.csv")
    <Table of hermite: 6 rows, 20 digits>
    """
    table, count, _ = parse_table(read_bytes(path), source_name(path))
    if count != len(table):
        raise ValueError(f"{source_name(path)} should have {count} rows, and has {len(table)}")
    return table


@dataclass(frozen=True, kw_only=True)
class _TableSchema(Schema):
    """The columns that `table` writes, by their exact names, among any others."""

    quantity: Quantity

    def field_of(self, heading: str) -> str | None:
        if parameter := self.quantity.parameter_in_file(re.sub(r"[$\\{}]", "", heading)):
            return parameter.name
        name = heading.lower().strip("$\\")
        return (
            name
            if name in (*VALUE_COLUMNS, "state")
            else "value"
            if Column.read(heading, self.quantity.has_energy)
            else None
        )

    def is_key(self, name: str, cell: str) -> bool:
        return starts_as_number(cell)

    def columns(self, header: Row, body: Sequence[Row]) -> Columns:
        fields, names = list(map(self.field_of, header.cells)), self.quantity.names
        is_wide = self.quantity.variant.is_wide
        keys = wide.key_names(self.quantity, "state" in fields) if is_wide else names
        if not is_wide and "lower" not in fields:
            raise ValueError("there is no column lower; a table of values alone is judged by check")
        for name in keys if is_wide else (*keys, *VALUE_COLUMNS):
            if fields.count(name) != 1:
                raise ValueError(f"there {'are two columns' if name in fields else 'is no column'} {name}")
        series = [
            Series({"value": k}, cell, {"column": str(Column.checked(cell))})
            for k, cell in enumerate(header.cells)
            if is_wide and fields[k] == "value"
        ] or [Series({name: fields.index(name) for name in VALUE_COLUMNS}, "value")]
        return Columns({name: fields.index(name) for name in keys}, tuple(series), header.cells)


def parse_table(data: bytes, name: str) -> tuple[Table, int, Unjudged]:
    """The table as it stands, the count of rows that its heading gives, and what else the file holds."""
    document = parse_document(data, name)
    if document.heading is None:
        raise ValueError(f"{name} has no heading of a {TABLE_KIND}; for other files use check")
    if document.heading.get("kind") == TYPED_KIND:
        raise ValueError(f"{name} holds doubles, and not a table's digits; judge it with check")
    table, count = _stated(document.heading, name)
    keys = [key for key in table.quantity.names if key != "column"]
    schema = _TableSchema(keys=keys, required=keys, quantity=table.quantity)
    tables: Tables[TableRow] = Tables(document, schema, heading_rows(document.rows))
    for block in tables.blocks:
        for row, series in product(block.rows, block.columns.series):
            try:
                found = _row(table.quantity, row, block.columns, series)
            except ValueError as error:
                raise row.error(error) from None
            tables.ledger.submit(found, [Cell(row, k) for k in series.positions.values()])
    return replace(table, rows=tables.ledger.entries), count, tables.ledger.unjudged()


def heading_faults(
    document: Document, rows: Sequence[tuple[Values, Printed | None]], is_all: bool
) -> list[str]:
    """Where our own heading differs from the parameters and values found, which may be only some columns."""
    try:
        table, count = _stated(document.heading or {}, "the file")
        grid = list(Grid.of(table.quantity, table.grid))
    except (ValueError, TypeError) as error:
        return [f"the heading, which is damaged: {error}"]
    width = len(table.quantity.names) - (table.quantity.variant.is_wide and not is_all)
    if not rows or len(rows[0][0]) != len(table.quantity.names):
        return []
    found = {values[:width] for values, _ in rows}
    if missing := [values for values in grid if values[:width] not in found]:
        first = table.quantity.label(missing[0])
        return [f"{counted(len(missing), 'missing row')} of the {count} that the heading gives, from {first}"]
    digits = {printed.digits for _, printed in rows if printed and printed.unit and printed.unit != 1}
    units = {printed.unit for _, printed in rows if printed and printed.unit}
    if table.decimals is None:
        fits_accuracy = max(digits, default=table.digits) == table.digits
    else:
        fits_accuracy = min(units, default=0) in (0, Fraction(1, 10**table.decimals))
    facts = {
        "count of rows": count == len(grid),
        "grid": found <= {values[:width] for values in grid},
        "definition": is_same_text(table.definition, table.quantity.definition),
        "count of digits": fits_accuracy,
    }
    return [
        f"the heading's {name}, which does not fit the table" for name, holds in facts.items() if not holds
    ]


def is_same_text(first: str, second: str) -> bool:
    """But for what a spreadsheet may add or change."""
    return re.sub(r'[\s",;]', "", first.lower()) == re.sub(r'[\s",;]', "", second.lower())


def _stated(given: Mapping[str, Any], name: str) -> tuple[Table, int]:
    """What a heading says: a table with no rows, and the count of them."""
    try:
        heading = _heading(given, name)
        quantity = quantity_named(
            heading["quantity"], stated_state(heading) or stated_weight(heading), stated_variant(heading)
        )
        count, grid = exact_integer(heading["count"], "the count of rows"), dict(heading["grid"])
        if quantity.variant.is_wide and "kind" not in heading:  # Its lines are counted, and not its cells.
            count *= len(grid["column"].split(","))
        decimals = heading.get("decimals")
        digits, places = checked_accuracy(heading["digits"] if decimals is None else DEFAULT_DIGITS, decimals)
        return Table(quantity, digits, grid, [], str(heading["definition"]), places), count
    except (KeyError, TypeError) as error:
        raise ValueError(f"the heading of {name} is damaged or lacks {error}") from None


def _heading(given: Mapping[str, Any], name: str) -> dict[str, Any]:
    heading, version = dict(given), str(given.get("format"))
    newest = WEIGHT_TABLE_FORMAT if heading.get("quantity") in WEIGHT_QUANTITIES else TABLE_FORMAT
    if stated_names(heading) & {*EXTRAS, "states"} or heading.keys() & set(SETTINGS):
        newest = MEASURE_TABLE_FORMAT
    if "decimals" in heading or re.search(r"\+|_bound|_margin", str(heading.get("grid"))):
        newest = JOINT_TABLE_FORMAT
    if is_beyond_a_formula(heading):
        newest = FAMILY_TABLE_FORMAT
    if heading.get("quantity") in STATE_QUANTITIES:
        newest = STATE_TABLE_FORMAT
    check_format(int(version) if re.fullmatch(r"[0-9]{1,9}", version) else shorten(version), newest, name)
    if isinstance(heading["grid"], str):  # It came from comments.
        # A spreadsheet may have split the line at its commas, and joined it with its own separator.
        axes = re.findall(r"(\w+)=(\S+)", re.sub(r'"?[;\t,]\s*"?', ",", heading["grid"]))
        heading |= {"grid": dict(axes), "count": heading["rows"]}
    return heading


def stated_names(heading: Mapping[str, Any]) -> set[str]:
    """The parameters in the grid of one of our headings."""
    grid = heading.get("grid", "")
    if not isinstance(grid, str | Mapping):
        raise ValueError("the heading's grid is damaged")
    return set(re.findall(r"(\w+)=", grid) if isinstance(grid, str) else grid)


def stated_variant(heading: Mapping[str, Any]) -> Variant:
    return Variant.from_settings(heading, stated_names(heading) & EXTRAS.keys())


def _row(quantity: Quantity, row: Row, columns: Columns, series: Series) -> TableRow:
    if not max(columns.used) < len(row.cells) <= len(columns.headings):
        raise ValueError(f"the row has {len(row.cells)} cells, and the header has {len(columns.headings)}")
    texts = {name: str(row.cell(k)) for name, k in columns.keys.items()} | series.settings
    if "state" in texts and len(numbers := state_numbers(texts["state"])) > 2:
        raise ValueError(f"the state {shorten(texts['state'])!r} must not hold m")
    texts |= numbers if "state" in texts else {}
    parameters = tuple(
        p.parse(
            texts[p.name] if p.kind in ("integers", "column") else read_number(texts[p.name], p.name).value
        )
        for p in quantity.parameters
    )
    value, *ends = (_decimal(str(row.cell(k)), columns.headings[k]) for k in series.positions.values())
    if not ends:
        unit = Fraction(10) ** int(value.as_tuple().exponent)
        ends = [_as_decimal(Fraction(value) + side * unit, unit) for side in (-1, 1)]
    # Where the format has no lines, the rows are numbered as if a header stood on line 1.
    return TableRow(
        parameters, value, ends[0], ends[1], row.line + (not columns.header or not columns.header.line)
    )


def _as_decimal(value: Fraction, unit: Fraction) -> Decimal:
    return Decimal(f"{fmpz(int(value / unit))}e{decimal_exponent(unit)}")


def _decimal(text: str, name: str) -> Decimal:
    printed = read_number(text, name)
    if printed.unit is None:
        raise ValueError(f"{name} must be a decimal, not {shorten(text)!r}")
    return _as_decimal(printed.value, printed.unit)
