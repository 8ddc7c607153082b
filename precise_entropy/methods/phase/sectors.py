"""Bounds over regions of complex Z in the bulk. With L = ln Z, an integrand's mean is H = tilt·M^q·dy/dL."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball
from precise_entropy.errors import StepError
from precise_entropy.integration.integrands import Integrand, powers
from precise_entropy.integration.tilt import Tilt
from precise_entropy.limits import MAX_SECTOR_SHRINKS
from precise_entropy.methods.phase import bulk_bounds as bounds
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.modulus import Modulus

WIDEST_ANGLE = 2.75
_MOST_DEVIATION = 1 / 16
_Z, _ONE_PLUS_Z = arb_poly([0, 1]), arb_poly([1, 1])


@dataclass(frozen=True)
class Sector:
    """The points within `reach` in L of a real `core`, and with |arg Z| ≤ angle."""

    core: tuple[arb, arb]
    reach: arb
    angle: arb
    least: arb
    most: arb
    """These two bound |Z|."""
    deviation: arb
    """A bound on |m − 1|."""

    @property
    def region(self) -> tuple[arb, arb, arb]:
        return self.least, self.most, self.angle


class Sectors:
    def __init__(self, frame: Frame, modulus: Modulus) -> None:
        self._frame, self._modulus, self._field = frame, modulus, modulus.sigma * _ONE_PLUS_Z

    def around(self, least: arb, most: arb, reach: arb, angle: arb) -> Sector | None:
        """None if m is not near 1 in it."""
        ratio = reach.exp()
        inner, outer = (least / ratio).lower(), (most * ratio).upper()
        deviation = self._modulus.factor.deviation(inner, outer)
        return (
            Sector((least, most), reach, angle, inner, outer, deviation)
            if deviation < _MOST_DEVIATION
            else None
        )

    def widest(self, least: arb, most: arb, reach: float = WIDEST_ANGLE) -> Sector:
        """About the largest, up to that reach, that holds a disc of L round each point of [least, most]."""
        for _ in range(MAX_SECTOR_SHRINKS):
            if (sector := self.around(least, most, arb(reach), arb(reach))) is not None:
                return sector
            reach *= 0.85
        raise StepError("the amplitude could not be bounded near the real line")

    def position(self, z: Any) -> Any:
        """y, for a ball or a series."""
        return z / (1 + z) * self._frame.width + self._frame.turning_point

    def moduli(self, points: list[arb]) -> list[arb]:
        factor = self._modulus.factor
        factors = factor.at(points) if len(points) > 8 else map(factor, points)
        return [m * (1 + z) * z.rsqrt() for m, z in zip(factors, points, strict=True)]

    def density(self, integrand: Integrand, points: list[arb], moduli: list[arb]) -> list[arb]:
        """H at each Z."""
        width, tilt = self._frame.width, Tilt(self._frame, integrand)
        found = [
            width * z * m / (1 + z) ** 2 for z, m in zip(points, powers(moduli, integrand.order), strict=True)
        ]
        return found if tilt.is_constant else tilt.times(found, list(map(self.position, points)))

    def largest(self, integrand: Integrand, sector: Sector) -> arb:
        """A bound in the sector on |H|, or with a logarithm on |H|·(1 + |log M|)."""
        order = integrand.order
        bound = self._frame.width * (1 + sector.deviation) ** ball(order)
        bound *= bounds.linear_power(_Z, ball(1 - Fraction(order, 2)), *sector.region)
        bound *= bounds.linear_power(_ONE_PLUS_Z, ball(order - 2), *sector.region)
        if any(integrand.tilt) or any(integrand.decay):
            bound *= self._largest_tilt(integrand, sector)
        return (
            bound * (1 + bounds.log_modulus(*sector.region, sector.deviation)) if integrand.has_log else bound
        )

    def _largest_tilt(self, integrand: Integrand, sector: Sector) -> arb:
        """The best of the ways to bound some ends' factors singly, and the rest on a disc in y."""
        frame, (left, right) = self._frame, map(self.position, sector.core)
        nearest = bounds.linear_power(_ONE_PLUS_Z, arb(-1), *sector.region)
        radius = (right - left) / 2 + frame.width * bounds.displacement(*sector.core, sector.reach, nearest)
        centre, singly, best = (left + right) / 2, arb(1), arb.pos_inf()
        for count in range(len(frame.ends) + 1):
            rest = Tilt(frame, integrand, frame.ends[count:])
            bound = singly * rest.at(centre) * rest.growth(centre, radius).log_modulus(arb(1)).exp()
            best = bound.upper() if bound < best else best
            for end in frame.ends[count : count + 1]:
                exponent = ball(integrand.tilt[end.side])
                singly *= bounds.linear_power(end.factor, exponent, *sector.region)
                singly *= bounds.linear_power(_ONE_PLUS_Z, -exponent, *sector.region)
        return best

    def flow(self, sector: Sector) -> tuple[arb, arb]:
        """A radius in θ within which Z stays in a sector of discs, and a bound on |dL/dθ| there."""
        scale = (1 + sector.deviation) / self._modulus.wronskian  # dL/dθ = m·field(Z)/(W·Z^(3/2))
        radius = bounds.escape_time(self._field, *sector.core, sector.reach) / scale
        return radius, bounds.speed(self._field, sector.least, sector.most) * scale

    def radians(self, least: arb, most: arb) -> arb:
        """A bound on the change of θ between two values of Z."""
        if not most < 2 * least:
            middle = (least * most).sqrt().mid()
            if not least < middle < most:
                raise StepError("the precision is too low to halve an interval of the bulk")
            return self.radians(least, middle) + self.radians(middle, most)
        slowest = (
            self._field(least) / (most * most.sqrt()) * (1 - self._modulus.factor.deviation(least, most))
        )
        return (most - least) / least * self._modulus.wronskian / slowest if slowest > 0 else arb.nan()
