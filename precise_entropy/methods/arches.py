"""The method `arches`: E_n and ∫|p_n|^2q at a low degree, by rules between certified zeros.

The polynomial is the product over its zeros, and the whole weight is the tilt. See docs/proofs/powers.md.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise
from operator import mul

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, plus_minus, power_of_two
from precise_entropy.balls.cost import CostModel, Work, multiplication_cost, series_memory
from precise_entropy.balls.refine import with_enough_precision
from precise_entropy.errors import StepError
from precise_entropy.families import Classical
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.integration import rules
from precise_entropy.integration.bounds import concave_tail, mean_log_in_tail
from precise_entropy.integration.cost import memory_of_steps, working_bits
from precise_entropy.integration.evaluation import values_at_nodes
from precise_entropy.integration.growth import FAR, Growth
from precise_entropy.integration.halving import Point, between_zeros
from precise_entropy.integration.integrands import Integrand, plain
from precise_entropy.integration.pieces import Piece
from precise_entropy.integration.support import OUTER, FiniteEnd, Support
from precise_entropy.integration.tilt import Tilt
from precise_entropy.limits import MAX_DISC_HALVINGS
from precise_entropy.methods.base import Method, classical_obstacle
from precise_entropy.methods.integral import Integral, PowerKernel
from precise_entropy.progress import track

_NEAREST_SINGULARITY = 1.7
"""In half-lengths from the centre of a piece. A piece with a nearer one is halved."""
_LARGEST_END_EXPONENT = 24
_GUARD_BITS, _ENTROPY_BITS = 6, 3
_HIGHEST_ORDER = 8


class ZerosFromEnd:
    """The monic polynomial from one end of the support, by its zeros in that support, in order."""

    def __init__(self, support: Support, zeros: list[arb], integrand: Integrand, factor: arb) -> None:
        """The monic polynomial is taken times the factor."""
        self.support, self.integrand, self._zeros, self._factor = support, integrand, zeros, factor

    def arch(self, index: int) -> list[Piece]:
        return list(self._between((self._zeros[index], index), (self._zeros[index + 1], index + 1)))

    def beyond(self, stride: arb, least_size: arb, bits: int) -> tuple[list[Piece], arb]:
        """Pieces from the outer zero outwards, and a bound on the rest."""
        first, pieces, size = self._zeros[0], list[Piece](), least_size
        right: Point = first, 0
        for _ in range(MAX_DISC_HALVINGS):
            if self.support.starts_at_end:
                if right[0] < first / 2 and self.integrand.tilt[OUTER] <= _LARGEST_END_EXPONENT:
                    return [*pieces, self._end_piece(right[0])], arb(0)
                stride = stride.min(right[0] * 0.6)
            left = (right[0] - stride).mid(), None
            for piece in self._between(left, right):
                pieces.append(piece)
                size = size.max(piece.size(self.integrand))
            right, stride = left, 2 * stride
            if (rest := self._tail(left[0])) < size * power_of_two(-bits):
                return pieces, rest
        raise StepError("the integrand beyond the outer zero could not be shown to fall")

    def _tail(self, y: arb) -> arb:
        """The integrand's logarithm is concave there, if no exponent behind is negative."""
        if self.integrand.tilt[OUTER] < 0:
            return arb.nan()
        tilt, power = Tilt(self.support, self.integrand), ball(2 * self.integrand.order)
        rise = sum((1 / (zero - y) for zero in self._zeros), arb(0))
        slope = tilt.growth(y, arb(1)).slope - power * rise
        for end in self.support.ends:  # A negative power at the inner end only falls outwards.
            slope -= ball(self.integrand.tilt[end.side]).min(0) / (y - end.position)
        value = math.prod((zero - y for zero in self._zeros), start=self._factor)
        tail = concave_tail(value**power * tilt.at(y), slope)
        return tail * mean_log_in_tail(2 * value.log(), 2 * rise, slope) if self.integrand.has_log else tail

    def _between(self, left: Point, right: Point) -> Iterator[Piece]:
        return between_zeros([(left, right)], self._clear_piece)

    def _clear_piece(self, left: Point, right: Point) -> Piece | None:
        """None if a zero or an end is near."""
        (start, first), (stop, last) = left, right
        centre, half = (start + stop) / 2, (stop - start) / 2
        others = [(zero - centre) / half for k, zero in enumerate(self._zeros) if k not in (first, last)]
        ends = [(end.position - centre) / half for end in self.support.ends]
        if not all(abs(place) > _NEAREST_SINGULARITY for place in others + ends):
            return None
        exponents = 2 * (first is not None), 2 * (last is not None)
        lead = half ** len(self._zeros) * 2 ** (sum(exponents) // 2)
        return self._piece(centre, 2 * half, exponents, others, lead)

    def _end_piece(self, length: arb) -> Piece:
        others = [zero / length for zero in self._zeros]
        return self._piece(None, length, (0, 0), others, length ** len(others))

    def _piece(
        self, centre: arb | None, length: arb, exponents: rules.Exponents, others: list[arb], lead: arb
    ) -> Piece:
        """Its g is lead·Π(z − other). With no centre it starts at the outer end."""
        smooth = arb_poly.from_roots(others) * (lead * self._factor)
        first, second, nearest = smooth[1] / smooth[0], smooth[2] / smooth[0], FAR
        for other in others:
            nearest = nearest.min(abs(other))
        growth = Growth(first, abs(first * first - 2 * second), arb(0), nearest, FAR)
        middle, reach = (arb(0.5), arb(0.5)) if centre is None else (arb(0), arb(1))
        squares = partial(_squares, smooth, exponents, middle, reach)
        return Piece(
            self.support,
            arb(0) if centre is None else centre,
            length,
            exponents,
            centre is None,
            2 * abs(smooth[0]).log(),
            growth,
            squares,
        )


def _squares(
    smooth: arb_poly, exponents: rules.Exponents, middle: arb, reach: arb, count: int, bits: int
) -> list[arb]:
    values = values_at_nodes(smooth, middle, reach, count, bits)
    return list(map(mul, map(mul, values, values), rules.factor_at_nodes(count, exponents, bits)))


def _seen_from(weight: ClassicalWeight, sign: int) -> Support:
    """From the left end, or for the sign −1 from the right one."""
    sides = (weight.left, weight.right)[::sign]
    outer = sides[OUTER]
    origin = 0 if outer is None else sign * outer[0]
    ends = [FiniteEnd(side, arb(sign * end[0] - origin), end[1]) for side, end in enumerate(sides) if end]
    return Support(tuple(ends), arb(origin), starts_at_end=outer is not None)


def log_power(polynomial: Classical, kernel: PowerKernel, bits: int) -> arb:
    """The logarithm of the integral at the precision in force, to about 2^-bits."""
    integrand = _tilted(Integrand(plain(kernel.order)), kernel.weight or polynomial.weight)
    return _integral(polynomial, integrand, bits).log() - polynomial.log_mass()


def entropy(polynomial: Classical, bits: int) -> arb:
    """Likewise E_n."""
    integrand = _tilted(Integrand(has_log=True), polynomial.weight)
    return -_integral(polynomial, integrand, bits) * (-polynomial.log_mass()).exp()


def _tilted(integrand: Integrand, weight: ClassicalWeight) -> Integrand:
    left, right = (plain(end[1]) if end else 0 for end in (weight.left, weight.right))
    return replace(integrand, tilt=(left, right), decay=(weight.linear, weight.quadratic))


def _integral(polynomial: Classical, integrand: Integrand, bits: int) -> arb:
    """With V = p_n."""
    n, factor = polynomial.degree, (-polynomial.log_monic_norm() / 2).exp()
    zeros, sides = [zero.ball for zero in certified_zeros(Monic(polynomial))], []
    is_symmetric = polynomial.is_symmetric and integrand == integrand.mirrored()
    for sign in (1,) if is_symmetric else (1, -1):
        support = _seen_from(polynomial.weight, sign)
        seen = [sign * zero - support.origin for zero in zeros[::sign]]
        sides.append(ZerosFromEnd(support, seen, integrand if sign > 0 else integrand.mirrored(), factor))
    # The sides meet at a zero. Two mirror images of an even degree take half of the middle arch each.
    parts = [
        (side, piece, 0.5 if is_symmetric and 2 * index + 2 == n else 1)
        for side, count in zip(sides, (n // 2, n - 1 - n // 2), strict=False)
        for index in range(count)
        for piece in side.arch(index)
    ]
    size, rest = max((piece.size(side.integrand).mid() for side, piece, _ in parts), default=arb(0)), arb(0)
    gaps = [b - a for a, b in pairwise(zeros)] or [ball(polynomial.recurrence(1)[1]).sqrt()]
    for side, gap in zip(sides, (gaps[0], gaps[-1]), strict=False):
        pieces, tail = side.beyond(gap.mid(), size, bits)
        parts += [(side, piece, 1) for piece in pieces]
        size, rest = max(size, *(piece.size(side.integrand).mid() for piece in pieces)), rest + tail
    total, tolerance = plus_minus(rest), [size * power_of_two(-bits)]
    for side, piece, share in track(parts, "arches"):
        total += piece.integrate([side.integrand], tolerance)[0] * share
    return 2 * total if is_symmetric else total


def _classical(integral: Integral) -> Classical:
    assert isinstance(integral.polynomial, Classical)
    return integral.polynomial


def _order(integral: Integral) -> Fraction:
    return integral.kernel.order if isinstance(integral.kernel, PowerKernel) else Fraction(1)


def _evaluate(integral: Integral, bits: int) -> arb:
    polynomial, kernel, aim = _classical(integral), integral.kernel, max(bits, 0) + _GUARD_BITS

    def attempt() -> arb:
        if isinstance(kernel, PowerKernel):
            return log_power(polynomial, kernel, aim)
        return entropy(polynomial, aim + _ENTROPY_BITS)

    size = polynomial.degree + sum(abs(exponent) for _, exponent in polynomial.weight.ends)
    working = working_bits(max(bits, 0) + _GUARD_BITS, polynomial.crowding_bits) + 2 * int(size).bit_length()
    return with_enough_precision(attempt, working, bits)


def _work(integral: Integral, bits: int) -> Work:
    polynomial, order = _classical(integral), _order(integral)
    n, sides, step = (
        polynomial.degree,
        1 if polynomial.is_symmetric else 2,
        multiplication_cost(working_bits(bits)),
    )
    pieces = sides * (n / 2 + 5) + polynomial.crowding_bits + order.denominator.bit_length() * (order < 0.01)
    nodes = pieces * bits * (1 + float(order) / 4)
    return {
        "pieces": pieces,
        "nodes": nodes,
        "node_steps": nodes * (n + bits / 10) * step,
        "zero_steps": pieces * n * n * step,
    }


cost = CostModel(_work, pieces=1.7e-4, nodes=1.4e-6, node_steps=0.35, zero_steps=1)


def _obstacle(integral: Integral) -> str | None:
    if _order(integral) > _HIGHEST_ORDER:
        return f"needs an order of at most {_HIGHEST_ORDER}"
    return classical_obstacle(integral)


def _memory(integral: Integral, bits: int) -> float:
    n = integral.polynomial.degree
    return memory_of_steps(0, bits) + n * series_memory(n, bits) / 8


METHOD = Method(_obstacle, cost, _memory, _evaluate)
