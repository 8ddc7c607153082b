"""Truncated power series of balls, as lists of coefficients whose length is checked.

flint cuts a series at a global cap and then reads the missing terms as exact zeros. Here that raises.
"""

from collections.abc import Sequence
from typing import Any, TypeVar

from flint import acb, acb_series, arb, arb_series

from precise_entropy.errors import PrecisionError

Ball = TypeVar("Ball", arb, acb)


def _series(coefficients: Sequence[Ball], length: int) -> Any:
    kind: Any = acb_series if isinstance(coefficients[0], acb) else arb_series
    return kind(list(coefficients[:length]), prec=length)


def checked_coefficients(series: Any, length: int) -> list[Any]:
    if series.prec < length:
        raise PrecisionError("flint's series cap was changed by another thread during the computation")
    found: list[Any] = series.coeffs()[:length]
    zero = acb(0) if isinstance(series, acb_series) else arb(0)
    return found + [zero] * (length - len(found))


def series_log(coefficients: Sequence[Ball], length: int) -> list[Ball]:
    return checked_coefficients(_series(coefficients, length).log(), length)


def series_exp(coefficients: Sequence[Ball], length: int) -> list[Ball]:
    return checked_coefficients(_series(coefficients, length).exp(), length)


def series_sqrt(coefficients: Sequence[Ball], length: int) -> list[Ball]:
    return checked_coefficients(_series(coefficients, length).sqrt(), length)


def series_quotient(top: Sequence[Ball], bottom: Sequence[Ball], length: int) -> list[Ball]:
    return checked_coefficients(_series(top, length) / _series(bottom, length), length)


def series_product(left: Sequence[Ball], right: Sequence[Ball], length: int) -> list[Ball]:
    return checked_coefficients(_series(left, length) * _series(right, length), length)


def binomial_series(exponent: arb, ratio: arb, length: int) -> list[arb]:
    """(1 + ratio·t)^exponent. A polynomial ends at its last term."""
    terms = [arb(1)]
    for k in range(length - 1):
        term = terms[-1] * ratio * (exponent - k) / (k + 1)
        if term.is_zero():
            break
        terms.append(term)
    return terms


def divided_by_index(coefficients: Sequence[Ball], start: arb | int) -> list[Ball]:
    """c_k/(start + k), which integrates t^(start−1) Σ c_k t^k term by term."""
    return [term / (start + k) for k, term in enumerate(coefficients)]
