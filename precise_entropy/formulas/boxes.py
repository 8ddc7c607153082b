"""A formula on a complex box that meets the real axis. A finite result proves that it is analytic there."""

from flint import acb, acb_poly, arb

from precise_entropy.balls.convert import ball, complex_nan, plus_minus_complex, power_of_two
from precise_entropy.formulas import bounds
from precise_entropy.formulas.cancellation import small_part
from precise_entropy.formulas.primitives import PRIMITIVES
from precise_entropy.formulas.scaled import Scaled, continued, real_sign
from precise_entropy.formulas.tree import Node
from precise_entropy.formulas.values import integer_power, quotient_near_zero, value_of

_DISC_DEPTHS = (0, 2, 4, 7, 11, 16, 24, 40, 80)


def on_box(node: Node, box: acb) -> Scaled:
    if node.is_constant:
        return Scaled.plain(acb(value_of(node)))
    if node.kind == "polynomial":
        centre = box.mid()
        shifted = acb_poly(list(map(ball, node.numbers)))(acb_poly([centre, 1]))
        return Scaled.plain(shifted(box - centre))
    if node.kind == "quotient":
        return _quotient(node, box)
    if (pair := small_part(node)) and (size := (small := on_box(pair[1], box)).largest()) < 0.125:
        # log(1 + y)/y and (exp(y) − 1)/y are within |y| of 1.
        return Scaled(small.exponent, small.factor * ball(pair[0]) * (1 + plus_minus_complex(size)))
    parts = [on_box(part, box) for part in node.parts]
    if not all(part.is_finite() for part in parts):
        return Scaled.plain(complex_nan())
    if node.kind == "sum":
        return _sum(parts)
    if node.kind == "product":
        exponent, factor = parts[0]
        for part in parts[1:]:
            exponent, factor = exponent + part.exponent, factor * part.factor
        return Scaled(exponent, factor)
    if node.kind == "power":
        return _power(parts[0], node)
    return PRIMITIVES[node.kind].box(parts[0], *node.numbers)


def curvature(formula: Node, centre: arb, reach: arb) -> arb:
    """A bound on |f″| within `reach` of a real point, from the best of some discs; NaN if none gives one."""
    best = arb.nan()
    for radius in (2 * reach + power_of_two(-depth) for depth in _DISC_DEPTHS):
        largest = on_box(formula, centre + plus_minus_complex(radius)).largest()
        bound = bounds.second_derivative(largest, radius, reach).upper()
        if best.is_finite() and not bound < best:
            break
        best = bound
    return best


def _quotient(node: Node, box: acb) -> Scaled:
    slope, error = quotient_near_zero(node, box.abs_upper())
    if abs(slope) > 4 * error or box.contains(0):
        return Scaled.plain(slope + plus_minus_complex(error))
    exponent, factor = on_box(node.parts[0], box)
    return Scaled(exponent, factor / box)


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
        return Scaled(
            scaled + continued("log", base.factor * side) * ball(exponent), acb(side if exponent % 2 else 1)
        )
    return Scaled(scaled, integer_power(base.factor, int(exponent)))
