"""The entropic uncertainty relation S_ρ + S_γ ≥ D(1 + ln π), with its margin certified."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import arb

from precise_entropy.balls.enclosure import Enclosure
from precise_entropy.balls.exact import Number, exact_integer
from precise_entropy.densities import Density
from precise_entropy.functionals import shannon_entropy
from precise_entropy.methods.combination import Combination, Memory
from precise_entropy.quantum import hydrogen, oscillator
from precise_entropy.text import shorten


@dataclass(frozen=True)
class Uncertainty:
    """Both entropies of a state, their sum, the bound D(1 + ln π), and the sum minus the bound."""

    dimension: int
    position: Enclosure
    momentum: Enclosure
    total: Enclosure
    bound: Enclosure
    margin: Enclosure

    @property
    def is_saturated(self) -> bool:
        """Whether the margin is exactly zero, as it is for a Gaussian alone."""
        return self.margin.is_exact and self.margin.lower == 0


@dataclass(frozen=True)
class System:
    dimension: int
    parameters: tuple[str, ...]
    position: Callable[..., Density]
    momentum: Callable[..., Density]
    gaussian_if_zero: tuple[str, ...] = ()
    """The state is a Gaussian when these quantum numbers are all 0."""


SYSTEMS = {
    "hydrogen": System(3, ("n", "l", "m", "charge"), hydrogen.position_density, hydrogen.momentum_density),
    "oscillator": System(1, ("n",), oscillator.oscillator_density, oscillator.oscillator_density, ("n",)),
    "oscillator-3d": System(
        3, ("nr", "l", "m"), oscillator.oscillator_3d_density, oscillator.oscillator_3d_density, ("nr", "l")
    ),
}


def uncertainty(
    system: str, *numbers: Number, digits: int = 30, method: str = "auto", **state: Number
) -> Uncertainty:
    """For a state of "hydrogen" (n, l, m, charge), "oscillator" (n) or "oscillator-3d" (nr, l, m).

    >>> print(uncertainty("hydrogen", n=1, l=0, m=0, digits=6).margin)
    0.132403
    >>> uncertainty("oscillator", 0).is_saturated
    True
    """
    if system not in SYSTEMS:
        raise ValueError(f"unknown system {shorten(str(system))!r}; the systems are {', '.join(SYSTEMS)}")
    chosen = SYSTEMS[system]
    names = chosen.parameters
    if len(numbers) > len(names) or not set(state) <= set(names[len(numbers) :]):
        raise TypeError(f"a state of {system} is given by {', '.join(names)}, each once")
    state.update(zip(names, numbers, strict=False))
    position, momentum = (shannon_entropy(space(**state)) for space in (chosen.position, chosen.momentum))
    # The charge moves the two entropies by opposite amounts, so the sum is taken at charge 1.
    state.pop("charge", None)
    total = shannon_entropy(chosen.position(**state) * chosen.momentum(**state))

    def bound(sign: int) -> Combination:
        return Combination.closed_form(lambda: sign * chosen.dimension * (1 + arb.pi().log()))

    is_gaussian = chosen.gaussian_if_zero and not any(
        exact_integer(state[k], k) for k in chosen.gaussian_if_zero
    )
    margin = Combination.constant(0) if is_gaussian else total + bound(-1)
    memory: Memory = {}
    sums = (position, momentum, total, bound(1), margin)
    return Uncertainty(chosen.dimension, *(value.enclose(digits, method, memory) for value in sums))
