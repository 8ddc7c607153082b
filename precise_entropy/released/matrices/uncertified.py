"""Its names are now in `precise_entropy.paper.uncertified`."""

from precise_entropy.paper.uncertified import *
