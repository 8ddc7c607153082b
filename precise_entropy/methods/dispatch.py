"""The list of methods, and the choice among them. Estimates choose cost here, never truth."""

import math
from functools import cache
from importlib import import_module
from operator import itemgetter

from flint import arb

from precise_entropy.balls.convert import endpoints
from precise_entropy.balls.cost import check_cost
from precise_entropy.errors import MethodError, StepError
from precise_entropy.families.typed import Wavefunction
from precise_entropy.limits import MAX_COST
from precise_entropy.log import logger
from precise_entropy.memory import fits_in_memory
from precise_entropy.methods.base import Method
from precise_entropy.methods.integral import ENTROPY, Integral, is_of_weight
from precise_entropy.text import shorten

_MODULES = {
    "closed-form": "closed_form",
    "elementary": "elementary.method",
    "series": "series.method",
    "contour": "contour.method",
    "phase": "phase.method",
    "arches": "arches",
    "quadrature": "quadrature.method",
    "matrix": "matrix.method",
    "potential": "potential",
    "product-rule": "weight.product_rule",
    "bisection": "weight.bisection",
    "taylor": "taylor",
}
"""Where each `METHOD` is in this package. It is imported when it is first considered."""
AUTOMATIC = ("closed-form", "elementary", "series", "contour", "phase", "arches", "quadrature")
"""The methods that `auto` chooses among."""
CHOOSERS = ("auto", "witness")
"""`witness` stands for a method that works in another way than the choice of `auto`."""
METHOD_NAMES = (*CHOOSERS, *_MODULES)
_KIN = (
    ("closed-form", "series", "contour", "matrix"),
    ("elementary", "quadrature", "potential"),
    ("phase", "arches"),
)
"""Methods that share a formula: the moments on the circle, the search for zeros, or the rules on an arch."""
_FROM_ZEROS, _DEAREST_WITNESS = {"arches", "elementary", "quadrature", "potential"}, 30
"""`arches` uses that search too. For E_n its witness shares it only if the others cost so many times more."""
_NOT_WORTH_COMPARING = 4e-4
"""Below this cost, more estimates would take longer than they could save."""
_TOO_SHORT_TO_FILL_MEMORY = 0.02


@cache
def method_named(name: str) -> Method:
    found: Method = import_module(f"precise_entropy.methods.{_MODULES[name]}").METHOD
    return found


def check_applies(name: str, integral: Integral | None = None) -> None:
    """Raise unless `name` is a method, and one that applies to the integral."""
    if not isinstance(name, str):
        raise TypeError(f"the method must be a name, not {type(name).__name__}")
    if name not in METHOD_NAMES:
        raise MethodError(f"unknown method {shorten(name)!r}; the methods are {', '.join(METHOD_NAMES)}")
    if name == "witness" and integral is not None and isinstance(integral.polynomial, Wavefunction):
        raise MethodError(
            "a typed state has one method, and no witness; a known wave function can confirm a potential"
        )
    if name not in CHOOSERS and integral is not None and (obstacle := method_named(name).obstacle(integral)):
        raise MethodError(f"the method {name} {obstacle}")


def choose(name: str, integral: Integral, bits: int) -> tuple[str, float]:
    """The method to run and its estimated cost: the one named, or the cheapest for `auto`."""
    if isinstance(integral.polynomial, Wavefunction):
        return "taylor", _cost("taylor", integral, bits)
    if name not in CHOOSERS:
        return name, _cost(name, integral, bits)
    if is_of_weight(integral.polynomial):
        is_first = (name == "auto") != integral.polynomial.weight.is_discrete  # A sum needs no zeros.
        return choose("product-rule" if is_first else "bisection", integral, bits)
    first = _cheapest(AUTOMATIC, integral, bits)
    return first if name == "auto" else choose_witness(first[0], integral, bits)


def choose_witness(name: str, integral: Integral, bits: int) -> tuple[str, float]:
    """The cheapest method that is no kin of the one named, and its cost."""
    kin = {name}.union(*(names for names in _KIN if name in names))
    found = _cheapest(tuple(other for other in AUTOMATIC if other not in kin), integral, bits)
    if integral.kernel == ENTROPY and {name, found[0]} <= _FROM_ZEROS:
        apart = _cheapest(
            tuple(other for other in AUTOMATIC if other not in kin | _FROM_ZEROS), integral, bits
        )
        return apart if apart[1] < min(max(_DEAREST_WITNESS * found[1], 1), MAX_COST) else found
    return found


def _cheapest(names: tuple[str, ...], integral: Integral, bits: int) -> tuple[str, float]:
    """Of those that fit in memory, if one of them is within the limit on cost."""
    costs: dict[str, float] = {}
    for candidate in names:
        if not method_named(candidate).obstacle(integral):
            costs[candidate] = _cost(candidate, integral, bits)
            if costs[candidate] < _NOT_WORTH_COMPARING:
                break
    if not costs:
        raise MethodError(f"none of the methods {', '.join(names)} applies to this integral")
    ranked = sorted(costs.items(), key=itemgetter(1))
    for name, cost in ranked:
        if cost <= MAX_COST and fits_in_memory(peak_memory(name, cost, integral, bits)):
            return name, cost
    return ranked[0]


def peak_memory(name: str, cost: float, integral: Integral, bits: int) -> float:
    return method_named(name).memory(integral, bits) if _TOO_SHORT_TO_FILL_MEMORY < cost <= MAX_COST else 0


def _cost(name: str, integral: Integral, bits: int) -> float:
    try:
        return method_named(name).cost(integral, bits)
    except OverflowError:
        return math.inf


def check_method_cost(name: str, cost: float, memory: float = 0) -> None:
    if name == "auto":
        check_cost(cost, "every method", memory=memory)
    else:
        check_cost(cost, f"the method {name}", "the method auto, a lower degree or fewer digits", memory)


def run(name: str, integral: Integral, bits: int) -> arb:
    """A ball round the integral by one method, checked against the exact value where that is known."""
    logger.info("method %s: %s at the degree %d", name, integral.kernel, integral.polynomial.degree)
    try:
        value = method_named(name).evaluate(integral, bits)
    except StepError as error:
        raise StepError(f"the method {name} failed: {error}") from None
    if not value.is_finite():
        raise StepError(f"the method {name} failed: a bound on its error is not finite")
    exact = integral.exact_value()
    if exact is not None and not endpoints(value)[0] <= exact <= endpoints(value)[1]:
        raise AssertionError(f"the method {name} misses the exact value of {integral}")
    return value
