"""flint's global context, set and restored in one place."""

import os
import threading
from types import TracebackType

from flint import ctx

_lock = threading.RLock()

if hasattr(os, "register_at_fork"):
    # A child must not inherit the lock from a thread that it does not have.
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release)

_UNCAPPED = 2**30
BOUND_BITS = 64
"""Enough for an error bound, whose size matters and whose digits do not."""


class working_precision:
    """Run a block at `bits` of precision, with no cap on the length of power series.

    The context is shared by all threads, so the block holds a lock. Never yield inside it.
    """

    __slots__ = ("_bits", "_saved")

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        _lock.acquire()
        self._saved = ctx.prec, ctx.cap
        try:
            ctx.prec, ctx.cap = self._bits, _UNCAPPED
        except BaseException:
            self.__exit__(None, None, None)
            raise

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        ctx.prec, ctx.cap = self._saved
        _lock.release()


def current_precision() -> int:
    """The precision of the enclosing `working_precision` block."""
    return int(ctx.prec)


def extra_precision(bits: int) -> working_precision:
    """Run a block with `bits` more than the enclosing one."""
    return working_precision(current_precision() + bits)
