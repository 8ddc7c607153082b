"""The `precise-entropy` command: its subcommands, and what each kind of failure prints and returns."""

import os
import signal
import sys
import warnings
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any

import click

from precise_entropy.cli.common import BAD_INPUT, UNCERTIFIED, note
from precise_entropy.errors import PrecisionError, WorkerError
from precise_entropy.extras import MissingExtraError
from precise_entropy.progress import reporting
from precise_entropy.version import __version__

_COMMANDS = ("value", "uncertainty", "table", "verify", "check", "search", "bound", "exact", "soak")
_CLEAN_UP_ON_INTERRUPT = ("table", "verify", "soak")
_INTERRUPTED = 130


class _LazyGroup(click.Group):
    """Each subcommand is the `command` of the module of its name, imported when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"precise_entropy.cli.{cmd_name}").command if cmd_name in _COMMANDS else None


@click.group(
    cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.version_option(__version__, prog_name="precise-entropy")
def cli() -> None:
    """Proved Shannon entropies of orthogonal polynomials and quantum states.

    \b
    Exit codes:
      0  done, and everything passed
      1  a wrong value was found
      2  bad input, or past a limit
      3  the accuracy, or a verdict, could not be certified
    """


def _progress_bar(steps: Iterable[Any], label: str) -> Iterable[Any]:
    from tqdm import tqdm

    return tqdm(steps, desc=label, delay=0.7, leave=False, file=sys.stderr)


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit code."""
    try:
        with warnings.catch_warnings(), reporting(_progress_bar if sys.stderr.isatty() else None):
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            return int(cli.main(list(arguments), "precise-entropy", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message(), err=True)
        return BAD_INPUT
    except click.ClickException as error:
        return _refuse(error.format_message(), BAD_INPUT)
    except (click.Abort, KeyboardInterrupt):
        note("interrupted")
        return _INTERRUPTED
    except (PrecisionError, WorkerError) as error:
        return _refuse(str(error), UNCERTIFIED)
    except OSError as error:
        place = f": {error.filename}" if error.filename else ""
        return _refuse(f"{error.strerror}{place}" if error.strerror else str(error), BAD_INPUT)
    except (ValueError, MissingExtraError) as error:
        return _refuse(str(error), BAD_INPUT)


def _refuse(message: str, code: int) -> int:
    note(f"error: {message}")
    return code


def main() -> None:
    arguments = sys.argv[1:]
    if not set(arguments[:1]) & set(_CLEAN_UP_ON_INTERRUPT) and os.name == "posix":
        # Python's own handler would wait for a long call into FLINT to return.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    sys.exit(run(arguments))
