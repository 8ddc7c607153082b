"""A formula in v as a short sum of terms, towards v = 0 or v = ∞. The sum equals it throughout a region."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

from flint import acb, arb

from precise_entropy.balls.convert import Rational, ball, ball_between
from precise_entropy.formulas import bounds
from precise_entropy.formulas.boxes import curvature, on_box
from precise_entropy.formulas.primitives import PRIMITIVES, Asymptote, NearZero, call
from precise_entropy.formulas.scaled import continued, real_sign
from precise_entropy.formulas.terms import UNIT, Coefficient, Monomial, Region, Terms, UndecidedError, scaled
from precise_entropy.formulas.tree import PI, Node, X, power
from precise_entropy.formulas.values import function_of, value_of

_FAR_ENOUGH = 1024
"""An asymptote is tested no farther out than this."""


def _constant(value: Coefficient | Node | Rational) -> Terms:
    coefficient = value if isinstance(value, Coefficient) else Coefficient.of(value)
    return () if coefficient.is_zero else ((coefficient, UNIT),)


def _applied(kind: str, argument: Coefficient) -> Coefficient:
    box = continued(kind, argument.box)
    if not box.is_finite():
        raise UndecidedError
    return Coefficient(box, argument.exact and call(kind, argument.exact))


class EndExpansion:
    """u is v, or with `is_infinite` 1/v. A step that cannot be proved raises `UndecidedError`."""

    def __init__(self, region: Region, is_infinite: bool) -> None:
        self.region, self._direction = region, -1 if is_infinite else 1
        self._known: dict[Node, Terms] = {}

    def of(self, node: Node) -> Terms:
        if node not in self._known:
            self._known[node] = self._expand(node)
        return self._known[node]

    def sign(self, terms: Terms) -> int:
        """Its sign on the region's real part, or 0 if that is open."""
        return real_sign(self.region.span(terms, terms[0][1])) if terms else 0

    def _expand(self, node: Node) -> Terms:
        if node.is_constant:
            return _constant(node)
        if node.kind == "polynomial":
            powers = ((c, Fraction(k * self._direction)) for k, c in enumerate(node.numbers) if c)
            return self.region.total((Coefficient.of(c), Monomial(k)) for c, k in powers)
        if node.kind == "quotient" and self._direction < 0:
            return self.of(node.parts[0] / X)
        if node.kind == "quotient":
            return self._on_box(node, self.region.span(self.of(X), UNIT))
        parts = list(map(self.of, node.parts))
        if node.kind == "sum":
            return self.region.total(term for part in parts for term in part)
        if node.kind == "product":
            return reduce(self.region.multiplied, parts)
        if node.kind == "power":
            return self._power(parts[0], node.numbers[0])
        if node.kind in ("sin", "cos"):
            return self._wave(node.kind, parts[0])
        own = {"exp": self._exp, "log": self._log, "abs": self._abs, "sign": self._sign, "atan": self._atan}
        return own[node.kind](parts[0]) if node.kind in own else self._special(node, parts[0])

    def _on_box(self, formula: Node, box: acb) -> Terms:
        """A formula whose variable stays in that box."""
        if not (found := on_box(formula, box)).is_finite():
            raise UndecidedError
        return _constant(Coefficient(found.value()))

    def _special(self, node: Node, argument: Terms) -> Terms:
        """By the function's record."""
        record, (large, level, small) = PRIMITIVES[node.kind], self._by_size(argument)
        function = Node(node.kind, (X,), node.numbers)
        if large:
            if self.region.is_sector or not (side := self.sign(argument)):
                raise UndecidedError
            far = record.far(node.parts[0], side, *node.numbers)
            if isinstance(far, Asymptote):
                return self._asymptote(function, far, self._least(scaled(argument, Coefficient.of(side))))
            lowest, highest = record.range
            if far is None and isinstance(lowest, Fraction) and isinstance(highest, Fraction):
                return _constant(Coefficient(acb(ball_between(lowest, highest))))
            if far is None:
                raise UndecidedError
            return self.of(far)
        if level.is_zero and record.near_zero is not None:
            if self.sign(argument) <= 0:
                raise UndecidedError
            return self._near_zero(record.near_zero(node.parts[0], *node.numbers))
        change = self.region.span(small, UNIT)
        if level.exact is None or not small:
            return self._on_box(function, level.box + change)
        # f(c + h) = f(c) + h times the slope of a chord
        centre, reach, at = value_of(level.exact), change.abs_upper(), function_of(function)
        error = bounds.slope_change(curvature(function, centre, reach), reach)
        slope = (at(centre + reach) - at(centre)) / reach + self.region.within(error)
        first = _constant(call(node.kind, level.exact, *node.numbers))
        return self.region.total(first + scaled(small, Coefficient(slope)))

    def _least(self, large: Terms) -> arb:
        """An exact lower bound on a positive sum that tends to infinity."""
        inverse = self.region.span(self._power(large, Fraction(-1)), UNIT)
        return (1 / inverse.abs_upper()).min(_FAR_ENOUGH).lower()

    def _asymptote(self, function: Node, far: Asymptote, least: arb) -> Terms:
        limit = value_of(far.limit)
        if far.spread is not None:
            factor = limit * far.spread(least)
        else:
            in_x = PRIMITIVES[function.kind].far(X, 1, *function.numbers)
            assert isinstance(in_x, Asymptote)
            factor = limit.union(function_of(function / in_x.growth)(least))
        return self.region.multiplied(self.of(far.growth), _constant(Coefficient(acb(factor))))

    def _near_zero(self, near: NearZero) -> Terms:
        count = self.region.count
        first, ratio = bounds.factorial_majorant(count)
        coefficients = list(map(near.coefficient, range(count)))
        series = self._series(self.of(near.small), coefficients, (first * ball(near.size), ratio))
        return self.region.total(self.of(near.closed) + self.region.multiplied(self.of(near.front), series))

    def _sign(self, argument: Terms) -> Terms:
        if argument and not self.sign(argument):
            raise UndecidedError
        return _constant(self.sign(argument))

    def _series(self, small: Terms, coefficients: Sequence[Rational], majorant: tuple[arb, arb]) -> Terms:
        """A power series at a sum that tends to zero. The majorant is that of its later coefficients."""
        region = self.region
        size = region.span(small, UNIT).abs_upper()
        total = _constant(Coefficient(region.within(bounds.series_rest(*majorant, size))))
        for coefficient in reversed(coefficients):
            total = region.total(region.multiplied(total, small) + _constant(coefficient))
        return total

    def _by_size(self, terms: Terms) -> tuple[Terms, Coefficient, Terms]:
        """The large terms, the bounded one, and the small ones."""
        trends = [self.region.trend(monomial) for _, monomial in terms]
        large, level, small = (
            tuple(term for term, trend in zip(terms, trends, strict=True) if trend == wanted)
            for wanted in (1, 0, -1)
        )
        return large, level[0][0] if level else Coefficient.of(0), small

    def _factored(self, terms: Terms) -> tuple[Coefficient, Monomial, Terms]:
        """c, m and a small h, for which the sum is c·m·(1 + h)."""
        if not terms or not real_sign(terms[0][0].box):
            raise UndecidedError
        leading, monomial = terms[0]
        inverse = Coefficient(1 / leading.box, leading.exact and power(leading.exact, -1))
        return (
            leading,
            monomial,
            tuple((c * inverse, self.region.quotient(m, monomial)) for c, m in terms[1:]),
        )

    def _power(self, base: Terms, exponent: Fraction) -> Terms:
        region = self.region
        if exponent.denominator == 1 and exponent > 0:
            if exponent == 1:
                return base
            half = self._power(base, Fraction(exponent // 2))
            square = region.multiplied(half, half)
            return region.multiplied(square, base) if exponent % 2 else square
        leading, monomial, small = self._factored(base)
        side = real_sign(leading.box) if exponent.denominator == 1 else 1
        box = (continued("log", leading.box * side) * ball(exponent)).exp() * (side if exponent % 2 else 1)
        if not box.is_finite():
            raise UndecidedError
        front = Coefficient(box, leading.exact and power(leading.exact, exponent))
        binomials = [Fraction(1)]
        for j in range(region.count):
            binomials.append(binomials[-1] * (exponent - j) / (j + 1))
        majorant = ball(abs(binomials.pop())), bounds.binomial_ratio(exponent, region.count)
        rest = self._series(small, binomials, majorant)
        return region.multiplied(((front, region.raised(monomial, exponent)),), rest)

    def _exp(self, argument: Terms) -> Terms:
        region = self.region
        large, level, small = self._by_size(argument)
        if region.is_sector and not all(c.exact and m.is_t for c, m in large):
            raise UndecidedError
        # exp(c·t) is a power of u.
        rates = [c.exact.rational if c.exact and m.is_t else None for c, m in large]
        others = tuple(term for term, rate in zip(large, rates, strict=True) if rate is None)
        monomial = Monomial(-sum(filter(None, rates), Fraction(0)), exponent=others)
        coefficients = [Fraction(1, math.factorial(j)) for j in range(region.count)]
        rest = self._series(small, coefficients, bounds.factorial_majorant(region.count))
        return region.multiplied(((_applied("exp", level), monomial),), rest)

    def _log(self, argument: Terms) -> Terms:
        region = self.region
        leading, monomial, small = self._factored(argument)
        coefficients = [Fraction(-((-1) ** j), j) if j else 0 for j in range(region.count)]
        rest = self._series(small, coefficients, bounds.harmonic_majorant(region.count))
        return region.total(region.logarithm(monomial) + _constant(_applied("log", leading)) + rest)

    def _abs(self, argument: Terms) -> Terms:
        return self.region.multiplied(argument, self._sign(argument))

    def _wave(self, kind: str, argument: Terms) -> Terms:
        region = self.region
        large, level, small = self._by_size(argument)
        if large and region.is_sector:
            raise UndecidedError
        if large:
            return _constant(Coefficient(acb(arb(0, 1))))
        taylor = [Fraction((-1) ** (j // 2), math.factorial(j)) for j in range(region.count)]
        even, odd = (
            self._series(
                small,
                [c * (j % 2 == parity) for j, c in enumerate(taylor)],
                bounds.factorial_majorant(region.count),
            )
            for parity in (0, 1)
        )
        slope = _applied("cos", level) if kind == "sin" else _applied("sin", level) * Coefficient.of(-1)
        value = region.multiplied(_constant(_applied(kind, level)), even)
        return region.total(value + region.multiplied(_constant(slope), odd))

    def _atan(self, argument: Terms) -> Terms:
        region = self.region
        large, level, small = self._by_size(argument)
        if large:  # atan f = ±π/2 − atan(1/f)
            if not (side := self.sign(argument)):
                raise UndecidedError
            front = Coefficient.of(PI * side / 2)
            small = scaled(self._power(argument, Fraction(-1)), Coefficient.of(-1))
        else:  # atan(c + h) = atan c + atan(h/(1 + c(c + h)))
            front = _applied("atan", level)
            below = region.total(_constant(1) + region.multiplied(_constant(level), argument))
            small = small and region.multiplied(small, self._power(below, Fraction(-1)))
        coefficients = [Fraction((-1) ** (j // 2), j) if j % 2 else 0 for j in range(region.count)]
        rest = self._series(small, coefficients, bounds.harmonic_majorant(region.count))
        return region.total(_constant(front) + rest)
