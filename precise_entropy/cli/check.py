"""`check`: another implementation's results, judged."""

from pathlib import Path
from typing import Any

import click

from precise_entropy.cli import common
from precise_entropy.cli.messages import PASSED, UNCERTIFIED, WRONG, note
from precise_entropy.cli.weights import weight_options
from precise_entropy.files.source import source_name
from precise_entropy.files.writing import check_csv_name, check_outputs
from precise_entropy.harness import CheckResult, check_file


@click.command()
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
@weight_options(may_be_in_file=True)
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
