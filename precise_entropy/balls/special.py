"""Gamma ratios: exactly, or as logarithms that keep their absolute accuracy for large arguments."""

import math

from flint import arb, fmpq, fmpz

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.convert import Rational, ball


def rising(start: Rational, count: int) -> fmpq:
    """The rising factorial (start)_count."""
    p, q = start.numerator, start.denominator

    def product(low: int, high: int) -> fmpz:
        if high - low < 16:
            return fmpz(math.prod(p + k * q for k in range(low, high)))
        return product(low, (low + high) // 2) * product((low + high) // 2, high)

    return fmpq(product(0, count), fmpz(q) ** count)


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
