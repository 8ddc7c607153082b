"""The exit codes, and lines on standard error."""

import click

from precise_entropy.text import printable

PASSED, WRONG, BAD_INPUT, UNCERTIFIED = 0, 1, 2, 3


def note(message: str) -> None:
    """One line on standard error, with nothing in it that a terminal would obey."""
    click.echo(printable(" ".join(message.split())), err=True)
