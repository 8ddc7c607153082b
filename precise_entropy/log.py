"""The package's logger, which tells of each method, precision and retry at the level INFO."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

logger = logging.getLogger("precise_entropy")
_SHOWN = "standard error"


def is_verbose() -> bool:
    return any(handler.name == _SHOWN for handler in logger.handlers)


@contextmanager
def verbose(is_wanted: bool = True) -> Iterator[None]:
    """Show the log on standard error inside the block."""
    if not is_wanted or is_verbose():
        yield
        return
    handler, level = logging.StreamHandler(), logger.level
    handler.name = _SHOWN
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
