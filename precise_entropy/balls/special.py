"""Gamma ratios that keep their accuracy for large arguments, and the hypergeometric function."""

import math

from flint import acb, arb, fmpq, fmpz

from precise_entropy.balls.context import current_precision, extra_precision
from precise_entropy.balls.convert import Rational, ball, magnitude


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


def digamma(x: arb) -> arb:
    """ψ on a positive ball, where it rises. FLINT's own gets wider with the precision on a wide ball."""
    if _is_narrow(x):
        return x.digamma()
    return x.lower().digamma().union(x.upper().digamma()) if x > 0 else arb.nan()


def log_gamma(x: arb) -> arb:
    """ln Γ on a positive ball. FLINT's own is NaN on a wide one."""
    if _is_narrow(x):
        return x.lgamma()
    # ln Γ(x) = ln Γ(m) + ψ(ξ)(x − m) for some ξ in the ball
    return x.mid().lgamma() + digamma(x) * (x - x.mid())


def _is_narrow(x: arb) -> bool:
    return x.rel_accuracy_bits() > current_precision() - 16


def hypergeometric(a: arb, b: arb, c: arb, z: arb) -> arb:
    """2F1(a, b; c; z) for 0 < z < 1, where c − a − b is not an integer.

    It takes FLINT's bare series about 0 or 1. FLINT's own 2F1 answers a loss of precision with a numerical
    integration, which can take hours; here the ball is wide instead, and the caller raises the precision.
    """
    if z.mid() <= 0.5:
        return _gauss_series(a, b, c, z)
    d, rest = c - a - b, 1 - z
    regular = d.gamma() * (c - a).rgamma() * (c - b).rgamma() * _gauss_series(a, b, 1 - d, rest)
    singular = (-d).gamma() * a.rgamma() * b.rgamma() * _gauss_series(c - a, c - b, 1 + d, rest)
    return c.gamma() * (regular + rest**d * singular)


def _gauss_series(a: arb, b: arb, c: arb, z: arb) -> arb:
    """FLINT bounds the tail for any count of terms."""
    gain = max(-magnitude(z), 0.9)
    terms = math.ceil(current_precision() / gain + 4 * float(abs(a) + abs(b) + abs(c))) + 8
    return acb(z).hypgeom([acb(a), acb(b)], [acb(c)], n=terms).real
