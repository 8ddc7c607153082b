"""`coefficients`: the recurrence or the Gauss rule of a weight, written or judged."""

from typing import Any

import click
from click.core import ParameterSource

from precise_entropy.cli import common
from precise_entropy.cli.check import show
from precise_entropy.cli.messages import PASSED, note
from precise_entropy.cli.weights import weight_options
from precise_entropy.files.writing import check_csv_name, check_outputs, write_text
from precise_entropy.harness.coefficients import check_coefficients
from precise_entropy.harness.gauss_rules import check_gauss_rule
from precise_entropy.recurrence.stored import Listing
from precise_entropy.weights import Weight
from precise_entropy.weights.coefficients import CONVENTIONS, gauss_rule, weight_coefficients

_FOR_WRITING = ("rows", "digits", "output", "force")


@click.command()
@weight_options()
@click.option("--rows", metavar="INTEGER", help="How many rows, or nodes.")
@common.digits_option()
@click.option(
    "--convention",
    type=click.Choice(CONVENTIONS),
    help="monic for (alpha_k, beta_k), or orthonormal for (b_k, a_k).  [default: monic, or a file's header]",
)
@click.option("--gauss", is_flag=True, help="Give or judge the nodes and weights of the Gauss rule instead.")
@click.option("--output", "-o", metavar="FILE", help="The CSV file to write. By default, standard output.")
@click.option("--force", is_flag=True, help="Overwrite an output that differs.")
@click.option(
    "--check",
    "paths",
    multiple=True,
    metavar="FILE",
    help="Judge the numbers in this file, or in two, instead.",
)
@common.standard_options()
@click.option(
    "--columns",
    metavar="NAMES",
    help="The columns of that file, as in value recurrence; or from k, node and weight.",
)
@click.option("--block", type=click.IntRange(1), help="Which of several tables in it to read, from 1.")
@click.option(
    "--first-index", type=click.IntRange(0, 1), default=0, help="1 if its index column counts from 1."
)
@common.strict_option
@common.delimiter_option
@common.json_option
def command(
    weight: Weight, convention: str | None, paths: tuple[str, ...], gauss: bool, as_json: bool, **options: Any
) -> int:
    """Give or judge the recurrence coefficients of a weight.

    Row 0 of the off-diagonal holds the total mass of the weight as it is written: beta_0, or its root a_0.

    \b
      precise-entropy coefficients --weight "-log(x)" --support 0 1 --rows 50 --output log.csv
      precise-entropy coefficients --weight "exp(-x^4)" --support -inf inf --rows 10 --gauss
      precise-entropy coefficients --weight "-log(x)" --support 0 1 --check mine.dat --convention monic
      precise-entropy coefficients --weight 1 --support -1 1 --gauss --check rule.txt --as printed
    """
    weight = weight.at(**options.pop("let"))
    context = click.get_current_context()
    for option in context.command.params:
        is_given = context.get_parameter_source(str(option.name)) != ParameterSource.DEFAULT
        if is_given and option.name in options and (option.name in _FOR_WRITING) == bool(paths):
            raise ValueError(f"{option.opts[0]} {'does not go with' if paths else 'needs'} --check")
    rows, digits, output, force = (options.pop(name) for name in _FOR_WRITING)
    if paths and gauss:
        if convention or options.pop("first_index"):
            raise ValueError("a Gauss rule takes no --convention and no --first-index")
        return show(check_gauss_rule(weight, paths, **options), as_json)
    if paths:
        return show(check_coefficients(weight, paths, convention, **options), as_json)
    if rows is None:
        raise ValueError("give --rows, or --check with a file to judge")
    check_outputs([output])
    if output:
        check_csv_name(output)
    if gauss:
        listing = Listing.of_rule(weight, gauss_rule(weight, rows, digits=digits))
    else:
        found = weight_coefficients(weight, rows, convention=convention or "monic", digits=digits)
        listing = Listing.of_coefficients(weight, found)
    if doubts := listing.doubts():
        note(doubts[0] + (f". The listing's notes name {len(doubts) - 1} more." if doubts[1:] else ""))
    if output:
        write_text(output, listing.csv(), force=force)
    if as_json:
        common.print_json(listing.document())
    elif not output:
        click.echo(listing.csv(), nl=False)
    return PASSED
