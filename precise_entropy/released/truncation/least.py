"""Its names are now in `precise_entropy.paper.truncation`."""

from precise_entropy.paper.truncation import *
