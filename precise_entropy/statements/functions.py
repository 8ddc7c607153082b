"""A quantity as a function of one real parameter, and the pieces of polynomials that follow it."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache, partial
from typing import Any

from flint import arb

from precise_entropy.balls.convert import ball, log2
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Span
from precise_entropy.errors import LimitError, MethodError
from precise_entropy.formulas.constants import simplest_between
from precise_entropy.functionals import continuation
from precise_entropy.functionals.measures import WITH_ORDER
from precise_entropy.integration.approximation import Majorant, Piece, Plan, best_plan, fitted
from precise_entropy.limits import MAX_CURVE_VALUES, MAX_PIECE_VALUES
from precise_entropy.methods.combination import best_enclosure
from precise_entropy.quantities import Quantity, Values, quantity_named

_ROUGH_DIGITS = 10
_LEAST_SHARE = Fraction(1, 1000)
"""The digits are counted from the least of a few values, unless that is below this share of the largest."""


@dataclass(frozen=True)
class Varying:
    """All of `values` are fixed but the one at `position`. It raises `MethodError` if that has no curve."""

    quantity: Quantity
    values: Values
    position: int

    def __post_init__(self) -> None:
        is_family = self._family in continuation.EDGES
        is_exponent = is_family and self.quantity.variant.measure == "shannon" and self.position > 0
        if not is_exponent and self.name != "order":
            raise MethodError(
                f"{self.quantity.title} has no curve in {self.name}; there are curves in lambda, alpha and "
                "beta for Shannon's entropy of the classical families, and in the order of "
                + " and ".join(WITH_ORDER)
            )

    @property
    def name(self) -> str:
        return self.quantity.names[self.position]

    @property
    def edge(self) -> Fraction:
        """The parameter must be above it."""
        return Fraction(0) if self.name == "order" else continuation.EDGES[self._family]

    def at(self, point: Fraction) -> Values:
        return (*self.values[: self.position], point, *self.values[self.position + 1 :])

    def enclose(self, point: Fraction, digits: int) -> Enclosure:
        return best_enclosure(partial(self.quantity.enclose, self.at(point), digits))

    def check(self, span: Span, digits: int) -> None:
        """Each domain is an interval, so its two ends decide."""
        for end in (span.lower, span.upper):
            self.quantity.prepare(*self.at(end)).check(digits, "auto")

    def majorants(self, span: Span) -> Iterable[Majorant]:
        variant = self.quantity.variant
        if self.name == "order":
            found = continuation.order_majorants(self._log_power, span, variant.measure == "tsallis")
        else:
            numbers: tuple[Any, ...] = self.values
            others = [Span.at(value) for k, value in enumerate(numbers) if k not in (0, self.position)]
            found = continuation.exponent_majorants(self._family, numbers[0], span, others)
        return continuation.in_base(found, variant.base)

    @property
    def _family(self) -> str:
        return self.quantity.name.removesuffix("-density")

    @cached_property
    def _log_power(self) -> Callable[[Fraction], arb]:
        in_nats = replace(self.quantity.variant, measure="renyi", base=None)
        renyi = replace(self, quantity=quantity_named(self.quantity.name, self.quantity.weight, in_nats))
        return lru_cache(None)(lambda order: renyi.enclose(order, _ROUGH_DIGITS).to_arb() * ball(1 - order))

    def pieces(self, span: Span, digits: int | Fraction) -> list[Piece]:
        """They tile the span. Each has that many digits; or that error, if it is a `Fraction`."""
        plans = self._plans(span, digits)
        return [
            fitted(plan, lambda point, count: self.enclose(point, count).to_arb(), tolerance, size)
            for plan, tolerance, size in plans
        ]

    def _plans(self, whole: Span, digits: int | Fraction) -> list[tuple[Plan, Fraction, Fraction]]:
        size_at = lru_cache(None)(lambda point: abs(self.enclose(point, 2).midpoint))
        pending, plans, total = [whole], [], 0
        while pending:
            span, plan = pending.pop(), None
            if span.upper - self.edge <= (2 if self.name == "order" else 6) * (span.lower - self.edge):
                sizes = [size_at(span.lower), size_at(span.upper)]
                size = max(sizes) or Fraction(1)
                scale = max(min(sizes), size * _LEAST_SHARE)
                tolerance = digits if isinstance(digits, Fraction) else scale / 10 ** (digits + 1)
                plan = best_plan(span, self.majorants(span), tolerance)
            if plan is not None and plan.count <= max(MAX_PIECE_VALUES, -log2(tolerance / size)):
                plans.append((plan, tolerance, size))
                total += plan.count
            else:
                middle = self._middle(span)
                pending += [Span(middle, span.upper), Span(span.lower, middle)]
                total += 1
            if total + len(pending) * (plans[-1][0].count if plans else 100) > MAX_CURVE_VALUES:
                raise LimitError(
                    f"the curve is past the limit of {MAX_CURVE_VALUES} values; "
                    "try a shorter interval, a lower degree or fewer digits"
                )
        return plans

    def _middle(self, span: Span) -> Fraction:
        """A simple number near the geometric mean of the distances from the edge."""
        low, high = span.lower - self.edge, span.upper - self.edge
        mean = low * 2 ** math.floor(log2(high / low) / 2) if high > 16 * low else (2 * low + high) / 3
        slack = min(mean - low, high - mean, mean) / 8
        return self.edge + simplest_between(mean - slack, mean + slack)
