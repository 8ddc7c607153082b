"""The densities of a weight that a formula gives."""

from dataclasses import dataclass

from precise_entropy.densities.distributions import Distribution
from precise_entropy.densities.model import Density, OwnWeight
from precise_entropy.errors import DomainError
from precise_entropy.weights import WeightPolynomial


@dataclass(frozen=True)
class WeightDistribution(Distribution):
    orthonormal: WeightPolynomial

    @property
    def polynomial(self) -> WeightPolynomial:
        return self.orthonormal


def weight_density(polynomial: WeightPolynomial, whole: bool = False) -> Density:
    """p_n² against the measure; or with `whole`, p_n² w against dx."""
    if whole and polynomial.weight.atoms:
        raise DomainError("a measure with a point mass has no density; the quantity weight takes masses")
    return Density.of(WeightDistribution(polynomial), OwnWeight() if whole else None)
