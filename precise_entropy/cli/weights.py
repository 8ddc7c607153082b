"""The options that describe a user's weight."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any

import click

from precise_entropy.cli.messages import note

_PAIRS: dict[str, Any] = {"nargs": 2, "multiple": True}
_OPTIONS = (
    click.option("--weight", "formula", metavar="FORMULA", help='Such as "exp(-x^4)".'),
    click.option(
        "--support", metavar="A B", help="An interval, such as 0 inf. Repeat it for more.", **_PAIRS
    ),
    click.option(
        "--integers",
        metavar="A B",
        help="In the place of --support: the mass w(k) at each integer k from A to B.",
        **_PAIRS,
    ),
    click.option(
        "--mass",
        "masses",
        metavar="X M",
        help="A mass M at X, on the scale of the formula. Masses alone are a measure too.",
        **_PAIRS,
    ),
    click.option(
        "--let",
        multiple=True,
        metavar="NAME=VALUES",
        help="A parameter of the formula, its ends or its masses, such as t=1/2. Repeat it for more.",
    ),
)


def weight_options(may_be_in_file: bool = False) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """They reach the command as one `weight`, and as `let`, which holds the values of its parameters.

    With `may_be_in_file`, a file may give the weight, which is then None, or its parameters' values.
    """

    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def command(
            formula: str | None, support: Any, integers: Any, masses: Any, let: Any, **rest: Any
        ) -> Any:
            from precise_entropy.weights import Weight

            is_given = formula is not None or masses
            if (formula is None) != (not support and not integers) or not (is_given or may_be_in_file):
                raise ValueError(
                    "a weight needs both --weight and --support, or --weight and --integers, or --mass alone"
                )
            values, names = let_values(let, may_be_in_file and bool(is_given)), let_names(let)
            if may_be_in_file and is_given:
                names += other_names(formula or "", (*support, *integers, *masses), names)
            weight = (
                Weight(formula, support, masses, integers=integers, parameters=names) if is_given else None
            )
            return function(weight=weight, let=values, **rest)

        for option in reversed(_OPTIONS):
            command = option(command)
        return command

    return apply


def let_names(settings: Iterable[str]) -> list[str]:
    return [setting.partition("=")[0].strip() for setting in settings]


def let_values(settings: Sequence[str], may_be_bare: bool = False) -> dict[str, str]:
    from precise_entropy.formulas.names import checked_names

    names = checked_names(let_names(settings))
    values = {name: one.partition("=")[2] for name, one in zip(names, settings, strict=True) if "=" in one}
    if len(values) < len(names) and not may_be_bare:
        raise ValueError("--let takes NAME=VALUES, such as t=1/2; in check with a formula, NAME will do")
    return values


def other_names(
    formula: str, pairs: Iterable[Sequence[str]], known: list[str], variable: str = "x"
) -> list[str]:
    """Those that can only be parameters: in an end or a mass, or in the formula beside x."""
    from precise_entropy.balls.exact import infinite_sign
    from precise_entropy.formulas.parser import free_names

    texts = [text for pair in pairs for text in pair if not infinite_sign(text)]
    texts = [formula, *texts] if variable in free_names(formula) else texts
    found = dict.fromkeys(name for text in texts for name in free_names(text))
    others = [name for name in found if name.lower() != "x" and name != variable and name not in known]
    for name in others:
        note(f"{name} is taken as a parameter of the formula")
    return others
