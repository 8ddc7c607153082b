"""The options that describe a user's potential or wave function."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import click

from precise_entropy.cli.messages import note

if TYPE_CHECKING:
    from precise_entropy.states.typed import TypedState

FORMULA_OPTIONS = (
    click.option(
        "--potential", metavar="FORMULA", help='In x, or in r for a central one, such as "-exp(-r/10)/r".'
    ),
    click.option(
        "--wave", metavar="FORMULA", help="In its place: a real wave function in x, or a radial one in r."
    ),
)
OTHER_OPTIONS = (
    click.option(
        "--support", nargs=2, metavar="A B", help="Such as -inf inf. A finite end other than r = 0 is a wall."
    ),
    click.option("--mass", metavar="M", help="Of the particle in a potential.  [default: 1]"),
    click.option(
        "--let",
        multiple=True,
        metavar="NAME=VALUES",
        help="A parameter of the formula, its ends or the mass, such as R=2. Repeat it for more.",
    ),
)


def typed_state(
    potential: str | None,
    wave: str | None,
    support: Any,
    mass: str | None,
    names: Iterable[str],
    has_angles: bool,
) -> "TypedState":
    """`has_angles` says that --l or --m was given, which makes a formula with no variable a central one."""
    from precise_entropy.formulas.parser import free_names
    from precise_entropy.states.typed import Potential, Wave

    formula, names = wave if potential is None else potential, list(names)
    if formula is None or None not in (potential, wave) or not support:
        raise ValueError("a state needs --support, and one of --potential and --wave")
    if formula.strip() and not set(free_names(formula)) - set(names):
        if has_angles:
            formula = f"{formula}+0*r"
        elif not support[0].lstrip().startswith("-"):
            note("the formula has no variable, and is taken in one dimension; for a sphere, add 0*r")
    if potential is not None:
        return Potential(formula, support, mass=1 if mass is None else mass, parameters=names)
    if mass is not None:
        raise ValueError("--mass is for a potential; the measures of a wave function do not depend on it")
    return Wave(formula, support, parameters=names)
