"""The edge of a Gegenbauer polynomial as n → ∞, which gives the constant 𝓔_1. See docs/proofs/asymptotics.md.

With j(t) = √(πt/2)·J_ν(t), it is the limit over the zeros T of j of
∫_0^T j² ln(j²/t) dt − ∫_0^T (1/2 − ln 2 − ln(t)/2) dt.
"""

import math
from fractions import Fraction

from flint import arb, arb_poly, arb_series

from precise_entropy.balls.bounds import cauchy_tail
from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, log2, magnitude, plus_minus, power_of_two
from precise_entropy.balls.series import series_log, series_product
from precise_entropy.errors import StepError
from precise_entropy.families.bounds import majorant
from precise_entropy.integration.cost import memory_of_steps, working_bits
from precise_entropy.integration.gauss import rule_bits
from precise_entropy.integration.integrands import Integrand
from precise_entropy.integration.support import OUTER, FiniteEnd
from precise_entropy.methods.phase import bulk_bounds as bounds
from precise_entropy.methods.phase import method
from precise_entropy.methods.phase.averaging import Junction, periodic_factor
from precise_entropy.methods.phase.edge import Edge
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.solution import Plan

_ENTROPY = Integrand(has_log=True)
_ZEROS_A_BIT, _ZEROS_AN_ORDER = 0.25, 0.6


def plan_for(order: Fraction, bits: int) -> Plan:
    """The edge runs to about t = 3ν, and its integral is that many times the size of the result."""
    bits = max(bits, 12) + 2 * math.ceil(log2(abs(order) + bits + 20)) + 4
    return Plan.with_zeros(math.ceil(_ZEROS_A_BIT * bits + _ZEROS_AN_ORDER * abs(order)) + 3, bits)


def cost(order: Fraction, plan: Plan) -> tuple[float, float]:
    """Estimated seconds and bytes."""
    steps = plan.zeros + 8 + _crowding_bits(order)
    return method.cost_of_steps(steps, plan.bits), memory_of_steps(steps, plan.bits)


def bessel_constant(order: Fraction, plan: Plan) -> arb:
    """A ball round the limit for ν = order > −1."""
    with working_precision(working_bits(plan.bits, _crowding_bits(order))):
        # V = j/√t solves the equation in y = t²/4, and j² ln(j²/t) dt = 2V² ln V² dy.
        starts_at_end = order <= plan.largest_exponent
        origin = 0 if starts_at_end else order * order / 4
        end, turning_point = FiniteEnd(OUTER, ball(-origin), order), ball(order * order / 4 - origin)
        sigma, potential = arb_poly([ball(origin), 1]), arb_poly([-turning_point, 1])
        frame = Frame((end,), ball(origin), starts_at_end, sigma, potential, turning_point, arb.pos_inf())
        edge = Edge(frame, plan.zeros, plan.bits, plan.depth)
        far = _FarPart(order, 2 * (edge.last_zero + ball(origin)).sqrt(), plan.bits)
        pieces, scale = edge.pieces(far.slope())
        tolerance = power_of_two(-plan.bits)
        near = sum((piece.integrate([_ENTROPY], [tolerance])[0] for piece, _ in pieces), arb(0))
        return 2 * (near + edge.start.integral(_ENTROPY, scale, tolerance)) + far.integral()


def _crowding_bits(order: Fraction) -> float:
    return max(0.0, -log2(order + 1))


class _FarPart:
    """Beyond a zero T of j, where j = A·√M·sin φ and M is a polynomial in w = (T/t)², for T's midpoint."""

    def __init__(self, order: Fraction, zero: arb, bits: int) -> None:
        self._zero, self._start, self._bits = zero, zero.mid(), bits
        shift, square = ball(order * order - Fraction(1, 4)), self._start * self._start
        terms = [arb(1)]
        for k in range(max(bits, 2)):  # The errors are integrable only if M has two terms or more.
            terms.append(terms[-1] * (2 * k + 1) * (shift - k * (k + 1)) / ((2 * k + 2) * square))
            if k and not -bits < magnitude(terms[-1]) < magnitude(terms[-2]):
                break
        self._modulus = arb_poly(terms[:-1])
        stretch = (self._start / zero).upper() ** 2  # The largest w
        # |M − 1| for |t| ≥ T/2
        self._deviation = majorant(self._modulus - 1)(4 * stretch)
        if not (self._deviation < 0.75 and zero > 2):
            raise StepError("the last zero of the edge is too small for Hankel's expansion")
        self._radians = zero / (1 - self._deviation)
        self._defect = bounds.defect(
            1 + self._deviation, abs(terms[-1]) * stretch ** (len(terms) - 1), arb(1)
        )

    def slope(self) -> arb:
        """|DV| at the zero, for A = 1 at infinity."""
        amplitude = plus_minus(self._defect * self._radians / 2).exp()
        return amplitude * (self._zero / self._modulus((self._start / self._zero) ** 2)).sqrt() / 2

    def integral(self) -> arb:
        """The integral beyond the zero, less the mean of the limit's integrand from 0 on."""
        start, radius = self._start, self._zero / (2 * (1 + self._deviation))
        derivatives = 4
        while (
            derivatives + 2 < 2 * radius
            and magnitude(bounds.averaging_error(radius, derivatives)) > -self._bits
        ):
            derivatives += 2
        plain, singular = periodic_factor(1, derivatives // 2 + 1, rule_bits())
        point = arb_series([1, 1], prec=derivatives)  # t = T·(1 + u)
        shifted = arb_series(self._modulus(arb_poly([1, 1])).coeffs(), prec=derivatives)
        size = shifted(arb_series([0, *((1 / (point * point)).coeffs()[1:])], prec=derivatives))
        junction, smooth = Junction(size / start, derivatives), size * size
        total = junction.boundary_sum(smooth, singular)
        total += junction.boundary_sum(smooth * (size / (point * start)).log(), plain)
        return total + self._mean(singular[0]) + plus_minus(self._error(radius, derivatives))

    def _mean(self, constant: arb) -> arb:
        """∫_T^∞ (M − 1)(constant − ln(t)/2) + M ln(M)/2 dt, less ∫_0^T constant − ln(t)/2 dt."""
        start, terms, deviation = self._start, self._bits // 2 + 2, self._deviation
        coefficients, level = self._modulus.coeffs(), constant - start.log() / 2
        # ∫_T^∞ w^k dt = T/(2k − 1), and ∫_T^∞ w^k ln(t/T) dt = T/(2k − 1)².
        total = -level - 0.5
        for k, term in enumerate(coefficients[1:], 1):
            total += term * (level - arb(1) / (4 * k - 2)) / (2 * k - 1)
        for k, term in enumerate(series_product(coefficients, series_log(coefficients, terms), terms)[1:], 1):
            total += term / (4 * k - 2)
        remainder = cauchy_tail((1 + deviation) * -(-deviation).log1p(), arb(0.25), terms)
        return start * (total + plus_minus(remainder / (4 * terms - 2)))

    def _error(self, radius: arb, derivatives: int) -> arb:
        every = bounds.sum_of_derivatives(radius, derivatives)
        share = bounds.averaging_error(radius, derivatives) + self._defect * every
        share += bounds.amplitude_error(self._defect * self._radians, arb(1), has_log=True)
        share += every * 2 * self._zero.rad() / self._zero
        return bounds.bessel_size(self._zero, self._deviation) * self._radians * share
