"""The slit of the contour: ∫_r^1 t^(−s−1) H(t) dt. docs/proofs/contour.md has the proofs.

With t = exp(−v), w = sinh(v/2) and y = w², it is 2^(a+b) P(1)² ∫ y^α (1+y)^β f(y)² log P dy, where
f(y) = 2F1(−m, m+α+β+1; α+1; −y) has positive coefficients and negative zeros, and
log P = ln P(1) + ln f + (odd/2) ln(1+y) − N asinh w.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from flint import arb, arb_poly

from precise_entropy.balls.bounds import cauchy_tail
from precise_entropy.balls.convert import ball, magnitude, plus_minus
from precise_entropy.balls.series import binomial_series, divided_by_index, series_log, series_product
from precise_entropy.families.circle import CircleForm
from precise_entropy.integration.gauss import gauss_legendre
from precise_entropy.methods.contour import slit_bounds as bounds
from precise_entropy.methods.contour.end_series import EndSeries
from precise_entropy.progress import track

_START_SHARE = 16
"""The first piece covers this part of its disc's radius in y, and gains log2 of it in bits a term."""
_PIECE_RATIO = 8
"""The largest ratio of the ends of a Gauss–Legendre piece, in w."""


class Slit:
    """The integral at one end, times exp(log_scale), in pieces that each aim at an error of 2^-bits."""

    def __init__(self, form: CircleForm, log_scale: arb, bits: int) -> None:
        self._form, self._bits = form, bits
        self.series = EndSeries(form)
        self.log_at_one = form.log_value_at_one()
        self._scale = (log_scale + 2 * self.log_at_one + ball(form.a + form.b) * arb.const_log2()).exp()
        self._beta, self._a = ball(form.beta), ball(form.a)
        # The zeros −y_j of f have Σ 1/y_j = f′(0), so the disc stays 1/4 short of the nearest one.
        self._slope = Fraction(form.pairs * (form.pairs + form.alpha + form.beta + 1), form.alpha + 1)
        self._radius = 1 / max(self._slope * 4 / 3, abs(form.beta), Fraction(2))

    def integral(self, root_radius: Fraction) -> arb:
        """From t = root_radius² to 1."""
        end = ball((1 / root_radius - root_radius) / 2)
        start = ball(self._radius / _START_SHARE).sqrt().mid()
        if not start < end:
            return self.first_piece(end)
        span = magnitude(end / start)
        count = max(math.ceil(span / math.log2(_PIECE_RATIO)), 1)
        ratio = 2 ** (span / count)
        points = [start]
        for _ in range(count - 1):
            points.append((points[-1] * ratio).mid())
        points.append(end)
        total = self.first_piece(start)
        for index in track(range(count), "slit"):
            total += self.piece(points[index], points[index + 1])
        return total

    def first_piece(self, end: arb, terms: int | None = None) -> arb:
        """From w = 0 to `end`, by Taylor series in y against y^α and y^(α+1/2). Any `terms` is a proof."""
        form, radius, y = self._form, ball(self._radius), end * end
        order, share = ball(form.alpha + 1), y / radius
        if not share < 1:
            return arb.nan()
        front = self._scale * y**order
        reach = ball(self._slope) * radius
        log_size = bounds.disc_logarithm(self.log_at_one, reach, radius, form.degree, end)
        largest = front / order * bounds.disc_density(reach, self._beta, radius) * log_size
        if terms is None:
            needed = (magnitude(cauchy_tail(largest, share, 0)) + self._bits) / -magnitude(share)
            if not needed < math.inf:
                return arb.nan()
            terms = max(math.ceil(needed), 1)
        f = self.series.terms(terms)
        density = series_product(f, f, terms)
        if form.beta:
            density = series_product(density, binomial_series(self._beta, arb(1), terms), terms)
        logarithm = series_log(f, terms)
        logarithm[0] = self.log_at_one
        asinh = [arb(1)]
        for k in range(1, terms):
            asinh.append(asinh[-1] * -((2 * k - 1) ** 2) / (2 * k * (2 * k + 1)))
            if form.odd:
                logarithm[k] += arb(1 if k % 2 else -1) / (2 * k)
        even = arb_poly(divided_by_index(series_product(density, logarithm, terms), order))
        root = arb_poly(divided_by_index(series_product(density, asinh, terms), order + 0.5))
        return front * (even(y) - form.degree * end * root(y)) + plus_minus(
            cauchy_tail(largest, share, terms)
        )

    def piece(self, left: arb, right: arb, nodes: int | None = None, terms: int | None = None) -> arb:
        """From w = left to right, by Gauss–Legendre. Any even `nodes` and any `terms` are a proof."""
        centre, half_width = (left + right) / 2, (right - left) / 2
        # The ellipse lies in Re w ≥ near and |w| ≤ far. All the singularities are on Re w = 0.
        near = left / 16
        axis = centre - near
        far = centre + axis
        y, widest = right * right, far * far
        if terms is None:
            # f(y)² is about as large as t^-s.
            terms = self.series.count_for(y, widest, self._bits + self._size(right) + 16)
        f = arb_poly(self.series.terms(terms))
        largest = f(widest) + self.series.tail_bound(terms, widest)
        degree = self._form.degree
        log_size = bounds.real_logarithm(self.log_at_one, largest, degree, far)
        log_size += (
            bounds.logarithm_speed(degree, near) * axis
        )  # No point is further than that from the centre.
        bound = (
            2
            * self._scale
            * bounds.ellipse_weight(self._a, self._beta, near, far)
            * largest
            * largest
            * log_size
        )
        integrand = self._integrand(f + plus_minus(self.series.tail_bound(terms, y)))
        return gauss_legendre(integrand, centre, half_width, axis / half_width, bound, self._bits, nodes)

    def _size(self, w: arb) -> float:
        return float(self._form.s) * 2 * math.asinh(float(w)) / math.log(2)

    def _integrand(self, f: arb_poly) -> Callable[[arb], arb]:
        a, beta, odd, degree = self._a, self._beta, self._form.odd, self._form.degree
        scale, log_at_one, one = 2 * self._scale, self.log_at_one, arb(1)

        def integrand(w: arb) -> arb:
            y = w * w
            value, cosh_square = f(y), one + y
            logarithm = log_at_one + (value * cosh_square.sqrt() if odd else value).log() - w.asinh() * degree
            return scale * w**a * cosh_square**beta * value * value * logarithm

        return integrand
