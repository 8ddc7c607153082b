"""∫ |p_n|^2q against a weight, or ∫ (p_n² w)^q dx. docs/proofs/weights.md has the proofs.

`product-rule` cuts each piece at the zeros, and takes their powers into its rules. `bisection` halves a
piece until it has no zero near it, or is negligible.
"""

import math
from fractions import Fraction
from functools import partial
from itertools import pairwise
from operator import mul

from flint import arb, arb_poly

from precise_entropy.balls.context import current_precision, working_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, plus_minus
from precise_entropy.formulas.tree import Node, X, power
from precise_entropy.formulas.values import value_of
from precise_entropy.integration import rules
from precise_entropy.integration.bounds import (
    ellipse_parameter,
    gauss_legendre_error,
    modulus_growth,
    rule_error,
)
from precise_entropy.integration.ellipses import NARROWEST_AXIS, best_ellipse
from precise_entropy.integration.gauss import rounded_count, rule_bits, signed_nodes
from precise_entropy.integration.halving import Point, TooManyPiecesError, between_zeros
from precise_entropy.methods.integral import PowerKernel
from precise_entropy.methods.weight.common import power_at_masses
from precise_entropy.weights import WeightPolynomial, bounds
from precise_entropy.weights.charts import Chart
from precise_entropy.weights.pieces import ChartPiece, ChartTail, Logarithmic, Part, cover
from precise_entropy.weights.survey import SURVEY_BITS

_SHARE = 0.9
"""An ellipse reaches at most this share of the way to a zero."""
_MOST_ZEROS = 3
_GUARD_BITS = 8
_SAMPLED = -0.3183


class Scale:
    """About log2 of the largest share of the integral that has been seen. It chooses cost only."""

    def __init__(self, bits: float) -> None:
        self.bits, self._seen = bits, -math.inf

    def note(self, share: arb) -> None:
        if share.is_finite() and share > 0:
            self._seen = max(self._seen, clamped_magnitude(share.lower()))

    def excess(self, bound: arb) -> float:
        """The bits by which it is above the tolerance."""
        return clamped_magnitude(bound) - self._seen + self.bits


class PowerIntegrand:
    """front·Π|v − zero|^2q, in a chart's variable."""

    def __init__(
        self, front: arb, zeros: list[arb], order: Fraction, scale: Scale, cuts_at_zeros: bool
    ) -> None:
        self._front, self._zeros, self._order, self._scale = front, zeros, order, scale
        self._power, self._cuts_at_zeros = ball(2 * order), cuts_at_zeros

    def accept(self, part: Part) -> arb | None:
        if isinstance(part, ChartTail):
            integral = part.integral(2 * self._order * len(self._zeros) * part.end.is_infinite)
            error = integral * self._front * bounds.largest_product(self._zeros, part.edge) ** self._power
            return plus_minus(error) if self._scale.excess(error) < 0 else None
        centre, radius = part.frame()
        zeros = [(zero - centre) / radius for zero in self._zeros]
        front = self._front * radius ** (self._power * len(zeros))
        [(s, density)] = part.samples([arb(_SAMPLED)])
        self._scale.note(
            front * density * abs(math.prod((s - z for z in zeros), start=arb(1))) ** self._power
        )
        error = (
            2 * front * part.largest(NARROWEST_AXIS) * bounds.largest_product(zeros, arb(1)) ** self._power
        )
        if self._scale.excess(error) < 0:
            return plus_minus(error)
        if self._cuts_at_zeros and not isinstance(part, Logarithmic):
            return self._between_zeros(part, zeros, front, density)
        return self._away_from_zeros(part, zeros, front)

    def _away_from_zeros(self, piece: ChartPiece, zeros: list[arb], front: arb) -> arb | None:
        """By Gauss–Legendre. On a logarithmic piece, a power of s itself is analytic."""
        others = [z for z in zeros if not (isinstance(piece, Logarithmic) and z.is_zero())]
        nearest = min((z.abs_lower() for z in others), default=arb.pos_inf())

        def largest(axis: float) -> arb:
            if not piece.reach(axis) < _SHARE * nearest:
                return arb.nan()
            return (
                front * piece.largest(axis) * bounds.largest_product(zeros, piece.reach(axis)) ** self._power
            )

        ellipse = best_ellipse(lambda axis: self._scale.excess(largest(axis)), current_precision() / 4 + 16)
        if ellipse is None:
            return None
        product = arb_poly.from_roots(zeros)
        total = sum(
            (abs(product(s)) ** self._power * density for s, density in piece.gauss(ellipse.count)), arb(0)
        )
        return front * total + plus_minus(
            gauss_legendre_error(largest(ellipse.axis), ellipse.rho, ellipse.count)
        )

    def _between_zeros(self, piece: ChartPiece, zeros: list[arb], front: arb, density: arb) -> arb | None:
        inside = sorted((k for k, z in enumerate(zeros) if abs(z) < 1), key=lambda k: zeros[k].mid())
        level = clamped_magnitude(density)
        ellipse = best_ellipse(
            lambda axis: clamped_magnitude(piece.largest(axis)) - level + self._scale.bits,
            self._scale.bits / 4 + 4,
        )
        if ellipse is None or len(inside) > _MOST_ZEROS:
            return None
        first, last = (next((k for k, z in enumerate(zeros) if z == end), None) for end in (-1, 1))
        points = [(arb(-1), first), *((zeros[k], k) for k in inside), (arb(1), last)]
        integral = partial(self._stretch, piece, ellipse.axis, zeros, front)
        try:
            return sum(between_zeros(list(pairwise(points)), integral), arb(0))
        except TooManyPiecesError:
            return None

    def _stretch(
        self, piece: ChartPiece, axis: float, zeros: list[arb], front: arb, *ends: Point
    ) -> arb | None:
        """Between two points, each with its index if it is a zero. Its ellipse lies within the piece's."""
        (left, first), (right, last) = ends
        centre, half = (left + right) / 2, (right - left) / 2
        error = 2 * half * front * piece.largest(NARROWEST_AXIS)
        error *= bounds.largest_product([z - centre for z in zeros], half) ** self._power
        if self._scale.excess(error) < 0:
            return plus_minus(error)
        others = [(z - centre) / half for k, z in enumerate(zeros) if k not in (first, last)]
        radius = min([arb(axis), *((z.abs_lower() * _SHARE).mid() for z in others)])
        if not radius > min(1.5, axis - 0.01):
            return None
        # In τ = (1 + t)/2, it is τ^a (1−τ)^b·lead·Π|1 − t/z|^2q times the density.
        exponents = 2 * self._order * (first is not None), 2 * self._order * (last is not None)
        lead = (
            2
            * half
            * front
            * half ** (self._power * len(zeros))
            * arb(2) ** ball(sum(exponents, Fraction(0)))
        )
        inverses = [1 / z for z in others]
        growth = modulus_growth(
            sum(inverses, arb(0)), sum(map(mul, inverses, inverses), arb(0)), arb(0), radius, 2 * radius
        )
        product = arb_poly.from_roots(others)
        largest = lead * piece.largest(axis) * (abs(product[0]) * growth.exp()) ** self._power
        rho = ellipse_parameter(radius)
        needed = (self._scale.excess(largest) + 3) / clamped_magnitude(rho)
        if not needed < 0.75 * self._scale.bits + 16:
            return None
        count, bits = rounded_count(max(needed, 1)), rule_bits()
        rule, nodes = rules.power_rule(count, exponents, bits), signed_nodes(count, bits)
        with piece.sampling_precision():
            samples = piece.samples([centre + half * t for t in nodes])
        values = (
            abs(product(t)) ** self._power * density for t, (_, density) in zip(nodes, samples, strict=True)
        )
        return lead * sum(map(mul, values, rule.weights), arb(0)) + plus_minus(
            rule_error(rule.size, largest, rho, count)
        )


def power_charts(polynomial: WeightPolynomial, kernel: PowerKernel) -> tuple[list[Chart], bool]:
    """The charts of the formula to integrate against, and whether that has taken in a zero at the centre.

    It raises `DivergenceError` if the integral is infinite.
    """
    measure, n = polynomial.measure, polynomial.degree
    if not kernel.of_density:
        charts, has_centre = measure.charts, False
    else:
        # The density may be bounded at the centre of a symmetric weight that is not.
        has_centre = measure.copies == 2 and n % 2 == 1
        tree: Node = polynomial.weight.tree * (power(X - measure.centre, 2) if has_centre else 1)
        charts = measure.charts_of(power(tree, kernel.order))
    measure.require_power(
        charts,
        kernel.order,
        n - has_centre,
        kernel.of_density,
        partial(_is_clear_of_zeros, polynomial, has_centre),
    )
    return charts, has_centre


def _is_clear_of_zeros(polynomial: WeightPolynomial, has_centre: bool, point: Node) -> bool:
    """Whether no zero that is left in the integrand can lie there."""
    with working_precision(SURVEY_BITS):
        y, zeros = value_of(point - polynomial.measure.centre), polynomial.factored().zeros
        return all(abs(zero - y) > 0 or (has_centre and zero.is_zero()) for zero in zeros)


def log_power(polynomial: WeightPolynomial, kernel: PowerKernel, bits: int, cuts_at_zeros: bool) -> arb:
    """The logarithm of the integral, to about 2^-bits."""
    measure, factored, order = polynomial.measure, polynomial.factored(), ball(kernel.order)
    charts, has_centre = power_charts(polynomial, kernel)
    zeros = [zero for zero in factored.zeros if not (has_centre and zero.is_zero())]
    n = len(zeros)
    if n != polynomial.degree - has_centre:
        raise AssertionError("the zero at the centre is not exact")
    scale = Scale(bits + _GUARD_BITS + (n if cuts_at_zeros else n * bits).bit_length())
    total = power_at_masses(polynomial, factored, kernel.order, bits)
    scale.note(total)
    for chart in charts:
        offset, stretch = chart.frame(measure.centre)
        front = (abs(stretch) ** (2 * n) * factored.mass / factored.norm) ** order
        integrand = PowerIntegrand(
            front, [(z - offset) / stretch for z in zeros], kernel.order, scale, cuts_at_zeros
        )
        spare = 8 * (n + 1) * (8 if cuts_at_zeros else max(bits, 30))
        total += measure.copies * sum(cover([chart], integrand.accept, spare), arb(0))
    return total.log() - factored.mass.log() * (order if kernel.of_density else 1)
