"""`search`: the inputs on which a Python function errs most."""

import os
import pkgutil
import sys
from collections.abc import Callable
from typing import Any

import click

from precise_entropy.balls.ranges import is_several
from precise_entropy.cli import common, examples
from precise_entropy.cli.check import show
from precise_entropy.harness import search_worst
from precise_entropy.quantities import Quantity

_HELP = """Search for the inputs on which a Python function errs most.

Each parameter takes a range LOW..HIGH or one value. The function gets the parameters in order, with
--frequency and a range of --order last.

\b
  precise-entropy search gegenbauer --function mymodule:entropy --n 0..100 --lambda -0.4..5 --output finds.csv
"""


def _examples(quantity: Quantity) -> list[str]:
    if "mu" in quantity.names:
        return ["--help   # mu has no range to search, so use certify in Python"]
    given = examples.parameters(quantity, several=True)
    return [f"--function mymodule:entropy {given} --budget 20 --output finds.csv"]


@common.for_each_quantity("search", _HELP, _examples)
def command(quantity: Quantity) -> Callable[..., int]:
    @click.option(
        "--function",
        required=True,
        metavar="MODULE:NAME",
        help="It is imported, from the current folder too.",
    )
    @common.parameter_options(quantity.parameters, "RANGE")
    @common.measure_options(quantity, "RANGE")
    @click.option("--budget", default=200, show_default=True, help="The most calls.")
    @click.option("--seed", default=0, show_default=True, help="The seed of the random cases.")
    @click.option(
        "--output", "-o", metavar="FILE", help="Save the cases, the worst first, as a file that check reads."
    )
    @common.standard_options()
    @common.json_option
    def search(function: str, as_json: bool, **options: Any) -> int:
        ranges = {p.name: options.pop(p.name) for p in quantity.parameters}
        ranges = {p.name: ranges[p.name] for p in quantity.parameters if ranges[p.name] != str(p.default)}
        variant = common.take_variant(options)
        ranges |= common.take_optional(options)
        ranges |= {"order": variant.pop("order")} if is_several(variant.get("order")) else {}
        return show(search_worst(_imported(function), quantity, ranges, **options, **variant), as_json)

    return search


def _imported(name: str) -> Callable[..., Any]:
    sys.path.append(os.getcwd())
    try:
        function: Callable[..., Any] = pkgutil.resolve_name(name)
    except (Exception, SystemExit) as error:
        raise ValueError(f"cannot import {name}: {type(error).__name__}: {error}") from None
    if not callable(function):
        raise ValueError(f"{name} is not a function")
    return function
