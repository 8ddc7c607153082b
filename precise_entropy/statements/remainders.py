"""The coefficients of Gegenbauer's expansion, and N^K times its remainder at every degree."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_poly

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, endpoints, log2, plus_minus
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.refine import bits_for
from precise_entropy.errors import LimitError, PrecisionError
from precise_entropy.integration.approximation import sampled
from precise_entropy.limits import MAX_COST, MAX_INTEGER, MAX_PRECISION_ATTEMPTS
from precise_entropy.sweeps import expansion_bounds as bounds
from precise_entropy.sweeps import fits

_SHARPNESS_BITS = 8
"""What is not known of the remainder is about 2^-this of the constant."""
_EXCESS = 2.0**-10
"""The share by which a run may pass the greatest value that has been seen."""
_NEAR = Fraction(1, 1000)
"""Within this of −1/2, 0 or 1, λ itself raises the cost."""


class ProvedRemainder(NamedTuple):
    coefficients: list[arb]
    """c_k for k < K, with 0 in the place of c_0."""
    constant: Fraction
    least_constant: Fraction


class _SeriesWithRests(NamedTuple):
    """E_n − 𝓔_0 is Σ coefficients[k]·N^−k, within the sum of bound·N^−power over the rests."""

    coefficients: list[arb]
    rests: list[tuple[arb, int]]

    def over(self, first: Fraction, last: Fraction | None, scale: int = 0) -> arb:
        """It times N^scale, for N from `first` to `last` or to infinity."""
        near, far = 1 / ball(first), arb(0) if last is None else 1 / ball(last)

        def monotone(power: int) -> arb:
            return (near ** (power - scale)).union(far ** (power - scale))

        polynomial, centre = arb_poly(self.coefficients), ((near + far) / 2).mid()
        if first == last:
            value = polynomial(near) * monotone(0)
        else:  # What is constant over the run is taken out, so that N^scale does not widen it.
            level = (polynomial(centre) / centre**scale).mid()
            change = (polynomial - arb_poly([*[0] * scale, level]))(arb_poly([centre, 1]))
            value = level + change(near.union(far) - centre) * monotone(0)
        return sum((plus_minus(bound * monotone(power)) for bound, power in self.rests), value)

    def less(self, others: Sequence[arb]) -> _SeriesWithRests:
        return _SeriesWithRests((arb_poly(self.coefficients) - arb_poly(list(others))).coeffs(), self.rests)

    def after(self, terms: int) -> _SeriesWithRests:
        """N^terms times what follows that many terms."""
        return _SeriesWithRests(
            self.coefficients[terms:], [(bound, power - terms) for bound, power in self.rests]
        )


def _series(fit: fits.DegreeFit, even: Sequence[arb], rest: arb, power: int) -> _SeriesWithRests:
    """From f's polynomial in x. The digammas' series is cut where its own rest is below `rest`·N^−power."""
    count, target = power, clamped_magnitude(rest) - power * log2(fit.least)
    while True:
        dropped = bounds.digamma_rest(fit.lam, count, fit.least)
        if count > fit.first or clamped_magnitude(dropped) - (count + 1) * log2(fit.least) < target:
            break
        count += 1
    digammas = arb_poly([0, *(ball(bounds.digamma_coefficient(fit.lam, k + 1)) for k in range(count))])
    total = digammas + arb_poly([one for c in even for one in (0, c)])
    return _SeriesWithRests(
        [total[k] for k in range(max(len(total), power))], [(rest, power), (dropped, count + 1)]
    )


def _far_series(fit: fits.DegreeFit, powers: int) -> _SeriesWithRests:
    """It holds from the fit's first degree on, and its coefficients up to 2·powers are the true ones."""
    even, error = fit.polynomial()
    drift = fit.drift_factor(powers) * error
    for k in range(powers):  # |a_k − ã_k| ≤ d·x_1^(L−k)
        even[k] += plus_minus(drift / ball(2 * fit.least) ** (2 * (powers - k)))
    return _series(fit, even, 2 * drift, 2 * powers + 1)


def _runs(
    series: _SeriesWithRests,
    lam: Fraction,
    first: int,
    last: int | None,
    scale: int,
    others: Sequence[arb] = (),
) -> list[arb]:
    """Enclosures of N^scale times the series, on runs that cover the degrees from `first` to `last`.

    A run is parted until it hardly passes the greatest modulus at a single degree, or among the `others`.
    """
    found, pending, greatest = [], [(first, last)], max(map(_modulus, others), default=arb(0))
    while pending:
        low, high = pending.pop()
        found += (ends := [series.over(n + lam, n + lam, scale) for n in (low, high) if n is not None])
        greatest = max(greatest, *map(_modulus, ends))
        run = series.over(low + lam, None if high is None else high + lam, scale)
        if low == high or _modulus(run) <= greatest * (1 + _EXCESS):
            found.append(run)
        else:
            middle = 16 * low if high is None else math.isqrt(low * high)
            pending += [(middle + 1, high), (low, middle)]
    return found


def _modulus(run: arb) -> arb:
    if not run.is_finite():
        raise PrecisionError("the remainder could not be bounded")
    return run.abs_upper()


def _near_runs(fit: fits.DegreeFit, known: Sequence[arb], others: Sequence[arb]) -> list[arb]:
    even, error = fit.polynomial()
    with working_precision(fit.precision):
        series = _series(fit, even, error, 1).less(known)
        return _runs(series, fit.lam, fit.first, fit.last, len(known), others)


def _singles(lam: Fraction, degrees: range, known: Sequence[arb], bits: float) -> list[arb]:
    def scaled(degree: Fraction, _: int) -> arb:
        size = degree + lam
        value = fits.entropy(lam, degree, fits.value_digits(bits + len(known) * log2(size)))
        return (value - limit - polynomial(1 / ball(size))) * ball(size) ** len(known)

    limit, polynomial = fits.limit(lam), arb_poly(list(known))
    return sampled(scaled, list(map(Fraction, degrees)), 0)


def _summary(known: list[arb], runs: Sequence[arb]) -> ProvedRemainder:
    """Each run holds a degree, so the least modulus on it is reached or passed."""
    constant = max(endpoints(_modulus(run))[1] for run in runs)
    return ProvedRemainder(known, constant, max(endpoints(run.abs_lower())[0] for run in runs))


def _sharp_bits(runs: Sequence[arb]) -> float:
    return _SHARPNESS_BITS - max(map(clamped_magnitude, runs))


@dataclass(frozen=True)
class Request:
    """λ is neither 0 nor 1. `digits` is for the odd coefficients from c_3 on."""

    lam: Fraction
    terms: int
    start: int
    digits: int

    @property
    def powers(self) -> int:
        return max(self.terms // 2, 1)

    def far_fit(self, extra_bits: int = 0) -> fits.DegreeFit:
        """The one that makes the whole expansion cheapest. It refuses before any value is computed."""
        cost, fit = self._cheapest(extra_bits)
        if fit is None or cost > MAX_COST:
            raise LimitError(f"this expansion is past the limit on cost; try {self._advice(extra_bits)}")
        check_cost(cost, "this expansion")
        return fit

    def _size(self, power: int) -> float:
        """A low guess of log2 |c_power|."""
        if self.lam > 2:
            return (power + 1) * log2(self.lam - 1) - 5
        return log2(abs(self.lam ** min(power, 2) * (self.lam - 1))) - 5

    def _cheapest(self, extra_bits: int) -> tuple[float, fits.DegreeFit | None]:
        bits = _SHARPNESS_BITS - self._size(self.terms)
        last_bits = bits_for(self.digits) - self._size(2 * self.powers - 1) if self.powers > 1 else -math.inf
        below = fits.near_planner(self.lam, self.start, self.terms, bits)
        least, best = math.inf, None
        for fit in fits.far_fits(self.lam, self.powers, bits + 4 + extra_bits, last_bits + extra_bits):
            if fit.cost < min(least, MAX_COST):
                near_cost = below(fit.first).cost
                if near_cost > min(least, MAX_COST):  # It only grows.
                    break
                if near_cost + fit.cost < least:
                    least, best = near_cost + fit.cost, fit
        return least, best

    def _advice(self, extra_bits: int) -> str:
        def is_affordable(exponent: int) -> bool:
            return replace(self, start=10**exponent)._cheapest(extra_bits)[0] <= MAX_COST

        options = ["fewer terms or digits"] if self.powers > 1 else []
        exponents = range(len(str(MAX_INTEGER)))
        if is_affordable(exponents[-1]):
            options.insert(0, f"a start of 1e{bisect_left(exponents, True, key=is_affordable)} or more")
        if self.lam > 2:
            options.append("a lower lambda")
        elif min(self.lam + Fraction(1, 2), abs(self.lam), abs(self.lam - 1)) < _NEAR or not options:
            options.append("a lambda farther from -1/2, 0 and 1")
        return ", or ".join(options)

    def _far_part(self, fit: fits.DegreeFit) -> tuple[list[arb], list[arb], bool]:
        """The coefficients, the runs from the fit's first degree on, and whether both are sharp."""
        with working_precision(fit.precision):
            series = _far_series(fit, self.powers)
            known = series.coefficients[: self.terms]
            runs = _runs(series.after(self.terms), self.lam, max(self.start, fit.first), None, 0)
            _, constant, least = _summary(known, runs)
        odd = (Enclosure.from_arb(c, "expansion", self.digits) for c in known[3::2])
        is_sharp = 8 * constant <= 9 * least and all(c.certain_digits() == self.digits for c in odd)
        return known, runs, is_sharp

    def remainder(self, fit: fits.DegreeFit) -> ProvedRemainder:
        """From the fit of `far_fit`. That rests on a guess of the sizes, so a finer one may follow."""
        known, runs, is_sharp = self._far_part(fit)
        for attempt in range(1, MAX_PRECISION_ATTEMPTS + 1):
            if not is_sharp:
                known, runs, is_sharp = self._far_part(fit := self.far_fit(48 * attempt**2))
        with working_precision(fit.precision):
            if self.start < fit.first:
                runs += _singles(self.lam, range(self.start, self.start + 1), known, _sharp_bits(runs))
                bits = _sharp_bits(runs)
                cost, near = fits.near_planner(self.lam, self.start, self.terms, bits)(fit.first)
                check_cost(cost, "this expansion", "a later start")
                stop = near[0].first if near else fit.first
                runs += _singles(self.lam, range(self.start + 1, stop), known, bits)
                for stretch in near:
                    runs += _near_runs(stretch, known, runs)
            return _summary(known, runs)
