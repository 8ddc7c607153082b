"""Orthogonal polynomials: their recurrences, weights and differential equations, with exact parameters."""

from precise_entropy.families.hermite import Hermite
from precise_entropy.families.jacobi import Gegenbauer, Jacobi
from precise_entropy.families.laguerre import Laguerre
from precise_entropy.families.polynomial import Polynomial

__all__ = ["Gegenbauer", "Hermite", "Jacobi", "Laguerre", "Polynomial"]
