"""`curve`: a quantity on a whole interval of one parameter."""

from collections.abc import Callable
from typing import Any

import click

from precise_entropy.balls.exact import exact_number
from precise_entropy.cli import common, examples
from precise_entropy.cli.messages import PASSED
from precise_entropy.cli.writing import check_plot_name, save_plot
from precise_entropy.files.writing import check_outputs
from precise_entropy.quantities import Quantity
from precise_entropy.quantities.catalogue import SLOPE
from precise_entropy.statements.curves import Curve, asked_curve, fitted_curve, inside
from precise_entropy.text import counted, decimal_text, rational_text

_HELP = """Follow a quantity over an interval of one parameter, with a proved error.

Give one parameter as LOW..HIGH: lambda, alpha or beta of a classical family, lambda of asymptotic-slope, or
the order of renyi or tsallis. It prints the greatest and the least value on the interval, with their places.

\b
  precise-entropy curve gegenbauer --n 20 --lambda -2/5..2 --digits 15 --crosses -1 --at 1/3
  precise-entropy curve hydrogen-position --n 3 --l 1 --m 0 --measure renyi --order 1/2..3 --digits 8
"""


def _examples(quantity: Quantity) -> list[str]:
    if quantity == SLOPE:
        return ["--lambda 1/4..1/2 --digits 6 --crosses 0"]
    if not quantity.densities:
        return ["--help   # this quantity has no curve"]
    return [f"{examples.parameters(quantity)} --measure tsallis --order 1..1.01 --digits 3"]


@common.for_each_quantity("curve", _HELP, _examples)
def command(quantity: Quantity) -> Callable[..., int]:
    @common.parameter_options(quantity.parameters)
    @common.measure_options(quantity)
    @common.digits_option()
    @click.option(
        "--at", "points", multiple=True, metavar="NUMBER", help="Also give the value and the slope here."
    )
    @click.option(
        "--crosses", "levels", multiple=True, metavar="LEVEL", help="Also find where it has this value."
    )
    @click.option("--plot", metavar="FILE", help="Also draw it, as .png, .svg or .pdf.")
    @common.json_option
    def run(
        points: tuple[str, ...],
        levels: tuple[str, ...],
        plot: str | None,
        as_json: bool,
        digits: int,
        **given: Any,
    ) -> int:
        check_outputs([plot])
        check_plot_name(plot)
        function, span = asked_curve(quantity, **given)
        for point in points:
            inside(point, function.name, span)
        for level in levels:
            exact_number(level, "the level")
        found = fitted_curve(function, span, digits)
        values = {point: (found(point), found.derivative(point)) for point in points}
        crossings = {level: found.crossings(level) for level in levels}
        if plot:
            save_plot(found.plot(), plot)
        if as_json:
            numbers = common.enclosure_json
            common.print_json(
                _document(found)
                | {
                    "values": [
                        {"at": point, "value": numbers(value), "derivative": numbers(slope)}
                        for point, (value, slope) in values.items()
                    ],
                    "crossings": [
                        {"level": key, "at": list(map(numbers, some))} for key, some in crossings.items()
                    ],
                }
            )
            return PASSED
        name, shown = found.parameter, common.enclosure_text
        for word, extremum in (("maximum", found.maximum), ("minimum", found.minimum)):
            click.echo(f"{word}  {shown(extremum.value)} at {name} = {shown(extremum.at)}")
        for point, (value, slope) in values.items():
            click.echo(f"value    {shown(value)} at {name} = {point}, with the derivative {shown(slope)}")
        for level, places in crossings.items():
            where = f"at {name} = {', '.join(map(shown, places))}" if places else "nowhere"
            click.echo(f"crosses  {level} {where}")
        degree = max(len(piece.coefficients) for piece in found.pieces) - 1
        count = counted(len(found.pieces), "polynomial")
        click.echo(
            f"error    at most {common.rounded_up(found.error)}, with {count} of degree up to {degree}"
        )
        return PASSED

    return run


command.systems = {SLOPE.name: SLOPE}


def _document(found: Curve) -> dict[str, Any]:
    extrema = {"maximum": found.maximum, "minimum": found.minimum}
    return {
        "quantity": found.quantity.name,
        "parameters": found.settings | found.quantity.settings,
        "digits": found.digits,
        **{
            word: {"at": common.enclosure_json(one.at), "value": common.enclosure_json(one.value)}
            for word, one in extrema.items()
        },
        "error": common.rounded_up(found.error),
        "pieces": [
            {
                "interval": [rational_text(piece.span.lower), rational_text(piece.span.upper)],
                "chebyshev": list(map(decimal_text, piece.coefficients)),
                "error": common.rounded_up(piece.error),
            }
            for piece in found.pieces
        ],
    }
