"""Lines split into cells, with the separator found from the file itself."""

import csv
import re

from precise_entropy.files import DELIMITERS
from precise_entropy.files.cells import is_grouped, is_number, starts_as_number
from precise_entropy.files.prose import pairs_in
from precise_entropy.files.rows import Row, without_empty
from precise_entropy.text import shorten

Lines = list[tuple[int, str]]
"""The lines that are not blank, each with its number."""


"""In order of preference, when two split a file equally well."""
_SAMPLE_LINES = 400
COMMENT = re.compile(r"\s*\"?(?:#(?!NUM|N/A|DIV|VALUE|REF|NAME)|%|//|!|\(\*)+\s*")
_ONE_COMMA = re.compile(r"\s*[+\-−]?[0-9]+(?:,([0-9]+)(?:[eEdD][+-]?[0-9]+)?)?\s*")
_LAST_COMMENT = re.compile(r"(?<=[0-9.]) +[#%!] .*")
_INSIDE_A_CELL = re.compile(
    r"(?<=\S) {1,3}(?:\+/-|±) {1,3}|(?<=[^\W\d]) \([^\W\d]+\)|\bsqrt (?=beta)"
    r"|(?<=[({\[][kijn]) \+ (?=1[)}\]])"
)
"""Spaces that do not separate columns: as in "1.5 ± 0.1", "alpha (k)" and "sqrt beta"."""
_ROW_NAME = re.compile(r"\s*\[(?:,1\]|\d+,\] )")
"""How R starts the lines of a matrix."""
_QUOTED_OR_WORD = re.compile(r'"([^"]*)"|(\S+)')


def delimited_rows(numbered: Lines, delimiter: str | None) -> list[Row]:
    """`delimiter` is a key or a value of `DELIMITERS`; by default it is found."""
    if numbered and re.fullmatch(r"\"?sep=(.)\"?", numbered[0][1].strip("\r\n "), re.IGNORECASE):
        delimiter, numbered = delimiter or numbered[0][1].strip('"\r\n ')[-1], numbered[1:]
    if delimiter is None:
        separator = _find_separator([line for _, line in numbered if not COMMENT.match(line)])
    else:
        separator = named_separator(delimiter)
    rows = []
    for number, line in _joined(numbered, separator):
        mark = COMMENT.match(line)
        text = line[mark.end() :] if mark else line
        cells, aside = _split(text, separator), text[len(_without_remark(text, separator)) :].strip()
        if cells or not mark:
            rows.append(Row(number, cells, line.strip(), bool(mark), is_spaced=separator == " ", aside=aside))
    return without_empty(rows)


def named_separator(delimiter: str) -> str:
    if (separator := DELIMITERS.get(delimiter, delimiter)) not in DELIMITERS.values():
        raise ValueError(f"the delimiter must be one of {', '.join(DELIMITERS)}, not {shorten(delimiter)!r}")
    return separator


def _joined(numbered: Lines, separator: str) -> Lines:
    """The same lines, with a quoted cell that a spreadsheet broke over a few of them in one piece."""
    opens = re.compile(rf'(?:^|{re.escape(separator)})"(?:[^"]|"")*$')
    joined, index = [], 0
    while index < len(numbered):
        number, line = numbered[index]
        if line.count('"') % 2 and not COMMENT.match(line) and opens.search(line):
            ahead = [text for _, text in numbered[index + 1 : index + 6]]
            last = next((i for i, text in enumerate(ahead) if text.count('"') % 2), None)
            # Lines of numbers are never swallowed: a stray quote must not hide rows.
            if last is not None and not any(_is_row(text, separator) for text in ahead[: last + 1]):
                line, index = " ".join([line, *ahead[: last + 1]]), index + last + 1
        joined.append((number, line))
        index += 1
    return joined


def _is_row(line: str, separator: str) -> bool:
    return sum(map(starts_as_number, _split(line.partition('"')[0], separator))) > 1


def _without_remark(line: str, separator: str) -> str:
    remark = _LAST_COMMENT.search(line)
    if remark and '"' not in line and (separator == " " or separator not in remark[0]):
        return line[: remark.start()]
    return line


def _split(line: str, separator: str) -> tuple[str, ...]:
    line = _without_remark(line, separator)
    if line.lstrip().startswith(("{", "[")) and not _ROW_NAME.match(line):  # A row of a list
        line = line.strip().lstrip("{[ ").rstrip("}], ")
    if separator == " ":
        cells = [
            quoted or word for quoted, word in _QUOTED_OR_WORD.findall(_INSIDE_A_CELL.sub(_closed_up, line))
        ]
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = (line.strip().strip("|") if separator == "|" else line).split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return tuple(cells)


def _closed_up(match: re.Match[str]) -> str:
    return match[0].replace(" ", "")


def _count_numbers(line: str, separator: str) -> int:
    return sum(map(is_number, _split(line, separator)))


def _find_separator(lines: list[str]) -> str:
    sample = lines[: _SAMPLE_LINES // 2] + lines[_SAMPLE_LINES // 2 :][-_SAMPLE_LINES // 2 :]
    if any("=" not in line and starts_as_number(line.strip()) for line in sample):
        sample = [line for line in sample if "=" not in line or not pairs_in(line).is_whole_line]  # Settings

    def score(separator: str) -> int:
        """The digits in the cells that are numbers. A space groups digits only beside another separator."""
        splits = (_split(line, separator) for line in sample)
        cells = (cell for some in splits for cell in some if some[1:] or not is_grouped(cell))
        return sum(sum(map(str.isdigit, cell)) for cell in cells if is_number(cell) and cell[-1] != ",")

    present = [mark for mark in DELIMITERS.values() if any(mark in line for line in sample)] or [" "]
    best = max(present, key=score)
    # "0,25" alone on every line is one number or two.
    digit_lines = [line for line in sample if _count_numbers(line, ",") == len(_split(line, ",")) > 0]
    matches = [_ONE_COMMA.fullmatch(line) for line in digit_lines]
    if matches and all(matches) and any("," in line for line in digit_lines) and best == ",":
        if any(match and match[1] and len(match[1]) > 1 and match[1][0] == "0" for match in matches):
            return ";"
        if not any(len(_split(line, ",")) == 2 for line in set(sample) - set(digit_lines)):
            raise ValueError(
                f"{shorten(digit_lines[0].strip())!r} may be one number with a decimal comma, or two; "
                "give --delimiter semicolon for the first reading or --delimiter comma for the second"
            )
    return best


def check_decimal_marks(rows: list[Row]) -> None:
    """Where both marks occur, one of them groups thousands, and a number would be misread."""
    first: dict[str, tuple[Row, str]] = {}
    for row in rows:
        for cell in () if row.is_remark else row.cells:
            for mark in ",.":
                if mark not in first and mark in cell.partition("`")[0].rstrip(",") and is_number(cell):
                    first[mark] = row, cell
        if len(first) == 2:
            (early, one), (late, other) = first.values()
            raise late.error(
                f"{shorten(other)!r} and {shorten(one)!r} on {early.place} have different decimal marks; "
                "use one mark, and no separator of thousands"
            )
