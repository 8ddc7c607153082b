"""Polynomials with a proved error, through values of a function that is analytic round an interval."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, zip_longest

from flint import arb, arb_mat, arb_poly, fmpq_poly, fmpz_poly

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, endpoints, log2, plus_minus, to_fmpq
from precise_entropy.balls.exact import Span
from precise_entropy.balls.rounding import decimal_exponent, round_places
from precise_entropy.errors import PrecisionError
from precise_entropy.integration.bounds import chebyshev_rest, chebyshev_slope_rest, ellipse_parameter
from precise_entropy.progress import reporting, track

Values = Callable[[Fraction, int], arb]
"""From a point and a count of digits."""
Majorant = tuple[arb, arb]
"""The semi-major axis of an ellipse with the foci ±1, and a bound on the function inside it."""
_EXCESS = Fraction(1, 100)
"""The share of a range by which its enclosure may pass it on each side."""


@dataclass(frozen=True)
class ChebyshevPiece:
    """On its span, f is within `error` of Σ coefficients[k]·T_k(u), where u runs from −1 to 1."""

    span: Span
    coefficients: tuple[Decimal, ...]
    error: Fraction
    slope_error: Fraction
    """The same for the derivatives in u."""

    def __getstate__(self) -> dict[str, object]:
        """flint's polynomial cannot be pickled."""
        return {name: value for name, value in vars(self).items() if name != "polynomial"}

    @property
    def half(self) -> Fraction:
        return (self.span.upper - self.span.lower) / 2

    @cached_property
    def polynomial(self) -> fmpq_poly:
        """In u."""
        terms = (
            fmpq_poly(fmpz_poly.chebyshev_t(k)) * to_fmpq(Fraction(c))
            for k, c in enumerate(self.coefficients)
        )
        return sum(terms, fmpq_poly([]))

    @property
    def bits(self) -> int:
        """A precision at which rounding adds nothing to the error."""
        size = max(self.error, *(abs(Fraction(c)) for c in self.coefficients))
        return math.ceil(log2(size / self.error)) + 2 * len(self.coefficients) + BOUND_BITS

    def over(self, span: Span, is_slope: bool = False) -> tuple[arb, bool]:
        """f or f′ on a part of the span, and whether the error, not the part's width, sets the radius."""
        with working_precision(self.bits):
            frame = (
                ball((span.middle - self.span.middle) / self.half),
                ball((span.upper - span.middle) / self.half),
            )
            local = arb_poly(self.polynomial.derivative() if is_slope else self.polynomial)(
                arb_poly(list(frame))
            )
            change = sum(map(abs, local.coeffs()[1:]), arb(0))
            error = ball(self.slope_error if is_slope else self.error)
            found = local[0] + plus_minus(change + error)
            return found / ball(self.half) if is_slope else found, change < error

    def extent(self, span: Span, is_slope: bool = False) -> Span:
        """Like `over`, but close to the true range however long the part is."""
        if span.is_point:
            return Span(*endpoints(self.over(span, is_slope)[0]))
        seen = [self.extent(Span.at(end), is_slope) for end in (span.lower, span.upper)]
        least, most = min(one.lower for one in seen), max(one.upper for one in seen)
        pending, ends = [span], []
        while pending:
            value, is_resolved = self.over(part := pending.pop(), is_slope)
            found = Span(*endpoints(value))
            least, most = min(least, found.middle), max(most, found.middle)
            if is_resolved or max(least - found.lower, found.upper - most) <= (most - least) * _EXCESS:
                ends += [found.lower, found.upper]
            else:
                pending += [Span(part.lower, part.middle), Span(part.middle, part.upper)]
        return Span(min(ends), max(ends))


@dataclass(frozen=True)
class FitPlan:
    """How many values give a piece, and the bounds that they rest on."""

    span: Span
    count: int
    rho: arb
    largest: arb

    def nodes(self) -> list[Fraction]:
        """Short rationals near Chebyshev's points."""
        half = (self.span.upper - self.span.lower) / 2
        grain = Fraction(10) ** decimal_exponent(half / (4 * self.count**2))
        places = (Fraction(math.cos(math.pi * (k + 0.5) / self.count)) for k in range(self.count))
        return [round((self.span.middle + half * u) / grain) * grain for u in places]


def best_plan(span: Span, majorants: Iterable[Majorant], tolerance: Fraction) -> FitPlan | None:
    """The majorants come from the widest ellipse down. It stops once they only get worse."""
    best = None
    with working_precision(2 * BOUND_BITS):
        for axis, largest in majorants:
            if not axis > 1 or not largest.is_finite():
                continue
            rho = ellipse_parameter(axis)
            gain = clamped_magnitude(chebyshev_rest(largest, rho, 0)) - log2(tolerance)
            count = max(gain, 1) * math.log(2) / float(rho.log())
            count = math.ceil(count + math.log(4 * count + 4) / float(rho.log()))  # Each coefficient errs.
            if best is not None and count > best.count + 1:
                break
            best = FitPlan(span, count, rho, largest) if best is None or count < best.count else best
    return best


def fitted(plan: FitPlan, values: Values, tolerance: Fraction, size: Fraction) -> ChebyshevPiece:
    """`size` is about the largest value. The error is proved, and is near the tolerance."""
    nodes, half = plan.nodes(), (plan.span.upper - plan.span.lower) / 2
    bits = math.ceil(max(log2(plan.count * size / tolerance), 0))
    balls = sampled(values, nodes, max(math.ceil(bits * math.log10(2)) - 1, 1))
    with working_precision(bits + BOUND_BITS):
        rest = chebyshev_rest(plan.largest, plan.rho, plan.count)
        rows = [chebyshev_row((node - plan.span.middle) / half, plan.count) for node in nodes]
        found = solved(rows, [value + plus_minus(rest) for value in balls])
        # The last terms are dropped while their sum is small.
        tails = list(accumulate(abs(c.mid()) for c in reversed(found)))[::-1]
        kept = max(sum(not tail < ball(tolerance / 4) for tail in tails), 1)
        places = 4 - decimal_exponent(tolerance)
        coefficients = tuple(round_places(endpoints(c.mid())[0], places) for c in found[:kept])
        errors = [abs(c - ball(Fraction(own))) for c, own in zip_longest(found, coefficients, fillvalue=0)]
        error = sum(errors, rest)
        slope_error = sum(
            (k * k * one for k, one in enumerate(errors)), chebyshev_slope_rest(rest, plan.rho, plan.count)
        )
        return ChebyshevPiece(plan.span, coefficients, endpoints(error)[1], endpoints(slope_error)[1])


def sampled(values: Values, nodes: Sequence[Fraction], digits: int) -> list[arb]:
    found = []
    for node in track(nodes, "values"):
        with reporting(None):
            found.append(values(node, digits))
    return found


def solved(rows: list[list[arb]], right: list[arb]) -> list[arb]:
    """Balls that hold the solution for every right side in these balls."""
    try:
        column = arb_mat(rows).solve(arb_mat([[value] for value in right]), algorithm="precond")
    except ZeroDivisionError:
        raise PrecisionError("the values do not determine a polynomial at this precision") from None
    return list(column.entries())


def chebyshev_row(u: Fraction, count: int) -> list[arb]:
    if abs(u) > 1:
        raise AssertionError("a node lies outside its interval")
    with working_precision(current_precision() + 2 * count):  # The recurrence loses that much in balls.
        row, twice = [arb(1), ball(u)], ball(2 * u)
        for _ in range(count - 2):
            row.append(twice * row[-1] - row[-2])
    return [+entry for entry in row[:count]]
