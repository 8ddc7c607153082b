"""Bounds on an entropy in ellipses round an interval of a parameter. docs/proofs/curves.md proves them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from flint import arb

from precise_entropy.balls.convert import ball, endpoints
from precise_entropy.balls.exact import Span
from precise_entropy.errors import DivergenceError, LimitError
from precise_entropy.families import continuation_bounds
from precise_entropy.families.continuation_bounds import Strip
from precise_entropy.functionals import bounds
from precise_entropy.integration.approximation import Majorant

StripBound = Callable[[Strip], arb]
"""From values of the exponent plus 1."""
EDGES = {"gegenbauer": Fraction(-1, 2), "jacobi": Fraction(-1), "laguerre": Fraction(-1)}
"""A parameter of each family must be above this."""
_CUTS = [Fraction(round(1000 * math.cos(math.pi * k / 16)), 1000) for k in range(16, -1, -1)]
_MOST_TRIES = 40
_MOST_BEND = 100
"""Past it the disc is of no use, and its exact radius may not fit in memory."""


def _real_strip(exponent: Span) -> Strip:
    return Strip(ball(exponent.lower + 1), ball(exponent.upper + 1), arb(0))


def strip_bound(family: str, n: int, others: Sequence[Span]) -> StripBound:
    """It holds for E_n and for the whole density. Jacobi's other exponent may be anywhere in its span."""

    def bound(strip: Strip) -> arb:
        if family == "laguerre":
            second = _real_strip(Span.at(0))
            entropy = continuation_bounds.laguerre_entropy(n, strip)
        elif family == "jacobi":  # E_n is the same with α and β exchanged.
            second = _real_strip(others[0])
            entropy = continuation_bounds.jacobi_entropy(n, strip, second)
        else:  # In 2x² − 1, Gegenbauer's is Jacobi's of half the degree with β = ∓1/2.
            second = _real_strip(Span.at(n % 2 - Fraction(1, 2)))
            entropy = continuation_bounds.jacobi_entropy(n // 2, strip, second)
        return entropy + continuation_bounds.closed_part(n, strip, second)

    return bound


def exponent_majorants(family: str, n: int, span: Span, others: Sequence[Span]) -> Iterator[Majorant]:
    """For Shannon's entropy in nats."""
    return _in_ellipses(strip_bound(family, n, others), span, EDGES[family])


def slope_majorants(span: Span) -> Iterator[Majorant]:
    """For Gegenbauer's 𝓔_1."""
    return _in_ellipses(continuation_bounds.asymptotic_slope, span, EDGES["gegenbauer"])


def _in_ellipses(bound: StripBound, span: Span, edge: Fraction) -> Iterator[Majorant]:
    """Each stays right of the edge, and is covered by strips."""
    half, room = span.upper - span.middle, (span.lower - edge) * Fraction(9, 10)
    for k in range(_MOST_TRIES):
        wide = half + room * Fraction(2, 3) ** k
        high, strips = ball(wide * wide - half * half).sqrt(), []
        for left, right in pairwise(_CUTS):
            least, most = (ball(span.middle - edge + wide * cut) for cut in (left, right))
            strips.append(Strip(least, most, high * ball(1 - min(left * left, right * right)).sqrt()))
        yield ball(wide / half), reduce(arb.max, map(bound, strips))


def in_base(majorants: Iterable[Majorant], base: Fraction | None) -> Iterator[Majorant]:
    return ((axis, one / abs(ball(base - 1).log1p()) if base else one) for axis, one in majorants)


def order_majorants(
    log_power: Callable[[Fraction], arb], order: Span, is_tsallis: bool
) -> Iterator[Majorant]:
    """For Rényi's entropy in nats, or Tsallis's. `log_power` gives ln ∫ρ^q at a real q."""
    centre, half = order.middle, order.upper - order.middle
    for step in (centre * Fraction(3, 5) / 2**k for k in range(_MOST_TRIES)):
        if step <= half:
            return
        try:
            below, middle, above = (log_power(centre + side * step) for side in (-1, 0, 1))
        except (DivergenceError, LimitError):
            continue
        if is_tsallis:
            radius, largest = step, 1 + below.max(above).exp()
        else:
            bend = ((below + above) / 2 - middle).upper().max(0)
            if not bend < _MOST_BEND:
                continue
            share = min(endpoints(bounds.clear_share(bend))[0], Fraction(1))
            radius, largest = share * step, bounds.log_power_on_disc(below, middle, above)
        if radius > 0:
            inner = radius * Fraction(19, 20)
            yield ball(inner / half), bounds.over_distance(largest, ball(radius - inner))
            if radius == step:
                return
