"""The search for where a sharply peaked integrand matters. It chooses cost only."""

from collections.abc import Callable, Iterable
from typing import Generic, NamedTuple, TypeVar

from flint import arb

from precise_entropy.balls.convert import power_of_two
from precise_entropy.errors import StepError
from precise_entropy.limits import MAX_PEAK_SPLITS

Part = TypeVar("Part")
_TAME = 2**10
"""A part is kept whole if the bound on its integral is within this factor of the guess at it."""
_SPARE_BITS = 12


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
) -> tuple[list[Leaf[Part]], list[Leaf[Part]]]:
    """Parts that tile the same stretch: those on which the integrand is tame, and those that are negligible.

    `assess` gives a bound and a guess. The part with the largest bound is always halved first.
    """

    def leaf(part: Part) -> Leaf[Part]:
        bound, guess = assess(part)
        return Leaf(part, bound.upper() if bound.is_finite() else arb.pos_inf(), guess.mid())

    pending, tame, negligible = list(map(leaf, parts)), list[Leaf[Part]](), arb(0)
    for _ in range(MAX_PEAK_SPLITS):
        index = max(range(len(pending)), key=lambda k: pending[k].bound, default=None)
        if index is None or pending[index].bound < negligible:
            return tame, pending
        largest = pending.pop(index)
        if largest.bound < largest.guess * _TAME:
            tame.append(largest)
            negligible = negligible.max(largest.guess * power_of_two(-bits - _SPARE_BITS))
        else:
            pending += map(leaf, halves(largest.part))
    raise StepError("the peak of the integrand could not be found")
