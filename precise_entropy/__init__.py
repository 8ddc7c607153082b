"""Proved values of the Shannon entropy of orthogonal polynomials and quantum states.

Exact forms are in `precise_entropy.symbolic` and figures in `precise_entropy.plots`. Each name is imported
when it is first used.
"""

import os as _os

import lazy_loader as _lazy_loader

from precise_entropy.lazy import submodule_getter as _submodule_getter

_public_name, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
_submodule = _submodule_getter(__name__)
__path__.append(_os.path.join(__path__[0], "released"))


def __getattr__(name: str) -> object:
    globals()[name] = found = _public_name(name) if name in __all__ else _submodule(name)
    return found
