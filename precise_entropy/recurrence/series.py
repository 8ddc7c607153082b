"""Algorithm 1 for a user's recurrence: the measure moved to [−1, 1], and Theorem 1's bound."""

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, current_precision
from precise_entropy.balls.convert import ball, endpoints
from precise_entropy.balls.cost import check_cost
from precise_entropy.errors import LimitError
from precise_entropy.limits import MAX_RECURRENCE_DEGREE
from precise_entropy.methods.matrix import moments
from precise_entropy.recurrence.bounds import series_tail
from precise_entropy.recurrence.coefficients import Recurrence
from precise_entropy.recurrence.spectrum import check_support, operator_error, spectrum, uncertainty_bound


def check_degree(n: int) -> None:
    if n > MAX_RECURRENCE_DEGREE:
        raise LimitError(f"n is past the limit of {MAX_RECURRENCE_DEGREE} for a recurrence")


class ScaledSeries:
    """The series for E_n up to k = `terms`, at the current precision."""

    def __init__(self, recurrence: Recurrence, n: int, terms: int) -> None:
        check_degree(n)
        check_cost(
            moments.general_cost(n, terms, current_precision()),
            "ball matrices",
            "a lower degree or fewer terms",
            moments.general_memory(n, terms, current_precision()),
        )
        self._recurrence, self._degree, self._terms = recurrence, n, terms
        self._rows = recurrence.rows(moments.rows_needed(n, terms))
        check_support(recurrence, recurrence.rows(max(len(self._rows), recurrence.length or 0)))
        # With the rows as they are written, the support may reach η further than the true one.
        lower, upper = recurrence.support
        self._centre = (lower + upper) / 2
        self._half_length = (upper - lower) / 2 + endpoints(operator_error(recurrence, self._rows))[1]

    def moments(self) -> moments.Moments:
        rows = [
            ((b - self._centre) / self._half_length, square / self._half_length**2)
            for b, square in self._rows
        ]
        return moments.general_moments(rows, self._degree, self._terms)

    def log_monic_norm(self) -> arb:
        return sum((ball(square).log() for _, square in self._rows[1 : self._degree + 1]), arb(0))

    def log_circle_norm(self) -> arb:
        return self.log_monic_norm() + 2 * self._degree * ball(2 / self._half_length).log()

    def tail_bound(self) -> arb:
        """It covers the later terms, for every measure on the interval, and the uncertainty."""
        found = spectrum(self._rows, self._degree, BOUND_BITS)
        tail = series_tail(ball(self._half_length) * sum(found.norms, arb(0)), self._terms)
        return tail + uncertainty_bound(self._recurrence, self._rows, found)
