"""Estimates of time and memory. They choose a method or refuse a request, and never decide a value."""

import math
from collections.abc import Callable, Mapping
from typing import Generic, ParamSpec

from precise_entropy.errors import LimitError
from precise_entropy.limits import MAX_COST
from precise_entropy.memory import check_memory
from precise_entropy.progress import expect

Arguments = ParamSpec("Arguments")
Work = Mapping[str, float] | None
"""How much of each kind of work a computation does; None if it is past a limit on size."""

# `benchmarks/fit_costs.py` fits these again, and the rates of each `CostModel`.
STEP_OVERHEAD_SECONDS = 4e-8
STEP_SECONDS_AT_128_BITS = 1.1e-8
STEP_EXPONENT = 1.65
PRODUCT_SECONDS_PER_BIT = 1.1e-9
PRODUCT_EXPONENT = 1.1
PRODUCT_PADDING_BITS = 16
# These lie just above the peaks of address space in `benchmarks/memory.py`.
PEAK_BYTES_PER_BIT = 6
PEAK_BYTES_PER_TERM = 400


class CostModel(Generic[Arguments]):
    """Estimated seconds, as the sum over the kinds of work of its amount times its rate."""

    def __init__(self, work: Callable[Arguments, Work], **rates: float) -> None:
        self.work, self.rates = work, rates

    def __call__(self, *arguments: Arguments.args, **options: Arguments.kwargs) -> float:
        amounts = self.work(*arguments, **options)
        return math.inf if amounts is None else self.seconds(amounts)

    def seconds(self, amounts: Mapping[str, float]) -> float:
        return sum(self.rates[kind] * amount for kind, amount in amounts.items())


def multiplication_cost(bits: float) -> float:
    """Estimated seconds for one step: a multiplication and an addition of balls inside flint."""
    return float(STEP_OVERHEAD_SECONDS + STEP_SECONDS_AT_128_BITS * (bits / 128) ** STEP_EXPONENT)


def product_cost(terms: float, bits: float) -> float:
    """Estimated seconds for one product of integer polynomials."""
    return float(PRODUCT_SECONDS_PER_BIT * (terms * (bits + PRODUCT_PADDING_BITS)) ** PRODUCT_EXPONENT)


def series_memory(terms: float, bits: float) -> float:
    """Estimated bytes at the peak of work on power series of that size, most of it in FLINT's products."""
    return terms * (PEAK_BYTES_PER_TERM + PEAK_BYTES_PER_BIT * bits)


def check_cost(
    cost: float, subject: str, advice: str = "a lower degree or fewer digits", memory: float = 0
) -> None:
    """Refuse work by its estimated seconds and bytes, or else announce it."""
    if not cost <= MAX_COST:
        raise LimitError(f"this request is past the limit on cost for {subject}; try {advice}")
    check_memory(memory, advice)
    expect(cost)
