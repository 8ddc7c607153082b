"""Logarithms of gamma ratios, accurate in absolute terms however large the arguments are."""

from flint import arb

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.convert import Rational, ball


def log_gamma_ratio(above: list[Rational], below: list[Rational], power_of_two: Rational = 0) -> arb:
    """ln(2^power_of_two · Π Γ(x) over `above` / Π Γ(x) over `below`), for positive arguments."""
    size = max(x.numerator // x.denominator for x in above + below).bit_length()
    with extra_precision(size + 10):
        total = ball(power_of_two) * arb.const_log2()
        for x in above:
            total += ball(x).lgamma()
        for x in below:
            total -= ball(x).lgamma()
        return total
