"""Closed forms that can tell when they are rational. No precision decides the rounding of such a value."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from flint import arb, fmpz

from precise_entropy.balls.context import extra_precision
from precise_entropy.balls.convert import Rational, ball, to_fraction
from precise_entropy.balls.exact import Span
from precise_entropy.balls.special import log_gamma, rising
from precise_entropy.limits import MAX_TIE_BITS, MAX_TIE_DEGREE

Base = tuple[Literal["number", "gamma", "binary", "pi"], Span]
_PI: Base = "pi", Span.at(1)
_LOGARITHMS: dict[str, Callable[[arb], arb]] = {
    "number": arb.log,
    "gamma": log_gamma,
    "binary": lambda exponent: exponent * arb.const_log2(),
    "pi": lambda _: arb.pi().log(),
}


def _span(value: Span | Rational) -> Span:
    return value if isinstance(value, Span) else Span.at(value)


@dataclass(frozen=True)
class Product:
    """Rational powers of π, of positive numbers, and of Γ and 2^x at them. A number may be a ball.

    Equal balls of the kind "number" stand for one unknown, such as a charge, and their powers may cancel.
    """

    factors: tuple[tuple[Base, Rational], ...] = ()

    @classmethod
    def of(cls, number: Span | Rational) -> "Product":
        return cls(((("number", _span(number)), 1),))

    @classmethod
    def gamma(cls, argument: Span | Rational) -> "Product":
        return cls(((("gamma", _span(argument)), 1),))

    @classmethod
    def power_of_two(cls, exponent: Span) -> "Product":
        return cls(((("binary", exponent), 1),))

    @classmethod
    def pi(cls) -> "Product":
        return cls(((_PI, 1),))

    def __mul__(self, other: "Product") -> "Product":
        factors = self.factors + other.factors
        unknowns: dict[Base, Rational] = defaultdict(int)
        for base, power in factors:
            if base[0] == "number" and not base[1].is_point:
                unknowns[base] += power
        if not unknowns:
            return Product(factors)
        known = [(base, power) for base, power in factors if base not in unknowns]
        return Product((*known, *((base, power) for base, power in unknowns.items() if power)))

    def __truediv__(self, other: "Product") -> "Product":
        return self * other**-1

    def __pow__(self, exponent: Rational) -> "Product":
        return Product(tuple((base, power * exponent) for base, power in self.factors if exponent))

    def log(self) -> arb:
        """To the precision in force after the point, however large its terms are."""
        terms = [int(power * (1 if kind == "number" else span.upper)) for (kind, span), power in self.factors]
        total = arb(0)
        with extra_precision(max((size.bit_length() for size in terms), default=0) + 16):
            for (kind, span), power in self.factors:
                total += _LOGARITHMS[kind](span.ball()) * ball(power)
        return total

    def rational(self) -> Fraction | None:
        """The value, if it is found to be rational."""
        powers, value = self._coprime_powers(), Fraction(1)
        if (
            powers is None
            or sum(abs(power) * base.bit_length() for base, power in powers.items()) > MAX_TIE_BITS
        ):
            return None
        for base, power in powers.items():
            root = int(fmpz(base).root(power.denominator)) if power.denominator <= base.bit_length() else 0
            if root < 2 or root**power.denominator != base:
                return None
            value *= Fraction(root) ** power.numerator
        return value

    def rational_log(self, base: Fraction | None) -> Fraction | None:
        """Its logarithm to that base, by default e, if that is found to be rational."""
        powers = self._coprime_powers()
        if not powers or base is None:
            return Fraction(0) if powers == {} else None
        # Over integers that are coprime and make up both, the two lists of exponents must be in proportion.
        own, parts = (
            Product.of(base)._coprime_powers() or {},
            _coprime([*powers, base.numerator, base.denominator]),
        )
        pairs = [(_exponent_of(part, powers), _exponent_of(part, own)) for part in parts]
        ratio = next(top / bottom for top, bottom in pairs if bottom)
        return ratio if all(top == ratio * bottom for top, bottom in pairs) else None

    def _coprime_powers(self) -> dict[int, Fraction] | None:
        """The same value as powers of coprime integers, if π and Γ cancel and no ball is left."""
        numbers: dict[Fraction, Fraction] = defaultdict(Fraction)
        gammas: dict[Fraction, dict[Fraction, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        pi = Fraction(0)
        for (kind, span), power in self.factors:
            if not span.is_point:
                return None
            if kind == "gamma":
                gammas[span.lower % 1 or Fraction(1)][span.lower] += power
            elif kind == "number":
                numbers[span.lower] += power
            elif kind == "binary":
                numbers[Fraction(2)] += power * span.lower
            else:
                pi += power
        for part, powers in gammas.items():
            net, arguments = sum(powers.values(), Fraction(0)), [x for x, power in powers.items() if power]
            if net and part.denominator > 2:
                return None
            pi += net / 2 if part != 1 else 0  # Γ(1/2) = √π
            start = part if net else min(arguments, default=part)
            for x in arguments:
                if x - start > MAX_TIE_DEGREE or (x - start) * x.numerator.bit_length() > MAX_TIE_BITS:
                    return None
                numbers[to_fraction(rising(start, int(x - start)))] += powers[x]
        if pi:
            return None
        integers: dict[int, Fraction] = defaultdict(Fraction)
        for number, power in numbers.items():
            integers[number.numerator] += power
            integers[number.denominator] -= power
        found = {
            part: _exponent_of(part, integers)
            for part in _coprime([k for k, power in integers.items() if power])
        }
        return {part: power for part, power in found.items() if power}


def _coprime(integers: list[int]) -> list[int]:
    """Coprime integers above 1, of which each given one is a product."""
    pending, found = [k for k in integers if k > 1], list[int]()
    while pending:
        number = pending.pop()
        other = next((other for other in found if math.gcd(number, other) > 1), None)
        if other is None:
            found.append(number)
        else:
            found.remove(other)
            common = math.gcd(number, other)
            pending += [k for k in (common, _without(number, common)[0], _without(other, common)[0]) if k > 1]
    return found


def _without(number: int, part: int) -> tuple[int, int]:
    """What is left of the number, and how many times the part divides it."""
    if number % part:
        return number, 0
    rest, twice = _without(number // part, part * part)
    return (rest, 2 * twice + 1) if rest % part else (rest // part, 2 * twice + 2)


def _exponent_of(part: int, powers: dict[int, Fraction]) -> Fraction:
    return sum((power * _without(base, part)[1] for base, power in powers.items()), Fraction(0))


@dataclass(frozen=True)
class Sum:
    """Rational multiples of products."""

    terms: tuple[tuple[Rational, Product], ...]

    @classmethod
    def of(cls, coefficient: Rational, product: Product | None = None) -> "Sum":
        return cls(((coefficient, product or Product()),) if coefficient else ())

    def __add__(self, other: "Sum") -> "Sum":
        return Sum(self.terms + other.terms)

    def __mul__(self, other: "Sum") -> "Sum":
        return Sum(tuple((a * b, first * second) for a, first in self.terms for b, second in other.terms))

    def ball(self) -> arb:
        return sum((ball(coefficient) * product.log().exp() for coefficient, product in self.terms), arb(0))

    def rational(self) -> Fraction | None:
        total = Fraction(0)
        for coefficient, product in self.terms:
            if (value := product.rational()) is None:
                return None
            total += coefficient * value
        return total
