"""The slowly varying modulus M, with which V is nearly √M·sin θ between the turning points.

The variable is Z = (y − a)/(b − y), for the turning points a and b. With 𝒟 = S(Z) d/dZ the equation is
𝒟²V + V/M₀² = 0, where M₀ = (1 + Z)/√Z. Then M = M₀·m for a Laurent polynomial m. See docs/proofs/phase.md.
"""

from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import accumulate, count, cycle, repeat
from operator import add, mul
from typing import Any

from flint import arb, arb_poly, arb_series

from precise_entropy.balls.context import current_precision
from precise_entropy.balls.convert import magnitude, plus_minus, power_of_two
from precise_entropy.balls.series import series_product
from precise_entropy.families.bounds import majorant
from precise_entropy.methods.phase.frame import Frame

_ONE_PLUS_Z = arb_poly([1, 1])
_LONG = 100


@dataclass(frozen=True)
class Laurent:
    """Σ c_k Z^k over −order ≤ k ≤ order."""

    shifted: arb_poly
    """Its product with Z^order"""
    order: int

    def __call__(self, z: arb) -> arb:
        below, above = self.parts
        return below(1 / z) + above(z)

    def at(self, points: list[arb]) -> list[arb]:
        """At positive points. The terms that are negligible at all of them are only bounded."""
        inverses = [1 / z for z in points]
        below, above = map(_shortened, self.parts, (inverses, points))
        return list(map(add, map(below, inverses), map(above, points)))

    @cached_property
    def parts(self) -> tuple[arb_poly, arb_poly]:
        """The terms with k < 0 as a polynomial in 1/Z, and the others."""
        below = arb_poly([0, *(self.shifted[k] for k in range(self.order - 1, -1, -1))])
        return below, self.shifted.right_shift(self.order)

    def series(self, z: arb, length: int) -> Any:
        """The series of its value at z·(1 + u)."""
        below, above = self.parts
        shifted, factorials = (
            below(arb_poly([1 / z, 1 / z])),
            list(accumulate(range(1, length), mul, initial=arb(1))),
        )
        # For v = 1/(1 + u) − 1, v^k has the coefficient (−1)^j·binomial(j − 1, k − 1) at u^j.
        scaled = [shifted[k + 1] / factorial for k, factorial in enumerate(factorials)]
        sums = map(mul, series_product(scaled, [1 / one for one in factorials], length), factorials)
        falling = [shifted[0], *map(mul, sums, cycle((-1, 1)))][:length]
        return arb_series(falling, prec=length) + arb_series(above(arb_poly([z, z])).coeffs(), prec=length)

    def mirrored(self) -> "Laurent":
        """With 1/Z for Z."""
        return Laurent(arb_poly([self.shifted[k] for k in range(2 * self.order, -1, -1)]), self.order)

    @cached_property
    def _majorants(self) -> tuple[arb_poly, arb_poly]:
        below, above = self.parts
        return majorant(below), majorant(above.right_shift(1).left_shift(1))

    def deviation(self, least: arb, most: arb) -> arb:
        """A bound on |Σ c_k Z^k| over k ≠ 0, for least ≤ |Z| ≤ most."""
        below, above = self._majorants
        return below(1 / least) + above(most)


@dataclass(frozen=True)
class Modulus:
    sigma: arb_poly
    """S"""
    factor: Laurent
    """m = 1 + m_1 + … + m_J, whose constant term is 1"""
    rest: Laurent
    """m_{J+1}"""
    wronskian: arb
    """W, with which dθ/dZ = W/(S·M)"""
    middle: arb
    """The Z at which √M·sin θ solves the equation, and the two halves of the bulk meet"""

    @classmethod
    def of(cls, sigma: arb_poly, least: arb, most: arb, bits: int, is_symmetric: bool) -> "Modulus":
        """With terms until one is about 2^-bits for least ≤ Z ≤ most, or they stop falling."""
        total, term, size = arb_poly([1]), _next_term(Laurent(arb_poly([1]), 0), sigma), 0.0
        for _ in range(bits):
            size, before = max(magnitude(term.shifted(z) / z**term.order) for z in (least, most)), size
            if not -bits < size < before:
                break
            total, term = total.left_shift(3) + term.shifted, _next_term(term, sigma)
        factor = Laurent(total, term.order - 3)
        middle = arb(1) if is_symmetric or (2 * least < 1 and most > 2) else (least * most).sqrt().mid()
        # W² = m² + (2M·𝒟²M − (𝒟M)²)/4 there
        halves, whole = -2 * factor.order - 1, total * _ONE_PLUS_Z
        once = sigma * _derivative(whole, halves)
        twice = sigma * _derivative(once, halves - 2)
        value, first, second = (
            part(middle) * middle ** (halves / 2 - k) / 2**k for k, part in enumerate((whole, once, twice))
        )
        square = factor(middle) ** 2 + (2 * value * second - first * first) / 4
        return cls(sigma, factor, term, square.sqrt(), middle)

    def mirrored(self) -> "Modulus":
        sigma = arb_poly([self.sigma[k] for k in (2, 1, 0)])
        return Modulus(sigma, self.factor.mirrored(), self.rest.mirrored(), self.wronskian, 1 / self.middle)


def bulk_sigma(frame: Frame) -> arb_poly:
    """S = (1 + Z)²σ/(√K·(b − a)²), where R = K(y − a)(b − y)."""
    width = frame.width
    found = arb_poly([1 / ((-frame.potential[2]).sqrt() * width * width)])
    for end in frame.ends:
        found *= end.factor
    return found * _ONE_PLUS_Z ** (2 - len(frame.ends))


def _shortened(polynomial: arb_poly, points: list[arb]) -> arb_poly:
    if len(polynomial) < _LONG:
        return polynomial
    reach, terms = reduce(arb.max, points).upper(), polynomial.coeffs()
    sizes = list(map(mul, map(abs, terms), accumulate(repeat(reach), mul, initial=arb(1))))
    dropped, negligible = arb(0), power_of_two(-current_precision())
    while sizes and dropped + sizes[-1] < negligible:
        dropped += sizes.pop()
    return polynomial.truncate(len(sizes)) + plus_minus(dropped)


def _derivative(polynomial: arb_poly, halves: int) -> arb_poly:
    """Twice that of Z^(halves/2) times the polynomial, over Z^(halves/2 − 1)."""
    return arb_poly(list(map(mul, polynomial.coeffs(), count(halves, 2))))


def _next_term(term: Laurent, sigma: arb_poly) -> Laurent:
    """m′_{j+1} = −M₀·(𝒟²(M₀·m_j))′/4, which has no term in 1/Z."""
    halves, order = -2 * term.order - 1, term.order + 3
    found = term.shifted * _ONE_PLUS_Z
    for k in range(3):
        found = _derivative(found, halves - 2 * k) * (sigma if k < 2 else _ONE_PLUS_Z)
    terms = [c / (32 * (order - k)) if k != order else 0 for k, c in enumerate(found.coeffs())]
    return Laurent(arb_poly(terms), order)
