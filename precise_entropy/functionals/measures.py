"""The information measures by name, with their order and their base."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from precise_entropy.balls.exact import Number, Span, exact_number
from precise_entropy.densities import Density
from precise_entropy.errors import LimitError
from precise_entropy.functionals import renyi, spread
from precise_entropy.functionals.shannon import shannon_entropy
from precise_entropy.limits import MAX_ORDER
from precise_entropy.methods.combination import Combination
from precise_entropy.text import shorten

DEFINITIONS = {
    "shannon": "S = -integral of rho ln(rho)",
    "renyi": "ln(integral of rho^q)/(1 - q)",
    "tsallis": "(1 - integral of rho^q)/(q - 1)",
    "onicescu": "integral of rho^2",
    "fisher": "F = integral of |grad rho|^2/rho",
    "variance": "V = <|x|^2> - |<x>|^2",
    "lmc": "exp(S) times the integral of rho^2",
    "fisher-shannon": "F exp(2S/D)/(2 pi e)",
    "cramer-rao": "F V",
}
WITH_ORDER, WITH_BASE = ("renyi", "tsallis"), ("shannon", "renyi")
_PLAIN: dict[str, Callable[[Density], Combination]] = {
    "onicescu": renyi.onicescu_energy,
    "fisher": spread.fisher_information,
    "variance": spread.variance,
    "lmc": spread.lmc_complexity,
    "fisher-shannon": spread.fisher_shannon_complexity,
    "cramer-rao": spread.cramer_rao_complexity,
}


def checked_name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"the measure must be a name, not {type(name).__name__}")
    spelled = name.strip().lower().replace("_", "-").replace("é", "e")
    if spelled not in DEFINITIONS:
        raise ValueError(f"unknown measure {shorten(name)!r}; the measures are {', '.join(DEFINITIONS)}")
    return spelled


def checked_order(order: Number) -> Fraction:
    found = Span.at(exact_number(order, "order")).require_above(0, "order").lower
    if found > MAX_ORDER:
        raise LimitError(f"the order is past the limit of {MAX_ORDER}")
    return found


def checked_base(base: Number | None) -> Fraction | None:
    """None stands for e."""
    if base is None or (isinstance(base, str) and base.strip() == "e"):
        return None
    return Span.at(exact_number(base, "base")).require_above(1, "base").lower


@dataclass(frozen=True)
class InformationMeasure:
    """A functional. Its parts are already checked."""

    name: str = "shannon"
    order: Fraction | None = None
    base: Fraction | None = None

    @classmethod
    def checked(
        cls, name: str, order: Number | None = None, base: Number | None = None
    ) -> "InformationMeasure":
        spelled, unit = checked_name(name), checked_base(base)
        if spelled in WITH_ORDER and order is None:
            raise ValueError(f"the measure {spelled} needs an order")
        if spelled not in WITH_ORDER and order is not None:
            raise ValueError(f"an order is for the measures {' and '.join(WITH_ORDER)}, not {spelled}")
        if spelled not in WITH_BASE and unit is not None:
            raise ValueError(
                f"a base is for the measures {' and '.join(WITH_BASE)}; {spelled} is no logarithm"
            )
        return cls(spelled, None if order is None else checked_order(order), unit)

    def __call__(self, density: Density) -> Combination:
        if self.name in _PLAIN:
            return _PLAIN[self.name](density)
        if self.order is None or self.order == 1:
            return shannon_entropy(density, self.base)
        if self.name == "renyi":
            return renyi.renyi_entropy(density, self.order, self.base)
        return renyi.tsallis_entropy(density, self.order)
