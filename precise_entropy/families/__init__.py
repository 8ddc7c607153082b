"""Orthogonal polynomials: their recurrences, weights and differential equations, with exact parameters."""

from precise_entropy.families.classical import Classical
from precise_entropy.families.hermite import Hermite
from precise_entropy.families.jacobi import Gegenbauer, Jacobi
from precise_entropy.families.laguerre import Laguerre
from precise_entropy.families.polynomial import Polynomial

__all__ = ["Classical", "Gegenbauer", "Hermite", "Jacobi", "Laguerre", "Polynomial"]
