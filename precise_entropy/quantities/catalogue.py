"""The declared quantities. Those of the quantum systems follow from the records in `quantum.systems`."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from precise_entropy.densities import Density, classical
from precise_entropy.functionals.columns import SPACES, SUBSCRIPTS
from precise_entropy.functionals.measures import Functional, measures_needing
from precise_entropy.lazy import late
from precise_entropy.parameters import DEGREE, Parameter
from precise_entropy.quantities.declaration import Computation, FromDensity, Quantity, Typed
from precise_entropy.quantities.variant import AS_DECLARED, Variant
from precise_entropy.quantities.weights import WEIGHT_QUANTITIES, weight_quantity
from precise_entropy.quantum.systems import MAGNETIC, MU, ORBITAL, SYSTEMS, WHOLE_SYSTEMS, System
from precise_entropy.quantum.typed import typed_system
from precise_entropy.text import shorten

if TYPE_CHECKING:
    from precise_entropy.states.typed import TypedState
    from precise_entropy.weights import Weight

_LAMBDA = Parameter(
    "lambda", "real", "Above -1/2.", ("lam", "λ", "lmbda", "lambda_"), symbol="λ", latex=r"\lambda"
)
_ALPHA = Parameter("alpha", "real", "Above -1.", ("α", "a"), symbol="α", latex=r"\alpha")
_BETA = Parameter("beta", "real", "Above -1.", ("β", "b"), symbol="β", latex=r"\beta")
_EPSILON = Parameter("epsilon", "real", "The tolerance.", ("eps", "ε"), symbol="ε", latex=r"\epsilon")
_ANGULAR = ("y", "lm", "ylm", "theta", "θ", "omega", "ω", "ang", "angular")
_RADIAL = ("rad", "radial")


def _family(
    name: str, weight: str, parameters: tuple[Parameter, ...], density: Callable[..., Density]
) -> list[Quantity]:
    terms, subject = (
        f"for the weight w ~ {weight} of mass 1 and orthonormal p_n",
        f"{name.title()} polynomials",
    )
    return [
        Quantity(
            name,
            f"E_n = -integral of p_n^2 ln(p_n^2) w dx {terms}",
            parameters,
            FromDensity({"": density}),
            subject=subject,
            value_names=("Shannon entropy", "E_n"),
        ),
        Quantity(
            f"{name}-density",
            f"-integral of p_n^2 w ln(p_n^2 w) dx {terms}",
            parameters,
            FromDensity({"": partial(density, whole=True)}),
            subject=f"$p_n^2\\,w$ for {subject}",
        ),
    ]


def _in_space(system: System, space_name: str) -> Quantity:
    space = SPACES[space_name]
    subscripts: tuple[tuple[str, ...], ...] = (SUBSCRIPTS[space],)
    if system.is_radial_part:
        both = [
            name for first in SUBSCRIPTS[space] for last in _RADIAL for name in (first + last, last + first)
        ]
        subscripts = tuple(both), _RADIAL, SUBSCRIPTS[space]
    optional = tuple(parameter.name for parameter in system.parameters if parameter.is_optional)
    return Quantity(
        system.quantity_name(space_name),
        system.definitions[0 if space == "r" else 1],
        tuple(parameter for parameter in system.parameters if not parameter.is_optional),
        FromDensity({space: system.position if space == "r" else system.momentum}),
        subscripts,
        options=(*optional, "real") if system.has_harmonic else optional,
        space=space,
        lacks=measures_needing("whole state") if system.is_radial_part else (),
        subject=f"{system.subject} in {space_name} space",
    )


def _in_both_spaces(system: System) -> Quantity:
    position = _in_space(system, "position")
    return replace(
        position,
        name=system.name,
        subscripts=position.subscripts if system.is_radial_part else tuple(SUBSCRIPTS.values()),
        in_momentum=system.momentum,
        subject=system.subject,
    )


def _of_system(system: System) -> list[Quantity]:
    if len(system.definitions) == 1:
        return [_in_both_spaces(system)]
    return [_in_space(system, space_name) for space_name in SPACES]


_DECLARED = [
    *_family("gegenbauer", "(1-x^2)^(lambda-1/2)", (DEGREE, _LAMBDA), classical.gegenbauer_density),
    *_family("jacobi", "(1-x)^alpha (1+x)^beta", (DEGREE, _ALPHA, _BETA), classical.jacobi_density),
    *_family("hermite", "exp(-x^2)", (DEGREE,), classical.hermite_density),
    *_family("laguerre", "x^alpha exp(-x)", (DEGREE, _ALPHA), classical.laguerre_density),
    Quantity(
        "spherical",
        "-integral of |Y_lm|^2 ln(|Y_lm|^2) over the unit sphere",
        (ORBITAL, MAGNETIC),
        FromDensity({"": late("quantum.harmonics.spherical_density")}),
        (_ANGULAR,),
        options=("real",),
        subject="the spherical harmonics $Y_{lm}$",
    ),
    Quantity(
        "hyperspherical",
        "-integral of |Y_mu|^2 ln(|Y_mu|^2) over the unit sphere of R^D",
        (MU,),
        FromDensity({"": late("quantum.harmonics.hyperspherical_density")}),
        (_ANGULAR,),
        options=("real",),
        subject=r"the hyperspherical harmonics $Y_\mu$",
    ),
    *(quantity for system in SYSTEMS.values() for quantity in _of_system(system)),
    Quantity(
        "gegenbauer-moment",
        "m_{2k;n} = integral of T_{2k} p_n^2 w dx for the Gegenbauer weight w of mass 1",
        (DEGREE, _LAMBDA, Parameter("k", "integer", "Half the degree of the Chebyshev polynomial.")),
        late("quantities.paper.moment"),
        subject="Gegenbauer polynomials",
        value_names=("Moment", "m_{2k,n}"),
    ),
    Quantity(
        "gegenbauer-truncation",
        "N_0 = the least N at which the bound on the tail of the Gegenbauer series is at most epsilon",
        (DEGREE, _LAMBDA, _EPSILON),
        late("quantities.paper.least_truncation"),
        subject="Gegenbauer polynomials",
        value_names=("Least truncation", "N_0"),
    ),
]
QUANTITIES = {quantity.name: quantity for quantity in _DECLARED}
SLOPE = Quantity(
    "asymptotic-slope",
    "The limit of n (E_n - lim E_n) for Gegenbauer polynomials",
    (_LAMBDA,),
    late("quantities.paper.slope"),
    subject="Gegenbauer polynomials",
    value_names=("Asymptotic slope", r"\mathcal{E}_1"),
)
"""It is only for curves and inequalities."""
SYSTEM_QUANTITIES = {
    name: replace(_in_both_spaces(system), is_system=True)
    for name, system in WHOLE_SYSTEMS.items()
    if name not in QUANTITIES
}
"""Both spaces under one name. They are only for tables of several measures."""


STATE_QUANTITIES = ("state-position", "state-momentum", "state-energy", "state")
"""Those of a user's potential or wave function. The last stands for both spaces."""


def state_quantity(name: str, state: "TypedState | None") -> Quantity:
    """Without a state it only describes the quantity."""
    system, last = typed_system(state), name.removeprefix("state-")
    if last in SPACES:
        return replace(_in_space(system, last), state=state)
    if last != "energy":
        return replace(_in_both_spaces(system), state=state, is_system=True)
    if state is not None and state.key != "potential":
        raise ValueError("state-energy needs a potential; a wave function alone has no energy")
    return Quantity(
        name,
        "The energy of the given bound state, with hbar = 1",
        system.parameters,
        partial(_energy, system.position),
        subject=system.subject,
        value_names=("Energy", "E"),
        state=state,
    )


def _energy(density: Callable[..., Density], *values: Any) -> Computation:
    return Functional("energy")(density(*values))


def names_in_each_space(system_name: str) -> list[str]:
    system = typed_system(None) if system_name in STATE_QUANTITIES else SYSTEMS[system_name]
    return [quantity.name for quantity in _of_system(system)]


def typed_formula(weight: "Weight | None", potential: object, wave: object) -> "Typed | None":
    """From the three keywords of a public function."""
    if potential is None and wave is None:
        return weight
    from precise_entropy.states.typed import given_state

    if weight is not None:
        raise ValueError(
            "a weight is for polynomials, and a potential or a wave function for a state; give one"
        )
    return given_state(potential, wave)


def quantity_named(
    name: str | Quantity, weight: "Typed | None" = None, variant: Variant = AS_DECLARED
) -> Quantity:
    """`weight` is the weight or the state of a quantity that needs one."""
    if isinstance(name, Quantity) and variant == AS_DECLARED:
        if weight is None:
            return name
        variant = name.variant
    declared = declared_quantity(name, weight)
    if declared.is_system and not variant.is_wide:
        spaces = names_in_each_space(declared.name)
        raise ValueError(f"{declared.name} has two spaces; the quantities are {' and '.join(spaces)}")
    return declared if variant == AS_DECLARED else declared.varied(variant)


def asked_quantity(
    name: str | Quantity, weight: "Typed | None", names: Iterable[str], *options: Any
) -> Quantity:
    """`options` are the measure, the order, the base and `real`. `names` are those that will be given."""
    others = set(names) - set(declared_quantity(name, weight).names)  # A formula may have its own q or omega.
    return quantity_named(name, weight, Variant.checked(*options, names=others))  # type: ignore[misc]


def declared_quantity(name: str | Quantity, weight: "Typed | None" = None) -> Quantity:
    """With no variant."""
    if isinstance(name, Quantity) and name.variant != AS_DECLARED:
        return declared_quantity(name.name, weight or name.typed)
    spelled = name.name if isinstance(name, Quantity) else str(name).replace("_", "-")
    if weight is not None and (spelled in STATE_QUANTITIES) != hasattr(weight, "is_central"):
        if spelled not in STATE_QUANTITIES:
            raise ValueError(
                f"only {', '.join(STATE_QUANTITIES)} take a potential or a wave function, "
                f"not {shorten(spelled)!r}"
            )
        raise ValueError(f"{spelled} takes a potential or a wave function, and no weight")
    if weight is not None and spelled in STATE_QUANTITIES:
        return state_quantity(spelled, cast("TypedState", weight))
    if weight is not None:
        if spelled not in WEIGHT_QUANTITIES:
            raise ValueError(
                f"only {' and '.join(WEIGHT_QUANTITIES)} take a weight, not {shorten(spelled)!r}"
            )
        return weight_quantity(spelled, cast("Weight", weight))
    if isinstance(name, Quantity):
        return name
    if spelled in WEIGHT_QUANTITIES:
        raise ValueError(
            f"{spelled} needs --weight and --support, or --mass; or in Python weight=Weight(...)"
        )
    if spelled in STATE_QUANTITIES:
        raise ValueError(
            f"{spelled} needs --potential or --wave, with --support; or in Python potential=Potential(...)"
        )
    if name == "recurrence":
        raise ValueError(
            "a recurrence fixes only some digits of its entropy, so it has no reference values; use value"
        )
    found = QUANTITIES.get(spelled) or SYSTEM_QUANTITIES.get(spelled)
    if found is None:
        raise ValueError(
            f"unknown quantity {shorten(str(name))!r}; "
            f"the quantities are {', '.join([*QUANTITIES, *WEIGHT_QUANTITIES, *STATE_QUANTITIES[:-1]])}"
        )
    return found
