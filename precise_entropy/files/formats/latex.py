"""LaTeX tables. A macro that is not known stays in its cell, so that it cannot change a number unseen."""

import re
from dataclasses import replace
from functools import cache
from typing import Any

from precise_entropy.files.formats.delimited import Lines
from precise_entropy.files.rows import Row, Sheet

_ARGUMENT = r"\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_TABLES = r"(?:tabular[*xy]?|longtable|array|tblr|supertabular)"
_BEGIN = re.compile(
    rf"\\begin\{{(?:tabular[*xy]\}}{_ARGUMENT}|{_TABLES}\}})(?:\s*\[[^\]]*\])?(?:{_ARGUMENT})?|\\startdata"
)
_END = re.compile(rf"\\end\{{{_TABLES}\}}|\\enddata")
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]]{1,20}\])?|\\tabularnewline")
_ENDS_A_ROW = re.compile(rf"(?:{_ROW_END.pattern})\s*(?:\\|$)")
_FLOAT = re.compile(r"\\(?:begin|end)\{table\*?\}(?:\[[^\]]*\])?")
_PIECE = re.compile(f"({_BEGIN.pattern}|{_END.pattern}|{_ROW_END.pattern}|{_FLOAT.pattern})")
_LENGTH = re.compile(
    r"[\d.]{1,9} ?(?:pt|[cm]m|e[mx]|in|\\\w*width)\b|\\arraystretch\}\{[\d.]+|\\usepackage\S*|a4paper"
)
"""The numbers of the layout."""
_RULE = re.compile(
    r"\\(?:hline|(?:top|mid|bottom|col|bot)rule|addlinespace|end(?:first)?head|end(?:last)?foot)\b(?:\[[^\]]*\])?"
    rf"|\\(?:cline|cmidrule(?:\(\w*\))?|noalign|rowcolor|label){_ARGUMENT}"
)
_SPAN = re.compile(rf"\\multi(column|row)(?:\[\w\])?\{{(\d{{1,4}})\}}{_ARGUMENT}(.*)", re.DOTALL)
_POINT = re.compile(r"@\{\$?[.,]\$?\}")
_COMMENT = re.compile(r"(?<!\\)%")
_PLAIN = re.compile(r"\$?([-+]?[\w./:]*)\$?")
_POWER = re.compile(r"(?<!\s)\s*(?:\\times|\\cdot)\s*10\^\s*(?:\{\s*([-+]?\d+)\s*\}|(\d))")
_DIGIT_GROUP = re.compile(r"(?<=\d)(?:\\[,; ]|~)\s?(?=\d)")
_FRACTION = re.compile(r"(?<![\w.)])(?<![\w.)] )\((-?\d+/\d+)\)")
_FONTS = ("text", "textbf", "textit", "textrm", "emph", "mathrm", "mathbf", "mathit", "mathcal", "bm")
_WRAPPERS = (*_FONTS, "boldsymbol", "underline", "num", "ensuremath", "mbox", "textnormal")
_SILENT = ("bf", "rm", "it", "bfseries", "small", "displaystyle", "left", "right", "quad", ",", ";", "!", " ")
_ARGUMENTS = {"phantom": 1, "hphantom": 1, "color": 1, "cellcolor": 1, "textcolor": 2}
"""For the macros that do not print all of theirs."""
_SYMBOLS = (
    "lambda",
    "alpha",
    "beta",
    "mu",
    "epsilon",
    "ell",
    "rho",
    "gamma",
    "pi",
    "theta",
    "omega",
    "Omega",
    "pm",
)


def is_latex(numbered: Lines) -> bool:
    code = (_COMMENT.split(line, 1)[0] for _, line in numbered if "\\" in line and line.lstrip()[0] != "#")
    return any(_BEGIN.search(line) or ("&" in line and _ENDS_A_ROW.search(line)) for line in code)


def latex_sheets(numbered: Lines) -> tuple[list[Sheet], int]:
    """A sheet for each table, with the text above it; and the line of one that is never closed, or 0.

    Rows with no `tabular` round them are a table too.
    """
    reader = _TabularReader()
    for number, line in numbered:
        code, *comment = _COMMENT.split(line, 1)
        if comment and (not code.strip() or re.search(r"\d", comment[0])):
            cells = tuple(map(str.strip, comment[0].strip("% ").split("&")))
            reader.sheets[-1].append(Row(number, cells, f"%{comment[0]}".strip(), True))
        for piece in _PIECE.split(code):
            reader.take(number, piece)
        if not reader.is_inside:
            reader.end_row()
    if reader.is_inside and reader.is_in_a_row:
        raise ValueError(
            f"line {numbered[-1][0]}: the file ends inside a row of a table, so it seems to be cut short"
        )
    reader.end_row()
    sheets = [Sheet(_with_one_header(rows), str(k)) for k, rows in enumerate(reader.sheets, 1) if rows]
    return sheets, reader.opened_on if reader.is_inside else 0


def _with_one_header(rows: list[Row]) -> list[Row]:
    """pandas puts the names of the index on a second line, and in a pivot table the columns' name first."""
    table = [row for row in rows if not row.is_remark]
    if len(table) < 3 or table[1].count_of_numbers or len(table[1].cells) >= len(table[0].cells):
        return rows
    upper, lower = table[:2]
    corner, headings = upper.cells[: len(lower.cells)], upper.cells[len(lower.cells) :]
    if any(corner):
        if any(corner[:-1]) or not upper.count_of_numbers == len(headings) > 0:
            return rows
        headings = tuple(f"{corner[-1]}={cell}" for cell in headings)
    return [
        replace(upper, cells=lower.cells + headings) if row is upper else row
        for row in rows
        if row is not lower
    ]


class _TabularReader:
    def __init__(self) -> None:
        self.sheets: list[list[Row]] = [[]]
        self.is_inside, self.opened_on = False, 0
        self._float_from = 0
        """The first sheet of the `table` that is open."""
        self._captions: list[Row] = []
        self._caption_depth = 0
        self._pieces: Lines = []
        self._points: list[int] = []
        self._spans: dict[int, tuple[str, int]] = {}
        """For a column under a multirow: its text, and the count of rows still to fill."""

    @property
    def is_in_a_row(self) -> bool:
        return any(re.search(r"\d", piece) for _, piece in self._pieces)

    def take(self, number: int, piece: str) -> None:
        if _BEGIN.fullmatch(piece):
            self.end_row()
            self.is_inside, self._caption_depth, self._points = True, 0, _decimal_points(number, piece)
            self.opened_on = number
        elif _FLOAT.fullmatch(piece):
            self.end_row()
            self._share_captions(is_closed=piece.startswith("\\end"))
        elif _END.fullmatch(piece):
            self.end_row()
            self.sheets.append([])
            self.is_inside, self._spans, self._points = False, {}, []
        elif _ROW_END.fullmatch(piece):
            self.end_row()
        elif text := _RULE.sub(" ", piece).strip():
            self._pieces.append((number, text))

    def _share_captions(self, is_closed: bool) -> None:
        """The one caption of a `table` is for all of its tabulars, and for no other, wherever it stands."""
        sheets = self.sheets[self._float_from : -1]
        if is_closed and sheets and sum("\\caption" in row.text for row in self._captions) == 1:
            for rows in sheets:
                rows[:0] = [row for row in self._captions if row not in rows]
            self.sheets[-1] = [row for row in self.sheets[-1] if row not in self._captions]
        self._float_from, self._captions = len(self.sheets) - 1, []

    def end_row(self) -> None:
        if not self._pieces:
            return
        number, text = self._pieces[0][0], " ".join(piece for _, piece in self._pieces)
        self._pieces = []
        if (self._caption_depth > 0 or "\\caption" in text) and not re.search(r"(?<!\\)&", text):
            self._caption_depth += text.count("{") - text.count("}")
            self._captions.append(Row(number, (_LENGTH.sub("", text),), text, is_comment=True))
            self.sheets[-1].append(self._captions[-1])
        elif not self.is_inside and "&" not in text:
            self.sheets[-1].append(
                replace(Row.prose(number, text.replace("$", "")), cells=(_LENGTH.sub("", text),))
            )
        elif (row := Row.of(number, self._cells(text))).cells:
            # Its text keeps the braces, so that numbers inside an unknown macro still stand alone.
            self.sheets[-1].append(replace(row, text=text.replace("$", "")))

    def _cells(self, text: str) -> list[str]:
        cells: list[str] = []
        for code in map(str.strip, re.split(r"(?<!\\)&", text)):
            span = _SPAN.fullmatch(code)
            cell = _cell_text(span[3] if span else code)
            above, left = self._spans.pop(len(cells), ("", 0))
            if span and span[1] == "row":
                self._spans[len(cells)] = cell, int(span[2]) - 1
            elif left and not cell:
                cell, self._spans[len(cells)] = above, (above, left - 1)
            cells += [cell] + [""] * (int(span[2]) - 1 if span and span[1] == "column" else 0)
        for column in reversed(self._points):
            cells[column : column + 2] = [".".join(filter(None, cells[column : column + 2]))]
        return cells


def _decimal_points(number: int, opening: str) -> list[int]:
    """The columns that a decimal point joins to the next, as in r@{.}l."""
    columns = _POINT.sub("\0", opening.partition("}")[2])
    if "\0" not in columns:
        return []
    if "*" in columns:
        raise ValueError(f"line {number}: a decimal point inside a repeated column is not read; write it out")
    kinds = re.findall("[lcrpmbSX\0]", re.sub(_ARGUMENT, "", columns[columns.index("{") + 1 : -1]))
    return [k - 1 - kinds[:k].count("\0") for k, kind in enumerate(kinds) if kind == "\0"]


def _cell_text(code: str) -> str:
    code = _DIGIT_GROUP.sub("", _POWER.sub(lambda power: f"e{power[1] or power[2]}", code))
    if plain := _PLAIN.fullmatch(code):
        return plain[1]
    try:
        text = " ".join(_converter().latex_to_text(code).split())
    except Exception:  # The parser has no one class of error; the cell then stays as it was written.
        return code
    return _FRACTION.sub(r"\1", re.sub(r"^(?:--|[-–−]) ?(?=[\d.(])", "-", text))


@cache
def _converter() -> Any:
    from pylatexenc import latex2text, latexwalker, macrospec

    spec, known = latex2text.MacroTextSpec, latex2text.get_default_latex_context_db()
    texts = dict.fromkeys(_WRAPPERS, "%s") | dict.fromkeys((*_SILENT, "phantom", "hphantom"), "")
    texts |= dict.fromkeys(("frac", "tfrac", "dfrac", "nicefrac", "sfrac"), "(%s/%s)")
    texts |= {"sqrt": "sqrt(%s)", "varepsilon": "ε", "_": "_", "backslash": "\\", "textbackslash": "\\"}
    texts |= {"diagbox": "%s\\%s", "backslashbox": "%s\\%s", "infty": "inf"}
    texts |= {"textcolor": "%(2)s", "color": "", "cellcolor": ""}
    context = macrospec.LatexContextDb()
    macros = [spec(name, simplify_repl=text) for name, text in texts.items()]
    context.add_context_category("cells", macros=[*macros, *map(known.get_macro_spec, _SYMBOLS)])
    context.set_unknown_macro_spec(spec("", simplify_repl=lambda node: f"\\{node.macroname} "))
    grammar = macrospec.LatexContextDb()
    arguments = {name: _ARGUMENTS.get(name, text.count("%s")) for name, text in texts.items()}
    grammar.add_context_category(
        "cells", macros=[macrospec.MacroSpec(name, "{" * count) for name, count in arguments.items()]
    )
    grammar.set_unknown_macro_spec(macrospec.MacroSpec(""))

    class Converter(latex2text.LatexNodes2Text):  # type: ignore[misc]
        def latex_to_text(self, code: str) -> str:
            nodes = latexwalker.LatexWalker(code.replace("~", " "), latex_context=grammar).get_latex_nodes()[
                0
            ]
            return str(self.nodelist_to_text(nodes))

    return Converter(latex_context=context)
