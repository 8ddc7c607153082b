"""The choice of an ellipse and a count of nodes for a piece. Floats choose cost here, never truth."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import arb

from precise_entropy.balls.bounds import ellipse_parameter

_AXES = (1.05, 1.3, 1.6, 2.0, 2.75, 4.5, 10.0, 30.0)
_USUAL = 3
NARROWEST_AXIS = _AXES[0]
_HUGE = 10**18


@dataclass(frozen=True)
class Rule:
    axis: float
    """The semi-major axis of an ellipse with the foci ±1."""
    nodes: float
    """About how many nodes of Gauss's rule are needed. Interpolation needs twice as many."""

    @property
    def rho(self) -> arb:
        return ellipse_parameter(arb(self.axis))

    @property
    def count(self) -> int:
        """An even count from a short list, so that pieces share their nodes."""
        step = max(1 << max(math.ceil(self.nodes).bit_length() - 3, 0), 4)
        return step * math.ceil(self.nodes / step)


def size(value: arb) -> float:
    """About log2 of the largest modulus in a ball, however large or small."""
    if not value.is_finite():
        return math.inf
    mantissa, exponent = value.abs_upper().man_exp()
    return math.log2(int(mantissa)) + max(min(int(exponent), _HUGE), -_HUGE) if mantissa else -_HUGE


def best_rule(excess: Callable[[float], float], most: float, widest: float = _AXES[-1]) -> Rule | None:
    """`excess` gives the bits by which the integrand on an ellipse exceeds the tolerance."""

    def rule(index: int) -> Rule:
        axis = _AXES[index]
        bits = excess(axis) + 3 - math.log2(axis - 1) * (axis < 2) if axis <= widest else math.inf
        return Rule(axis, max(bits, 0) / (2 * math.log2(axis + math.sqrt(axis * axis - 1))))

    best = usual = rule(_USUAL)
    for indices in (range(_USUAL + 1, len(_AXES)), range(_USUAL - 1, -1, -1)):
        for index in indices if best is usual and best.nodes else ():
            if best.nodes == math.inf and index > _USUAL:
                break
            other = rule(index)
            if other.nodes >= best.nodes and best.nodes < math.inf:
                break
            best = other
    return best if best.nodes <= most else None
