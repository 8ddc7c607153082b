"""`verify`: a stored table, recomputed."""

from dataclasses import asdict
from typing import Any

import click

from precise_entropy.cli import common
from precise_entropy.cli.messages import PASSED, UNCERTIFIED, WRONG, note
from precise_entropy.tables import verify_table
from precise_entropy.text import counted, printable

_LISTED = 50


@click.command()
@click.argument("path", metavar="TABLE")
@click.option("--sample", type=int, help="Recompute only this many rows, drawn at random.")
@click.option("--seed", default=0, show_default=True, help="The seed of the sample.")
@common.method_option()
@click.option("--record", is_flag=True, help="Note a pass in the file beside the table.")
@common.strict_option
@common.worker_options
@common.json_option
def command(path: str, as_json: bool, **options: Any) -> int:
    """Recompute a reference table.

    A missing row is a fault too. With --method witness, each row is recomputed by a second method.

    \b
      precise-entropy verify table.csv
      precise-entropy verify table.csv --sample 20 --method witness --record
    """
    result = verify_table(path, **options)
    for message in result.notes:
        note(message)
    if as_json:
        common.print_json({"passed": result.passed, **asdict(result)})
    else:
        for finding in [
            *(f"wrong: {text}" for text in result.wrong),
            *(f"undecided: {text}" for text in result.undecided),
        ][:_LISTED]:
            click.echo(printable(finding))
        word = "FAIL" if result.wrong else "UNDECIDED" if result.undecided else "PASS"
        counts = f"{counted(len(result.wrong), 'fault')}, {len(result.undecided)} undecided"
        counts += f"; not judged: {result.unjudged.summary}" if result.unjudged else ""
        click.echo(f"{word}: {result.recomputed} of {result.rows} rows recomputed; {counts}")
    return WRONG if result.wrong else UNCERTIFIED if result.undecided else PASSED
