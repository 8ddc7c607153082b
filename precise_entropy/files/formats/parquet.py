"""Parquet files, with the extra `parquet`."""

import json
from typing import Any

from precise_entropy.extras import require
from precise_entropy.files.formats.arrays import Budget, column_cells
from precise_entropy.files.formats.nested import Node, check_shape, sheets_of
from precise_entropy.files.formats.typed import HEADING_KEY, typed_document
from precise_entropy.files.rows import Document, quoted
from precise_entropy.files.source import UnreadableError, read_as

_ROW_NAMES = ("none", "", "id", "index", "idx", "row", "case", "run", "sample")
"""An index with no name, or with one of these, only counts the rows."""


def parquet_document(data: bytes, name: str) -> Document:
    arrow, parquet = require("pyarrow", "parquet"), require("pyarrow.parquet", "parquet")
    budget = Budget(name)
    with read_as("Parquet file", name):
        layout = parquet.read_metadata(arrow.BufferReader(data))
        check_shape(layout.num_rows, layout.num_columns)
        for group in map(layout.row_group, range(layout.num_row_groups)):
            for column in map(group.column, range(layout.num_columns)):
                budget.spend(column.num_values, column.total_uncompressed_size)
        # A long text may be stored once and used in every row, so it stays in its dictionary at first.
        paths = [layout.schema.column(k).path for k in range(layout.num_columns)]
        table = parquet.ParquetFile(arrow.BufferReader(data), read_dictionary=paths).read(use_threads=False)
        if len(set(table.column_names)) < table.num_columns:
            raise UnreadableError(f"{name} has two columns of one name among {quoted(table.column_names)}")
        texts = Budget(name)
        while any(arrow.types.is_struct(field.type) for field in table.schema):
            table = table.flatten()
        leaves = [
            key.rpartition(".")[2]
            if key in paths and key not in layout.schema.to_arrow_schema().names
            else key
            for key in table.column_names
        ]
        keys = leaves if len(set(leaves)) == len(leaves) else table.column_names
        columns: dict[str, Node] = {
            key: [cell for chunk in column.chunks for cell in _cells(arrow, chunk, texts)]
            for key, column in zip(keys, table.columns, strict=True)
        }
        for key, labels in _range_indexes(layout).items():
            if key not in columns:  # set_index can leave the column in place.
                budget.spend(len(labels), 0)
                columns[key] = list(map(str, labels))
        if typed := (layout.metadata or {}).get(HEADING_KEY):
            return typed_document(columns, typed.decode())
        heading = (layout.metadata or {}).get(b"precise-entropy")
        return Document(sheets_of(columns), heading=heading and dict(json.loads(heading)))


def _range_indexes(layout: Any) -> dict[str, range]:
    """pandas keeps an index of equal steps in the metadata alone."""
    try:
        found = {
            str(index["name"]): range(index["start"], index["stop"], index["step"])
            for index in json.loads((layout.metadata or {}).get(b"pandas", "{}")).get("index_columns", ())
            if isinstance(index, dict) and str(index.get("name")).lower() not in _ROW_NAMES
        }
        lengths = {key: len(labels) for key, labels in found.items()}
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError):
        raise ValueError("the index in the metadata of pandas cannot be read") from None
    for key, length in lengths.items():
        if length != layout.num_rows:
            raise ValueError(f"the index {quoted([key])} is for {length} rows, not {layout.num_rows}")
    return found


def _cells(arrow: Any, chunk: Any, budget: Budget) -> list[str]:
    if arrow.types.is_dictionary(chunk.type):
        values = _cells(arrow, chunk.dictionary, Budget(budget.name))
        cells = ["" if index is None else values[index] for index in chunk.indices.to_pylist()]
    elif arrow.types.is_floating(chunk.type):
        numbers = column_cells(chunk.to_numpy(zero_copy_only=False))
        cells = [
            "" if null else cell for cell, null in zip(numbers, chunk.is_null().to_pylist(), strict=True)
        ]
    elif arrow.types.is_nested(chunk.type):
        if not arrow.types.is_integer(getattr(chunk.type, "value_type", chunk.type)):
            raise UnreadableError(f"{budget.name} has a column of {chunk.type}; save one number in each cell")
        cells = [":".join(map(str, item or ())) for item in chunk.to_pylist()]  # Quantum numbers
    else:
        items = (
            item.decode(errors="replace") if isinstance(item, bytes) else item for item in chunk.to_pylist()
        )
        cells = ["" if item is None else str(item).strip() for item in items]
    budget.spend(0, sum(map(len, cells)))
    return cells
