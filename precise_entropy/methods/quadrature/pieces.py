"""One piece of the quadrature: a Taylor series of p_n² w ln p_n² on a disc, and its remainder.

On a disc of centre c and radius R, with x = c + Rξ, the integrand is |ξ|^power · exp(ℓ(ξ)) · g(ξ), plus
the same with ln ξ² for g if c is a zero. Both ℓ and g are analytic for |ξ| ≤ 1.
See docs/proofs/quadrature.md.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, magnitude, plus_minus, power_of_two
from precise_entropy.balls.series import divided_by_index, series_exp, series_log, series_product
from precise_entropy.errors import StepError
from precise_entropy.families import Classical
from precise_entropy.families.bounds import slope_ratio
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.limits import MAX_DISC_HALVINGS
from precise_entropy.methods.integral import PowerKernel
from precise_entropy.methods.quadrature import bounds

_CLEARANCE = 0.9
"""The share of the distance to the nearest singularity that a disc may take."""


@dataclass(frozen=True)
class Disc:
    """Where a series is taken. q is the monic polynomial, divided by x − c if the centre c is a zero."""

    centre: arb
    radius: arb
    start: tuple[arb, arb]
    """The monic polynomial and its derivative at the centre."""
    is_zero: bool
    end: int | None
    """The centre, if it is an end of the support."""
    growth: arb
    """A bound on Re(ℓ(ξ) − ℓ(0)) for |ξ| ≤ 1."""
    log_variation: arb
    """A bound on |g(ξ) − g(0)| for |ξ| ≤ 1."""

    def point_at(self, xi: float) -> arb:
        return (self.centre + self.radius * xi).mid()


class DiscIntegrand:
    """p_n² w ln p_n², with the zeros of p_n and the error allowed to each piece.

    With a `power` it is |p_n|^2q times that kernel's weight instead, over exp(`offset`).
    """

    def __init__(self, polynomial: Classical, bits: int, power: PowerKernel | None = None) -> None:
        self.polynomial, self.monic = polynomial, Monic(polynomial)
        self.zeros = certified_zeros(self.monic)
        self.tolerance = power_of_two(-bits)
        self._bits = bits
        self._growth_budget = max(bits, 0) / 6 + 26
        self._weight = (power and power.weight) or self.polynomial.weight
        self._linear, self._quadratic = ball(self._weight.linear), ball(self._weight.quadratic)
        self._order, self._has_log = ball(power.order if power else 1), power is None
        self.is_symmetric = (
            polynomial.is_symmetric and len({exponent for _, exponent in self._weight.ends}) < 2
        )
        self._ends = [(point, ball(exponent)) for point, exponent in self._weight.ends]
        self._end_powers = {point: ball(exponent + 1) for point, exponent in self._weight.ends}
        self._sigma = self.polynomial.equation.sigma
        self._tau = [ball(coefficient) for coefficient in self.polynomial.equation.tau]
        self._log_norm = self.polynomial.log_monic_norm()
        self._log_mass, self.offset = self.polynomial.log_mass(), arb(0)
        if power is not None:
            self.offset = self._rough_logarithm()

    def _rough_logarithm(self) -> arb:
        """About that of the integral, from points between the zeros and beyond them. It chooses cost only."""
        zeros, spread = [zero.point for zero in self.zeros], ball(self.polynomial.recurrence(1)[1]).sqrt()
        samples = [((left + right) / 2, right - left) for left, right in pairwise(zeros)]
        found = [self._log_density(x.mid()) + width.log() for x, width in samples]
        for x, direction, end in ((zeros[0], -1, self._weight.left), (zeros[-1], 1, self._weight.right)):
            stride, last = spread / len(zeros), arb.neg_inf()
            for _ in range(MAX_DISC_HALVINGS):
                stride = stride * 1.1 if end is None else (stride * 1.1).min(abs(end[0] - x) / 2)
                x = (x + direction * stride).mid()
                found.append(self._log_density(x) + stride.log())
                if not found[-1] > last:
                    break
                last = found[-1]
        return max((value.mid() for value in found if value.is_finite()), default=arb(0))

    def _log_density(self, x: arb) -> arb:
        log_square = 2 * abs(self.monic.jet(x, 2)[0]).log() - self._log_norm
        return self._order * log_square + self._log_weight(x, None, arb(1))

    def disc_at_zero(self, index: int) -> Disc:
        zero = self.zeros[index]
        distance = self._distance(zero.ball, index - 1, index + 1, end=None)
        slope = zero.slope * slope_ratio(self.polynomial.degree, zero.ball.rad(), distance)
        return self._largest_disc(zero.ball, (arb(0), slope), distance, is_zero=True, end=None)

    def disc_at_end(self, direction: int) -> Disc | None:
        end = self._weight.right if direction > 0 else self._weight.left
        if end is None:
            return None
        centre, zeros_below = arb(end[0]), self.polynomial.degree if direction > 0 else 0
        value, slope = self.monic.jet(centre, 2)
        distance = self._distance(centre, zeros_below - 1, zeros_below, end[0])
        return self._largest_disc(centre, (value, slope), distance, is_zero=False, end=end[0])

    def disc_over(self, centre: arb, half_width: arb, zeros_below: int) -> Disc | None:
        """A disc at least twice as wide as a regular interval, or None if the interval must be split."""
        distance = self._distance(centre, zeros_below - 1, zeros_below, end=None)
        radius = (distance * _CLEARANCE).min(4 * half_width).mid()
        if not radius > 2 * half_width:
            return None
        value, slope = self.monic.jet(centre, 2)
        disc = self._disc(centre, radius, (value, slope), distance, is_zero=False, end=None)
        if not disc.growth.is_finite():
            raise StepError("the precision is too low to evaluate the polynomial")
        return disc if self._is_tame(disc) else None

    def integrate(self, disc: Disc, left: arb, right: arb, terms: int | None = None) -> arb:
        """The integral over [left, right], which holds the centre. It is a proof for any count of terms."""
        widths = [(disc.centre - left) / disc.radius, (right - disc.centre) / disc.radius]
        sides = [(sign, width) for sign, width in zip((-1, 1), widths, strict=True) if not width.is_zero()]
        if not all(0 < width < 1 for _, width in sides):
            return arb.nan()
        # |ξ|^power integrates to ξ^order/order.
        order = self._end_powers[disc.end] if disc.end is not None else 2 * self._order * disc.is_zero + 1
        lead = disc.start[1] * disc.radius if disc.is_zero else disc.start[0]
        log_square = 2 * abs(lead).log() - self._log_norm
        scale = (
            disc.radius
            * (self._order * log_square + self._log_weight(disc.centre, disc.end, disc.radius)).exp()
        )

        # Cauchy: the coefficients of exp(ℓ − ℓ(0))·g are at most exp(growth)·max|g|.
        envelope = scale * disc.growth.exp()
        log_bound = abs(log_square) + disc.log_variation if self._has_log else arb(1)
        if terms is None:
            widest = max(magnitude(width) for _, width in sides)
            needed = (magnitude(envelope * (log_bound + 4) / order) + self._bits + 1) / -widest
            if not needed < math.inf:
                return arb.nan()
            terms = max(math.ceil(needed), 1)
        density, logarithm = self._series(disc, terms)
        logarithm[0] = log_square
        smooth = arb_poly(
            divided_by_index(series_product(density, logarithm, terms) if self._has_log else density, order)
        )
        if disc.is_zero and self._has_log:
            integrated = divided_by_index(density, 3)
            once, twice = arb_poly(integrated), arb_poly(divided_by_index(integrated, 3))
        total = arb(0)
        for sign, width in sides:
            part, factor = smooth(sign * width), log_bound
            if disc.is_zero and self._has_log:
                # ∫_0^h ξ^(k−1) ln ξ² dξ = 2h^k (ln h/k − 1/k²)
                part += 2 * (width.log() * once(sign * width) - twice(sign * width))
                factor += bounds.mean_log_square(width)
            remainder = bounds.piece_remainder(envelope * factor, width, order, terms)
            total += (scale * part + plus_minus(remainder)) * width**order
        return total

    def tail_bound(self, start: arb, direction: int) -> arb:
        """A bound on ∫|integrand| from `start`, beyond every zero, to the end; infinite if none is found."""
        value, slope = self.monic.jet(start, 2)
        rise = bounds.rise_of_logarithm(value, slope)
        decay = direction * (self._linear + 2 * self._quadratic * start) - self._order * rise
        for (point, exponent), (_, exact) in zip(self._ends, self._weight.ends, strict=True):
            if exact >= 0:
                decay -= direction * exponent / (start - point)  # A concave logarithm is below its tangent.
            elif not direction * (start - point) > 0:
                return arb.pos_inf()  # The factor is unbounded ahead; behind, it only falls.
        if not decay > 0:
            return arb.pos_inf()
        log_square = 2 * abs(value).log() - self._log_norm
        density = (self._order * log_square + self._log_weight(start, None, arb(1))).exp()
        return (
            density * bounds.falling_integral(log_square, rise, decay) if self._has_log else density / decay
        )

    def _is_tame(self, disc: Disc) -> bool:
        """Whether the series on the disc will cancel few bits. It chooses cost only."""
        return disc.growth + disc.log_variation * self._order.max(1) * 3 / 4 < self._growth_budget

    def _distance(self, x: arb, below: int, above: int, end: int | None) -> arb:
        """A lower bound on the distance from x to two of the zeros and to the ends other than `end`."""
        gaps = [x - self.zeros[below].ball] if below >= 0 else []
        gaps += [self.zeros[above].ball - x] if above < len(self.zeros) else []
        gaps += [abs(x - point) for point, _ in self._ends if point != end]
        if not all(gap > 0 for gap in gaps):
            raise StepError("the precision is too low to separate a point from a zero")
        return min((gap.lower() for gap in gaps), default=arb(2))

    def _largest_disc(
        self, centre: arb, start: tuple[arb, arb], distance: arb, is_zero: bool, end: int | None
    ) -> Disc:
        radius = (distance * _CLEARANCE).mid()
        for _ in range(MAX_DISC_HALVINGS):
            disc = self._disc(centre, radius, start, distance, is_zero, end)
            if self._is_tame(disc):
                return disc
            if not disc.growth.is_finite():
                break
            radius = radius / 2
        raise StepError("the precision is too low to bound the integrand")

    def _disc(
        self, centre: arb, radius: arb, start: tuple[arb, arb], distance: arb, is_zero: bool, end: int | None
    ) -> Disc:
        _, first, second = self._unit_series(centre, radius, start, is_zero, end, 3)
        squares = bounds.zero_squares(first, second)
        # The linear terms nearly cancel, so they are added before their modulus is taken.
        linear, growth = 2 * self._order * first, self._order * squares
        linear -= radius * (self._linear + 2 * self._quadratic * centre)
        growth += self._quadratic * radius * radius
        for point, exponent in self._ends:
            if point != end:
                v = radius / (centre - point)
                linear += exponent * v
                growth += bounds.factor_excess(exponent, v)
        log_variation = bounds.log_variation(first, squares, radius / distance)
        return Disc(centre, radius, start, is_zero, end, growth + abs(linear), log_variation)

    def _unit_series(
        self, centre: arb, radius: arb, start: tuple[arb, arb], is_zero: bool, end: int | None, terms: int
    ) -> list[arb]:
        """The first coefficients of q(c + Rξ)/q(c), by the differential equation."""
        n = self.polynomial.degree
        (sigma0, sigma1, sigma2), (tau0, tau1) = self._sigma, self._tau
        sigma_slope, tau = sigma1 + 2 * sigma2 * centre, tau0 + tau1 * centre
        found = [arb(0), arb(1)] if is_zero else [arb(1), start[1] / start[0] * radius]
        length = terms + is_zero
        if end is not None:
            for k in range(1, min(length - 1, n)):
                eigenvalue = (n - k) * (tau1 + sigma2 * (k + n - 1))
                found.append(found[-1] * radius * eigenvalue / ((k + 1) * (tau + sigma_slope * k)))
        else:
            step = radius / (sigma0 + centre * (sigma1 + sigma2 * centre))
            sigma_slope, tau, step = sigma_slope * step, tau * step, step * radius
            for k in range(min(length - 2, n - 1)):
                lower = step * (tau1 + sigma2 * (k + n - 1)) * (n - k) / (k + 1)
                found.append((lower * found[-2] - (tau + sigma_slope * k) * found[-1]) / (k + 2))
        found += [arb(0)] * (length - len(found))
        return found[is_zero:length]

    def _series(self, disc: Disc, terms: int) -> tuple[list[arb], list[arb]]:
        """The series of exp(ℓ − ℓ(0)) and of g − g(0)."""
        unit = self._unit_series(disc.centre, disc.radius, disc.start, disc.is_zero, disc.end, terms)
        logarithm = [2 * term for term in series_log(unit, terms)]
        if self._order == 1:
            square = (arb_poly(unit) * arb_poly(unit)).coeffs()
        else:
            square = series_exp([self._order * term for term in logarithm], terms)
        return series_product(square, self._weight_series(disc, terms), terms), logarithm

    def _weight_series(self, disc: Disc, terms: int) -> list[arb]:
        """The series of the weight's smooth part over its value at the centre, from below·w′ = above·w."""
        linear = self._linear + 2 * self._quadratic * disc.centre
        above = arb_poly([linear, 2 * self._quadratic * disc.radius]) * -disc.radius
        below = arb_poly([1])
        for point, exponent in self._ends:
            if point != disc.end and not exponent.is_zero():
                v = disc.radius / (disc.centre - point)
                above, below = above * arb_poly([1, v]) + below * (exponent * v), below * arb_poly([1, v])
        # A classical weight leaves `above` linear.
        (above0, above1), (below1, below2) = (above[0], above[1]), (below[1], below[2])
        found = [arb(0), arb(1)]
        for k in range(terms - 1 if above.length() else 0):
            found.append(
                ((above0 - below1 * k) * found[-1] + (above1 - below2 * (k - 1)) * found[-2]) / (k + 1)
            )
        return found[1:]

    def _log_weight(self, x: arb, end: int | None, radius: arb) -> arb:
        """ln w(x), with R in place of the distance to `end`."""
        total = -self._log_mass - self.offset - x * (self._linear + self._quadratic * x)
        for point, exponent in self._ends:
            total += exponent * (radius if point == end else abs(x - point)).log()
        return total
