"""The support of a weight, seen from one of its ends."""

from dataclasses import dataclass, field
from fractions import Fraction

from flint import arb, arb_poly

OUTER, INNER = 0, 1


@dataclass(frozen=True)
class FiniteEnd:
    """Near it the weight is like the distance to the power `exponent`."""

    side: int
    """OUTER or INNER: the end that the support is seen from, or the other one."""
    position: arb
    exponent: Fraction
    factor: arb_poly = field(default_factory=arb_poly)
    """For `phase`: its distances to the two turning points, as the coefficients of a polynomial in Z."""


@dataclass(frozen=True)
class Support:
    """In a coordinate y, which rises from the outer end inwards."""

    ends: tuple[FiniteEnd, ...]
    origin: arb
    """x, or −x if the support is mirrored, at y = 0."""
    starts_at_end: bool
    """Whether y = 0 is the outer end."""
