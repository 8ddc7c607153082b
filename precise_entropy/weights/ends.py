"""A formula near a singular or infinite end, where u = v or u = 1/v tends to zero and t = −ln u."""

from dataclasses import dataclass, replace
from functools import cached_property

from flint import arb

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import Rational, ball
from precise_entropy.formulas.expansion import EndExpansion
from precise_entropy.formulas.scaled import real_sign
from precise_entropy.formulas.structure import sign_of
from precise_entropy.formulas.terms import UNIT, Monomial, Region, UndecidedError
from precise_entropy.formulas.tree import Node
from precise_entropy.limits import END_DEPTHS, END_TERMS
from precise_entropy.weights import bounds

_BITS = 2 * BOUND_BITS


@dataclass(frozen=True)
class Model:
    """|formula| ≤ size·|monomial| for u ≤ 2^-depth, or on the sector round that stretch."""

    depth: int
    count: int
    size: arb
    monomial: Monomial
    sign: int
    """As `sign_of` gives it."""
    is_sharp: bool
    """Whether a multiple of the monomial bounds it from below too."""

    @property
    def quality(self) -> int:
        """1 if it is sharp, and 2 if its rate is exact too. In Γ(x + 2)/Γ(x), that takes more terms."""
        exponent = self.monomial.exponent
        return self.is_sharp and 1 + (not exponent or exponent[0][0].exact is not None)


def _model(formula: Node, is_infinite: bool, depth: int, count: int, is_sector: bool) -> Model | None:
    with working_precision(_BITS):
        expansion = EndExpansion(Region(depth * arb.const_log2(), count, is_sector), is_infinite)
        try:
            terms = expansion.of(formula)
            monomial = terms[0][1] if terms else UNIT
            span = expansion.region.span(terms, monomial)
            side = sign_of(formula, lambda part: expansion.sign(expansion.of(part)))
        except UndecidedError:
            return None
        return Model(depth, count, span.abs_upper(), monomial, side, bool(real_sign(span)))


@dataclass(frozen=True, eq=False)
class SingularEnd:
    formula: Node
    is_infinite: bool
    model: Model

    @classmethod
    def find(cls, formula: Node, is_infinite: bool, needs_sign: bool) -> "SingularEnd | None":
        """With the fewest terms that give the leading one, and then on the longest stretch."""
        best = None
        for count in END_TERMS:
            found = _model(formula, is_infinite, END_DEPTHS[-1], count, False)
            if found and (found.sign or not needs_sign):
                best = best if best and best.is_sharp and best.quality >= found.quality else found
                if found.quality == 2:
                    break
        if best is None:
            return None
        for depth in END_DEPTHS[:-1]:
            for count in (best.count, 2 * best.count):
                found = _model(formula, is_infinite, depth, count, False)
                if found and (found.sign or not needs_sign) and found.quality >= best.quality:
                    return cls(formula, is_infinite, found)
        return cls(formula, is_infinite, best)

    def tightened(self, most_depth: int) -> "SingularEnd":
        """With the most terms, from the least depth that they allow. Each octave of a sum is costly."""
        for depth in range(END_DEPTHS[0], min(self.model.depth, most_depth) + 1):
            found = _model(self.formula, self.is_infinite, depth, END_TERMS[-1], False)
            if found and found.sign == self.model.sign and found.quality >= self.model.quality:
                return replace(self, model=found)
        return self

    @cached_property
    def sector(self) -> Model | None:
        models = (_model(self.formula, False, depth, self.model.count, True) for depth in END_DEPTHS)
        return next(filter(None, models), None)

    def _in_t(self, order: Rational) -> Monomial:
        """The monomial times |dv/dt|, and at infinity times v^order."""
        return self.model.monomial.times(-1 - order if self.is_infinite else 1)

    def has_moment(self, order: Rational) -> bool | None:
        """Whether the integral of v^order against the formula is finite; None if no bound says."""
        with working_precision(_BITS):
            region = Region(self.model.depth * arb.const_log2(), self.model.count)
            try:
                if region.trend(self._in_t(order).times(0, 3)) < 0:
                    return True
                return (
                    False
                    if self.model.is_sharp and region.trend(self._in_t(order).times(0, 1)) >= 0
                    else None
                )
            except UndecidedError:
                return None

    def tail(self, depth: int, order: Rational) -> arb:
        """∫ t·r^order·|formula| dv over u ≤ 2^-depth, where r is v/2^depth at infinity and else 1."""
        if depth < self.model.depth or not self.has_moment(order):
            return arb.nan()
        region = Region(depth * arb.const_log2(), self.model.count)
        try:
            largest = self.model.size * region.largest(self._in_t(order).times(0, 3))
        except UndecidedError:
            return arb.nan()
        return bounds.tail_integral(largest, region.start) * arb(2) ** ball(-depth * order * self.is_infinite)

    def on_sector(self, start: arb) -> arb:
        """|v·formula| on the sector from Re t = start. A finite bound proves that it is analytic there."""
        if self.sector is None or not start > self.sector.depth * arb.const_log2():
            return arb.nan()
        region, monomial = Region(start, self.sector.count, True), self.sector.monomial.times(1)
        try:
            return self.sector.size * region.largest(monomial) if region.trend(monomial) < 0 else arb.nan()
        except UndecidedError:
            return arb.nan()
