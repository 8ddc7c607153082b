"""What titles, captions and the names of sheets say about the parameters."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from precise_entropy.files.cells import is_number
from precise_entropy.files.prose import pairs_in, plain_text
from precise_entropy.files.rows import Row, Sheet
from precise_entropy.reading.ledger import HOLDS_A_NUMBER
from precise_entropy.reading.schema import Columns, Schema
from precise_entropy.text import shorten

_WITHOUT_SIGN = re.compile(
    r"(?<![^\W_])([^\W\d_]{2,20}|[Zα-ω])(?:[ _,;\t]{0,9}| is | of )(-?\d+(?:[./]\d+)?)(?![\d.]* ?[MG]Hz)"
)
_GOES_ON = re.compile(
    r"\s*(?:(?:,|and|or|to|[-–…*×^_+]|\.\.|l?dots|times|cdot)[\s,.]*)+-?\d|\s*(?:pi\b|π|sqrt|/)"
)
"""What makes the number before it one of a list, a range or a formula."""
_MASS = re.compile(r"hbar|ħ|ℏ|mass|=\s*m\b", re.IGNORECASE)


@dataclass(frozen=True)
class Statement:
    name: str
    value: str
    row: Row
    is_plain: bool
    """Whether it surely gives one value. If not, it is only a reason to ask."""
    is_whole_line: bool = False
    is_weak: bool = False
    """Whether the name often means something else."""

    def question(self) -> ValueError:
        return self.row.error(
            f"this line may change {self.name} (to {shorten(self.value)}); give it with --set, "
            f"or write {self.name} = and its value on a line of its own above the rows that it holds for"
        )


class Titles:
    """A title holds for the rows below it in its sheet. What is used is added to `guesses`."""

    def __init__(self, schema: Schema, guesses: list[str]) -> None:
        self._schema, self._guesses = schema, guesses
        self._lines: dict[Row, tuple[list[Statement], str]] = {}
        self._in_force: dict[str, Statement] = {}
        self._is_used: dict[Statement, bool] = {}
        self._by_default: dict[str, Row] = {}
        """The first row that takes the default of a parameter."""

    def start(self, rows: list[Row]) -> set[str]:
        """Begin a sheet, and return the parameters that it speaks of."""
        has_points = any("." in cell and is_number(cell) for row in rows for cell in row.cells)
        texts = (row for row in rows if row.is_remark or (row.line and not is_number(row.cells[0])))
        lines = {row: found for row in texts if (found := _read(row, self._schema, has_points))[0]}
        self._lines, self._in_force = self._lines | lines, {}
        return {one.name for said, _ in lines.values() for one in said}

    def speaks(self, row: Row) -> bool:
        return row in self._lines

    def lists_values(self, row: Row, columns: Columns) -> bool:
        """Of a parameter with no column, so that its numbers are no result."""
        return any(
            one.value.endswith("...") and one.name not in columns.parameters for one in self._lines[row][0]
        )

    def take(self, row: Row) -> None:
        for one in self._lines[row][0]:
            earlier = self._in_force.get(one.name)
            if earlier and earlier.is_whole_line and not one.is_whole_line and earlier.value != one.value:
                one = replace(one, is_plain=False)  # Unlike the title before it, it may be only a remark.
            self._in_force[one.name], self._is_used[one] = one, False

    def remember(self, rows: Iterable[Row], is_plain: bool = True) -> None:
        """Lines that are no titles of any rows. They set nothing, and may still be a reason to ask."""
        for row in rows:
            for one in _read(row, self._schema)[0]:
                self._is_used.setdefault(replace(one, is_plain=one.is_plain and is_plain), False)

    def settings(self, columns: Columns, first: Row) -> dict[str, str]:
        """For the rows from `first` to the next title."""
        found, schema = {}, self._schema
        for name in [name for name in schema.keys if name not in (*columns.parameters, *schema.fixed)]:
            one = self._in_force.get(name)
            if one is None:
                self._by_default.setdefault(name, first)
            elif one.is_plain:
                found[name], self._is_used[one] = one.value, True
                source = one.row.place if one.row.line else "the file"
                self._guesses.append(f"{name} = {shorten(one.value)} is taken from {source}")
            elif not schema.agrees(name, one.value) and not ("state" in columns.keys and name == "m"):
                raise one.question()
        return found

    def finish(self) -> list[Row]:
        """Refuse what contradicts the user or a default. Return the lines whose every number was read."""
        read, agreed = set(), set()
        for one, is_used in self._is_used.items():
            name, is_fixed = one.name, one.name in self._schema.fixed
            is_assumed = name in self._by_default and name not in self._schema.required
            if is_used or ((is_fixed or is_assumed) and self._schema.agrees(name, one.value)):
                read.add(one)
                agreed.add(name)
            elif is_fixed and one.is_plain and not one.is_weak:
                cause = "changes here to" if name in agreed else "is given here as"
                raise one.row.error(
                    f"{name} {cause} {shorten(one.value)}, and --set fixes another value; leave out --set"
                )
            elif is_assumed:
                raise one.question()
            if is_used and is_assumed:
                self._guesses.append(f"{name} has its default value on {self._by_default[name].place}")
        lines = self._lines.items()
        return [row for row, (said, rest) in lines if read >= set(said) and not HOLDS_A_NUMBER.search(rest)]


def _read(row: Row, schema: Schema, has_points: bool = False) -> tuple[list[Statement], str]:
    """The statements of a line, and the rest of its text. In a sheet that `has_points`, 1,2 is a list."""
    if not HOLDS_A_NUMBER.search(row.text) and "=" not in row.text:
        return [], ""
    is_latex = "\\" in row.text and (row.is_remark or not row.is_spaced)
    text = plain_text(", ".join(filter(None, row.cells)) if is_latex else row.text)
    whole = _WITHOUT_SIGN.fullmatch(text.strip("#%! ,;\t"))
    if whole and (name := schema.field_of(whole[1]) or "") in schema.keys:
        return [Statement(name, whole[2], row, True, True)], ""
    pairs, found, rest = pairs_in(text), [], []
    for (word, value), after in zip(pairs.items, pairs.gaps[1:], strict=True):
        name = schema.field_of(word) or ""
        is_weak = _is_weak(word, name, text)
        is_value = name in schema.keys and schema.is_key(name, value)
        is_formula = name in schema.keys and re.search(r"[\dπ]|\bpi\b", value)
        if not (is_value or is_formula) or (is_weak and not pairs.is_whole_line):
            rest += [word, value]
            continue
        more = _GOES_ON.match(after)
        is_plain = is_value and not more and not (has_points and "," in value)
        value += f"{more[0]}..." if more else ""
        found.append(Statement(name, value, row, is_plain, pairs.is_whole_line, is_weak))
    for match in _WITHOUT_SIGN.finditer(" | ".join(pairs.gaps)):
        if (name := schema.field_of(match[1]) or "") in schema.keys:
            found.append(Statement(name, match[2], row, False))
    said: dict[str, Statement] = {}
    for one in found:
        if (first := said.setdefault(one.name, one)).value != one.value and first.is_plain:
            said[one.name] = replace(first, value=f"{first.value} or {one.value}", is_plain=False)
    return list(said.values()), " ".join(rest + pairs.gaps)


def _is_weak(word: str, name: str, text: str) -> bool:
    """N and M often count points, m is often a mass, and "a:" starts a footnote."""
    is_capital = word != name == word.lower()
    is_footnote = word in ("a", "b") and "=" not in text
    return len(word) == 1 and (is_capital or is_footnote or (name == "m" and _MASS.search(text) is not None))


def with_titles(sheet: Sheet, schema: Schema) -> Sheet:
    """With its name as a title, and a header of two lines as one."""
    parts = (Row.prose(0, part, "row") for part in re.split(r"/(?!\d+(?:/|$))", sheet.name))
    titles = [row for row in parts if "=" in row.text or _read(row, schema)[0]]
    return replace(sheet, rows=[*titles, *_stacked(sheet.rows, schema)])


def _stacked(rows: list[Row], schema: Schema) -> Iterator[Row]:
    """A heading such as Z = 2 holds for the columns from its own to the next such heading."""
    position = 0
    while position < len(rows):
        upper, lower = rows[position], rows[min(position + 1, len(rows) - 1)]
        start = _first_span(upper, lower, schema) or _first_span(lower, upper, schema)
        position += 2 if start else 1
        if not start:
            yield upper
            continue
        cells, above = [lower.cell(k) or upper.cell(k) for k in range(start)], ""
        for k in range(start, max(len(upper.cells), len(lower.cells))):
            above = upper.cell(k) or above
            cells.append(f"{above} {lower.cell(k)}".strip() if lower.cell(k) else upper.cell(k))
        dropped = " ".join(upper.cell(k) for k in range(start) if lower.cell(k))
        yield replace(lower, cells=tuple(cells), text=", ".join(cells), aside=dropped)


def _first_span(row: Row, other: Row, schema: Schema) -> int:
    """The first column of a line of settings, if the other line names the values there; and else 0."""
    if "=" not in row.text or any(
        one.is_remark or one.is_spaced or one.count_of_numbers for one in (row, other)
    ):
        return 0
    said = [_read(Row.prose(0, cell), schema)[0] for cell in row.cells]
    spans = [k for k, some in enumerate(said) if some]
    if not spans or "=" in other.text or "value" not in schema.fields_in(other):
        return 0
    keys = (*schema.keys, "state")
    has_corner = not row.cells[0] or schema.field_of(row.cells[0]) in keys
    is_repeated = len({said[k][0].name for k in spans}) < len(spans)
    is_over_values = other.cell(spans[0]) and schema.field_of(other.cell(spans[0])) not in keys
    return spans[0] if is_over_values and (has_corner or is_repeated) else 0
