"""What the rows of a recurrence say about p_n's zeros and the support.

docs/proofs/recurrences.md has the proofs.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, plus_minus
from precise_entropy.errors import DomainError, PrecisionError, StepError
from precise_entropy.families.polynomial import RecurrencePolynomial
from precise_entropy.families.zeros import Monic, Zero, certified_zeros
from precise_entropy.limits import MAX_SPECTRUM_DOUBLINGS
from precise_entropy.recurrence import bounds
from precise_entropy.recurrence.coefficients import Recurrence, RowValues
from precise_entropy.text import rational_text


@dataclass(frozen=True)
class Spectrum:
    """The zeros ζ_j of p_n, and the norms c_j = ‖p_n/(x − ζ_j)‖ in L²(μ)."""

    zeros: list[arb]
    norms: list[arb]


def spectrum(rows: list[RowValues], n: int, bits: int) -> Spectrum:
    """From rows 0 to n, with each zero to about `bits` bits of the smallest distance that matters."""
    return _spectrum(tuple(rows[: n + 1]), 64 * math.ceil(bits / 64))


@lru_cache(maxsize=4)
def _spectrum(rows: tuple[RowValues, ...], bits: int) -> Spectrum:
    n = len(rows) - 1
    for working in (bits + 48, *((bits + 4 * n + 64) << k for k in range(MAX_SPECTRUM_DOUBLINGS))):
        with working_precision(working), suppress(StepError):
            monic = Monic(RecurrencePolynomial(n, rows[:n]))
            zeros, before = certified_zeros(monic), Monic(RecurrencePolynomial(n - 1, rows[:n]))
            first = n // 2 if monic.polynomial.is_symmetric else 0
            norms = [_norm(monic, before, zero, rows[n][1]) for zero in zeros[first:]]
            norms = norms[::-1][:first] + norms
            pairs = zip(zeros, norms, strict=True)
            if all(c.rel_accuracy_bits() > 30 and z.ball.rad() * c * 2**bits < 1 for z, c in pairs):
                return Spectrum([zero.ball for zero in zeros], norms)
    raise PrecisionError(
        "the zeros of p_n are too close to each other, or to those of p_{n-1}, to be told apart"
    )


def _norm(monic: Monic, before: Monic, zero: Zero, square: Fraction) -> arb:
    """By Christoffel and Darboux, c² = π_n′(ζ)/(a_n² π_{n−1}(ζ))."""
    degree, reach = monic.polynomial.degree - 1, abs(zero.ball - zero.point)
    above, below = (
        jet[0] * plus_minus(bounds.log_change_nearby(degree, reach, jet[1] / jet[0], jet[2] / jet[0])).exp()
        for jet in (monic.jet(zero.point, 4)[1:], before.jet(zero.point, 3))
    )
    return (above / (below * ball(square))).sqrt()


def coupling_error(recurrence: Recurrence, square: Fraction) -> arb:
    """The most that the uncertainty can move a_k."""
    error = ball(recurrence.uncertainty)
    return error if recurrence.convention == "orthonormal" else bounds.root_change(ball(square), error)


def operator_error(recurrence: Recurrence, rows: list[RowValues]) -> arb:
    """η ≥ the norm of the change that the uncertainty can make to these rows of the Jacobi matrix."""
    uncertain = rows[1 : recurrence.length]
    if not recurrence.uncertainty or not uncertain:
        return ball(recurrence.uncertainty)
    least = min(square for _, square in uncertain)
    return bounds.matrix_change(ball(recurrence.uncertainty), coupling_error(recurrence, least))


def uncertainty_bound(recurrence: Recurrence, rows: list[RowValues], found: Spectrum) -> arb:
    """A bound on the change of E_n as these rows move within the uncertainty, whatever rows follow."""
    if not recurrence.uncertainty:
        return arb(0)
    n, eta = len(found.zeros), operator_error(recurrence, rows)
    # E_n = Σ ln a_k² + 2 Σ V(ζ_j)
    errors = [(coupling_error(recurrence, square), ball(square).sqrt()) for _, square in rows[1 : n + 1]]
    total = sum((bounds.log_square_change(value, error) for error, value in errors), arb(0))
    last_error, last = errors[-1]
    for j, (zero, norm) in enumerate(zip(found.zeros, found.norms, strict=True)):
        turn = arb(0)
        for neighbour in found.zeros[max(j - 1, 0) : j] + found.zeros[j + 1 : j + 2]:
            turn = turn.max(bounds.eigenvector_turn(eta, abs(neighbour - zero)))
        total += 2 * bounds.potential_change(eta, norm, bounds.moved_norm(norm, last, last_error, turn))
    if not total.is_finite():
        raise PrecisionError("the uncertainty is too large for any bound on the entropy of this degree")
    return total


def check_support(recurrence: Recurrence, rows: list[RowValues]) -> None:
    """Refuse rows that no measure on the interval has, by the signs of the pivots of J at its ends."""
    lower, upper = recurrence.ends
    with working_precision(2 * BOUND_BITS):
        slack = operator_error(recurrence, rows)
        for sign, end in ((1, upper), (-1, lower)):
            if isinstance(end, float):
                continue
            pivot = arb.pos_inf()
            for k, (middle, square) in enumerate(rows):
                # The next pivot rises with this one, so upper bounds carry on.
                pivot = (ball(sign * (end - middle)) + slack - ball(square) / pivot).upper()
                if not pivot > 0:
                    raise support_error(recurrence, k)


def support_error(recurrence: Recurrence, k: int) -> DomainError:
    lower, upper = (str(end) if isinstance(end, float) else rational_text(end) for end in recurrence.ends)
    return DomainError(
        f"{recurrence.place(k)}: the coefficients put mass outside the interval [{lower}, {upper}]; "
        "check --interval and --convention"
    )
