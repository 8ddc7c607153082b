"""Computing a table, so that no finished row is lost and no doubtful one is written."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from precise_entropy.balls.places import checked_accuracy
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError, PrecisionError
from precise_entropy.extras import require
from precise_entropy.files.text import FilePath
from precise_entropy.files.writing import (
    check_csv_name,
    checked_target,
    differs_error,
    format_suffix,
    is_compressed_name,
    readable_content,
    whole_file,
)
from precise_entropy.limits import MAX_COMBINATIONS, MAX_FILE_BYTES, MAX_TABLE_ROWS, WORKER_WAIT_SECONDS
from precise_entropy.progress import track
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.catalogue import typed_formula
from precise_entropy.quantities.grid import Grid
from precise_entropy.quantities.requests import requested_grid
from precise_entropy.states.typed import Potential, Wave
from precise_entropy.tables import provenance
from precise_entropy.tables.formats import (
    BINARY_WRITERS,
    FORMATS,
    SUFFIXES,
    TEXT_FORMATS,
    WITH_DOUBLES,
    write_file,
)
from precise_entropy.tables.journal import Journal
from precise_entropy.tables.model import Table, TableRow
from precise_entropy.tables.preamble import Preamble
from precise_entropy.tables.rows import Job, Outcome
from precise_entropy.tables.workers import Workers
from precise_entropy.text import counted
from precise_entropy.weights import Weight

Announce = Callable[[float, int], None]
"""Before a run, it is told the estimated seconds for one process, and the count of rows still to do."""


class UncertifiedRowsError(PrecisionError):
    """Some rows could not be certified, so no table was written. `failures` names each, with its cause."""

    def __init__(self, failures: list[str], all_refused: bool = False) -> None:
        super().__init__(
            f"{counted(len(failures), 'row')} could not be certified, so no table was written; {failures[0]}"
        )
        self.failures, self.all_refused = failures, all_refused


@dataclass(frozen=True)
class TableRun:
    """What `write_table` did."""

    rows: int
    left_out: int
    """Combinations outside the domain."""
    resumed: int
    """Rows taken from an unfinished run."""


class Builder:
    """One request. Each finished row is held as one string."""

    def __init__(
        self, grid: Grid, digits: int, method: str, with_doubles: bool = False, decimals: int | None = None
    ) -> None:
        """`digits` and `decimals` are as `checked_accuracy` gives them."""
        self.grid, self.job = grid, Job.of(grid.quantity, grid, digits, method, with_doubles, decimals)
        self._finished: dict[int, str] = {}
        self.methods: Counter[str] = Counter()
        most = min(MAX_TABLE_ROWS, MAX_FILE_BYTES // (3 * self.job.digits + 44))
        too_large = LimitError(f"the table is past the limit of {most} rows at {self.job.digits} digits")
        if grid.combinations > MAX_COMBINATIONS // MAX_TABLE_ROWS * most:
            raise too_large
        self._values: list[Values] = []
        for values in grid:
            if len(self._values) == most:
                raise too_large
            if not self._values:
                self._check(values)
            self._values.append(values)
        self._check(self._values[-1])
        self.preamble = Preamble(grid.quantity, self.job.digits, len(self._values), grid.texts(), decimals)

    def _check(self, values: Values) -> None:
        try:
            self.grid.quantity.prepare(*values).check(self.job.digits, self.job.method)
        except ValueError as error:
            raise type(error)(f"{self.grid.quantity.label(values)}: {error}") from None

    def compute(
        self, workers: Workers, journal: Journal | None = None, announce: Announce | None = None
    ) -> TableRun:
        for outcome in journal.saved() if journal else ():
            self._keep(outcome)
        resumed, failed = len(self._finished), {}
        waiting = [row for row in enumerate(self._values) if row[0] not in self._finished]
        if waiting:
            if announce:
                announce(self.job.estimated_seconds([values for _, values in waiting]), len(waiting))
            with closing(workers.run(self.job, waiting)) as outcomes:
                for _, outcome in zip(track(range(len(waiting)), "rows"), outcomes, strict=True):
                    if outcome.failure:
                        failed[outcome.position] = outcome
                        continue
                    if journal:
                        journal.add(outcome)
                    self._keep(outcome)
        if failed:
            label = self.grid.quantity.label
            failures = [f"{label(self._values[k])}: {failed[k].failure}" for k in sorted(failed)]
            raise UncertifiedRowsError(failures, all(outcome.is_refusal for outcome in failed.values()))
        cells = len(self.preamble.measures) or 1
        return TableRun(
            self.preamble.length, (self.grid.combinations - self.preamble.count) // cells, resumed // cells
        )

    def _keep(self, outcome: Outcome) -> None:
        if outcome.position not in self._finished:
            self._finished[outcome.position] = ",".join(outcome.texts)
            self.methods[outcome.method] += 1

    def rows(self) -> Iterator[tuple[Values, tuple[str, ...]]]:
        for position, values in enumerate(self._values):
            yield values, tuple(self._finished[position].split(","))

    def table(self) -> Table:
        rows = [
            TableRow(values, Decimal(texts[0]), Decimal(texts[1]), Decimal(texts[2]))
            for values, texts in self.rows()
        ]
        quantity = self.grid.quantity
        return Table(
            quantity, self.job.digits, self.preamble.grid, rows, quantity.definition, self.job.decimals
        )

    def write(
        self,
        output: FilePath | None,
        file_format: str,
        workers: Workers,
        force: bool,
        announce: Announce | None = None,
    ) -> TableRun:
        """To a file, resumably; or with no `output` to standard output."""
        if self.grid.quantity.variant.is_wide and file_format == "c":
            raise ValueError("a C header holds one measure in one space; take another format, such as CSV")
        if output is None:
            run = self.compute(workers, None, announce)
            sys.stdout.writelines(TEXT_FORMATS[file_format](self.preamble, self.rows()))
            return run
        target, job = checked_target(output), self.job
        if not force and target.exists() and not self._may_equal(Path(output), file_format):
            raise differs_error(output)
        request = {
            "quantity": job.quantity,
            "digits": job.digits,
            "method": job.method,
            "doubles": job.with_doubles,
        }
        if job.decimals is not None:
            request["decimals"] = job.decimals
        journal = Journal(target, request | self.grid.quantity.settings | {"grid": self.preamble.grid})
        run = self.compute(workers, journal, announce)
        with whole_file(output, force=force) as draft:
            write_file(draft, file_format, self.preamble, self.rows())
        provenance.record(output, "computed", self.methods)
        journal.remove()
        return run

    def _may_equal(self, target: Path, file_format: str) -> bool:
        """Whether the file starts as this table will, which is known before any row is."""
        if file_format in BINARY_WRITERS:
            start = BINARY_WRITERS[file_format].start
        else:
            pieces = TEXT_FORMATS[file_format](self.preamble, ())
            start = "".join(
                next(pieces) for _ in range(1 if file_format == "json" else len(self.preamble.lines("")))
            ).encode()
        if is_compressed_name(target):
            content = readable_content(target)
            return content is None or content.startswith(start)
        with open(target, "rb") as file:
            return file.read(len(start)) == start


def output_format(output: FilePath | None, file_format: str | None) -> str:
    """The format named, or else the one that the file's suffix stands for, or else CSV."""
    chosen = file_format or SUFFIXES.get(format_suffix(output or ""), "csv")
    if chosen not in FORMATS:
        raise ValueError(f"the format must be one of {', '.join(FORMATS)}")
    if output is not None and file_format is None and chosen == "csv":
        check_csv_name(output, f"a table is written as {', '.join(SUFFIXES)}; --format writes under any name")
    if writer := BINARY_WRITERS.get(chosen):
        if writer.needs:
            require(*writer.needs)
        if output is None:
            raise ValueError(f"a table in the format {chosen} needs an output file")
    return chosen


@documented(DomainError, LimitError)
def make_table(
    quantity: str | Quantity,
    *,
    digits: int = 30,
    decimals: int | None = None,
    method: str = "auto",
    jobs: int = 1,
    scheduler: str | None = None,
    wait: float = WORKER_WAIT_SECONDS,
    weight: Weight | None = None,
    potential: Potential | None = None,
    wave: Wave | None = None,
    **axes: Any,
) -> Table:
    """Compute a table in memory.

    Returns
    -------
    Table
        Every combination of the parameters that is in the domain.

    Raises
    ------
    PrecisionError
        If a row cannot be certified. Its `failures` name each one.

    Examples
    --------
    >>> pe.make_table("spherical", l="0..3", m="0..3", digits=10)
    <Table of spherical: 10 rows, 10 digits>
    """
    count, places = checked_accuracy(digits, decimals)
    builder = Builder(
        requested_grid(quantity, typed_formula(weight, potential, wave), axes), count, method, decimals=places
    )
    builder.compute(Workers(jobs, scheduler, wait))
    return builder.table()


@documented(DomainError, LimitError)
def write_table(
    output: FilePath,
    quantity: str | Quantity,
    *,
    digits: int = 30,
    decimals: int | None = None,
    method: str = "auto",
    jobs: int = 1,
    scheduler: str | None = None,
    wait: float = WORKER_WAIT_SECONDS,
    file_format: str | None = None,
    force: bool = False,
    weight: Weight | None = None,
    potential: Potential | None = None,
    wave: Wave | None = None,
    **axes: Any,
) -> TableRun:
    """Compute a table, and write it whole or not at all.

    After an interruption, the same call resumes.

    Parameters
    ----------
    output : path
        The file to write. It is compressed if its name ends in .gz, .bz2 or .xz.
    file_format : str, optional
        "csv", "json", "latex", "parquet", "typed-parquet", "npz", "mat", "c" or "fortran". By default it
        follows the suffix.
    force : bool
        Whether to overwrite a file that differs.

    Returns
    -------
    TableRun
        The counts of rows written, left out and resumed.

    Raises
    ------
    PrecisionError
        If a row cannot be certified. Its `failures` name each one.
    FileExistsError
        If the file exists and differs.

    Examples
    --------
    >>> pe.write_table("hermite.csv", "hermite", n="0..5", digits=20)
    TableRun(rows=6, left_out=0, resumed=0)
    """
    chosen, (count, places) = output_format(output, file_format), checked_accuracy(digits, decimals)
    builder = Builder(
        requested_grid(quantity, typed_formula(weight, potential, wave), axes),
        count,
        method,
        chosen in WITH_DOUBLES,
        places,
    )
    return builder.write(output, chosen, Workers(jobs, scheduler, wait), force)
