"""Named and nested lists as sheets: the shape that JSON, .npz, .mat, HDF5 and Parquet share."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import TypeAlias, cast

from precise_entropy.errors import LimitError
from precise_entropy.files.cells import is_number
from precise_entropy.files.rows import Row, Sheet, without_empty
from precise_entropy.limits import MAX_FILE_CELLS, MAX_FILE_LINES, MAX_NESTING

Node: TypeAlias = "str | list[Node] | dict[str, Node]"
Record = dict[str, str]


def sheets_of(node: Node) -> list[Sheet]:
    """Every cell of the tree stands in some row. Single values become a line of prose above the tables."""
    sheets = list(_walk(node, "", [], 0))
    if len(sheets) == 1:
        return sheets
    return [
        replace(sheet, rows=[replace(row, unit=f"{sheet.name!r}, row") for row in sheet.rows])
        for sheet in sheets
    ]


def record_rows(records: Sequence[Record], numbers: Sequence[int], unit: str) -> list[Row]:
    """A header of all the keys, and a row for each record."""
    names = list(dict.fromkeys(name for record in records for name in record))
    check_shape(len(records), len(names))
    rows = (
        Row(number, Row.of(0, (record.get(name, "") for name in names)).cells, _text(record), unit=unit)
        for number, record in zip(numbers, records, strict=True)
    )
    return without_empty([Row.of(0, names, unit), *rows])


def flat_record(node: Node, depth: int = 0) -> Record | None:
    """The cells of a record and of those inside it; None if it holds a table, or a key twice."""
    if not isinstance(node, dict) or depth > MAX_NESTING:
        return None
    record: Record = {}
    for name, item in node.items():
        if _is_column(item) and all(str(cell).lstrip("-").isdigit() for cell in item):
            item = ":".join(cast(list[str], item))  # Quantum numbers
        inner = {name: item} if isinstance(item, str) else flat_record(item, depth + 1)
        if inner is None or inner.keys() & record.keys():
            return None
        record |= inner
    return record


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_FILE_LINES or rows * columns > MAX_FILE_CELLS:
        raise LimitError(f"the file is past the limit of {MAX_FILE_LINES} rows or {MAX_FILE_CELLS} cells")


def _text(record: Record) -> str:
    pairs = (
        (re.sub(r"\W", "_", name), cell if is_number(cell) else cell.replace('"', "'"))
        for name, cell in record.items()
    )
    return ", ".join(f"{name} = {cell}" if is_number(cell) else f'{name} = "{cell}"' for name, cell in pairs)


def _is_column(node: Node) -> bool:
    return isinstance(node, list) and all(isinstance(item, str) for item in node)


def _table(name: str, titles: list[Row], header: Sequence[str], lists: Sequence[Sequence[str]]) -> Sheet:
    check_shape(len(lists), 1)
    rows = [Row.of(0, header, "row"), *(Row.of(k, cells, "row") for k, cells in enumerate(lists, 1))]
    return Sheet([*titles, *without_empty(rows)], name, is_array=True)


def _walk(node: Node, name: str, titles: list[Row], depth: int) -> Iterator[Sheet]:
    if depth > MAX_NESTING:
        raise LimitError(f"the file is past the limit of {MAX_NESTING} levels")
    if isinstance(node, dict):
        yield from _mapping(node, name, titles, depth)
    elif isinstance(node, str) or _is_column(node):
        yield _table(
            name, titles, (), [[cell] for cell in cast(list[str], [node] if isinstance(node, str) else node)]
        )
    elif all(map(_is_column, node)):
        yield _table(name, titles, (), cast(list[list[str]], node))
    elif None not in (records := list(map(flat_record, node))):
        rows = record_rows(cast(list[Record], records), range(1, len(node) + 1), "row")
        yield Sheet([*titles, *rows], name)
    else:
        for number, item in enumerate(node, 1):
            yield from _walk(item, f"{name}/{number}".lstrip("/"), titles, depth + 1)


def _mapping(node: dict[str, Node], name: str, titles: list[Row], depth: int) -> Iterator[Sheet]:
    node = _without_layout(node)
    single = {key: item for key, item in node.items() if isinstance(item, str)}
    if len(single) == len(node) > 0 and all(key[:1].isdigit() for key in node):  # {"1": E_1, "2": E_2}
        yield _table(name, titles, (), list(single.items()))
        return
    keyed = _keyed_records(node)
    if keyed is not None or (not any(map(_holds_a_list, node.values())) and flat_record(node)):
        yield from _walk([node] if keyed is None else keyed, name, titles, depth + 1)
        return
    remarks = {key: flat_record(item) for key, item in node.items() if not _holds_a_list(item)}
    texts = [_text(record) for record in (single, *remarks.values()) if record]
    titles = [*titles, *(Row.prose(0, text, "row") for text in texts)]
    columns = {key: cast(list[str], item) for key, item in node.items() if _is_column(item) and item}
    sheets = list(_side_by_side(columns, name, titles))
    for key, item in node.items():
        if item and key not in single and key not in columns and not remarks.get(key):
            sheets += _walk(item, f"{name}/{key}".lstrip("/"), titles, depth + 1)
    yield from sheets or [Sheet(titles, name)]


def _holds_a_list(node: Node, depth: int = 0) -> bool:
    if isinstance(node, dict):
        return depth > MAX_NESTING or any(_holds_a_list(item, depth + 1) for item in node.values())
    return isinstance(node, list)


def _without_layout(node: dict[str, Node]) -> dict[str, Node]:
    """The layouts "split", "table" and "columns" of pandas, as a list of records or as columns."""
    names, data = node.get("columns"), node.get("data")
    if names and _is_column(names) and isinstance(data, list) and all(map(_is_column, data)):
        rest = {key: item for key, item in node.items() if key not in ("columns", "index")}
        index = node.get("index")
        if isinstance(index, list) and len(index) == len(data) and _is_column(index):
            names, data = ["", *names], [[label, *row] for label, row in zip(index, data, strict=True)]
        return rest | {"data": [names, *data]}
    if isinstance(schema := node.get("schema"), dict) and "fields" in schema and data is not None:
        return {key: item for key, item in node.items() if key != "schema"}
    inner = [item for item in node.values() if isinstance(item, dict)]
    is_unnamed = list(node) == list(map(str, range(len(node))))
    if len(inner) == len(node) > 0 and (is_unnamed or not all(map(is_number, node))):
        labels = list(inner[0])
        if (
            labels
            and all(label[:1].isdigit() for label in labels)
            and all(list(item) == labels for item in inner)
        ):
            columns = {key: list(item.values()) for key, item in zip(node, inner, strict=True)}
            return (
                {"data": list(map(list, zip(*columns.values(), strict=True)))}
                if is_unnamed
                else {"": list(labels), **columns}
            )
    return node


def _keyed_records(node: dict[str, Node]) -> list[Node] | None:
    """{"1s": {...}, "2s": {...}} as records, each with its key in a column that has no name."""
    records = [flat_record(item) for item in node.values()]
    if not records or None in records or not (len(records) > 1 or next(iter(node))[:1].isdigit()):
        return None
    whole = cast(list[Record], records)
    if any("" in record or not record.keys() & whole[0].keys() for record in whole):
        return None
    return [{"": key, **record} for key, record in zip(node, whole, strict=True)]


def _side_by_side(columns: dict[str, list[str]], name: str, titles: list[Row]) -> Iterator[Sheet]:
    """A sheet for each length. A list that is one shorter joins in, as an off-diagonal is."""
    by_length: dict[int, dict[str, list[str]]] = {}
    lengths = {len(column) for column in columns.values()}
    for key, column in columns.items():
        by_length.setdefault(len(column) + (len(column) + 1 in lengths), {})[key] = column
    for group in by_length.values():
        label = name if name and len(by_length) == 1 else f"{name}/{','.join(group)}".lstrip("/")
        yield _table(label, titles, list(group), list(zip_longest(*group.values(), fillvalue="")))
