"""A quantity as a function of one real parameter, and the pieces of polynomials that follow it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from typing import Any

from flint import arb

from precise_entropy.balls.convert import ball, log2
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Span
from precise_entropy.errors import LimitError, MethodError
from precise_entropy.formulas.constants import simplest_between
from precise_entropy.functionals import continuation
from precise_entropy.functionals.measures import WITH_ORDER
from precise_entropy.integration.approximation import ChebyshevPiece, FitPlan, Majorant, best_plan, fitted
from precise_entropy.limits import MAX_CURVE_VALUES, MAX_ORDER, MAX_PIECE_VALUES, MAX_SLOPE_LAMBDA
from precise_entropy.methods.combination import best_enclosure
from precise_entropy.quantities import Quantity, Values, quantity_named
from precise_entropy.quantities.catalogue import SLOPE

_ROUGH_DIGITS = 10
_MOST_UNKNOWNS = 3 * MAX_PIECE_VALUES
"""However many digits a piece has. The cost of its linear system is cubic."""
_MOST_BEND = (MAX_CURVE_VALUES // 100) ** 2
"""A curve in the order takes about 100 values for each unit of the square root of its bend."""


@dataclass(frozen=True)
class Varying:
    """All of `values` are fixed but the one at `position`. It raises `MethodError` if that has no curve."""

    quantity: Quantity
    values: Values
    position: int

    def __post_init__(self) -> None:
        is_family = self._family in continuation.EDGES and not self.quantity.variant.is_wide
        is_exponent = is_family and self.quantity.variant.measure == "shannon" and self.position > 0
        if not is_exponent and self.name != "order" and self.quantity != SLOPE:
            raise MethodError(
                f"{self.quantity.title} has no curve in {self.name}; there are curves in lambda, alpha and "
                f"beta for Shannon's entropy of the classical families, for {SLOPE.name}, and in the "
                "order of " + " and ".join(WITH_ORDER)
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

    def ball(self, point: Fraction, digits: int) -> arb:
        return self.enclose(point, digits).to_arb()

    def check(self, span: Span, digits: int) -> None:
        """Each domain is an interval, so its two ends decide."""
        for end in (span.lower, span.upper):
            self.quantity.prepare(*self.at(end)).check(digits, "auto")
        if self.name == "order" and span.upper >= MAX_ORDER:
            raise LimitError(f"a curve needs values past its ends, so its order must stay below {MAX_ORDER}")
        if self.quantity == SLOPE and span.upper > MAX_SLOPE_LAMBDA:
            raise LimitError(f"the curve of {SLOPE.name} is past the limit of lambda = {MAX_SLOPE_LAMBDA}")

    def majorants(self, span: Span) -> Iterable[Majorant]:
        variant = self.quantity.variant
        if self.name == "order":
            found = continuation.order_majorants(cache(self._log_power), span, variant.measure == "tsallis")
        elif self.quantity == SLOPE:
            found = continuation.slope_majorants(span)
        else:
            numbers: tuple[Any, ...] = self.values
            others = [Span.at(value) for k, value in enumerate(numbers) if k not in (0, self.position)]
            found = continuation.exponent_majorants(self._family, numbers[0], span, others)
        return continuation.in_base(found, variant.base)

    @property
    def _family(self) -> str:
        return "gegenbauer" if self.quantity == SLOPE else self.quantity.name.removesuffix("-density")

    def _log_power(self, order: Fraction) -> arb:
        in_nats = replace(self.quantity.variant, measure="renyi", base=None)
        renyi = replace(self, quantity=quantity_named(self.quantity.name, self.quantity.typed, in_nats))
        return renyi.enclose(order, _ROUGH_DIGITS).to_arb() * ball(1 - order)

    def pieces(self, span: Span, digits: int | Fraction) -> list[ChebyshevPiece]:
        """They tile the span. Each has that many digits; or that error, if it is a `Fraction`."""
        return [
            fitted(plan, self.ball, tolerance, size) for plan, tolerance, size in self.plans(span, digits)
        ]

    def plans(self, whole: Span, digits: int | Fraction) -> list[tuple[FitPlan, Fraction, Fraction]]:
        """Each with its tolerance and its size. It starts at the right, where a refusal is likeliest."""
        size_at, is_order = cache(self._size), self.name == "order"
        pending, plans, total = [whole], [], 0
        while pending:
            span, plan = pending.pop(), None
            if span.upper - self.edge <= (2 if is_order else 6) * (span.lower - self.edge):
                sizes = sorted(filter(None, map(size_at, (span.lower, span.upper)))) or [Fraction(1)]
                tolerance = digits if isinstance(digits, Fraction) else sizes[0] / 10 ** (digits + 1)
                plan = best_plan(span, self.majorants(span), tolerance)
                most = min(max(MAX_PIECE_VALUES, -log2(tolerance / sizes[-1])), _MOST_UNKNOWNS)
                if not is_order and (plan is None or plan.count > 2 * MAX_CURVE_VALUES):
                    raise _past_the_limit()  # For an exponent, splitting saves hardly any values.
            if plan is not None and plan.count <= most:
                plans.append((plan, tolerance, sizes[-1]))
                total += plan.count
            else:
                if is_order and not total and self._bend(whole) > _MOST_BEND:
                    raise _past_the_limit()
                middle = self._middle(span)
                pending += [Span(span.lower, middle), Span(middle, span.upper)]
                total += 1
            if total + len(pending) * (plans[-1][0].count if plans else 100) > MAX_CURVE_VALUES:
                raise _past_the_limit()
        return plans[::-1]

    def _bend(self, orders: Span) -> arb:
        ends = self._log_power(orders.lower) + self._log_power(orders.upper)
        return ends / 2 - self._log_power(orders.middle)

    def _size(self, point: Fraction) -> Fraction:
        """0 if the value may be so."""
        found = self.enclose(point, 2)
        return Fraction(0) if found.lower <= 0 <= found.upper else abs(found.midpoint)

    def _middle(self, span: Span) -> Fraction:
        """A simple number near the geometric mean of the distances from the edge."""
        low, high = span.lower - self.edge, span.upper - self.edge
        mean = low * 2 ** math.floor(log2(high / low) / 2) if high > 16 * low else (2 * low + high) / 3
        slack = min(mean - low, high - mean, mean) / 8
        return self.edge + simplest_between(mean - slack, mean + slack)


def _past_the_limit() -> LimitError:
    return LimitError(
        f"the curve is past the limit of {MAX_CURVE_VALUES} values; "
        "try a shorter interval, a lower degree or fewer digits"
    )
