"""The exceptions and warnings that users see."""

import sys
import warnings
from types import FrameType
from typing import Any


class DomainError(ValueError):
    """The quantity is not defined at these parameters."""


class DivergenceError(DomainError):
    """The integral is infinite. A table does not leave such a row out in silence."""


class LimitError(ValueError):
    """The request is past a limit on size or cost."""


class MethodError(ValueError):
    """The method that was named is unknown or does not apply."""


class PrecisionError(ArithmeticError):
    """The accuracy asked for could not be certified.

    `best` is the narrowest `Enclosure` found, or None if none was finite.
    """

    def __init__(self, message: str, best: Any = None) -> None:
        super().__init__(message)
        self.best = best


class UndecidedDivisorError(PrecisionError, ZeroDivisionError):
    """An enclosure that holds zero was a divisor."""


class StepError(PrecisionError):
    """A step of a method failed at this precision, for the reason in the message. A higher one is tried."""


class BinaryFloatWarning(UserWarning):
    """A float was taken at its binary value, which is unlikely to be what was meant."""


class ReadingWarning(UserWarning):
    """A file, an array or a formula was read by a guess that nothing in it confirms."""


class RangeWarning(UserWarning):
    """Ranges give fewer cases than they may seem to ask for."""


class WorkerError(RuntimeError):
    """A worker process or a cluster was lost before its work was done."""


class ClusterWarning(UserWarning):
    """A cluster has no worker, and the run is waiting for one."""


def warn_caller(message: str, category: type[Warning]) -> None:
    """A warning that points to the first line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("precise_entropy."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
