"""Functions and submodules that are imported when they are first used."""

from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def late(path: str, **keywords: Any) -> Callable[..., Any]:
    """The function at a path in this package, such as "quantum.box.position_density", with those keywords."""
    return partial(_call, path, **keywords)


def _call(path: str, /, *arguments: Any, **keywords: Any) -> Any:
    return _function(path)(*arguments, **keywords)


@cache
def _function(path: str) -> Any:
    module, _, name = path.rpartition(".")
    return getattr(import_module(f"precise_entropy.{module}"), name)


def submodule_getter(package: str) -> Callable[[str], Any]:
    """A `__getattr__` for a package, so that `pe.quantum.hydrogen` needs no import of its own."""

    def get(name: str) -> Any:
        if name.startswith("_") or not name.isidentifier() or find_spec(f"{package}.{name}") is None:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(f"{package}.{name}")

    return get
