"""Its names are now in `precise_entropy.paper.sharpness`."""

from precise_entropy.paper.sharpness import *
