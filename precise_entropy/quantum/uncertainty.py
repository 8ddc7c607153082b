"""The entropic uncertainty relations of Shannon and of Rényi, with their margins certified.

For orders with 1/q + 1/q′ = 2, R_q[ρ] + R_q′[γ] ≥ D·(ln π + ln(q)/(2q − 2) + ln(q′)/(2q′ − 2)). At q = 1 the
bound is D(1 + ln π).
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from flint import arb

from precise_entropy.balls.convert import ball
from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, Span
from precise_entropy.densities import Density
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families.jacobi import HALF
from precise_entropy.functionals.measures import InformationMeasure, checked_base, checked_order
from precise_entropy.limits import MAX_ORDER
from precise_entropy.methods.combination import Combination, Memory
from precise_entropy.quantum import box, hydrogen, oscillator
from precise_entropy.quantum.harmonics import quantum_numbers
from precise_entropy.text import shorten


@dataclass(frozen=True)
class Uncertainty:
    """Both entropies of a state, their sum, the bound, and the sum minus the bound."""

    dimension: int
    position: Enclosure
    momentum: Enclosure
    total: Enclosure
    bound: Enclosure
    margin: Enclosure
    orders: tuple[Fraction, Fraction] = (Fraction(1), Fraction(1))
    """Those of the entropies in position and in momentum."""

    @property
    def is_saturated(self) -> bool:
        """Whether the margin is exactly zero, as it is for a Gaussian alone."""
        return self.margin.is_exact and self.margin.lower == 0


@dataclass(frozen=True)
class System:
    dimension: int
    """0 if the state gives it."""
    parameters: tuple[str, ...]
    position: Callable[..., Density]
    momentum: Callable[..., Density]
    options: tuple[str, ...] = ()
    """What a state may have besides its parameters."""


def _oscillator(dimension: int, parameters: tuple[str, ...], density: Callable[..., Density]) -> System:
    options = ("frequency", "real")[: 1 + (dimension != 1)]
    return System(dimension, parameters, density, partial(density, in_momentum=True), options)


SYSTEMS = {
    "hydrogen": System(
        3, ("n", "l", "m", "charge"), hydrogen.position_density, hydrogen.momentum_density, options=("real",)
    ),
    "oscillator": _oscillator(1, ("n",), oscillator.oscillator_density),
    "oscillator-3d": _oscillator(3, ("nr", "l", "m"), oscillator.oscillator_3d_density),
    "hydrogen-nd": System(
        0,
        ("n", "mu", "charge"),
        hydrogen.position_nd_density,
        hydrogen.momentum_nd_density,
        options=("real",),
    ),
    "oscillator-nd": _oscillator(0, ("nr", "mu"), oscillator.oscillator_nd_density),
    "box": System(1, ("n", "width"), box.position_density, box.momentum_density),
}
_SCALES = ("charge", "frequency", "width")


@documented(DomainError, LimitError)
def uncertainty(
    system: str,
    *numbers: Any,
    digits: int = 30,
    method: str = "auto",
    order: Number = 1,
    base: Number | None = None,
    **state: Any,
) -> Uncertainty:
    """The entropic uncertainty relation for one state: both entropies, their sum, and its least value.

    Parameters
    ----------
    system : str
        "hydrogen" (n, l, m, charge), "oscillator" (n), "oscillator-3d" (nr, l, m), "hydrogen-nd" (n, mu,
        charge), "oscillator-nd" (nr, mu) or "box" (n, width).
    *numbers
        The state's parameters, in that order.
    order : Number
        With q > 1/2, the entropies are Rényi's, of the order q in position and q/(2q − 1) in momentum.
    **state
        The parameters by name instead; and `real` or `frequency`, where the system has them.

    Returns
    -------
    Uncertainty
        Its `margin` is the sum minus the bound.

    Examples
    --------
    >>> print(pe.uncertainty("hydrogen", n=1, l=0, m=0, digits=6).margin)
    0.132403
    >>> pe.uncertainty("oscillator", 0).is_saturated
    True
    """
    if system not in SYSTEMS:
        raise ValueError(f"unknown system {shorten(str(system))!r}; the systems are {', '.join(SYSTEMS)}")
    chosen = SYSTEMS[system]
    names = chosen.parameters
    if len(numbers) > len(names) or not set(state) <= {*names[len(numbers) :], *chosen.options}:
        raise TypeError(f"a state of {system} is given by {', '.join(names)}, each once")
    state.update(zip(names, numbers, strict=False))
    if "mu" in state:  # It is read several times, and may be an iterator.
        state["mu"] = quantum_numbers(state["mu"])
    first, unit = Span.at(checked_order(order)).require_above(HALF, "order").lower, checked_base(base)
    orders = first, first / (2 * first - 1)
    if orders[1] > MAX_ORDER:
        raise LimitError(f"the order in momentum, q/(2q − 1), is past the limit of {MAX_ORDER}")
    measures = [InformationMeasure("renyi", q, unit) for q in orders]
    spaces = list(zip(measures, (chosen.position, chosen.momentum), strict=True))
    position, momentum = (measure(space(**state)) for measure, space in spaces)
    # A scale moves the two entropies by opposite amounts, so the sum is taken at the scale 1.
    state = {name: value for name, value in state.items() if name not in _SCALES}
    total = Combination.total(measure(space(**state)) for measure, space in spaces)
    geometry = chosen.position(**state).geometry()

    def bound(sign: int) -> Combination:
        def value() -> arb:
            shares = (arb(0.5) if q == 1 else ball(q - 1).log1p() / ball(2 * q - 2) for q in orders)
            return (
                sign
                * geometry.dimension
                * sum(shares, arb.pi().log())
                / (1 if unit is None else ball(unit - 1).log1p())
            )

        return Combination.closed_form(value)

    margin = Combination.constant(0) if geometry.is_gaussian else total + bound(-1)
    memory: Memory = {}
    sums = (position, momentum, total, bound(1), margin)
    at_position, in_momentum, both, least, spare = (value.enclose(digits, method, memory) for value in sums)
    return Uncertainty(geometry.dimension, at_position, in_momentum, both, least, spare, orders)
