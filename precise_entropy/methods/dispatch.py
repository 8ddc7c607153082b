"""The list of methods, and the choice among them. Estimates choose cost here, never truth."""

import math
from functools import cache
from importlib import import_module
from operator import itemgetter

from flint import arb

from precise_entropy.balls.convert import endpoints
from precise_entropy.balls.exact import shorten
from precise_entropy.errors import MethodError
from precise_entropy.families import Polynomial
from precise_entropy.limits import MAX_COST, check_cost
from precise_entropy.memory import fits_in_memory
from precise_entropy.methods.base import Method

AUTOMATIC = ("closed-form", "elementary", "series", "contour", "quadrature")
"""The methods that `auto` chooses among."""
CHOOSERS = ("auto", "witness")
"""`witness` stands for a method that shares no formula with the choice of `auto`."""
METHOD_NAMES = (*CHOOSERS, *AUTOMATIC, "matrix", "potential")
"""Each but the choosers is the `METHOD` of the module of that name in this package."""
_WITHOUT_ZEROS = ("closed-form", "series", "contour")
_NOT_WORTH_COMPARING = 4e-4
"""Below this cost, more estimates would take longer than they could save."""
_TOO_SHORT_TO_FILL_MEMORY = 0.02


@cache
def method_named(name: str) -> Method:
    found: Method = import_module(f"precise_entropy.methods.{name.replace('-', '_')}").METHOD
    return found


def check_applies(name: str, polynomial: Polynomial | None = None) -> None:
    """Raise unless `name` is a method, and one that applies to the polynomial."""
    if not isinstance(name, str):
        raise TypeError(f"the method must be a name, not {type(name).__name__}")
    if name not in METHOD_NAMES:
        raise MethodError(f"unknown method {shorten(name)!r}; the methods are {', '.join(METHOD_NAMES)}")
    if (
        name not in CHOOSERS
        and polynomial is not None
        and (obstacle := method_named(name).obstacle(polynomial))
    ):
        raise MethodError(f"the method {name} {obstacle}")


def choose(name: str, polynomial: Polynomial, bits: int) -> tuple[str, float]:
    """The method to run and its estimated cost: the one named, or the cheapest for `auto`."""
    if name not in CHOOSERS:
        return name, _cost(name, polynomial, bits)
    first = _cheapest(AUTOMATIC, polynomial, bits)
    if name == "auto":
        return first
    return _cheapest(("quadrature",) if first[0] in _WITHOUT_ZEROS else _WITHOUT_ZEROS, polynomial, bits)


def _cheapest(names: tuple[str, ...], polynomial: Polynomial, bits: int) -> tuple[str, float]:
    """Of those that fit in memory, if one of them is within the limit on cost."""
    costs: dict[str, float] = {}
    for candidate in names:
        if not method_named(candidate).obstacle(polynomial):
            costs[candidate] = _cost(candidate, polynomial, bits)
            if costs[candidate] < _NOT_WORTH_COMPARING:
                break
    ranked = sorted(costs.items(), key=itemgetter(1))
    for name, cost in ranked:
        if cost <= MAX_COST and fits_in_memory(peak_memory(name, cost, polynomial, bits)):
            return name, cost
    return ranked[0]


def peak_memory(name: str, cost: float, polynomial: Polynomial, bits: int) -> float:
    return method_named(name).memory(polynomial, bits) if _TOO_SHORT_TO_FILL_MEMORY < cost <= MAX_COST else 0


def _cost(name: str, polynomial: Polynomial, bits: int) -> float:
    try:
        return method_named(name).cost(polynomial, bits)
    except OverflowError:
        return math.inf


def check_method_cost(name: str, cost: float, memory: float = 0) -> None:
    if name == "auto":
        check_cost(cost, "every method", memory=memory)
    else:
        check_cost(cost, f"the method {name}", "the method auto, a lower degree or fewer digits", memory)


def run(name: str, polynomial: Polynomial, bits: int) -> arb:
    """A ball round E_n by one method, checked against the exact value where that is known."""
    value = method_named(name).evaluate(polynomial, bits)
    exact = polynomial.rational_entropy()
    if exact is not None and value.is_finite():
        lower, upper = endpoints(value)
        if not lower <= exact <= upper:
            raise AssertionError(f"the method {name} misses the exact entropy of {polynomial}")
    return value
