"""Half of the bulk: from an edge's last zero to the middle, by averaging over the oscillations.

An integrand is Σ G(θ)·f(φ) for one or two pairs of a smooth G and a periodic f. With L = ln Z, G dθ is H dL
or H·ln M dL, where H = tilt·M^q·dy/dL. docs/proofs/phase.md has the proofs.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from operator import mul, truediv
from typing import Any

from flint import arb, arb_poly, arb_series

from precise_entropy.balls.convert import ball, magnitude, plus_minus
from precise_entropy.errors import StepError
from precise_entropy.integration import rules
from precise_entropy.integration.bounds import ellipse_parameter, rule_error
from precise_entropy.integration.gauss import rounded_count, rule_bits, signed_nodes
from precise_entropy.integration.integrands import Integrand
from precise_entropy.integration.tilt import Tilt
from precise_entropy.limits import MAX_PIECE_NODES, MAX_SECTOR_SHRINKS
from precise_entropy.methods.phase import bulk_bounds as bounds
from precise_entropy.methods.phase.averaging import Junction, periodic_factor
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.modulus import Modulus
from precise_entropy.methods.phase.peaks import Leaf, resolve
from precise_entropy.methods.phase.sectors import WIDEST_ANGLE, Sector, Sectors
from precise_entropy.progress import track

_LONGEST_CELL, _LONGEST_PIECE = 4, 6
_FEW_COUNTS = 128
"""A long rule costs more to make than to use, so its count is a multiple of this."""
_TRIES = 12
"""The most sectors that are tried in turn for a smaller bound."""
Stretch = tuple[arb, arb]


@dataclass(frozen=True)
class BulkInterval:
    """A real interval of Z, over which the errors of the average are bounded together."""

    left: arb
    right: arb
    defect: arb
    log_amplitude: arb
    """A bound on |ln A²|, for A = 1 in the middle."""

    def halves(self) -> list["BulkInterval"]:
        middle = (self.left * self.right).sqrt().mid()
        if not self.left < middle < self.right:
            raise StepError("the precision is too low to halve an interval of the bulk")
        return [replace(self, right=middle), replace(self, left=middle)]


class HalfBulk:
    def __init__(self, frame: Frame, modulus: Modulus, junction: arb, bits: int) -> None:
        """`junction` is the Z of a zero of V."""
        if not 0 < junction < modulus.middle:
            raise StepError("the last zero of an edge may lie outside its half of the bulk")
        self._frame, self._modulus, self._junction, self._bits = frame, modulus, junction, bits
        self._sectors = Sectors(frame, modulus)
        self._cells = list(self._cells_outwards())
        self._first = self._sectors.widest(*self._hull(self._cells[-1]))
        self._peaks: dict[Integrand, tuple[list[Leaf[BulkInterval]], list[Leaf[BulkInterval]]]] = {}

    def slope_at_junction(self) -> arb:
        """|DV| there, for the solution with A = 1 in the middle."""
        frame, size = self._frame, self._sectors.moduli([self._junction])[0]
        amplitude = plus_minus(self._cells[-1].log_amplitude / 2).exp()
        return amplitude * self._modulus.wronskian / size.sqrt() * (-frame.potential[2]).sqrt() * frame.width

    def size(self, integrand: Integrand) -> arb:
        """About the integral's modulus. It chooses cost only."""
        if integrand.is_steep:
            return max(leaf.guess for leaf in self._leaves(integrand)[0])
        points = [self._junction, self._modulus.middle]
        return arb.max(*self._sectors.density(integrand, points, self._sectors.moduli(points))) / 2

    def derivatives_for(self, integrand: Integrand, tolerance: arb) -> int:
        """An even count of integrations by parts that should reach the tolerance, or come nearest to it."""
        sector, (radius, speed) = self._first, self._sectors.flow(self._first)
        goal = self._bits + 16.0
        if not integrand.is_steep:
            size = self._sectors.largest(integrand, sector) * speed * self._sectors.radians(*sector.core)
            goal = max(magnitude(size / tolerance) + 2, self._bits if any(integrand.tilt) else 0)
        count, log_radius = 4, magnitude(2 * radius)
        while (
            math.log2(count + 2) < log_radius
            and goal + math.lgamma(count + 1) / math.log(2) > count * log_radius
        ):
            count += 2
        return count

    def average_error(self, integrand: Integrand, derivatives: int, tolerance: arb) -> arb:
        """A bound on what the mean and the terms at the junction leave out."""
        leaves = self._leaves(integrand) if integrand.is_steep else ()
        cells = [leaf.part for some in leaves for leaf in some] or self._cells
        return sum((self._least_error(integrand, cell, derivatives, tolerance) for cell in cells), arb(0))

    def mean(self, integrands: Sequence[Integrand], tolerances: Sequence[arb]) -> list[arb]:
        """Σ c_0 ∫G dθ from the junction's midpoint, by Gauss–Legendre in L."""
        totals = dict.fromkeys(integrands, arb(0))
        allowed = dict(zip(integrands, tolerances, strict=True))
        mild = {integrand: tolerance for integrand, tolerance in allowed.items() if not integrand.is_steep}
        work = [(stretch, mild) for stretch in self._mean_pieces()] if mild else []
        for integrand in allowed.keys() - mild.keys():
            for leaf in chain(*self._leaves(integrand)):
                if leaf.bound < allowed[integrand] / 16:
                    totals[integrand] += plus_minus(leaf.bound)  # c_0 ≤ 1
                else:
                    work.append(
                        ((leaf.part.left.log(), leaf.part.right.log()), {integrand: allowed[integrand]})
                    )
        for stretch, some in track(work, "bulk"):
            for integrand, value in zip(some, self._mean_piece(stretch, some), strict=True):
                totals[integrand] += value
        return [totals[integrand] for integrand in integrands]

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
            if not (tilt := Tilt(self._frame, integrand)).is_constant:
                smooth *= tilt.log_series(self._sectors.position(point)).exp()
            plain, singular = periodic_factor(integrand.order, derivatives // 2 + 1, rule_bits())
            pairs = (
                [(smooth, singular), (smooth * log_size, plain)] if integrand.has_log else [(smooth, plain)]
            )
            found.append(sum((junction.boundary_sum(*pair) for pair in pairs), arb(0)))
        return found

    def _hull(self, cell: BulkInterval) -> Stretch:
        """Exact ends round it. The first cell also takes in the ball of the junction."""
        if self._is_first(cell):
            return self._junction.lower(), cell.right.max(self._junction.upper()).upper()
        return cell.left.lower(), cell.right.upper()

    def _is_first(self, cell: BulkInterval) -> bool:
        return cell.left == self._junction.mid()

    def _cells_outwards(self) -> Iterator[BulkInterval]:
        """They are short near the junction, where the errors are largest."""
        modulus, edges, length = self._modulus, [self._junction.mid()], 1 / 16
        while (edge := (edges[-1] * math.exp(length)).mid()) * 1.01 < modulus.middle:
            edges.append(edge)
            length = min(4 * length, _LONGEST_CELL)
        edges.append(modulus.middle)
        if not self._junction < edges[1]:
            raise StepError("the last zero of an edge is not known closely enough")
        log_amplitude, middle = arb(0), modulus.middle.upper()
        for right, left in zip(edges[::-1], edges[-2::-1], strict=False):
            least, most = self._hull(BulkInterval(left, right, arb(0), arb(0)))
            factor = 1 + modulus.factor.deviation(least, middle)
            defect = bounds.defect(factor, modulus.rest.deviation(least, middle), modulus.wronskian)
            log_amplitude += defect * self._sectors.radians(least, most)
            yield BulkInterval(left, right, defect, log_amplitude)

    def _leaves(self, integrand: Integrand) -> tuple[list[Leaf[BulkInterval]], list[Leaf[BulkInterval]]]:
        """The cells, halved until a steep integrand is tame or negligible on each."""

        def assess(cell: BulkInterval) -> tuple[arb, arb]:
            length, centre = (cell.right / cell.left).log(), [(cell.left * cell.right).sqrt()]
            guess = self._sectors.density(integrand, centre, self._sectors.moduli(centre))[0]
            return self._sectors.largest(
                integrand, self._sectors.widest(*self._hull(cell), 0)
            ) * length, guess * length

        if integrand not in self._peaks:
            self._peaks[integrand] = resolve(self._cells, assess, BulkInterval.halves, self._bits)
        return self._peaks[integrand]

    def _least_error(self, integrand: Integrand, cell: BulkInterval, derivatives: int, tolerance: arb) -> arb:
        """Every sector gives a bound. A steep integrand may need one that is far narrower than the widest."""
        hull, reach = self._hull(cell), WIDEST_ANGLE
        if integrand.is_steep:
            speed = self._sectors.flow(self._sectors.widest(*hull, 0))[1]
            reach = min(reach, 1.25 * derivatives * float(speed))
        best = self._error(integrand, cell, self._sectors.widest(*hull, reach), derivatives)
        for factor in (1.4, 0.7) if any(integrand.tilt) or integrand.is_steep else ():
            for _ in range(_TRIES):
                if best < tolerance or (reach == WIDEST_ANGLE and factor > 1):
                    break
                other = min(reach * factor, WIDEST_ANGLE)
                error = self._error(integrand, cell, self._sectors.widest(*hull, other), derivatives)
                if not (error < best or (factor < 1 and not best.is_finite())):
                    break
                best, reach = error, other
        return best

    def _error(self, integrand: Integrand, cell: BulkInterval, sector: Sector, derivatives: int) -> arb:
        radius, speed = self._sectors.flow(sector)
        every = bounds.sum_of_derivatives(radius, derivatives)
        share = bounds.averaging_error(radius, derivatives) + cell.defect * every
        share += bounds.amplitude_error(cell.log_amplitude, ball(integrand.order), integrand.has_log)
        error = share * self._sectors.radians(*sector.core)
        if self._is_first(cell):
            # The terms are taken at the junction's midpoint, and their derivative in θ is of the same kind.
            error += every * self._sectors.radians(self._junction.lower(), self._junction.upper())
        return self._sectors.largest(integrand, sector) * speed * error

    def _mean_pieces(self) -> list[Stretch]:
        """Intervals of L. They are short near the junction, beyond which m soon leaves 1."""
        edges, room = [self._junction.mid().log()], float(self._first.reach)
        last = self._modulus.middle.log()
        while (rest := float(last - edges[-1])) > 1.3 * (length := min(2.5 * room, _LONGEST_PIECE)):
            edges.append((edges[-1] + min(length, rest / 2)).mid())
            room += length
        return list(zip(edges, [*edges[1:], last], strict=True))

    def _mean_piece(self, stretch: Stretch, tolerances: Mapping[Integrand, arb]) -> Iterator[arb]:
        centre, half = (stretch[0] + stretch[1]) / 2, (stretch[1] - stretch[0]) / 2
        needed, rho, sizes = self._ellipse(centre.exp(), half, tolerances)
        count, bits = rounded_count(max(needed, 1)), rule_bits()
        count = _FEW_COUNTS * math.ceil(count / _FEW_COUNTS) if count > _FEW_COUNTS else count
        rule = rules.power_rule(count, (0, 0), bits)
        points = [(centre + half * node).exp() for node in signed_nodes(count, bits)]
        moduli = self._sectors.moduli(points)
        for integrand, size in zip(tolerances, sizes, strict=True):
            terms = list(map(mul, self._sectors.density(integrand, points, moduli), rule.weights))
            plain, singular = periodic_factor(integrand.order, 1, bits)
            total = sum(terms, arb(0)) * (singular if integrand.has_log else plain)[0]
            if integrand.has_log:
                total += sum(map(mul, terms, map(arb.log, moduli)), arb(0)) * plain[0]
            yield 2 * half * total + plus_minus(rule_error(rule.size, size, rho, 2 * count))

    def _ellipse(
        self, middle: arb, half: arb, tolerances: Mapping[Integrand, arb]
    ) -> tuple[float, arb, list[arb]]:
        """The nodes that a piece needs, the parameter of its best ellipse, and the bounds in that."""
        is_steep = any(integrand.is_steep for integrand in tolerances)
        minor, best = min(WIDEST_ANGLE, 8 * float(half)) if is_steep else WIDEST_ANGLE, None
        for _ in range(MAX_SECTOR_SHRINKS):
            major = (half * half + minor * minor).sqrt()
            sector = self._sectors.around(middle, middle, major, arb(minor))
            if sector is not None:
                rho = ellipse_parameter(major / half)
                sizes = [2 * half * self._sectors.largest(integrand, sector) for integrand in tolerances]
                goal = max(map(magnitude, map(truediv, sizes, tolerances.values())))
                needed = (goal + 4) / (2 * magnitude(rho))
                if best is not None and not needed < best[0]:
                    break
                best = (needed, rho, sizes) if needed < MAX_PIECE_NODES else None
                if best is not None and not is_steep:
                    break
            minor *= 0.6 if is_steep else 0.85
        if best is None:
            raise StepError("no ellipse round a piece of the bulk gives a bound")
        return best
