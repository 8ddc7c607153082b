"""Signs that a file was not read as its author meant. Each becomes a warning."""

import re
from collections.abc import Iterator, Sequence

from precise_entropy.files.prose import pairs_in
from precise_entropy.files.rows import Row
from precise_entropy.recurrence.files.layout import ASK
from precise_entropy.recurrence.files.pairing import Reading

_DIAGONAL = re.compile(r"alpha|α|(?<!off)(?<!off.)diag|site", re.IGNORECASE)
_ANY_COEFFICIENT = re.compile(
    r"alpha|beta|gamma|[αβγ]|diag|site|hop|coupl|energ|column|\b(?:[a-et]|eps)[_(\[]\{?[kijn]\b|\beps\b",
    re.IGNORECASE,
)
_MOST_QUOTED = 2


def doubts_about(reading: Reading, skipped: Sequence[Row]) -> Iterator[str]:
    yield from reading.doubts
    texts = [row for row in skipped if not row.is_numeric]
    if reading.is_by_order and not any("not understood" in doubt for doubt in reading.doubts):
        # A line such as "alpha = 0.4, beta = 1.2" gives a family's parameters.
        labels = [
            row
            for row in texts
            if _ANY_COEFFICIENT.search(row.text)
            and not ("=" in row.text and pairs_in(row.text).is_whole_line)
        ]
        if labels:
            yield f"{_quoted(labels)} is not understood, so {reading.notes[-1]}; to be sure, {ASK}"
    if reading.diagonal is None and (labels := [row for row in texts if _DIAGONAL.search(row.text)]):
        yield f"the diagonal is taken as zero, though the file says {_quoted(labels)}"
    columns = [reading.diagonal or reading.coupling, reading.coupling]
    firsts = [column[0].text for column in columns]
    is_unlike = all(len(column) > 2 and all("." in entry.text for entry in column[1:]) for column in columns)
    is_label_or_count = firsts in (["0", "0"], ["0", "1"]) or firsts[0] == str(len(columns[0]) - 1)
    if reading.layout.index is None and is_unlike and is_label_or_count:
        yield (
            f"{columns[0][0].row.place} is read as row 0, but it may be a count of the rows, "
            "or the header that pandas gives unnamed columns"
        )


def _quoted(rows: Sequence[Row]) -> str:
    return " and ".join(repr(row.text[:120]) for row in rows[:_MOST_QUOTED])
