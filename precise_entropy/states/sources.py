"""What one site, or one rest, adds to the state's Fourier transform.

With z = 1/(ip), the transform is front·i^turns·Σ_k factors[k]·z^(k + shift)·∫ u·x^−k·exp(−ipx) dx, or the
real part of that. One dimension has k = 0 alone; in three the sum is the spherical Bessel function. (10)
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, clamped_magnitude, log2
from precise_entropy.balls.series import series_exp
from precise_entropy.errors import StepError
from precise_entropy.integration.bounds import gauss_legendre_error
from precise_entropy.integration.ellipses import best_ellipse
from precise_entropy.integration.gauss import half_rule, rule_bits, signed_nodes
from precise_entropy.limits import MAX_PIECE_NODES
from precise_entropy.states import bounds
from precise_entropy.states.bounds import REACH
from precise_entropy.states.ends import Decay
from precise_entropy.states.patches import Patch, centred
from precise_entropy.states.profile import Profile, Rest, Site

Halves = tuple[bool, bool]
"""Whether a site's part below its position is meant, and whether that above it."""


@dataclass(frozen=True)
class Transform:
    orbital: int | None
    """None in one dimension."""
    parity: int
    terms: int
    """How many times a smooth stretch is integrated by parts."""

    @property
    def dimension(self) -> int:
        return 1 if self.orbital is None else 3

    @property
    def shift(self) -> int:
        return int(self.orbital is not None)

    @property
    def is_real(self) -> bool:
        return self.orbital is not None or bool(self.parity)

    @property
    def turns(self) -> int:
        return int(self.parity < 0) if self.orbital is None else self.orbital + 2

    @property
    def front(self) -> arb:
        return (2 if self.is_real else 1) / (2 * arb.pi()).sqrt()

    @cached_property
    def factors(self) -> list[int]:
        l = self.orbital or 0
        return [
            math.factorial(l + k) // (math.factorial(k) * math.factorial(l - k) << k) for k in range(l + 1)
        ]

    def combined(self, parts: Iterator[arb_poly | arb]) -> arb_poly:
        """In z, from the part for each k."""
        terms = (
            (arb_poly([factor]) * part).left_shift(k + self.shift)
            for k, (factor, part) in enumerate(zip(self.factors, parts, strict=True))
        )
        return sum(terms, arb_poly([]))

    def is_imaginary(self, power: int) -> bool:
        """Whether z^power at the centre adds nothing to the real part."""
        return self.is_real and (self.turns - power) % 2 == 1


def moduli(polynomial: arb_poly) -> arb_poly:
    return arb_poly(list(map(arb.abs_upper, polynomial.coeffs())))


class Masses(NamedTuple):
    """Gauss's rule on a part of a site."""

    offsets: list[arb]
    """From the site's position."""
    values: list[list[arb]]
    """For each k, exact: the weights times u·x^−k."""
    radii: list[arb]


class Source:
    """Sizes are polynomials in 1/p with no negative coefficient."""

    def __init__(self, site: Site, transform: Transform) -> None:
        self.site, self._transform, self._step = site, transform, ball(site.step)
        self.parts = list(accumulate(transform.factors[1:], lambda part, _: part.over_radius(), initial=site))
        self._largest = transform.combined(part.largest for part in self.parts)
        self.restricted, self.masses = cache(self._restricted), cache(self._masses)

    @cached_property
    def _unit_size(self) -> arb_poly:
        whole = (replace(part, lower=arb(-1), upper=arb(1)).patch.top for part in self.parts)
        return self._transform.combined(whole)

    def _restricted(self, halves: Halves, k: int = 0) -> Site:
        part, zero = self.parts[k], arb(0)
        return (
            part
            if all(halves)
            else replace(
                part, lower=part.lower if halves[0] else zero, upper=part.upper if halves[1] else zero
            )
        )

    def limits(self, halves: Halves) -> tuple[arb, arb]:
        """From the position."""
        part = self.restricted(halves)
        return part.lower * self._step, part.upper * self._step

    def whole_size(self, halves: Halves) -> arb:
        """A bound on all that it adds, at any p. In three dimensions, |j_l| ≤ 1."""
        patch = self.restricted(halves).patch
        return 2 * patch.half * patch.top * (abs(patch.middle) + patch.half) ** self._transform.shift

    @cached_property
    def remainder(self) -> arb_poly:
        """What integration by parts leaves, on the whole site."""
        terms, length = self._transform.terms, (self.site.upper - self.site.lower) * self._step
        return (self._largest * (length * bounds.derivative_size(arb(1), self._step, terms))).left_shift(
            terms
        )

    @cached_property
    def edge(self) -> arb_poly:
        """In z: what integration by parts gives at the position, for a stretch that starts there."""
        return self._transform.combined(self.derivatives(part).left_shift(1) for part in self.parts)

    def derivatives(self, part: Site) -> arb_poly:
        """Σ f^(n)·z^n at the position"""
        count = self._transform.terms
        scales = accumulate(range(1, count), lambda scale, n: scale * n / self._step, initial=arb(1))
        return arb_poly(list(map(mul, part.coefficients(count), scales)))

    def is_quiet(self, momentum: Fraction, tolerance: float) -> bool:
        """Whether integration by parts errs by less than 2^tolerance. It chooses cost only."""
        turn, terms = log2(momentum * self.site.step), self._transform.terms
        if turn + math.log2(REACH - 1) < math.log2(terms / math.e):
            return False
        length = min(self.parts[-1].length, terms)
        by_parts = math.lgamma(terms + 1) / math.log(2) - terms * (turn + math.log2(REACH - 1))
        unknown = math.lgamma(length + 1) / math.log(2) - length * (turn + math.log2(REACH)) - turn
        return (
            clamped_magnitude(self._largest(1 / ball(momentum)) * self._step) + max(by_parts, unknown)
            < tolerance
        )

    def count_and_error(self, halves: Halves, momentum: Fraction, tolerance: float) -> tuple[int, arb]:
        """Gauss's rule for every p from `momentum` to twice that."""
        inverse, half = 1 / ball(momentum), self.restricted(halves).patch.half
        unit, largest = self._unit_size(inverse), self._largest(inverse)
        share = half / self._step

        def size(axis: float) -> arb:
            height = (arb(axis) ** 2 - 1).sqrt() * half
            radius = 1 + (arb(axis) - 1) * share
            return half * bounds.inner_size(unit, largest, radius) * (2 * height / inverse).exp()

        ellipse = best_ellipse(lambda axis: clamped_magnitude(size(axis)) - tolerance, MAX_PIECE_NODES, REACH)
        if ellipse is None:
            raise StepError("a step needs too many nodes in the transform")
        count = max(ellipse.count, 4)
        return count, gauss_legendre_error(size(ellipse.axis), ellipse.rho, count)

    def _masses(self, halves: Halves, count: int) -> Masses:
        nodes, weights = (
            signed_nodes(count, rule_bits()),
            [weight for _, weight in half_rule(count, rule_bits())] * 2,
        )
        (lower, upper), values, radii = self.limits(halves), [], []
        for k in range(len(self.parts)):
            patch = self.restricted(halves, k).patch
            exact, radius = centred(list(map(mul, map(patch.parts[0] * patch.half, nodes), weights)))
            values.append(exact)
            radii.append(radius + 2 * patch.half * patch.error)
        middle, half = (lower + upper) / 2, (upper - lower) / 2
        return Masses([middle + half * node for node in nodes], values, radii)


def entire_series(patch: Patch, offset: arb, transform: Transform, count: int) -> arb_poly:
    """The transform of a real patch's polynomial about middle − offset, as `count` terms in s = ip."""
    (polynomial,), length = patch.parts, count + transform.shift
    degree = max(polynomial.degree(), 0)
    means = arb_poly([0 if k % 2 else 2 / arb(k + 1) for k in range(degree + length)])
    local = (arb_poly(polynomial.coeffs()[::-1]) * means).right_shift(degree)  # ∫ polynomial·t^j
    scales = accumulate(range(1, length), lambda scale, j: scale * patch.half / j, initial=patch.half)
    # Σ s^n/n!·∫ u·x^n dx
    moments = arb_poly([local[j] * scale for j, scale in enumerate(scales)]) * arb_poly(
        series_exp([arb(0), offset], length)
    )
    if (l := transform.orbital) is None:
        return arb_poly([moments[n] * (-1) ** n for n in range(count)])
    terms = [arb(0)] * count
    for n in range(l, count, 2):
        half = (n - l) // 2
        below = math.factorial(half) * math.prod(range(n + l + 1, 0, -2)) << half
        terms[n] = moments[n + 1] * ((-1) ** (l + 1) * math.factorial(n + 1)) / below
    return arb_poly(terms)


def rest_size(rest: Rest, profile: Profile, transform: Transform, weight: int) -> arb:
    """A bound on all that a rest adds, at any p. With the weight 1, it serves for the derivative too."""
    return rest.integral(
        _weighted(rest, rest.decay(0), weight).times(rest.distance(profile.layout.centre, transform.shift))
    )


def _weighted(rest: Rest, decay: Decay, weight: int) -> Decay:
    return decay.times(Decay(arb(1), weight * rest.end.is_infinite))


def rest_by_parts(
    rest: Rest, source: Source, profile: Profile, transform: Transform, power: int, weight: int
) -> arb_poly:
    """The size of a rest with the edge of the site beside it. It starts at (1/p)^power, or later."""
    sizes = []
    for k, part in enumerate(source.parts):
        times = max(power - k - transform.shift, 0)
        for order in range(times):
            exponent = min(
                decay.exponent * (-1) ** rest.end.is_infinite
                for decay in _over_power(rest, profile, k, order)
            )
            is_hidden = (
                rest.end.anchor == profile.layout.centre
                and not rest.end.is_infinite
                and transform.is_imaginary(order + 1 + k + transform.shift)
            )
            if exponent < 0 or (not exponent and not is_hidden):
                return arb_poly([arb.nan()])
        beyond = sum(
            (rest.integral(_weighted(rest, one, weight)) for one in _over_power(rest, profile, k, times)),
            arb(0),
        )
        later = moduli(source.derivatives(part).right_shift(times)).left_shift(1)
        sizes.append((later + beyond).left_shift(times))
    return transform.combined(iter(sizes))


def _over_power(rest: Rest, profile: Profile, k: int, order: int) -> Iterator[Decay]:
    """The terms of Leibniz's rule for that derivative of u·x^−k."""
    for i in range(order + 1 if k else 1):
        factor = Decay(arb(math.comb(order, i) * math.perm(k + i - 1, i) if i else 1), 0)
        yield rest.decay(order - i).times(factor).times(rest.distance(profile.layout.centre, -k - i))
