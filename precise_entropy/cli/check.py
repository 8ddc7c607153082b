"""`check`: another implementation's results, judged."""

import re
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from precise_entropy.cli import common
from precise_entropy.cli.messages import PASSED, UNCERTIFIED, WRONG, note
from precise_entropy.cli.states import FORMULA_OPTIONS, typed_state
from precise_entropy.cli.weights import let_names, let_values, other_names, weight_options
from precise_entropy.files.source import source_name
from precise_entropy.files.writing import check_csv_name, check_outputs
from precise_entropy.formulas.parser import free_names
from precise_entropy.harness import CheckResult, check_file
from precise_entropy.quantities.catalogue import STATE_QUANTITIES


class _CheckCommand(click.Command):
    """For a state, --mass takes one value and not two."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if any(word.replace("_", "-") in STATE_QUANTITIES for word in args):
            args = [re.sub(r"^--mass(?==|$)", "--particle-mass", word) for word in args]
        return super().parse_args(ctx, args)


def _formula_options(function: Callable[..., int]) -> Callable[..., int]:
    """A state shares --support and --let with a weight. They reach the command as `check_file` takes them."""
    for_a_weight = weight_options(may_be_in_file=True)(function)

    @common.options(*FORMULA_OPTIONS, click.option("--particle-mass", hidden=True))
    @wraps(for_a_weight)
    def command(potential: str | None, wave: str | None, particle_mass: str | None, **rest: Any) -> Any:
        if (formula := wave if potential is None else potential) is None and particle_mass is None:
            return for_a_weight(**rest)
        weight, support, *others, let = map(rest.pop, ("formula", "support", "integers", "masses", "let"))
        if weight is not None or any(others) or len(support) > 1:
            raise ValueError("a state takes one --support, and none of the options of a weight")
        names, variable = let_names(let), "r" if "r" in free_names(formula or "") else "x"
        names += other_names(formula or "", [*support, [particle_mass or "1"]], names, variable)
        has_angles = any(re.match(r"\s*[lm]\s*=", setting) for setting in rest["settings"])
        state = typed_state(potential, wave, support and support[0], particle_mass, names, has_angles)
        return function(**{state.key: state}, let=let_values(let, may_be_bare=True), **rest)

    return command


@click.command(cls=_CheckCommand)
@click.argument("quantity")
@click.argument("path", metavar="FILE")
@common.standard_options(None, "  [default: a binary file's own, else float64]")
@click.option(
    "--columns", metavar="NAMES", help="The columns in order, such as n,lambda,_,value, where _ skips one."
)
@click.option("--value", metavar="NAME", help="The column to judge, by its heading or its number.")
@click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="A parameter that has no column."
)
@common.measure_options(None, more=" With all, each heading names its own.")
@click.option(
    "--space", metavar="NAMES", help="Any of position, momentum, both and sum, which the file must hold."
)
@_formula_options
@common.delimiter_option
@click.option(
    "--sheet", metavar="NAME", help="Read only this sheet, table or array, by its name or its number."
)
@common.method_option()
@click.option(
    "--baseline", metavar="FILE", help="Fail only the rows whose error has grown since this baseline."
)
@click.option("--growth", metavar="SHARE", help="How far an error may pass the baseline's, such as 10%.")
@common.strict_option
@click.option("--save-baseline", metavar="FILE", help="Record this run's errors as a baseline.")
@click.option("--report", metavar="FILE", help="Write an HTML page with plots.")
@click.option("--csv", "csv_path", metavar="FILE", help="Write every verdict as CSV.")
@common.json_option
def command(
    quantity: str,
    path: str,
    settings: tuple[str, ...],
    save_baseline: str | None,
    report: str | None,
    csv_path: str | None,
    as_json: bool,
    **options: Any,
) -> int:
    """Judge a file of results against certified values.

    The file has a column for each parameter and one for the value. Columns named lower and upper, or
    error, are error bars, which must hold the true value. `value --help` lists the quantities.

    It may be text, JSON, LaTeX, .xlsx, .npy, .npz, Parquet, .mat or HDF5, and compressed or not. The name -
    is standard input.

    \b
      precise-entropy check gegenbauer results.csv --ulps 8 --report report.html
      precise-entropy check spherical from_a_paper.csv --as printed
      precise-entropy check hydrogen-position results.xlsx --value S_r
      precise-entropy check hydrogen table_of_measures.tex --as printed
      precise-entropy check state mine.csv --potential "-1/r" --support 0 R --as printed
      my_program | precise-entropy check gegenbauer -
    """
    check_outputs([report, csv_path], [path, options["baseline"], save_baseline])
    check_outputs([save_baseline], [path])
    if csv_path:
        check_csv_name(csv_path)
    if not all("=" in setting for setting in settings):
        raise ValueError("--set takes NAME=VALUE, such as lambda=1/2")
    fixed = dict(setting.split("=", 1) for setting in settings)
    fixed |= common.take_optional(options)
    result = check_file(quantity, path, fixed=fixed, **options)
    code = show(result, as_json)
    if save_baseline:
        result.save_baseline(save_baseline)
    if csv_path:
        result.write_csv(csv_path)
    if report:
        result.write_report(report, source=Path(source_name(path)).name)
    return code


def show(result: CheckResult, as_json: bool) -> int:
    """Print a result, and return its exit code."""
    for message in result.notes:
        note(message)
    if as_json:
        common.print_json(result.to_json())
    else:
        click.echo(result.verdicts())
    if result.summary.failed:
        return WRONG
    return UNCERTIFIED if result.summary.undecided else PASSED
