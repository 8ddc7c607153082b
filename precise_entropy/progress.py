"""Progress of long loops, and a budget for them. It is silent until a front end installs a reporter."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
Reporter = Callable[[Iterable[Any], str], Iterable[Any]]
Listener = Callable[[float], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_reporter: ContextVar[Reporter | None] = ContextVar("reporter", default=None)
_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class BudgetError(Exception):
    """The seconds of the enclosing `budgeted` block are spent, or would be by the work that is next."""


def track(steps: Iterable[T], label: str) -> Iterable[T]:
    """The same steps, shown to the reporter as they are taken."""
    reporter = _reporter.get()
    shown = steps if reporter is None else reporter(steps, label)
    return shown if _deadline.get() == math.inf else _in_time(shown)


def _in_time(steps: Iterable[T]) -> Iterator[T]:
    for step in steps:
        if seconds_left() < 0:
            raise BudgetError
        yield step


def seconds_left() -> float:
    return _deadline.get() - time.monotonic()


@contextmanager
def budgeted(seconds: float) -> Iterator[None]:
    """Inside the block, `track` and `expect` raise `BudgetError` once that time has passed."""
    token = _deadline.set(min(time.monotonic() + seconds, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def reporting(reporter: Reporter | None) -> Iterator[None]:
    """Send progress to `reporter` inside the block; None silences it."""
    token = _reporter.set(reporter)
    try:
        yield
    finally:
        _reporter.reset(token)


def expect(seconds: float) -> None:
    """Tell the listener about work that is about to start, which may be one long call into FLINT."""
    if seconds / 2 > seconds_left():  # An estimate may be twice too high.
        raise BudgetError
    if (listener := _listener.get()) is not None:
        listener(seconds)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the estimates to `listener` inside the block."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
