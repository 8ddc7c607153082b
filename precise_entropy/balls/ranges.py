"""Lists and ranges of numbers, such as "0..10, 20..100:20, 1000"."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any, TypeVar

from precise_entropy.balls.exact import Numbers
from precise_entropy.errors import LimitError, RangeWarning, warn_caller
from precise_entropy.limits import MAX_TABLE_ROWS
from precise_entropy.text import counted, shorten

T = TypeVar("T")
_RANGE = re.compile(r"(.+?)\.\.(.+?)(?:(?:\.\.|:|\s+step\s+)(.+))?")


def is_several(given: object) -> bool:
    """Whether it is a list or a range, and not one value."""
    return ("," in given or ".." in given) if isinstance(given, str) else isinstance(given, Iterable)


def interval_ends(given: Any, name: str) -> tuple[Any, Any] | None:
    """The two ends of a pair, or of text such as "0..2". None for one value."""
    if not is_several(given):
        return None
    ends = given.split("..") if isinstance(given, str) else list(islice(given, 3))
    if len(ends) != 2 or (isinstance(given, str) and re.search(r"[,:]|\.\.\.", given)):
        raise ValueError(f'{name} takes one value, or the two ends of an interval, as in "0..2"')
    return ends[0], ends[1]


def listed(given: Numbers, name: str, parse: Callable[[Numbers], T], has_ranges: bool = True) -> Iterator[T]:
    """The values of text, of an iterable, or of one number, in order. `parse` reads each one."""
    if isinstance(given, str):
        items: Iterable[Numbers] = given.split(",")
    else:
        items = given if isinstance(given, Iterable) else [given]
    values = (
        value
        for item in items
        for value in (_expanded(item, name, parse) if has_ranges and isinstance(item, str) else [parse(item)])
    )
    for count, value in enumerate(values, 1):
        _check_count(count, name)
        yield value


def _check_count(count: int, name: str) -> None:
    if count > MAX_TABLE_ROWS:
        raise LimitError(f"{name} is past the limit of {MAX_TABLE_ROWS} values")


def _expanded(item: str, name: str, parse: Callable[[Numbers], T]) -> Iterable[T]:
    if not (match := _RANGE.fullmatch(item.strip())):
        return [parse(item)]
    if "..." in item:
        raise ValueError(f"write a range of {name} with two dots, not {shorten(item)!r}")
    bounds: list[Any] = list(map(parse, match.groups("1")))
    first, last, step = bounds
    if step == 0 or (last - first) * step < 0:
        raise ValueError(f"the range {shorten(item.strip())!r} of {name} never reaches its end")
    count = math.floor(Fraction(last - first) / step) + 1
    _check_count(count, name)
    if match[3] is None and (parts := (last - first).denominator) > 1:
        given = shorten(item.strip())
        warn_caller(
            f"the range {given!r} of {name} has the step 1, so it gives {counted(count, 'value')} and stops "
            f"short of its end; give a step after a colon, as in {given}:{shorten(f'1/{parts}')}",
            RangeWarning,
        )
    return (first + k * step for k in range(count))
