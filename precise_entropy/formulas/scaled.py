"""A complex box held as exp(exponent)·factor, so that e^x + 1 stays away from zero on a wide box.

Both parts are real on the real axis, so a function has the sign of its factor there.
"""

from typing import NamedTuple

from flint import acb, arb

from precise_entropy.balls.convert import complex_nan, plus_minus


class Scaled(NamedTuple):
    exponent: acb
    factor: acb

    @classmethod
    def plain(cls, box: acb) -> "Scaled":
        return cls(acb(0), box)

    def is_finite(self) -> bool:
        return self.exponent.is_finite() and self.factor.is_finite()

    def value(self) -> acb:
        return self.factor if self.exponent.is_zero() else self.exponent.exp() * self.factor

    def largest(self) -> arb:
        return self.exponent.real.upper().exp() * self.factor.abs_upper() if self.is_finite() else arb.nan()


def real_sign(box: acb) -> int:
    """The sign of the real part, or 0 if it is open."""
    return 0 if not box.is_finite() else 1 if box.real > 0 else -1 if box.real < 0 else 0


def continued(kind: str, box: acb) -> acb:
    """An elementary function continued from the real axis, or NaN if the box may meet a branch cut."""
    if kind in ("abs", "sign"):
        return (box if kind == "abs" else acb(1)) * real_sign(box) if real_sign(box) else complex_nan()
    is_on_cut = (kind == "log" and real_sign(box) < 1) or (
        kind == "atan" and not (real_sign(box) or abs(box.imag) < 1)
    )
    if is_on_cut or not box.is_finite():
        return complex_nan()
    found: acb = getattr(acb, kind)(box)
    if kind == "log" and found.real.rad() > 0.25:  # FLINT's bound is first-order.
        angle = (box.imag.abs_upper() / box.real.lower()).atan()
        return acb(box.abs_lower().log().union(box.abs_upper().log()), plus_minus(angle))
    return found
