"""`exact`: exact forms, derived with sympy."""

import click

from precise_entropy.balls.exact import exact_integer
from precise_entropy.cli import common
from precise_entropy.cli.messages import PASSED, WRONG, note

_MOMENT_FORMS = {"moment": "sum", "moment-gamma": "gamma"}


@click.command()
@click.option("--lambda", "lam", metavar="INTEGER", help="An integer from 0 up.")
@click.option("--n", metavar="INTEGER", help="The degree. By default it stays a symbol, n >= 1.")
@click.option(
    "--form",
    type=click.Choice(["entropy", *_MOMENT_FORMS, "bound"]),
    default="entropy",
    show_default=True,
    help="The entropy, either form of m_{2k,n}, or the 4F3 for B(N).",
)
@click.option(
    "--format",
    "style",
    type=click.Choice(["text", "latex"]),
    default="text",
    show_default=True,
    help="How to write it.",
)
@common.json_option
def command(lam: str | None, n: str | None, form: str, style: str, as_json: bool) -> int:
    """Derive an exact form for Gegenbauer polynomials.

    \b
      precise-entropy exact --lambda 2
      precise-entropy exact --lambda 5 --n 12 --format latex
      precise-entropy exact --form moment
    """
    if form == "entropy" and lam is None:
        raise ValueError("the entropy needs --lambda")
    if form != "entropy" and (lam, n) != (None, None):
        raise ValueError("this form is in symbols, and takes neither --lambda nor --n")
    order = None if lam is None else exact_integer(lam, "lambda", minimum=0)
    from precise_entropy import symbolic

    matches = None
    if form in _MOMENT_FORMS:
        expression = symbolic.derive_moment(_MOMENT_FORMS[form])
        matches = symbolic.moment_matches_paper(_MOMENT_FORMS[form])
    elif order is None:
        expression = symbolic.bound_4f3()
    elif n is None:
        expression = symbolic.derive_entropy(order)
        matches = symbolic.matches_paper(order) if order <= 2 else None
    else:
        expression = symbolic.exact_entropy(n, order)
    if as_json:
        texts = {name: symbolic.render(expression, name) for name in ("text", "latex")}
        common.print_json(
            {"form": form, "parameters": {"n": n, "lambda": lam}, **texts, "matches_paper": matches}
        )
    else:
        click.echo(symbolic.render(expression, style))
        if matches:
            note("its difference from the paper's formula simplifies to 0")
    return WRONG if matches is False else PASSED
