"""The method `bisection`: the definition, on pieces that are halved until the integrand is analytic or tiny.

It needs no zeros and no interpolation, and is the witness of `product-rule`. A discrete measure leaves
it only a sum, and there the two change roles.
"""

from dataclasses import dataclass

from flint import arb, arb_poly

from precise_entropy.balls.context import current_precision, extra_precision
from precise_entropy.balls.convert import clamped_magnitude, plus_minus
from precise_entropy.families.bounds import majorant
from precise_entropy.integration.bounds import gauss_legendre_error
from precise_entropy.integration.ellipses import NARROWEST_AXIS, best_ellipse
from precise_entropy.methods.integral import ENTROPY, Kernel, PowerKernel
from precise_entropy.methods.weight.common import entropy_at_masses, power_at_masses, weight_method
from precise_entropy.methods.weight.powers import log_power
from precise_entropy.weights import WeightPolynomial, bounds
from precise_entropy.weights.pieces import ChartPiece, Part, cover

_SHARE = 0.95
"""p_n has no zero where it differs from its central value by at most this share."""
_GUARD_BITS = 8


@dataclass(frozen=True)
class SquareIntegrand:
    """p², or with `has_logarithm` p² ln p², for a polynomial p in a chart's variable."""

    polynomial: arb_poly
    has_logarithm: bool
    bits: float
    """The tolerance of a part is 2^-bits."""

    def accept(self, part: Part) -> arb | None:
        if isinstance(part, ChartPiece):
            return self._piece(part)
        order = 2 * self.polynomial.degree() * part.end.is_infinite
        largest = majorant(self.polynomial)(part.edge) ** 2
        error = part.integral(order) * (
            bounds.growing_y_log_y(largest, order) if self.has_logarithm else largest
        )
        return plus_minus(error) if clamped_magnitude(error) < -self.bits else None

    def _piece(self, piece: ChartPiece) -> arb | None:
        local = self.polynomial(arb_poly(list(piece.frame())))
        above = majorant(local)

        def largest(axis: float) -> arb:
            top, middle = above(piece.reach(axis)), local[0].abs_lower()
            if not self.has_logarithm:
                return top * top * piece.largest(axis)
            if not top - middle < _SHARE * middle:
                return arb.nan()
            logarithm = 2 * (abs(abs(local[0]).log()) + bounds.log_of_factors(1, arb(_SHARE)))
            return top * top * logarithm * piece.largest(axis)

        def value(s: arb) -> arb:
            square = local(s) * local(s)
            return square * square.log() if self.has_logarithm else square

        if ellipse := best_ellipse(
            lambda axis: clamped_magnitude(largest(axis)) + self.bits, current_precision() / 4 + 16
        ):
            total = sum((value(s) * density for s, density in piece.gauss(ellipse.count)), arb(0))
            return total + plus_minus(gauss_legendre_error(largest(ellipse.axis), ellipse.rho, ellipse.count))
        if not self.has_logarithm:
            return None
        error = 2 * piece.largest(NARROWEST_AXIS) * bounds.largest_y_log_y(above(arb(1)) ** 2)
        return plus_minus(error) if clamped_magnitude(error) < -self.bits else None


def _integrate(kernel: Kernel, polynomial: WeightPolynomial, bits: int) -> arb:
    if isinstance(kernel, PowerKernel) and not polynomial.weight.is_discrete:
        return log_power(polynomial, kernel, bits, cuts_at_zeros=False)
    measure, n, is_entropy = polynomial.measure, polynomial.degree, kernel == ENTROPY
    with extra_precision(polynomial.cancelled_bits):
        form, total = polynomial.expanded(), arb(0)
        mass, orthonormal = form.mass, form.orthonormal
        if isinstance(kernel, PowerKernel):
            return (power_at_masses(polynomial, form, kernel.order, bits) / mass).log()
        tolerance = bits + _GUARD_BITS + (n * bits).bit_length() - clamped_magnitude(mass)
        for chart in measure.charts if is_entropy else measure.log_charts:
            integrand = SquareIntegrand(
                orthonormal(arb_poly(list(chart.frame(measure.centre)))), is_entropy, tolerance
            )
            total += measure.copies * sum(
                cover([chart], integrand.accept, spare=4 * (n + 1) * max(bits, 30)), arb(0)
            )
        if not is_entropy:
            return mass.log() - total / mass
        return (entropy_at_masses(polynomial, form, bits) - total) / mass


METHOD = weight_method(_integrate, lambda n, bits: (20 + n * bits / 4) * (bits + 2 * n))
