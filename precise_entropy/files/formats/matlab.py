"""MATLAB's files before version 7.3, with the extra `mat`."""

import io
import struct
import warnings
import zlib
from typing import Any

import numpy

from precise_entropy.extras import require
from precise_entropy.files.formats.arrays import Budget, array_node, named_document
from precise_entropy.files.formats.nested import Node
from precise_entropy.files.rows import Document
from precise_entropy.files.source import UnreadableError, check_size, read_as
from precise_entropy.limits import MAX_FILE_BYTES

_HEADER_BYTES = 128
_COMPRESSED = 15
"""The type of an element that holds a variable as a zlib stream."""


def matlab_document(data: bytes, name: str) -> Document:
    scipy_io, budget = require("scipy.io", "mat"), Budget(name)
    with read_as("MATLAB file", name), warnings.catch_warnings():
        warnings.simplefilter("error")  # SciPy only warns of a variable that it drops.
        if data.startswith(b"MATLAB"):
            _check_inflated_size(data, name)
        variables = scipy_io.loadmat(io.BytesIO(data))
        return named_document(
            {key: _node(value, key, budget) for key, value in variables.items() if not key.startswith("__")}
        )


def _check_inflated_size(data: bytes, name: str) -> None:
    order = "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">"
    position, total = _HEADER_BYTES, 0
    while position < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        element, position = data[position + 8 : position + 8 + size], position + 8 + size
        total += (
            len(zlib.decompressobj().decompress(element, MAX_FILE_BYTES + 1)) if kind == _COMPRESSED else size
        )
        check_size(total, name)


def _node(value: Any, key: str, budget: Budget) -> Node:
    if type(value) is not numpy.ndarray:
        raise UnreadableError(
            f"{budget.name} holds a table, a string, a sparse matrix or another object of MATLAB; "
            "save plain arrays or a struct, or use writetable"
        )
    budget.spend_on(value.shape, value.dtype)
    if value.dtype.names:
        items: list[Node] = [
            {field: _node(item[field], field, budget) for field in value.dtype.names} for item in value.flat
        ]
        return items[0] if len(items) == 1 else items
    if value.dtype.hasobject:  # A cell array
        rows: list[Node] = [
            [_node(item, key, budget) for item in row] for row in value.reshape(len(value), -1)
        ]
        return [item for row in rows for item in row] if 1 in value.shape else rows
    return array_node(value.squeeze())
