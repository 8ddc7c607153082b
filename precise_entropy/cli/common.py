"""Options and output that several commands share."""

import json
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from functools import wraps
from types import MappingProxyType
from typing import Any

import click

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import checked_digits
from precise_entropy.balls.places import DEFAULT_DIGITS, checked_accuracy
from precise_entropy.balls.rounding import round_significant
from precise_entropy.cli import examples, states
from precise_entropy.cli.weights import let_values, weight_options
from precise_entropy.files import DELIMITERS
from precise_entropy.functionals.measures import MEASURES
from precise_entropy.limits import WORKER_WAIT_SECONDS
from precise_entropy.methods.dispatch import METHOD_NAMES
from precise_entropy.quantities import QUANTITIES, Parameter, Quantity, quantity_named
from precise_entropy.quantities.catalogue import STATE_QUANTITIES, declared_quantity, state_quantity
from precise_entropy.quantities.weights import WEIGHT_QUANTITIES, weight_quantity
from precise_entropy.quantum.systems import OPTIONAL_PARAMETERS
from precise_entropy.text import decimal_text

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def print_json(content: Any) -> None:
    click.echo(json.dumps(content, indent=2, allow_nan=False))


def enclosure_json(found: Enclosure) -> dict[str, str | None]:
    """`value` has the digits that are certain, and the ends are rounded outward."""
    certain = found.certain_digits()
    lower, upper = found.outward(min(certain + 6, found.digits))
    value = decimal_text(found.round(certain)) if certain else None
    return {"value": value, "lower": decimal_text(lower), "upper": decimal_text(upper)}


def enclosure_text(found: Enclosure) -> str:
    """The digits that are certain; or the two ends, if those are few."""
    certain = found.certain_digits()
    return decimal_text(found.round(certain)) if 2 * certain >= found.digits else str(found)


def rounded_up(bound: Fraction, digits: int = 2) -> str:
    return decimal_text(round_significant(bound, digits, "up"))


def options(*decorators: Decorator) -> Decorator:
    """Several options as one decorator, listed in this order in the help."""

    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def digits_option(default: int | None = DEFAULT_DIGITS, help_text: str = "Significant digits.") -> Decorator:
    def parse(ctx: click.Context, param: click.Parameter, given: str | None) -> int | None:
        return None if given is None else checked_digits(given)

    shown = None if default is None else str(default)
    return click.option(
        "--digits", default=shown, show_default=True, metavar="INTEGER", callback=parse, help=help_text
    )


def accuracy_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """--digits and --decimals. They reach the command as `checked_accuracy` gives them."""

    @digits_option()
    @click.option("--decimals", metavar="INTEGER", help="Digits after the point, in the place of --digits.")
    @wraps(function)
    def command(digits: int, decimals: str | None, **rest: Any) -> Any:
        source = click.get_current_context().get_parameter_source("digits")
        if decimals is not None and source is not click.core.ParameterSource.DEFAULT:
            raise ValueError("give --digits or --decimals, and not both")
        count, places = checked_accuracy(digits, decimals)
        return function(digits=count, decimals=places, **rest)

    return command


def method_option(names: Iterable[str] = METHOD_NAMES) -> Decorator:
    return click.option(
        "--method", default="auto", metavar="NAME", show_default=True, help=f"One of {', '.join(names)}."
    )


strict_option = click.option("--strict", is_flag=True, help="Refuse the file if anything is left unjudged.")
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON, with exact numbers as strings."
)
delimiter_option = click.option(
    "--delimiter",
    metavar="NAME",
    help=f"One of {', '.join(DELIMITERS)}. By default it is found from the file.",
)
worker_options = options(
    click.option("--jobs", default=1, show_default=True, help="Processes to use."),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler instead."),
    click.option(
        "--wait",
        default=WORKER_WAIT_SECONDS,
        type=float,
        show_default=True,
        metavar="SECONDS",
        help="How long that cluster may be without a worker.",
    ),
)


def standard_options(default: str | None = "float64", shown_default: str = "") -> Decorator:
    return options(
        click.option(
            "--as",
            "number_format",
            default=default,
            show_default=True,
            metavar="FORMAT",
            help="float64, float32, float16, or printed for decimals that must be correctly "
            f"rounded.{shown_default}",
        ),
        click.option("--ulps", metavar="NUMBER", help="The error allowed, in ulps.  [default: 4]"),
        click.option("--rtol", metavar="NUMBER", help="Allow atol + rtol*|true value| instead."),
        click.option("--atol", metavar="NUMBER", help="See --rtol."),
    )


def parameter_options(
    parameters: Iterable[Parameter], metavar: str | None = None, optional: Collection[str] = ()
) -> Decorator:
    """One option for each parameter. Its value reaches the command as text, under the parameter's name."""
    return options(
        *(
            click.option(
                f"--{p.name}",
                p.name,
                metavar=metavar or ("NUMBER" if p.kind == "real" else p.kind.upper()),
                help=p.help,
                **({} if p.name in optional else _presence(p)),
            )
            for p in parameters
        )
    )


def state_options(quantity: Quantity | None, metavar: str = "NUMBER") -> Decorator:
    """--real and the optional parameters, where the quantity takes them; with no quantity, all."""
    known = {
        "real": click.option("--real", is_flag=True, help="Take the real harmonic, such as p_x or d_xy.")
    }
    for name, parameter in OPTIONAL_PARAMETERS.items():
        about = f"{parameter.help}  [default: {parameter.default}]"
        known[name] = click.option(f"--{name}", metavar=metavar, help=about)
    return options(
        *(option for name, option in known.items() if quantity is None or name in quantity.options)
    )


base_option = click.option(
    "--base", metavar="NUMBER", help="Of the logarithm in an entropy: 2 gives bits.  [default: e]"
)


def measure_options(quantity: Quantity | None, metavar: str = "NUMBER", more: str = "") -> Decorator:
    """--measure, --order and --base, with `state_options`. A quantity that is no entropy has none."""
    if quantity is not None and not quantity.densities:
        return options()
    return options(
        click.option(
            "--measure", metavar="NAME", help=f"One of {', '.join(MEASURES)}.{more}  [default: shannon]"
        ),
        click.option("--order", metavar=metavar, help="The order q > 0 of renyi and tsallis."),
        base_option,
        state_options(quantity, metavar),
    )


def range_options(quantity: Quantity) -> Decorator:
    """The parameters as ranges, and --states where labels may stand for them."""
    if not quantity.has_labels:
        return parameter_options(quantity.parameters, "VALUES")
    return options(
        parameter_options(quantity.parameters, "VALUES", optional=("n", "l", "m")),
        click.option(
            "--states",
            metavar="LABELS",
            help="In place of --n and --l, such as 1s..4f or 1s,2p. Then --m is 0 by default.",
        ),
    )


def checked_states(quantity: Quantity, given: Mapping[str, Any]) -> dict[str, Any]:
    """The options that were given. Without --states, each quantum number must be."""
    found = {name: value for name, value in given.items() if value is not None}
    for parameter in quantity.parameters if "states" not in found else ():
        if parameter.name not in found:
            raise click.UsageError(f"Missing option '--{parameter.name}'.")
    return found


def take_variant(given: dict[str, Any]) -> dict[str, Any]:
    """Remove the measure, the order, the base and `real`, and return them as keywords."""
    return {name: given.pop(name) for name in ("measure", "order", "base", "real") if name in given}


def take_optional(given: dict[str, Any]) -> dict[str, str]:
    """Remove the optional parameters, and return those that have a value."""
    found = {name: given.pop(name, None) for name in OPTIONAL_PARAMETERS}
    return {name: value for name, value in found.items() if value is not None}


def _for_a_weight(name: str, callback_for: Callable[[Quantity], Callable[..., int]]) -> Callable[..., Any]:
    """The command has the quantity's own options too, and runs when the weight is known."""

    @weight_options()
    @wraps(callback_for(weight_quantity(name, None)))
    def command(weight: Any, let: dict[str, str], **rest: Any) -> int:
        return _run(callback_for(quantity_named(name, weight)), rest, let)

    return command


def _for_a_state(name: str, callback_for: Callable[[Quantity], Callable[..., int]]) -> Callable[..., Any]:
    """Likewise. The quantum numbers that the state does not have are dropped."""
    described = state_quantity(name, None)

    @options(*states.FORMULA_OPTIONS, *states.OTHER_OPTIONS)
    @wraps(callback_for(described))
    def command(potential: Any, wave: Any, support: Any, mass: Any, let: Any, **rest: Any) -> int:
        source, values = click.get_current_context().get_parameter_source, let_values(let)
        given = [one for one in described.names if source(one) is not click.core.ParameterSource.DEFAULT]
        state = states.typed_state(potential, wave, support, mass, values, bool({"l", "m"} & set(given)))
        quantity = declared_quantity(name, state)
        for number in set(described.names) - (set(quantity.names) - set(values)):
            if number in given:
                about = "a potential" if number == "level" else "a formula in r, which is central"
                raise ValueError(f"--{number} is for {about}")
            del rest[number]
        return _run(callback_for(quantity), rest, values)

    return command


def _run(callback: Callable[..., int], given: dict[str, Any], let: dict[str, str]) -> int:
    if taken := let.keys() & given.keys():
        raise ValueError(f"{min(taken)} is the name of an option; give the parameter another one")
    return callback(**given, **let)


def callback_of(
    quantity: Quantity, callback_for: Callable[[Quantity], Callable[..., int]]
) -> Callable[..., int]:
    """With the options for a weight or a state, if the quantity needs one."""
    if quantity.name in WEIGHT_QUANTITIES:
        return _for_a_weight(quantity.name, callback_for)
    return (
        _for_a_state(quantity.name, callback_for)
        if quantity.name in STATE_QUANTITIES
        else callback_for(quantity)
    )


def _presence(parameter: Parameter) -> dict[str, Any]:
    return (
        {"required": True}
        if parameter.default is None
        else {"default": str(parameter.default), "show_default": True}
    )


class QuantityGroup(click.Group):
    """A subcommand for each declared quantity, made by `build`."""

    build: Callable[[Quantity], click.Command]
    systems: Mapping[str, Quantity] = MappingProxyType({})

    def list_commands(self, ctx: click.Context) -> list[str]:
        has_systems = any(quantity.is_system for quantity in self.systems.values())
        typed = (*WEIGHT_QUANTITIES, *STATE_QUANTITIES[: None if has_systems else -1])
        return [*QUANTITIES, *self.systems, *typed, *self.commands]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name.startswith("-"):
            return None
        if (name := cmd_name.replace("_", "-")) in WEIGHT_QUANTITIES:
            return self.build(weight_quantity(name, None))
        if name in STATE_QUANTITIES:
            return self.build(state_quantity(name, None))
        return self.commands.get(cmd_name) or self.build(self.systems.get(name) or quantity_named(cmd_name))


def for_each_quantity(
    name: str, help_text: str, examples_for: Callable[[Quantity], list[str]]
) -> Callable[[Callable[[Quantity], Callable[..., int]]], QuantityGroup]:
    """Makes a group from a function that gives one quantity's callback, with its options."""

    def make(callback_for: Callable[[Quantity], Callable[..., int]]) -> QuantityGroup:
        def build(quantity: Quantity) -> click.Command:
            about = "Several measures, in both spaces" if quantity.is_system else quantity.definition
            shown = examples.paragraph(f"{name} {quantity.name}", examples_for(quantity))
            # The group's help, less its first paragraph and its own examples
            text = "\n\n".join([f"{about}.", *help_text.split("\n\n")[1:-1], shown])
            return click.command(quantity.name, help=text, short_help=about)(
                callback_of(quantity, callback_for)
            )

        group = QuantityGroup(
            name, help=help_text, options_metavar="", subcommand_metavar="QUANTITY [OPTIONS]"
        )
        group.build = build
        return group

    return make
