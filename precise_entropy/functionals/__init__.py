"""What is measured of a density. A functional turns a `Density` into a `Combination` of integrals."""

from collections.abc import Callable

from precise_entropy.densities import Density
from precise_entropy.functionals.measures import InformationMeasure, checked_base
from precise_entropy.functionals.shannon import shannon_entropy
from precise_entropy.methods.combination import Combination

Functional = Callable[[Density], Combination]

__all__ = ["Functional", "InformationMeasure", "checked_base", "shannon_entropy"]
