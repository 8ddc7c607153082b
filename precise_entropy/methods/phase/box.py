"""The infinite well in momentum: arches near the two peaks, and an average over the rest.

With θ = (p − nπ)/2 and N = nπ, the density is g·sin²θ, where g = (πn²/4)/(θ(θ + N))². It is even about
θ = −N/2, so an integral is four times that over θ ≥ −N/2. docs/proofs/powers.md has the proofs.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from flint import arb, arb_series

from precise_entropy.balls.convert import ball, log2, magnitude, plus_minus, power_of_two
from precise_entropy.balls.series import binomial_series, series_log, series_product
from precise_entropy.integration.gauss import gauss_legendre, rule_bits, signed_nodes
from precise_entropy.integration.growth import FAR, Growth
from precise_entropy.integration.integrands import Integrand
from precise_entropy.integration.pieces import Piece
from precise_entropy.integration.support import Support
from precise_entropy.methods.phase import box_bounds as bounds
from precise_entropy.methods.phase.averaging import Junction, periodic_factor
from precise_entropy.methods.phase.bulk_bounds import averaging_error
from precise_entropy.methods.phase.peaks import near_peaks
from precise_entropy.progress import track

_LINE = Support((), arb(0), starts_at_end=False)
_ARCHES_A_BIT = 0.19


def arches_for(bits: int) -> int:
    return math.ceil(_ARCHES_A_BIT * bits) + 4


class Box:
    """One integrand, which has no tilt and an order above 1/4, to about 2^-bits of its size."""

    def __init__(self, n: int, integrand: Integrand, bits: int) -> None:
        self._n, self._integrand, self._order, self._bits = n, integrand, ball(integrand.order), bits
        self._front, self._far = arb.pi() * n * n / 4, arb.pi() * n

    def integral(self, arches: int) -> arb:
        """Any count of arches on each side of θ = 0, from 2 up, is a proof."""
        n, start = self._n, arb.pi() * arches
        has_middle = n > 2 * arches + 4
        pieces = [(self._arch(k), 1.0) for k in range(-arches if has_middle else -((n + 1) // 2), arches)]
        if n % 2 and not has_middle:
            pieces[0] = pieces[0][0], 0.5  # The centre of symmetry is in the middle of this arch.
        pieces, rest = near_peaks(pieces, self._integrand, self._bits)
        tolerance = max(piece.size(self._integrand).mid() for piece, _ in pieces) * power_of_two(-self._bits)
        values = [rest]
        values += [
            piece.integrate([self._integrand], [tolerance])[0] * share
            for piece, share in track(pieces, "pieces")
        ]
        turn, bits = self._far.max(start).upper(), self._bits - math.floor(self._bits + magnitude(tolerance))
        values += [self._junction(start, 1), *self._means(start, turn, 1, bits), self._last_mean(turn)]
        if has_middle:
            values += [self._junction(start, -1), *self._means(start, self._far / 2, -1, bits)]
        return 4 * sum(values, arb(0))

    def _smooth(self, t: arb, side: int) -> arb:
        """g at θ = side·t"""
        return self._front / (t * (self._far + side * t)) ** 2

    def _arch(self, k: int, left: Fraction = Fraction(0), right: Fraction = Fraction(1)) -> Piece:
        """From (k + left)π to (k + right)π, which is an arch or comes from halving one.

        The wave function is entire, and 0 at each multiple of π but 0 and −N.
        """
        a, b = (int(j.denominator == 1 and j not in (0, -self._n)) for j in (k + left, k + right))
        middle, reach = (left + right) / 2, (right - left) / 2
        first, second = ball(reach / (k + middle)), ball(reach / (k + self._n + middle))
        half, sine = arb.pi() * ball(reach), ball(middle).sin_pi()
        curvature = (half / sine) ** 2 - first * first - second * second - (a + b)
        slope = half * ball(middle).cos_pi() / sine + (b - a) - first - second
        centre = arb.pi() * ball(k + middle)
        return Piece(
            _LINE,
            centre,
            2 * half,
            (2 * a, 2 * b),
            False,
            (self._smooth(centre, 1) * sine * sine * 4 ** (a + b)).log(),
            Growth(slope, abs(curvature), arb(0), arb(3), FAR),
            partial(self._squares, k, ball(middle), ball(reach)),
            lambda: [self._arch(k, left, middle), self._arch(k, middle, right)],
        )

    def _squares(self, k: int, middle: arb, reach: arb, count: int, bits: int) -> list[arb]:
        places = (middle + reach * t for t in signed_nodes(count, bits))
        return [self._smooth((k + place) * arb.pi(), 1) * place.sin_pi() ** 2 for place in places]

    def _mean(self, side: int, t: arb) -> arb:
        """The mean of the integrand over a period"""
        size = self._smooth(t, side)
        plain, singular = periodic_factor(self._integrand.order, 1, rule_bits())
        return size**self._order * (
            singular[0] + plain[0] * size.log() if self._integrand.has_log else plain[0]
        )

    def _largest(self, t: arb, side: int, growth: int = 0) -> arb:
        return bounds.largest_near(self._smooth(t, side), self._order, self._integrand.has_log, growth)

    def _means(self, start: arb, stop: arb, side: int, bits: int) -> Iterator[arb]:
        """The ends of a piece have a ratio below 2, so that its ellipse is within 3t/4 of its centre t."""
        count = math.ceil(magnitude(stop / start) + 0.01)
        ratio = (stop / start) ** (arb(1) / count)
        for k in track(range(count), "bulk"):
            left = start * ratio**k
            centre, half = left * (ratio + 1) / 2, left * (ratio - 1) / 2
            if not half < centre / 3:
                yield arb.nan()
            yield gauss_legendre(
                partial(self._mean, side), centre, half, arb(2.25), self._largest(centre, side), bits
            )

    def _junction(self, start: arb, side: int) -> arb:
        """What the oscillations from |θ| = start on add to the mean."""
        radius, derivatives = start * 0.75, 4
        while (
            derivatives + 2 < 2 * radius
            and magnitude(averaging_error(radius, derivatives)) > -self._bits - 16
        ):
            derivatives += 2
        t = arb_series([start, start], prec=derivatives)
        log_size = self._front.log() - 2 * (t * (t * side + self._far)).log()
        smooth = (log_size * self._order).exp()
        junction = Junction(arb_series([1 / start], prec=derivatives), derivatives)
        plain, singular = periodic_factor(self._integrand.order, derivatives // 2 + 1, rule_bits())
        if self._integrand.has_log:
            total = junction.boundary_sum(smooth, singular) + junction.boundary_sum(smooth * log_size, plain)
        else:
            total = junction.boundary_sum(smooth, plain)
        # g falls, but no faster than t^-4; and (start/t)² integrates to start, with or without ln(t/start).
        return total + plus_minus(
            start * self._largest(start, side, 4) * averaging_error(radius, derivatives)
        )

    def _last_mean(self, start: arb) -> arb:
        """From θ = start ≥ N on, where u = θ + N/2 and g = front/(u⁴(1 − w)²) for w = (N/2u)²."""
        order, u = self._integrand.order, start + self._far / 2
        ratio, lead = (self._far / (2 * u)) ** 2, self._front / u**4
        terms = (
            math.ceil((self._bits + 2 * float(order) + 8 - log2(4 * order - 1)) / -magnitude(2 * ratio)) + 1
        )
        power = binomial_series(-2 * self._order, -ratio, terms)
        plain, singular = periodic_factor(order, 1, rule_bits())
        # ∫ (U/u)^m du = U/(m − 1) from U on, and with ln(u/U) it is U/(m − 1)².
        shares = [1 / ball(4 * order + 2 * k - 1) for k in range(terms + 1)]
        if self._integrand.has_log:
            logarithm = series_product(power, series_log([arb(1), -ratio], terms), terms)
            level = singular[0] + plain[0] * lead.log()
            rows = zip(power, logarithm, shares, strict=False)
            total = sum(((c * (level - 4 * plain[0] * s) - 2 * plain[0] * d) * s for c, d, s in rows), arb(0))
        else:
            total = plain[0] * sum((c * s for c, s in zip(power, shares, strict=False)), arb(0))
        log_lead = lead.log() if self._integrand.has_log else None
        remainder = bounds.series_rest(self._order, ratio, terms, log_lead) * shares[-1]
        return u * lead**self._order * (total + plus_minus(remainder))
