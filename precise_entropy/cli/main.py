"""The `precise-entropy` command: its subcommands, and what each kind of failure prints and returns."""

import gc
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any

import click

from precise_entropy.cli.messages import BAD_INPUT, UNCERTIFIED, note
from precise_entropy.cli.streams import guarded_streams
from precise_entropy.errors import ClusterWarning, PrecisionError, RangeWarning, ReadingWarning, WorkerError
from precise_entropy.extras import MissingExtraError
from precise_entropy.log import verbose
from precise_entropy.progress import Listener, listening, reporting
from precise_entropy.text import duration_text, printable
from precise_entropy.version import __version__

_COMMANDS = (
    "value",
    "uncertainty",
    "coefficients",
    "table",
    "reference",
    "verify",
    "check",
    "search",
    "curve",
    "expansion",
    "prove",
    "bound",
    "exact",
    "soak",
)
_CLEAN_UP_ON_INTERRUPT = ("table", "verify", "soak")
_INTERNAL_FAULT, _INTERRUPTED = 70, 130
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_VERBOSE_HELP = "Show each method, precision and retry on standard error. It may also follow the command."
_OUTER_LOOPS = ("rows", "cases")
_BAR_DELAY, _WORTH_ANNOUNCING = 0.7, 1.5
"""In seconds."""


class _LazyGroup(click.Group):
    """Each subcommand is the `command` of the module of its name, imported when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"precise_entropy.cli.{cmd_name}").command if cmd_name in _COMMANDS else None


@click.group(
    cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.option("--verbose", is_flag=True, expose_value=False, help=_VERBOSE_HELP)
@click.version_option(__version__, prog_name="precise-entropy")
def cli() -> None:
    """Proved Shannon entropies of orthogonal polynomials and quantum states.

    Each command has its own --help.

    \b
      precise-entropy value hydrogen-position --n 3 --l 2 --m 1
      precise-entropy table hermite --n 0..20 --output hermite.csv
      precise-entropy check hermite results.csv

    \b
    Exit codes:
      0  done, and everything passed
      1  a wrong value was found, or a claim was refuted
      2  bad input, or past a limit
      3  the accuracy, or a verdict, could not be certified
     70  a fault of this program
    """


def _progress_bar(steps: Iterable[Any], label: str) -> Iterable[Any]:
    from tqdm import tqdm

    # One row may take long, so their bar is drawn before the first. A terminal may not know its size.
    columns, lines = os.get_terminal_size(sys.stderr.fileno())
    delay = 0 if label in _OUTER_LOOPS else _BAR_DELAY
    return tqdm(
        steps,
        desc=label,
        delay=delay,
        leave=False,
        file=sys.stderr,
        ncols=(columns or 80) - 1,
        nrows=lines or 24,
    )


def _announcer() -> Listener:
    """It speaks of the first long piece of work, and again only of one that is much longer."""
    least = _WORTH_ANNOUNCING

    def announce(seconds: float) -> None:
        nonlocal least
        if seconds >= least:
            least = 4 * seconds
            click.echo(f"\rworking: one value is estimated at {duration_text(seconds)}\x1b[K", err=True)

    return announce


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit code. A reader that closes its pipe early changes nothing."""
    rest = [word for word in arguments if word != "--verbose"]
    with guarded_streams() as output, verbose(len(rest) < len(arguments)):
        code = _run(rest)
        output.flush()
        if output.failure is None or isinstance(output.failure, BrokenPipeError):
            return code
        return _refuse(f"cannot write to standard output: {output.failure.strerror}", code or BAD_INPUT)


def _run(arguments: Sequence[str]) -> int:
    bar, announcer = (_progress_bar, _announcer()) if sys.stderr.isatty() else (None, None)
    try:
        with warnings.catch_warnings(), reporting(bar), listening(announcer):
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            for category in (ReadingWarning, RangeWarning, ClusterWarning):
                warnings.simplefilter("always", category)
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
    except MemoryError:
        return _refuse("this request is past the limit on memory", BAD_INPUT)
    except Exception:
        # Python's own exit code here would be 1, which says that a value is wrong.
        click.echo("\n".join(map(printable, traceback.format_exc().splitlines())), err=True)
        return _refuse("this is a fault of precise-entropy itself; please report it", _INTERNAL_FAULT)


def _refuse(message: str, code: int) -> int:
    note(f"error: {message}")
    return code


def main() -> None:
    arguments = sys.argv[1:]
    if not set(arguments[:1]) & set(_CLEAN_UP_ON_INTERRUPT) and os.name == "posix":
        # Python's own handler would wait for a long call into FLINT to return.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A short run would spend a tenth of its time looking for cycles, among the imports and at its exit.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    code = run(arguments)
    gc.freeze()
    sys.exit(code)
