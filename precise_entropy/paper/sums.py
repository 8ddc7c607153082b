"""Enclosures of the paper's explicit sums of about n terms."""

from collections.abc import Callable
from fractions import Fraction

from flint import arb

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.cost import CostModel, Work, check_cost, multiplication_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import checked_digits
from precise_entropy.balls.refine import refine, within_exponent_limit
from precise_entropy.families import Gegenbauer

FORMULA = "closed-form"


def _work(polynomial: Gegenbauer, bits: float) -> Work:
    step = multiplication_cost(bits + polynomial.lam.denominator.bit_length())
    return {"terms": polynomial.degree, "steps": polynomial.degree * step}


sum_cost = CostModel(_work, terms=4e-6, steps=4)


def enclose_sum(
    polynomial: Gegenbauer,
    digits: int,
    function: Callable[[], arb],
    rational: Callable[[], Fraction | None] | None = None,
    cancelled_bits: int = 0,
) -> Enclosure:
    """A sum of about n terms, to significant digits."""

    def evaluate(bits: int) -> tuple[arb, str]:
        check_cost(sum_cost(polynomial, bits + cancelled_bits), "this sum")
        with extra_precision(cancelled_bits + polynomial.degree.bit_length()):
            value = function()
        return within_exponent_limit(value), FORMULA

    return refine(evaluate, checked_digits(digits), rational)
