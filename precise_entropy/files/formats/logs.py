"""Logs of `name = value` pairs, with a record on each line or spread over a few."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat

from precise_entropy.files.cells import is_not_finite, is_number, starts_as_number
from precise_entropy.files.formats.delimited import COMMENT, Lines
from precise_entropy.files.formats.nested import check_shape
from precise_entropy.files.prose import numbers_in, pairs_in
from precise_entropy.files.rows import Row, quoted

Items = list[tuple[str, str]]
_UNNAMED = "the last number"
_SUBSCRIPT = "n (the subscript)"
_SUBSCRIPTED = re.compile(r"(\w+?)(?:_|_?[(\[{])(\d+)[)\]}]?")
_SAMPLE_LINES = 2000


def log_rows(numbered: Lines) -> list[Row] | None:
    """A header of all the names, a row for each record, and the other lines. None if this is no log."""
    body = [(number, line) for number, line in numbered if not COMMENT.match(line)]
    if not _is_log([line for _, line in body[:_SAMPLE_LINES]]):
        return None
    entries = [(number, line, part) for number, line in body for part in _parted(_items(line))]
    counts = Counter(name for _, _, items in entries for name, _ in items)
    most = max(counts.values())
    usual = {name for name, count in counts.items() if 2 * count > most}
    shape, repeats = Counter(frozenset(dict(items)) for _, _, items in entries).most_common(1)[0]
    if len(shape) > 1 and repeats == most and all(counts[name] < most for name in usual - shape):
        usual = set(shape)  # The other names are those of an outer loop.
    if any(usual <= dict(items).keys() for _, _, items in entries):
        least = min(2, len(usual))
        records = [entry for entry in entries if len(usual & dict(entry[2]).keys()) >= least]
        used = records
    else:
        used = [entry for entry in entries if usual & dict(entry[2]).keys()]
        records = _merged(used, usual)
    names = list(dict.fromkeys(name for _, _, items in records for name, _ in items))
    check_shape(len(records), len(names))
    asides = {number: _aside(line) for number, line, _ in used}
    rows = [
        replace(
            Row.of(number, map(dict(items).get, names, repeat(""))), text=line.strip(), aside=asides[number]
        )
        for number, line, items in records
    ]
    # A line stays as prose too if any part of it is in no record.
    parts_left = Counter(number for number, _, _ in entries)
    parts_left.subtract(number for number, _, _ in used)
    for number, line in numbered:
        if mark := COMMENT.match(line):
            rows.append(Row(number, (line[mark.end() :].strip(),), line.strip(), is_comment=True))
        elif parts_left.get(number, 1):
            rows.append(Row.prose(number, line))
    return [Row.of(0, names), *sorted(rows, key=lambda row: row.line)]


def _aside(line: str) -> str:
    """What is in no pair. One number after the last pair is a value."""
    *gaps, last = pairs_in(line).gaps
    return " ".join([*gaps, *([] if numbers_in(last) else [last])]).strip(" ,;")


def _items(line: str) -> Items:
    """The pairs of a line. It has none if other numbers stand beside them, as in a row of a table."""
    pairs = pairs_in(line)
    if not any(starts_as_number(value) for _, value in pairs.items) and not pairs.is_whole_line:
        return []
    before, *between, after = map(numbers_in, pairs.gaps)
    if (
        len(before) > 1
        or any(between)
        or len(after) > 1
        or (before and not before[0].replace("/", "").isdigit())
    ):
        return []
    return _without_subscripts(pairs.items) + [(_UNNAMED, number) for number in after]


def _without_subscripts(items: Items) -> Items:
    """In "alpha[3] = 0.5" or "E_3 = 0.5" the subscript is the index, unless another pair gives that."""
    matches = [_SUBSCRIPTED.fullmatch(name) for name, _ in items]
    indices = {match[2] for match in matches if match}
    given = [value for name, value in items if name.lower() in ("n", "k")]
    if len(indices) != 1 or (given and indices != {given[0]}):
        return items
    bare = [(match[1] if match else name, value) for match, (name, value) in zip(matches, items, strict=True)]
    return bare if given else [(_SUBSCRIPT, indices.pop()), *bare]


def _is_log(lines: list[str]) -> bool:
    """Settings above a table are pairs too, but their names do not recur."""
    names: Counter[str] = Counter()
    outside = 0
    for line in lines:
        numeric = [
            name
            for name, value in _items(line)
            if is_number(value) or is_not_finite(value) or "±" in value or "+/-" in value
        ]
        # One pair between two numbers is a cell of a table.
        is_row = len(numeric) == 2 and _UNNAMED in numeric and numbers_in(pairs_in(line).gaps[0])
        if is_row or numeric in ([], [_UNNAMED]):
            outside += len(numbers_in(line))
        else:
            names.update(set(numeric))
    recurring = sum(count > 1 for count in names.values())
    return names.total() > outside and len(names) > 1 and (recurring > 1 or not outside)


def _parted(items: Items) -> Iterator[Items]:
    """A name that comes again starts another record."""
    part: dict[str, str] = {}
    for name, value in items:
        if name in part:
            yield list(part.items())
            part = {}
        part[name] = value
    if part:
        yield list(part.items())


def _merged(entries: list[tuple[int, str, Items]], usual: set[str]) -> list[tuple[int, str, Items]]:
    """Each must be whole: one lost line would pair every later value with another record's."""
    records: list[tuple[int, str, Items]] = []
    for number, line, items in entries:
        if not records or dict(items).keys() & dict(records[-1][2]).keys():
            records.append((number, line, []))
        records[-1][2].extend(items)
    for number, _, items in records:
        if lacking := usual - dict(items).keys():
            raise ValueError(f"line {number}: the record that starts here lacks {quoted(sorted(lacking))}")
    return records
