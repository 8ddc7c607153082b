"""The values of a line of rows from one curve or one expansion. A row that is not served is left out."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any, cast

from flint import arb, arb_poly

from precise_entropy.balls.context import BOUND_BITS, extra_precision, working_precision
from precise_entropy.balls.convert import ball, endpoints, log2, magnitude, plus_minus
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Span
from precise_entropy.balls.refine import bits_for
from precise_entropy.errors import PrecisionError
from precise_entropy.families import Gegenbauer
from precise_entropy.integration.approximation import ChebyshevPiece, fitted
from precise_entropy.log import logger
from precise_entropy.methods.combination import Combination
from precise_entropy.methods.integral import ENTROPY
from precise_entropy.progress import listening
from precise_entropy.quantities import Quantity, Values, quantity_named
from precise_entropy.sweeps import fits
from precise_entropy.sweeps.lines import Line, Row
from precise_entropy.sweeps.varying import Varying

Served = Iterator[tuple[Row, Enclosure]]
_GUARD_DIGITS = 1
_ROW_SECONDS = 1.5e-3
"""What a single value takes beside its method's estimate."""
_SOLVING_SECONDS = 3e-10
"""For each bit, times the cube of the count of values."""
_LEAST_SAVING = 1.25
_MOST_FITS, _FIRSTS_TRIED = 8, 24


def served(quantity: Quantity, line: Line, digits: int) -> Served:
    """Nearly all of the enclosures decide the rounding to that many digits."""
    rows = sorted(line.rows, key=lambda row: cast(Fraction, row[1][line.position]))
    with suppress(ValueError, PrecisionError):  # The rows' own computations will name the cause.
        yield from (_by_curves if line.position else _by_degree_fits)(quantity, rows, line.position, digits)


def _seconds(quantity: Quantity, values: Values, digits: int) -> float:
    costs: list[float] = []
    with listening(costs.append):
        quantity.prepare(*values).check(digits, "auto")
    return sum(costs) + _ROW_SECONDS * any(costs)


def _mean_seconds(quantity: Quantity, rows: list[Row], digits: int) -> float:
    """Of five rows, as a short parameter may have a quick method of its own."""
    return sum(_seconds(quantity, rows[len(rows) * k // 11][1], digits) for k in range(1, 11, 2)) / 5


def _by_curves(quantity: Quantity, rows: list[Row], position: int, digits: int) -> Served:
    function, places = (
        Varying(quantity, rows[0][1], position),
        [cast(Fraction, row[1][position]) for row in rows],
    )
    function.check(whole := Span(places[0], places[-1]), digits)
    start = 0
    for plan, tolerance, size in function.plans(whole, digits + _GUARD_DIGITS):
        stop = bisect_right(places, plan.span.upper)
        some, start = rows[start:stop], stop
        if len(some) < _LEAST_SAVING * plan.count:
            continue
        each = _seconds(quantity, function.at(plan.nodes()[plan.count // 3]), digits + 3 * _GUARD_DIGITS)
        cost = plan.count * each + _SOLVING_SECONDS * (bits_for(digits) + BOUND_BITS) * plan.count**3
        if _LEAST_SAVING * cost < len(some) * _mean_seconds(quantity, some, digits):
            logger.info("a curve of %d values serves %d rows", plan.count, len(some))
            value = _evaluator(fitted(plan, function.ball, tolerance, size))
            yield from ((row, _enclosure(value(row[1][position]), "curve", digits)) for row in some)


def _evaluator(piece: ChebyshevPiece) -> Callable[[Any], arb]:
    """For points of its span."""
    bits, middle, half = piece.bits, piece.span.middle, piece.half
    with working_precision(bits):
        polynomial, error = arb_poly(piece.polynomial), plus_minus(ball(piece.error))
        centre, scale = ball(middle), ball(1 / half)

    def value(point: Fraction) -> arb:
        with working_precision(bits):
            return polynomial((ball(point) - centre) * scale) + error

    return value


def _enclosure(value: arb, method: str, digits: int) -> Enclosure:
    return Enclosure(*endpoints(value), method, digits)


def _gegenbauer_of(computation: object) -> Gegenbauer | None:
    """The polynomial of its one integral that is not rational, if that is Gegenbauer's E_n."""
    integrals = computation.integrals if isinstance(computation, Combination) else ()
    unknown = {integral for integral in integrals if integral.exact_value() is None}
    if len(unknown) != 1:
        return None
    integral = unknown.pop()
    return (
        integral.polynomial
        if isinstance(integral.polynomial, Gegenbauer) and integral.kernel == ENTROPY
        else None
    )


def _by_degree_fits(quantity: Quantity, rows: list[Row], _: int, digits: int) -> Served:
    """Each fit takes the highest degrees that are left."""
    if (top := _gegenbauer_of(quantity.prepare(*rows[-1][1]))) is None:
        return
    lam, shift = top.lam, top.degree - cast(int, rows[-1][1][0])
    degrees = [cast(int, values[0]) + shift for _, values in rows]
    for _ in range(_MOST_FITS):
        if (fit := _best_fit(lam, degrees, bits_for(digits))) is None:
            return
        start = bisect_left(degrees, fit.first)
        some, rows, degrees = rows[start:], rows[:start], degrees[:start]
        each = _seconds(quantity_named("gegenbauer"), (2 * fit.first, lam), fit.digits)
        if not _LEAST_SAVING * fit.count * each < len(some) * _mean_seconds(quantity, some, digits):
            return
        logger.info("an expansion from %d values serves %d rows", fit.count, len(some))
        entropy = fit.entropies()
        for row in some:
            found = cast(Combination, quantity.prepare(*row[1]))
            polynomial = _gegenbauer_of(found)
            if polynomial is not None and polynomial.alpha == top.alpha:
                with working_precision(fit.precision):
                    known = entropy(polynomial.degree)
                    exact = (integral.exact_value() for integral in found.integrals)
                    with extra_precision(found.extra_bits + math.ceil(max(magnitude(known), 0))):
                        value = found.combine([known if one is None else ball(one) for one in exact])
                if value.is_finite():
                    yield row, _enclosure(value, "expansion", digits)


def _best_fit(lam: Fraction, degrees: list[int], bits: int) -> fits.DegreeFit | None:
    """The one that saves the most values, of those that end at the last degree."""
    best, most = None, 0.0
    for start in (
        sorted({0, *(int(len(degrees) * 0.75**k) for k in range(1, _FIRSTS_TRIED))}) if degrees else ()
    ):
        first = degrees[start]
        if first > 0 and (fit := fits.planned(lam, first, degrees[-1], bits - log2(first + lam))):
            saving = len(degrees) - start - fit.count * fit.digits * math.log2(10) / bits
            best, most = (fit, saving) if saving > most else (best, most)
    return best
