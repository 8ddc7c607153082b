"""A table with typed columns, for other programs: NumPy, MATLAB, Parquet, C and Fortran.

Each double was rounded once from the true value. They are the last three texts of a row.
"""

import hashlib
import io
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from precise_entropy.extras import require
from precise_entropy.files.formats.typed import HEADING_KEY, HEADING_VARIABLE, TYPED_FORMAT, TYPED_KIND
from precise_entropy.parameters import value_text
from precise_entropy.quantities import Quantity
from precise_entropy.tables.columns import Columns, typed_columns
from precise_entropy.tables.preamble import Preamble, Rows

_ROUNDING = "value, lower and upper are the true value rounded to nearest-even, down and up"
_MATLAB_TEXT = b"MATLAB 5.0 MAT-file, written by precise-entropy".ljust(116)
"""SciPy puts the time here, and the bytes must depend on the request alone."""
_LONGEST_FORTRAN_NAME = 63
_FORTRAN_TYPES = {"i": "integer(int64)", "f": "real(real64)"}


def _program_name(quantity: Quantity) -> str:
    variant = quantity.variant
    named = [parameter.name for parameter in quantity.parameters if parameter.is_cased]
    words = [word for word in (variant.measure, *named, *variant.extras) if word not in ("shannon", "column")]
    return "_".join(["precise_entropy", quantity.name, *words]).replace("-", "_")


def _identifier(name: str) -> str:
    """R_r(3/5) becomes R_r_3over5, and S_r+S_p becomes S_r_plus_S_p."""
    return re.sub(r"[\W_]+", "_", name.replace("/", "over").replace("+", "_plus_")).strip("_")


def _columns(preamble: Preamble, rows: Rows) -> Columns:
    """Integers past 64 bits become text, which every format holds."""
    doubles = ((values, list(map(float.fromhex, texts[3:]))) for values, texts in rows)
    columns = typed_columns(preamble.quantity, doubles)
    return {name: cells.astype(str) if cells.dtype.hasobject else cells for name, cells in columns.items()}


def _typed(preamble: Preamble, rows: Rows) -> tuple[Columns, str]:
    """The columns, and the heading as JSON, with the exact values that a parameter's floats stand for."""
    listed = list(rows)
    columns = _columns(preamble, listed)
    exact = {
        parameter.name: list(dict.fromkeys(value_text(values[k]) for values, _ in listed))
        for k, parameter in enumerate(preamble.quantity.parameters)
        if parameter.kind == "real"
    }
    names = {_identifier(name): name for name in columns if _identifier(name) != name}
    own = {"kind": TYPED_KIND, "typed_format": TYPED_FORMAT, "exact": exact, "names": names}
    return columns, json.dumps(preamble.document() | own)


def write_npz(path: Path, preamble: Preamble, rows: Rows) -> None:
    import numpy

    columns, text = _typed(preamble, rows)
    columns[HEADING_VARIABLE] = text
    with open(path, "wb") as file:
        numpy.savez(file, **columns)


def write_mat(path: Path, preamble: Preamble, rows: Rows) -> None:
    (columns, text), data = _typed(preamble, rows), io.BytesIO()
    variables = {_identifier(name): _matlab_column(cells) for name, cells in columns.items()}
    require("scipy.io", "mat").savemat(data, variables | {HEADING_VARIABLE: text}, oned_as="column")
    path.write_bytes(_MATLAB_TEXT + data.getvalue()[len(_MATLAB_TEXT) :])


def _matlab_column(cells: Any) -> Any:
    """MATLAB rounds all arithmetic with an integer type, so only what no double holds keeps that type."""
    if cells.dtype.kind == "i" and all(float(cell) == cell for cell in cells.tolist()):
        return cells.astype(float)
    return cells.astype(object) if cells.dtype.kind == "U" else cells


def write_typed_parquet(path: Path, preamble: Preamble, rows: Rows) -> None:
    arrow, parquet = require("pyarrow", "parquet"), require("pyarrow.parquet", "parquet")
    columns, text = _typed(preamble, rows)
    parquet.write_table(arrow.table(columns, metadata={HEADING_KEY: text}), path)


def fortran_module(preamble: Preamble, rows: Rows) -> Iterator[str]:
    """One data statement for each row, as a statement may have only 255 lines."""
    yield from preamble.lines("!")
    rounding = "The values are the true ones rounded to nearest-even" if preamble.measures else _ROUNDING
    yield f"! {rounding}, as doubles.\n"
    yield "! They hold at the exact parameters in the grid, which a double may only be near.\n"
    columns = _columns(preamble, rows)
    yield f"module {_program_name(preamble.quantity)[:_LONGEST_FORTRAN_NAME]}\n"
    yield "  use, intrinsic :: iso_fortran_env, only: int64, real64\n  implicit none\n  private\n"
    yield "  public :: table_row, row_count, table\n\n  type :: table_row\n"
    taken: list[str] = []
    for name, cells in columns.items():
        kind = _FORTRAN_TYPES.get(cells.dtype.kind) or f"character(len={max(map(len, cells))})"
        own = _identifier(name)[:_LONGEST_FORTRAN_NAME]
        yield f"    {kind} :: {own}{'_' * taken.count(own.lower())}\n"  # To Fortran, N is n.
        taken.append(own.lower())
    yield f"  end type table_row\n\n  integer, parameter :: row_count = {preamble.length}\n"
    yield "  type(table_row), protected :: table(row_count)\n\n"
    for position, line in enumerate(zip(*(cells.tolist() for cells in columns.values()), strict=True), 1):
        literals = ", &\n    ".join(map(_fortran_literal, line))
        yield f"  data table({position}) / table_row( &\n    {literals}) /\n"
    yield "end module\n"


def _fortran_literal(cell: int | float | str) -> str:
    if isinstance(cell, str):
        return '"' + "&\n    &".join(re.findall(".{1,100}", cell)) + '"'
    return f"{cell}_int64" if isinstance(cell, int) else f"{cell:.16e}_real64"


def c_header(preamble: Preamble, rows: Rows) -> Iterator[str]:
    name = _program_name(preamble.quantity)
    yield from preamble.lines("//")
    yield f"// {_ROUNDING}, as doubles.\n"
    yield "// They hold at the exact parameters in `parameters`, which a double may only be near.\n"
    own = f"{name}_{hashlib.sha256(json.dumps(preamble.document()).encode()).hexdigest()[:8]}"
    yield f"// This table is {own}. The first one included is also {name}.\n"
    yield f"#ifndef {own.upper()}_H\n#define {own.upper()}_H\n\n"
    yield f"#ifndef {name.upper()}_H\n#define {name.upper()}_H\n"
    yield f"#define {name} {own}\n#define {name.upper()}_COUNT {preamble.count}\n"
    yield f"struct {name}_row {{\n    const char *parameters;\n"
    yield "".join(f"    double {p.name};\n" for p in preamble.quantity.parameters if p.kind != "integers")
    yield "    double value, lower, upper;\n};\n#endif\n\n"
    yield f"#define {own.upper()}_COUNT {preamble.count}\n\n"
    yield f"static const struct {name}_row {own}[{own.upper()}_COUNT] = {{\n"
    for values, texts in rows:
        exact = " ".join(f"{key}={text}" for key, text in preamble.quantity.texts(values).items())
        doubles = [repr(float(value)) for value in values if not isinstance(value, tuple)]
        yield f'    {{"{exact}", {", ".join([*doubles, *texts[3:]])}}},\n'
    yield "};\n\n#endif\n"
