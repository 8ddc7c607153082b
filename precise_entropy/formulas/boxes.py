"""A formula on a complex box that meets the real axis. A finite result proves that it is analytic there.

A value is held as exp(exponent)·factor, so that e^x + 1 stays away from zero on a wide box. Both parts are
real on the real axis, so the formula has the sign of its factor there.
"""

from collections.abc import Callable
from typing import NamedTuple

from flint import acb, acb_poly, arb

from precise_entropy.balls.convert import ball, complex_nan
from precise_entropy.formulas.tree import Kind, Node
from precise_entropy.formulas.values import integer_power, value_of


class Scaled(NamedTuple):
    exponent: acb
    factor: acb

    def value(self) -> acb:
        return self.factor if self.exponent.is_zero() else self.exponent.exp() * self.factor

    def largest(self) -> arb:
        if not (self.exponent.is_finite() and self.factor.is_finite()):
            return arb.nan()
        return self.exponent.real.upper().exp() * self.factor.abs_upper()


def real_sign(box: acb) -> int:
    """The sign of the real part, or 0 if it is open."""
    return 0 if not box.is_finite() else 1 if box.real > 0 else -1 if box.real < 0 else 0


def continued(kind: Kind, box: acb) -> acb:
    """The continuation of a function from the real axis, or NaN if the box may meet a branch cut."""
    if kind == "abs":
        return box * real_sign(box) if real_sign(box) else complex_nan()
    is_on_cut = (kind == "log" and real_sign(box) < 1) or (
        kind == "atan" and not (real_sign(box) or abs(box.imag) < 1)
    )
    function: Callable[[acb], acb] = getattr(acb, kind)
    return complex_nan() if is_on_cut or not box.is_finite() else function(box)


def on_box(node: Node, box: acb) -> Scaled:
    if node.is_constant:
        return Scaled(acb(0), acb(value_of(node)))
    if node.kind == "polynomial":
        centre = box.mid()
        shifted = acb_poly(list(map(ball, node.numbers)))(acb_poly([centre, 1]))
        return Scaled(acb(0), shifted(box - centre))
    parts = [on_box(part, box) for part in node.parts]
    if not all(part.exponent.is_finite() and part.factor.is_finite() for part in parts):
        return Scaled(acb(0), complex_nan())
    exponent, factor = parts[0]
    if node.kind == "sum":
        return _sum(parts)
    if node.kind == "product":
        for part in parts[1:]:
            exponent, factor = exponent + part.exponent, factor * part.factor
        return Scaled(exponent, factor)
    if node.kind == "power":
        return _power(parts[0], node)
    if node.kind == "exp":
        return Scaled(parts[0].value(), acb(1))
    if node.kind == "log":
        return Scaled(acb(0), exponent + continued("log", factor))
    if node.kind == "abs":
        return Scaled(exponent, continued("abs", factor))
    return Scaled(acb(0), continued(node.kind, parts[0].value()))


def _sum(parts: list[Scaled]) -> Scaled:
    """The largest term's exponent is taken out, which any choice would allow."""
    top = max(parts, key=lambda part: (part.exponent.real.mid() + part.factor.abs_upper().log()).mid())
    terms = (part if part is top else Scaled(part.exponent - top.exponent, part.factor) for part in parts)
    return Scaled(top.exponent, sum((top.factor if term is top else term.value() for term in terms), acb(0)))


def _power(base: Scaled, node: Node) -> Scaled:
    """A low power is multiplied out, and any other goes by the logarithm where it can."""
    exponent, side = node.numbers[0], real_sign(base.factor)
    scaled = base.exponent * ball(exponent)
    if exponent.denominator > 1:
        return Scaled(scaled + continued("log", base.factor) * ball(exponent), acb(1))
    if side and (exponent < 0 or exponent > 8):
        return Scaled(scaled + (base.factor * side).log() * ball(exponent), acb(side if exponent % 2 else 1))
    return Scaled(scaled, integer_power(base.factor, int(exponent)))
