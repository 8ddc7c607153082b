"""What the rows of a recurrence say about p_n's zeros and the support. docs/recurrence.md has the proofs."""

from dataclasses import dataclass
from fractions import Fraction

from flint import arb, arb_poly

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, rational_text
from precise_entropy.errors import DomainError, PrecisionError
from precise_entropy.families.zeros import Monic, ZerosNotSeparatedError, certified_zeros
from precise_entropy.recurrence.coefficients import Recurrence, RowValues

_MAX_DOUBLINGS = 4


@dataclass(frozen=True)
class RecurrencePolynomial:
    """The monic polynomial whose degree is the count of rows."""

    rows: list[RowValues]

    @property
    def degree(self) -> int:
        return len(self.rows)

    @property
    def is_symmetric(self) -> bool:
        return not any(middle for middle, _ in self.rows)

    def monic_coefficients(self) -> list[arb]:
        before, current = arb_poly([]), arb_poly([1])
        for middle, square in self.rows:
            before, current = current, current.left_shift(1) - current * ball(middle) - before * ball(square)
        return current.coeffs()


@dataclass(frozen=True)
class Spectrum:
    """The zeros ζ_j of p_n, and the norms c_j = ‖p_n/(x − ζ_j)‖ in L²(μ)."""

    zeros: list[arb]
    norms: list[arb]


def spectrum(rows: list[RowValues], n: int, bits: int) -> Spectrum:
    """From rows 0 to n, with each zero to about `bits` bits of the smallest distance that matters."""
    working = bits + 4 * n + 64
    for _ in range(_MAX_DOUBLINGS):
        with working_precision(working):
            monic = Monic(RecurrencePolynomial(rows[:n]))
            try:
                zeros = [zero.ball for zero in certified_zeros(monic)]
            except ZerosNotSeparatedError:
                zeros = []
            before = arb_poly(RecurrencePolynomial(rows[: n - 1]).monic_coefficients()) * ball(rows[n][1])
            # Christoffel–Darboux: c² = π_n′(ζ)/(a_n² π_{n−1}(ζ))
            norms = [(monic.derivatives[1](zero) / before(zero)).sqrt() for zero in zeros]
            pairs = zip(zeros, norms, strict=True)
            if zeros and all(c.rel_accuracy_bits() > 30 and z.rad() * c * 2**bits < 1 for z, c in pairs):
                return Spectrum(zeros, norms)
        working *= 2
    raise PrecisionError(
        "the zeros of p_n are too close to each other, or to those of p_{n-1}, to be told apart"
    )


def coupling_error(recurrence: Recurrence, square: Fraction) -> arb:
    """The most that the uncertainty can move a_k."""
    error, value = ball(recurrence.uncertainty), ball(square)
    if recurrence.convention == "orthonormal":
        return error
    return error / (value.sqrt() + (value - error).sqrt())  # √β − √(β − δ)


def operator_error(recurrence: Recurrence, rows: list[RowValues]) -> arb:
    """η ≥ the norm of the change that the uncertainty can make to these rows of the Jacobi matrix."""
    uncertain = rows[1 : recurrence.length]
    if not recurrence.uncertainty or not uncertain:
        return ball(recurrence.uncertainty)
    return ball(recurrence.uncertainty) + 2 * coupling_error(
        recurrence, min(square for _, square in uncertain)
    )


def uncertainty_bound(recurrence: Recurrence, rows: list[RowValues], found: Spectrum) -> arb:
    """A bound on the change of E_n as these rows move within the uncertainty, whatever rows follow."""
    if not recurrence.uncertainty:
        return arb(0)
    n, eta = len(found.zeros), operator_error(recurrence, rows)
    # |ln a′ − ln a| ≤ δ/(a − δ)
    errors = [(coupling_error(recurrence, square), ball(square).sqrt()) for _, square in rows[1 : n + 1]]
    total = sum((2 * error / (value - error) for error, value in errors), arb(0))
    last_error, last = errors[-1]
    for j, (zero, norm) in enumerate(zip(found.zeros, found.norms, strict=True)):
        # 1/(a_n c) ends a unit eigenvector of J_n, which moves by ≤ √2 η/(gap − η) (Davis–Kahan).
        turn = arb(0)
        for neighbour in found.zeros[max(j - 1, 0) : j] + found.zeros[j + 1 : j + 2]:
            room = abs(neighbour - zero) - eta
            turn = turn.max(arb(2).sqrt() * eta / room) if room > 0 else arb(1)
        entry = 1 / (last * norm) - turn
        if not (entry > 0 and last > last_error):
            raise PrecisionError("the uncertainty is too large for any bound on the entropy of this degree")
        # The potential at the zero moves by at most 4η √(c c′).
        total += 8 * eta * (norm / ((last - last_error) * entry)).sqrt()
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
