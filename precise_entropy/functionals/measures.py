"""The information measures. A new one is a function of a density, and one record here."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from precise_entropy.balls.exact import Number, exact_above
from precise_entropy.densities import Density
from precise_entropy.errors import LimitError
from precise_entropy.functionals.shannon import shannon_entropy
from precise_entropy.lazy import late
from precise_entropy.limits import MAX_ORDER
from precise_entropy.methods.combination import Combination
from precise_entropy.text import shorten

Need = Literal["gradient", "whole state", "potential"]


@dataclass(frozen=True)
class Measure:
    name: str
    symbol: str
    """It starts the heading of a column, as in F_p."""
    title: str
    definition: str
    """In ASCII. Tables hold it, so a change alters their bytes."""
    function: Callable[..., Combination]
    """It takes a density, and then the order and the base if the measure does."""
    takes_order: bool = False
    takes_base: bool = False
    """Whether it is a logarithm. Then it also has a sum over both spaces."""
    needs: tuple[Need, ...] = ()
    symbol_in_papers: str = ""


_RECORDS = [
    Measure(
        "shannon", "S", "Shannon entropy", "S = -integral of rho ln(rho)", shannon_entropy, takes_base=True
    ),
    Measure(
        "renyi",
        "R",
        "Rényi entropy",
        "ln(integral of rho^q)/(1 - q)",
        late("functionals.renyi.renyi_entropy"),
        takes_order=True,
        takes_base=True,
    ),
    Measure(
        "tsallis",
        "T",
        "Tsallis entropy",
        "(1 - integral of rho^q)/(q - 1)",
        late("functionals.renyi.tsallis_entropy"),
        takes_order=True,
    ),
    Measure(
        "onicescu",
        "O",
        "Onicescu energy",
        "integral of rho^2",
        late("functionals.renyi.onicescu_energy"),
        symbol_in_papers="E",
    ),
    Measure(
        "fisher",
        "F",
        "Fisher information",
        "F = integral of |grad rho|^2/rho",
        late("functionals.spread.fisher_information"),
        needs=("gradient",),
        symbol_in_papers="I",
    ),
    Measure(
        "variance",
        "V",
        "Variance",
        "V = <|x|^2> - |<x>|^2",
        late("functionals.spread.variance"),
        needs=("whole state",),
    ),
    Measure(
        "lmc",
        "LMC",
        "LMC complexity",
        "exp(S) times the integral of rho^2",
        late("functionals.spread.lmc_complexity"),
    ),
    Measure(
        "fisher-shannon",
        "FS",
        "Fisher–Shannon complexity",
        "F exp(2S/D)/(2 pi e)",
        late("functionals.spread.fisher_shannon_complexity"),
        needs=("gradient", "whole state"),
    ),
    Measure(
        "cramer-rao",
        "CR",
        "Cramér–Rao complexity",
        "F V",
        late("functionals.spread.cramer_rao_complexity"),
        needs=("gradient", "whole state"),
    ),
    Measure("energy", "E", "Energy", "E", late("functionals.spread.energy"), needs=("potential",)),
]
MEASURES = {measure.name: measure for measure in _RECORDS}
STANDARD_MEASURES = _RECORDS[:9]
"""What `all` means, and what a table's legend lists. Later ones stay out, so that tables keep their bytes."""
WITH_ORDER = tuple(measure.name for measure in _RECORDS if measure.takes_order)
WITH_BASE = tuple(measure.name for measure in _RECORDS if measure.takes_base)


def measures_needing(need: Need) -> tuple[str, ...]:
    return tuple(measure.name for measure in _RECORDS if need in measure.needs)


def checked_name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"the measure must be a name, not {type(name).__name__}")
    spelled = name.strip().lower().replace("_", "-").replace("é", "e")
    if spelled not in MEASURES:
        raise ValueError(f"unknown measure {shorten(name)!r}; the measures are {', '.join(MEASURES)}")
    return spelled


def checked_order(order: Number) -> Fraction:
    found = exact_above(order, "order", 0)
    if found > MAX_ORDER:
        raise LimitError(f"the order is past the limit of {MAX_ORDER}")
    return found


def checked_base(base: Number | None) -> Fraction | None:
    """None stands for e."""
    if base is None or (isinstance(base, str) and base.strip() == "e"):
        return None
    return exact_above(base, "base", 1)


@dataclass(frozen=True)
class Functional:
    """A measure with its order and its base, which are already checked."""

    name: str = "shannon"
    order: Fraction | None = None
    base: Fraction | None = None
    """A measure that is no logarithm ignores it."""

    @classmethod
    def checked(cls, name: str, order: Number | None = None, base: Number | None = None) -> "Functional":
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
        measure = MEASURES[self.name]
        orders = [self.order] if measure.takes_order else []
        bases = [self.base] if measure.takes_base else []
        return measure.function(density, *orders, *bases)
