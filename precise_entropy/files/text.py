"""Bytes as lines of text, whatever their encoding and line ends."""

import codecs
import re
from itertools import islice

from precise_entropy.errors import LimitError
from precise_entropy.files.source import FilePath, read_bytes, source_name
from precise_entropy.limits import MAX_FILE_CELLS, MAX_FILE_LINES

__all__ = ["FilePath", "check_cells", "count_words", "decode_text", "read_lines", "split_lines"]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    rb"PK\x03\x04": "a spreadsheet or a zip archive",
    rb"\xd0\xcf\x11\xe0": "an old (.xls) or encrypted spreadsheet",
    rb"PAR1": "a Parquet file",
    rb"\x93NUMPY": "a NumPy array",
    rb"MATLAB [57]\.": "a MATLAB file",
    rb"\x89HDF": "an HDF5 file",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd",
    rb"7z\xbc\xaf|Rar!\x1a|(?s:.{257})ustar[\x00 ]": "an archive",
    rb"ARROW1": "an Arrow (Feather) file",
    rb"RD[XA][23]\n|X\n\x00\x00\x00": "a file of R's own format",
    rb"CDF[\x01\x02\x05]": "a netCDF file",
    rb"SQLite format 3": "an SQLite database",
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"), "")
_SPACES = dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " ")
_LINE_END = re.compile(r"(?<!\r)\r*\n|[\r\x85\u2028\u2029]|(?<=[^\n\r\f])[\f\v](?![\n\r])")
"""A page break inside a line ends it too, so that no row hides behind a comment."""
_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")
_PAIR_SIGN = re.compile(r"[=:>→](?<!\d:)(?<![^-]>)(?![=:])")
"""It stands between a name and its value, and not in a time, in 3:2:1 or in a rule of equals signs."""
_SPAN = re.compile(r"\\multicolumn(?:\[\w\])?\{(\d{1,4})\}")
_CHUNK = 2**20


def read_lines(path: FilePath) -> list[str]:
    """The lines without their ends. A file that cannot be read as text raises `ValueError`."""
    name = source_name(path)
    return split_lines(decode_text(read_bytes(path), name), name)


def decode_text(data: bytes, name: str) -> str:
    """The text, unless its separators, brackets or pairs show that it has too many cells in any format."""
    text = _decode(data, name)
    lines = text.count("\n") or text.count("\r")
    _check_lines(lines, name)
    check_cells(max(lines, text.count("\\\\")) + max(map(text.count, ",;\t|&")), name)
    check_cells(max(map(text.count, "[{(")), name)
    check_cells(text.count('"') // 4, name)  # A cell of JSON may have a quoted key and a quoted value.
    check_cells(sum(1 for _ in islice(_PAIR_SIGN.finditer(text), MAX_FILE_CELLS + 1)), name)
    check_cells(sum(int(span[1]) for span in _SPAN.finditer(text)), name)
    return text


def count_words(text: str) -> int:
    """In pieces, so that they are never all built at once. It stops past the limit of cells."""
    count = 0
    for start in range(0, len(text), _CHUNK):
        count += len(text[start : start + _CHUNK].split())
        if start and not text[start - 1].isspace() and not text[start].isspace():
            count -= 1
        if count > MAX_FILE_CELLS:
            break
    return count


def check_cells(count: int, name: str) -> None:
    if count > MAX_FILE_CELLS:
        raise LimitError(f"{name} is past the limit of {MAX_FILE_CELLS} cells")


def split_lines(text: str, name: str) -> list[str]:
    text = _COLOUR.sub("", text.translate(_INVISIBLE | _SPACES))
    lines = _LINE_END.split(text, maxsplit=MAX_FILE_LINES)
    _check_lines(len(lines) - (not lines[-1]), name)
    return [line.replace("\f", "") for line in lines]


def _check_lines(count: int, name: str) -> None:
    if count > MAX_FILE_LINES:
        raise LimitError(f"{name} is past the limit of {MAX_FILE_LINES} lines")


def _decode(data: bytes, name: str) -> str:
    for signature, kind in _NOT_TEXT.items():
        if re.match(signature, data):
            raise ValueError(f"{name} is {kind}, not text; save the numbers as CSV")
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    odd, even = data[1:200:2].count(0), data[:200:2].count(0)
    if encoding is None and max(odd, even) > min(len(data), 200) // 4:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    elif encoding is None and odd + even:
        encoding = "utf-16-le" if b"\n\0" in data else "utf-16-be" if b"\0\n" in data else None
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
