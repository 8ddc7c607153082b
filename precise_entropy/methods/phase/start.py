"""Where an edge begins: with a series at a finite end, or so far out that the rest is negligible."""

import math

from flint import arb, arb_poly

from precise_entropy.balls.bounds import cauchy_tail
from precise_entropy.balls.context import current_precision
from precise_entropy.balls.convert import ball, magnitude, plus_minus
from precise_entropy.errors import StepError
from precise_entropy.integration.bounds import concave_tail
from precise_entropy.integration.growth import FAR, Growth
from precise_entropy.integration.integrands import Integrand
from precise_entropy.integration.support import INNER, OUTER
from precise_entropy.integration.tilt import Tilt
from precise_entropy.limits import MAX_EDGE_STEPS, MAX_STEP_TERMS_A_BIT
from precise_entropy.methods.phase import edge_bounds as bounds
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.step import State

_LEAD_IN = 3
"""By how many powers of e the solution grows over the stretch that bounds its first direction."""


class SeriesStart:
    """V = τ^(γ/2) g(τ) for y = length·τ, where 0 ≤ τ ≤ 1 and g(0) = 1. It stops short of the first zero."""

    def __init__(self, frame: Frame, bits: int, terms: int | None = None) -> None:
        self.frame, self.exponent = frame, frame.ends[0].exponent
        _, first, second = self._coefficients(arb(1), 3)
        inner = next((end for end in frame.ends if end.side == INNER), None)
        negative = arb(0)
        if inner is not None and inner.exponent < 0:
            negative = ball(-inner.exponent / 2) / (inner.position * inner.position)
        positive = abs(first * first - 2 * second + negative)
        to_zero = positive.upper().rsqrt()  # positive ≥ 1/ζ² for every zero ζ
        if inner is not None:
            to_zero = to_zero.min(inner.position * 0.75)
        self.length = length = (to_zero * 0.4).mid()
        to_end = FAR if inner is None else inner.position / length
        square = length * length
        self.growth = Growth(first * length, positive * square, negative * square, to_zero / length, to_end)

        # Cauchy's estimate on |τ| ≤ radius bounds the rest of g for τ ≤ 5/4, and so that of g′ for τ ≤ 1.
        best = math.sqrt(bits + 8) / (1 + float(abs(self.growth.slope)) / math.sqrt(bits + 8))
        radius = arb(max(best, 2.5)).min(to_end * 0.9).mid()
        largest, share = self.growth.log_modulus(radius).exp(), 1.25 / radius
        if terms is None:
            needed = (magnitude(largest) + 1.5 * float(abs(self.growth.slope)) + bits + 4) / -magnitude(share)
            if not 0 < needed < MAX_STEP_TERMS_A_BIT * 4 * current_precision():
                raise StepError("the series at an end of the support needs too many terms")
            terms = math.ceil(needed)
        self.polynomial = arb_poly(self._coefficients(length, terms))
        self.error = cauchy_tail(largest, share, terms)

    def _coefficients(self, length: arb, terms: int) -> list[arb]:
        """The coefficients of g in y/length. With σ = y(s₁ + s₂y), the equation links three of them."""
        sigma, potential = self.frame.sigma, self.frame.potential
        half = ball(self.exponent / 2)
        bend, unit = sigma[2] / sigma[1] * length, length / (sigma[1] * sigma[1])
        linear, quadratic = potential[1] * unit, potential[2] * unit * length
        found, order = [arb(0), arb(1)], ball(self.exponent + 1)
        for k in range(terms - 1):
            power = half + k
            above = (bend * power * (2 * power + 1) + linear) * found[-1]
            above += (bend * bend * power * (power - 1) + quadratic) * found[-2]
            found.append(-above / ((k + 1) * (order + k)))
        return found[1:]

    def state(self) -> State:
        value = self.polynomial(arb(1)) + plus_minus(self.error)
        derivative = self.polynomial.derivative()(arb(1)) + plus_minus(4 * self.error)
        slope = self.frame.sigma(self.length) / self.length * (ball(self.exponent / 2) * value + derivative)
        wronskian = abs(value.mid()) * slope.rad() + abs(slope.mid()) * value.rad()
        return State(self.length, value, slope, wronskian)

    def size(self, integrand: Integrand, scale: arb) -> arb:
        return arb(0)

    def integral(self, integrand: Integrand, scale: arb, tolerance: arb) -> arb:
        """The integral beyond the edge's pieces, of which the series is one."""
        return arb(0)


class FarStart:
    """An exact point outside the oscillations, where V = 1, and all that lies beyond it."""

    def __init__(self, frame: Frame, point: arb) -> None:
        self.frame, self.point = frame, point
        self._rate = (-frame.potential(point)).sqrt()
        if not point < frame.turning_point:
            raise StepError("the start of an edge may lie among the oscillations")

    def size(self, integrand: Integrand, scale: arb) -> arb:
        return arb(0)

    def integral(self, integrand: Integrand, scale: arb, tolerance: arb) -> arb:
        return plus_minus(self.bound(integrand, scale))

    def state(self) -> State:
        frame = self.frame
        further = walk_out(frame, self.point, _LEAD_IN)
        length = (self.point - further) / abs(frame.sigma(further.union(self.point))).upper()
        slope = bounds.growth_rate(self._rate, (-frame.potential(further)).sqrt(), length)
        return State(self.point, arb(1), slope, slope.rad())

    def bound(self, integrand: Integrand, scale: arb) -> arb:
        """On the integral of scale·V beyond the point."""
        frame, order, square = self.frame, ball(integrand.order), (scale * scale).upper()
        tilt, spread = Tilt(frame, integrand), arb(0)
        start = tilt.at(self.point) * square**order
        # The integrand is |p_n|^2q times a classical weight with these exponents.
        exponents = [(end, integrand.order * end.exponent + integrand.tilt[end.side]) for end in frame.ends]
        if not integrand.has_log and all(exponent >= 0 for end, exponent in exponents if end.side == OUTER):
            slope = 2 * order * self._rate / frame.sigma(self.point) + tilt.growth(self.point, arb(1)).slope
            for end, exponent in exponents:  # A negative power at the inner end only falls outwards.
                slope -= ball(exponent).min(0) / (self.point - end.position)
            return concave_tail(start, slope)
        if any(integrand.decay):
            return arb.nan()
        start *= frame.sigma(self.point)
        for end in frame.ends:
            # σ is the product of the distances to the ends, and |D ln distance| ≤ their count.
            power = ball(integrand.tilt[end.side] + 1)
            spread += len(frame.ends) * (-power if end.side == OUTER else power).max(0)
        return bounds.tail(start, self._rate, order, spread, square.log() if integrand.has_log else None)


def walk_out(frame: Frame, start: arb, depth: float) -> arb:
    """A guess at the point where V is smaller by that many powers of e."""
    outer = next((end.position for end in frame.ends if end.side == OUTER), None)
    sigma, slope = frame.sigma(start), abs(frame.potential.derivative()(start))
    stride = (sigma * sigma / slope).root(3).mid()  # The scale of Airy's function
    for _ in range(MAX_EDGE_STEPS):
        if outer is not None:
            stride = min(stride, ((start - outer) / 3).mid())
        if not stride > 0:
            break
        gain = stride * frame.rate(start - stride / 2)
        if not gain < depth:
            return (start - stride * depth / gain).mid()
        start, depth, stride = (start - stride).mid(), depth - float(gain), stride * 1.25
    raise StepError("no point far enough outside the oscillations was found")
