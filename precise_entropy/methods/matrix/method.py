"""E_n by the paper's Algorithm 2 on ball matrices, with its bound 𝓕 on the tail."""

import math

from flint import arb

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import plus_minus
from precise_entropy.errors import StepError
from precise_entropy.families import Gegenbauer
from precise_entropy.methods.base import Method
from precise_entropy.methods.matrix import moments
from precise_entropy.methods.series import method as series
from precise_entropy.methods.series.bounds import tail_bound_ball


def matrix_entropy(polynomial: Gegenbauer, bits: int, terms: int | None = None) -> arb:
    """A ball round E_n from the terms k < `terms`. Any count above n + λ is a proof."""
    n, terms = polynomial.degree, terms or series.terms_for(polynomial, bits)
    if terms is None:
        raise StepError("the series needs too many terms")
    with working_precision(moments.working_bits(n, terms, bits)):
        sums = moments.partial_sums(
            polynomial.log_circle_norm(), 2 * n, moments.even_moments(polynomial, terms - 1)
        )
        return sums[-1] + plus_minus(tail_bound_ball(n, polynomial.lam, terms))


def _cost(polynomial: Gegenbauer, bits: int) -> float:
    n, terms = polynomial.degree, series.terms_for(polynomial, bits)
    return math.inf if terms is None else moments.even_cost(n, terms, moments.working_bits(n, terms, bits))


def _memory(polynomial: Gegenbauer, bits: int) -> float:
    n, terms = polynomial.degree, series.terms_for(polynomial, bits) or 1
    return moments.even_memory(n, terms, moments.working_bits(n, terms, bits))


METHOD = Method.for_classical_entropy(_cost, _memory, matrix_entropy, series.obstacle)
