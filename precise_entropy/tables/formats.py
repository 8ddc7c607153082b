"""A table as canonical CSV, and its exports. The bytes depend on the request alone."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from precise_entropy.extras import require
from precise_entropy.functionals.columns import Column
from precise_entropy.tables import exports
from precise_entropy.tables.columns import VALUE_COLUMNS
from precise_entropy.tables.preamble import Preamble, Rows

_LONGEST_TABULAR, _ROWS_ON_A_PAGE = 40, 35
"""A longer table is split into parts that fit a page at 12 points."""
_TEXT_WIDTH = 372
"""In points: that of the class `article` at 12 points, less the indent."""


def _csv(preamble: Preamble, rows: Rows) -> Iterator[str]:
    yield from preamble.lines("#")
    yield ",".join(preamble.columns) + "\n"
    for keys, values in preamble.split(rows):
        yield ",".join(keys + values) + "\n"


def _json(preamble: Preamble, rows: Rows) -> Iterator[str]:
    yield json.dumps(preamble.document())[:-1] + ', "rows": ['
    for position, (keys, values) in enumerate(preamble.split(rows)):
        yield (",\n" if position else "\n") + json.dumps(
            dict(zip(preamble.columns, keys + values, strict=True))
        )
    yield "\n]}\n"


def _latex_number(text: str) -> str:
    mantissa, _, power = text.partition("e")
    return f"{mantissa} \\times 10^{{{int(power)}}}" if power else mantissa


def _latex(preamble: Preamble, rows: Rows) -> Iterator[str]:
    yield from preamble.lines("%")
    measures = [f"${Column.checked(name).latex()}$" for name in preamble.measures] or ["value"]
    keys = preamble.columns[: -len(preamble.measures or VALUE_COLUMNS)]
    symbols = {p.name: f"${p.latex or p.label}$" for p in preamble.quantity.parameters}
    names = [symbols.get(name, name) for name in keys] + measures
    lines = [
        [f"${cell}$" for cell in [*cells, *map(_latex_number, texts[: len(measures)])]]
        for cells, texts in preamble.split(rows)
    ]
    step = _ROWS_ON_A_PAGE if len(lines) > _LONGEST_TABULAR else _LONGEST_TABULAR
    parts = product(_fitting_columns([names, *lines], len(keys)), range(0, len(lines), step))
    for number, (columns, start) in enumerate(parts):
        # A page can break between tabulars, and unlike longtable they need no package.
        yield "\n\\medskip\n" if number else ""
        header, *body = (
            " & ".join(line[k] for k in columns) for line in [names, *lines[start : start + step]]
        )
        yield f"\\begin{{tabular}}{{{'r' * len(columns)}}}\n\\hline\n{header} \\\\\n\\hline\n"
        yield from (f"{line} \\\\\n" for line in body)
        yield "\\hline\n\\end{tabular}\n"


def _fitting_columns(lines: list[list[str]], keys: int) -> list[list[int]]:
    """The columns of each tabular: the keys, and as many measures as fit the width of a page."""
    widths = [max(map(_points, column)) for column in zip(*lines, strict=True)]
    groups = [list(range(keys + 1))]
    for k in range(keys + 1, len(widths)):
        if sum(widths[j] for j in [*groups[-1], k]) > _TEXT_WIDTH:
            groups.append(list(range(keys)))
        groups[-1].append(k)
    return groups


def _points(cell: str) -> float:
    """The width of a cell with its margins, or a little more."""
    shown = re.sub(r"\\mathrm|[${}^_ ]", "", cell.replace("\\times", "--"))
    return 12 + sum(
        5.9 if sign.isdigit() else 3.3 if sign in ".:" else 9.5 for sign in re.sub(r"\\\w+", "x", shown)
    )


def _write_parquet(path: Path, preamble: Preamble, rows: Rows) -> None:
    """Parquet's own number types are too short, so the columns are text."""
    arrow, parquet = require("pyarrow", "parquet"), require("pyarrow.parquet", "parquet")
    lines = (keys + values for keys, values in preamble.split(rows))
    columns = dict(zip(preamble.columns, zip(*lines, strict=True), strict=True))
    parquet.write_table(
        arrow.table(columns, metadata={"precise-entropy": json.dumps(preamble.document())}), path
    )


@dataclass(frozen=True)
class BinaryWriter:
    write: Callable[[Path, Preamble, Rows], None]
    start: bytes
    """How each such file begins."""
    needs: tuple[str, str] | None = None
    """The module that it imports, and the extra that installs it."""


TEXT_FORMATS: dict[str, Callable[[Preamble, Rows], Iterator[str]]] = {
    "csv": _csv,
    "json": _json,
    "latex": _latex,
    "c": exports.c_header,
    "fortran": exports.fortran_module,
}
BINARY_WRITERS = {
    "parquet": BinaryWriter(_write_parquet, b"PAR1", ("pyarrow", "parquet")),
    "typed-parquet": BinaryWriter(exports.write_typed_parquet, b"PAR1", ("pyarrow", "parquet")),
    "npz": BinaryWriter(exports.write_npz, b"PK"),
    "mat": BinaryWriter(exports.write_mat, b"MATLAB", ("scipy.io", "mat")),
}
FORMATS = (*TEXT_FORMATS, *BINARY_WRITERS)
WITH_DOUBLES = ("c", "fortran", "typed-parquet", "npz", "mat")
SUFFIXES = {".csv": "csv", ".json": "json", ".tex": "latex", ".parquet": "parquet", ".h": "c"}
SUFFIXES |= {".npz": "npz", ".mat": "mat", ".f90": "fortran"}


def write_file(path: Path, file_format: str, preamble: Preamble, rows: Rows) -> None:
    if file_format in BINARY_WRITERS:
        BINARY_WRITERS[file_format].write(path, preamble, rows)
        return
    with open(path, "w", encoding="utf-8", newline="") as file:
        file.writelines(TEXT_FORMATS[file_format](preamble, rows))
