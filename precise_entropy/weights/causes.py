"""Why a weight could not be bounded, and what its user can do. These word a message, and prove nothing."""

from fractions import Fraction

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.balls.convert import ball, power_of_two
from precise_entropy.formulas.tree import Node
from precise_entropy.formulas.values import function_of

_WAVES = ("sin", "cos", "airyai", "rgamma")
AT_A_POINT = (
    "a part of it has a zero there that is not simple, or two parts share one; "
    "write that part as a power, or end the support there"
)
_CANCELLED = 2**-8


def cause_on_stretch(formula: Node, first: Fraction, last: Fraction) -> str:
    points = [ball(first + (last - first) * Fraction(k, 7)) for k in (1, 3, 6)]
    with working_precision(4 * BOUND_BITS):
        for node in (node for node in formula.walk() if node.kind == "sum" and not node.is_constant):
            whole, term = function_of(node), function_of(node.parts[-1])
            if all(abs(whole(v)) < abs(term(v)) * _CANCELLED for v in points):
                return "its terms cancel there; rewrite it so that they do not"
    if any(node.kind in _WAVES and not node.is_constant for node in formula.walk()):
        return "it has too many oscillations; shorten the support"
    return "it changes too quickly there; shorten the support"


def cause_in_tail(formula: Node, is_infinite: bool) -> str:
    """For an end whose expansion is known."""
    if _has_endless_waves(formula, is_infinite):
        return "it oscillates too often before it has fallen enough; end the support earlier"
    if is_infinite:
        return (
            "it falls too slowly for this degree and these digits; ask for fewer, or end the support earlier"
        )
    return "its integral converges too slowly there; end the support just before that point"


def _has_endless_waves(formula: Node, is_infinite: bool) -> bool:
    near, nearer = (power_of_two(k if is_infinite else -k) for k in (20, 40))
    for node in formula.walk():
        if node.kind in _WAVES and not node.is_constant:
            first, second = map(function_of(node.parts[0]), (near, nearer))
            if abs(second) > abs(first) + 10 and (node.kind in ("sin", "cos") or second < 0):
                return True
    return False


def cause_at_end(formula: Node, is_infinite: bool) -> str:
    if _has_endless_waves(formula, is_infinite):
        return "it has kinks, zeros or oscillations there without end; end the support before them"
    logarithms = [node for node in formula.walk() if node.kind == "log" and not node.is_constant]
    if any(part in logarithms for node in logarithms for part in node.parts[0].walk()):
        return "a logarithm of a logarithm has no known expansion there; end the support earlier"
    return "its leading term was not found; rewrite it so that no terms cancel, or end the support earlier"
