"""The one reader: it tells a file's kind from its content, and gives its rows."""

import io
import re
import zipfile
from dataclasses import replace
from importlib import import_module

from precise_entropy.files.formats import json_text, latex, lists, logs, octave, printed
from precise_entropy.files.formats.delimited import (
    check_decimal_marks,
    delimited_rows,
    named_separator,
)
from precise_entropy.files.rows import TABLE_KIND, Document, Row, Sheet, commented_fields, quoted
from precise_entropy.files.source import FilePath, check_size, read_as, read_bytes, source_name
from precise_entropy.files.text import check_cells, count_words, decode_text, split_lines
from precise_entropy.limits import MAX_FILE_CELLS
from precise_entropy.text import shorten

__all__ = ["Row", "parse_document", "read_document", "read_table"]

_BINARY = {
    rb"\x93NUMPY": ("arrays", "npy_document"),
    rb"PAR1": ("parquet", "parquet_document"),
    rb"(?s:|.{512}|.{1024}|.{2048})\x89HDF\r\n\x1a\n": ("hdf5", "hdf5_document"),
    rb"MATLAB (?s:.{119})(?:IM|MI)": ("matlab", "matlab_document"),
    rb"(?s:[\x00\x0a\x01]\x00{3}.{3}\x00.{3}\x00[\x00\x01]\x00{3}[\x02-\x40]\x00{3}\w)": (
        "matlab",
        "matlab_document",
    ),
}
"""How each kind starts, and its reader. Those are imported late, as their libraries are heavy."""
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table)", re.IGNORECASE)
_VERSION = re.compile(rf"{TABLE_KIND}\W+format (\d{{1,9}})")
_SAMPLE = 2**16


def read_table(path: FilePath, delimiter: str | None = None) -> list[Row]:
    """The rows of a file. `delimiter` is a key or a value of `DELIMITERS`; by default it is found."""
    return read_document(path, delimiter).rows


def read_document(
    path: FilePath, delimiter: str | None = None, sheet: str | None = None, width: int | None = None
) -> Document:
    """The tables of a file, or the one that `sheet` names or counts. docs/reference/files.md lists the kinds.

    `width` is the count of columns that the user has named, who may have counted each word of a log as one.
    """
    document = parse_document(read_bytes(path), source_name(path), delimiter, width)
    return document if sheet is None else _only(document, str(sheet))


def parse_document(
    data: bytes, name: str, delimiter: str | None = None, width: int | None = None
) -> Document:
    if delimiter is not None:
        named_separator(delimiter)
    document = _binary_document(data, name) or _text_document(
        _lines(data, name, delimiter, width), name, delimiter, width
    )
    for sheet in document.sheets:
        check_decimal_marks(sheet.rows)
    heading = document.heading or _commented_heading(document.rows)
    return replace(document, sheets=[sheet for sheet in document.sheets if sheet.rows], heading=heading)


def _binary_document(data: bytes, name: str) -> Document | None:
    if data.startswith(b"PK\x03\x04"):
        return _archive_document(data, name)
    if data.startswith((b"Octave-1-L", b"Octave-1-B")):
        raise octave.refusal(name, "binary")
    for start, (module, function) in _BINARY.items():
        if re.match(start, data):
            reader = getattr(import_module(f"precise_entropy.files.formats.{module}"), function)
            found: Document = reader(data, name)
            return found
    return None


def _archive_document(data: bytes, name: str) -> Document:
    with read_as("spreadsheet or zip archive", name):
        archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.namelist()
    check_size(
        sum(member.file_size for member in archive.infolist()), name
    )  # zipfile reads no more than that.
    if all(member.endswith(".npy") for member in members):
        from precise_entropy.files.formats.arrays import npz_document

        return npz_document(archive, name)
    if "xl/workbook.xml" in members:
        from precise_entropy.files.formats.spreadsheet import workbook_document

        return workbook_document(data, name)
    if "content.xml" in members or "xl/workbook.bin" in members:
        raise ValueError(f"{name} is an OpenDocument or .xlsb spreadsheet; save it as .xlsx or CSV")
    raise ValueError(f"{name} is a zip archive of {quoted(members, 3)}; unpack it, and name the file to read")


def _lines(data: bytes, name: str, delimiter: str | None, width: int | None) -> list[str]:
    """Words count as cells only where spaces part them, which the two ends of the text show."""
    text = decode_text(data, name)
    if (words := count_words(text)) > MAX_FILE_CELLS and not json_text.is_json(text[:_SAMPLE]):
        head, tail = (split_lines(end, name) for end in (text[:_SAMPLE], text[-_SAMPLE:]))
        try:
            rows = _text_document(head[:-1] + tail[1:], name, delimiter, width).rows
        except ValueError:  # The cut left a list open.
            rows = []
        starts = range(0, len(text) - MAX_FILE_CELLS, _SAMPLE)
        has_huge_line = any(text.find("\n", start, start + MAX_FILE_CELLS) < 0 for start in starts)
        if has_huge_line or not rows or any(row.is_spaced for row in rows):
            check_cells(words, name)
    return split_lines(text, name)


def _text_document(lines: list[str], name: str, delimiter: str | None, width: int | None) -> Document:
    text = "\n".join(lines)
    if json_text.is_json(text):
        return json_text.json_document(text, name)
    if _MARKUP.match(text):
        raise ValueError(f"{name} is HTML or XML; save the numbers as CSV")
    for mark, kind in (("//", "C header"), ("!", "Fortran module")):
        if text.startswith(f"{mark} {TABLE_KIND}"):
            raise ValueError(f"{name} is a {kind}, which is not read back; write the table as CSV")
    octave.check_text(text, name)
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if latex.is_latex(numbered):
        sheets, unclosed = latex.latex_sheets(numbered)
    else:
        numbered, unclosed = lists.unfolded(numbered)
        sheets = [Sheet(records)] if (records := logs.log_rows(numbered)) else []
    unread = (f"the missing end of what opens on line {unclosed}",) if unclosed else ()
    widest = max((len(row.cells) for sheet in sheets for row in sheet.rows), default=0)
    if sheets and (width is None or width <= widest):
        return Document(sheets, unread=unread)
    rows, notes = printed.with_row_names(delimited_rows(numbered, delimiter), lines)
    return Document([Sheet(rows)], notes, unread=unread)


def _commented_heading(rows: list[Row]) -> dict[str, str] | None:
    """The heading of one of our tables, from its comments."""
    comments = [row.text for row in rows if row.is_comment]
    version = next(filter(None, map(_VERSION.search, comments)), None)
    return version and commented_fields(rows) | {"format": version[1]}


def _only(document: Document, wanted: str) -> Document:
    names = [sheet.name for sheet in document.sheets]
    numbers = [str(k + 1) for k in range(len(names))]
    if wanted not in names + numbers:
        choice = f"it has {quoted(names)}" if any(names) else "it is one table"
        raise ValueError(f"the file has no sheet {shorten(wanted)!r}; {choice}")
    chosen = (names if wanted in names else numbers).index(wanted)
    others = names[:chosen] + names[chosen + 1 :]
    notes = document.notes + [f"not read, as --sheet asks: {quoted(others)}"] * bool(others)
    with_digits = (one for one in document.sheets if any(re.search(r"\d", row.text) for row in one.rows))
    left = (f"the sheet {shorten(one.name)!r}" for one in with_digits if one is not document.sheets[chosen])
    unread = (*document.unread, *left)
    return replace(document, sheets=[document.sheets[chosen]], notes=notes, unread=unread)
