"""A user's file or standard input as bytes, decompressed and within the limit on size."""

import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from precise_entropy.errors import LimitError
from precise_entropy.extras import MissingExtraError
from precise_entropy.limits import MAX_FILE_BYTES, MAX_NESTING
from precise_entropy.text import counted

FilePath = str | os.PathLike[str]
STANDARD_INPUT = "-"

_STREAM = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bz2>BZh[1-9](?:1AY&SY|\x17rE8P))|(?P<xz>\xfd7zXZ\x00)")
"""How each kind of compressed stream starts."""
_PADDING = re.compile(rb"\0+")
_CHUNK_BYTES = 4096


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
        if not _STREAM.match(data):
            return data
        data = _all_streams(data, name)
    raise LimitError(f"{name} is past the limit of {MAX_NESTING} layers of compression")


def _all_streams(data: bytes, name: str) -> bytes:
    """The standard library's readers of bz2 and xz stop in silence at what they do not know."""
    content, position = io.BytesIO(), 0
    while start := _STREAM.match(data, position):
        with read_as(f"{start.lastgroup} file", name):
            stream = _decompressor(start.lastgroup)
            while not stream.eof:
                if not (chunk := data[position : position + _CHUNK_BYTES]):
                    raise EOFError("it ends inside a stream")
                content.write(stream.decompress(chunk, MAX_FILE_BYTES + 1 - content.tell()))
                check_size(content.tell(), name)
                position += len(chunk) - len(stream.unused_data)
        if padding := _PADDING.match(data, position):
            position = padding.end()
    if position < len(data):
        raise ValueError(
            f"{name} has {counted(len(data) - position, 'byte')} after its compressed data, which would "
            "be lost; compress the whole file again"
        )
    return content.getvalue()


def _decompressor(kind: str | None) -> Any:
    """Python may be built without bz2 or lzma."""
    if kind == "gzip":
        return zlib.decompressobj(16 + zlib.MAX_WBITS)
    if kind == "bz2":
        return import_module("bz2").BZ2Decompressor()
    return import_module("lzma").LZMADecompressor()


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
