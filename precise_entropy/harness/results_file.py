"""A file of results, judged."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product

from precise_entropy.balls.exact import Number, Numbers
from precise_entropy.docstrings import documented
from precise_entropy.files.cells import BinaryCell, is_number, read_number
from precise_entropy.files.prose import pairs_in, plain_text
from precise_entropy.files.rows import Document, heading_rows
from precise_entropy.files.source import FilePath, source_name
from precise_entropy.files.table import read_document
from precise_entropy.harness.claim import Claim, Standard
from precise_entropy.harness.entropies.claims import ClaimReader, stored_parameter
from precise_entropy.harness.entropies.schema import EntropySchema
from precise_entropy.harness.entropies.settings import Asked, Findings, candidates, with_unit
from precise_entropy.harness.entropies.sums import has_sum, with_added_sums
from precise_entropy.harness.result import CheckResult
from precise_entropy.harness.run import judge_all
from precise_entropy.harness.verdict import Judgement
from precise_entropy.parameters import Value, readable_text
from precise_entropy.quantities import QUANTITIES, Quantity, quantity_named
from precise_entropy.quantities.catalogue import (
    STATE_QUANTITIES,
    declared_quantity,
    state_quantity,
    typed_formula,
)
from precise_entropy.quantities.declaration import Typed
from precise_entropy.quantities.grid import parse_axis
from precise_entropy.quantities.variant import AS_DECLARED
from precise_entropy.quantities.weights import WEIGHT_QUANTITIES, weight_quantity
from precise_entropy.reading.ledger import Role
from precise_entropy.reading.lines import Tables
from precise_entropy.reading.schema import Block
from precise_entropy.states.typed import Potential, Wave, stated_state
from precise_entropy.tables.loading import heading_faults
from precise_entropy.text import counted, shorten
from precise_entropy.weights import Weight
from precise_entropy.weights.weight import stated_weight

Wanted = Mapping[str, tuple[Value, ...]]
"""The values that `--let` gives."""
_NEAR = Fraction(1, 100)
"""A column with values within this share of the truth is not one of another quantity."""
_MAY_BE_MEASURED = re.compile(r"(?:abs.?)?err(?:or)?$", re.IGNORECASE)
_WORKBOOK_DIGITS = (15, 16)
"""Many programs round each double to so many digits in a workbook."""


class _Unchosen(str):
    """The default format, told apart from the same name given by the user, as a file may declare another."""


_UNCHOSEN = _Unchosen("float64")


@documented(OSError)
def check_file(
    quantity: str | Quantity,
    path: FilePath,
    *,
    number_format: str | None = _UNCHOSEN,
    ulps: Number | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    columns: str | Sequence[str] | None = None,
    value: str | int | None = None,
    fixed: Mapping[str, Numbers] | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    method: str = "auto",
    baseline: FilePath | None = None,
    weight: Weight | None = None,
    measure: str | None = None,
    order: Number | None = None,
    base: Number | None = None,
    real: bool = False,
    growth: Number | None = None,
    strict: bool = False,
    space: str | Sequence[str] | None = None,
    let: Mapping[str, Numbers] | None = None,
    potential: Potential | None = None,
    wave: Wave | None = None,
) -> CheckResult:
    """Judge each row of a file of results against proved values.

    Parameters
    ----------
    path : path
        The file, of any kind that the manual lists, or "-" for standard input.
    number_format : str, optional
        "float64", "float32", "float16", or "printed" for decimals that must be correctly rounded. By default,
        that of a binary file's floats, and else float64.
    columns : str or sequence of str, optional
        The columns in order, for a file with no header. `_` skips one.
    value : str or int, optional
        The column to judge, by its heading or its number.
    fixed : mapping, optional
        The parameters that have no column.
    sheet : str, optional
        The one table of the file to read, by its name or its number.
    measure : str, optional
        The information measure, by default "shannon". With "all", each heading names its own.
    strict : bool
        Whether to refuse a file with a number that is not judged, or without a row of the baseline.
    space : str or sequence of str, optional
        Any of "position", "momentum", "both" and "sum". Each heading then names its own, and the file must
        hold these.
    let : mapping, optional
        For parameters of the weight: the values that the file should hold, as for a table. One value alone
        also serves for a parameter that has no column.

    Returns
    -------
    CheckResult
        It is true if every row passed. Its `notes` hold every guess about the file, and its `unjudged`
        every place that the verdict does not cover.

    Raises
    ------
    ValueError
        If the file cannot be understood. The message names the place and the cause.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("mine.csv").write_text("n,lambda,value\\n3,1,-0.75\\n")
    >>> pe.check_file("gegenbauer", "mine.csv").passed
    True
    """
    declared = _declared(quantity, typed_formula(weight, potential, wave))
    is_chosen = number_format is not None and number_format is not _UNCHOSEN
    standard = Standard.of(str(number_format) if is_chosen else "float64", ulps, rtol, atol)
    names = columns.split(",") if isinstance(columns, str) else columns
    document = read_document(path, delimiter, sheet, None if names is None else len(names))
    if not document.sheets:
        raise ValueError(f"{source_name(path)} is empty, so there are no results to check")
    declared, weight_notes = _with_typed(declared, document)
    wanted = (
        {name: parse_axis(declared.parameters[declared.position_of(name)], let[name]) for name in let}
        if let
        else {}
    )
    fixed = {**_without_a_column(wanted, declared, document, names or ()), **(fixed or {})}
    others = [name for name in (*fixed, *(names or ())) if name.strip() not in declared.names]
    asked = Asked(measure, order, base, real, others, space)

    def judged(asked: Asked, notes: list[str]) -> CheckResult:
        said = Findings([*document.notes, *weight_notes, *notes])
        if isinstance(quantity, Quantity) and quantity.variant != AS_DECLARED and asked.is_silent:
            readings = [quantity_named(declared, None, quantity.variant)]
        else:
            readings = candidates(declared, asked, document, said)
        schemas = [
            EntropySchema.of(one, fixed or {}, names, None if value is None else str(value))
            for one in readings
        ]
        read, own_standard, tables = _read_claims(document, schemas, asked, said, standard, is_chosen)
        ledger = tables.ledger
        ledger.enter_absent(_missing(wanted, read, ledger.entries, own_standard))
        found = judge_all(
            read,
            ledger.entries,
            own_standard,
            method,
            baseline,
            said.notes,
            ledger=ledger,
            growth=growth,
            strict=strict,
        )
        _check_doubts(tables.blocks, found)
        if document.heading is None:
            found = with_added_sums(found)
        headings = (one.name for block in tables.blocks for one in block.columns.series)
        return replace(found, columns=tuple(dict.fromkeys(headings)))

    is_open = measure is None and space is None and value is None and names is None
    if is_open and declared.name in QUANTITIES and len(declared.densities) == 2 and has_sum(document):
        # Otherwise one column is judged, as in any file. So it is for a baseline of one column.
        with suppress(ValueError):
            return judged(replace(asked, measure="all"), ["the file has a sum, so each space is judged"])
    return judged(asked, [])


def _read_claims(
    document: Document,
    schemas: list[EntropySchema],
    asked: Asked,
    said: Findings,
    standard: Standard,
    is_chosen: bool,
) -> tuple[Quantity, Standard, Tables[Claim]]:
    """By the first schema whose optional parameters the file gives. The claims are left in the ledger."""
    for schema in schemas:
        tables: Tables[Claim] = Tables(document, schema, heading_rows(document.rows))
        optional = set(schema.quantity.variant.options)
        if any(optional & {*block.columns.parameters, *block.settings} for block in tables.blocks):
            break
    ledger, notes = tables.ledger, said.notes
    declared = with_unit(schema.quantity, asked, tables, notes)
    standard = _standard_for(document, tables.blocks, standard, is_chosen, notes)
    given = zip(declared.parameters, map(schema.constants.get, declared.names), strict=True)
    constants = {p.name: stored_parameter(p, number, standard) for p, number in given if number is not None}
    reader = ClaimReader(declared, standard, constants, is_exact=document.heading is not None)
    digits = _stored_digits(tables.blocks) if document.is_workbook and standard.binary else None
    if left_out := sum(reader.submit(block, ledger, digits) for block in tables.blocks):
        infinite = ", or infinite" if declared.variant.is_wide else ""
        notes.append(f"skipped {counted(left_out, 'empty cell')} outside the domain{infinite}")
    ledger.enter(Role.SETTING, filter(ledger.is_free, said.cells))
    if declared.variant.is_wide:
        asked.require_judged({str(claim.parameters[-1]) for claim in ledger.entries})
    if document.heading and document.heading.get("quantity", declared.name) != declared.name:
        notes.append(
            f"the file's heading says that it is a table of {shorten(str(document.heading['quantity']))!r}"
        )
    if document.heading:
        found_rows = [(claim.parameters, claim.printed) for claim in ledger.entries]
        ledger.enter_absent(heading_faults(document, found_rows, is_all=schema.value is None))
    if bracketed := [claim.text for claim in ledger.entries if claim.interval and "(" in claim.text]:
        notes.append(f"in {shorten(bracketed[0])}, the brackets are taken as an error bar on the last digits")
    notes += tables.notes
    return declared, standard, tables


def _declared(quantity: str | Quantity, typed: "Typed | None") -> Quantity:
    """A weight or a state may be left to the file's heading."""
    name = quantity.replace("_", "-") if typed is None and isinstance(quantity, str) else ""
    if name in WEIGHT_QUANTITIES:
        return weight_quantity(name, None)
    return state_quantity(name, None) if name in STATE_QUANTITIES else declared_quantity(quantity, typed)


def _with_typed(quantity: Quantity, document: Document) -> tuple[Quantity, list[str]]:
    """One of our own tables says which weight or state it is about. The user's choice comes first."""
    if quantity.name not in (*WEIGHT_QUANTITIES, *STATE_QUANTITIES):
        return quantity, []
    kind = "weight" if quantity.name in WEIGHT_QUANTITIES else "state"
    stated = (stated_weight if kind == "weight" else stated_state)(document.heading or {})
    if quantity.typed is None:
        return declared_quantity(quantity.name, stated), [f"the {kind} is the one in the file's heading"]
    if stated in (None, quantity.typed):  # The heading may have the parameters in another order.
        return declared_quantity(quantity, stated), []
    return quantity, [f"the file's heading gives another {kind}: {stated}"]


def _without_a_column(
    wanted: Wanted, quantity: Quantity, document: Document, names: Sequence[str]
) -> dict[str, Numbers]:
    """The parameters that have one value, and that no heading or title names."""
    single = {name: values[0] for name, values in wanted.items() if len(values) == 1}
    schema, named = EntropySchema.of(quantity, {}, None, None), {name.strip() for name in names}
    for row in document.rows if single and not names else ():
        named |= set() if row.is_remark else schema.fields_in(row)
        pairs = pairs_in(plain_text(row.text)) if "=" in row.text else None
        named |= {word for word, _ in pairs.items} if pairs and pairs.is_whole_line else set()
    return {name: value for name, value in single.items() if name not in named}


def _missing(wanted: Wanted, quantity: Quantity, claims: Sequence[Claim], standard: Standard) -> list[str]:
    """The combinations of values that no row has. A float stands for a value that rounds to it."""
    places = [quantity.position_of(name) for name in wanted]

    def stored(values: Iterable[Value]) -> tuple[object, ...]:
        return tuple(
            standard.stored(Fraction(value)) for value in values if isinstance(value, int | Fraction)
        )

    found = {stored(claim.parameters[k] for k in places) for claim in claims}
    first = next((values for values in product(*wanted.values()) if stored(values) not in found), None)
    if not first:
        return []
    label = ", ".join(
        f"{name} = {shorten(readable_text(value))}" for name, value in zip(wanted, first, strict=True)
    )
    return [f"the rows for {label}, which are missing, and perhaps others that --let gives"]


def _value_cells(blocks: list[Block]) -> Iterator[str]:
    for block in blocks:
        for one in block.columns.series:
            yield from (
                row.cell(one.positions.get("value", one.positions.get("lower", 0))) for row in block.rows
            )


def _standard_for(
    document: Document, blocks: list[Block], standard: Standard, is_chosen: bool, notes: list[str]
) -> Standard:
    """The standard with the format that the file itself declares, unless the user has chosen one."""
    widths = sorted({cell.binary_format for cell in _value_cells(blocks) if isinstance(cell, BinaryCell)})
    if widths and standard.binary is None:
        raise ValueError("the values are binary floats, which have no printed digits; give --atol or --rtol")
    if is_chosen:
        return standard
    if len(widths) > 1:
        raise ValueError(
            f"the values are of {' and '.join(widths)}; choose one with --as, or one table with --sheet"
        )
    if widths:
        notes.append(f"the values are {widths[0]}, and are taken exactly")
        return replace(standard, number_format=widths[0])
    has_bars = any("lower" in one.positions for block in blocks for one in block.columns.series)
    if document.heading is not None and not has_bars:
        notes.append("it is a reference table, so it is judged as printed")
        return replace(standard, number_format="printed")
    return standard


def _stored_digits(blocks: list[Block]) -> int | None:
    """The digits to which a workbook seems to have rounded its doubles."""
    numbers = (read_number(cell, "a value") for cell in _value_cells(blocks) if is_number(cell))
    most = max((number.digits for number in numbers), default=0)
    return most if most in _WORKBOOK_DIGITS else None


def _check_doubts(blocks: list[Block], found: CheckResult) -> None:
    """A column that may hold something else, by its heading and its numbers, is no ground for a verdict."""
    by_place = {row.claim.place or f"line {row.claim.line}": row for row in found.rows}
    for block in blocks:
        for one in block.columns.series:
            rows = [by_place[place] for row in block.rows if (place := block.place(row, one)) in by_place]
            if one.doubt and 2 * sum(map(_is_near, rows)) < len(rows):
                raise ValueError(
                    f"the column {shorten(one.name)!r} {one.doubt}, and its values are not near "
                    f"{found.quantity.name}; name the column to judge with --value, or the table with --sheet"
                )
            bar = block.columns.headings[one.positions["radius"]] if "radius" in one.positions else ""
            if (
                block.columns.header
                and _MAY_BE_MEASURED.match(bar)
                and rows[1:]
                and all(map(_is_measured, rows))
            ):
                raise ValueError(
                    f"the column {shorten(bar)!r} holds the true errors, so it seems to be no bound on them; "
                    "with --columns, skip it as _ or name it radius"
                )


def _is_near(row: Judgement) -> bool:
    is_close = row.distance and row.reference and row.distance[1] <= _NEAR * abs(row.reference.midpoint)
    return row.verdict == "pass" or bool(is_close)


def _is_measured(row: Judgement) -> bool:
    """Whether the bar is the error itself, to two digits."""
    if row.claim.interval is None or row.distance is None:
        return False
    radius = (row.claim.interval[1] - row.claim.interval[0]) / 2
    return radius > 0 and row.distance[0] * 9 / 10 <= radius <= row.distance[1] * 11 / 10
