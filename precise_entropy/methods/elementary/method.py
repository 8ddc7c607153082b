"""E_n = ln γ_n^-2 − 2 Σ ∫ ln|x − ζ_j| dν_n, where each integral is a closed form."""

from types import ModuleType

from precise_entropy.families import Jacobi, Polynomial
from precise_entropy.methods.base import Method
from precise_entropy.methods.elementary import by_parts, interval


def _way(polynomial: Polynomial) -> ModuleType:
    is_polynomial = (
        isinstance(polynomial, Jacobi) and polynomial.alpha.denominator == polynomial.beta.denominator == 1
    )
    return interval if is_polynomial else by_parts


METHOD = Method.for_classical_entropy(
    lambda polynomial, bits: _way(polynomial).cost(polynomial, bits),
    lambda polynomial, bits: _way(polynomial).memory(polynomial, bits),
    lambda polynomial, bits: _way(polynomial).entropy(polynomial, bits),
)
