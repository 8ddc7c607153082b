"""`uncertainty`: the entropic uncertainty relation for one state."""

import click

from precise_entropy.cli import common
from precise_entropy.quantities import QUANTITIES
from precise_entropy.quantum.uncertainty import SYSTEMS, uncertainty


@click.group(options_metavar="", subcommand_metavar="SYSTEM [OPTIONS]")
def command() -> None:
    """Certify the uncertainty relation for a state.

    It prints both entropies, their sum, and its margin over D(1 + ln pi).

    \b
      precise-entropy uncertainty hydrogen --n 3 --l 2 --m 1
    """


def _add_system(system: str) -> None:
    quantity = QUANTITIES.get(system) or QUANTITIES[f"{system}-position"]

    @command.command(system, help=f"A state of {system}, given by {', '.join(quantity.names)}.")
    @common.parameter_options(quantity.parameters)
    @common.digits_option()
    @common.method_option()
    @common.json_option
    def relation(digits: int, method: str, as_json: bool, **given: str) -> int:
        found = uncertainty(system, digits=digits, method=method, **given)
        parts = {
            "position": found.position,
            "momentum": found.momentum,
            "sum": found.total,
            "bound": found.bound,
            "margin": found.margin,
        }
        if as_json:
            heading = {
                "system": system,
                "parameters": quantity.texts(quantity.parse(given)),
                "dimension": found.dimension,
            }
            numbers = {name: common.enclosure_json(part) for name, part in parts.items()}
            common.print_json(heading | numbers | {"saturated": found.is_saturated})
            return common.PASSED
        for name, part in parts.items():
            click.echo(f"{name:<9}{part}")
        if found.is_saturated:
            click.echo("The margin is exactly zero: the state is a Gaussian, which attains the bound.")
        return common.PASSED


for _system in SYSTEMS:
    _add_system(_system)
