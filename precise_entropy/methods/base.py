"""What a method provides to the dispatcher."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flint import arb

from precise_entropy.families import Classical, Polynomial
from precise_entropy.methods.integral import ENTROPY, Integral, PowerKernel


@dataclass(frozen=True)
class Method:
    """An algorithm for some integrals. All but `obstacle` see only those that have none."""

    obstacle: Callable[[Integral], str | None]
    """Why the method does not apply, to follow its name in a message; None if it does."""
    cost: Callable[[Integral, int], float]
    """Estimated seconds for that many bits, found at once; infinite past a limit on size."""
    memory: Callable[[Integral, int], float]
    """Estimated bytes at the peak, where the cost is finite."""
    evaluate: Callable[[Integral, int], arb]
    """A ball that contains the integral, aimed at a radius of 2^-bits. It sets its precision, and raises
    `StepError` or gives NaN if it fails."""

    @classmethod
    def either(cls, is_first: Callable[[Integral], bool], first: "Method", second: "Method") -> "Method":
        """One name for two algorithms, of which the integral decides."""

        def chosen(integral: Integral) -> "Method":
            return first if is_first(integral) else second

        return cls(
            lambda integral: chosen(integral).obstacle(integral),
            lambda integral, bits: chosen(integral).cost(integral, bits),
            lambda integral, bits: chosen(integral).memory(integral, bits),
            lambda integral, bits: chosen(integral).evaluate(integral, bits),
        )

    @classmethod
    def for_classical_entropy(
        cls,
        cost: Callable[[Any, int], float],
        memory: Callable[[Any, int], float],
        evaluate: Callable[[Any, int], arb],
        obstacle: Callable[[Polynomial], str | None] = lambda polynomial: None,
    ) -> "Method":
        """A method for E_n alone, from functions of a classical polynomial of degree 1 or more."""

        def first_obstacle(integral: Integral) -> str | None:
            if integral.kernel != ENTROPY:
                return "applies only to Shannon's entropy"
            if not isinstance(integral.polynomial, Classical):
                return "applies only to the classical families"
            return obstacle(integral.polynomial)

        return cls(
            first_obstacle,
            lambda integral, bits: cost(integral.polynomial, bits),
            lambda integral, bits: memory(integral.polynomial, bits),
            lambda integral, bits: evaluate(integral.polynomial, bits),
        )


def classical_obstacle(integral: Integral) -> str | None:
    """The obstacle of a method for the entropy and the powers of every classical polynomial."""
    if integral.kernel != ENTROPY and not isinstance(integral.kernel, PowerKernel):
        return "applies only to Shannon's and Rényi's entropies"
    if not isinstance(integral.polynomial, Classical):
        return "applies only to the classical families"
    return (
        "needs a degree of at least 1"
        if integral.kernel != ENTROPY and not integral.polynomial.degree
        else None
    )
