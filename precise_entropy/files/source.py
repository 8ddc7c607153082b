"""A user's file or standard input as bytes, decompressed and within the limit on size."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

from precise_entropy.errors import LimitError
from precise_entropy.extras import MissingExtraError
from precise_entropy.limits import MAX_FILE_BYTES, MAX_NESTING

FilePath = str | os.PathLike[str]
STANDARD_INPUT = "-"

_COMPRESSIONS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](?:1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}
"""The module of the standard library that reads each, and how its files start."""


def source_name(path: FilePath) -> str:
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


def read_bytes(path: FilePath) -> bytes:
    """The content, by its first bytes and whatever its name is. The path "-" is standard input."""
    return decompressed(read_stored_bytes(path), source_name(path))


def read_stored_bytes(path: FilePath) -> bytes:
    """The bytes as they are stored, compressed or not."""
    try:
        if path == STANDARD_INPUT:
            data = _standard_input()
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read {source_name(path)}: {error.strerror or error}") from error
    check_size(len(data), source_name(path), "")
    return data


def decompressed(data: bytes, name: str) -> bytes:
    for _ in range(MAX_NESTING):
        module = next((module for module, start in _COMPRESSIONS.items() if re.match(start, data)), None)
        if module is None:
            return data
        kind = f"{'xz' if module == 'lzma' else module} file"
        with read_as(kind, name), import_module(module).open(io.BytesIO(data)) as file:
            data = file.read(MAX_FILE_BYTES + 1)
        check_size(len(data), name)
    raise LimitError(f"{name} is past the limit of {MAX_NESTING} layers of compression")


def check_size(size: int, name: str, when: str = " once it is decompressed") -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(f"{name} is past the limit of {MAX_FILE_BYTES // 2**20} MiB{when}")


class UnreadableError(ValueError):
    """The file is whole, and holds something that is not read."""


@contextmanager
def read_as(kind: str, name: str) -> Iterator[None]:
    """Libraries raise errors of every class for a damaged file; each becomes one that says so."""
    try:
        yield
    except (LimitError, UnreadableError, MissingExtraError):
        raise
    except Exception as error:
        detail = str(error)[:120] or type(error).__name__
        raise ValueError(f"{name} is a damaged or unfinished {kind}: {detail}") from error


def _standard_input() -> bytes:
    if sys.stdin is None or sys.stdin.closed:
        raise OSError("it is closed")
    data = getattr(sys.stdin, "buffer", sys.stdin).read(MAX_FILE_BYTES + 1)
    return data.encode() if isinstance(data, str) else bytes(data)
