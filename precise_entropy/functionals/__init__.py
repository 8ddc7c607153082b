"""What is measured of a density. A functional turns a `Density` into a `Combination` of integrals."""

from precise_entropy.functionals.measures import Functional, checked_base
from precise_entropy.functionals.shannon import shannon_entropy

__all__ = ["Functional", "checked_base", "shannon_entropy"]
