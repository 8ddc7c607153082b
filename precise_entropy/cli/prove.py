"""`prove`: an inequality for all values of its variables."""

import click

from precise_entropy.cli import common
from precise_entropy.cli.messages import PASSED, UNCERTIFIED, WRONG
from precise_entropy.limits import PROOF_SECONDS
from precise_entropy.statements.proving.result import proved
from precise_entropy.text import printable, rational_text, shorten

_CODES = {"proved": PASSED, "refuted": WRONG, "undecided": UNCERTIFIED}


@click.command("prove", context_settings={"ignore_unknown_options": True})  # A claim may start with a minus.
@click.argument("claim")
@click.option(
    "--for",
    "given",
    multiple=True,
    metavar="NAME=RANGE",
    help="A variable and both ends of its range, such as n=0..inf, t=-2/5..2 or m=1..l-1.",
)
@click.option(
    "--budget",
    default=str(PROOF_SECONDS),
    show_default=True,
    metavar="SECONDS",
    help="What is left after this time is undecided.",
)
@common.json_option
def command(claim: str, given: tuple[str, ...], budget: str, as_json: bool) -> int:
    """Prove an inequality for all values of its variables, or find a counterexample.

    CLAIM is two formulas with <, <=, > or >= between them. A quantity is a function of its parameters in
    their usual order, with _ for - in its name. Another measure goes before the name, and its order comes
    last, as in renyi_oscillator(n, q). A variable in an integer parameter runs over the integers, and any
    other over the real interval.

    The exit code is 0 for proved, 1 for refuted and 3 for undecided.

    \b
      precise-entropy prove "gegenbauer(5, t) < -0.3" --for t=0..2
      precise-entropy prove "spherical(l, m) < log(4*pi)" --for l=1..5 --for m=0..l
    """
    ranges: dict[str, str] = {}
    for one in given:
        name, equals, text = (part.strip() for part in one.partition("="))
        if not (name and equals and text) or name in ranges:
            raise ValueError(f"--for takes NAME=RANGE, once for each variable, not {shorten(one)!r}")
        ranges[name] = text
    found = proved(claim, ranges, budget)
    if as_json:
        point, sides = found.counterexample, found.sides
        common.print_json(
            {
                "claim": found.claim,
                "ranges": found.ranges,
                "integers": found.integers,
                "verdict": found.verdict,
                "counterexample": None if point is None else {k: rational_text(v) for k, v in point.items()},
                "is_first": found.is_first,
                "is_equal": found.is_equal,
                "sides": sides and list(map(common.enclosure_json, sides)),
                "left": [part._asdict() for part in found.left],
            }
        )
    else:
        click.echo("\n".join(map(printable, str(found).splitlines())))
    return _CODES[found.verdict]
