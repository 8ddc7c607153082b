"""Why a weight could not be bounded, and what its user can do. These word a message, and prove nothing."""

from precise_entropy.balls.convert import power_of_two
from precise_entropy.formulas.tree import Node
from precise_entropy.formulas.values import function_of

_WAVES = ("sin", "cos", "airyai", "rgamma")
AT_A_POINT = (
    "a part of it has a zero there that is not simple, or two parts share one; "
    "write that part as a power, or end the support there"
)
ON_A_STRETCH = "its terms cancel there, or it changes too quickly; rewrite it, or shorten the support"


def cause_at_end(formula: Node, is_infinite: bool) -> str:
    near, nearer = (power_of_two(k if is_infinite else -k) for k in (20, 40))
    for node in formula.walk():
        if node.kind in _WAVES and not node.is_constant:
            first, second = map(function_of(node.parts[0]), (near, nearer))
            if abs(second) > abs(first) + 10 and (node.kind in ("sin", "cos") or second < 0):
                return "it has kinks, zeros or oscillations there without end; end the support before them"
    logarithms = [node for node in formula.walk() if node.kind == "log" and not node.is_constant]
    if any(part in logarithms for node in logarithms for part in node.parts[0].walk()):
        return "a logarithm of a logarithm has no known expansion there; end the support earlier"
    return "its leading term was not found; rewrite it so that no terms cancel, or end the support earlier"
