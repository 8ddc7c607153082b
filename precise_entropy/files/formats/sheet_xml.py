"""A workbook's XML, counted and trimmed before openpyxl builds an object for every cell of it."""

import html
import io
import re
import zipfile

from openpyxl.utils import column_index_from_string

from precise_entropy.files.formats.nested import check_shape

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_ROOT = re.compile(rb"<%bworksheet[\s>]" % _PREFIX)
_DATA_END = re.compile(rb"</%bsheetData\s*>" % _PREFIX)
_ROW = re.compile(rb"<(%brow)(?=[\s/>])([^<]*)" % _PREFIX)
_TO_LAST_FILLED_CELL = re.compile(
    rb"(?s).*(<%bc)(?=[\s>])([^<]*+)<%b(?:v|f|is)[\s/>].*?(?:</%bc\s*>|\Z)" % (_PREFIX, _PREFIX, _PREFIX)
)
_PLACE = re.compile(rb"""\sr\s*=\s*["']\$?([A-Za-z]*)\$?(\d+)""")
_NO_MARKUP = re.compile(rb"(?s)<!(?:--.*?(?:-->|\Z)|\[CDATA\[(.*?)(?:]]>|\Z))")


def trimmed_workbook(data: bytes) -> bytes:
    """Without the empty cells that end a row, and without empty rows. The rest must be within the limit."""
    trimmed, cells = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(trimmed, "w") as target:
        for name in dict.fromkeys(source.namelist()):
            content = source.read(name)
            if _ROOT.search(content):
                content, cells = _trimmed_sheet(content, cells)
            target.writestr(name, content)
    return trimmed.getvalue()


def _trimmed_sheet(xml: bytes, cells: int) -> tuple[bytes, int]:
    """`cells` counts those of the earlier sheets too."""
    xml = _NO_MARKUP.sub(
        lambda found: html.escape((found[1] or b"").decode("latin-1")).encode("latin-1"), xml
    )
    data_end = _DATA_END.search(xml)
    if data_end is None or (row := _ROW.search(xml, 0, data_end.start())) is None:
        return xml, cells
    kept, number, end = bytearray(xml[: row.start()]), 0, data_end.start()
    while row:
        following, stated = _ROW.search(xml, row.end(), end), _PLACE.search(row[2])
        number = int(stated[2]) if stated else number + 1
        if filled := _TO_LAST_FILLED_CELL.match(xml, row.end(), following.start() if following else end):
            place = _PLACE.search(filled[2])
            column = column_index_from_string(place[1].decode()) if place else 0
            cells += max(column, xml.count(filled[1], row.end(), filled.end()))
            check_shape(number, 1)
            check_shape(1, cells)
            place_text = b"" if stated else b' r="%d"' % number
            kept += b"<%b%b%b%b</%b>" % (row[1], place_text, row[2], filled[0], row[1])
        row = following
    return bytes(kept + xml[end:]), cells
