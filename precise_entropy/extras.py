"""Optional dependencies, imported when they are first used."""

from importlib import import_module
from typing import Any


class MissingExtraError(ImportError):
    """An optional dependency is not installed."""


def require(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        message = f"this needs {package}; pip install it, or precise-entropy with the extra [{extra}]"
        raise MissingExtraError(message) from error
