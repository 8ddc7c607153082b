"""A simple zero of a formula as an exact constant, and the formula near it."""

from fractions import Fraction

from flint import arb

from precise_entropy.balls.convert import ball, endpoints, plus_minus, power_of_two
from precise_entropy.formulas import bounds
from precise_entropy.formulas.boxes import curvature
from precise_entropy.formulas.primitives import rebuilt
from precise_entropy.formulas.structure import substituted
from precise_entropy.formulas.tree import ZERO, Node, X, split_factor
from precise_entropy.formulas.values import function_of
from precise_entropy.limits import END_DEPTHS


def isolated_zero(formula: Node, lower: Fraction, upper: Fraction) -> Node | None:
    """Its zero between two points, if it is proved to have exactly one there."""
    function, first, last = function_of(formula), ball(lower), ball(upper)
    at_first, at_last, reach = function(first), function(last), (last - first) / 2
    if not at_first * at_last < 0:
        return None
    change = bounds.slope_change(curvature(formula, first + reach, reach), reach)
    is_monotone = abs((at_last - at_first) / (2 * reach) + plus_minus(change)) > 0
    return Node("zero", (formula,), (lower, upper)) if is_monotone else None


def from_origin(formula: Node, origin: Node, scale: Node) -> Node:
    """The formula at origin + scale·x. If the origin is a zero of a part, that part shows its factor x."""
    if origin.kind != "zero":
        return substituted(formula, origin, scale)
    vanishing = origin.parts[0]
    factored = X * over_x(substituted(vanishing, origin, scale))

    def moved(node: Node) -> Node:
        if multiple := _multiple(node, vanishing):
            return factored * multiple
        return substituted(node, origin, scale) if node.kind == "polynomial" else rebuilt(node, moved)

    return moved(formula)


def _multiple(node: Node, other: Node) -> Fraction | None:
    """c, if the shapes show that node = c·other."""
    if node.kind != "sum" or other.kind != "sum":
        return Fraction(1) if node == other else None
    (factor, _), (other_factor, _) = (split_factor(one.parts[-1]) for one in (node, other))
    return factor / other_factor if node - other * (factor / other_factor) == ZERO else None


def over_x(formula: Node) -> Node:
    """The `quotient` of a formula that is 0 at 0. The node holds reaches, and |f″| in each."""
    found = [(reach, curvature(formula, arb(0), reach)) for reach in (power_of_two(-k) for k in END_DEPTHS)]
    numbers = [endpoints(one)[1] for pair in found if pair[1].is_finite() for one in pair]
    return Node("quotient", (formula,), tuple(numbers))
