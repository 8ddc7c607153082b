"""Its names are now in `precise_entropy.paper`."""

from precise_entropy.lazy import submodule_getter
from precise_entropy.paper import *

__getattr__ = submodule_getter(__name__)
