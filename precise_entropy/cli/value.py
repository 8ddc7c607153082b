"""`value`: one certified value."""

from collections.abc import Callable
from typing import Any, get_args

import click

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import exact_integer
from precise_entropy.balls.places import enclose_to_places, places_text
from precise_entropy.balls.rounding import RoundingMode, rounds_alike
from precise_entropy.cli import common, examples
from precise_entropy.cli.messages import PASSED, note
from precise_entropy.errors import PrecisionError
from precise_entropy.quantities import Quantity, Values, Variant, quantity_named
from precise_entropy.quantities.variant import AS_DECLARED
from precise_entropy.text import counted, decimal_text

_HELP = """Print one value, proved and correctly rounded.

Parameters are exact: 0.1, 1/10 and 1e-1 all mean one tenth.

\b
  precise-entropy value gegenbauer --n 1000 --lambda 1/2 --digits 50
  precise-entropy value spherical --l 200 --m 37 --json
  precise-entropy value hydrogen-position --n 3 --l 2 --m 1 --measure renyi --order 3/5
  precise-entropy value weight --n 10 --weight "exp(-x^4)" --support -inf inf
  precise-entropy value state-momentum --potential "-exp(-r/10)/r" --support 0 inf --level 0
"""


def _examples(quantity: Quantity) -> list[str]:
    given = examples.parameters(quantity)
    others = [f"{given} --measure renyi --order 3/5"] if quantity.densities else []
    return [given, f"{given} --digits {12 if quantity.name.startswith('state') else 50} --json", *others]


def _enclose_to_digits(
    quantity: Quantity, values: Values, digits: int, method: str, rounding: RoundingMode
) -> Enclosure:
    try:
        return quantity.enclose(values, digits, method)
    except PrecisionError as error:
        # These may be short decimals for a reason that is not known here.
        may_be_short = quantity.typed is not None or quantity.variant != AS_DECLARED
        best: Enclosure | None = error.best
        if not may_be_short or best is None or not rounds_alike(best.lower, best.upper, digits, rounding):
            raise
        return best


@common.for_each_quantity("value", _HELP, _examples)
def command(declared: Quantity) -> Callable[..., int]:
    @common.parameter_options(declared.parameters)
    @common.measure_options(declared)
    @common.accuracy_options
    @common.method_option()
    @click.option(
        "--rounding",
        type=click.Choice(get_args(RoundingMode)),
        default="nearest",
        show_default=True,
        help="How the value is rounded; nearest breaks ties to even.",
    )
    @common.json_option
    def value(
        digits: int, decimals: int | None, method: str, rounding: RoundingMode, as_json: bool, **given: Any
    ) -> int:
        variant, optional = common.take_variant(given), common.take_optional(given)
        quantity = quantity_named(declared, None, Variant.checked(**variant, names=optional))
        values = quantity.parse(given | optional)
        if decimals is None:
            found = _enclose_to_digits(quantity, values, digits, method, rounding)
            text, accuracy = decimal_text(found.round(digits, rounding)), {"digits": digits}
        else:
            found = enclose_to_places(
                lambda count: quantity.enclose(values, count, method), decimals, [rounding]
            )
            text, accuracy = places_text(found, decimals, rounding), {"decimals": decimals}
        if as_json:
            heading = {
                "quantity": quantity.name,
                "parameters": quantity.texts(values) | quantity.settings,
                "method": found.method,
            }
            common.print_json(heading | accuracy | common.enclosure_json(found) | {"value": text})
        else:
            click.echo(text)
        return PASSED

    return value


@command.command(short_help="E_n for every measure with the recurrence coefficients in a file")
@click.option("--n", required=True, metavar="INTEGER", help="The degree.")
@click.option(
    "--file",
    "paths",
    required=True,
    multiple=True,
    metavar="FILE",
    help="Rows of [k] alpha_k beta_k, or all alphas and then all betas. Give it twice for a file of each.",
)
@click.option(
    "--columns",
    metavar="NAMES",
    help="The columns in order: k, alpha (the diagonal), beta (the off-diagonal), beta+1 if row k holds the "
    "next off-diagonal, or _ to skip one. With no alpha, the diagonal is zero.",
)
@click.option("--block", type=click.IntRange(1), help="Which of several tables in the file to read, from 1.")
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
    help="An interval that holds the support, "
    "such as 0 inf. The method matrix and --constant-tail default to -1 1.",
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
def recurrence(
    n: str, paths: tuple[str, ...], digits: int | None, method: str, as_json: bool, **options: Any
) -> int:
    """Enclose E_n for every measure that has the recurrence coefficients in a file.

    The notes on standard error show the first coefficients as they were used. Read them once for each new
    kind of file.

    \b
      precise-entropy value recurrence --n 5 --file ab.dat --convention monic --columns _,alpha,beta
      precise-entropy value recurrence --n 5 --file alphas.dat --file betas.dat --convention monic
    """
    from precise_entropy.recurrence import explain_width, read_recurrence, recurrence_entropy
    from precise_entropy.recurrence.width import explain_tail

    degree = exact_integer(n, "n", minimum=0)
    data = read_recurrence(paths, **options)
    notes = [f"read {counted(data.length or 0, 'row')} of {data.convention} coefficients", *data.notes]
    try:
        found, shortfall = recurrence_entropy(degree, data, digits=digits, method=method), None
    except PrecisionError as error:
        if error.best is None:
            raise
        found, shortfall = error.best, error
    notes += [explain_tail(data)] if data.constant_tail else []
    if found.method == "matrix" and data.interval is None:
        notes.append("with no --interval, the support is taken to lie in [-1, 1]")
    for message in notes:
        note(message)
    numbers = common.enclosure_json(found)
    if as_json:
        parameters = {"n": str(degree), "file": paths[0], "convention": data.convention}
        parameters |= {"second_file": paths[1]} if paths[1:] else {}
        common.print_json(
            {
                "quantity": "recurrence",
                "parameters": parameters,
                "method": found.method,
                "rows": data.length,
                **numbers,
                "notes": notes,
            }
        )
    else:
        click.echo(str(found))
    if shortfall is not None:
        raise PrecisionError(_with_pointer(str(shortfall)), found)
    if found.certain_digits() < found.digits:
        note(_with_pointer(explain_width(degree, data, found)))
    return PASSED


def _with_pointer(advice: str) -> str:
    pointer = " If you have the weight as a formula, value weight gives any number of digits."
    return advice + pointer if "The data sets the width" in advice else advice
