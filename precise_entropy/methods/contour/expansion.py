"""The function U of the circle at a large degree: its series, and bounds on it.

See docs/proofs/large-degree.md.
"""

import math
from collections.abc import Callable

from flint import acb, arb, arb_poly

from precise_entropy.balls.convert import ball, magnitude, plus_minus_complex
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour import far_arc_bounds as bounds


def with_remainder(polynomial: arb_poly, bound: arb) -> Callable[[acb], acb]:
    remainder = plus_minus_complex(bound)
    return lambda z: polynomial(z) + remainder


class ArcExpansion:
    """U's series and bounds on U for |Re v| ≤ reach and angle ≤ φ ≤ 2π − angle."""

    def __init__(self, form: CircleForm, log_k: arb, reach: arb, angle: arb) -> None:
        self._lam, self._s, self._log_k, self._reach = ball(form.a / 2), ball(form.s), log_k, reach
        self.least_terms = math.ceil(max(form.a / 2, 1 - form.a / 2))
        self._distance = bounds.distance_to_cut(reach, angle)
        self._terms = [arb(1)]

    def _term(self, k: int) -> arb:
        for j in range(len(self._terms) - 1, k):
            self._terms.append(
                self._terms[-1] * (self._lam + j) * (j + 1 - self._lam) / ((self._s + j + 1) * (j + 1))
            )
        return self._terms[k]

    def remainder(self, terms: int) -> arb:
        """A bound on U minus its first terms."""
        assert terms >= self.least_terms
        return bounds.series_remainder(self._term(terms), terms, self._reach, self._distance)

    def series(self, bits: float, terms: int | None = None) -> Callable[[acb], acb]:
        """U, with its remainder. Any `terms` is a proof."""
        if terms is None:
            terms, gain, size = self.least_terms, magnitude(self._distance), math.inf
            while -bits - 3 < (smaller := magnitude(self._term(terms)) - terms * gain) < size:
                terms, size = terms + 1, smaller
        remainder = self.remainder(terms)
        return with_remainder(arb_poly(self._terms[:terms]), remainder)

    def sizes(self) -> tuple[arb, arb]:
        """Bounds on |U| and on |ℓ|, where ℓ = ln K + log U − λ log(1−t). NaN unless |U − 1| < 1/2."""
        terms = self.least_terms + 2
        deviation = self.remainder(terms)
        for k in range(1, terms):
            deviation += abs(self._term(k)) / self._distance**k
        if not deviation < 0.5:
            return arb.nan(), arb.nan()
        log_gap = bounds.gap_logarithm(self._reach, self._distance)
        return 1 + deviation, bounds.expansion_logarithm(self._log_k, deviation, self._lam, log_gap)
