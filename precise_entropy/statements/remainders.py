"""The coefficients of Gegenbauer's expansion, and N^K times its remainder at every degree."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_poly

from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, endpoints, log2, plus_minus
from precise_entropy.balls.cost import check_cost
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.errors import PrecisionError
from precise_entropy.integration.approximation import sampled
from precise_entropy.limits import MAX_PRECISION_ATTEMPTS
from precise_entropy.statements import expansion_bounds as bounds
from precise_entropy.statements import fits

_SHARPNESS_BITS = 8
"""What is not known of the remainder is about 2^-this of the constant."""
_STEPS = 200
"""A stretch is bounded in runs over which N^K grows by about one part in this."""
_ADVICE = "fewer terms or digits, or a lower lambda"


class Remainder(NamedTuple):
    coefficients: list[arb]
    """c_k for k < K, with 0 in the place of c_0."""
    constant: Fraction
    least_constant: Fraction


class _Series(NamedTuple):
    """E_n − 𝓔_0 is Σ coefficients[k]·N^−k, within the sum of bound·N^−power over the rests."""

    coefficients: list[arb]
    rests: list[tuple[arb, int]]

    def over(self, first: Fraction, last: Fraction | None, scale: int = 0) -> arb:
        """It times N^scale, for N from `first` to `last` or to infinity."""
        near, far = 1 / ball(first), arb(0) if last is None else 1 / ball(last)

        def monotone(power: int) -> arb:
            return (near ** (power - scale)).union(far ** (power - scale))

        centre = ((near + far) / 2).mid()
        value = arb_poly(self.coefficients)(arb_poly([centre, 1]))(near.union(far) - centre)
        return sum((plus_minus(bound * monotone(power)) for bound, power in self.rests), value * monotone(0))

    def less(self, others: Sequence[arb]) -> _Series:
        return _Series((arb_poly(self.coefficients) - arb_poly(list(others))).coeffs(), self.rests)

    def after(self, terms: int) -> _Series:
        """N^terms times what follows that many terms."""
        return _Series(self.coefficients[terms:], [(bound, power - terms) for bound, power in self.rests])


def _series(fit: fits.Fit, even: Sequence[arb], rest: arb, power: int) -> _Series:
    """From f's polynomial in x. The digammas' series is cut where its own rest is below `rest`·N^−power."""
    count, target = power, clamped_magnitude(rest) - power * log2(fit.least)
    while True:
        dropped = bounds.digamma_rest(fit.lam, count, fit.least)
        if count > fit.first or clamped_magnitude(dropped) - (count + 1) * log2(fit.least) < target:
            break
        count += 1
    digammas = arb_poly([0, *(ball(bounds.digamma_coefficient(fit.lam, k + 1)) for k in range(count))])
    total = digammas + arb_poly([one for c in even for one in (0, c)])
    return _Series([total[k] for k in range(max(len(total), power))], [(rest, power), (dropped, count + 1)])


def _far_series(fit: fits.Fit, powers: int) -> _Series:
    """It holds from the fit's first degree on, and its coefficients up to 2·powers are the true ones."""
    even, error = fit.polynomial()
    drift = bounds.drift_factor(fit.cut, fit.count, fit.least, powers) * error
    for k in range(powers):  # |a_k − π_k| ≤ d·x_1^(L−k)
        even[k] += plus_minus(drift / ball(2 * fit.least) ** (2 * (powers - k)))
    return _series(fit, even, 2 * drift, 2 * powers + 1)


def _far_runs(scaled: _Series, least: Fraction) -> Iterator[arb]:
    for _ in range(_STEPS):
        following = least + math.ceil(least / 16)
        yield scaled.over(least, following)
        least = following
    yield scaled.over(least, None)


def _near_runs(fit: fits.Fit, known: Sequence[arb]) -> list[arb]:
    (even, error), first, found = fit.polynomial(), fit.first, []
    with working_precision(fit.precision):
        series = _series(fit, even, error, 1).less(known)
        while first <= fit.last:
            last = min(first + first // (_STEPS * len(known)), fit.last)
            found.append(series.over(first + fit.lam, last + fit.lam, len(known)))
            first = last + 1
    return found


def _singles(lam: Fraction, degrees: range, known: Sequence[arb], bits: float) -> list[arb]:
    def scaled(degree: Fraction, _: int) -> arb:
        size = degree + lam
        value = fits.entropy(lam, degree, fits.value_digits(lam, bits + len(known) * log2(size)))
        return (value - limit - polynomial(1 / ball(size))) * ball(size) ** len(known)

    limit, polynomial = fits.limit(lam), arb_poly(list(known))
    return sampled(scaled, list(map(Fraction, degrees)), 0)


def _summary(known: list[arb], runs: Sequence[arb]) -> Remainder:
    """Each run holds a degree, so the least modulus on it is reached or passed."""
    if not all(run.is_finite() for run in runs):
        raise PrecisionError("the remainder could not be bounded")
    constant = max(endpoints(run.abs_upper())[1] for run in runs)
    return Remainder(known, constant, max(endpoints(run.abs_lower())[0] for run in runs))


def _far_part(lam: Fraction, terms: int, start: int, digits: int) -> tuple[fits.Fit, list[arb], list[arb]]:
    """The tolerance starts from a guess of the sizes, and shrinks until the results are sharp."""
    powers, coupling = max(terms // 2, 1), log2(abs(lam * (lam - 1)))
    size = 2 * coupling if terms > 1 else coupling  # Of c_K, as a power of 2
    bits = 20 - min(size, 0)
    if terms > 3:  # The last odd coefficient is within d·x_1, and x_1 is below about 2^-30.
        bits = max(bits, digits * math.log2(10) - 14 - size)
    for attempt in range(1, MAX_PRECISION_ATTEMPTS + 1):
        fit = fits.far_fit(lam, powers, bits)
        check_cost(fit.cost, "this expansion", _ADVICE)
        with working_precision(fit.precision):
            series = _far_series(fit, powers)
            known = series.coefficients[:terms]
            runs = list(_far_runs(series.after(terms), max(start, fit.first) + lam))
            _, constant, least = _summary(known, runs)
        odd = (Enclosure.from_arb(c, "expansion", digits) for c in known[3::2])
        if constant <= 2 * least and all(c.certain_digits() == digits for c in odd):
            break
        bits += 48 * attempt
    return fit, known, runs


def remainder(lam: Fraction, terms: int, start: int, digits: int) -> Remainder:
    """λ is neither 0 nor 1. `digits` is for the odd coefficients from c_3 on."""
    fit, known, runs = _far_part(lam, terms, start, digits)
    with working_precision(fit.precision):
        if start < fit.first:
            runs += _singles(lam, range(start, start + 1), known, _bits_for(runs))
            cost, near = fits.near_fits(lam, start, fit.first, terms, bits := _bits_for(runs))
            check_cost(cost, "this expansion", f"a later start, {_ADVICE}")
            runs += _singles(lam, range(start + 1, near[0].first if near else fit.first), known, bits)
            runs += [run for stretch in near for run in _near_runs(stretch, known)]
        return _summary(known, runs)


def _bits_for(runs: Sequence[arb]) -> float:
    return _SHARPNESS_BITS - max(map(clamped_magnitude, runs))
