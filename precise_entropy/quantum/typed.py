"""The system of a user's potential or wave function. The code for it is imported when one is given."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn

from precise_entropy.balls.exact import exact_integer
from precise_entropy.balls.products import Sum
from precise_entropy.densities import Density, Factor
from precise_entropy.densities.distributions import StateDistribution
from precise_entropy.densities.geometry import Geometry, Point, Value
from precise_entropy.errors import LimitError, PrecisionError
from precise_entropy.families.typed import Wavefunction
from precise_entropy.limits import MAX_STATE_LEVEL, MAX_STATE_ORBITAL
from precise_entropy.parameters import Parameter, named_parameter, readable_text
from precise_entropy.quantum.systems import MAGNETIC, ORBITAL, System
from precise_entropy.text import shorten

if TYPE_CHECKING:
    from precise_entropy.quantum.harmonics import Harmonic
    from precise_entropy.states.typed import TypedState

NAME = "state"
_LEVEL = Parameter("level", "integer", "The count of nodes, from 0 up.", ("nodes", "n", "v", "nu"))
_RADIAL_LEVEL = replace(_LEVEL, aliases=("nodes", "nr", "n_r"))
"""In three dimensions n is the principal quantum number."""
_ANGULAR = replace(ORBITAL, default=0), replace(MAGNETIC, default=0)
_TERMS = "for the given bound state, normalised, with hbar = 1"


def typed_system(typed: "TypedState | None") -> System:
    """Without a formula it only describes the system, and has every quantum number."""
    is_central = typed is None or typed.is_central
    levels = [replace(_LEVEL, default=0)] if typed is None else [_RADIAL_LEVEL if is_central else _LEVEL]
    own = [*(levels if typed is None or typed.key == "potential" else ()), *(_ANGULAR if is_central else ())]
    named = typed.parameters if typed else ()
    if taken := {parameter.name for parameter in own} & set(named):
        raise ValueError(f"{min(taken)} is a quantum number; give the parameter another name")
    parameters = (*own, *map(named_parameter, named))
    return System(
        NAME,
        "a bound state",
        parameters,
        partial(state_density, typed, parameters, False),
        partial(state_density, typed, parameters, True),
        (
            f"-integral of rho ln(rho) over position {_TERMS}",
            f"-integral of gamma ln(gamma) over momentum {_TERMS}",
        ),
        has_harmonic=is_central,
    )


def state_density(
    typed: "TypedState | None",
    parameters: tuple[Parameter, ...],
    is_momentum: bool,
    /,
    *values: Any,
    real: bool = False,
    **named: Any,
) -> Density:
    """It refuses a level that is proved not to be bound."""
    from precise_entropy.quantum.harmonics import Harmonic
    from precise_entropy.states.state import solver_of

    if typed is None:
        raise ValueError("a state needs --potential or --wave, with --support")
    given: dict[str, Any] = (
        {p.name: p.default for p in parameters}
        | dict(zip((p.name for p in parameters), values, strict=False))
        | named
    )
    if missing := [name for name, value in given.items() if value is None]:
        raise TypeError(f"the state needs {missing[0]}")
    level = exact_integer(given["level"], "level", minimum=0) if typed.key == "potential" else 0
    harmonic = Harmonic.spherical(given["l"], given["m"], real) if typed.is_central else None
    orbital, winding = (harmonic.numbers[0], harmonic.winding) if harmonic else (0, 0)
    if level > MAX_STATE_LEVEL or orbital > MAX_STATE_ORBITAL:
        raise LimitError(
            f"the state is past the limit of {MAX_STATE_LEVEL} on the level, or {MAX_STATE_ORBITAL} on l"
        )
    settings = {name: given[name] for name in typed.parameters}
    try:
        solver_of(member := typed.at(**settings), level, orbital)
    except (ValueError, PrecisionError) as error:
        raise type(error)(f"{_place(settings)}{error}") from None
    wave = Wavefunction(member, level, orbital, is_momentum, winding)
    factors = Factor(StateDistribution(wave)), *(harmonic.factors() if harmonic else ())
    return Density(factors, partial(_geometry, wave, harmonic))


def _place(settings: Mapping[str, Any]) -> str:
    texts = [
        f"{name} = {shorten(readable_text(value))}"
        for name, value in settings.items()
        if isinstance(value, int | Fraction)
    ]
    return f"with {', '.join(texts)}: " if texts else ""


def _geometry(wave: Wavefunction, harmonic: "Harmonic | None") -> Geometry:
    from precise_entropy.densities.points import value_at
    from precise_entropy.formulas.tree import number, power
    from precise_entropy.states.points import density_at, extent, is_zero_at
    from precise_entropy.states.state import state_of

    def pdf(point: Point) -> Value:
        state = state_of(wave.typed, wave.level, wave.orbital)
        x = power(number(sum(x * x for x in point)), Fraction(1, 2)) if harmonic else number(point[0])
        is_zero = is_zero_at(state, x, wave.is_momentum)
        radial = Value.of(Sum.of(0)) if is_zero else Value(lambda: density_at(state, x, wave.is_momentum))
        return radial * value_at(harmonic.factors(), harmonic.angles(point)) if harmonic else radial

    def no_closed_form() -> NoReturn:
        raise ValueError("a typed state has no closed forms")

    size = 3 if harmonic else 1
    return Geometry(
        size,
        size,
        no_closed_form,
        no_closed_form,
        pdf,
        lambda: extent(state_of(wave.typed, wave.level, wave.orbital), wave.is_momentum),
        is_gaussian=not wave.level and not wave.orbital and _is_gaussian(wave.typed),
    )


def _is_gaussian(typed: "TypedState") -> bool:
    """Whether the potential, or the wave's logarithm, is seen to be a quadratic on all of space."""
    from precise_entropy.formulas.calculus import derivative
    from precise_entropy.formulas.structure import logarithm, substituted
    from precise_entropy.formulas.terms import UndecidedError
    from precise_entropy.formulas.tree import ZERO

    tree = typed.tree if typed.key == "potential" else logarithm(typed.tree)
    is_smooth = all(
        part.kind in ("polynomial", "sum", "product", "exp")
        or part.is_constant
        or (part.kind == "power" and (part.parts[0].kind == "exp" or part.numbers[0] == 2))
        for part in typed.tree.walk()
    )
    if is_smooth and typed.interval == (ZERO if typed.is_central else None, None):
        with suppress(UndecidedError, ValueError):
            is_centred = not typed.is_central or substituted(derivative(tree), ZERO, ZERO) == ZERO
            return is_centred and derivative(tree, 3) == ZERO
    return False
