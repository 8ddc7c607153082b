"""Signs that a file of coefficients was not read as its author meant."""

import math
import re
from collections.abc import Iterator
from typing import Any

from precise_entropy.files.cells import is_number
from precise_entropy.files.prose import pairs_in
from precise_entropy.reading.ledger import Cell, number_in
from precise_entropy.reading.pairs import Pair
from precise_entropy.recurrence.evidence import ROWS_USED, as_float, is_one_list, other_reading
from precise_entropy.recurrence.schema import RecurrenceSchema

_DIAGONAL = re.compile(r"alpha|α|(?<!off)(?<!off.)diag|site", re.IGNORECASE)
_ANY_COEFFICIENT = re.compile(
    r"alpha|beta|gamma|[αβγ]|diag|site|hop|coupl|energ|column|\b(?:[a-et]|eps)[_(\[]\{?[kijn]\b|\beps\b",
    re.IGNORECASE,
)


def doubts_about(pair: Pair[Any], schema: RecurrenceSchema) -> Iterator[str]:
    texts = [row.text[:120] for row in pair.ledger.idle_rows if not row.is_numeric]
    # A line such as "alpha = 0.4, beta = 1.2" gives a family's parameters.
    labels = [t for t in texts if _ANY_COEFFICIENT.search(t) and not ("=" in t and pairs_in(t).is_whole_line)]
    if labels and pair.is_by_order and not any("not understood" in doubt for doubt in pair.doubts):
        yield f"{_quoted(labels)} is not understood, so the columns go by their order"
    if pair.first is None and (labels := list(filter(_DIAGONAL.search, texts))):
        yield f"the diagonal is taken as zero, though the file says {_quoted(labels)}"
    if pair.first and "+1" in pair.first.label.replace(" ", "") and not schema.given:
        yield f"the diagonal {pair.first.label!r} has the subscript k + 1, which is not understood"
    columns = [(pair.first or pair.second).cells, pair.second.cells]
    firsts = [column[0].text for column in columns]
    is_unlike = all(len(column) > 2 and all("." in cell.text for cell in column[1:]) for column in columns)
    is_label_or_count = firsts in (["0", "0"], ["0", "1"]) or firsts[0] == str(len(columns[0]) - 1)
    if "k" not in pair.names and is_unlike and is_label_or_count:
        yield (
            f"{columns[0][0].row.place} is read as row 0, but it may be a count of the rows, "
            "or the header that pandas gives unnamed columns"
        )


def question_about(pair: Pair[Any], schema: RecurrenceSchema, convention: str, is_shifted: bool) -> str:
    """What to ask, if the numbers speak for another reading than the one taken."""
    coupling = _floats(pair.second.cells[:ROWS_USED])
    diagonal = _floats(pair.first.cells[:ROWS_USED]) if pair.first else [0.0] * ROWS_USED
    if pair.first and pair.is_halved and is_one_list(_floats(pair.first.cells[-4:]), coupling):
        return (
            f"the column runs on from {pair.first.where}, so it may be the off-diagonal alone; if it is, "
            "give --columns beta+1 (or beta, if it starts with the mass), and else --columns alpha,beta"
        )
    may_be_root = schema.convention is None and convention == "monic"
    coupling = [math.nan, *coupling] if is_shifted else coupling
    found = other_reading(diagonal, coupling, convention == "monic", pair.is_by_order, may_be_root)
    mass, names = pair.second.cells[0], ",".join(pair.names)
    if found == "shifted":
        return (
            f"{mass.row.place}: {mass.text[:30]} would be dropped as the mass, but it fits the rows as the "
            f"first off-diagonal; if it is, give --columns {names.replace('beta', 'beta+1')}, "
            f"and else --columns {names}"
        )
    if found == "swapped":
        return f"the numbers fit a classical family with {pair.second.where} as the diagonal; {schema.ask}"
    return found and "the header suggests monic coefficients, but they fit as orthonormal; give --convention"


def _floats(cells: list[Cell]) -> list[float]:
    return [as_float(number_in(cell)) if is_number(cell.text) else math.nan for cell in cells]


def _quoted(texts: list[str]) -> str:
    return " and ".join(map(repr, texts[:2]))
