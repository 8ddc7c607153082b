"""`bound`: where to truncate the Gegenbauer series, and how sharp each bound is there."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import cast

import click

from precise_entropy import paper
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.cli import common
from precise_entropy.cli.messages import PASSED, note
from precise_entropy.errors import LimitError, PrecisionError
from precise_entropy.limits import MAX_SUPREMUM_DIGITS
from precise_entropy.paper.theorem_1 import bound_from_supremum
from precise_entropy.quantities import QUANTITIES
from precise_entropy.text import decimal_text

_GEGENBAUER = QUANTITIES["gegenbauer"]
_DIGITS, _SUPREMUM_DIGITS = 12, 4
_LABELS = {
    "bound": "bound on |R(N)|",
    "remainder": "true remainder R(N)",
    "B": "B(N)",
    "F": "F(N)",
    "zero_bound": "Theorem 1 at the zeros",
    "M_n": "M_n",
    "theorem_1": "Theorem 1, 4n M_n/N",
}


@click.command()
@common.parameter_options(_GEGENBAUER.parameters)
@click.option("--epsilon", metavar="NUMBER", help="Find the least N whose bound is at most this.")
@click.option("--start", metavar="N", help="Or give N, the first term left out.")
@click.option("--supremum", is_flag=True, help="Also enclose M_n and Theorem 1's bound, which is slow.")
@common.digits_option(None, f"Significant digits.  [default: {_DIGITS}, and {_SUPREMUM_DIGITS} for M_n]")
@common.json_option
def command(
    epsilon: str | None, start: str | None, supremum: bool, digits: int | None, as_json: bool, **given: str
) -> int:
    """Bound the tail of the Gegenbauer series.

    The true remainder R(N) is printed beside the bounds.

    \b
      precise-entropy bound --n 200 --lambda 3/2 --epsilon 1e-6
      precise-entropy bound --n 10 --lambda 1/2 --start 100 --supremum
    """
    if (epsilon is None) == (start is None):
        raise ValueError("give either --epsilon or --start")
    values, asked, digits = _GEGENBAUER.parse(given), digits, digits or _DIGITS
    n, lam = (cast(int | Fraction, value) for value in values)
    uses_tail_bound = lam >= 0
    if epsilon is not None:
        least = paper.algorithm_3(n, lam, epsilon, digits=digits)
        first, bound = least.n0, least.bound
    else:
        first = exact_integer(str(start), "N", minimum=1)
        bound = (paper.tail_bound if uses_tail_bound else paper.zero_bound)(n, lam, first, digits=digits)
    parts: dict[str, Enclosure | None] = {"bound": bound}
    if supremum:
        parts["M_n"] = constant = _supremum(n, lam, asked)
        parts["theorem_1"] = bound_from_supremum(constant, exact_integer(n, "n"), first)
    functions: dict[str, Callable[..., Enclosure]] = {"remainder": paper.true_remainder}
    if uses_tail_bound:
        functions |= {
            "B": paper.tail_bound_b,
            "F": paper.tail_bound_f,
            "zero_bound": paper.zero_bound,
        }
    for name, function in functions.items():
        parts[name] = _optional(name, partial(function, n, lam, first, digits=digits))
    upper = decimal_text(bound.outward()[1])
    if as_json:
        enclosures = {
            name: part and common.enclosure_json(part) for name, part in parts.items() if name != "bound"
        }
        heading = {"parameters": _GEGENBAUER.texts(values), "kind": "F" if uses_tail_bound else "theorem-1"}
        common.print_json(heading | {"n0": first, "bound": upper} | enclosures)
        return PASSED
    click.echo(f"{'N_0' if start is None else 'N':<24}{first}")
    for name, label in _LABELS.items():
        if (part := parts.get(name)) is not None and name != "B":  # B(N) is the bound itself.
            click.echo(f"{label:<24}{upper if name == 'bound' else part}")
    return PASSED


def _supremum(n: Number, lam: Number, asked: int | None) -> Enclosure:
    """M_n to the digits asked for, or with a note on why it has fewer."""
    digits, reason = _SUPREMUM_DIGITS, f"--digits asks for up to {MAX_SUPREMUM_DIGITS}"
    if asked is not None:
        digits, reason = min(asked, MAX_SUPREMUM_DIGITS), "that is their limit"
    try:
        found = paper.difference_supremum(n, lam, digits=digits)
    except LimitError:
        if digits <= _SUPREMUM_DIGITS:
            raise
        found, reason = (
            paper.difference_supremum(n, lam, digits=_SUPREMUM_DIGITS),
            "more are past the limit on cost",
        )
    if found.digits < (asked or _DIGITS):
        note(f"M_n and Theorem 1's bound have {found.digits} digits; {reason}")
    return found


def _optional(name: str, compute: Callable[[], Enclosure]) -> Enclosure | None:
    try:
        return compute()
    except (LimitError, PrecisionError) as error:
        note(f"{_LABELS[name]} is left out: {error}")
        return None
