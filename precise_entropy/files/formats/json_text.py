"""JSON and JSON Lines. Each number keeps the digits that it was written with."""

import json
import re
from typing import Any

from precise_entropy.errors import LimitError
from precise_entropy.files.formats.nested import Node, check_shape, flat_record, record_rows, sheets_of
from precise_entropy.files.rows import TABLE_KIND, Document, Sheet
from precise_entropy.limits import MAX_NESTING
from precise_entropy.text import shorten

_START = re.compile(r'[\s\[]*\{\s*"(?:[^"\\\n]|\\.)*"\s*:')
_GAP = re.compile(r"[\s\x1e]*")


def is_json(text: str) -> bool:
    """Arrays of arrays are left to the reader of lists, which keeps their line numbers."""
    return _START.match(text) is not None


def json_document(text: str, name: str) -> Document:
    lines, nodes = _values(text, name)
    first = nodes[0]
    if len(nodes) == 1 and isinstance(first, dict) and first.get("kind") == TABLE_KIND and "rows" in first:
        heading = {key: item for key, item in first.items() if key != "rows"}
        return Document(sheets_of(first["rows"]), heading=heading)
    records = [record for record in map(flat_record, nodes) if record is not None]
    if len(records) == len(nodes) > 1:
        return Document([Sheet(record_rows(records, lines, "line"))])
    return Document(sheets_of(first if len(nodes) == 1 else nodes))


def _values(text: str, name: str) -> tuple[list[int], list[Node]]:
    """Each value of the text, and the line that it starts on."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unique)
    lines, nodes, line, start, end = [], [], 1, 0, 0
    try:
        while (gap := _GAP.match(text, end)) and gap.end() < len(text):
            line, start = line + text.count("\n", start, gap.end()), gap.end()
            value, end = decoder.raw_decode(text, start)
            lines.append(line)
            nodes.append(_as_node(value))
            check_shape(len(nodes), 1)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"line {error.lineno}: {name} is not valid JSON at column {error.colno}: {error.msg}"
        ) from None
    except RecursionError:
        raise LimitError(f"{name} is past the limit of {MAX_NESTING} levels") from None
    return lines, nodes


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"a JSON object has the key {shorten(key)!r} twice, so one value would be lost")
        found[key] = value
    return found


def _as_node(value: Any) -> Node:
    if isinstance(value, dict):
        return {key: _as_node(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_as_node, value))
    return "" if value is None else str(value).strip()
