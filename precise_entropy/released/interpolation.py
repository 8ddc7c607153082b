"""Its names are now in `precise_entropy.paper.interpolation`."""

from precise_entropy.paper.interpolation import *
