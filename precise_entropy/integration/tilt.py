"""An integrand's tilt in a support: powers of the distances to the ends, times exp(−ax − bx²)."""

from collections.abc import Sequence
from operator import mul
from typing import Any

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.integration.growth import FAR, Growth
from precise_entropy.integration.integrands import Integrand, powers
from precise_entropy.integration.support import FiniteEnd, Support


class Tilt:
    """It has the factors of the given ends, by default all, and the exponential."""

    def __init__(
        self, support: Support, integrand: Integrand, ends: Sequence[FiniteEnd] | None = None
    ) -> None:
        self._origin = support.origin
        self._powers = [
            (end, integrand.tilt[end.side])
            for end in (support.ends if ends is None else ends)
            if integrand.tilt[end.side]
        ]
        self._decay = tuple(map(ball, integrand.decay)) if any(integrand.decay) else None
        self.is_constant = not self._powers and self._decay is None

    def times(self, values: list[arb], points: list[arb]) -> list[arb]:
        """Each value times the tilt at its y."""
        for end, exponent in self._powers:
            values = list(map(mul, values, powers([abs(y - end.position) for y in points], exponent)))
        if self._decay is None:
            return values
        return [value * self._exponent(y).exp() for value, y in zip(values, points, strict=True)]

    def at(self, y: arb) -> arb:
        return self.times([arb(1)], [y])[0]

    def log_series(self, y: Any) -> Any:
        """From the series of y."""
        total = y * 0 if self._decay is None else self._exponent(y)
        for end, exponent in self._powers:
            total += ((end.position - y if end.side else y - end.position).log()) * ball(exponent)
        return total

    def growth(self, y: arb, unit: arb) -> Growth:
        """The growth of the tilt at y + unit·z."""
        slope, positive, negative, to_end = arb(0), arb(0), arb(0), FAR
        if self._decay is not None:
            linear, quadratic = self._decay
            slope -= (linear + 2 * quadratic * (y + self._origin)) * unit
            positive += 2 * abs(quadratic) * unit * unit
        for end, exponent in self._powers:
            share = unit / (y - end.position)
            slope, to_end = slope + ball(exponent) * share, to_end.min(1 / abs(share))
            positive += ball(max(exponent, 0)) * share * share
            negative += ball(max(-exponent, 0)) * share * share
        return Growth(slope, positive, negative, to_end, to_end)

    def _exponent(self, y: Any) -> Any:
        assert self._decay is not None
        x = y + self._origin
        return -x * (x * self._decay[1] + self._decay[0])
