"""`expansion`: Gegenbauer's entropy in powers of 1/(n + λ)."""

from typing import Any

import click

from precise_entropy.cli import common
from precise_entropy.cli.messages import PASSED
from precise_entropy.statements.expansions import expansion
from precise_entropy.text import decimal_text, rational_text


@click.command("expansion")
@click.argument("quantity")
@click.option("--lambda", "--lam", "lam", required=True, metavar="NUMBER", help="Above -1/2.")
@click.option("--terms", default="3", show_default=True, metavar="INTEGER", help="Their count, K.")
@click.option(
    "--from", "start", default="1", show_default=True, metavar="INTEGER", help="The least degree to cover."
)
@common.digits_option()
@common.json_option
def command(quantity: str, as_json: bool, **given: Any) -> int:
    """Expand an entropy for high degrees, with a remainder that is proved for all of them.

    With N = n + lambda, it gives c_0 to c_(K-1) and a constant C with |E_n - sum of c_k/N^k| <= C/N^K for
    every n from the start on. QUANTITY is gegenbauer.

    \b
      precise-entropy expansion gegenbauer --lambda 1/2 --terms 3 --from 100000 --digits 15
    """
    found = expansion(quantity, **given)
    constant, least = decimal_text(found.constant), decimal_text(found.least_constant)
    if as_json:
        common.print_json(
            {
                "quantity": "gegenbauer",
                "parameters": {"lambda": rational_text(found.lam)},
                "terms": found.terms,
                "start": rational_text(found.start),
                "digits": given["digits"],
                "coefficients": list(map(common.enclosure_json, found.coefficients)),
                "constant": constant,
                "least_constant": least,
            }
        )
        return PASSED
    for k, coefficient in enumerate(found.coefficients):
        click.echo(f"c_{k:<{len(str(found.terms - 1))}}  {common.enclosure_text(coefficient)}")
    shift = f"{'-' if found.lam < 0 else '+'} {rational_text(abs(found.lam))}"
    click.echo(
        f"|E_n - sum of c_k/N^k| <= {constant}/N^{found.terms} for every n >= {found.start}, "
        f"where N = n {shift}"
    )
    click.echo(f"no constant below {least} holds")
    return PASSED
