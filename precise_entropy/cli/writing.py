"""A table written and drawn, for the commands that make one."""

import os
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from precise_entropy.cli import common
from precise_entropy.cli.messages import BAD_INPUT, PASSED, UNCERTIFIED, note
from precise_entropy.errors import WorkerError
from precise_entropy.files.writing import check_outputs, format_suffix, whole_file
from precise_entropy.quantities.grid import Grid, left_out_notes
from precise_entropy.tables.build import Builder, UncertifiedRowsError, output_format
from precise_entropy.tables.formats import FORMATS, SUFFIXES, WITH_DOUBLES
from precise_entropy.tables.model import Table
from precise_entropy.tables.workers import Workers
from precise_entropy.text import counted, duration_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PLOT_FORMATS = ("png", "svg", "pdf")
_LISTED = 20
_QUIET_SECONDS = 1

output_options = common.options(
    click.option("--output", "-o", metavar="FILE", help="The table to write. By default, standard output."),
    click.option(
        "--format",
        "file_format",
        type=click.Choice(FORMATS),
        help=f"By default it follows the suffix ({', '.join(SUFFIXES)}), or is csv. "
        "A further .gz, .bz2 or .xz compresses the file.",
    ),
    click.option("--force", is_flag=True, help="Overwrite an output that differs."),
    click.option("--plot", metavar="FILE", help="Also draw the table, as .png, .svg or .pdf."),
    click.option(
        "--against",
        metavar="NAME",
        help="The parameter along the plot's x axis. By default, the one with the most values.",
    ),
)


@dataclass(frozen=True)
class Outputs:
    """What `output_options` give."""

    output: str | None
    file_format: str | None
    force: bool
    plot: str | None
    against: str | None

    def check(self, grid: Grid) -> None:
        """Refuse before any work what could not be written."""
        output_format(self.output, self.file_format)
        check_outputs([self.output, self.plot])
        check_plot_name(self.plot)
        if self.plot:
            from precise_entropy.plots.canvas import varying

            varying(grid.quantity, [])
        if self.against is not None:
            if not self.plot:
                raise ValueError("--against needs --plot")
            grid.quantity.position_of(self.against)

    def write(self, grid: Grid, digits: int, decimals: int | None, method: str, workers: Workers) -> int:
        """Compute the table, write and draw it, and return the exit code."""
        chosen = output_format(self.output, self.file_format)
        builder = Builder(grid, digits, method, chosen in WITH_DOUBLES, decimals)
        try:
            run = builder.write(self.output, chosen, workers, self.force, partial(_announce, workers))
        except UncertifiedRowsError as error:
            for failure in error.failures[:_LISTED]:
                note(f"not certified: {failure}")
            note(f"error: no table was written, as {len(error.failures)} of its rows could not be certified")
            return BAD_INPUT if error.all_refused else UNCERTIFIED
        except (KeyboardInterrupt, WorkerError, OSError):
            if self.output and builder.methods:
                note("the finished rows are saved; the same command resumes")
            raise
        if self.plot:
            self.draw(builder.table())
        remarks = [counted(run.rows, "row")]
        if self.output:
            remarks[0] += f" written to {self.output}"
            if self.file_format is None and format_suffix(self.output) not in SUFFIXES:
                remarks[0] += " as CSV"
        if run.resumed:
            remarks.append(f"{run.resumed} resumed from an earlier run")
        note("; ".join(remarks + left_out_notes(run.left_out)))
        return PASSED

    def draw(self, table: Table) -> None:
        from precise_entropy.plots import plot_table

        save_plot(plot_table(table, self.against), str(self.plot))


def check_plot_name(path: str | None) -> None:
    if path and Path(path).suffix[1:].lower() not in _PLOT_FORMATS:
        raise ValueError(f"the name of the plot must end in .{', .'.join(_PLOT_FORMATS)}")


def save_plot(figure: "Figure", path: str) -> None:
    with whole_file(path) as draft:
        figure.savefig(draft, format=Path(path).suffix[1:].lower(), dpi=150)


def _announce(workers: Workers, seconds: float, rows: int) -> None:
    if seconds < _QUIET_SECONDS:
        return
    message = f"estimated work: about {duration_text(seconds)} for {counted(rows, 'row')}"
    if workers.scheduler:
        message += ", to be shared by the cluster's workers"
    elif (cores := min(workers.jobs, rows, os.cpu_count() or 1)) > 1:
        message += f", or {duration_text(max(seconds / cores, 1))} on {cores} cores"
    note(message)
