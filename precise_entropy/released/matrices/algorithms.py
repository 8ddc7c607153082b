"""Its names are now in `precise_entropy.paper.algorithms`."""

from precise_entropy.paper.algorithms import *
