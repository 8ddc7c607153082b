"""What a method provides to the dispatcher."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import magnitude
from precise_entropy.families import Polynomial

_MAX_ATTEMPTS = 3
_TOLERATED_BITS = 8
_PEAK_BYTES_PER_BIT = 6
_PEAK_BYTES_PER_TERM = 400
"""Both lie just above the peaks of address space in `benchmarks/memory.py`."""


@dataclass(frozen=True)
class Method:
    """An algorithm for E_n. `cost` and `evaluate` see only degrees from 1 up that have no obstacle."""

    obstacle: Callable[[Polynomial], str | None]
    """Why the method does not apply, to follow its name in a message; None if it does."""
    cost: Callable[[Any, int], float]
    """Estimated seconds for that many bits, found at once; infinite past a limit on memory."""
    evaluate: Callable[[Any, int], arb]
    """A ball that contains E_n, or NaN. It sets its own precision and aims at a radius of 2^-bits."""
    memory: Callable[[Any, int], float] = lambda polynomial, bits: 0
    """Estimated bytes at the peak, where the cost is finite."""


def with_enough_precision(attempt: Callable[[], arb], working_bits: int, bits: int) -> arb:
    """Run `attempt` again at a higher precision while rounding, not truncation, sets its radius.

    It serves methods whose loss of bits grows with their count of terms, so that aiming higher cannot help.
    """
    for _ in range(_MAX_ATTEMPTS):
        with working_precision(working_bits):
            value = attempt()
            missing = bits + magnitude(value.rad()) if value.is_finite() else working_bits
        if missing < _TOLERATED_BITS:
            break
        working_bits += math.ceil(min(missing, working_bits)) + 32
    return value


def multiplication_cost(bits: float) -> float:
    """Estimated seconds for one multiplication and addition of balls inside flint."""
    return float(4e-8 + 1.1e-8 * (bits / 128) ** 1.65)


def product_cost(terms: float, bits: float) -> float:
    """Estimated seconds for one product of integer polynomials."""
    return float(1.1e-9 * (terms * (bits + 16)) ** 1.1)


def series_memory(terms: float, bits: float) -> float:
    """Estimated bytes at the peak of work on power series of that size, most of it in FLINT's products."""
    return terms * (_PEAK_BYTES_PER_TERM + _PEAK_BYTES_PER_BIT * bits)
