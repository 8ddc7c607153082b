"""The list of methods, and the choice among them. Estimates choose cost here, never truth."""

import math
from functools import cache
from importlib import import_module

from flint import arb

from precise_entropy.balls.convert import endpoints
from precise_entropy.balls.exact import shorten
from precise_entropy.errors import LimitError, MethodError
from precise_entropy.families import Polynomial
from precise_entropy.limits import MAX_COST
from precise_entropy.methods.base import Method

AUTOMATIC = ("closed-form", "elementary", "series", "contour", "quadrature")
"""The methods that `auto` chooses among."""
METHOD_NAMES = ("auto", *AUTOMATIC, "matrix", "potential")
"""Each but the first is the `METHOD` of the module of that name in this package."""
_NOT_WORTH_COMPARING = 4e-4
"""Below this cost, more estimates would take longer than they could save."""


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
    if name != "auto" and polynomial is not None and (obstacle := method_named(name).obstacle(polynomial)):
        raise MethodError(f"the method {name} {obstacle}")


def choose(name: str, polynomial: Polynomial, bits: int) -> tuple[str, float]:
    """The method to run and its estimated cost: the one named, or the cheapest for `auto`."""
    if name != "auto":
        return name, _cost(name, polynomial, bits)
    cheapest, least = AUTOMATIC[-1], math.inf
    for candidate in AUTOMATIC:
        if not method_named(candidate).obstacle(polynomial):
            cost = _cost(candidate, polynomial, bits)
            if cost < least:
                cheapest, least = candidate, cost
            if least < _NOT_WORTH_COMPARING:
                break
    return cheapest, least


def _cost(name: str, polynomial: Polynomial, bits: int) -> float:
    try:
        return method_named(name).cost(polynomial, bits)
    except OverflowError:
        return math.inf


def check_cost(name: str, cost: float) -> None:
    if not cost <= MAX_COST:
        who = "every method" if name == "auto" else f"the method {name}"
        advice = "a lower degree or fewer digits" + ("" if name == "auto" else ", or the method auto")
        raise LimitError(f"this request is past the limit on cost for {who}; try {advice}")


def run(name: str, polynomial: Polynomial, bits: int) -> arb:
    """A ball round E_n by one method, checked against the exact value where that is known."""
    value = method_named(name).evaluate(polynomial, bits)
    exact = polynomial.rational_entropy()
    if exact is not None and value.is_finite():
        lower, upper = endpoints(value)
        if not lower <= exact <= upper:
            raise AssertionError(f"the method {name} misses the exact entropy of {polynomial}")
    return value
