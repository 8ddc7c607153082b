"""The infinite well on 0 ≤ x ≤ width, with ħ = 1. docs/proofs/closed-forms.md derives the formulas."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.exact import Number, Span, exact_integer, exact_span
from precise_entropy.balls.products import Product, Sum
from precise_entropy.densities import Density, Envelope, Factor
from precise_entropy.densities.distributions import COSINE, BoxDistribution
from precise_entropy.densities.geometry import Geometry, Point, Value

_RATIONAL_VERSINES = {1: Fraction(0), 2: Fraction(2), 3: Fraction(3, 2), 4: Fraction(1), 6: Fraction(1, 2)}
"""1 − cos 2πr, by the denominator of r. By Niven's theorem no other is rational."""


def position_density(n: Number, width: Number = 1) -> Density:
    level, span = _checked(n, width)

    def pdf(point: Point) -> Value:
        length = span.exact("width")
        turns = level * point[0] / length if 0 <= point[0] <= length else Fraction(0)
        versine = _RATIONAL_VERSINES.get(turns.denominator)
        return Value(
            lambda: 2 * ball(turns % 1).sin_pi() ** 2 / ball(length),
            None if versine is None else versine / length,
        )

    def geometry() -> Geometry:
        spread, energy = _variances(level, span)
        return Geometry(
            1, 1, lambda: Sum.of(4) * energy, lambda: spread, pdf, lambda: (Fraction(0), span.middle)
        )

    return Density((Factor(COSINE, Envelope(lambda: Product.of(span) ** -1)),), geometry)


def momentum_density(n: Number, width: Number = 1) -> Density:
    level, span = _checked(n, width)

    def pdf(point: Point) -> Value:
        length = span.exact("width")

        def value() -> arb:
            p, peak = ball(point[0] * length), arb.pi() * level
            wave = ((p / 2).cos() if level % 2 else (p / 2).sin()) / (p * p - peak * peak)
            return 4 * ball(length) * peak * level * wave * wave

        return Value(value, None if point[0] or level % 2 else Fraction(0))

    def geometry() -> Geometry:
        (spread, energy), reach = _variances(level, span), Fraction(22, 7) * (level + 6) / span.middle
        return Geometry(1, 1, lambda: Sum.of(4) * spread, lambda: energy, pdf, lambda: (-reach, reach))

    return Density((Factor(BoxDistribution(level), Envelope(lambda: Product.of(span))),), geometry)


def _variances(n: int, width: Span) -> tuple[Sum, Sum]:
    """The variances of x and of p."""
    area, wave = Product.of(width) ** 2, Product.pi() ** 2
    return Sum.of(Fraction(1, 12), area) + Sum.of(Fraction(-1, 2 * n * n), area / wave), Sum.of(
        n * n, wave / area
    )


def _checked(n: Number, width: Number) -> tuple[int, Span]:
    return exact_integer(n, "n", minimum=1), exact_span(width, "width").require_above(0, "width")
