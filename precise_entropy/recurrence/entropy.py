"""`recurrence_entropy`: the choice of method and of rows, and what limits the result."""

import os
from dataclasses import replace
from typing import Any

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import plus_minus
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, checked_digits, exact_integer
from precise_entropy.balls.refine import refine
from precise_entropy.balls.rounding import decides_rounding
from precise_entropy.docstrings import documented
from precise_entropy.errors import (
    DomainError,
    LimitError,
    MethodError,
    PrecisionError,
    ReadingWarning,
    warn_caller,
)
from precise_entropy.methods.matrix.moments import partial_sums
from precise_entropy.recurrence.coefficients import Recurrence
from precise_entropy.recurrence.constant_tail import ConstantTail
from precise_entropy.recurrence.reading import read_recurrence
from precise_entropy.recurrence.series import ScaledSeries, check_degree
from precise_entropy.recurrence.spectrum import check_support, spectrum, uncertainty_bound
from precise_entropy.recurrence.width import by_discs, explain_width, rows_used
from precise_entropy.text import shorten

METHOD_NAMES = ("auto", "gauss", "matrix", "constant-tail")
_SHOWN_DIGITS = 30


@documented(LimitError)
def recurrence_entropy(
    n: Number, recurrence: Any, *, digits: int | None = None, method: str = "auto", **options: Any
) -> Enclosure:
    """An enclosure of E_n for every measure that has the given recurrence coefficients.

    Parameters
    ----------
    recurrence : Recurrence, path, or pair
        The coefficients: an object, a file or two, or a pair of columns.
    digits : int, optional
        Significant digits to insist on. By default, as many as the data determines.
    method : str
        "auto", "gauss", "matrix" or "constant-tail". The last two hold only for measures on the recurrence's
        `interval`, which is [−1, 1] by default.
    **options
        For a file or columns, `convention` and the other options of `read_recurrence`.

    Returns
    -------
    Enclosure
        The data sets its width.

    Raises
    ------
    PrecisionError
        If the data does not determine `digits` digits.
    ValueError
        If the rows are too few, or belong to no measure.

    Examples
    --------
    >>> chebyshev = pe.Recurrence.monic([0, 0], [1, "1/2"], constant_tail=True)
    >>> print(pe.recurrence_entropy(7, chebyshev, digits=12))  # ln 2 − 1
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
        try:
            found = _with_constant_tail(degree, data, count or _SHOWN_DIGITS)
        except (DomainError, LimitError):
            if method != "auto" or not data.uncertainty:
                raise
            # The rows as written have mass outside the interval, or nearly; the true ones may have none.
            check_support(data, data.rows(rows_used(degree, data, "gauss")))
            found, used = by_discs(degree, data, count)
    elif name == "matrix":
        found = _by_matrices(degree, data)
    else:
        found, used = by_discs(degree, data, count)
    found = replace(found, digits=count or _SHOWN_DIGITS)
    if count is not None and not decides_rounding(found.lower, found.upper, count):
        advice = explain_width(degree, data, found, count, used)
        raise PrecisionError(f"{count} digits could not be certified. {advice}", found)
    return found


def _as_recurrence(recurrence: Any, options: dict[str, Any]) -> Recurrence:
    if isinstance(recurrence, Recurrence):
        if options:
            raise TypeError(f"give {', '.join(options)} when the Recurrence is made, not here")
        return recurrence
    paths = recurrence if isinstance(recurrence, list | tuple) and recurrence else [recurrence]
    if all(isinstance(path, str | os.PathLike) for path in paths):
        return read_recurrence(recurrence, **options)
    convention = options.pop("convention", None)
    shape = tuple(getattr(recurrence, "shape", ()))
    if shape == (2, 2):
        warn_caller(
            "the 2 by 2 array is read as [diagonal, off-diagonal], not as two rows; pass a pair to be sure",
            ReadingWarning,
        )
    elif shape[1:] == (2,):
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


def _by_matrices(n: int, data: Recurrence) -> Enclosure:
    terms = max(2 * (rows_used(n, data, "matrix") - n) - 1, 1)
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
        best: Enclosure | None = error.best
        if best is None or not data.uncertainty:
            raise
        return best
