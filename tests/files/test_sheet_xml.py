"""A workbook's cells are counted in its XML, and empty ones with a format are not built."""

import re
import zipfile

import openpyxl
import pytest
from openpyxl.styles import Font
from support import assert_refused, cli, saved

from precise_entropy.files.table import read_table

SPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
ONE = "<c><v>1</v></c>"


def workbook(*sheets, prefix=""):
    """Each sheet is the XML of its rows."""
    book = openpyxl.Workbook()
    for _ in sheets[1:]:
        book.create_sheet()
    with zipfile.ZipFile(saved(book.save, "empty.xlsx")) as empty:
        members = {name: empty.read(name) for name in empty.namelist()}
    for number, rows in enumerate(sheets, 1):
        xml = f'<worksheet xmlns="{SPACE}"><sheetData>{rows}</sheetData></worksheet>'
        if prefix:
            xml = re.sub(r"<(/?)(?=\w)", rf"<\1{prefix}:", xml).replace("xmlns", f"xmlns:{prefix}")
        members[f"xl/worksheets/sheet{number}.xml"] = xml
    with zipfile.ZipFile("file", "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return "file"


PAST_THE_LIMIT = {
    "full rows": lambda: [f"<row>{ONE * 1000}</row>" * 4001],
    "values far to the right": lambda: ['<row><c r="XFD1"><v>1</v></c></row>' * 245],
    "several sheets": lambda: ['<row><c r="XFD1"><v>1</v></c></row>' * 123] * 2,
    "a value far down": lambda: [f'<row r="1000001">{ONE}</row>'],
}


@pytest.mark.parametrize("name", PAST_THE_LIMIT)
def test_the_refusal_comes_before_openpyxl(name, monkeypatch):
    workbook(*PAST_THE_LIMIT[name]())
    monkeypatch.delattr(openpyxl, "load_workbook")
    assert_refused(cli("check hermite file"), "past the limit of 1000000 rows or 4000000 cells")


def test_a_format_alone_does_not_count():
    book = openpyxl.Workbook()
    sheet, bold = book.active, Font(bold=True)
    for row in (("n", "lambda", "value"), *((n, 1, -0.75) for n in [3] * 300)):
        sheet.append(row)
    for place in ("A1048576", *(f"XFD{k}" for k in range(1, 600))):
        sheet[place].font = bold
    sheet.row_dimensions[1048575].font = sheet.column_dimensions["Z"].font = bold
    assert "300 pass, 0 fail" in cli("check gegenbauer", saved(book.save)).out


@pytest.mark.parametrize("prefix", ["", "x"])
def test_each_value_keeps_its_place(prefix):
    rows = (
        f'<row/><row>\n<c s="0"/><c></c>{ONE} <c s="0"/></row><row r="5"><c r="A5" s="0"/></row>'
        f"<row><c r='B6'/>{ONE}<!-- </row><row>{ONE} -->{ONE}</row>"
        '<row r="9"><c r="B9" t="inlineStr">\n<is><t><![CDATA[</c> é]]></t></is></c><c r="XFD9"/></row>'
    )
    if prefix:
        rows = rows.replace("</c> é", "&lt;/c> é").replace("<![CDATA[", "").replace("]]>", "")
    found = [(row.line, row.cells) for row in read_table(workbook(rows, prefix=prefix))]
    assert found == [(2, ("", "", "1")), (6, ("", "", "1", "1")), (9, ("", "</c> é"))]
