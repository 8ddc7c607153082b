"""The circle |t| = r of the contour, as a sum over the coefficients h_k of H = (1−t)^a (1+t)^b P² log P.

Its cost grows like the degree. docs/proofs/contour.md has the proofs.
"""

import math
from fractions import Fraction
from itertools import accumulate, repeat
from operator import floordiv, mul

from flint import arb, fmpz

from precise_entropy.balls.context import current_precision
from precise_entropy.balls.convert import ball, log2, magnitude, plus_minus, power_of_two
from precise_entropy.balls.fixed import FixedSeries
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.balls.series import binomial_series
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour.arc_bounds import arc_tail, coefficient_size, quotient_sum_error


def tail_bound(form: CircleForm, log_norm: arb, radius: Fraction, terms: int) -> arb:
    """A bound on what the terms from k = `terms` on add to `arc_sum`, for terms > s."""
    return arc_tail(form, coefficient_size(form.degree, log_norm), radius, terms)


def estimated_terms(form: CircleForm, radius: Fraction, bits: int) -> int:
    return math.floor(form.s) + 2 + math.ceil((max(bits, 0) + 4) / -math.log1p(radius - 1) * math.log(2))


def estimated_bits(form: CircleForm, radius: Fraction, bits: int) -> int:
    """The bits after the point that the series need, less those that 1/(LZ) asks for."""
    weight = (abs(form.a) + abs(form.b)) * math.log2(1 + radius)
    lost = form.estimated_log_loss(float(radius)) + weight + log2(form.s + max(bits, 0) + 2) + 6
    return math.ceil(bits - float(form.s) * math.log1p(radius - 1) / math.log(2) + lost)


def arc_sum(
    form: CircleForm, log_norm: arb, log_scale: arb, radius: Fraction, bits: int, terms: int | None = None
) -> arb:
    """Σ h_k r^(k−s) (σ_a + (−1)^k σ_b)/(k−s)/(πLZ), with σ_a = sin(πa/2). Any `terms` > s + 1 is a proof.

    `log_norm` is ln L and `log_scale` is −ln(πLZ).
    """
    if terms is None:
        terms = estimated_terms(form, radius, bits)
        surplus = -magnitude(tail_bound(form, log_norm, radius, terms)) - bits
        terms = max(terms - math.floor(min(surplus / -log2(radius), terms)), math.floor(form.s) + 2)
    point_bits = max(estimated_bits(form, radius, bits) + math.ceil(float(log_scale) / math.log(2)), 8)
    growth = form.estimated_growth(float(radius)) + float(abs(form.a) + abs(form.b))
    if form.b:  # The radii in the weight's recurrence grow like the terms of (1 − t)^-|a − b|.
        growth += float(abs(form.a - form.b)) * -log2(1 - radius)
    headroom = math.ceil(growth) + 3 * terms.bit_length()
    factor = (log_scale - ball(form.s) * ball(radius).log()).exp()

    def attempt() -> arb:
        return factor * _weighted_sum(
            form, _scaled_coefficients(form, radius, terms, current_precision() - headroom)
        )

    total = with_enough_precision(attempt, point_bits + headroom, bits)
    return total + plus_minus(tail_bound(form, log_norm, radius, terms))


def _scaled_coefficients(form: CircleForm, radius: Fraction, terms: int, bits: int) -> FixedSeries:
    """H(rt)."""
    r = ball(radius)
    powers = accumulate(repeat(r), mul, initial=arb(1))
    polynomial = FixedSeries.from_balls(list(map(mul, form.coefficients(), powers)), bits, terms)
    density = polynomial * polynomial
    if not (form.b or form.has_polynomial_weight):
        density *= FixedSeries.binomial(form.a, radius, bits, terms)
    elif form.a or form.b:
        density *= FixedSeries.from_balls(_weight_series(form, r, terms), bits, terms)
    return density * polynomial.log()


def _weight_series(form: CircleForm, r: arb, terms: int) -> list[arb]:
    """(1 − rt)^a (1 + rt)^b"""
    if form.b == 0:
        return binomial_series(ball(form.a), -r, terms)
    if form.has_polynomial_weight:
        terms = min(terms, int(form.a + form.b) + 1)
    # (k + 1) W_{k+1} = (b − a) r W_k + (k − 1 − a − b) r² W_{k−1}
    skew, square = ball(form.b - form.a) * r, r * r
    factor, found = ball(-1 - form.a - form.b) * square, [arb(0), arb(1)]
    for k in range(1, terms):
        found.append((skew * found[-1] + factor * found[-2]) / k)
        factor += square
    return found[1:]


def _weighted_sum(form: CircleForm, series: FixedSeries) -> arb:
    """Σ series_k (σ_a + (−1)^k σ_b)/(k − s)."""
    p, q, nearest = form.s.numerator, form.s.denominator, round(form.s)
    # Near k = s the quotient is −π cos(π(a + d)/2) sinc(πd/2) with d = k − s, which has no pole.
    offset = nearest - form.s
    total = -arb.pi() * ball((form.a + offset) / 2).cos_pi() * ball(offset / 2).sinc_pi() * series[nearest]
    numerators = (series.integers * q).coeffs()
    divisors = list(range(-p, len(numerators) * q - p, q))
    if nearest < len(numerators):
        numerators[nearest], divisors[nearest] = fmpz(0), 1
    quotients = list(map(floordiv, numerators, divisors))
    unit = power_of_two(-series.bits)
    error = plus_minus(quotient_sum_error(series.error, series.length, unit))
    even, odd = (arb(sum(quotients[parity::2])) * unit + error for parity in (0, 1))
    return total + ball(form.a / 2).sin_pi() * (even + odd) + ball(form.b / 2).sin_pi() * (even - odd)
