"""A table as canonical CSV, and its exports. The bytes depend on the request alone."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from precise_entropy.extras import require
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.columns import Column
from precise_entropy.quantities.declaration import value_text
from precise_entropy.tables import wide
from precise_entropy.tables.model import TABLE_KIND, VALUE_COLUMNS, table_format

Rows = Iterable[tuple[Values, tuple[str, ...]]]
SUFFIXES = {".csv": "csv", ".json": "json", ".tex": "latex", ".parquet": "parquet", ".h": "c"}
_LONGEST_TABULAR, _ROWS_ON_A_PAGE = 40, 35
"""A longer table is split into parts that fit a page at 12 points."""
_LATEX_SYMBOLS = {name: f"\\{name}" for name in ("lambda", "alpha", "beta", "mu", "epsilon")}
_LATEX_SYMBOLS |= {"nr": "n_r", "charge": "Z", "width": "a", "frequency": "\\omega", "order": "q"}
_ROUNDING = "value, lower and upper are the true value rounded to nearest-even, down and up"


@dataclass(frozen=True)
class Heading:
    quantity: Quantity
    digits: int
    count: int
    grid: dict[str, str]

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
        return table_format(self.quantity, self.grid)

    def lines(self, mark: str) -> list[str]:
        texts = [
            f"{TABLE_KIND}, format {self.version}",
            f"quantity: {self.quantity.name}",
            f"definition: {self.quantity.definition}",
            *(f"{name}: {text}" for name, text in self.quantity.settings.items()),
            f"digits: {self.digits}",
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
            "digits": self.digits,
            "count": self.count,
            "grid": self.grid,
        }


def _cells(values: Values, texts: tuple[str, ...]) -> list[str]:
    return [*map(value_text, values), *texts[:3]]


def _csv(heading: Heading, rows: Rows) -> Iterator[str]:
    yield from heading.lines("#")
    yield ",".join(heading.columns) + "\n"
    for keys, values in heading.split(rows):
        yield ",".join(keys + values) + "\n"


def _json(heading: Heading, rows: Rows) -> Iterator[str]:
    yield json.dumps(heading.document())[:-1] + ', "rows": ['
    for position, row in enumerate(rows):
        yield "," * (position > 0) + "\n" + json.dumps(dict(zip(heading.columns, _cells(*row), strict=True)))
    yield "\n]}\n"


def _latex_number(text: str) -> str:
    mantissa, _, power = text.partition("e")
    return f"{mantissa} \\times 10^{{{int(power)}}}" if power else mantissa


def _latex(heading: Heading, rows: Rows) -> Iterator[str]:
    yield from heading.lines("%")
    measures = [f"${Column.checked(name).latex()}$" for name in heading.measures] or ["value"]
    keys = heading.columns[: -len(heading.measures or VALUE_COLUMNS)]
    names = [name if name == "state" else f"${_LATEX_SYMBOLS.get(name, name)}$" for name in keys]
    opening = f"\\begin{{tabular}}{{{'r' * len(names + measures)}}}\n\\hline\n"
    opening += " & ".join(names + measures) + " \\\\\n\\hline\n"
    closing = "\\hline\n\\end{tabular}\n"
    yield opening
    for position, (cells, texts) in enumerate(heading.split(rows)):
        if heading.length > _LONGEST_TABULAR and position and position % _ROWS_ON_A_PAGE == 0:
            # A page can break between tabulars, and unlike longtable they need no package.
            yield f"{closing}\n\\medskip\n{opening}"
        numbers = map(_latex_number, texts[: len(measures)])
        yield " & ".join(f"${cell}$" for cell in [*cells, *numbers]) + " \\\\\n"
    yield closing


def _c_header(heading: Heading, rows: Rows) -> Iterator[str]:
    variant = heading.quantity.variant
    words = [heading.quantity.name, *[variant.measure] * (variant.measure != "shannon"), *variant.extras]
    name = "precise_entropy_" + "_".join(words).replace("-", "_")
    yield from heading.lines("//")
    yield f"// {_ROUNDING}, as doubles.\n"
    yield "// They hold at the exact parameters in `parameters`, which a double may only be near.\n"
    own = f"{name}_{hashlib.sha256(json.dumps(heading.document()).encode()).hexdigest()[:8]}"
    yield f"// This table is {own}. The first one included is also {name}.\n"
    yield f"#ifndef {own.upper()}_H\n#define {own.upper()}_H\n\n"
    yield f"#ifndef {name.upper()}_H\n#define {name.upper()}_H\n"
    yield f"#define {name} {own}\n#define {name.upper()}_COUNT {heading.count}\n"
    yield f"struct {name}_row {{\n    const char *parameters;\n"
    yield "".join(f"    double {p.name};\n" for p in heading.quantity.parameters if p.kind != "integers")
    yield "    double value, lower, upper;\n};\n#endif\n\n"
    yield f"#define {own.upper()}_COUNT {heading.count}\n\n"
    yield f"static const struct {name}_row {own}[{own.upper()}_COUNT] = {{\n"
    for values, texts in rows:
        exact = " ".join(f"{key}={text}" for key, text in heading.quantity.texts(values).items())
        doubles = [repr(float(value)) for value in values if not isinstance(value, tuple)]
        yield f'    {{"{exact}", {", ".join([*doubles, *texts[3:]])}}},\n'
    yield "};\n\n#endif\n"


TEXT_FORMATS: dict[str, Callable[[Heading, Rows], Iterator[str]]] = {
    "csv": _csv,
    "json": _json,
    "latex": _latex,
    "c": _c_header,
}


def write_file(path: Path, file_format: str, heading: Heading, rows: Rows) -> None:
    if file_format in TEXT_FORMATS:
        with open(path, "w", encoding="utf-8", newline="") as file:
            file.writelines(TEXT_FORMATS[file_format](heading, rows))
        return
    # Parquet's own number types are too short, so the columns are text.
    arrow, parquet = require("pyarrow", "parquet"), require("pyarrow.parquet", "parquet")
    columns = dict(zip(heading.columns, zip(*(_cells(*row) for row in rows), strict=True), strict=True))
    parquet.write_table(
        arrow.table(columns, metadata={"precise-entropy": json.dumps(heading.document())}), path
    )
