"""U(x) = ∫ ln|x − t| dμ and U′ for Jacobi's measure with exponents up to 1/2, by series at the nearer end."""

import math
from fractions import Fraction

from flint import arb, arb_poly

from precise_entropy.balls.bounds import cauchy_tail
from precise_entropy.balls.context import current_precision
from precise_entropy.balls.convert import ball, magnitude, plus_minus
from precise_entropy.balls.series import divided_by_index
from precise_entropy.errors import StepError


class _FallingSeries:
    """A power series whose coefficients do not grow in modulus from the second on."""

    def __init__(self, coefficients: list[arb]) -> None:
        self._terms = arb_poly(coefficients)

    def __call__(self, y: arb, count: int) -> arb:
        """Any count from 1 to its last index is a proof."""
        return self._terms.truncate(count)(y) + plus_minus(cauchy_tail(abs(self._terms[count]), y, count))


def _ratios(above: Fraction, below: Fraction, count: int) -> list[arb]:
    """(above)_k/(below)_k for k ≤ count"""
    scale, found = math.lcm(above.denominator, below.denominator), [arb(1)]
    top, bottom = int(above * scale), int(below * scale)
    for k in range(0, count * scale, scale):
        found.append(found[-1] * (top + k) / (bottom + k))
    return found


class EndPotential:
    """For the weight y^near (1 − y)^far of mass 1 on (0, 1), at points y up to `largest` < 1."""

    def __init__(self, near: Fraction, far: Fraction, largest: arb) -> None:
        if not (min(near, far) > -1 and max(near, far) <= Fraction(1, 2) and 0 < largest < 1):
            raise StepError("the series at an end need small exponents, and a point inside")
        self._near, self._far, self._most = ball(near), ball(far), self._count(largest)
        if not near:
            self._level = (self._far + 1).digamma() + arb.const_euler()
            terms = _ratios(far + 1, Fraction(1), self._most)
            self._series = [_FallingSeries([arb(0), *divided_by_index(terms[1:], 1)])]
            return
        first, second = ball(near + 1), ball(near + far + 2)
        self._level, self._front = first.digamma() - second.digamma(), ball((near + far + 1) / near)
        beta = first.gamma() * ball(far + 1).gamma() * second.rgamma()
        self._turn = arb.pi() * self._near.cot_pi() / beta
        regular, binomial = _ratios(-near - far, 1 - near, self._most), _ratios(-far, Fraction(1), self._most)
        top, bottom = (near + 1).as_integer_ratio()
        integrated = [term * bottom / (top + k * bottom) for k, term in enumerate(binomial)]
        self._series = list(map(_FallingSeries, (regular, divided_by_index(regular, 1), integrated)))

    @staticmethod
    def _count(y: arb) -> int:
        return math.ceil((current_precision() + 2) / max(-magnitude(y), 0.5))

    def __call__(self, y: arb) -> tuple[arb, arb]:
        count, rest = min(self._count(y), self._most), (1 - y) ** self._far
        sums = [series(y, count) for series in self._series]
        if len(sums) == 1:
            whole, power = y.log() + self._level + sums[0], self._far + 1
            return y.log() - rest * (1 - y) * whole - 1 / power, power * rest * whole
        singular = self._turn * y**self._near
        value = self._level + y * (singular * sums[2] - self._front * sums[1])
        return value, singular * rest - self._front * sums[0]


def jacobi_potentials(alpha: Fraction, beta: Fraction, points: list[arb]) -> list[tuple[arb, arb]]:
    """U and U′ at each of the points in (−1, 1), which are in increasing order."""
    found = []
    for side, near, far in ((1, beta, alpha), (-1, alpha, beta)):
        places = [(1 + side * x) / 2 for x in points if (x.mid() < 0) == (side > 0)]
        if places:
            potential = EndPotential(near, far, places[-1 if side > 0 else 0])
            found += [(value + arb.const_log2(), side * slope / 2) for value, slope in map(potential, places)]
    return found
