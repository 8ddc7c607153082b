"""E_n = ln γ_n^-2 − 2 Σ ∫ ln|x − ζ_j| dν_n, where each integral is a closed form. Nothing is dropped."""

from types import ModuleType

from precise_entropy.families import Jacobi, Polynomial
from precise_entropy.methods.base import Method
from precise_entropy.methods.elementary import interval, unbounded


def _way(polynomial: Polynomial) -> ModuleType:
    return interval if isinstance(polynomial, Jacobi) else unbounded


def _obstacle(polynomial: Polynomial) -> str | None:
    if (
        isinstance(polynomial, Jacobi)
        and not polynomial.alpha.denominator == polynomial.beta.denominator == 1
    ):
        return "needs a polynomial weight on an interval: integers alpha and beta, or lambda = 1/2, 3/2, ..."
    return None


METHOD = Method.for_classical_entropy(
    lambda polynomial, bits: _way(polynomial).cost(polynomial, bits),
    lambda polynomial, bits: _way(polynomial).memory(polynomial, bits),
    lambda polynomial, bits: _way(polynomial).entropy(polynomial, bits),
    _obstacle,
)
