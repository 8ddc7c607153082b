"""u″ = (U − λ)·u along a mesh, from each end to a point where the two solutions are compared."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from operator import mul
from typing import NamedTuple

from flint import arb, arb_poly

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.convert import ball, clamped_magnitude, plus_minus
from precise_entropy.errors import StepError
from precise_entropy.progress import track
from precise_entropy.states import bounds
from precise_entropy.states.bounds import REACH
from precise_entropy.states.mesh import MeshDisc, Stride
from precise_entropy.states.patches import norm
from precise_entropy.states.profile import Site

Vector = tuple[arb, arb]
"""u and du/dx, of which one is exact; or the factors of a disc's two solutions."""
Matrix = tuple[Vector, Vector]
_BLOCK = 14
_LEAST_BITS = 20


def strength(disc: MeshDisc, energy: arb, exponent: int | None) -> arb:
    """A bound on REACH²·step²·|U − λ| on the disc; at an end, on |W − W(0)| for W = d²·(U − λ)."""
    area = ball(REACH * disc.step) ** 2
    if exponent is None:
        return area * (disc.box - energy).abs_upper()
    return (disc.box - exponent * (exponent - 1)).abs_upper() + area * energy.abs_upper()


def _solution(weights: list[arb], start: list[arb], shift: int, length: int) -> arb_poly:
    """(n(n − 1) − shift)·y_n = Σ weights[j]·y_(n−j) over j ≥ 1. Whole blocks are added by one product."""
    whole, terms = arb_poly([0, *weights[1:]]), list(start)
    latest = whole.coeffs()[1:]
    if len(latest) <= _BLOCK:
        for n in range(len(start), length):
            terms.append(sum(map(mul, latest, reversed(terms)), arb(0)) / (n * (n - 1) - shift))
        return arb_poly(terms)
    for first in range(len(start), length, _BLOCK):
        history, block = whole.truncate(first + _BLOCK) * arb_poly(terms), list[arb]()
        for n in range(first, min(first + _BLOCK, length)):
            block.append(sum(map(mul, latest, reversed(block)), history[n]) / (n * (n - 1) - shift))
        terms += block
    return arb_poly(terms)


class Basis:
    """The solutions on one disc that start as 1 and as t; or at an end, the one that starts as t^exponent."""

    def __init__(self, stride: Stride, energy: arb, exponent: int | None, bits: int) -> None:
        disc = stride.disc
        self.stride, self.exponent, self.step = stride, exponent, ball(disc.step)
        bound = strength(disc, energy, exponent)
        size = bounds.solution_size(bound) if exponent is None else bounds.end_solution_size(bound, exponent)
        self.largest, wanted = size.upper(), max(bits - disc.relief, _LEAST_BITS)
        self.length = 4 * math.ceil((wanted + clamped_magnitude(size)) / math.log2(REACH) / 4) + 4
        shift, area = exponent * (exponent - 1) if exponent else 0, self.step * self.step
        weights = list(disc.series(self.length))
        if exponent is None:
            weights = [arb(0), arb(0), *weights]
            weights[2] -= energy
            weights = [weight * area for weight in weights]
            starts = [[arb(1), arb(0)], [arb(0), arb(1)]]
        else:
            weights[2] -= energy * area
            starts = [[arb(0)] * exponent + [arb(1)] + [arb(0)] * (not exponent)]
        self.solutions = [_solution(weights, start, shift, self.length) for start in starts]
        self.solutions += [arb_poly([])] * (2 - len(starts))
        self._error = plus_minus(bounds.series_error(self.largest, self.length))
        # For 0 < |t| ≤ 1, step²·(U − λ) is at least −depth, or at an end −depth/t.
        varying = norm(arb_poly(weights[1 if exponent is not None else 3 :]))
        varying += bounds.series_error(bound, self.length)
        self._depth = (varying if exponent is not None else varying - weights[2]).upper()
        self.edges = [disc.local(point) for point in stride[1:]]

    @cached_property
    def matrices(self) -> list[Matrix]:
        """From the factors of the solutions to u and du/dx, at the lower and the upper edge."""
        slopes = [solution.derivative() for solution in self.solutions]
        error = plus_minus(bounds.series_slope_error(self.largest, self.length))
        return [
            (self._values(t), ((slopes[0](t) + error) / self.step, (slopes[1](t) + error) / self.step))
            for t in self.edges
        ]

    def _values(self, t: arb) -> Vector:
        return self.solutions[0](t) + self._error, self.solutions[1](t) + self._error

    def entry(self, edge: int) -> Matrix:
        """From u and du/dx at that edge to the factors. The Wronskian is 1/step."""
        if self.exponent is not None or self.stride[1 + edge] is None:
            return (arb(1), arb(0)), (arb(0), self.step)
        (a, b), (c, d) = self.matrices[edge]
        return (d * self.step, -b * self.step), (-c * self.step, a * self.step)

    def signs(self, edge: int, vector: Vector) -> list[int]:
        """Of u at points between the edges, from that one on. It turns at most 1 radian between two. (5)"""
        first, last = self.edges[edge], self.edges[1 - edge]
        root = float(self._depth.sqrt().upper()) if self._depth > 0 else 0.0
        if self.exponent is not None:
            count, reduced = math.ceil(3 * root) + 1, self.solutions[0].right_shift(self.exponent)
            return [_sign(reduced(last * k * k / count**2) + self._error) for k in range(1, count)]
        count, entry = math.ceil(2 * root) + 1, self.entry(edge)
        rows = (self._values(first + (last - first) * k / count) for k in range(1, count))
        return [_sign(_dot(_times((row, row), entry)[0], vector)) for row in rows]

    def site(self, factors: Vector) -> Site:
        terms = self.solutions[0] * factors[0] + self.solutions[1] * factors[1]
        return Site.on(
            self.stride, terms, self.length, self.largest * (abs(factors[0]) + abs(factors[1])).upper()
        )


def _sign(value: arb) -> int:
    return (value > 0) - (value < 0)


def _dot(row: Vector, vector: Vector) -> arb:
    return row[0] * vector[0] + row[1] * vector[1]


def _applied(matrix: Matrix, vector: Vector) -> Vector:
    return _dot(matrix[0], vector), _dot(matrix[1], vector)


def _times(left: Matrix, right: Matrix) -> Matrix:
    columns = (right[0][0], right[1][0]), (right[0][1], right[1][1])
    return _applied(columns, left[0]), _applied(columns, left[1])


class _Arrival(NamedTuple):
    vector: Vector
    growth: arb
    """The solution that had the last vector has growth times this one."""


def _carried(matrix: Matrix, vector: Vector, step: arb) -> _Arrival | None:
    """The direction is monotone in the inexact entry, so that ball's ends give the new ball's ends."""
    u, slope = vector
    corners = (
        [(u, slope.lower()), (u, slope.upper())] if u.is_exact() else [(u.lower(), slope), (u.upper(), slope)]
    )
    one, other = (_applied(matrix, corner) for corner in corners)
    lead = int(abs(one[0].mid()) * REACH < abs(one[1].mid() * step))
    if not one[lead] * other[lead] > 0:
        return None
    ratio = (one[1 - lead] / one[lead]).union(other[1 - lead] / other[lead])
    side = arb(_sign(one[lead]))
    growth = abs(one[lead]).union(abs(other[lead]))
    return _Arrival((ratio * side, side) if lead else (side, ratio * side), growth) if growth > 0 else None


def _arrivals(bases: list[Basis], edge: int, vector: Vector) -> list[_Arrival]:
    """At the start, and then after each disc but the last, for as long as the direction is known."""
    found = [_Arrival(vector, arb(1))]
    for basis in bases[:-1]:
        transfer = _times(basis.matrices[1 - edge], basis.entry(edge))
        if (arrival := _carried(transfer, found[-1].vector, basis.step)) is None:
            break
        found.append(arrival)
    return found


@dataclass(frozen=True)
class Shot:
    """The two solutions, joined with |u| = 1 before the disc `match`."""

    match: int
    nodes: int | None
    """The count of their zeros, if it is proved."""
    mismatch: arb
    """u′/u from below, less that from above."""
    sites: list[Site]

    @cached_property
    def mass(self) -> arb:
        return sum((site.patch.square_integral() for site in self.sites), arb(0))

    @property
    def levels_below(self) -> int | None:
        is_known = self.nodes is not None and (self.mismatch > 0 or self.mismatch < 0)
        return (self.nodes or 0) + (self.mismatch < 0) if is_known else None


def shot(
    strides: list[Stride], starts: list[Vector | int], energy: arb, bits: int, match: int | None = None
) -> Shot:
    """Each start is the exponent at an analytic end, or else the vector there, with u ≥ 0."""
    exponents = {
        k: start for k, start in zip((0, len(strides) - 1), starts, strict=True) if isinstance(start, int)
    }
    bases = []
    for k, stride in enumerate(track(strides, "steps")):
        with extra_precision(-32 * min(int(stride.disc.relief // 32), (bits - _LEAST_BITS) // 32)):
            bases.append(Basis(stride, energy, exponents.get(k), bits))
    ordered = bases, bases[::-1]
    vectors = [(arb(1), arb(0)) if isinstance(start, int) else start for start in starts]
    left, right = (_arrivals(ordered[edge], edge, vectors[edge]) for edge in (0, 1))
    match = _best_match(left, right, len(bases)) if match is None else match
    if match is None or match >= len(left) or len(bases) - match >= len(right):
        raise StepError("the solutions from the two ends are not known at any one point")
    halves = left[: match + 1], right[: len(bases) - match + 1]
    counts = [_zeros(ordered[edge], edge, halves[edge]) for edge in (0, 1)]
    sites = [_sites(ordered[edge], edge, halves[edge]) for edge in (0, 1)]
    (u, slope), (other, other_slope) = (half[-1].vector for half in halves)
    nodes = None if None in counts else sum(filter(None, counts))
    return Shot(match, nodes, slope / u - other_slope / other, sites[0][::-1] + sites[1])


def _best_match(left: list[_Arrival], right: list[_Arrival], count: int) -> int | None:
    """Where the product of the two solutions is largest. It chooses cost only."""

    def sizes(arrivals: list[_Arrival]) -> list[float]:
        totals = accumulate(clamped_magnitude(arrival.growth.abs_lower()) for arrival in arrivals)
        return [
            total + clamped_magnitude(one.vector[0].abs_lower())
            for total, one in zip(totals, arrivals, strict=True)
        ]

    below, above = sizes(left), sizes(right)
    both = [
        k
        for k in range(max(count - len(right) + 1, 1), len(left))
        if left[k].vector[0] * right[count - k].vector[0] != 0
    ]
    return max(both, key=lambda k: below[k] + above[count - k], default=None)


def _zeros(bases: list[Basis], edge: int, arrivals: list[_Arrival]) -> int | None:
    """A sign that is open may be passed over, as u has at most one zero between its neighbours. (5)"""
    signs = [1]
    for basis, before, after in zip(bases, arrivals, arrivals[1:], strict=False):
        signs += [*basis.signs(edge, before.vector), _sign(after.vector[0])]
    if not signs[-1] or any(not (a or b) for a, b in pairwise(signs)):
        return None
    known = list(filter(None, signs))
    return sum(a != b for a, b in pairwise(known))


def _sites(bases: list[Basis], edge: int, arrivals: list[_Arrival]) -> list[Site]:
    """From the match outwards. Each is taken from its outer edge, where it is the smaller."""
    found, amplitude = [], 1 / arrivals[-1].vector[0]
    for k in reversed(range(len(arrivals) - 1)):
        amplitude /= arrivals[k + 1].growth
        first, second = _applied(bases[k].entry(edge), arrivals[k].vector)
        found.append(bases[k].site((first * amplitude, second * amplitude)))
    return found
