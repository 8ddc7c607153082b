"""`recurrence_entropy`: the choice of method and of rows, and what limits the result."""

import math
import os
from dataclasses import replace
from fractions import Fraction
from typing import Any

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import log2, plus_minus
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer, shorten
from precise_entropy.balls.refine import refine
from precise_entropy.balls.rounding import decides_rounding
from precise_entropy.errors import MethodError, PrecisionError
from precise_entropy.limits import MAX_ROWS
from precise_entropy.matrices.moments import partial_sums
from precise_entropy.recurrence.coefficients import Recurrence
from precise_entropy.recurrence.constant_tail import ConstantTail
from precise_entropy.recurrence.gauss import gauss_entropy
from precise_entropy.recurrence.reading import read_recurrence
from precise_entropy.recurrence.series import ScaledSeries, check_degree
from precise_entropy.recurrence.spectrum import check_support, spectrum, uncertainty_bound

METHOD_NAMES = ("auto", "gauss", "matrix", "constant-tail")
_SHOWN_DIGITS = 30
_MOST_WORK = 1_000_000
"""The most rows times the degree that `gauss` takes."""
_USUAL_WORK = 20_000
"""The same for rows without end, when no digits are asked for."""
_MOST_MATRIX_ROWS = 1_000


def recurrence_entropy(
    n: Number, recurrence: Any, *, digits: int | None = None, method: str = "auto", **options: Any
) -> Enclosure:
    """An enclosure of E_n for every measure that has these coefficients.

    `recurrence` is a `Recurrence`, the path of a file, or a pair of columns. The last two take
    `convention` and the other options of `read_recurrence`. By default the result has as many digits as
    the data determines; `digits` asks for that many, or a `PrecisionError`.

    >>> chebyshev = Recurrence.monic([0, 0], [1, "1/2"], constant_tail=True)
    >>> print(recurrence_entropy(7, chebyshev, digits=12))  # ln 2 − 1
    -0.306852819440
    """
    degree, count = exact_integer(n, "n", minimum=0), None if digits is None else checked_digits(digits)
    check_degree(degree)
    data = _as_recurrence(recurrence, options)
    name = _method(method, data)
    if data.interval is not None:
        check_support(data, data.rows(data.length or degree + 2))
    if degree == 0:
        return Enclosure.exact(0, name, count or _SHOWN_DIGITS)
    used = None
    if name == "constant-tail":
        found = _with_constant_tail(degree, data, count or _SHOWN_DIGITS)
    elif name == "matrix":
        found = _by_matrices(degree, data)
    else:
        found, used = _by_discs(degree, data, count)
    found = replace(found, digits=count or _SHOWN_DIGITS)
    if count is not None and not decides_rounding(found.lower, found.upper, count):
        advice = explain_width(degree, data, found, count, used)
        raise PrecisionError(f"{count} digits could not be certified. {advice}", found)
    return found


def explain_width(
    n: int, recurrence: Recurrence, found: Enclosure, digits: int | None = None, used: int | None = None
) -> str:
    """What sets the width of a result, and a guess at the rows that `digits` digits would take."""
    if found.is_exact or (found.method == "constant-tail" and not recurrence.uncertainty):
        return "The data determines any number of digits."
    if recurrence.uncertainty:
        with working_precision(BOUND_BITS):
            rows = recurrence.rows(max(n + 1, recurrence.length or 0))
            share = uncertainty_bound(recurrence, rows, spectrum(rows, n, BOUND_BITS))
            if 2 * float(share) > found.radius:
                return "The data sets the width: more digits need a smaller uncertainty."
    goal = digits or found.certain_digits() + 2
    used = used or _rows_used(n, recurrence, found.method)
    exponent = _rows_exponent(used, found, goal)
    rows_text = f"{10**exponent:.2g}" if exponent > 6 else f"{round(10**exponent, 1 - int(exponent)):.0f}"
    limit = _most_rows(n, found.method)
    return (
        f"The data sets the width, not the precision: {used} rows were used, and {goal} digits would take "
        f"about {rows_text} rows" + (f", past the limit of {limit}." if 10**exponent > limit else ".")
    )


def _most_rows(n: int, method: str) -> int:
    return _MOST_MATRIX_ROWS if method == "matrix" else min(_MOST_WORK // n, MAX_ROWS)


def _rows_used(n: int, data: Recurrence, method: str) -> int:
    """All the rows given, up to the limit; or a modest count of endless ones."""
    is_endless = data.length is None or data.constant_tail
    wanted = max(_USUAL_WORK // n, 4 * n) if is_endless else data.available
    return min(wanted, _most_rows(n, method))


def _rows_exponent(used: int, found: Enclosure, digits: int) -> float:
    """log10 of about the rows that give `digits` digits, if the radius falls like rows^-3 (^-1 for matrix)."""
    size = max(abs(found.midpoint), Fraction(1, 10))
    missing = max((log2(found.radius / size) + 3) * math.log10(2) + digits, 0.5)
    return min(math.log10(used) + missing / (1 if found.method == "matrix" else 3), 300)


def _as_recurrence(recurrence: Any, options: dict[str, Any]) -> Recurrence:
    if isinstance(recurrence, Recurrence):
        if options:
            raise TypeError(f"give {', '.join(options)} when the Recurrence is made, not here")
        return recurrence
    if isinstance(recurrence, str | os.PathLike):
        return read_recurrence(recurrence, **options)
    convention = options.pop("convention", None)
    if getattr(recurrence, "ndim", 0) == 2 and recurrence.shape[0] != 2 == recurrence.shape[1]:
        recurrence = recurrence.T
    if not hasattr(recurrence, "__len__") or len(recurrence) != 2:
        raise TypeError("recurrence must be a Recurrence, the path of a file, or a pair of columns")
    return Recurrence.from_columns(recurrence[0], recurrence[1], convention, **options)


def _method(method: str, data: Recurrence) -> str:
    if method not in METHOD_NAMES:
        raise MethodError(
            f"the method {shorten(str(method))} does not apply to a recurrence; use {', '.join(METHOD_NAMES)}"
        )
    if method == "constant-tail" and not data.constant_tail:
        raise MethodError("the method constant-tail needs a declared constant tail")
    return method if method != "auto" else "constant-tail" if data.constant_tail else "gauss"


def _by_discs(n: int, data: Recurrence, digits: int | None) -> tuple[Enclosure, int]:
    """The enclosure and the count of rows, which for endless rows grows until the digits are decided."""
    most = max(min(data.available, _most_rows(n, "gauss")), n + 2)
    count = max(_rows_used(n, data, "gauss"), n + 2)
    while True:
        rows = data.rows(count)
        if data.interval is not None:
            check_support(data, rows)
        # The grid's own error is kept well under the width that such rows usually leave.
        bits = math.ceil(3 * math.log2(count / n)) + 12
        found_zeros = spectrum(rows, n, 2 * bits + 32)
        with working_precision(3 * bits + 64 + _offset_bits(rows[n])):
            value = gauss_entropy(rows, found_zeros, bits) + plus_minus(
                uncertainty_bound(data, rows, found_zeros)
            )
        found = Enclosure.from_arb(value, "gauss")
        if digits is None or count >= most or decides_rounding(found.lower, found.upper, digits):
            return found, count
        exponent = _rows_exponent(count, found, digits)
        if exponent > math.log10(most) + 0.5:
            return found, count
        count = min(max(math.ceil(10**exponent), 2 * count), most)


def _offset_bits(row: tuple[Fraction, Fraction]) -> int:
    """The bits that cancel when the support is narrow beside its distance from 0."""
    middle, square = row
    return max(math.ceil(log2(middle * middle / square + 1) / 2), 0)


def _by_matrices(n: int, data: Recurrence) -> Enclosure:
    terms = max(2 * (_rows_used(n, data, "matrix") - n) - 1, 1)
    with working_precision(2 * BOUND_BITS):
        series = ScaledSeries(data, n, terms)
        value = partial_sums(series.log_circle_norm(), 4 * n, series.moments())[-1]
        return Enclosure.from_arb(value + plus_minus(series.tail_bound()), "matrix")


def _with_constant_tail(n: int, data: Recurrence, digits: int) -> Enclosure:
    tail, spread = ConstantTail(data, n), arb(0)
    if data.uncertainty:
        rows = data.rows(max(n + 1, data.length or 0))
        with working_precision(BOUND_BITS):
            spread = uncertainty_bound(data, rows, spectrum(rows, n, BOUND_BITS))
    elif (exact := tail.rational_value()) is not None:
        return Enclosure.exact(exact, "constant-tail")
    try:
        return refine(lambda bits: (tail.entropy(bits) + plus_minus(spread), "constant-tail"), digits)
    except PrecisionError as error:
        if error.best is None:
            raise
        return error.best
