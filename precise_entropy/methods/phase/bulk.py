"""Half of the bulk: from an edge's last zero to the middle, by averaging over the oscillations.

An integrand is Σ G(θ)·f(φ) for one or two pairs of a smooth G and a periodic f. With L = ln Z, G dθ is H dL
or H·ln M dL, where H = tilt·M^q·dy/dL. docs/phase.md has the proofs.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import Any

from flint import arb, arb_poly, arb_series

from precise_entropy.balls.bounds import ellipse_parameter
from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, magnitude, plus_minus
from precise_entropy.limits import MAX_PIECE_NODES, MAX_SECTOR_SHRINKS
from precise_entropy.methods.phase import bulk_bounds as bounds
from precise_entropy.methods.phase import rules
from precise_entropy.methods.phase.averaging import Junction, periodic_factor
from precise_entropy.methods.phase.edge_bounds import rule_error
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.integrands import Integrand, powers
from precise_entropy.methods.phase.modulus import Modulus
from precise_entropy.methods.phase.step import StepError
from precise_entropy.progress import track

_WIDEST_ANGLE = 2.75
_LONGEST_CELL, _LONGEST_PIECE = 4, 6
_MOST_DEVIATION = 1 / 16
_Z, _ONE_PLUS_Z = arb_poly([0, 1]), arb_poly([1, 1])


@dataclass(frozen=True)
class Sector:
    """least ≤ |Z| ≤ most and |arg Z| ≤ angle, where |m − 1| ≤ deviation."""

    least: arb
    most: arb
    angle: arb
    deviation: arb


@dataclass(frozen=True)
class Cell:
    """A real interval of Z, over which the errors of the average are bounded together."""

    radians: arb
    radius: arb
    """Within this distance in θ, Z stays in the sector."""
    sector: Sector
    speed: arb
    """A bound on |dL/dθ| in the sector."""
    defect: arb
    log_amplitude: arb
    """A bound on |ln A²|, for A = 1 in the middle."""


class HalfBulk:
    def __init__(self, frame: Frame, modulus: Modulus, junction: arb) -> None:
        """`junction` is the Z of a zero of V."""
        if not 0 < junction < modulus.middle:
            raise StepError
        self._frame, self._modulus, self._junction = frame, modulus, junction
        self._field = modulus.sigma * _ONE_PLUS_Z
        with working_precision(BOUND_BITS):
            self._cells = list(self._cells_outwards())

    def slope_at_junction(self) -> arb:
        """|DV| there, for the solution with A = 1 in the middle."""
        z, frame = self._junction, self._frame
        size = (1 + z) / z.sqrt() * self._modulus.factor(z)
        amplitude = plus_minus(self._cells[-1].log_amplitude / 2).exp()
        return amplitude * self._modulus.wronskian / size.sqrt() * (-frame.potential[2]).sqrt() * frame.width

    def log_size(self, integrand: Integrand) -> float:
        """About log2 of the integral's modulus. It chooses cost only."""
        return (
            max(
                magnitude(self._density(integrand, [z], self._moduli([z]))[0])
                for z in (self._junction, self._modulus.middle)
            )
            - 1
        )

    def derivatives_for(self, integrand: Integrand, log_tolerance: float) -> int:
        """An even count of integrations by parts that should reach the tolerance, or come nearest to it."""
        cell = self._cells[-1]
        size, radius = (
            magnitude(self._largest(integrand, cell.sector) * cell.speed * cell.radians),
            cell.radius,
        )
        count, log_radius = 4, magnitude(2 * radius)
        while math.log2(count + 2) < log_radius and (
            size + 2 + math.lgamma(count + 1) / math.log(2) - count * log_radius > log_tolerance
        ):
            count += 2
        return count

    def average_error(self, integrand: Integrand, derivatives: int) -> arb:
        """A bound on what the mean and the terms at the junction leave out."""
        doubt = self._radians(self._junction.lower(), self._junction.upper())
        with working_precision(BOUND_BITS):
            order, error = ball(integrand.order), arb(0)
            for cell in self._cells:
                largest = self._largest(integrand, cell.sector) * cell.speed
                every = bounds.sum_of_derivatives(cell.radius, derivatives)
                share = bounds.averaging_error(cell.radius, derivatives) + cell.defect * every
                share += bounds.amplitude_error(cell.log_amplitude, order, integrand.has_log)
                error += largest * cell.radians * share
            # The terms are taken at the junction's midpoint, and their derivative in θ is of the same kind.
            return error + largest * every * doubt

    def mean(self, integrands: Sequence[Integrand], log_tolerances: Sequence[float]) -> list[arb]:
        """Σ c_0 ∫G dθ from the junction's midpoint, by Gauss–Legendre in L."""
        totals, bits = [arb(0) for _ in integrands], rules.rule_bits()
        for left, right in track(self._mean_pieces(), "bulk"):
            centre, half = (left + right) / 2, (right - left) / 2
            sector, rho = self._ellipse(centre, half)
            sizes = [2 * half * self._largest(integrand, sector) for integrand in integrands]
            goal = max(magnitude(size) - limit for size, limit in zip(sizes, log_tolerances, strict=True))
            needed = (goal + 4) / (2 * magnitude(rho))
            if not needed < MAX_PIECE_NODES:
                raise StepError
            count = rules.rounded_count(needed)
            rule = rules.power_rule(count, (0, 0), bits)
            points = [(centre + half * node).exp() for node in rules.nodes(count, bits)]
            moduli = self._moduli(points)
            for k, integrand in enumerate(integrands):
                terms = list(map(mul, self._density(integrand, points, moduli), rule.weights))
                plain, singular = periodic_factor(integrand.order, 1, bits)
                total = sum(terms, arb(0)) * (singular if integrand.has_log else plain)[0]
                if integrand.has_log:
                    total += sum(map(mul, terms, map(arb.log, moduli)), arb(0)) * plain[0]
                totals[k] += 2 * half * total + plus_minus(rule_error(rule.size, sizes[k], rho, 2 * count))
        return totals

    def junction_terms(self, integrands: Sequence[Integrand], derivatives: int) -> list[arb]:
        """−Σ (−1)^j b_j G^(2j−1) at the junction's midpoint, over 1 ≤ j ≤ derivatives/2."""
        modulus, z, length = self._modulus, self._junction.mid(), derivatives
        line, point = arb_poly([z, z]), arb_series([z, z], prec=length)  # Z = z·(1 + u)

        def series(polynomial: arb_poly) -> Any:
            return arb_series(polynomial(line).coeffs(), prec=length)

        size = modulus.factor.series(z, length) * (1 + point) * point.rsqrt()
        field = series(modulus.sigma) * size / (z * modulus.wronskian)  # du/dθ
        junction, log_size, found = Junction(field, derivatives), size.log(), []
        for integrand in integrands:
            smooth = size if integrand.order == 1 else (log_size * ball(integrand.order)).exp()
            smooth *= field * (z * self._frame.width) / ((1 + point) * (1 + point))
            for end in self._frame.ends:
                if integrand.tilt[end.side]:
                    distance = series(end.factor) / (1 + point)
                    smooth *= (distance.log() * ball(integrand.tilt[end.side])).exp()
            plain, singular = periodic_factor(integrand.order, derivatives // 2 + 1, rules.rule_bits())
            pairs = (
                [(smooth, singular), (smooth * log_size, plain)] if integrand.has_log else [(smooth, plain)]
            )
            found.append(sum((junction.boundary_sum(*pair) for pair in pairs), arb(0)))
        return found

    def _moduli(self, points: list[arb]) -> list[arb]:
        factor = self._modulus.factor
        return [factor(z) * (1 + z) * z.rsqrt() for z in points]

    def _density(self, integrand: Integrand, points: list[arb], moduli: list[arb]) -> list[arb]:
        """H at each Z."""
        width = self._frame.width
        found = [
            width * z * m / (1 + z) ** 2 for z, m in zip(points, powers(moduli, integrand.order), strict=True)
        ]
        for end in self._frame.ends:
            if integrand.tilt[end.side]:
                distances = [end.factor(z) / (1 + z) for z in points]
                found = list(map(mul, found, powers(distances, integrand.tilt[end.side])))
        return found

    def _largest(self, integrand: Integrand, sector: Sector) -> arb:
        """A bound in the sector on |H|, or with a logarithm on |H|·(1 + |log M|)."""
        order, region = integrand.order, (sector.least, sector.most, sector.angle)
        factors = [
            (_Z, 1 - Fraction(order, 2)),
            (_ONE_PLUS_Z, order - 2 - sum(integrand.tilt[end.side] for end in self._frame.ends)),
        ]
        factors += [(end.factor, integrand.tilt[end.side]) for end in self._frame.ends]
        bound = self._frame.width * (1 + sector.deviation) ** ball(order)
        for factor, exponent in factors:
            if exponent:
                bound *= bounds.linear_power(factor, ball(exponent), *region)
        return bound * (1 + bounds.log_modulus(*region, sector.deviation)) if integrand.has_log else bound

    def _sector(self, least: arb, most: arb, reach: arb, angle: arb) -> Sector | None:
        """It reaches that far in L beyond [least, most]. None if m is not near 1 in it."""
        ratio = reach.exp()
        least, most = (least / ratio).lower(), (most * ratio).upper()
        deviation = self._modulus.factor.deviation(least, most)
        return Sector(least, most, angle, deviation) if deviation < _MOST_DEVIATION else None

    def _reach(self, least: arb, most: arb) -> Sector:
        """About the largest sector that holds a disc of L round each point of [least, most]."""
        reach = _WIDEST_ANGLE
        for _ in range(MAX_SECTOR_SHRINKS):
            if (sector := self._sector(least, most, arb(reach), arb(reach))) is not None:
                return sector
            reach *= 0.85
        raise StepError

    def _radians(self, least: arb, most: arb) -> arb:
        """A bound on the change of θ between two values of Z."""
        modulus = self._modulus
        slowest = self._field(least) / (most * most.sqrt())
        if most < 2 * least:
            return (
                (most - least)
                / least
                * modulus.wronskian
                / (slowest * (1 - modulus.factor.deviation(least, most)))
            )
        middle = (least * most).sqrt().mid()
        return self._radians(least, middle) + self._radians(middle, most)

    def _cells_outwards(self) -> Iterator[Cell]:
        """They are short near the junction, where the errors are largest."""
        modulus, edges, length = self._modulus, [self._junction.lower()], 1 / 16
        middle = modulus.middle.upper()
        while edges[-1] < middle:
            edges.append(min((edges[-1] * math.exp(length)).upper(), middle))
            length = min(4 * length, _LONGEST_CELL)
        if not (len(edges) > 1 and self._junction < edges[1]):
            raise StepError
        log_amplitude = arb(0)
        for most, least in zip(edges[::-1], edges[-2::-1], strict=False):
            sector, radians = self._reach(least, most), self._radians(least, most)
            scale = (1 + sector.deviation) / modulus.wronskian  # dL/dθ = m·field(Z)/(W·Z^(3/2))
            radius = bounds.escape_time(self._field, least, most, sector.angle) / scale
            speed = bounds.speed(self._field, sector.least, sector.most) * scale
            factor = 1 + modulus.factor.deviation(least, middle)
            defect = bounds.defect(factor, modulus.rest.deviation(least, middle), modulus.wronskian)
            log_amplitude += defect * radians
            yield Cell(radians, radius, sector, speed, defect, log_amplitude)

    def _mean_pieces(self) -> list[tuple[arb, arb]]:
        """Intervals of L. They are short near the junction, beyond which m soon leaves 1."""
        edges, room = [self._junction.mid().log()], float(self._cells[-1].sector.angle)
        last = self._modulus.middle.log()
        while (rest := float(last - edges[-1])) > 1.3 * (length := min(2.5 * room, _LONGEST_PIECE)):
            edges.append((edges[-1] + min(length, rest / 2)).mid())
            room += length
        return list(zip(edges, [*edges[1:], last], strict=True))

    def _ellipse(self, centre: arb, half: arb) -> tuple[Sector, arb]:
        """A sector round an ellipse with the foci centre ± half, and the ellipse's parameter."""
        minor, middle = _WIDEST_ANGLE, centre.exp()
        for _ in range(MAX_SECTOR_SHRINKS):
            major = (half * half + minor * minor).sqrt()
            if (
                sector := self._sector(middle, middle, major, (major * major - half * half).sqrt())
            ) is not None:
                return sector, ellipse_parameter(major / half)
            minor *= 0.85
        raise StepError
