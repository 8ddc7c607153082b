"""Polynomials in 1/N that follow Gegenbauer's E_n over stretches of degrees, from certified values."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial

from flint import arb, arb_poly, fmpz_poly

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, log2, plus_minus
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.errors import LimitError
from precise_entropy.integration.approximation import _chebyshev_row, sampled, solved
from precise_entropy.limits import MAX_FIT_VALUES, MAX_INTEGER
from precise_entropy.methods.combination import best_enclosure
from precise_entropy.polynomials import gegenbauer_entropy
from precise_entropy.statements import expansion_bounds as bounds

_BITS_A_DIGIT = math.log2(10)


@dataclass(frozen=True)
class Fit:
    """How f is followed for the degrees from `first` to `last`, within about 2^-bits."""

    lam: Fraction
    first: int
    last: int
    cut: int
    count: int
    bits: float

    @property
    def least(self) -> Fraction:
        return self.first + self.lam

    @property
    def digits(self) -> int:
        """Of each value."""
        lost = math.log2(self.first * self.count**2) + _crowding(self.count, self.first)
        return value_digits(self.lam, self.bits + lost)

    @property
    def precision(self) -> int:
        """A polynomial in powers of x loses some bits for each of them."""
        return math.ceil(self.digits * _BITS_A_DIGIT) + 3 * self.count + BOUND_BITS

    @property
    def cost(self) -> float:
        return self.count * value_cost(self.digits) + 2e-7 * self.count**3

    def degrees(self) -> list[int]:
        """Distinct, and near Chebyshev's points in x."""
        found = [self.first - 1]
        for k in range(self.count):
            stretch = Fraction(1 / math.cos(math.pi * (k + 0.5) / (2 * self.count)))
            found.append(max(round(self.least * stretch - self.lam), found[-1] + 1))
        return found[1:]

    def polynomial(self) -> tuple[list[arb], arb]:
        """The coefficients of a polynomial in x, and how far f is from it."""
        degrees = self.degrees()
        entropies = sampled(partial(entropy, self.lam), list(map(Fraction, degrees)), self.digits)
        with working_precision(self.precision):
            greatest = max(self.last, degrees[-1]) + self.lam
            error = bounds.polynomial_error(self.lam, self.cut, self.count, self.least, greatest)
            values = [_even_part(self.lam, *pair) for pair in zip(degrees, entropies, strict=True)]
            places = (2 * (self.least / (n + self.lam)) ** 2 - 1 for n in degrees)
            rows = [_chebyshev_row(place, self.count) for place in places]
            found = solved(rows, [value + plus_minus(error) for value in values])
            shifted = (fmpz_poly.chebyshev_t(k)(fmpz_poly([-1, 2])) for k in range(self.count))
            total = sum((arb_poly(t) * c.mid() for t, c in zip(shifted, found, strict=True)), arb_poly([]))
            square = ball(self.least**2)
            return [total[k] * square**k for k in range(self.count)], sum((c.rad() for c in found), error)


def entropy(lam: Fraction, degree: Fraction | int, digits: int) -> arb:
    return best_enclosure(partial(gegenbauer_entropy, degree, lam, digits=digits)).to_arb()


def limit(lam: Fraction) -> arb:
    """𝓔_0"""
    return log_gamma_ratio([lam + 1, lam + 1], [2 * lam + 1], 1) - 1


def _even_part(lam: Fraction, degree: int, value: arb) -> arb:
    """f = N(E_n − 𝓔_0 − 2λ[ψ(N + λ) − ψ(N) − 1/(2N)])"""
    size = ball(degree + lam)
    digammas = ball(degree + 2 * lam).digamma() - size.digamma()
    return size * (value - limit(lam) - 2 * ball(lam) * digammas) + ball(lam)


def value_digits(lam: Fraction, bits: float) -> int:
    """The significant digits that put an entropy within 2^-bits."""
    return max(math.ceil((bits + log2(2 + 2 * abs(lam))) / _BITS_A_DIGIT) + 1, 4)


def value_cost(digits: int) -> float:
    """About the seconds for one value at a high degree."""
    return 0.015 + 0.5 * math.pow(digits / 120, 2.3)


def _crowding(count: int, first: int) -> float:
    """About the bits that are lost where Chebyshev's points lie closer together than the degrees."""
    return 1.4 * count**2 / first


def planned(lam: Fraction, first: int, last: int, bits: float, count: int = 2) -> Fit | None:
    """With the least cut and count that serve. Floats choose them, and `Fit.polynomial` proves the error."""
    greatest = log2(max(last, 6 * MAX_FIT_VALUES * first) + lam)
    cut = max(bounds.least_cut(lam), 2 * math.ceil((greatest + 7) * math.log(2) / 2))
    while first + lam > 3 * cut and count <= MAX_FIT_VALUES and 2 * count * (first + lam) < MAX_INTEGER:
        with working_precision(BOUND_BITS):
            needed = clamped_magnitude(bounds.majorant(lam, cut)) + bits + 8 + _crowding(count, first)
        excess = (needed + 2 * greatest) * math.log(2) - 1.2 * cut
        enough = math.ceil(needed / (2 * log2((first + lam) / (2 * cut))))
        if excess <= 0 and enough <= count:
            return Fit(lam, first, last, cut, count, bits)
        cut, count = cut + 2 * max(math.ceil(excess / 2.4), 0), max(count, enough)
    return None


def far_fit(lam: Fraction, terms: int, bits: float) -> Fit:
    """The cheapest that gives `terms` powers of x for all later degrees, with a drift d of about 2^-bits."""
    fits = (_far_fit_from(lam, 2 ** round(1.07**k), terms, bits) for k in range(32, 86))
    if (best := min(filter(None, fits), key=lambda fit: fit.cost, default=None)) is None:
        raise LimitError(
            f"this expansion is past the limit of {MAX_FIT_VALUES} values; "
            "try fewer terms or digits, or a lower lambda"
        )
    return best


def _far_fit_from(lam: Fraction, first: int, terms: int, bits: float) -> Fit | None:
    count = 2 * terms + 4
    while 8 * count**2 < first:
        markov = 2 * terms * math.log2(2 * count) - math.log2(math.factorial(2 * terms))
        fit = planned(lam, first, first, bits + 2 * terms * log2(2 * (first + lam)) + markov + 4, count)
        if fit is None:
            break
        with working_precision(BOUND_BITS):
            if fit.count == count and bounds.drift_factor(fit.cut, count, fit.least, terms).is_finite():
                return replace(fit, last=math.ceil(bounds.window_end(count, fit.least) - lam))
        count = max(fit.count, count + 1)
    return None


def near_fits(lam: Fraction, start: int, end: int, power: int, bits: float) -> tuple[float, list[Fit]]:
    """The cheapest way to know N^power·E_n within 2^-bits for start ≤ n < end, and its cost.

    The fits go up to the end. The degrees below the first are left to single values.
    """
    halves = (end * part >> k for k in range(2, end.bit_length() + 2) for part in (3, 4))
    marks = sorted({start, *(n for n in halves if n > start)})

    @cache
    def below(stop: int) -> tuple[float, list[Fit]]:
        size = max(log2(stop + lam), 0)
        options = [((stop - start) * value_cost(value_digits(lam, bits + power * size)), list[Fit]())]
        for first in marks[: marks.index(stop)]:
            if first and (fit := planned(lam, first, stop - 1, bits + (power - 1) * size)):
                cost, earlier = below(first)
                options.append((cost + fit.cost, [*earlier, fit]))
        return min(options, key=lambda option: option[0])

    return [below(mark) for mark in marks][-1]
