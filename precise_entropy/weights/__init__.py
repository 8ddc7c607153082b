"""Measures that a formula describes: their moments, recurrence coefficients and zeros."""

from precise_entropy.lazy import submodule_getter
from precise_entropy.weights.polynomial import WeightPolynomial
from precise_entropy.weights.weight import Weight, checked_weight

__all__ = ["Weight", "WeightPolynomial", "checked_weight"]

__getattr__ = submodule_getter(__name__)
