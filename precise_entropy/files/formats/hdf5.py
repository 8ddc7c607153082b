"""HDF5 files, and MATLAB's of version 7.3, with the extra `hdf5`. No link to another file is followed."""

import io
from typing import Any

import numpy

from precise_entropy.errors import LimitError
from precise_entropy.extras import require
from precise_entropy.files.formats import octave
from precise_entropy.files.formats.arrays import Budget, array_node, named_document
from precise_entropy.files.formats.nested import Node
from precise_entropy.files.rows import Document
from precise_entropy.files.source import UnreadableError, read_as
from precise_entropy.limits import MAX_NESTING


def hdf5_document(data: bytes, name: str) -> Document:
    h5py = require("h5py", "hdf5")
    with read_as("HDF5 file", name), h5py.File(io.BytesIO(data), "r") as file:
        reader = _GroupReader(h5py, Budget(name))
        variables = reader.group(file, 0)
        octave.check_hdf5(reader.of_octave, name)
        return named_document(variables)


class _GroupReader:
    def __init__(self, h5py: Any, budget: Budget) -> None:
        self._h5py, self._budget = h5py, budget
        self.of_octave: list[octave.Variable] = []

    def group(self, group: Any, depth: int) -> dict[str, Node]:
        if depth > MAX_NESTING:
            raise LimitError(f"{self._budget.name} is past the limit of {MAX_NESTING} levels")
        self._budget.spend(100, 0)  # Groups may link to each other without end.
        if "pandas_type" in group.attrs:
            return self._data_frame(group)
        found = self._settings(group)
        for key in group:
            link = group.get(key, getlink=True)
            if isinstance(link, self._h5py.ExternalLink):
                raise self._refusal(f"{group.name}/{key}", "is a link to another file")
            if isinstance(link, self._h5py.SoftLink) or key == "#refs#":
                continue  # What it points to is read in its own place.
            if isinstance(item := group[key], self._h5py.Group):
                found[key] = self.group(item, depth + 1)
            elif isinstance(item, self._h5py.Dataset):
                node, settings = array_node(self._array(item).squeeze()), self._settings(item)
                is_table = isinstance(node, dict) or item.ndim > 1
                found[key] = {**settings, key: node} if settings and is_table else node
        if found.keys() >= {"OCTAVE_NEW_FORMAT", "type", "value"}:
            shape = getattr(group["value"], "shape", None) or ()
            self.of_octave.append(octave.Variable(group.name, str(found["type"]), shape))
        return found

    def _settings(self, item: Any) -> dict[str, Node]:
        """The attributes that are single numbers, such as a parameter."""
        values = {key: numpy.asarray(value) for key, value in item.attrs.items() if "MATLAB" not in key}
        return {key: array_node(v) for key, v in values.items() if v.ndim == 0 and v.dtype.kind in "iuf"}

    def _array(self, dataset: Any) -> Any:
        if dataset.external or dataset.is_virtual:
            raise self._refusal(dataset.name, "keeps its numbers in another file")
        if self._h5py.check_ref_dtype(dataset.dtype) or "MATLAB_object_decode" in dataset.attrs:
            raise self._refusal(dataset.name, "is a cell array, an object or a list of references")
        if dataset.shape is None or "MATLAB_empty" in dataset.attrs:
            return numpy.zeros(0)
        self._budget.spend_on(dataset.shape, dataset.dtype)
        Budget(self._budget.name).spend(0, int(numpy.prod(dataset.chunks or 1)) * dataset.dtype.itemsize)
        array = numpy.asarray(dataset[()])
        if "MATLAB_class" not in dataset.attrs:
            return array
        if dataset.attrs["MATLAB_class"] == b"char":
            return numpy.array(["".join(map(chr, row)) for row in array.T])
        return array.T  # MATLAB stores by columns.

    def _data_frame(self, group: Any) -> dict[str, Node]:
        """What pandas' `to_hdf` writes by default: the columns in blocks, one for each type."""
        if group.attrs["pandas_type"] != b"frame" or "axis1" not in group:
            raise self._refusal(group.name, "is in a layout of pandas that needs pickles")
        index = group["axis1"]
        label = numpy.asarray(index.attrs.get("name", b"N.")).item()
        name = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
        columns = {"" if name == "N." else name: array_node(self._array(index))}
        for block in range(int(group.attrs["nblocks"])):
            values = self._array(group[f"block{block}_values"])
            if values.dtype.hasobject:
                raise self._refusal(group.name, "holds text as a pickle, which is never loaded")
            names = array_node(self._array(group[f"block{block}_items"]))
            columns |= {str(key): array_node(column) for key, column in zip(names, values.T, strict=True)}
        return {
            key: columns[key]
            for key in (*list(columns)[:1], *map(str, array_node(self._array(group["axis0"]))))
        }

    def _refusal(self, path: str, fault: str) -> UnreadableError:
        return UnreadableError(
            f"{path.lstrip('/')!r} in {self._budget.name} {fault}; save plain arrays of numbers"
        )
