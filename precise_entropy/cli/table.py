"""`table`: a certified reference table."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from precise_entropy.cli import common, examples
from precise_entropy.cli.writing import Outputs, output_options
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.catalogue import SYSTEM_QUANTITIES
from precise_entropy.quantities.requests import requested_grid
from precise_entropy.tables.workers import Workers

_HELP = """Write a certified reference table.

Each parameter takes values and ranges, joined by commas: 0..200, 0..200:10 (with a step), or 1/2,3/2,5.
Combinations outside the domain are left out. With --output, the same command resumes an interrupted run.

\b
  precise-entropy table spherical --l 200 --m 0..200 --output s200.csv --jobs 2
  precise-entropy table hydrogen --states 1s..4f --space position,momentum,sum --decimals 6
  precise-entropy table hydrogen --states 1s..4f --measure shannon,renyi,fisher --order 3/5,2 --digits 8
"""
_space_option = click.option(
    "--space",
    metavar="NAMES",
    help="Any of position, momentum, both and sum, with a column for each. The sum is that of the entropies.",
)


def _examples(quantity: Quantity) -> list[str]:
    given = examples.parameters(quantity, several=True)
    others = [f"{given} --measure shannon,onicescu --digits 8"] if quantity.densities else []
    return [f"{given} --output table.csv --plot table.png", f"{given} --output table.npz", *others]


@common.for_each_quantity("table", _HELP, _examples)
def command(quantity: Quantity) -> Callable[..., int]:
    @common.range_options(quantity)
    @common.measure_options(quantity, "VALUES", " Several, or all, give a column for each.")
    @(_space_option if quantity.in_momentum else common.options())
    @common.accuracy_options
    @common.method_option()
    @output_options
    @common.worker_options
    def table(
        digits: int,
        decimals: int | None,
        method: str,
        jobs: int,
        scheduler: str | None,
        wait: float,
        **given: Any,
    ) -> int:
        outputs = Outputs(*(given.pop(field.name) for field in fields(Outputs)))
        workers = Workers(jobs, scheduler, wait)
        grid = requested_grid(quantity, None, common.checked_states(quantity, given))
        outputs.check(grid)
        return outputs.write(grid, digits, decimals, method, workers)

    return table


command.systems = SYSTEM_QUANTITIES
