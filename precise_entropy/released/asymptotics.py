"""Its names are now in `precise_entropy.paper.asymptotics`."""

from precise_entropy.paper.asymptotics import *
