"""A state in position as Taylor series along its support, and bounds beyond them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from flint import arb, arb_poly

from precise_entropy.balls.convert import ball, magnitude, plus_minus
from precise_entropy.balls.series import binomial_series
from precise_entropy.errors import DivergenceError, PrecisionError, StepError
from precise_entropy.formulas.tree import Node
from precise_entropy.states import bounds
from precise_entropy.states.bounds import REACH
from precise_entropy.states.ends import Decay, End
from precise_entropy.states.layout import Layout, exactly, near
from precise_entropy.states.mesh import Stride
from precise_entropy.states.patches import Patch


class Need(NamedTuple):
    """What a measure asks of a profile. It chooses cost only."""

    bits: int
    near: Fraction = Fraction(1, 2)
    """What lies within d of a singular end counts as |u|·d^near."""
    far: Fraction = Fraction(1, 2)
    """What lies beyond d counts as |u|·d^far."""

    def joined(self, other: Need) -> Need:
        return Need(max(self.bits, other.bits), min(self.near, other.near), max(self.far, other.far))


@dataclass(frozen=True, eq=False)
class Site:
    """A function of x = position + step·t, which stands for the state for lower ≤ t ≤ upper."""

    position: Node
    step: Fraction
    terms: arb_poly
    """Balls round its first `length` Taylor coefficients."""
    length: int
    largest: arb
    """It is analytic and at most this for |t| ≤ REACH."""
    lower: arb
    upper: arb

    @classmethod
    def on(cls, stride: Stride, terms: arb_poly, length: int, largest: arb) -> Site:
        disc = stride.disc
        if disc.step < 0:
            disc, terms = disc._replace(step=-disc.step), terms(arb_poly([0, -1]))
        return cls(disc.position, disc.step, terms, length, largest, *map(disc.local, stride[1:]))

    @cached_property
    def patch(self) -> Patch:
        """The function from `lower` to `upper`."""
        return self._patch(self.terms, bounds.series_error(self.largest, self.length))

    def _patch(self, terms: arb_poly, error: arb) -> Patch:
        step = ball(self.step)
        middle, half = (self.upper + self.lower) / 2, (self.upper - self.lower) / 2
        return Patch.of(
            [terms(arb_poly([middle, half]))], error, exactly(self.position) + middle * step, half * step
        )

    def scaled(self, factor: arb) -> Site:
        return replace(self, terms=self.terms * factor, largest=self.largest * factor.abs_upper())

    def coefficients(self, count: int) -> list[arb]:
        """Past its length, by Cauchy's inequality."""
        known = [self.terms[k] for k in range(min(count, self.length))]
        return known + [plus_minus(self.largest / arb(REACH) ** k) for k in range(self.length, count)]

    def over_radius(self) -> Site:
        """The function over x. The disc either avoids 0, or is centred on a zero there."""
        radius, step = exactly(self.position), ball(self.step)
        if radius.is_zero() and self.terms[0].is_zero():  # By the maximum principle
            terms, largest = self.terms.right_shift(1) * (1 / step), self.largest / (REACH * step)
            return replace(self, terms=terms, length=self.length - 1, largest=largest)
        if not radius > REACH * step:
            raise StepError("a disc reaches r = 0")
        inverse = arb_poly(binomial_series(arb(-1), step / radius, self.length))
        terms = (self.terms * inverse).truncate(self.length) * (1 / radius)
        return replace(self, terms=terms, largest=self.largest / (radius - REACH * step))

    def slope_integral(self) -> arb:
        """∫ (df/dx)² dx"""
        slope = self._patch(self.terms.derivative(), bounds.series_slope_error(self.largest, self.length))
        return slope.square_integral() / ball(self.step) ** 2


@dataclass(frozen=True, eq=False)
class Rest:
    """All that lies beyond the last site towards an open end."""

    end: End
    start: arb
    """The distance d of that site's position."""
    decay: Callable[[int], Decay]
    """For the derivative of that order. It raises `StepError` if it cannot be proved."""

    def scaled(self, factor: arb) -> Rest:
        return replace(self, decay=lambda order: self.decay(order).times(Decay(factor.abs_upper(), 0)))

    def distance(self, point: Node, exponent: Fraction | int) -> Decay:
        """For |x − point|^exponent, where the point is the centre."""
        if self.end.anchor == point:
            return Decay(self.start ** ball(exponent), exponent)
        inner = exactly(self.end.anchor - point)
        outer = inner + self.end.direction * self.start
        if exponent >= 0:
            return Decay(abs(inner).max(abs(outer)) ** ball(exponent), 0)
        return Decay(abs(inner).min(abs(outer)) ** ball(exponent) if inner * outer > 0 else arb.nan(), 0)

    def integral(self, decay: Decay) -> arb:
        """A bound on the integral of what falls like that. NaN if it does not fall fast enough."""
        return decay.integral(self.start, self.end.is_infinite)


@dataclass(frozen=True, eq=False)
class Profile:
    """u on the layout's sections, of norm 1 on the whole support. In three dimensions it is r·R."""

    layout: Layout
    sections: list[list[Site]]
    rests: list[Rest]
    parity: int
    """1 or −1 if the sites cover the upper half of an even or an odd state, and else 0."""
    smoothness: Callable[[int], int]
    """For the kink after that section: how many of u, u′, … are proved to be continuous."""
    is_smooth_at_centre: bool
    """Whether the state is proved to be analytic there."""

    @property
    def copies(self) -> int:
        return 2 if self.parity else 1

    @property
    def sites(self) -> Iterator[Site]:
        return (site for section in self.sections for site in section)

    def normalised(self) -> Profile:
        if not (mass := self.moment(0)) > 0:
            raise StepError("the norm of the state is not told from 0")
        factor = mass.rsqrt()
        sections = [[site.scaled(factor) for site in section] for section in self.sections]
        return replace(self, sections=sections, rests=[rest.scaled(factor) for rest in self.rests])

    def accuracy(self) -> float:
        """About how many bits of the sites are right, in the mean square. It chooses cost only."""
        return -max(magnitude(site.patch.error * site.patch.half.sqrt()) for site in self.sites)

    def moment(self, order: int) -> arb:
        """∫ (x − centre)^order·u² for an order of 0, 1 or 2, or in three dimensions of −2."""
        centre, total = self.layout.centre, arb(0)
        if self.parity and order % 2:
            return total
        for site in self.sites:
            patch = (site.over_radius() if order < 0 else site).patch
            total += patch.square_integral(
                arb_poly([patch.middle - exactly(centre), patch.half]) ** max(order, 0)
            )
        for rest in self.rests:
            total += plus_minus(rest.integral(rest.decay(0).raised(2).times(rest.distance(centre, order))))
        return total * self.copies

    def require_continuous(self, subject: str, may_flip: bool) -> None:
        """Of u, or with `may_flip` of |u|. The state is 0 outside its support, so a wall counts too."""
        first, last = self.sections[0][0], self.sections[-1][-1]
        is_mirrored = self.parity > 0 or (may_flip and self.parity < 0)
        changes = {-1: (first, first.terms[0] * (not is_mirrored)), 1: (last, last.terms[0])}
        for rest in self.rests:
            if not (
                rest.end.is_infinite or (is_mirrored and rest.end.side < 0) or rest.decay(0).exponent > 0
            ):
                raise PrecisionError(f"the {subject} needs a wave function that is 0 at {rest.end.name}")
            del changes[rest.end.side]

        def value(site: Site) -> arb:
            return abs(site.terms[0]) if may_flip else site.terms[0]

        kinks = enumerate(pairwise(self.sections))
        jumps = [
            (above[0], value(above[0]) - value(below[-1]))
            for k, (below, above) in kinks
            if not self.smoothness(k)
        ]
        for site, change in [*changes.values(), *jumps]:
            place = self.layout.place(near(site.position))
            if change != 0:
                raise DivergenceError(f"the {subject} is infinite, as the wave function jumps at {place}")
            if not change.is_zero():
                raise PrecisionError(
                    f"the {subject} needs a wave function that is proved to be continuous at {place}"
                )

    def slope_square(self) -> arb:
        """∫ u′², less any jumps."""
        total = sum((site.slope_integral() for site in self.sites), arb(0))
        beyond = sum((rest.integral(rest.decay(1).raised(2)) for rest in self.rests), arb(0))
        return (total + plus_minus(beyond)) * self.copies
