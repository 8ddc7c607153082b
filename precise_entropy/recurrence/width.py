"""How many rows and how fine a grid the method `gauss` takes, and what then sets the width."""

import math
from fractions import Fraction

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import log2, plus_minus
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.refine import bits_for
from precise_entropy.balls.rounding import decides_rounding
from precise_entropy.limits import MAX_GAUSS_WORK, MAX_GRID_BITS, MAX_GRID_WORK, MAX_MATRIX_ROWS, MAX_ROWS
from precise_entropy.recurrence.coefficients import Recurrence
from precise_entropy.recurrence.spectrum import check_support, spectrum, uncertainty_bound
from precise_entropy.recurrence.weyl import gauss_entropy
from precise_entropy.text import rational_text, shorten

_USUAL_WORK = 20_000
"""The rows times the degree for rows without end, when no digits are asked for."""


def rows_used(n: int, data: Recurrence, method: str) -> int:
    """All the rows given, up to the limit; or a modest count of endless ones."""
    is_endless = data.length is None or data.constant_tail
    wanted = max(_USUAL_WORK // n, 4 * n) if is_endless else data.available
    return min(wanted, _most_rows(n, method))


def by_discs(n: int, data: Recurrence, digits: int | None) -> tuple[Enclosure, int]:
    """The enclosure and the count of rows, which for endless rows grows until the digits are decided."""
    most = max(min(data.available, _most_rows(n, "gauss")), n + 2)
    count = max(rows_used(n, data, "gauss"), n + 2)
    while True:
        found = _from_rows(n, data, count, digits)
        if digits is None or count >= most or decides_rounding(found.lower, found.upper, digits):
            return found, count
        exponent = _rows_exponent(n, data, count, found, digits)
        if exponent > math.log10(most) + 0.5:
            return found, count
        count = min(max(math.ceil(10**exponent), 2 * count), most)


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
    goal, used = digits or found.certain_digits() + 2, used or rows_used(n, recurrence, found.method)
    if _is_set_by_grid(found, _most_bits(n, used)):
        return "The limit on work sets the width; the data may determine more digits."
    exponent, limit = _rows_exponent(n, recurrence, used, found, goal), _most_rows(n, found.method)
    rows_text = f"{10**exponent:.2g}" if exponent > 6 else f"{round(10**exponent, 1 - int(exponent)):.0f}"
    return (
        f"The data sets the width, not the precision: {used} rows were used, and {goal} digits would take "
        f"about {rows_text} rows" + (f", past the limit of {limit}." if 10**exponent > limit else ".")
    )


def explain_tail(recurrence: Recurrence) -> str:
    """Which measure the digits of a constant tail belong to."""
    lower, upper = recurrence.support
    middle, quarter = (shorten(rational_text(x)) for x in ((lower + upper) / 2, (upper - lower) / 4))
    return (
        f"With a constant tail, the value is that of the measure whose rows from k = {recurrence.length} "
        "on are "
        f"exactly b = {middle} and a = {quarter}. If your rows only tend to those limits, "
        "that is another measure "
        "with a different entropy; without --constant-tail the enclosure holds for yours."
    )


def _most_rows(n: int, method: str) -> int:
    return MAX_MATRIX_ROWS if method == "matrix" else min(MAX_GAUSS_WORK // n, MAX_ROWS)


def _most_bits(n: int, count: int) -> int:
    return min(math.isqrt(MAX_GRID_WORK // (n * count)), MAX_GRID_BITS)


def _is_set_by_grid(found: Enclosure, bits: int) -> bool:
    return found.radius < Fraction(8, 2**bits)


def _from_rows(n: int, data: Recurrence, count: int, digits: int | None) -> Enclosure:
    """The grid starts as fine as such rows usually need, and is refined while it sets the width."""
    rows, bits = data.rows(count), math.ceil(3 * math.log2(count / n)) + 12
    if data.interval is not None:
        check_support(data, rows)
    while True:
        zeros = spectrum(rows, n, 2 * bits + 32)
        with working_precision(3 * bits + 64 + _offset_bits(rows[n])):
            value = gauss_entropy(rows, zeros, bits) + plus_minus(uncertainty_bound(data, rows, zeros))
        found = Enclosure.from_arb(value, "gauss")
        is_enough = decides_rounding(found.lower, found.upper, digits or found.digits)
        if is_enough or not _is_set_by_grid(found, bits) or bits >= _most_bits(n, count):
            return found
        bits = min(2 * bits, _most_bits(n, count), max(bits_for(digits or found.digits), bits + 16))


def _rows_exponent(n: int, data: Recurrence, used: int, found: Enclosure, digits: int) -> float:
    """log10 of about the rows for `digits` digits, if the radius falls as it did from half the rows."""
    rate = 1.0 if found.method == "matrix" else 3.0
    if found.method == "gauss" and used // 2 >= n + 2:
        halved = _from_rows(n, data, used // 2, found.certain_digits() + 3)
        rate = max(log2(halved.radius / found.radius), 0.1)
    size = max(abs(found.midpoint), Fraction(1, 10))
    missing = max((log2(found.radius / size) + 3) * math.log10(2) + digits, 0.5)
    return min(math.log10(used) + missing / rate, 300)


def _offset_bits(row: tuple[Fraction, Fraction]) -> int:
    """The bits that cancel when the support is narrow beside its distance from 0."""
    middle, square = row
    return max(math.ceil(log2(middle * middle / square + 1) / 2), 0)
