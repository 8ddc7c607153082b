"""Nested lists, as Mathematica, Python, NumPy, Julia and MATLAB print them, laid out one row to a line.

The languages' own parsers would round each number to a double, so the brackets are matched here.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeGuard

from precise_entropy.errors import LimitError
from precise_entropy.files.formats.delimited import COMMENT, Lines
from precise_entropy.limits import MAX_NESTING

_OPENING = re.compile(
    r"\s*(?:(?P<name>[^\W\d][\w.]{0,40}(?:\[\d+\])?(?://\w+)?)\s*(?:<-|:?=|:)\s*)?"
    r"(?=(?:(?:np\.)?array)?[{\[(](?!,)|<\|)"
)
_TOKEN = re.compile(
    r"""(?P<open>(?:(?:np\.)?array)?[{\[(]|<\|)|(?P<close>[}\])]|\|>)|(?P<comma>,)|(?P<semicolon>;)
    |(?P<remark>(?<=\s)[#%]\ .*|dtype=\w+|shape=\([\d, ]*\))
    |(?P<item>(?:"[^"]*"|'[^']*'|(?!(?:np\.)?array\()[^\W\d][\w.]{0,40}(?:\([^()]*\)|\[[^\[\]]*\])
      |\|(?!>)|[^\s,;{}\[\]()|])+)""",
    re.VERBOSE,
)
_WIDEST_MATRIX = 3
"""With no semicolons, longer lines between square brackets are taken for a folded array."""
_VECTOR = re.compile(r"\s*\[(\d{1,9})\] ([-+.\de ]+)")
_BROKEN_NUMBER = re.compile(r"[0-9.`*^+-]\\$")
_CLOSED_COMMENT = re.compile(r"\(\*(?:(?!\(\*).)*?\*\)")


@dataclass
class _Group:
    """What one pair of brackets holds: text and inner groups, with "," or ";" or "\\n" between them."""

    line: int
    is_square: bool = False
    is_comment: bool = False
    parts: list["str | _Group"] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def add(self, part: "str | _Group", line: int) -> None:
        self.parts.append(part)
        self.lines.append(line)

    def words(self) -> Iterator[str]:
        for part in self.parts:
            if isinstance(part, _Group):
                yield from part.words()
            elif part != "\n":
                yield part


def unfolded(numbered: Lines) -> tuple[Lines, int]:
    """The same lines, with each list replaced by its rows; and the line of one that is never closed, or 0."""
    numbered = _joined_vectors(_mended(numbered))
    found: Lines = []
    index = unclosed_from = unclosed = 0
    while index < len(numbered):
        opening = None if index < unclosed_from else _OPENING.match(numbered[index][1])
        groups, end = _parse(numbered, index, opening.end()) if opening else (None, index + 1)
        if opening is None or groups is None:
            unclosed = numbered[index][0] if end > len(numbered) else unclosed
            unclosed_from = max(unclosed_from, end)
            found.append(numbered[index])
            index += 1
            continue
        rows = [row for group in groups for row in _rows(group)]
        if opening["name"] and len(rows) == 1:
            rows = [(rows[0][0], f"{opening['name']}{', ' if ',' in rows[0][1] else ' '}{rows[0][1]}")]
        is_plain_row = len(rows) == 1 and end == index + 1 and numbered[index][1].lstrip()[0] in "{["
        found += [numbered[index]] if is_plain_row and not _is_nested(groups[0]) else rows
        index = end
    return found, unclosed


def _is_nested(group: _Group) -> bool:
    return any(isinstance(part, _Group) for part in group.parts)


def _mended(numbered: Lines) -> Lines:
    """With each number that Mathematica broke in one piece, and no row behind a closed comment."""
    found: Lines = []
    pieces: list[str] = []
    for index, (number, line) in enumerate(numbered):
        if _BROKEN_NUMBER.search(line) and index + 1 < len(numbered):
            pieces.append(line[:-1].lstrip("> ") if pieces else line[:-1])
            continue
        if pieces:
            number, line, pieces = numbered[index - len(pieces)][0], "".join(pieces) + line.lstrip("> "), []
        if "*)" in line and (bare := _CLOSED_COMMENT.sub(" ", line)).strip():
            line = line if COMMENT.match(bare) else bare
        found.append((number, line))
    return found


def _joined_vectors(numbered: Lines) -> Lines:
    """R folds a vector over lines, and starts each with the position of its first number: [1], [7], …"""
    found: Lines = []
    count, is_numbered = 0, any(line.lstrip().startswith("[2]") for _, line in numbered)
    for number, line in numbered:
        match = _VECTOR.fullmatch(line)
        following = len(match[2].split()) if match else 0
        if match and count and int(match[1]) == count + 1:
            found[-1], count = (found[-1][0], f"{found[-1][1]} {match[2]}"), count + following
        elif match and match[1] == "1" and following > _WIDEST_MATRIX and not is_numbered:
            found.append((number, match[2]))
            count = following
        else:
            found.append((number, line))
            count = 0
    return found


def _parse(numbered: Lines, start: int, column: int) -> tuple[list[_Group] | None, int]:
    """The lists from there to the end of a line, and the next line. None for other text, or an open list."""
    stack = [_Group(numbered[start][0])]
    most_on_a_line = 0
    for index in range(start, len(numbered)):
        number, line = numbered[index]
        if index > start and COMMENT.match(line):
            stack[-1].add(_Group(number, is_comment=True, parts=[line.strip()]), number)
            continue
        opened = 0
        for token in _TOKEN.finditer(line, column if index == start else 0):
            if token.lastgroup == "open":
                opened += bool(stack[-1].parts and stack[-1].lines[-1] == number)
                stack.append(_Group(number, token[0].endswith("[")))
                if len(stack) > MAX_NESTING:
                    raise LimitError(f"line {number}: the lists are past the limit of {MAX_NESTING} levels")
            elif token.lastgroup == "close" and len(stack) > 1:
                group = stack.pop()
                stack[-1].add(group, number)
            elif token.lastgroup != "remark":
                if len(stack) == 1 and token[0] not in ",;":
                    return None, start + 1
                stack[-1].add(token[0], number)
        most_on_a_line = max(most_on_a_line, opened if len(stack) > 1 else 0)
        if len(stack) == 1:
            return [part for part in stack[0].parts if isinstance(part, _Group)], index + 1
        stack[-1].add("\n", -1)
    if most_on_a_line:
        raise ValueError(f"line {numbered[start][0]}: the list that opens here is never closed")
    return None, len(numbered) + 1


def _rows(group: _Group) -> Iterator[tuple[int, str]]:
    if group.is_comment:
        yield group.line, str(group.parts[0])
        return
    if "..." in group.parts:
        raise ValueError(f"line {group.line}: the list was cut short when it was printed; print all of it")
    if all(isinstance(part, _Group) or part in (",", ";", "\n") for part in group.parts):
        for part in group.parts:
            if isinstance(part, _Group):
                yield from _rows(part)
        return
    # In a matrix of MATLAB or Julia, a semicolon or the end of a line ends a row.
    ends = _row_ends(group)
    row = _Group(group.line)
    for part, line in zip([*group.parts, ""], [*group.lines, -1], strict=True):
        if part in ("", *ends):
            if row.parts:
                yield row.lines[0], _joined(row)
            row = _Group(group.line)
        elif _is_comment(part):
            yield from _rows(part)
        elif part != "\n":
            row.add(part, line)


def _row_ends(group: _Group) -> tuple[str, ...]:
    """A line's end only folds one long row if it follows a comma, or many numbers."""
    if not group.is_square:
        return ()
    shape = "".join(
        part if part in (",", ";", "\n") else "x" for part in group.parts if not _is_comment(part)
    )
    if ";" in shape:
        return (";", "\n") if re.search("x,?x", shape) or "\n" in shape else ()
    lengths = {line.count("x") for line in shape.split()}
    is_ragged_or_long = len(lengths) > 1 or max(lengths) > _WIDEST_MATRIX
    return () if ",\n" in shape or (is_ragged_or_long and not shape.startswith("\n")) else ("\n",)


def _is_comment(part: "str | _Group") -> TypeGuard[_Group]:
    return isinstance(part, _Group) and part.is_comment


def _joined(row: _Group) -> str:
    words = (re.sub(r"^'([^'\"]*)'", r'"\1"', word) for word in row.words())
    return " ".join(words).replace(" ,", ",").replace(" ;", ",").rstrip(",")
