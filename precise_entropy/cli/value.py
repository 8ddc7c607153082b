"""`value`: one certified value."""

from collections.abc import Callable
from typing import Any, get_args

import click

from precise_entropy.balls.exact import counted, exact_integer
from precise_entropy.balls.rounding import RoundingMode, decimal_text
from precise_entropy.cli import common
from precise_entropy.errors import PrecisionError
from precise_entropy.quantities import Quantity

_HELP = """Print one value, proved and correctly rounded.

Parameters are exact: 0.1, 1/10 and 1e-1 all mean one tenth.

\b
  precise-entropy value gegenbauer --n 1000 --lambda 1/2 --digits 50
  precise-entropy value spherical --l 200 --m 37 --json
"""


@common.for_each_quantity("value", _HELP)
def command(quantity: Quantity) -> Callable[..., int]:
    @common.parameter_options(quantity.parameters)
    @common.digits_option()
    @common.method_option()
    @click.option(
        "--rounding",
        type=click.Choice(get_args(RoundingMode)),
        default="nearest",
        show_default=True,
        help="How the value is rounded; nearest breaks ties to even.",
    )
    @common.json_option
    def value(digits: int, method: str, rounding: RoundingMode, as_json: bool, **given: str) -> int:
        values = quantity.parse(given)
        found = quantity.enclose(values, digits, method)
        text = decimal_text(found.round(digits, rounding))
        if as_json:
            heading = {
                "quantity": quantity.name,
                "parameters": quantity.texts(values),
                "method": found.method,
            }
            common.print_json(heading | {"digits": digits, **common.enclosure_json(found), "value": text})
        else:
            click.echo(text)
        return common.PASSED

    return value


@command.command(short_help="E_n for every measure with the recurrence coefficients in a file")
@click.option("--n", required=True, metavar="INTEGER", help="The degree.")
@click.option(
    "--file",
    "path",
    required=True,
    metavar="FILE",
    help="Rows of [k] alpha_k beta_k, or all alphas and then all betas.",
)
@click.option(
    "--convention",
    metavar="NAME",
    help="monic for (alpha_k, beta_k), or orthonormal for (b_k, a_k). Needed unless the header says.",
)
@click.option(
    "--uncertainty",
    default="0",
    metavar="NUMBER",
    help="The largest error of a coefficient. By default they are exact.",
)
@click.option(
    "--interval",
    nargs=2,
    metavar="A B",
    help="An interval that holds the support. The method matrix and --constant-tail default to -1 1.",
)
@click.option(
    "--constant-tail",
    is_flag=True,
    help="All later rows are the limits for the interval: b = 0 and a = 1/2 on [-1, 1].",
)
@click.option(
    "--first-index", type=click.IntRange(0, 1), default=0, help="1 if the index column counts from 1."
)
@common.delimiter_option
@common.digits_option(None, "Significant digits to insist on. By default, as many as the data determines.")
@common.method_option(("auto", "gauss", "matrix", "constant-tail"))
@common.json_option
def recurrence(n: str, path: str, digits: int | None, method: str, as_json: bool, **options: Any) -> int:
    """Enclose E_n for every measure that has the recurrence coefficients in a file."""
    from precise_entropy.recurrence import explain_width, read_recurrence, recurrence_entropy

    degree = exact_integer(n, "n", minimum=0)
    data = read_recurrence(path, **options)
    try:
        found, shortfall = recurrence_entropy(degree, data, digits=digits, method=method), None
    except PrecisionError as error:
        if error.best is None:
            raise
        found, shortfall = error.best, error
    for message in [
        f"read {counted(data.length or 0, 'row')} of {data.convention} coefficients",
        *data.notes,
    ]:
        common.note(message)
    numbers = common.enclosure_json(found)
    if as_json:
        parameters = {"n": str(degree), "file": path, "convention": data.convention}
        common.print_json(
            {
                "quantity": "recurrence",
                "parameters": parameters,
                "method": found.method,
                "rows": data.length,
                **numbers,
            }
        )
    else:
        click.echo(str(found))
    if shortfall is not None:
        raise shortfall
    if found.certain_digits() < found.digits:
        common.note(explain_width(degree, data, found))
    return common.PASSED
