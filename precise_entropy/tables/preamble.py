"""What a file says of its table before the rows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from precise_entropy.files.rows import TABLE_KIND
from precise_entropy.parameters import value_text
from precise_entropy.quantities import Quantity, Values
from precise_entropy.tables import wide
from precise_entropy.tables.columns import VALUE_COLUMNS
from precise_entropy.tables.model import table_format

Rows = Iterable[tuple[Values, tuple[str, ...]]]
"""Each row's parameters, and the texts of its `Outcome`."""


@dataclass(frozen=True)
class Preamble:
    quantity: Quantity
    digits: int
    count: int
    grid: dict[str, str]
    decimals: int | None = None

    @property
    def accuracy(self) -> dict[str, int]:
        return {"digits": self.digits} if self.decimals is None else {"decimals": self.decimals}

    @property
    def columns(self) -> list[str]:
        if self.quantity.variant.is_wide:
            return [*wide.key_names(self.quantity, "states" in self.grid), *self.measures]
        return [*self.quantity.names, *VALUE_COLUMNS]

    @property
    def measures(self) -> list[str]:
        """The headings of the columns of values, in a table of several measures."""
        return self.grid["column"].split(",") if self.quantity.variant.is_wide else []

    @property
    def length(self) -> int:
        """The count of lines of values"""
        return self.count // (len(self.measures) or 1)

    def split(self, rows: Rows) -> Iterator[tuple[list[str], list[str]]]:
        """The texts of the parameters and of the values, on each line."""
        if self.quantity.variant.is_wide:
            return wide.lines_of(rows, "states" in self.grid)
        return ((list(map(value_text, values)), list(texts[:3])) for values, texts in rows)

    @property
    def version(self) -> int:
        return table_format(self.quantity, self.grid, self.decimals)

    def lines(self, mark: str) -> list[str]:
        texts = [
            f"{TABLE_KIND}, format {self.version}",
            f"quantity: {self.quantity.name}",
            f"definition: {self.quantity.definition}",
            *(f"{name}: {text}" for name, text in (self.quantity.settings | self.accuracy).items()),
            f"rows: {self.length}",
            "grid: " + " ".join(f"{name}={text}" for name, text in self.grid.items()),
        ]
        return [f"{mark} {text}\n" for text in texts]

    def document(self) -> dict[str, Any]:
        return {
            "kind": TABLE_KIND,
            "format": self.version,
            "quantity": self.quantity.name,
            "definition": self.quantity.definition,
            **self.quantity.settings,
            **self.accuracy,
            "count": self.count,
            "grid": self.grid,
        }
