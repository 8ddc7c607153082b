"""The diagonal paired with the off-diagonal, with a note of each guess."""

import os
import re
from dataclasses import dataclass, field, replace

from precise_entropy.files.rows import Document, Row, Sheet, listed_places, quoted
from precise_entropy.recurrence.files import lists
from precise_entropy.recurrence.files.blocks import Block, Options, gaps_in
from precise_entropy.recurrence.files.layout import (
    ASK,
    Layout,
    cell_value,
    column_role,
    named_layout,
)
from precise_entropy.recurrence.files.lists import Entry, Listed

_COUPLING_WORDS = {"beta", "off", "hop", "coupling"}


@dataclass(frozen=True)
class Reading:
    """The cells that hold the coefficients."""

    diagonal: list[Entry] | None
    coupling: list[Entry]
    layout: Layout
    header: Row | None
    notes: list[str]
    doubts: list[str] = field(default_factory=list)
    labels: list[Row] = field(default_factory=list)
    """The other lines that were used."""
    is_by_order: bool = False
    """Whether no name says which is the diagonal."""


def from_block(block: Block, sheet: Sheet, options: Options) -> Reading:
    layout, header = block.layout, block.header
    coupling = [Entry(row, layout.coupling) for row in block.data]
    diagonal = None if layout.diagonal is None else [Entry(row, layout.diagonal) for row in block.data]
    if sheet.is_array and diagonal and not coupling[-1].text:  # Its list is one shorter.
        layout = replace(layout, is_shifted=True)
    note = f"column {layout.coupling + 1} is the off-diagonal"
    if layout.diagonal is not None:
        note = (
            f"column {layout.diagonal + 1} is the diagonal, and column {layout.coupling + 1} the off-diagonal"
        )
    doubts = []
    if layout.doubt:
        subject = f"the header {header.text[:120]!r} " if header else "the header "
        doubts.append(f"{subject}{layout.doubt}: {note}; to be sure, {ASK}")
    if layout.index is None and (gaps := gaps_in(block.data)):
        doubts.append(
            "the rows are read as one table, though they start again after a gap on line "
            f"{listed_places(gaps)}; "
            "if they are several, choose one with --block"
        )
    position = sheet.rows.index(block.data[0])
    for row in sheet.rows[:position][-1:] if layout.index is None else ():
        if row.is_comment and row.count_of_numbers == len(row.cells) == len(block.data[0].cells):
            doubts.append(
                f"{row.place} looks like a row that is commented out; {block.data[0].place} is read as row 0"
            )
    named = max(len(header.cells) if header else 0, max(layout.used) + 1)
    if options.given is None and (
        long := [row for row in block.data if any(re.search(r"\d", cell) for cell in row.cells[named:])]
    ):
        doubts.append(f"{long[0].place} has more cells than there are columns: {note}; to be sure, {ASK}")
    is_by_order = header is None and options.given is None
    return Reading(diagonal, coupling, layout, header, [note], doubts, is_by_order=is_by_order)


def from_one_list(found: list[Listed], rows: list[Row], options: Options) -> Reading:
    """One column or one row: the off-diagonal alone if that is said, and else all the α's and all the β's."""
    is_alone = options.width == 1 if options.given else column_role(found[0].label) in ("beta", "root")
    if is_alone and len(found) == 1:
        return from_lists(found, options)
    if options.given and options.width != 2:
        raise ValueError(f"the file has one column, and --columns names {options.width}")
    first, second = lists.halves(found)
    reading = from_lists([first, second], options)
    start = first.entries[0].row
    above = [row for row in rows[: rows.index(start)] if not row.is_remark and not row.count_of_numbers][-1:]
    unread = [row.text[:120] for row in above if row is not first.label_row or not second.label]
    split = f"{first.where} are taken as the diagonal, and {second.where} as the off-diagonal"
    if unread and not options.given and not (second.label and not first.label):
        reading.doubts.append(f"the header {unread[0]!r} is not understood, so {split}; to be sure, {ASK}")
    if gaps := [
        row
        for row in gaps_in([entry.row for entry in first.entries + second.entries])
        if row is not second.entries[0].row
    ]:
        reading.doubts.append(f"{split}, though there is a gap above line {listed_places(gaps)}")
    return reading


def from_two_files(documents: list[Document], names: list[str], options: Options) -> Reading:
    found = []
    for document, name in zip(documents, names, strict=True):
        try:
            found.append(lists.only_list(document.rows, name))
        except ValueError as error:
            raise type(error)(f"{name}: {error}") from None
    if names[0] == names[1]:
        raise ValueError(
            f"{names[0]} is named twice; for a file that holds both coefficients, give --file once"
        )
    notes = []
    words = [
        set(re.findall(r"alpha|beta|off|diag|hop|coupling|site", os.path.basename(name).lower()))
        for name in names
    ]
    is_coupling = [bool(some & _COUPLING_WORDS) and "alpha" not in some for some in words]
    is_diagonal = [bool(some) and not some & _COUPLING_WORDS for some in words]
    if options.given is None and not any(one.label for one in found) and is_coupling[0] and is_diagonal[1]:
        found, notes = found[::-1], ["the files are told apart by their names"]
    reading = from_lists(found, options)
    return replace(reading, notes=notes + reading.notes)


def from_lists(found: list[Listed], options: Options) -> Reading:
    layout, doubts = _layout_of_lists(found, options)
    coupling = found[layout.coupling]
    diagonal = None if layout.diagonal is None else found[layout.diagonal]
    index = None if layout.index is None else found[layout.index].entries
    if index and not (lists.is_index(index) and cell_value(*index[0]) == options.first_index):
        raise index[0].row.error(f"these are no indices from {options.first_index}; {ASK}")
    if diagonal is None:
        note, first = f"{coupling.where} is the off-diagonal", coupling.entries[0]
        if (
            options.given is None
            and layout.convention == "orthonormal"
            and not layout.is_shifted
            and cell_value(*first)
        ):
            raise first.row.error("this may be a_1 or the mass; give --columns beta+1 or --columns beta")
    else:
        note = f"the diagonal is {diagonal.where}, and the off-diagonal {coupling.where}"
        layout = replace(layout, is_shifted=layout.is_shifted or _starts_later(diagonal, coupling, options))
        _check_lengths(diagonal, coupling, layout)
        note += ", which is one shorter and so starts at k = 1" * (
            len(coupling.entries) < len(diagonal.entries)
        )
    is_by_order = (
        options.given is None
        and named_layout([one.label or "?" for one in found], options.convention) is None
    )
    labels = [
        row
        for one in found
        for row in (one.label_row, one.entries[0].row if index is one.entries else None)
        if row
    ]
    return Reading(
        diagonal.entries if diagonal else None,
        coupling.entries,
        layout,
        None,
        [note],
        doubts,
        labels,
        is_by_order,
    )


def _starts_later(diagonal: Listed, coupling: Listed, options: Options) -> bool:
    """Whether the off-diagonal starts at k = 1: by the lists' own indices, or else by their lengths."""
    is_shorter = len(coupling.entries) < len(diagonal.entries)
    for listed in (diagonal, coupling):
        is_later = listed is coupling and listed.first_index == options.first_index + 1
        if is_later and (diagonal.first_index is not None or is_shorter):
            return True
        if listed.first_index not in (None, options.first_index):
            raise ValueError(
                f"the index in {listed.where} starts at {listed.first_index}; "
                f"if that is row 0, give --first-index {listed.first_index}"
            )
    return is_shorter and coupling.first_index is None


def _check_lengths(diagonal: Listed, coupling: Listed, layout: Layout) -> None:
    if not 0 <= len(diagonal.entries) - len(coupling.entries) <= layout.is_shifted:
        raise ValueError(
            f"{len(diagonal.entries)} diagonal coefficients ({diagonal.where}) need as many others, "
            f"or one fewer from k = 1, not {len(coupling.entries)} ({coupling.where})"
        )


def _layout_of_lists(found: list[Listed], options: Options) -> tuple[Layout, list[str]]:
    """By `--columns`, by their labels, or by their order; and what is then in doubt."""
    labels = [one.label or "?" for one in found]
    named = named_layout(labels, options.convention)
    if options.given is not None:
        if options.width != len(found):
            raise ValueError(f"there are {len(found)} lists of numbers, and --columns names {options.width}")
        return replace(options.given, convention=named.convention if named else None), []
    if named is not None:
        return named, []
    guess = Layout(None, 0, 1) if len(found) == 2 else Layout(0, 1, 2)
    if guess.contradicts(labels):
        raise ValueError(
            f"the labels {quoted(one.label for one in found)} do not name both coefficients; {ASK}"
        )
    unknown = [one.label for one in found if one.label and column_role(one.label) in (None, "a", "b")]
    doubt = f"the label {quoted(unknown)} is not understood, so the lists go by their order; {ASK}"
    return replace(guess, is_shifted="+1" in labels[-1]), [doubt] * bool(unknown)
