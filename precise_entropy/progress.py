"""Progress of long loops. It is silent until a front end installs a reporter."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
Reporter = Callable[[Iterable[Any], str], Iterable[Any]]
Listener = Callable[[float], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_reporter: ContextVar[Reporter | None] = ContextVar("reporter", default=None)


def track(steps: Iterable[T], label: str) -> Iterable[T]:
    """The same steps, shown to the reporter as they are taken."""
    reporter = _reporter.get()
    return steps if reporter is None else reporter(steps, label)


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
