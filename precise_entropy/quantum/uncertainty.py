"""The entropic uncertainty relation of one state, with its margin certified."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.functionals import Functional, checked_base
from precise_entropy.functionals.relation import conjugate_orders, joint_value, relation_columns
from precise_entropy.methods.combination import sharing_integrals
from precise_entropy.parameters import quantum_numbers
from precise_entropy.quantum.systems import WHOLE_SYSTEMS, System
from precise_entropy.quantum.typed import NAME, typed_system
from precise_entropy.text import shorten

if TYPE_CHECKING:
    from precise_entropy.states.typed import Potential, Wave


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
    """The orders of the entropies in position and in momentum."""

    @property
    def is_saturated(self) -> bool:
        """Whether the margin is exactly zero, as it is for a Gaussian alone."""
        return self.margin.is_exact and self.margin.lower == 0


@documented(DomainError, LimitError)
def uncertainty(
    system: str,
    *numbers: Any,
    digits: int = 30,
    method: str = "auto",
    order: Number = 1,
    base: Number | None = None,
    potential: "Potential | None" = None,
    wave: "Wave | None" = None,
    **state: Any,
) -> Uncertainty:
    """The entropic uncertainty relation for one state: both entropies, their sum, and its least value.

    Parameters
    ----------
    system : str
        "hydrogen" (n, l, m, charge), "oscillator" (n, frequency), or another that the guide to states lists.
        "state" (level, l, m) takes a `potential` or a `wave`.
    *numbers
        The state's parameters, in that order.
    order : Number
        With q > 1/2, the entropies are Rényi's, of the order q in position and q/(2q − 1) in momentum.
    **state
        The parameters by name instead; and `real`, if the state has a spherical harmonic.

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
    chosen = _system(system, potential, wave)
    names = [parameter.name for parameter in chosen.parameters]
    keywords = {*names[len(numbers) :], *(["real"] if chosen.has_harmonic else [])}
    if len(numbers) > len(names) or not set(state) <= keywords:
        raise TypeError(f"a state of {system} is given by {', '.join(names)}, each once")
    state.update(zip(names, numbers, strict=False))
    if "mu" in state:  # It is read several times, and may be an iterator.
        state["mu"] = quantum_numbers(state["mu"])
    orders, unit = conjugate_orders(order), checked_base(base)
    values = [
        Functional("renyi", q, unit)(density(**state))
        for q, density in zip(orders, (chosen.position, chosen.momentum), strict=True)
    ]
    # A scale moves the two entropies by opposite amounts, so the sum is taken at the scale 1.
    unscaled = state | {parameter.name: 1 for parameter in chosen.parameters if parameter.is_scale}
    densities = chosen.position(**unscaled), chosen.momentum(**unscaled)
    values += [joint_value(column, unit, *densities) for column in relation_columns(order)[2:]]
    with sharing_integrals():
        position, momentum, total, bound, margin = (value.enclose(digits, method) for value in values)
    return Uncertainty(densities[0].geometry().dimension, position, momentum, total, bound, margin, orders)


def _system(name: str, potential: object, wave: object) -> System:
    if name != NAME and name not in WHOLE_SYSTEMS:
        raise ValueError(
            f"unknown system {shorten(str(name))!r}; the systems are {', '.join([*WHOLE_SYSTEMS, NAME])}"
        )
    if (name == NAME) == (potential is None and wave is None):
        raise ValueError(f"the system {NAME} needs a potential or a wave function, and no other takes one")
    if name != NAME:
        return WHOLE_SYSTEMS[name]
    from precise_entropy.states.typed import given_state

    return typed_system(given_state(potential, wave))
