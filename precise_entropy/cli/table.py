"""`table`: a certified reference table."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from precise_entropy.cli import common, examples
from precise_entropy.errors import WorkerError
from precise_entropy.files.writing import format_suffix, whole_file
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.catalogue import SYSTEM_QUANTITIES
from precise_entropy.quantities.grid import left_out_notes
from precise_entropy.quantities.requests import requested_grid
from precise_entropy.tables.build import Builder, UncertifiedRowsError, output_format
from precise_entropy.tables.formats import FORMATS, SUFFIXES, WITH_DOUBLES
from precise_entropy.tables.workers import Workers
from precise_entropy.text import counted, duration_text

_HELP = """Write a certified reference table.

Each parameter takes values and ranges, joined by commas: 0..200, 0..200:10 (with a step), or 1/2,3/2,5.
Combinations outside the domain are left out. With --output, the same command resumes an interrupted run.

\b
  precise-entropy table spherical --l 200 --m 0..200 --output s200.csv --jobs 2
  precise-entropy table hydrogen --states 1s..4f --measure shannon,renyi,fisher --order 3/5,2 --digits 8
"""
_PLOT_FORMATS = ("png", "svg", "pdf")
_LISTED = 20
_QUIET_SECONDS = 1
_space_option = click.option(
    "--space", metavar="NAMES", help="position, momentum or both, with a column for each space and measure."
)


def _examples(quantity: Quantity) -> list[str]:
    given = examples.parameters(quantity, several=True)
    others = [f"{given} --measure shannon,onicescu --digits 8"] * bool(quantity.densities)
    return [f"{given} --output table.csv --plot table.png", f"{given} --output table.npz", *others]


def _announce(workers: Workers, seconds: float, rows: int) -> None:
    if seconds < _QUIET_SECONDS:
        return
    message = f"estimated work: about {duration_text(seconds)} for {counted(rows, 'row')}"
    if workers.scheduler:
        message += ", to be shared by the cluster's workers"
    elif (cores := min(workers.jobs, rows, os.cpu_count() or 1)) > 1:
        message += f", or {duration_text(max(seconds / cores, 1))} on {cores} cores"
    common.note(message)


@common.for_each_quantity("table", _HELP, _examples)
def command(quantity: Quantity) -> Callable[..., int]:
    has_labels = quantity.names[:2] == ["n", "l"]

    @common.parameter_options(quantity.parameters, "VALUES", optional=("n", "l", "m") * has_labels)
    @common.options(*[common.states_option] * has_labels)
    @common.measure_options(quantity, "VALUES", " Several, or all, give a column for each.")
    @common.options(*[_space_option] * (quantity.in_momentum is not None))
    @common.digits_option()
    @common.method_option()
    @click.option("--output", "-o", metavar="FILE", help="The file to write. By default, standard output.")
    @click.option(
        "--format",
        "file_format",
        type=click.Choice(FORMATS),
        help=f"By default it follows the suffix ({', '.join(SUFFIXES)}), or is csv. "
        "A further .gz, .bz2 or .xz compresses the file.",
    )
    @click.option("--force", is_flag=True, help="Overwrite an output that differs.")
    @click.option("--plot", metavar="FILE", help="Also draw the table, as .png, .svg or .pdf.")
    @click.option(
        "--against",
        metavar="NAME",
        help="The parameter along the plot's x axis. By default, the one with the most values.",
    )
    @common.worker_options
    def table(
        digits: int,
        method: str,
        output: str | None,
        file_format: str | None,
        force: bool,
        plot: str | None,
        against: str | None,
        jobs: int,
        scheduler: str | None,
        wait: float,
        **axes: Any,
    ) -> int:
        chosen, workers = output_format(output, file_format), Workers(jobs, scheduler, wait)
        common.check_outputs([output, plot])
        plot_format = Path(plot or "").suffix[1:].lower()
        if plot and plot_format not in _PLOT_FORMATS:
            raise ValueError(f"the name of the plot must end in .{', .'.join(_PLOT_FORMATS)}")
        grid = requested_grid(quantity, None, common.checked_states(quantity, axes))
        if against is not None:
            if not plot:
                raise ValueError("--against needs --plot")
            grid.quantity.position_of(against)
        builder = Builder(grid, digits, method, with_doubles=chosen in WITH_DOUBLES)
        try:
            run = builder.write(output, chosen, workers, force, partial(_announce, workers))
        except UncertifiedRowsError as error:
            for failure in error.failures[:_LISTED]:
                common.note(f"not certified: {failure}")
            common.note(
                f"error: no table was written, as {len(error.failures)} of its rows could not be certified"
            )
            return common.BAD_INPUT if error.all_refused else common.UNCERTIFIED
        except (KeyboardInterrupt, WorkerError, OSError):
            if output and builder.methods:
                common.note("the finished rows are saved; the same command resumes")
            raise
        if plot:
            from precise_entropy.plots import plot_table

            with whole_file(plot) as draft:
                plot_table(builder.table(), against).savefig(draft, format=plot_format, dpi=150)
        is_unsaid = file_format is None and format_suffix(output or "") not in SUFFIXES
        remarks = [
            counted(run.rows, "row") + (f" written to {output}" + " as CSV" * is_unsaid if output else "")
        ]
        remarks += [f"{run.resumed} resumed from an earlier run"] * (run.resumed > 0)
        remarks += left_out_notes(run.left_out)
        common.note("; ".join(remarks))
        return common.PASSED

    return table


command.systems = SYSTEM_QUANTITIES
