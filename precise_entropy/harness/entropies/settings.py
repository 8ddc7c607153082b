"""The measure, the order and the base that a file is about, from the user's options and from the file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from precise_entropy.balls.exact import Number
from precise_entropy.balls.ranges import is_several
from precise_entropy.files.cells import is_number
from precise_entropy.files.prose import pairs_in, plain_text
from precise_entropy.files.rows import Document
from precise_entropy.functionals.columns import Column
from precise_entropy.functionals.measures import (
    STANDARD_MEASURES,
    WITH_BASE,
    WITH_ORDER,
    checked_base,
    checked_name,
    checked_order,
)
from precise_entropy.harness.claim import Claim
from precise_entropy.harness.entropies.headings import UNIT, cased_name, is_sum, plain_name
from precise_entropy.quantities import Quantity, Variant, quantity_named
from precise_entropy.quantities.catalogue import SYSTEM_QUANTITIES, declared_quantity, names_in_each_space
from precise_entropy.quantities.requests import listed_spaces
from precise_entropy.quantities.variant import AS_DECLARED, EXTRAS, SETTINGS
from precise_entropy.reading.ledger import Cell
from precise_entropy.reading.lines import Tables
from precise_entropy.tables.loading import stated_variant
from precise_entropy.text import shorten

_SETTING_COLUMNS = {name: name for name in (*SETTINGS, "space")} | {
    "q": "order",
    "unit": "base",
    "units": "base",
}
_BASE = re.compile(r"[1-9]\d*(?:/\d+)?|e|(?:bit|nat|hartley)s?", re.IGNORECASE)
_UNIT_IN_TITLE = re.compile(
    r"(?:\bin |[(\[]|units?\W{1,4}|^)(?:bits|nats|hartleys)\b(?!\W*\d)"
    r"|(?:log\w*\W.{0,20}|^\W*|[(,] ?)base\W{1,3}\w+",
    re.IGNORECASE,
)
_BASES = {"bit": "2", "nat": "e", "hartley": "10"}
_NO_UNIT = re.compile(
    r"prec|mantissa|accura|err|arith|divid|multipl|conver|\bget\b|obtain|log\w*\s*\(", re.IGNORECASE
)
"""Words that show a line to speak of bits for another reason."""


@dataclass
class Findings:
    """The notes on what the file says about its variant, and the cells that say it."""

    notes: list[str] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)


@dataclass(frozen=True)
class Asked:
    """What the user has said."""

    measure: str | None
    order: Number | None
    base: Number | None
    real: bool
    names: list[str]
    """The names in `--set` and `--columns`."""
    space: str | Sequence[str] | None = None

    @property
    def is_silent(self) -> bool:
        return (self.measure, self.order, self.base, self.space) == (None,) * 4 and not self.real

    @property
    def is_wide(self) -> bool:
        return is_several(self.measure) or self.measure == "all" or self.space is not None

    def completed(self, said: dict[str, str], source: str, notes: list[str]) -> "Asked":
        """With what the file says and the user does not. Where they differ, it is refused."""
        given: dict[str, Any] = {"measure": self.measure, "order": self.order, "base": self.base}
        for key, check in (("measure", checked_name), ("order", checked_order), ("base", checked_base)):
            if key not in said or (key == "measure" and self.is_wide):
                continue
            text = _BASES.get(said[key].removesuffix("s"), said[key])
            if given[key] is None and text not in ("shannon", "e"):
                given[key] = text
                notes.append(f"the {key} is {shorten(text)}, as {source} says")
            elif given[key] is not None and check(given[key]) != check(text):
                raise ValueError(f"{source} says that the {key} is {shorten(text)}; leave out --{key}")
        return replace(self, real=self.real or said.get("harmonics") == "real", **given)

    def require_judged(self, headings: set[str]) -> None:
        """In a table of several measures, no option may be left without a column."""
        columns = list(map(Column.checked, headings))
        names = [] if self.measure in (None, "all") else str(self.measure).split(",")
        wanted = {
            f"the measure {name}": checked_name(name) in {one.measure for one in columns} for name in names
        }
        for space in [] if self.space is None else listed_spaces(self.space, ["r", "p"]):
            wanted[f"the space {space}"] = space in {one.space for one in columns}
        if self.order is not None:
            wanted["that order"] = checked_order(self.order) in {one.order for one in columns}
        if self.base is not None:
            wanted["an entropy, which a base is for"] = any(one.measure in WITH_BASE for one in columns)
        for subject, is_there in wanted.items():
            if not is_there:
                raise ValueError(f"no column has {subject}; the file has {', '.join(sorted(headings))}")

    def variant(self, is_wide: bool) -> Variant:
        extras = [name.strip() for name in self.names]
        if is_wide or self.is_wide:
            # The order is that of any heading that leaves it out.
            found = Variant.checked(None, None, self.base, self.real, {*extras, "column"})
            return found if self.order is None else replace(found, order=checked_order(self.order))
        if self.measure is not None and checked_name(self.measure) in WITH_ORDER and self.order is None:
            extras.append("order")
        return Variant.checked(self.measure, self.order, self.base, self.real, extras)


def candidates(declared: Quantity, asked: Asked, document: Document, found: Findings) -> list[Quantity]:
    """What to read the file as. Of two, the first has optional parameters that the file may give."""
    heading, notes = document.heading or {}, found.notes
    stated, name = stated_variant(heading), str(heading.get("quantity"))
    if (
        stated.is_wide
        and name in (*SYSTEM_QUANTITIES, "state")
        and declared.name in names_in_each_space(name)
    ):
        declared = declared_quantity(name, declared.state)
    is_own = name == declared.name
    if is_own and asked.is_silent and stated != AS_DECLARED:
        own = quantity_named(declared, None, stated)
        kind = "a table of several measures of" if stated.is_wide else "about"
        notes.append(f"as its heading says, the file is {kind} {own.title}")
        return [own]
    is_wide = declared.is_system or (is_own and stated.is_wide)
    if is_own:
        said = {"base": "e"} | ({} if stated.is_wide else {"measure": "shannon"}) | stated.settings
        asked = asked.completed(said, "the file's heading", notes)
    else:
        asked = _completed_by_lines(asked, document, is_wide or asked.is_wide, declared.names, found)
    variant = asked.variant(is_wide)
    if heading and stated.settings != variant.settings and "order" not in variant.extras:
        about = ", ".join(f"{key} {text}" for key, text in stated.settings.items())
        notes.append(f"the file's heading gives other settings: {about or 'the defaults'}")
    texts = [] if heading else [sheet.name for sheet in document.sheets] + [row.text for row in document.rows]
    optional = [
        name
        for name in declared.options
        if name in EXTRAS
        and name not in variant.extras
        and (name in stated.extras or _is_mentioned(name, texts))
    ]
    variants = [replace(variant, extras=(*optional, *variant.extras)), variant] if optional else [variant]
    return [quantity_named(declared, None, one) for one in variants]


def _is_mentioned(parameter: str, texts: list[str]) -> bool:
    names = re.compile("|".join([parameter, *EXTRAS[parameter].aliases]), re.IGNORECASE)
    return any(map(names.search, texts))


def _completed_by_lines(
    asked: Asked, document: Document, is_wide: bool, own: list[str], found: Findings
) -> Asked:
    """By the columns that say what all their rows are, and by a title that gives the order.

    The quantity's `own` parameters are neither, even if one is called q.
    """
    for name, cells in _setting_columns(document, own):
        values, first = {cell.text for cell in cells}, cells[0]
        is_read = {
            "measure": not is_wide
            and plain_name(first.text).replace("_", "-") in (measure.name for measure in STANDARD_MEASURES),
            "order": asked.order is not None,
            "harmonics": first.text == "real",
            "base": _BASE.fullmatch(first.text) is not None,
        }.get(name, False)
        if is_read and len(values) == 1:
            asked = asked.completed({name: first.text.lower()}, f"the column {name}", found.notes)
            found.cells += cells
        elif name == "order" and (is_read or is_wide):
            remedy = "put it in the headings, as in R_r(3/5)" if is_wide else "leave out --order"
            raise first.row.error(f"the file gives the order; {remedy}")
        elif is_read or (name in ("measure", "space") and (is_wide or not asked.is_silent)):
            raise first.row.error(f"a column {name} is not read; give each its own column, such as F_p")
    for row in document.rows if asked.order is not None else ():
        pairs = pairs_in(plain_text(row.cells[0] if row.is_remark and "\\" in row.text else row.text))
        names = ("q", "Q", "order", "Order") if pairs.is_whole_line else ("q",)
        orders = {value for word, value in pairs.items if word in set(names) - set(own) and is_number(value)}
        if len(orders) == 1 and not any(map(Column.read, row.cells)):
            asked.completed({"order": orders.pop()}, row.place, found.notes)
            if pairs.is_whole_line and len(pairs.items) == 1:
                found.cells += [Cell(row, k) for k in range(len(row.cells))]
    return asked


def _setting_columns(document: Document, own: list[str]) -> Iterator[tuple[str, list[Cell]]]:
    for sheet in document.sheets:
        found: dict[tuple[int, str], list[Cell]] = {}
        current, width = list[tuple[int, str]](), 0
        for row in [row for row in sheet.rows if not row.is_remark and row.cells[1:]]:
            if not row.count_of_numbers and not row.is_sentence:
                names, width = (_SETTING_COLUMNS.get(plain_name(cell)) for cell in row.cells), len(row.cells)
                current = [
                    (k, name) for k, name in enumerate(names) if name and cased_name(row.cells[k]) not in own
                ]
            elif row.count_of_numbers and not (row.is_spaced and len(row.cells) != width):
                for key in current:
                    found.setdefault(key, []).extend([Cell(row, key[0])] if row.cell(key[0]) else [])
        yield from ((name, cells) for (_, name), cells in found.items() if cells)


def with_unit(quantity: Quantity, asked: Asked, tables: Tables[Claim], notes: list[str]) -> Quantity:
    """In the base that the headings of its entropies give, or else a title."""
    variant = quantity.variant
    if not quantity.densities or variant.measure not in WITH_BASE:
        return quantity
    series = [
        one
        for block in tables.blocks
        for one in block.columns.series
        if Column.checked(one.settings.get("column", "S")).measure in WITH_BASE
    ]
    units = {f"the heading {shorten(one.name)!r}": UNIT.search(one.name[:200]) for one in series}
    has_unit = [bool(UNIT.search(one.name[:200])) for one in series if not is_sum(one.name)]
    is_mixed = any(has_unit) and not all(has_unit)
    for row in tables.ledger.idle_rows if series and not all(units.values()) else ():
        has_columns = len(row.cells) == len(tables.blocks[0].columns.headings) > 1 and "," not in row.cells
        text = (
            row.cell(series[0].positions.get("value", 0)) if has_columns and not row.is_spaced else row.text
        )
        found = [UNIT.search(part) for part in _UNIT_IN_TITLE.findall(plain_text(text))]
        if len(found) == 1 and found[0] and not _NO_UNIT.search(text):
            units[row.place], is_mixed = found[0], False
            if len(re.findall(r"\d+", text)) == len(re.findall(r"\d+", found[0][0])) and not has_columns:
                tables.ledger.enter_settings([row])
    bases = {unit["base"] or _BASES[unit["name"].lower()]: source for source, unit in units.items() if unit}
    is_given = asked.base is not None or variant.base is not None
    if len(bases) > 1 or (is_mixed and "e" not in bases and not is_given):
        raise ValueError("the entropies do not all have one unit; give --base, or choose one with --value")
    for base, source in bases.items():
        replace(asked, base=(variant.base or "e") if is_given else None).completed(
            {"base": base}, source, notes
        )
        if checked_base(base) != variant.base:
            return quantity_named(
                declared_quantity(quantity.name, quantity.typed),
                None,
                replace(variant, base=checked_base(base)),
            )
    return quantity
