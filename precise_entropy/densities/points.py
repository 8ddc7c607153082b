"""A factor p_n(x)²·v(x) at one point. The polynomial is evaluated exactly, so that a node gives exactly 0."""

from dataclasses import dataclass
from fractions import Fraction

from flint import arb, fmpq

from precise_entropy.balls.convert import Rational, ball, rational_root, to_fmpq, to_fraction
from precise_entropy.balls.products import Product, Sum
from precise_entropy.densities.geometry import Value
from precise_entropy.densities.model import Envelope, Factor
from precise_entropy.errors import DivergenceError, LimitError
from precise_entropy.families import Polynomial
from precise_entropy.families.jacobi import HALF
from precise_entropy.limits import MAX_POINT_BITS


@dataclass(frozen=True)
class Root:
    """The number factor·√square, where the square is 1 or else no square of a rational."""

    factor: Fraction
    square: Fraction = Fraction(1)

    @classmethod
    def of(cls, factor: Rational, square: Rational = 1) -> "Root":
        root = rational_root(Fraction(square))
        return (
            cls(Fraction(factor), Fraction(square))
            if root is None and factor
            else cls(factor * (root or Fraction(0)))
        )

    @property
    def squared(self) -> Fraction:
        return self.factor * self.factor * self.square

    def ball(self) -> arb:
        return ball(self.factor) * ball(self.square).sqrt()


def square_at(polynomial: Polynomial, x: Root) -> Sum:
    """p_n(x)², from the recurrence on the pairs (a, b) that stand for a + b·√square."""
    n, factor, square = polynomial.degree, to_fmpq(x.factor), to_fmpq(x.square)
    last = map(to_fmpq, polynomial.recurrence(n))
    if n * sum(part.height_bits() for part in (factor, square, *last)) > MAX_POINT_BITS:
        raise LimitError(
            "the degree, times the length of the numbers, is past the limit for a value at a point"
        )
    before, (a, b), norm = (fmpq(0), fmpq(0)), (fmpq(1), fmpq(0)), fmpq(1)
    for k in range(n):
        middle, below = map(to_fmpq, polynomial.recurrence(k))
        times_x = (factor * a, b) if square == 1 else (factor * square * b, factor * a)
        before, (a, b) = (
            (a, b),
            (times_x[0] - middle * a - below * before[0], times_x[1] - middle * b - below * before[1]),
        )
        norm *= to_fmpq(polynomial.recurrence(k + 1)[1])
    plain, mixed = (to_fraction(part / norm) for part in (a * a + b * b * square, 2 * a * b))
    return Sum.of(plain) + Sum.of(mixed, Product.of(x.square) ** HALF)


def factor_at(factor: Factor, x: Root) -> tuple[Sum, Root]:
    """The value, as a closed form times exp(−root). At an irrational x, the powers at ±1 must be equal."""
    distribution, envelope = factor.distribution, factor.envelope
    found, exponent = Sum.of(1), Root.of(0)
    if distribution is not None:
        if not distribution.is_exact:
            raise ValueError("the parameters of the weight must be exact here, not balls")
        assert isinstance(distribution.polynomial, Polynomial)
        found = square_at(distribution.polynomial, x)
    if not isinstance(envelope, Envelope):
        return found, exponent
    for point, span in envelope.powers:
        if x.square == 1:
            distance, power = abs(x.factor - point), span.lower
        else:
            distance, power = abs(x.squared - point * point), span.lower / 2
        if not distance and power < 0:
            raise DivergenceError("the density is infinite at this point")
        if power:
            found *= Sum.of(1, Product.of(distance) ** power) if distance else Sum.of(0)
    exponent = Root.of(x.squared) if envelope.quadratic else x if envelope.linear else exponent
    return found * Sum.of(1, envelope.scale()), exponent


def value_at(factors: tuple[Factor, ...], coordinates: list[Root]) -> Value:
    form, exponents = Sum.of(1), []
    for factor, x in zip(factors, coordinates, strict=True):
        part, exponent = factor_at(factor, x)
        form *= part
        exponents += [exponent] if exponent.factor else []
    exact = form.rational() if not exponents or not form.terms else None
    return Value(lambda: form.ball() * (-sum((root.ball() for root in exponents), arb(0))).exp(), exact)
