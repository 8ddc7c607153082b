"""One step of an edge: a polynomial that is proved to be near V on an interval. See docs/proofs/phase.md.

Its coefficients are only a guess, found in fixed point. Its residual in the equation bounds its error.
"""

import math
from dataclasses import dataclass
from typing import Any

from flint import arb, arb_poly, fmpz, fmpz_poly

from precise_entropy.balls.context import BOUND_BITS, current_precision, working_precision
from precise_entropy.balls.convert import clamped_magnitude, magnitude, plus_minus, power_of_two
from precise_entropy.errors import StepError
from precise_entropy.limits import MAX_STEP_TERMS_A_BIT, MAX_ZERO_ITERATIONS
from precise_entropy.methods.phase import edge_bounds as bounds
from precise_entropy.methods.phase.frame import Frame

LEFT, MIDDLE, RIGHT = arb(-1), arb(0), arb(1)
WHOLE = arb(0, 1)
_LEAST_FREQUENCY = 0.5
_NOISE_BITS = 6
_LONG_BITS = 700
"""From this length on, FLINT's integers are quicker than Python's."""


@dataclass(frozen=True)
class State:
    """What is known of a solution V at one point."""

    point: arb
    value: arb
    slope: arb
    """A ball round DV."""
    wronskian: arb
    """A bound on |f·DV − V·Df|, where f and Df are the midpoints of `value` and `slope`."""


class StepInterval:
    """[left, right] as y = centre + half·ξ, with the equation scaled so that σ is 1 at ξ = 0."""

    def __init__(self, frame: Frame, left: arb, right: arb) -> None:
        self.left, self.right = left, right
        self.centre, self.half = (left + right) / 2, (right - left) / 2
        line = arb_poly([self.centre, self.half])
        sigma = frame.sigma(line)
        self.unit = self.half / sigma[0]
        """The interval's own D is this times the frame's."""
        self.sigma, self.potential = sigma * (1 / sigma[0]), frame.potential(line) * (self.unit * self.unit)
        at_left, at_right = self.sigma(LEFT), self.sigma(RIGHT)
        if not (at_left > 0 and at_right > 0 and self.unit > 0):
            raise StepError("a step may reach past an end of the support")
        self.length = bounds.step_length(at_left, at_right)
        self.variation = abs(self.potential[1]) + abs(self.potential[2])
        self.half_waves = bounds.most_half_waves(self.length, self.potential[0] + self.variation)

    def point(self, xi: arb) -> arb:
        return self.centre + self.half * xi


class Step:
    """The solution of a `State` at the interval's left end is `link` times one within `error` of P(ξ)."""

    def __init__(self, interval: StepInterval, state: State, bits: int) -> None:
        self.interval = interval
        value, slope = state.value, state.slope * interval.unit
        aim, aim_slope = value.mid(), state.slope.mid() * interval.unit
        self.polynomial = _guess(interval, aim, aim_slope, bits)
        self.derivative = self.polynomial.derivative()
        self._momentum = interval.sigma * self.derivative
        residual = interval.sigma * self._momentum.derivative() + interval.potential * self.polynomial
        self._residual = abs(residual(WHOLE)).upper()
        square = abs(interval.potential[0]).max(interval.variation).max(_LEAST_FREQUENCY**2)
        self.frequency = frequency = square.sqrt().mid()
        square = frequency * frequency

        # V is split into a multiple of P and a rest at right angles to it, which the Wronskian measures.
        start, start_slope = self.polynomial(LEFT), self._momentum(LEFT)
        norm = start * start + start_slope * start_slope / square
        self.link = (value * start + slope * start_slope / square) / norm
        scale = ((aim * start + aim_slope * start_slope / square) / norm).mid()
        # scale·P differs a little from the function f of the state.
        difference = (scale * start - aim) * slope - (scale * start_slope - aim_slope) * value
        self._wronskian = (state.wronskian * interval.unit + abs(difference)) / abs(scale * self.link)
        self.error = bounds.step_error(
            self._wronskian / (frequency * norm.sqrt()),
            self._residual,
            interval.length,
            frequency,
            abs(interval.potential[0] - square) + interval.variation,
        ).upper()
        if not self.error.is_finite():
            raise StepError("the error of a step could not be bounded")
        self.slack = plus_minus(self.error)

    def value(self, xi: arb) -> arb:
        return self.polynomial(xi) + self.slack

    def momentum(self, xi: arb) -> arb:
        """The interval's own DV."""
        return self._momentum(xi) + plus_minus(self.error * self.frequency)

    def state_at(self, point: arb) -> State:
        """At an exact point of the interval."""
        interval = self.interval
        xi = (point - interval.centre) / interval.half
        near, near_slope = self.polynomial(xi), self._momentum(xi) / interval.unit
        value, slope = near + self.slack, near_slope + plus_minus(self.error * self.frequency / interval.unit)
        largest = abs(self.polynomial(WHOLE)) + self.error
        wronskian = self._wronskian + bounds.wronskian_change(self._residual, interval.length, largest)
        rounding = abs((value.mid() - near) * slope - (slope.mid() - near_slope) * value)
        return State(point, value, slope, (wronskian / interval.unit + rounding).upper())

    def zero(self, sign: int) -> arb:
        """A ball of ξ in which V leaves that sign, given that it has left it at the right end."""
        low, high, xi = LEFT, RIGHT, RIGHT
        close = self.error.sqrt() / 4
        full, bits = current_precision(), BOUND_BITS
        for _ in range(MAX_ZERO_ITERATIONS):
            with working_precision(bits := min(bits, full)):
                value, slope = self.polynomial(xi), self.derivative(xi).mid()
            if bits < full and value.rel_accuracy_bits() < 8:
                bits *= 2
                continue
            value, bits = value.mid(), max(bits, BOUND_BITS - 4 * math.floor(clamped_magnitude(value)))
            change = value / slope
            if abs(value) < close and sign * slope < 0:
                xi = (xi - change).mid()
                break
            low, high = (xi, high) if sign * value > 0 else (low, xi)
            xi = (xi - change).mid()
            if not low < xi < high:
                xi = ((low + high) / 2).mid()
        reach = (2 * abs(self.value(xi)).upper() / abs(slope)).upper()
        before, after = (xi - reach).lower(), (xi + reach).upper()
        if not (before > -1 and after < 1 and sign * self.value(before) > 0 > sign * self.value(after)):
            raise StepError("a change of sign at a zero could not be proved")
        return before.union(after)


def _guess(interval: StepInterval, value: arb, slope: arb, bits: int) -> arb_poly:
    """Taylor's series at ξ = 0 of a solution of about unit size, whose V : DV is value : slope at ξ = −1."""
    places = current_precision()
    one = power_of_two(places)
    sigma = [_floor(interval.sigma[k] * one) for k in (1, 2)]
    potential = [_floor(interval.potential[k] * one) for k in range(3)]
    negligible = 1 << max(places - bits - _NOISE_BITS, _NOISE_BITS)
    even, odd = (_series(start, sigma, potential, places, negligible) for start in ((1, 0), (0, 1)))
    sigma_left = interval.sigma(LEFT)
    even_turn, odd_turn = (
        value * sigma_left * part.derivative()(-1) - slope * part(-1) for part in (even, odd)
    )
    size = power_of_two(-places) / abs(even_turn).max(abs(odd_turn))
    return arb_poly(even) * (odd_turn * size).mid() - arb_poly(odd) * (even_turn * size).mid()


def _floor(value: arb) -> int:
    if not magnitude(value) < 2 * current_precision():
        raise StepError("a coefficient of a step's equation is too large")
    mantissa, exponent = map(int, value.mid().man_exp())
    return mantissa << exponent if exponent >= 0 else mantissa >> -exponent


def _series(
    start: tuple[int, int], sigma: list[int], potential: list[int], places: int, negligible: int
) -> fmpz_poly:
    """From σV′ = U and σU′ = −R·V, in fixed point, given V and U at 0."""
    kind: Any = fmpz if places > _LONG_BITS else int
    s1, s2, r0, r1, r2 = map(kind, sigma + potential)
    v, u = (kind(part << places) for part in start)
    negligible = kind(negligible)
    v1 = v2 = dv = du = dv1 = du1 = small = 0  # V's two terms before, and the two last of V′ and of U′
    terms = [v]
    for k in range(1, MAX_STEP_TERMS_A_BIT * places):
        dv, dv1 = u - (s1 * dv + s2 * dv1 >> places), dv
        du, du1 = -(r0 * v + r1 * v1 + r2 * v2 + s1 * du + s2 * du1 >> places), du
        v, v1, v2, u = dv // k, v, v1, du // k
        terms.append(v)
        if -negligible < dv < negligible and -negligible < du < negligible:
            small += 1
            if small == 3:
                break
        else:
            small = 0
    return fmpz_poly(terms)
