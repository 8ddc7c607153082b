"""`reference`: the tables that come with the package."""

import click

from precise_entropy.cli import common
from precise_entropy.cli.messages import PASSED
from precise_entropy.tables.shipped import copy_tables, reference_names, reference_table
from precise_entropy.text import printable, shorten


@click.group(invoke_without_command=True)
@click.pass_context
def command(context: click.Context) -> int | None:
    """List or copy the certified tables that come with the package.

    \b
      precise-entropy reference list
      precise-entropy reference copy spherical hermite --to vendor
    """
    return None if context.invoked_subcommand else int(context.invoke(list_tables))


@command.command("list")
@common.json_option
def list_tables(as_json: bool) -> int:
    """Print the name, the size and the parameters of each table.

    \b
      precise-entropy reference list
      precise-entropy reference list --json
    """
    tables = {name: reference_table(name) for name in reference_names()}
    if as_json:
        common.print_json(
            [
                {"name": name, "quantity": table.quantity.name, **table.quantity.settings}
                | {"digits": table.digits, "count": len(table), "grid": table.grid}
                for name, table in tables.items()
            ]
        )
        return PASSED
    for name, table in tables.items():
        grid = " ".join(f"{key}={shorten(text)}" for key, text in table.grid.items())
        click.echo(f"{name:<27}{len(table):>5} values  {grid}")
    return PASSED


@command.command()
@click.argument("names", nargs=-1, metavar="NAME...")
@click.option("--all", "everything", is_flag=True, help="Copy every table.")
@click.option(
    "--to", "folder", default=".", show_default=True, metavar="FOLDER", help="It is made if need be."
)
@click.option("--force", is_flag=True, help="Overwrite a file that differs.")
def copy(names: tuple[str, ...], everything: bool, folder: str, force: bool) -> int:
    """Copy tables into a folder, each with the .meta.json file that says how it was confirmed.

    \b
      precise-entropy reference copy spherical
      precise-entropy reference copy --all --to vendor
    """
    if bool(names) == everything:
        raise ValueError("give the names of tables, or --all; reference list has the names")
    for path in copy_tables(names or reference_names(), folder, force):
        click.echo(printable(str(path)))
    return PASSED
