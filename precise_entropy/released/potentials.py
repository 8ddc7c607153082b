"""Its names are now in `precise_entropy.paper.potentials`."""

from precise_entropy.paper.potentials import *
