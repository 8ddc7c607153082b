"""A stored table, recomputed."""

import random
from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal

from precise_entropy.balls.exact import exact_integer
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError
from precise_entropy.files.source import (
    STANDARD_INPUT,
    FilePath,
    decompressed,
    read_stored_bytes,
    source_name,
)
from precise_entropy.limits import WORKER_WAIT_SECONDS
from precise_entropy.progress import track
from precise_entropy.quantities.grid import Grid
from precise_entropy.reading.ledger import Unjudged
from precise_entropy.tables import provenance
from precise_entropy.tables.columns import VALUE_COLUMNS
from precise_entropy.tables.loading import is_same_text, parse_table
from precise_entropy.tables.model import Table, TableRow
from precise_entropy.tables.rows import Job
from precise_entropy.tables.workers import Workers


@dataclass(frozen=True)
class Verification:
    """What `verify_table` found."""

    rows: int
    recomputed: int
    wrong: list[str]
    """Each row that is wrong, missing, repeated or out of place."""
    undecided: list[str]
    """Each row that could not be recomputed, and a sample of a table that has changed."""
    methods: dict[str, int]
    notes: tuple[str, ...] = ()
    unjudged: Unjudged = Unjudged()  # noqa: RUF009
    """Each place that holds a number and is no part of the table."""

    @property
    def passed(self) -> bool:
        return not self.wrong and not self.undecided


@documented(OSError)
def verify_table(
    path: FilePath,
    *,
    sample: int | None = None,
    seed: int = 0,
    method: str = "auto",
    jobs: int = 1,
    scheduler: str | None = None,
    wait: float = WORKER_WAIT_SECONDS,
    record: bool = False,
    strict: bool = False,
) -> Verification:
    """Check that no row of a stored table is missing, and recompute its rows.

    Parameters
    ----------
    path : path
        The table.
    sample : int, optional
        Recompute only this many rows. A sample does not pass a table whose SHA-256 is not the one noted
        beside it.
    seed : int
        The seed of the sample.
    record : bool
        Whether to note a pass in the file beside the table.
    strict : bool
        Whether to refuse a file that holds any other number.

    Returns
    -------
    Verification
        Its `passed` is the verdict.

    Raises
    ------
    ValueError
        If it is no table of this package.

    Examples
    --------
    >>> _ = pe.write_table("hermite.csv", "hermite", n="0..5", digits=20)
    >>> pe.verify_table("hermite.csv", method="witness").passed
    True
    """
    if record and path == STANDARD_INPUT:
        raise ValueError("a pass is recorded beside a file, and standard input is none")
    data, name = read_stored_bytes(path), source_name(path)
    table, count, unjudged = parse_table(decompressed(data, name), name)
    if strict:
        unjudged.refuse()
    change = _change(path, data, record)
    workers, quantity = Workers(jobs, scheduler, wait), table.quantity
    wrong, rows = _check_rows(table, count)
    if sample is not None and exact_integer(sample, "the sample", minimum=1) < len(rows):
        rows = sorted(random.Random(seed).sample(rows, sample), key=lambda row: row.line)
    for row in rows[:1] + rows[-1:]:
        quantity.prepare(*row.parameters).check(table.digits, method)
    findings: dict[int, str] = {}
    undecided: dict[int, str] = {}
    methods: Counter[str] = Counter()
    with closing(
        workers.run(
            Job.of(quantity, (row.parameters for row in rows), table.digits, method, decimals=table.decimals),
            enumerate(row.parameters for row in rows),
        )
    ) as outcomes:
        for _, outcome in zip(track(range(len(rows)), "rows"), outcomes, strict=True):
            row = rows[outcome.position]
            if outcome.failure:
                undecided[row.line] = f"{_place(table, row)}: {outcome.failure}"
                continue
            methods[outcome.method] += 1
            for column, text in zip(
                VALUE_COLUMNS[: 1 if quantity.variant.is_wide else 3], outcome.texts, strict=False
            ):
                if getattr(row, column) != Decimal(text):
                    findings.setdefault(
                        row.line,
                        f"{_place(table, row)}: {column} is {getattr(row, column):g}, and should be {text}",
                    )
    wrong += [findings[line] for line in sorted(findings)]
    if change and len(rows) < len(table) and not wrong:
        undecided[0] = f"{change}, so a sample does not vouch for the other rows; verify them all"
    result = Verification(
        len(table),
        methods.total(),
        wrong,
        [undecided[k] for k in sorted(undecided)],
        dict(methods),
        (change,) if change and 0 not in undecided else (),
        unjudged,
    )
    if record and result.passed:
        provenance.record(path, "confirmed", methods)
    return result


def _change(path: FilePath, data: bytes, will_record: bool) -> str:
    """Why the bytes may not be the ones that were computed. Notes that cannot be read are not overwritten."""
    name = provenance.provenance_path(path).name
    try:
        is_changed = provenance.is_changed(path, data)
    except ValueError as error:
        if will_record:
            raise
        return f"the table's SHA-256 could not be compared ({error})"
    return f"the table's SHA-256 differs from the one in {name}" if is_changed else ""


def _place(table: Table, row: TableRow) -> str:
    return f"line {row.line} ({table.quantity.label(row.parameters)})"


def _check_rows(table: Table, count: int) -> tuple[list[str], list[TableRow]]:
    """What is wrong with the set of rows, and the rows that belong."""
    quantity = table.quantity
    wrong = (
        [] if count == len(table) > 0 else [f"the heading gives {count} rows, and the table has {len(table)}"]
    )
    if not is_same_text(table.definition, quantity.definition):
        wrong.append(f"the heading's definition should be: {quantity.definition}")
    try:
        expected = dict.fromkeys(Grid.of(quantity, table.grid))
    except (TypeError, ValueError) as error:
        raise ValueError(f"the heading's grid is damaged: {error}") from None
    seen: dict[object, TableRow] = {}
    for row in table:
        try:
            quantity.prepare(*row.parameters)
        except DomainError as error:
            wrong.append(f"{_place(table, row)}: {error}")
            continue
        if row.parameters in seen:
            wrong.append(f"{_place(table, row)}: the row is repeated")
        elif row.parameters not in expected:
            wrong.append(f"{_place(table, row)}: the row is not in the table's grid")
        elif not quantity.variant.is_wide and not (
            row.lower <= row.value <= row.upper and (quantity.state or row.value in (row.lower, row.upper))
        ):
            wrong.append(f"{_place(table, row)}: value must equal lower or upper, and they must be in order")
        seen.setdefault(row.parameters, row)
    wrong += [
        f"the row with {quantity.label(values)} is missing" for values in expected if values not in seen
    ]
    return wrong, list(seen.values())
