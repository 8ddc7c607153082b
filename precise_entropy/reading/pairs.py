"""Two lists of numbers, found in one file or two, with a note of each guess."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any, Generic

from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.errors import LimitError, ReadingWarning, warn_caller
from precise_entropy.files.rows import Document, Row, Sheet, listed_places, quoted
from precise_entropy.files.source import FilePath, source_name
from precise_entropy.files.table import read_document
from precise_entropy.limits import MAX_ROWS
from precise_entropy.reading.ledger import Entry, Ledger, Role, number_in
from precise_entropy.reading.lists import Listed, halves, lists_in_column, lists_in_rows, only_list
from precise_entropy.reading.pair_schema import PairSchema, usual_width
from precise_entropy.reading.runs import gaps_in, runs_of
from precise_entropy.reading.schema import Block, Columns, counts_up, enter_keys
from precise_entropy.reading.sections import has_header
from precise_entropy.text import counted, shorten

_BLOCKS_LISTED = 8


@dataclass
class Pair(Generic[Entry]):
    """All but the cells of the two lists have their roles."""

    ledger: Ledger[Entry]
    documents: list[Document]
    first: Listed | None = None
    second: Listed = field(init=False)
    headings: Sequence[str] = ()
    names: Sequence[str] = ()
    """The `--columns` that would give this reading."""
    header: Row | None = None
    is_by_order: bool = False
    """Whether no name says which list is which."""
    is_halved: bool = False
    has_own_lengths: bool = True
    """Whether the lists are no columns of one table."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def warn(self, schema: PairSchema) -> None:
        for doubt in self.doubts:
            warn_caller(doubt if "--block" in doubt else f"{doubt}; to be sure, {schema.ask}", ReadingWarning)


Reader = Callable[[Pair[Any]], None]


def given_names(columns: str | Sequence[str] | None) -> list[str] | None:
    names = columns.split(",") if isinstance(columns, str) else columns
    return None if names is None else [name.lower().replace(" ", "") for name in names]


def read_pair(
    path: FilePath | Sequence[FilePath], schema: PairSchema, block: Number | None, delimiter: str | None
) -> Pair[Any]:
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    number = None if block is None else exact_integer(block, "the block", minimum=1)
    if not 0 < len(paths) <= (2 if number is None else 1):
        raise ValueError(
            "give one file, or without --block a file of {}s and a file of {}s".format(*schema.fields)
        )
    width, names = len(schema.given) if schema.given else None, list(map(source_name, paths))
    if names[1:] == names[:1]:
        raise ValueError(f"{names[0]} is named twice; for a file that holds both lists, give it once")
    documents = [read_document(one, delimiter, width=width) for one in paths]
    if any(len(document.rows) > 4 * MAX_ROWS for document in documents):
        raise LimitError(f"the {schema.noun} are past the limit of {MAX_ROWS} rows")
    for document, name in zip(documents, names, strict=True):
        schema.check_kind(document, name)
    pair: Pair[Any] = Pair(Ledger(dict(zip(names, documents, strict=True))), documents)
    pair.notes += [note for document in documents for note in document.notes]
    if len(paths) == 2:
        _from_two_files(names, schema, pair)
    else:
        _from_one_file(number, schema, pair)
    return pair


def _from_one_file(number: int | None, schema: PairSchema, pair: Pair[Any]) -> None:
    """Its only block, or the one asked for."""
    found: list[tuple[str, Reader]] = []
    blocks = (block for sheet in pair.documents[0].sheets for block in _blocks(sheet, schema))
    try:
        for block in islice(blocks, number or _BLOCKS_LISTED + 1):
            found.append(block)
    except ValueError as error:
        if number is not None or not found:
            raise
        raise ValueError(f"{error}; to read only the rows from {found[0][0]}, give --block 1") from None
    if not found:
        raise ValueError("the file holds no row of numbers")
    if number is None and len(found) > 1:
        count = f"more than {_BLOCKS_LISTED}" if len(found) > _BLOCKS_LISTED else str(len(found))
        listed = "; ".join(f"{k} from {start}" for k, (start, _) in enumerate(found[:_BLOCKS_LISTED], 1))
        raise ValueError(f"the file holds {count} blocks of {schema.noun}: {listed}; choose one with --block")
    if number is not None and not schema.splits_at_gaps and len(found) == 1 and next(blocks, None) is None:
        return _from_one_file(number, replace(schema, splits_at_gaps=True), pair)
    if number is not None and len(found) < number:
        raise ValueError(f"there is no block {number}: the file holds {counted(len(found), 'block')}")
    start, read = found[-1]
    pair.notes += [] if number is None else [f"block {number} starts on {start}"]
    return read(pair)


def _blocks(sheet: Sheet, schema: PairSchema) -> Iterator[tuple[str, Reader]]:
    """Where each starts, and how to read it."""
    rows, lists = sheet.rows, None
    if not any(not row.is_remark and row.count_of_numbers for row in rows):
        return
    if not has_header(rows, schema):
        lists = lists_in_rows(rows, schema, len(schema.given) if schema.given else None)
        is_labelled = schema.given is not None and not any(row.is_numeric for row in rows)
        is_column = lists is None and not is_labelled and usual_width(rows) == 1
        if is_column or (lists and len(lists) == 1):
            lists = lists or lists_in_column(rows, schema)
            yield lists[0].cells[0].row.place, partial(_from_one_list, lists, rows, schema)
        elif lists:
            yield lists[0].cells[0].row.place, partial(_from_lists, lists, schema)
    for block in () if lists else runs_of(rows, schema):
        position = rows.index(block.rows[0])
        position -= bool(position and schema.fields_in(rows[position - 1]))
        above = rows[:position][-1:]
        title = f" ({shorten(above[-1].text)!r})" if above and not above[-1].is_numeric else ""
        yield block.rows[0].place + title, partial(_from_block, block, sheet, schema)


def _from_block(block: Block, sheet: Sheet, schema: PairSchema, pair: Pair[Any]) -> None:
    columns, rows = block.columns, block.rows
    labels = sorted(
        (row.cell(k) for k in columns.keys.values() for row in rows), key=lambda text: (len(text), text)
    )
    is_index = schema.is_ordered or counts_up(labels) or {*labels} == {str(len(rows))}
    enter_keys(columns if is_index else replace(columns, keys={}), rows, schema, pair.ledger)
    lists = [Listed(block.cells(k), f"column {k + 1}", columns.headings[k]) for k in columns.values]
    note, pair.headings, pair.header = _take(lists, columns, schema, pair), columns.headings, columns.header
    pair.is_by_order, pair.has_own_lengths = columns.header is None and not schema.given, sheet.is_array
    if columns.doubt:
        header = f"{columns.header.text[:120]!r} " if columns.header else ""
        pair.doubts.append(f"the header {header}{columns.doubt}: {note}")
    if long := [row for row in rows if re.search(r"\d", "".join(row.cells[len(columns.headings) :]))]:
        pair.doubts.append(f"{long[0].place} has more cells than there are columns: {note}")
    if columns.keys:
        return
    if gaps := gaps_in(rows):
        pair.doubts.append(
            f"the rows are read as one table, though there is a gap on line {listed_places(gaps)}; "
            "if they are several, choose one with --block"
        )
    for row in sheet.rows[: sheet.rows.index(rows[0])][-1:]:
        if row.is_comment and row.count_of_numbers == len(row.cells) == len(rows[0].cells):
            pair.doubts.append(f"{row.place} looks like a row that is commented out, and is skipped")


def _from_one_list(lists: list[Listed], rows: list[Row], schema: PairSchema, pair: Pair[Any]) -> None:
    """The second list alone if that is said, and else all of the first and all of the second."""
    is_alone = len(schema.given) == 1 if schema.given else schema.named([lists[0].label]) is not None
    if is_alone and len(lists) == 1:
        return _from_lists(lists, schema, pair)
    first, second = halves(lists, schema)
    _from_lists([first, second], schema, pair)
    pair.is_halved = len(lists) == 1
    texts = [row for row in rows[: rows.index(first.cells[0].row)] if not row.is_remark]
    if texts and not texts[-1].count_of_numbers and not schema.given and not second.label:
        pair.doubts.append(f"the header {texts[-1].text[:120]!r} is not understood, so {pair.notes[-1]}")
    gaps = gaps_in([cell.row for cell in first.cells + second.cells])
    if gaps := [row for row in gaps if row is not second.cells[0].row]:
        pair.doubts.append(f"{pair.notes[-1]}, though there is a gap above line {listed_places(gaps)}")
    return None


def _from_two_files(names: list[str], schema: PairSchema, pair: Pair[Any]) -> None:
    lists = []
    for document, name in zip(pair.documents, names, strict=True):
        try:
            lists.append(replace(only_list(document.rows, schema), where=name))
        except ValueError as error:
            raise type(error)(f"{name}: {error}") from None
    stems = [os.path.basename(name).lower() for name in names]
    kinds = [[k for k, part in enumerate(schema.file_names) if re.search(part, stem)] for stem in stems]
    if kinds == [[1], [0]] and not schema.given and not any(listed.label for listed in lists):
        lists.reverse()
        pair.notes.append("the files are told apart by their names")
    _from_lists(lists, schema, pair)


def _from_lists(lists: list[Listed], schema: PairSchema, pair: Pair[Any]) -> None:
    """By `--columns`, by their labels, or by their order."""
    if schema.given and len(schema.given) != len(lists):
        raise ValueError(f"there are {len(lists)} lists of numbers, and --columns names {len(schema.given)}")
    pair.headings = labels = [one.label or "?" for one in lists]
    named = None if schema.given else schema.named(labels)
    columns = schema.placed(labels, *named) if named else schema.by_order(len(lists))
    pair.is_by_order = not schema.given and named is None
    if pair.is_by_order and schema.contradicts(labels, columns):
        raise ValueError(
            f"the labels {quoted(one.label for one in lists)} do not name both lists; {schema.ask}"
        )
    unknown = [name for name in labels if name != "?" and schema.field_of(name) not in ("k", *schema.fields)]
    if pair.is_by_order and unknown:
        pair.doubts.append(f"the label {quoted(unknown)} is not understood, so the lists go by their order")
    for index in (lists[k].cells for k in columns.keys.values()):
        is_shifted = schema.is_ordered and number_in(index[0]) != schema.first_index
        if is_shifted or not counts_up([cell.text for cell in index]):
            raise index[0].row.error(f"these are no indices from {schema.first_index}; {schema.ask}")
        pair.ledger.enter(Role.PARAMETER, index)
    for one in (lists[k] for k in columns.used):
        pair.ledger.enter(Role.PARAMETER, one.index or ())
        pair.ledger.enter_settings([one.label_row] if one.label_row else ())
    _take([lists[k] for k in columns.values], columns, schema, pair)


def _take(lists: list[Listed], columns: Columns, schema: PairSchema, pair: Pair[Any]) -> str:
    """Return the note that says which list is which."""
    pair.first, pair.second = lists[0] if lists[1:] else None, lists[-1]
    names = dict(zip(columns.used, [*columns.keys, *(one.name for one in columns.series)], strict=True))
    pair.names = [names.get(k, "_") for k in range(len(columns.headings))]
    parts = zip(schema.titles[-len(lists) :], lists, strict=True)
    pair.notes.append(", and ".join(f"{title} is {one.where}" for title, one in parts))
    return pair.notes[-1]
