"""The loop that cuts a stretch into parts until each can be integrated."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from flint import arb

from precise_entropy.errors import StepError
from precise_entropy.limits import MAX_DISC_HALVINGS

Point = tuple[arb, int | None]
"""A place, with its index if it is a zero."""
Part = TypeVar("Part")
Result = TypeVar("Result")


class TooManyPiecesError(StepError):
    """Halving did not end."""


def tiled(
    parts: Iterable[Part],
    accept: Callable[[Part], Result | None],
    split: Callable[[Part], Iterable[Part]],
    most: int,
    failure: Callable[[Part], Exception] = lambda _: TooManyPiecesError("a stretch needs too many pieces"),
) -> Iterator[Result]:
    """What `accept` makes of parts that tile the given ones. It returns None to have a part split.

    After `most` tries it raises the `failure` of the last part, so that none is ever left out.
    """
    pending = deque(parts)
    for _ in range(most):
        if not pending:
            return
        part = pending.popleft()
        if (found := accept(part)) is None:
            pending += split(part)
        else:
            yield found
    if pending:
        raise failure(pending[-1])


def between_zeros(
    stretches: list[tuple[Point, Point]], accept: Callable[[Point, Point], Result | None]
) -> Iterator[Result]:
    """The same for stretches that may start or end at a zero. Each is halved at an exact point."""

    def ordered(stretch: tuple[Point, Point]) -> Result | None:
        if not stretch[0][0] < stretch[1][0]:
            raise StepError("the precision is too low to tell the two ends of a piece apart")
        return accept(*stretch)

    def halves(stretch: tuple[Point, Point]) -> list[tuple[Point, Point]]:
        left, right = stretch
        middle = ((left[0] + right[0]) / 2).mid(), None
        return [(left, middle), (middle, right)]

    return tiled(stretches, ordered, halves, MAX_DISC_HALVINGS)
