"""The polynomial f(y) of the slit, as a series that is cut where its terms no longer matter."""

import math

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, magnitude, plus_minus
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour.slit_bounds import falling_tail


class EndSeries:
    """f(y), whose terms are found as they are needed. Near the end only O(bits) of them matter."""

    def __init__(self, form: CircleForm) -> None:
        self._pairs = form.pairs
        self._above, self._below = ball(form.pairs + form.alpha + form.beta + 1), ball(form.alpha + 1)
        self._float_above, self._float_below = (max(float(x), 1e-300) for x in (self._above, self._below))
        self._terms = [arb(1)]

    def terms(self, count: int) -> list[arb]:
        """The first coefficients, without the zeros past the degree."""
        m, terms = self._pairs, self._terms
        for k in range(len(terms) - 1, min(count - 1, m)):
            terms.append(terms[-1] * (self._above + k) * (m - k) / ((self._below + k) * (k + 1)))
        return terms[:count]

    def tail_bound(self, count: int, y: arb) -> arb:
        """A bound on the terms from `count` on, in the disc of radius y."""
        if count > self._pairs:
            return arb(0)
        # The ratio of neighbouring terms falls with k, so the tail is below a geometric series.
        ratio = y * (self._above + count) * (self._pairs - count) / ((self._below + count) * (count + 1))
        return falling_tail(self.terms(count + 1)[count] * y**count, ratio)

    def value_and_slope(self, count: int, y: arb) -> tuple[arb, arb]:
        """f(y) and f′(y) from `count` terms."""
        f = arb_poly(self.terms(count))
        # Cauchy's estimate on the disc of radius y about y bounds the derivative of the tail.
        slope = f.derivative()(y) + plus_minus(self.tail_bound(count, 2 * y) / y)
        return f(y) + plus_minus(self.tail_bound(count, y)), slope

    def count_for(self, y: arb, widest: arb, bits: float) -> int:
        """A guess at the terms that give f(y) to `bits` bits, and a tail that can be bounded at `widest`."""
        log_y, spread = magnitude(y), magnitude(widest) - magnitude(y)
        m, above, below = self._pairs, self._float_above, self._float_below
        fallen = 0.0
        for k in range(m):
            step = math.log2((above + k) * (m - k) / (k + 1)) - math.log2(below + k) + log_y
            fallen = min(fallen + step, 0.0)
            if fallen < -bits and step + spread < -0.5:
                return k + 1
        return m + 1
