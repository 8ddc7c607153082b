"""The sum of the entropies in both spaces, as papers print it."""

import re
from dataclasses import replace

from precise_entropy.files.rows import Document
from precise_entropy.functionals.columns import Column
from precise_entropy.harness.entropies.headings import (
    UNIT,
    is_sum,
    split_parameters,
    split_settings,
    without_fonts,
)
from precise_entropy.harness.result import CheckResult
from precise_entropy.harness.verdict import ADDED_AS_PRINTED, Judgement
from precise_entropy.quantities import Quantity
from precise_entropy.text import counted

_SUM_SYMBOLS = ("st", "stot", "stotal", "ssum", "sr+p", "sx+p")


def has_sum(document: Document) -> bool:
    """Whether a file of another program seems to have such a column."""
    cells = (cell for row in document.rows if not row.count_of_numbers for cell in row.as_header().cells)
    return document.heading is None and any(map(is_sum, cells))


def sum_among(headings: dict[int, str], quantity: Quantity) -> dict[int, str]:
    """The columns such as S_t that stand for S_r + S_p, each with a heading that says so.

    Beside only one of S_r and S_p, a total may be that of its radial and angular parts.
    """
    if not quantity.variant.is_wide or len(quantity.densities) < 2:
        return {}
    named = (split_settings(heading, quantity)[1].get("column") for heading in headings.values())
    columns = set(filter(None, named))
    if "S_r+S_p" in columns or len(columns & {"S_r", "S_p"}) == 1:
        return {}
    found = {}
    for k, heading in headings.items():
        rest, settings = split_parameters(heading, quantity)
        name = re.sub(r"[^\w+*/-]|_", "", UNIT.sub("", without_fonts(rest)).lower())
        if name in _SUM_SYMBOLS or (name in ("sum", "total") and columns == {"S_r", "S_p"}):
            found[k] = " ".join(["S_r+S_p", *(f"{key}={value}" for key, value in settings.items())])
    return found if len(set(found.values())) == len(found) else {}


def with_added_sums(found: CheckResult) -> CheckResult:
    """Some authors add the two entropies as printed, so that a sum may be a unit off in its last place.

    If every sum of a file was made so, one passes where both of its terms do.
    """
    standard = found.standard
    if not found.quantity.variant.is_wide or standard.binary or not standard.is_default or found.has_baseline:
        return found
    by_place = {(row.claim.line, row.claim.parameters): row for row in found.rows}
    rows, excused = [], 0
    for row in found.rows:
        *state, heading = row.claim.parameters
        column = Column.checked(heading)
        if column.space == "sum":
            terms = [by_place.get((row.claim.line, (*state, str(term)))) for term in column.terms]
            if not _is_added(row, terms):
                return found
            if row.verdict == "fail" and all(term and term.verdict == "pass" for term in terms):
                row, excused = replace(row, verdict="pass", note=ADDED_AS_PRINTED), excused + 1
        rows.append(row)
    if not excused:
        return found
    note = (
        f"each sum is that of its two printed terms, which leaves {counted(excused, 'sum')} not correctly "
        "rounded; --ulps 0.5 fails those"
    )
    causes = found.causes if any(row.verdict == "fail" for row in rows) else []
    return replace(found, rows=rows, causes=causes, notes=[*found.notes, note])


def _is_added(total: Judgement, terms: list[Judgement | None]) -> bool:
    """Whether it is exactly the sum of the terms, with the same last place and no error bar."""
    printed = total.claim.printed
    parts = [term.claim.printed for term in terms if term and term.claim.printed]
    if printed is None or total.claim.interval is not None or len(parts) < 2:
        return False
    return parts[0].value + parts[1].value == printed.value and parts[0].unit == parts[1].unit == printed.unit
