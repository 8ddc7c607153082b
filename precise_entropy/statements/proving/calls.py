"""The quantities that an inequality may call, and what their arguments stand for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Any

from precise_entropy import paper
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.functionals.measures import MEASURES, WITH_ORDER
from precise_entropy.parameters import Parameter
from precise_entropy.quantities import QUANTITIES, Quantity
from precise_entropy.quantities.catalogue import SLOPE, quantity_named
from precise_entropy.quantities.paper import Formula
from precise_entropy.quantities.variant import EXTRAS, Variant

_SLOPE = "asymptotic_slope"
_DEGREE, _LAMBDA = QUANTITIES["gegenbauer"].parameters
_OF_A_SERIES = (_DEGREE, _LAMBDA, Parameter("N", "integer", "The first term that is left out."))
_OF_THE_PAPER = {
    "asymptotic_limit": (_LAMBDA,),
    **dict.fromkeys(
        ("true_remainder", "tail_bound", "tail_bound_b", "tail_bound_f", "zero_bound"), _OF_A_SERIES
    ),
}
_OF_DENSITIES = {
    f"{measure}-{name}".replace("-", "_"): (name, measure)
    for measure in MEASURES
    for name, quantity in QUANTITIES.items()
    if quantity.densities and measure != "energy"
}
_DECLARED = {name.replace("-", "_"): (name, "shannon") for name in QUANTITIES}
PLAIN_NAMES = (*_DECLARED, _SLOPE, *_OF_THE_PAPER)
NAMES = frozenset((*PLAIN_NAMES, *_OF_DENSITIES))


@dataclass(frozen=True, eq=False)
class Callee:
    """A quantity that is called with a certain count of arguments."""

    name: str
    quantity: Quantity
    parameters: tuple[Parameter, ...]
    """One for each argument. The quantum numbers mu take several."""

    def values(self, arguments: Sequence[Any]) -> tuple[Any, ...]:
        """In the quantity's order, with its defaults. A rational is checked, and a ball is passed on."""
        found: list[Any] = []
        for parameter in self.quantity.parameters:
            given = [one for one, own in zip(arguments, self.parameters, strict=True) if own == parameter]
            if parameter.kind == "integers":
                found.append(parameter.parse(given))
            else:
                value = given[0] if given else Fraction(parameter.default or 0)
                found.append(parameter.parse(value) if isinstance(value, Fraction) else value)
        return tuple(found)


@cache
def callee(name: str, count: int) -> Callee:
    """Parameters with a default may be left out, and an order comes last."""
    if name == _SLOPE:
        declared, measure = SLOPE, ""
    elif name in _OF_THE_PAPER:
        declared, measure = (
            Quantity(name, "", _OF_THE_PAPER[name], partial(_formula, getattr(paper, name))),
            "",
        )
    else:
        declared_name, measure = (_DECLARED | _OF_DENSITIES)[name]
        declared = QUANTITIES[declared_name]
    order = [EXTRAS["order"]] if measure in WITH_ORDER else []
    needed = [one for one in declared.parameters if one.default is None]
    optional = [one for one in declared.parameters if one.default is not None]
    optional += [EXTRAS[option] for option in declared.options if option in EXTRAS]
    spare = count - len(needed) - len(order)
    if needed[-1].kind == "integers":
        optional = needed[-1:] * max(spare, 0)
    if not 0 <= spare <= len(optional):
        names = [one.name + "..." * (one.kind == "integers") for one in needed]
        names += [f"[{one.name}]" for one in optional if one not in needed] + [one.name for one in order]
        raise ValueError(f"the arguments of {name} are ({', '.join(names)}), and it has been given {count}")
    parameters = (*needed, *optional[:spare], *order)
    if declared.densities:
        extras = [one.name for one in parameters if one not in declared.parameters]
        declared = quantity_named(declared, None, Variant.checked(measure, names=extras))
    return Callee(name, declared, parameters)


def _formula(function: Callable[..., Enclosure], *values: Any) -> Formula:
    return Formula(lambda digits: function(*values, digits=digits))
