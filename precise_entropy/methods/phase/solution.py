"""V over the whole support: two edges, and the bulk between them if there is room for one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import repeat
from operator import add

from flint import arb

from precise_entropy.balls.convert import plus_minus, power_of_two
from precise_entropy.errors import StepError
from precise_entropy.families import Classical
from precise_entropy.integration.integrands import MASS, Integrand
from precise_entropy.integration.tilt import Tilt
from precise_entropy.methods.phase.bulk import HalfBulk
from precise_entropy.methods.phase.edge import Edge
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.modulus import Modulus, bulk_sigma
from precise_entropy.methods.phase.peaks import HIGH_ORDER, Share, near_peaks
from precise_entropy.progress import track

_ZEROS_A_BIT, _LEAST_ZEROS = 0.165, 3
_NEAR_MIDDLE = 8
"""Below this many times the count of zeros in one edge, the bounds of the bulk need a longer one."""
_LASTING_ORDER, _LARGEST_SERIES_EXPONENT = 0.4, 3000
_BULK_FROM, _STEEP_BULK_FROM = 2.7, 16
"""There is a bulk if the degree is this many times the count of zeros in one edge."""


@dataclass(frozen=True)
class Plan:
    """The choices that set the cost and the accuracy. The result is an enclosure for any of them."""

    bits: int
    zeros: int
    """How many each edge takes before the bulk; 0 if the edges meet."""
    depth: float
    """By how many powers of e the solution has fallen where its tail is dropped."""
    largest_exponent: float
    """An edge starts with a series at its end, up to this exponent there."""

    @classmethod
    def of(cls, polynomial: Classical, bits: int, integrand: Integrand = MASS) -> "Plan":
        """For the mass and that integrand."""
        degree = polynomial.degree
        if degree <= 2:  # An edge may have to run on to a zero that is very near the other end.
            bits += math.ceil(polynomial.crowding_bits)
        if (
            integrand.is_steep and integrand.order > 1
        ):  # It may be largest where V is tiny, and a step loses some bits of that.
            bits += bits // 8
        zeros = math.ceil(_ZEROS_A_BIT * bits) + _LEAST_ZEROS
        if degree < _NEAR_MIDDLE * zeros or integrand.is_steep:
            zeros += zeros // 6
        has_bulk = degree > (_STEEP_BULK_FROM if integrand.is_steep else _BULK_FROM) * zeros
        return cls.with_zeros(
            zeros * has_bulk, bits, 1 if integrand.order < _LASTING_ORDER else float(integrand.order)
        )

    @classmethod
    def with_zeros(cls, zeros: int, bits: int, order: float = 1) -> "Plan":
        depth = (bits + 4) * math.log(2) / (2 * min(order, 1))
        return cls(bits, zeros, depth, depth / 2 + 8)


def _is_lasting(frame: Frame, integrand: Integrand) -> bool:
    """Whether it may matter so far out as to need long steps. A concave tilt that falls does not."""
    if integrand.order < _LASTING_ORDER or not integrand.is_steep or frame.starts_at_end:
        return integrand.order < _LASTING_ORDER
    is_concave = integrand.decay[1] >= 0 and all(exponent >= 0 for exponent in integrand.tilt)
    return not (is_concave and Tilt(frame, integrand).growth(frame.turning_point, arb(1)).slope > 0)


@dataclass(frozen=True)
class _Side:
    """What is found from one end, for the integrands as it sees them."""

    integrands: list[Integrand]
    edge: Edge
    pieces: list[Share]
    scale: arb
    half: HalfBulk | None
    bits: int

    @cached_property
    def _peaks(self) -> dict[int, tuple[list[Share], arb]]:
        """By the index of each integrand of a high order."""
        high = ((k, one) for k, one in enumerate(self.integrands) if one.order > HIGH_ORDER)
        return {k: near_peaks(self.pieces, one, self.bits) for k, one in high}

    def size(self, index: int) -> arb:
        integrand, pieces = self.integrands[index], self._peaks.get(index, (self.pieces,))[0]
        sizes = [*(piece.size(integrand) for piece, _ in pieces), self.edge.start.size(integrand, self.scale)]
        return reduce(arb.max, sizes, arb(0) if self.half is None else self.half.size(integrand))

    def integrals(self, tolerances: list[arb], derivatives: int) -> list[arb]:
        own = list(zip(self.integrands, tolerances, strict=True))
        totals = [self.edge.start.integral(one, self.scale, tolerance) for one, tolerance in own]
        work = [(self.pieces, [k for k in range(len(own)) if k not in self._peaks])]
        for k, (pieces, rest) in self._peaks.items():
            totals[k] += rest
            work.append((pieces, [k]))
        for pieces, some in work:
            for piece, share in track(pieces if some else [], "pieces"):
                values = piece.integrate([self.integrands[k] for k in some], [tolerances[k] for k in some])
                for k, value in zip(some, values, strict=True):
                    totals[k] += value * share
        if self.half is not None:
            means = self.half.mean(self.integrands, tolerances)
            terms = self.half.junction_terms(self.integrands, derivatives)
            for k, (one, tolerance) in enumerate(own):
                totals[k] += (
                    means[k] + terms[k] + plus_minus(self.half.average_error(one, derivatives, tolerance))
                )
        return totals


def integrate(polynomial: Classical, integrands: Sequence[Integrand], plan: Plan) -> list[arb]:
    """The integrals for one and the same multiple of √w·p_n, each to about 2^-bits of its size."""
    if any(one.has_log and one.is_steep for one in integrands):
        raise ValueError("with a logarithm, the bounds of the bulk and the tails need a mild tilt")
    degree, views = polynomial.degree, [list(integrands), [one.mirrored() for one in integrands]]
    is_symmetric = polynomial.is_symmetric and views[0] == views[1]
    # p_n has n zeros, so that edges with no bulk between them end at the same one.
    counts = (plan.zeros,) * 2 if plan.zeros else (degree // 2 + 1, degree - degree // 2)
    edges = [_edge(polynomial, side, views[side], counts[side], plan) for side in range(2 - is_symmetric)]
    halves: Sequence[HalfBulk | None] = _bulk(edges, plan) if plan.zeros else [None] * len(edges)
    # The two edges of a symmetric polynomial of even degree would both take the middle arch.
    last_share, sides = 0.5 if is_symmetric and not plan.zeros and degree % 2 == 0 else 1, []
    for view, edge, half in zip(views, edges, halves, strict=False):
        pieces, scale = edge.pieces(arb(1) if half is None else half.slope_at_junction())
        shares = [(piece, 1 if zeros_ahead else last_share) for piece, zeros_ahead in pieces]
        sides.append(_Side(view, edge, shares, scale, half, plan.bits))
    tolerances = [
        (reduce(arb.max, (side.size(k) for side in sides)) * power_of_two(-plan.bits)).mid()
        for k in range(len(integrands))
    ]
    if not all(tolerance > 0 and tolerance.is_finite() for tolerance in tolerances):
        raise StepError("the size of the integral could not be estimated")
    derivatives = max(
        (max(map(side.half.derivatives_for, side.integrands, tolerances)) for side in sides if side.half),
        default=0,
    )
    found = [side.integrals(tolerances, derivatives) for side in sides]
    return list(map(add, found[0], found[-1]))


def _edge(polynomial: Classical, side: int, integrands: list[Integrand], zeros: int, plan: Plan) -> Edge:
    """It starts at a finite end if the exponent there is small, of V² or else of some integrand."""
    weight, largest = polynomial.orthogonality_weight, plan.largest_exponent
    end = weight.right if side else weight.left
    if end is not None and any(one.order * end[1] + one.tilt[0] < largest / 2 for one in integrands):
        largest = max(largest, _LARGEST_SERIES_EXPONENT)
    frame = Frame.of(polynomial, bool(side), largest)
    lasting = next((one for one in integrands if _is_lasting(frame, one)), None)
    return Edge(frame, zeros, plan.bits, plan.depth, lasting)


def _bulk(edges: list[Edge], plan: Plan) -> list[HalfBulk]:
    """A half for each edge. One edge stands for two mirror images."""
    gaps = [(edge.last_zero - edge.frame.turning_point, edge.frame.width) for edge in edges]
    junctions = [gap / (width - gap) for gap, width in gaps]
    least, most = junctions[0].mid(), 1 / junctions[-1].mid()
    if not 0 < least < most:
        raise StepError("the two edges may overlap")
    goal = plan.bits + math.ceil(2 * math.log2(plan.zeros))
    modulus = Modulus.of(bulk_sigma(edges[0].frame), least, most, goal, is_symmetric=len(edges) == 1)
    moduli = [modulus, modulus.mirrored()] if len(edges) == 2 else [modulus]
    return list(map(HalfBulk, (edge.frame for edge in edges), moduli, junctions, repeat(plan.bits)))
