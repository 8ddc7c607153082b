"""A stretch of the support in a variable of its own."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from flint import arb

from precise_entropy.formulas.constants import approximate, sign
from precise_entropy.formulas.tree import Node
from precise_entropy.formulas.values import value_of
from precise_entropy.limits import MAX_FORMULA_BITS
from precise_entropy.text import rational_text
from precise_entropy.weights.ends import SingularEnd

_SHORT = 100
_difference = lru_cache(maxsize=256)(Node.__sub__)


def point_text(point: Node, digits: int = 8) -> str:
    value = point.rational
    if value is not None and max(abs(value.numerator), value.denominator) < _SHORT:
        return rational_text(value)
    return re.sub(r"\.0*(?=e|$)|(\.\d*?)0+(?=e|$)", r"\1", approximate(point).mid().str(digits, radius=False))


@dataclass(frozen=True)
class Chart:
    """x = origin + scale·v, for v from 0 to 1, or to infinity."""

    origin: Node
    scale: Node
    formula: Node
    """In v."""
    is_unbounded: bool
    near: SingularEnd | None = None
    """None where the formula is analytic at v = 0."""
    far: SingularEnd | None = None

    def holds(self, v: arb) -> bool:
        """Whether v is inside the interval that the chart is a half or the whole of."""
        return v > 0 and (self.is_unbounded or v < 2)

    def place(self, v: Fraction | None, digits: int = 8) -> str:
        """x as text; None is the far end."""
        if v is None:
            return "inf" if sign(self.scale) > 0 else "-inf"
        if max(v.numerator, v.denominator).bit_length() > MAX_FORMULA_BITS // 2:
            return self.place(None if v > 1 else Fraction(0), digits)
        return point_text(self.origin + self.scale * v, digits)

    def stretch(self, first: Fraction, last: Fraction | None) -> str:
        ends = [self.place(first, 12), self.place(last, 12)][:: sign(self.scale)]
        return f"near x = {ends[0]}" if ends[0] == ends[1] else f"from x = {ends[0]} to {ends[1]}"

    def frame(self, centre: Node) -> tuple[arb, arb]:
        """a and b for which x − centre = a + b·v."""
        return value_of(_difference(self.origin, centre)), value_of(self.scale)
