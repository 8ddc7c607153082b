"""What is integrated, as a function of the density y = |f|²: its bounds, and its integral from ln y."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, plus_minus
from precise_entropy.balls.series import divided_by_index, series_exp
from precise_entropy.states import bounds
from precise_entropy.states.ends import Decay
from precise_entropy.states.patches import norm


class LogForm(NamedTuple):
    """y = square(t), or with a zero t²·square(t), between two limits in [−1, 1]."""

    square: arb_poly
    logarithm: arb_poly
    """Within `error` of ln square."""
    error: arb
    has_zero: bool
    limits: tuple[arb, arb]
    weight: arb_poly
    unit: arb
    """dx/dt"""

    def between(self, primitive: arb_poly) -> arb:
        return primitive(self.limits[1]) - primitive(self.limits[0])

    def power(self, order: arb) -> tuple[arb_poly, arb]:
        """square^order, and its error."""
        front, inner = (self.logarithm[0] * order).exp(), (self.logarithm - self.logarithm[0]) * order
        inner = arb_poly([0, *map(arb.mid, inner.coeffs()[1:])])
        size = norm(inner)
        change = abs(order) * self.error + norm(self.logarithm.right_shift(1) * order - inner.right_shift(1))
        length = len(self.logarithm) + int(float(size) * 3) + 8
        series = arb_poly(list(map(arb.mid, series_exp([arb(0), *inner.coeffs()[1:]], length))))
        residual = norm(series.derivative() - inner.derivative() * series)
        return series * front, front * bounds.exponential_error(residual, size, change)


class Sizes(NamedTuple):
    """Bounds on a stretch: `top` on |f| and on its polynomial Φ, and the others as named. Slopes are in x."""

    top: arb
    error: arb
    least: arb
    """At most |Φ|."""
    slope: arb
    slope_error: arb


class Measurand(ABC):
    needs_slope = False

    @property
    def order(self) -> Fraction:
        """It is about as large as y to this power."""
        return Fraction(1)

    @abstractmethod
    def size(self, top: arb, slope: arb) -> arb:
        """A bound, from those on |f| and |f′|."""

    @abstractmethod
    def change(self, sizes: Sizes) -> arb:
        """How far it is from its value for Φ."""

    @abstractmethod
    def integral(self, form: LogForm) -> arb:
        """Against the weight, in t."""

    def continued_size(self, top: arb, slope: arb, spread: arb, turn: arb) -> arb:
        """`size` off the real axis, where top/|f| ≤ spread for a complex f, and |arg y| ≤ turn."""
        return self.size(top, slope)

    @abstractmethod
    def beyond(self, amplitude: Decay, slope: arb, weight: Decay, start: arb, is_infinite: bool) -> arb:
        """A bound on the integral over a rest, where |f′| is at most `slope` times the bound on |f|."""


@dataclass(frozen=True)
class EntropyMeasurand(Measurand):
    """−y ln y"""

    def size(self, top: arb, slope: arb) -> arb:
        return bounds.entropy_size(top * top)

    def change(self, sizes: Sizes) -> arb:
        return bounds.entropy_change(sizes.top, sizes.error)

    def integral(self, form: LogForm) -> arb:
        mass = (form.square * form.weight).left_shift(2 * form.has_zero)
        primitive = mass.integral()
        total = form.between((mass * form.logarithm).integral()) + plus_minus(
            form.error * form.between(primitive)
        )
        if form.has_zero:  # ∫ g·ln t² = G·ln t² − 2∫ G/t
            total -= 2 * form.between(primitive.right_shift(1).integral())
            for side, t in zip((-1, 1), form.limits, strict=True):
                total += 0 if t.is_zero() else side * primitive(t) * (t * t).log()
        return -total

    def continued_size(self, top: arb, slope: arb, spread: arb, turn: arb) -> arb:
        return self.size(top, slope) + top * top * turn

    def beyond(self, amplitude: Decay, slope: arb, weight: Decay, start: arb, is_infinite: bool) -> arb:
        density = amplitude.raised(2)
        whole = density.times(weight)
        if (mass := whole.integral(start, is_infinite)).is_zero() or not mass.is_finite():
            return mass
        return mass * bounds.mean_log_size(density.size, ball(density.exponent), ball(whole.exponent))


@dataclass(frozen=True)
class PowerMeasurand(Measurand):
    """y^exponent"""

    exponent: Fraction

    @property
    def order(self) -> Fraction:
        return self.exponent

    def size(self, top: arb, slope: arb) -> arb:
        return Decay(top, 0).raised(2 * self.exponent).size

    def change(self, sizes: Sizes) -> arb:
        return bounds.power_change(sizes.top, sizes.error, ball(2 * self.exponent))

    def integral(self, form: LogForm) -> arb:
        series, error = form.power(ball(self.exponent))
        product, rest = series * form.weight, plus_minus(2 * error * norm(form.weight))
        if not form.has_zero:
            return form.between(product.integral()) + rest
        twice = ball(2 * self.exponent)
        primitive = arb_poly(divided_by_index(product.coeffs(), twice + 1)).left_shift(1)
        lower, upper = (t if t.is_zero() else primitive(t) * abs(t) ** twice for t in form.limits)
        return upper - lower + rest

    def beyond(self, amplitude: Decay, slope: arb, weight: Decay, start: arb, is_infinite: bool) -> arb:
        return amplitude.raised(2 * self.exponent).times(weight).integral(start, is_infinite)


@dataclass(frozen=True)
class GradientMeasurand(Measurand):
    """y′²/y = 4(|f|′)², for a complex f."""

    needs_slope = True

    def size(self, top: arb, slope: arb) -> arb:
        return 4 * slope * slope

    def change(self, sizes: Sizes) -> arb:
        return 4 * bounds.gradient_change(sizes.least, sizes.error, sizes.slope, sizes.slope_error)

    def integral(self, form: LogForm) -> arb:
        (inverse, error), slope = form.power(arb(-1)), form.square.derivative()
        weighted = slope * slope * form.weight
        total = form.between((weighted * inverse).integral()) + plus_minus(
            error * form.between(weighted.integral())
        )
        return total / (form.unit * form.unit)

    def continued_size(self, top: arb, slope: arb, spread: arb, turn: arb) -> arb:
        return self.size(top, slope * spread)

    def beyond(self, amplitude: Decay, slope: arb, weight: Decay, start: arb, is_infinite: bool) -> arb:
        return 4 * slope * slope * amplitude.raised(2).times(weight).integral(start, is_infinite)
