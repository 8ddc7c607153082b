"""Shannon's entropy of a classical family whose parameters may be balls."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import cast

from flint import arb

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.balls.rounding import decides_rounding
from precise_entropy.densities import Density, classical
from precise_entropy.errors import LimitError, MethodError, PrecisionError
from precise_entropy.functionals.shannon import shannon_entropy
from precise_entropy.limits import MAX_BALL_VALUES, MAX_COST
from precise_entropy.methods.combination import Combination, best_enclosure
from precise_entropy.progress import listening

_DENSITIES: dict[str, Callable[..., Density]] = {
    "gegenbauer": classical.gegenbauer_density,
    "jacobi": classical.jacobi_density,
    "laguerre": classical.laguerre_density,
}


@dataclass(frozen=True)
class Family:
    name: str
    n: Number
    is_whole: bool
    base: Fraction | None
    method: str

    def entropy(self, given: Mapping[str, Number], digits: int) -> Enclosure:
        """Where a ball costs digits under the bound on the derivative, a curve over it narrows the result."""
        family = replace(self, n=exact_integer(self.n, "n", minimum=0))
        spans = tuple(exact_span(value, name) for name, value in given.items())
        try:
            return family._by_derivative(spans).enclose(digits, self.method)
        except PrecisionError as error:
            best = error.best
            if best is None or all(span.is_point for span in spans):
                raise
            if narrow := family._narrowed(spans, max(abs(best.midpoint), Fraction(1))):
                best = replace(best, lower=max(best.lower, narrow.lower), upper=min(best.upper, narrow.upper))
            if decides_rounding(best.lower, best.upper, best.digits):
                return cast(Enclosure, best)
            raise PrecisionError(str(error), best) from None

    def _by_derivative(self, spans: tuple[Span, ...]) -> Combination:
        return shannon_entropy(_DENSITIES[self.name](self.n, *spans, self.is_whole), self.base)

    def _narrowed(self, spans: tuple[Span, ...], size: Fraction) -> Span | None:
        """None if the curves cost too much, or if a method that serves at the midpoint fails beside it."""
        try:
            return self._by_curves(spans, size, MAX_BALL_VALUES, MAX_COST)
        except (LimitError, MethodError, PrecisionError):
            return None

    def _by_curves(self, spans: tuple[Span, ...], size: Fraction, most_values: int, most_cost: float) -> Span:
        """A curve over the first ball. If there is a second, each of its values is a range over that."""
        from precise_entropy.functionals.continuation import exponent_majorants, in_base
        from precise_entropy.integration.approximation import best_plan, fitted

        k = next(k for k, span in enumerate(spans) if not span.is_point)
        span, others = spans[k], spans[:k] + spans[k + 1 :]
        half = span.upper - span.middle
        tolerance = half * min(max(half, Fraction(1, 10**6)), Fraction(1)) / 1000
        majorants = exponent_majorants(self.name, exact_integer(self.n, "n"), span, others)
        plan = best_plan(span, in_base(majorants, self.base), tolerance)
        if plan is None or plan.count > most_values:
            raise LimitError("the curve takes too many values")

        def value(point: Fraction, digits: int) -> arb:
            here = (*spans[:k], Span.at(point), *spans[k + 1 :])
            if not all(one.is_point for one in here):
                inner = self._by_curves(here, size, most_values // plan.count, most_cost / plan.count)
                return Enclosure(inner.lower, inner.upper, "curve", digits).to_arb()
            single, costs = self._by_derivative(here), list[float]()
            with listening(costs.append):
                single.check(digits, self.method)
            if sum(costs) * plan.count > most_cost:
                raise LimitError("the curve takes too long")
            return best_enclosure(partial(single.enclose, digits, self.method)).to_arb()

        return fitted(plan, value, tolerance, size).extent(span)
