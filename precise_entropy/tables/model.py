"""A reference table in memory."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Numbers
from precise_entropy.extras import require
from precise_entropy.functionals.columns import JOINT, Column
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.variant import AS_DECLARED
from precise_entropy.tables.columns import MODES, Columns, as_double, typed_columns
from precise_entropy.text import counted
from precise_entropy.weights.weight import is_beyond_a_formula

TABLE_FORMAT = 1
WEIGHT_TABLE_FORMAT = 2
"""Format 1, with the weight in its heading."""
MEASURE_TABLE_FORMAT = 3
"""Format 1 or 2 with a `Variant` or with labels of states, and perhaps a column for each measure."""
JOINT_TABLE_FORMAT = 4
"""Any of those with decimals in the place of digits, or with a column that needs both spaces."""
FAMILY_TABLE_FORMAT = 5
"""Any of those for a weight that is discrete, or has parameters."""
STATE_TABLE_FORMAT = 6
"""Any of those for a potential or a wave function. Its `lower` and `upper` may be two units apart."""


@dataclass(frozen=True, slots=True)
class TableRow:
    """The true value at `parameters`, rounded to nearest-even, down and up.

    A file of several measures holds only the first, and the others are then one unit below and above it.
    """

    parameters: Values
    value: Decimal
    lower: Decimal
    upper: Decimal
    line: int = 0
    """Where it stands in the file that it was loaded from."""


@dataclass(frozen=True)
class Table:
    """Certified values on a grid. Iterate over it for the rows, or look one up with `enclosure`."""

    quantity: Quantity
    digits: int
    grid: dict[str, str]
    """The values asked for, as text, for each parameter."""
    rows: list[TableRow]
    definition: str
    """As the heading gives it."""
    decimals: int | None = None
    """If given, the values are rounded at this place after the point, and not to `digits` digits."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[TableRow]:
        return iter(self.rows)

    def __repr__(self) -> str:
        accuracy = f"{self.digits} digits" if self.decimals is None else f"{self.decimals} decimals"
        return f"<Table of {self.quantity.name}: {counted(len(self.rows), 'row')}, {accuracy}>"

    @cached_property
    def _by_parameters(self) -> dict[Values, TableRow]:
        return {row.parameters: row for row in self.rows}

    def enclosure(self, **parameters: Numbers) -> Enclosure:
        """The stored interval of one row. It is as good as the file; `verify_table` proves it again.

        Parameters
        ----------
        **parameters
            The row's parameters, by name.

        Returns
        -------
        Enclosure
            From `lower` to `upper`.

        Raises
        ------
        KeyError
            If the table has no such row.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.make_table("gegenbauer", n="1..3", lam=1, digits=3).enclosure(n=2, lam=1).outward()
        (Decimal('-0.667'), Decimal('-0.666'))
        """
        values = self.quantity.parse(parameters)
        if values not in self._by_parameters:
            raise KeyError(f"the table has no row with {self.quantity.label(values)}")
        row = self._by_parameters[values]
        return Enclosure(Fraction(row.lower), Fraction(row.upper), "table", self.digits)

    def to_numpy(self) -> Any:
        """The table as a structured array of integers and floats.

        `value` is the table's decimal rounded to the nearest double. `lower` and `upper` are rounded outward,
        so they still hold the true value at the exact parameters. A table of several measures has a field for
        each measure instead.

        Returns
        -------
        numpy.ndarray
            An integer parameter is int64, or Python's integers if one is too large. `mu` is text, and the
            rest is float64.

        Raises
        ------
        LimitError
            If a value is too large for a double.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.make_table("gegenbauer", n="1,3", lam=1).to_numpy()[["n", "value"]].tolist()
        [(1, -0.5), (3, -0.75)]
        """
        import numpy

        columns = self._columns()
        records = numpy.empty(len(next(iter(columns.values()))), [(k, v.dtype) for k, v in columns.items()])
        for name, cells in columns.items():
            records[name] = cells
        return records

    def to_pandas(self) -> Any:
        """The table as a data frame, with the columns of `to_numpy`.

        Returns
        -------
        pandas.DataFrame
            Its `attrs` hold the quantity, its settings and the exact grid.

        Raises
        ------
        ImportError
            If pandas is not installed.
        LimitError
            If a value is too large for a double.

        Examples
        --------
        >>> import precise_entropy as pe
        >>> pe.make_table("gegenbauer", n="1,3", lam=1).to_pandas()["value"].tolist()
        [-0.5, -0.75]
        """
        frame = require("pandas", "pandas").DataFrame(self._columns())
        frame.attrs = {"quantity": self.quantity.name, **self.quantity.settings, "grid": dict(self.grid)}
        return frame

    def _columns(self) -> Columns:
        return typed_columns(
            self.quantity,
            (
                (
                    row.parameters,
                    list(map(as_double, map(Fraction, (row.value, row.lower, row.upper)), MODES)),
                )
                for row in self.rows
            ),
        )


def table_format(quantity: Quantity, grid: Mapping[str, str], decimals: int | None) -> int:
    """The earliest format that can hold the table."""
    if quantity.state is not None:
        return STATE_TABLE_FORMAT
    if is_beyond_a_formula(quantity.settings):
        return FAMILY_TABLE_FORMAT
    columns = grid["column"].split(",") if quantity.variant.is_wide else []
    if decimals is not None or any(Column.checked(name).space in JOINT for name in columns):
        return JOINT_TABLE_FORMAT
    if quantity.variant != AS_DECLARED or "states" in grid:
        return MEASURE_TABLE_FORMAT
    return TABLE_FORMAT if quantity.weight is None else WEIGHT_TABLE_FORMAT
