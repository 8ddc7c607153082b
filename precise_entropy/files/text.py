"""A user's file as lines of text, whatever its encoding and line ends."""

import codecs
import os
import re

from precise_entropy.errors import LimitError
from precise_entropy.limits import MAX_FILE_BYTES, MAX_FILE_LINES

FilePath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or a zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"\x1f\x8b": "compressed",
    b"PAR1": "a Parquet file",
    b"\x93NUMPY": "a numpy array",
    b"MATLAB 5": "a MATLAB file",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a\x0c"), "")
_SPACES = dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " ")


def read_lines(path: FilePath) -> list[str]:
    """The lines without their ends. A file that cannot be read as text raises `ValueError`."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read {os.fspath(path)}: {error.strerror}") from error
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"{os.fspath(path)} is past the limit of {MAX_FILE_BYTES // 2**20} MiB")
    text = _decode(data, os.fspath(path)).translate(_INVISIBLE | _SPACES)
    lines = re.split(r"\r*\n|[\r\x85\u2028]", text, maxsplit=MAX_FILE_LINES)
    if len(lines) > MAX_FILE_LINES and lines[-1]:
        raise LimitError(f"{os.fspath(path)} is past the limit of {MAX_FILE_LINES} lines")
    return lines


def _decode(data: bytes, name: str) -> str:
    for signature, kind in _NOT_TEXT.items():
        if data.startswith(signature):
            raise ValueError(f"{name} is {kind}, not text; save it as CSV")
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:200]:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding is not None:
            raise ValueError(f"{name} is not text, or is damaged {encoding}") from None
        # Digits and separators are the same in every legacy code page; only titles can come out wrong.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError(f"{name} is not text: it holds NUL bytes")
    return text
