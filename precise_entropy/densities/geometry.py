"""What a density has besides its factors: its dimension, two closed forms, and its value at a point."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from precise_entropy.balls.products import Sum

Point = Sequence[Fraction]


@dataclass(frozen=True)
class Value:
    """A number that needs no integral of its own."""

    ball: Callable[[], arb]
    """At the precision in force"""
    exact: Fraction | None = None

    @classmethod
    def of(cls, form: Sum) -> "Value":
        return cls(form.ball, form.rational())

    def __mul__(self, other: "Value") -> "Value":
        if self.exact == 0 or other.exact == 0:
            return Value(lambda: arb(0), Fraction(0))
        exact = None if self.exact is None or other.exact is None else self.exact * other.exact
        return Value(lambda: self.ball() * other.ball(), exact)


@dataclass(frozen=True)
class Geometry:
    """A function raises `ValueError` if its value is not defined, and `DivergenceError` if it is infinite."""

    dimension: int
    coordinates: int
    """How many numbers give a point: one more than the dimension on a sphere."""
    fisher: Callable[[], Sum]
    variance: Callable[[], Sum | Value]
    pdf: Callable[[Point], Value]
    extent: Callable[[], tuple[Fraction, Fraction]]
    """An interval of the coordinate, or of the radius, that holds nearly all of it. It is for plots."""
    fisher_witness: Callable[[], Sum] | None = None
    """The same from its definition, where there is such a second way."""
    is_gaussian: bool = False
    is_part: bool = False
    """Whether it is the radial part of a state, which has no dimension of its own."""
