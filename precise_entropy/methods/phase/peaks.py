"""The search for where a sharply peaked integrand matters. It chooses cost only."""

from collections.abc import Callable, Iterable
from typing import Generic, NamedTuple, TypeVar

from flint import arb

from precise_entropy.balls.convert import plus_minus, power_of_two
from precise_entropy.errors import StepError
from precise_entropy.integration.integrands import Integrand
from precise_entropy.integration.pieces import Piece
from precise_entropy.limits import MAX_PEAK_SPLITS

Part = TypeVar("Part")
_TAME = 2**10
"""A part is kept whole if the bound on its integral is within this factor of the guess at it."""
_SPARE_BITS = 12
HIGH_ORDER = 24
"""Above it, most of the pieces are negligible, and the others are halved towards their peaks."""
Share = tuple[Piece, float]
"""A piece, and how much of it counts."""


class Leaf(NamedTuple, Generic[Part]):
    part: Part
    bound: arb
    """On the modulus of its integral."""
    guess: arb


def resolve(
    parts: Iterable[Part],
    assess: Callable[[Part], tuple[arb, arb]],
    halves: Callable[[Part], Iterable[Part]],
    bits: int,
    is_tame: Callable[[Leaf[Part]], bool] = lambda leaf: leaf.bound < leaf.guess * _TAME,
) -> tuple[list[Leaf[Part]], list[Leaf[Part]]]:
    """Parts that tile the same stretch: those on which the integrand is tame, and those that are negligible.

    `assess` gives a bound and a guess. The part with the largest bound is always halved first.
    """

    def leaf(part: Part) -> Leaf[Part]:
        bound, guess = assess(part)
        return Leaf(part, bound.upper() if bound.is_finite() else arb.pos_inf(), guess.mid())

    pending, tame, negligible = list(map(leaf, parts)), list[Leaf[Part]](), arb(0)
    for _ in range(MAX_PEAK_SPLITS + len(pending)):
        index = max(range(len(pending)), key=lambda k: pending[k].bound, default=None)
        if index is None or pending[index].bound < negligible:
            return tame, pending
        largest = pending.pop(index)
        if is_tame(largest):
            tame.append(largest)
            negligible = negligible.max(largest.guess * power_of_two(-bits - _SPARE_BITS))
        else:
            pending += map(leaf, halves(largest.part))
    raise StepError("the peak of the integrand could not be found")


def near_peaks(pieces: list[Share], integrand: Integrand, bits: int) -> tuple[list[Share], arb]:
    """The pieces that matter to a high power, and a ball round the integral over the others."""
    if integrand.order <= HIGH_ORDER:
        return pieces, arb(0)

    def halves(part: Share) -> list[Share]:
        assert part[0].halves is not None
        return [(half, part[1]) for half in part[0].halves()]

    tame, negligible = resolve(
        pieces,
        lambda part: (part[0].largest(integrand), part[0].size(integrand)),
        halves,
        bits,
        lambda leaf: leaf.part[0].halves is None or leaf.bound < leaf.guess * power_of_two(bits),
    )
    return [leaf.part for leaf in tame], plus_minus(sum((leaf.bound for leaf in negligible), arb(0)))
