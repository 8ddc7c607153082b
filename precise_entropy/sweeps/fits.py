"""Polynomials in 1/N that follow Gegenbauer's E_n over stretches of degrees, from certified values."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from flint import arb, arb_poly, fmpz_poly

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, log2, plus_minus
from precise_entropy.balls.refine import GUARD_BITS
from precise_entropy.balls.special import log_gamma_ratio
from precise_entropy.integration.approximation import chebyshev_row, sampled, solved
from precise_entropy.limits import MAX_FIT_VALUES, MAX_INTEGER
from precise_entropy.methods.combination import best_enclosure
from precise_entropy.polynomials import gegenbauer_entropy
from precise_entropy.sweeps import expansion_bounds as bounds

_BITS_A_DIGIT = math.log2(10)


@dataclass(frozen=True)
class DegreeFit:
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
        """The digits of each value."""
        lost = math.log2(self.first * self.count**2) + _crowding(self.count, self.first)
        return value_digits(self.bits + lost)

    @property
    def precision(self) -> int:
        """A polynomial in powers of x loses some bits for each of them."""
        return self._solving_precision + 3 * self.count

    @property
    def _solving_precision(self) -> int:
        return math.ceil(self.digits * _BITS_A_DIGIT) + BOUND_BITS

    @property
    def cost(self) -> float:
        solving = 3e-10 * self._solving_precision * self.count**3
        return self.count * value_cost(self.digits, 2 * self.first) + solving

    def drift_factor(self, powers: int) -> arb:
        with working_precision(BOUND_BITS):
            return bounds.drift_factor(self.cut, self.count, self.least, self.last + self.lam, powers)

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
            rows = [chebyshev_row(place, self.count) for place in places]
            with working_precision(self._solving_precision):
                found = solved([[+c for c in row] for row in rows], [v + plus_minus(error) for v in values])
            shifted = (fmpz_poly.chebyshev_t(k)(fmpz_poly([-1, 2])) for k in range(self.count))
            total = sum((arb_poly(t) * c.mid() for t, c in zip(shifted, found, strict=True)), arb_poly([]))
            square = ball(self.least**2)
            return [total[k] * square**k for k in range(self.count)], sum((c.rad() for c in found), error)

    def entropies(self) -> Callable[[int], arb]:
        """E_n at the precision in force. It is NaN outside the fit's degrees."""
        coefficients, error = self.polynomial()
        with working_precision(self.precision):
            polynomial, lam, constant = arb_poly(coefficients), ball(self.lam), limit(self.lam)

        def value(degree: int) -> arb:
            if not self.first <= degree <= self.last:
                return arb.nan()
            size = lam + degree
            even_part = polynomial(1 / (size * size)) + plus_minus(error)
            return constant + 2 * lam * ((size + lam).digamma() - size.digamma()) + (even_part - lam) / size

        return value


class NearPlan(NamedTuple):
    """Consecutive fits. The degrees below the first are left to single values."""

    cost: float
    fits: tuple[DegreeFit, ...]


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


def value_digits(bits: float) -> int:
    """The digits to ask for, so that the first pass aims at a radius of 2^-bits."""
    return max(math.ceil((bits - GUARD_BITS) / _BITS_A_DIGIT), 4)


def value_cost(digits: int, degree: int) -> float:
    """About the seconds for one value."""
    return (0.015 + 0.5 * math.pow(digits / 120, 2.3)) * min(0.1 + math.sqrt(degree / 3000), 1)


def _crowding(count: int, first: int) -> float:
    """About the bits that are lost where Chebyshev's points lie closer together than the degrees."""
    return 1.4 * count**2 / first


def _marks(lam: Fraction) -> list[int]:
    """The degrees at which a fit may start. They thin out as N passes twice the least cut."""
    sizes = (2 * bounds.least_cut(lam) * Fraction(2 ** (0.6 * 1.12**k)) for k in range(56))
    return [degree for size in sizes if (degree := math.ceil(size - lam)) < MAX_INTEGER]


def planned(lam: Fraction, first: int, last: int, bits: float, count: int = 2) -> DegreeFit | None:
    """With the least cut and count that serve. Floats choose them, and the fit proves its error."""
    size = first + lam
    greatest = log2(max(last, 6 * MAX_FIT_VALUES * first) + lam)
    cut = max(bounds.least_cut(lam), 2 * math.ceil((greatest + 7) * math.log(2) / 2))
    while size > 3 * cut and count <= MAX_FIT_VALUES and 2 * count * size < MAX_INTEGER:
        with working_precision(BOUND_BITS):
            needed = clamped_magnitude(bounds.majorant(lam, cut)) + bits + 8 + _crowding(count, first)
        excess = (needed + 2 * greatest) * math.log(2) - 1.2 * cut
        enough = math.ceil(needed / (2 * log2(size / (2 * cut))))
        if excess <= 0 and enough <= count:
            return DegreeFit(lam, first, last, cut, count, bits)
        cut, count = cut + 2 * max(math.ceil(excess / 2.4), 0), max(count, enough)
    return None


def far_fits(lam: Fraction, powers: int, bits: float, last_bits: float) -> Iterator[DegreeFit]:
    """Fits that give so many powers of x for all later degrees, in the order of their first degrees.

    The drift d is about 2^-bits at most, and the last coefficient is within about 2^-last_bits.
    """
    for first in _marks(lam):
        scale, count = 2 * log2(2 * (first + lam)), 2 * powers + 4  # x_1 = 2^-scale
        while 4 * count**2 < first:
            markov = 2 * powers * math.log2(2 * count) - math.log2(math.factorial(2 * powers))
            last = math.ceil(bounds.window_end(count, first + lam) - lam)
            fit = planned(lam, first, last, max(bits, last_bits - scale) + powers * scale + markov + 4, count)
            if fit is None:
                break
            if fit.count == count and fit.drift_factor(powers).is_finite():
                yield fit
                break
            count = max(fit.count, count + 1)


def near_planner(lam: Fraction, start: int, power: int, bits: float) -> Callable[[int], NearPlan]:
    """From a stop to the cheapest way to know N^power·E_n within 2^-bits for start ≤ n < stop."""
    marks = [max(start, 1), *(mark for mark in _marks(lam) if mark > start)]

    @cache
    def below(stop: int) -> NearPlan:
        size = max(log2(stop + lam), 0)
        each = value_cost(value_digits(bits + power * size), (start + stop) // 2)
        options = [NearPlan(max(stop - start, 0) * each, ())]
        for first in marks:
            if first < stop and (fit := planned(lam, first, stop - 1, bits + (power - 1) * size)):
                earlier = below(first)
                options.append(NearPlan(earlier.cost + fit.cost, (*earlier.fits, fit)))
        return min(options, key=lambda option: option.cost)

    return below
