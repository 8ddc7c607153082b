"""The choice of an ellipse and a count of nodes for a piece. Floats choose cost here, never truth."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import arb

from precise_entropy.integration.bounds import ellipse_parameter
from precise_entropy.integration.gauss import rounded_count

_AXES = (1.05, 1.3, 1.6, 2.0, 2.75, 4.5, 10.0, 30.0)
_USUAL = 3
NARROWEST_AXIS = _AXES[0]


@dataclass(frozen=True)
class Ellipse:
    axis: float
    """The semi-major axis of an ellipse with the foci ±1."""
    nodes: float
    """About how many nodes of Gauss's rule are needed. Interpolation needs twice as many."""

    @property
    def rho(self) -> arb:
        return ellipse_parameter(arb(self.axis))

    @property
    def count(self) -> int:
        return rounded_count(self.nodes)


def best_ellipse(excess: Callable[[float], float], most: float, widest: float = _AXES[-1]) -> Ellipse | None:
    """`excess` gives the bits by which the integrand on an ellipse exceeds the tolerance."""

    def ellipse(index: int) -> Ellipse:
        axis = _AXES[index]
        bits = excess(axis) + 3 - min(math.log2(axis - 1), 0) if axis <= widest else math.inf
        return Ellipse(axis, max(bits, 0) / (2 * math.log2(axis + math.sqrt(axis * axis - 1))))

    best = usual = ellipse(_USUAL)
    for indices in (range(_USUAL + 1, len(_AXES)), range(_USUAL - 1, -1, -1)):
        for index in indices if best is usual and best.nodes else ():
            if best.nodes == math.inf and index > _USUAL:
                break
            other = ellipse(index)
            if other.nodes >= best.nodes and best.nodes < math.inf:
                break
            best = other
    return best if best.nodes <= most else None
