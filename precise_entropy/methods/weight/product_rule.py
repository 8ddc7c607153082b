"""The method `product-rule`: integrals of p_n² times logarithms of distances, against a weight.

On each piece the logarithms of the nearby points are integrated exactly against an interpolant.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import acb, arb, arb_poly

from precise_entropy.balls.context import current_precision
from precise_entropy.balls.convert import clamped_magnitude, plus_minus
from precise_entropy.families.bounds import majorant
from precise_entropy.formulas.constants import is_zero
from precise_entropy.formulas.tree import Node
from precise_entropy.formulas.values import value_of
from precise_entropy.integration.bounds import gauss_legendre_error
from precise_entropy.integration.ellipses import Ellipse, best_ellipse
from precise_entropy.methods.integral import ENTROPY, Kernel, PowerKernel
from precise_entropy.methods.weight import logarithms
from precise_entropy.methods.weight.common import entropy_at_masses, weight_method
from precise_entropy.methods.weight.powers import log_power
from precise_entropy.weights import WeightPolynomial, bounds
from precise_entropy.weights.charts import Chart
from precise_entropy.weights.pieces import ChartPiece, ChartTail, Logarithmic, Part, cover
from precise_entropy.weights.polynomial import Factored

_SHARE = 0.8
"""A point is far if the disc round the ellipse reaches at most this share of the way to it."""
_WIDEST = 2.75
_GUARD_BITS = 8


@dataclass(frozen=True)
class LogIntegrand:
    """front·Π(v − zero)²·(constant + Σ ln|v − point|), in a chart's variable."""

    front: arb
    zeros: list[arb]
    constant: arb
    points: list[arb]
    bits: float
    """The tolerance of a part is 2^-bits."""

    def accept(self, part: Part) -> arb | None:
        return self._tail(part) if isinstance(part, ChartTail) else self._piece(part)

    def _tail(self, tail: ChartTail) -> arb | None:
        edge, order = tail.edge, 2 * len(self.zeros) * tail.end.is_infinite
        if not (integral := tail.integral(order)).is_finite():
            return None
        largest = self.front * math.prod((abs(zero) + edge for zero in self.zeros), start=arb(1)) ** 2
        if self.points is self.zeros:  # The bracket is half the logarithm of what stands before it.
            error = integral * bounds.growing_y_log_y(largest, order) / 2
        else:
            logs = (bounds.log_distance_in_tail(point, edge, tail.end.is_infinite) for point in self.points)
            error = integral * largest * sum(logs, abs(self.constant))
        return plus_minus(error) if clamped_magnitude(error) < -self.bits else None

    def _piece(self, piece: ChartPiece) -> arb | None:
        most = current_precision() / 5 + 16
        if not best_ellipse(lambda axis: 0 if piece.largest(axis).is_finite() else math.inf, most):
            return None
        local = _Local(self, piece)
        widest = _WIDEST if local.nearest < 4 * _WIDEST and not isinstance(piece, Logarithmic) else math.inf
        ellipse = best_ellipse(lambda axis: local.excess(axis) + self.bits, most, widest)
        return None if ellipse is None else local.integral(ellipse)


class _Local:
    """An integrand in a piece's variable s."""

    def __init__(self, whole: LogIntegrand, piece: ChartPiece) -> None:
        (centre, radius), self._piece = piece.frame(), piece
        zeros = [(zero - centre) / radius for zero in whole.zeros]
        points = zeros if whole.points is whole.zeros else [(z - centre) / radius for z in whole.points]
        self._polynomial = arb_poly.from_roots(zeros) * (whole.front.sqrt() * radius ** len(zeros))
        self._majorant = majorant(self._polynomial)
        self._constant = whole.constant + len(points) * radius.log()
        # On a logarithmic piece ln s is analytic, so a point at the end itself is neither near nor far.
        self._points = [z for z in points if not (isinstance(piece, Logarithmic) and z.is_zero())]
        self._at_end = len(points) - len(self._points)
        self.nearest = min((z.abs_lower() for z in self._points), default=arb.pos_inf())

    def _largest(self, axis: float) -> arb:
        """p_n² times the density."""
        return self._piece.largest(axis) * self._majorant(self._piece.reach(axis)) ** 2

    def excess(self, axis: float) -> float:
        is_too_near = not self._piece.reach(axis) < _SHARE * 0.99 * self.nearest
        if is_too_near and self._points and isinstance(self._piece, Logarithmic):
            return math.inf
        return clamped_magnitude(self._largest(axis)) + math.log2(2 * len(self._points) + 4)

    def integral(self, ellipse: Ellipse) -> arb:
        piece, reach = self._piece, self._piece.reach(ellipse.axis)
        is_far = [reach < _SHARE * abs(z) for z in self._points]
        far, near = ([z for z, flag in zip(self._points, is_far, strict=True) if flag == k] for k in (1, 0))
        product, largest = arb_poly.from_roots(far), self._largest(ellipse.axis)
        bracket = abs(self._constant + abs(product[0]).log()) + bounds.log_of_factors(len(far), arb(_SHARE))
        if isinstance(piece, Logarithmic):
            if near:
                raise AssertionError("a logarithmic piece has a point near it")
            bracket += self._at_end * piece.half_length() * (1 + arb(ellipse.axis))

        def both(s: arb, density: arb) -> tuple[arb, arb]:
            value, distance = self._polynomial(s), abs(product(s))
            share = value * value * density
            return share, share * (
                self._constant + (distance * s**self._at_end if self._at_end else distance).log()
            )

        if not near:
            total = sum((both(*sample)[1] for sample in piece.gauss(ellipse.count)), arb(0))
            return total + plus_minus(gauss_legendre_error(largest * bracket, ellipse.rho, ellipse.count))
        degree = max(2 * ellipse.count, 2)
        with piece.sampling_precision():
            samples = piece.samples(logarithms.chebyshev_points(degree, current_precision()))
        series = logarithms.chebyshev_coefficients([acb(*both(*sample)) for sample in samples])
        error = bounds.interpolation_error(largest, ellipse.rho, degree)
        smooth = logarithms.plain_integral([c.imag for c in series]) + plus_minus(2 * error * bracket)
        return smooth + logarithms.log_integrals([c.real for c in series], error, near)


def log_integral(
    polynomial: WeightPolynomial,
    charts: Iterable[Chart],
    factored: Factored,
    constant: arb,
    points: Sequence[Node] | None,
    bits: int,
) -> arb:
    """∫ p_n²·(constant + Σ ln|x − point|) against the charts' formulas, over the mass, to about 2^-bits.

    With no list of points they are the zeros, and the constant must make the bracket ln|p_n|.
    """
    total, n = arb(0), polynomial.degree
    for chart in charts:
        offset, scale = chart.frame(polynomial.measure.centre)
        zeros = [(zero - offset) / scale for zero in factored.zeros]
        local = zeros if points is None else [_in_chart(point, chart) for point in points]
        integrand = LogIntegrand(
            abs(scale) ** (2 * n) * factored.mass / factored.norm,
            zeros,
            constant + len(local) * abs(scale).log(),
            local,
            bits + _GUARD_BITS - clamped_magnitude(factored.mass),
        )
        total += sum(cover([chart], integrand.accept, spare=4 * (max(bits, 0) + 2 * n)), arb(0))
    return total / factored.mass


def _in_chart(point: Node, chart: Chart) -> arb:
    return arb(0) if is_zero(point - chart.origin) else value_of((point - chart.origin) / chart.scale)


def _integrate(kernel: Kernel, polynomial: WeightPolynomial, bits: int) -> arb:
    if isinstance(kernel, PowerKernel):
        return log_power(polynomial, kernel, bits, cuts_at_zeros=True)
    measure, factored = polynomial.measure, polynomial.factored()
    if kernel != ENTROPY:
        found = log_integral(polynomial, measure.log_charts, factored, arb(1), [], bits)
        return factored.mass.log() - measure.copies * found
    leading = factored.mass / factored.norm
    found = log_integral(polynomial, measure.charts, factored, leading.log() / 2, None, bits)
    return entropy_at_masses(polynomial, factored, bits) / factored.mass - 2 * measure.copies * found


def potential_ball(polynomial: WeightPolynomial, point: Node, bits: int) -> arb:
    """−∫ ln|point − x| p_n² dμ."""
    measure, factored = polynomial.measure, polynomial.factored()
    charts = measure.charts + [measure.mirrored(chart) for chart in measure.charts if measure.copies == 2]
    total = log_integral(polynomial, charts, factored, arb(0), [point], bits)
    if measure.masses.tails:
        raise ValueError("the potential is not offered for a measure on infinitely many integers")
    for place, mass in measure.masses.exact():
        share = value_of(mass) * factored.square(value_of(place - measure.centre)) / factored.mass
        total += share * abs(value_of(place - point)).log()
    return -total


METHOD = weight_method(_integrate, lambda n, bits: (20 + n) * bits)
