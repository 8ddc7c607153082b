"""A real or complex function on a short stretch, as exact polynomials and an error."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from flint import arb, arb_poly

from precise_entropy.balls.convert import plus_minus
from precise_entropy.states import bounds

_NONE = arb(0)


def norm(polynomial: arb_poly) -> arb:
    """A bound for |t| ≤ 1."""
    return sum(map(abs, polynomial.coeffs()), arb(0)).upper()


def centred(values: list[arb]) -> tuple[list[arb], arb]:
    """Their midpoints, and the sum of their radii."""
    return list(map(arb.mid, values)), sum(map(arb.rad, values), arb(0))


@dataclass(frozen=True, eq=False)
class Patch:
    """At middle + half·t, for |t| ≤ 1, the function is within `error` of the polynomials."""

    parts: tuple[arb_poly, ...]
    """The real part, and the imaginary one if there is one."""
    error: arb
    middle: arb
    half: arb
    slope_error: arb | None = None
    """The same for the derivatives in t, where it is known."""

    @classmethod
    def of(
        cls,
        parts: Iterable[arb_poly],
        error: arb,
        middle: arb,
        half: arb,
        slope_error: arb | None = None,
        spare: arb = _NONE,
    ) -> Patch:
        """From balls. Their radii go into the errors, and so do the last terms, up to `spare` in all."""
        exact = []
        for part in parts:
            midpoints, radius = centred(part.coeffs())
            degree, dropped = len(midpoints), arb(0)
            while midpoints and dropped + abs(midpoints[-1]) < spare:
                dropped += abs(midpoints.pop())
            exact.append(arb_poly(midpoints))
            error += radius + dropped
            slope_error = None if slope_error is None else slope_error + degree * (radius + dropped)
        return cls(tuple(exact), error, middle, half, slope_error)

    @cached_property
    def top(self) -> arb:
        """A bound on the function."""
        return (sum(map(norm, self.parts), arb(0)) + self.error).upper()

    @property
    def slope(self) -> arb:
        """A bound on the polynomials' derivative in t."""
        return sum((norm(part.derivative()) for part in self.parts), arb(0))

    def square_at(self, t: arb) -> arb:
        """Of the function's modulus."""
        total = sum((value * value for value in (part(t) for part in self.parts)), arb(0))
        return total + plus_minus(bounds.square_change(total.abs_upper().sqrt(), self.error))

    def within(self, middle: arb, half: arb, spare: arb = _NONE) -> Patch:
        """Round that t, which with `half` must stay in [−1, 1] wherever the result is used."""
        frame = arb_poly([middle, half])
        slope_error = None if self.slope_error is None else self.slope_error * half
        parts = (part(frame) for part in self.parts)
        return Patch.of(
            parts, self.error, self.middle + self.half * middle, self.half * half, slope_error, spare
        )

    def square_integral(self, weight: arb_poly | None = None) -> arb:
        """∫ weight(t)·f² dx, for a real function."""
        weight = arb_poly([1]) if weight is None else weight
        primitive = (self.parts[0] * self.parts[0] * weight).integral()
        change = 2 * bounds.square_change(self.top, self.error) * norm(weight)
        return (primitive(arb(1)) - primitive(arb(-1)) + plus_minus(change)) * self.half
