"""Excel workbooks: every sheet, hidden or not, with each number as the decimal that the cell stands for."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from decimal import Decimal
from typing import Any

import openpyxl

from precise_entropy.files.formats.delimited import COMMENT, delimited_rows
from precise_entropy.files.formats.nested import check_shape
from precise_entropy.files.formats.sheet_xml import trimmed_workbook
from precise_entropy.files.rows import Document, Row, Sheet
from precise_entropy.files.source import UnreadableError, read_as

_FIXED_DECIMALS = re.compile(r"[#,]*0\.(0+)(?:_.| )*(?:;.*)?")


def workbook_document(data: bytes, name: str) -> Document:
    with read_as(".xlsx file", name), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and drawings, which hold no cell.
        data = trimmed_workbook(data)
        with closing(_open(data, values=True)) as book, closing(_open(data, values=False)) as formulas:
            several, counter = len(book.worksheets) > 1, [0]
            sheets = [
                Sheet(
                    list(_rows(sheet, twin, f"sheet {sheet.title!r}, " * several + "row", counter)),
                    sheet.title,
                )
                for sheet, twin in zip(book.worksheets, formulas.worksheets, strict=True)
            ]
    return Document([_split_if_pasted(sheet) for sheet in sheets if sheet.rows], is_workbook=True)


def _open(data: bytes, values: bool) -> Any:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some programs state too small a size, which would hide rows.
    return book


def _rows(sheet: Any, formulas: Any, unit: str, counter: list[int]) -> Iterator[Row]:
    for number, (cells, twins) in enumerate(zip(sheet.rows, formulas.rows, strict=True), 1):
        counter[0] += len(cells)
        check_shape(1, counter[0])
        check_shape(number, 1)
        for cell, twin in zip(cells, twins, strict=True):
            if cell.value is None and twin.data_type == "f" and cell.data_type != "str":
                raise UnreadableError(
                    f"{unit} {number}: the formula in {twin.coordinate} has no stored value; "
                    "open the file in a spreadsheet program and save it"
                )
        row = Row.of(number, map(_text, cells), unit)
        if row.cells and (mark := COMMENT.match(row.cells[0])):
            yield Row(number, (row.cells[0][mark.end() :], *row.cells[1:]), row.text, True, unit=unit)
        elif row.cells:
            yield row


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"{value} (a date or time)".replace(" 00:00:00", "")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else " ".join(str(value).split())
    # A number keeps no last zeros, but its format shows them, and they count as printed digits.
    shown, decimal = _FIXED_DECIMALS.fullmatch(cell.number_format or ""), Decimal(repr(value))
    if shown and decimal.is_finite() and -int(decimal.as_tuple().exponent) < len(shown[1]):
        return f"{decimal:.{len(shown[1])}f}"
    return repr(value)


def _split_if_pasted(sheet: Sheet) -> Sheet:
    """A CSV file that was opened with the wrong separator has each line in one cell."""
    if any(len(row.cells) > 1 or row.is_numeric for row in sheet.rows):
        return sheet
    rows = delimited_rows([(row.line, row.text) for row in sheet.rows], None)
    return Sheet([replace(row, unit=sheet.rows[0].unit) for row in rows], sheet.name)
