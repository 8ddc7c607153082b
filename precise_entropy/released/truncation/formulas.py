"""Its names are now in `precise_entropy.paper`."""

from precise_entropy.paper import *
