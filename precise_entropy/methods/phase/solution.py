"""V over the whole support: two edges, and the bulk between them if there is room for one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb

from precise_entropy.balls.convert import plus_minus
from precise_entropy.families import Classical
from precise_entropy.methods.phase.bulk import HalfBulk
from precise_entropy.methods.phase.edge import Edge
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.integrands import Integrand
from precise_entropy.methods.phase.modulus import Modulus, bulk_sigma
from precise_entropy.methods.phase.step import StepError
from precise_entropy.progress import track

_ZEROS_A_BIT, _LEAST_ZEROS = 0.165, 3
_NEAR_MIDDLE = 8
"""Below this many times the count of zeros in one edge, the bounds of the bulk need a longer one."""
_BULK_FROM = 2.7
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
    def of(cls, polynomial: Classical, bits: int, least_order: float = 1) -> "Plan":
        degree = polynomial.degree
        if degree <= 2:  # An edge may have to run on to a zero that is very near the other end.
            bits += math.ceil(polynomial.crowding_bits)
        zeros = math.ceil(_ZEROS_A_BIT * bits) + _LEAST_ZEROS
        if degree < _NEAR_MIDDLE * zeros:
            zeros += zeros // 6
        return cls.with_zeros(zeros if degree > _BULK_FROM * zeros else 0, bits, least_order)

    @classmethod
    def with_zeros(cls, zeros: int, bits: int, least_order: float = 1) -> "Plan":
        depth = (bits + 4) * math.log(2) / (2 * least_order)
        return cls(bits, zeros, depth, depth / 2 + 8)


def integrate(polynomial: Classical, integrands: Sequence[Integrand], plan: Plan) -> list[arb]:
    """The integrals for one and the same multiple of √w·p_n, each to about 2^-bits of its size."""
    degree = polynomial.degree
    is_symmetric = polynomial.is_symmetric and all(one.mirrored() == one for one in integrands)
    frames = [Frame.of(polynomial, side, plan.largest_exponent) for side in (False, True)[: 2 - is_symmetric]]
    asked = [list(integrands), [one.mirrored() for one in integrands]]
    # p_n has n zeros, so that edges with no bulk between them end at the same one.
    counts = (plan.zeros,) * 2 if plan.zeros else (degree // 2 + 1, degree - degree // 2)
    edges = [Edge(frame, count, plan.bits, plan.depth) for frame, count in zip(frames, counts, strict=False)]
    halves = _bulk(edges, plan) if plan.zeros else []
    slopes = [half.slope_at_junction() for half in halves] or [arb(1)] * len(edges)
    cut = [edge.pieces(slope) for edge, slope in zip(edges, slopes, strict=True)]
    parts = [[piece for piece, _ in pieces] + halves[side : side + 1] for side, (pieces, _) in enumerate(cut)]
    tolerances = [
        max(part.log_size(asked[side][k]) for side in range(len(cut)) for part in parts[side]) - plan.bits
        for k in range(len(integrands))
    ]

    totals = [arb(0) for _ in integrands]
    # The two edges of a symmetric polynomial of even degree would both take the middle arch.
    shares_an_arch = is_symmetric and not plan.zeros and degree % 2 == 0
    for (pieces, tail), own in zip(cut, asked, strict=False):
        for piece, zeros_ahead in track(pieces, "pieces"):
            for k, value in enumerate(piece.integrate(own, tolerances)):
                totals[k] += value / 2 if shares_an_arch and zeros_ahead == 0 else value
        totals = [total + plus_minus(tail(one)) for total, one in zip(totals, own, strict=True)]
    derivatives = max(
        (
            half.derivatives_for(*pair)
            for half, own in zip(halves, asked, strict=False)
            for pair in zip(own, tolerances, strict=True)
        ),
        default=0,
    )
    for half, own in zip(halves, asked, strict=False):
        means = half.mean(own, tolerances)
        terms = half.junction_terms(own, derivatives)
        for k, one in enumerate(own):
            totals[k] += means[k] + terms[k] + plus_minus(half.average_error(one, derivatives))
    return [2 * total for total in totals] if is_symmetric else totals


def _bulk(edges: list[Edge], plan: Plan) -> list[HalfBulk]:
    """A half for each edge. One edge stands for two mirror images."""
    gaps = [(edge.last_zero - edge.frame.turning_point, edge.frame.width) for edge in edges]
    junctions = [gap / (width - gap) for gap, width in gaps]
    least, most = junctions[0].mid(), 1 / junctions[-1].mid()
    if not 0 < least < most:
        raise StepError
    goal = plan.bits + math.ceil(2 * math.log2(plan.zeros))
    modulus = Modulus.of(bulk_sigma(edges[0].frame), least, most, goal, is_symmetric=len(edges) == 1)
    moduli = [modulus, modulus.mirrored()] if len(edges) == 2 else [modulus]
    return list(map(HalfBulk, (edge.frame for edge in edges), moduli, junctions))
