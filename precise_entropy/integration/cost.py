"""The precision and the memory of a method that integrates in pieces. They choose cost only."""

import math


def working_bits(bits: int, crowding_bits: float = 0) -> int:
    return bits + math.ceil(2 * crowding_bits + 2 * math.sqrt(bits)) + 16


def memory_of_steps(steps: float, bits: int) -> float:
    """Estimated bytes for the steps' polynomials and the rules."""
    return (steps + 100) * (bits + 100) * (80 + working_bits(bits) / 14)
