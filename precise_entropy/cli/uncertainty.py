"""`uncertainty`: an entropic uncertainty relation, for one state or for many."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

import click

from precise_entropy.balls.places import enclose_to_places, places_text
from precise_entropy.balls.ranges import is_several
from precise_entropy.cli import common, examples
from precise_entropy.cli.messages import PASSED, note
from precise_entropy.cli.writing import Outputs, output_options
from precise_entropy.functionals.relation import conjugate_orders, relation_columns
from precise_entropy.progress import reporting, track
from precise_entropy.quantities import Quantity, Values, Variant
from precise_entropy.quantities.catalogue import declared_quantity, state_quantity
from precise_entropy.quantities.grid import Grid, left_out_notes
from precise_entropy.quantum.systems import WHOLE_SYSTEMS
from precise_entropy.quantum.uncertainty import Uncertainty, uncertainty
from precise_entropy.tables.build import Builder
from precise_entropy.tables.workers import Workers
from precise_entropy.text import rational_text

_PARTS = {
    "position": "position",
    "momentum": "momentum",
    "sum": "total",
    "bound": "bound",
    "margin": "margin",
}
"""Each name that is printed, and its field in an `Uncertainty`."""
_PLOT_DIGITS = 8


@click.group(options_metavar="", subcommand_metavar="SYSTEM [OPTIONS]")
def command() -> None:
    """Certify the uncertainty relation for a state, or for ranges of states.

    It prints both entropies, their sum, and its margin over the bound, which is D(1 + ln pi) for Shannon's.

    \b
      precise-entropy uncertainty hydrogen --n 3 --l 2 --m 1
      precise-entropy uncertainty hydrogen --states 1s..3d --order 3/5 --digits 8
      precise-entropy uncertainty oscillator --n 0..10 --decimals 6 --output sums.csv --plot sums.png
    """


@dataclass(frozen=True)
class _Printer:
    quantity: Quantity
    options: dict[str, Any]
    """For `uncertainty`, beside the state and the digits."""
    digits: int
    decimals: int | None

    def relation(self, values: Values) -> Uncertainty:
        state: dict[str, Any] = dict(zip(self.quantity.names, values, strict=True)) | self.options

        @cache
        def at_digits(digits: int) -> Uncertainty:
            return uncertainty(self.quantity.name, digits=digits, **state)

        def to_places(field: str, places: int) -> Any:
            return enclose_to_places(lambda digits: getattr(at_digits(digits), field), places, ["nearest"])

        found = at_digits(self.digits)
        if self.decimals is None:
            return found
        return replace(found, **{field: to_places(field, self.decimals) for field in _PARTS.values()})

    def texts(self, found: Uncertainty) -> list[str]:
        parts = (getattr(found, field) for field in _PARTS.values())
        return [str(part) if self.decimals is None else places_text(part, self.decimals) for part in parts]

    def record(self, values: Values, found: Uncertainty) -> dict[str, Any]:
        record: dict[str, Any] = {
            "system": self.quantity.name,
            "parameters": self.quantity.texts(values) | self.quantity.settings,
            "dimension": found.dimension,
        }
        if found.orders[0] != 1:
            record["orders"] = list(map(rational_text, found.orders))
        for (name, field), text in zip(_PARTS.items(), self.texts(found), strict=True):
            record[name] = common.enclosure_json(getattr(found, field))
            if self.decimals is not None:
                record[name]["value"] = text
        return record | {"saturated": found.is_saturated}

    def print(self, states: list[Values], is_many: bool, as_json: bool) -> None:
        rows = []
        for values in track(states, "rows") if is_many else states:
            with reporting(None) if is_many else nullcontext():
                rows.append((values, self.relation(values)))
        if as_json:
            records = [self.record(*row) for row in rows]
            common.print_json(records if is_many else records[0])
        elif is_many:
            click.echo(",".join([*self.quantity.names, *_PARTS]))
            for values, found in rows:
                click.echo(",".join([*self.quantity.texts(values).values(), *self.texts(found)]))
        else:
            for name, text in zip(_PARTS, self.texts(rows[0][1]), strict=True):
                click.echo(f"{name:<9}{text}")
            if rows[0][1].is_saturated:
                click.echo("The margin is exactly zero: the state is a Gaussian, which attains the bound.")


def _add_system(declared: Quantity) -> None:
    name, several = declared.name, examples.parameters(declared, several=True)
    shown = [examples.parameters(declared), f"{several} --order 2 --digits 8"]
    subject = "A state from a potential or a wave function" if name == "state" else f"A state of {name}"
    about = f"{subject}, given by {', '.join(declared.names)}. Ranges give CSV."

    callback = common.callback_of(declared, _relation_for)
    command.command(name, help=f"{about}\n\n{examples.paragraph(f'uncertainty {name}', shown)}")(callback)


def _relation_for(declared: Quantity) -> Callable[..., int]:
    @common.range_options(declared)
    @click.option(
        "--order",
        default="1",
        metavar="NUMBER",
        help="Renyi's order q > 1/2 in position; that in momentum is q/(2q-1).",
    )
    @common.base_option
    @common.state_options(declared, "VALUES")
    @common.accuracy_options
    @common.method_option()
    @output_options
    @common.json_option
    def relation(
        order: str,
        base: str | None,
        digits: int,
        decimals: int | None,
        method: str,
        as_json: bool,
        **given: Any,
    ) -> int:
        outputs = Outputs(*(given.pop(field.name) for field in fields(Outputs)))
        real: dict[str, Any] = {"real": True} if given.pop("real", False) else {}
        given, orders = common.checked_states(declared, given), conjugate_orders(order)
        is_many = "states" in given or any(is_several(given[key]) for key in given if key != "mu")
        is_many = is_many or (":" in given.get("mu", "") and is_several(given["mu"]))
        quantity = declared.varied(Variant.checked(base=base, names=given, **real))
        grid = Grid.of(quantity, given) if is_many else None
        states = [quantity.parse(given)] if grid is None else list(grid)
        axes = tuple((value,) for value in states[0]) if grid is None else grid.axes
        wide = declared.varied(Variant.checked(base=base, names=[*given, "column"], **real))
        table_grid = Grid(
            wide, (*axes, tuple(map(str, relation_columns(order)))), grid.states if grid else ()
        )
        outputs.check(table_grid)
        if orders[0] != 1:
            note("the orders are {} in position and {} in momentum".format(*map(rational_text, orders)))
        if outputs.output or outputs.file_format:
            if as_json:
                raise ValueError(
                    "--json prints, and writes no table; give --output a name that ends in .json"
                )
            return outputs.write(table_grid, digits, decimals, method, Workers())
        for message in left_out_notes(0 if grid is None else grid.combinations - len(states)):
            note(message)
        options = {"method": method, "order": order, "base": base} | real
        options |= {declared.state.key: declared.state} if declared.state else {}
        _Printer(quantity, options, digits, decimals).print(states, is_many, as_json)
        if outputs.plot:
            builder = Builder(table_grid, _PLOT_DIGITS, method)
            builder.compute(Workers())
            outputs.draw(builder.table())
        return PASSED

    return relation


for _name in WHOLE_SYSTEMS:
    _add_system(declared_quantity(_name))
_add_system(state_quantity("state", None))
