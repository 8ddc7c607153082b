"""The declarations. A new quantity is one entry here."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from precise_entropy.densities import Density, classical
from precise_entropy.functionals import shannon_entropy
from precise_entropy.quantities import paper
from precise_entropy.quantities.declaration import DEGREE, Measurement, Parameter, Quantity
from precise_entropy.quantities.variant import AS_DECLARED, Variant
from precise_entropy.quantities.varied import varied
from precise_entropy.quantities.weights import WEIGHT_QUANTITIES, weight_quantity
from precise_entropy.quantum import box, harmonics, hydrogen, oscillator
from precise_entropy.text import shorten
from precise_entropy.weights import Weight, checked_weight

_LAMBDA = Parameter("lambda", "real", "Above -1/2.", ("lam", "λ", "lmbda", "lambda_"))
_ALPHA = Parameter("alpha", "real", "Above -1.", ("α", "a"))
_BETA = Parameter("beta", "real", "Above -1.", ("β", "b"))
_ORBITAL = Parameter("l", "integer", "The orbital quantum number, from 0 up.", ("ℓ", "ell"))
_MAGNETIC = Parameter("m", "integer", "The magnetic quantum number, with |m| <= l.", ("ml", "m_l"))
_PRINCIPAL = Parameter("n", "integer", "The principal quantum number, above l.")
_NODES = Parameter("nr", "integer", "The count of radial nodes.", ("n_r",))
_CHARGE = Parameter("charge", "real", "The nuclear charge Z > 0.", ("z",), default=1)
_MU = Parameter("mu", "integers", "The D-1 quantum numbers, not increasing, such as 3:2:1.", ("μ",))
_LEVEL = Parameter("n", "integer", "The level, from 1 up.")
_WIDTH = Parameter("width", "real", "The width of the well.", ("a", "l", "length"), default=1)

_POSITION = ("r", "x", "rho", "ρ", "pos", "position")
_MOMENTUM = ("p", "k", "gamma", "γ", "mom", "momentum")
_ANGULAR = ("y", "lm", "ylm", "theta", "θ", "omega", "ω", "ang", "angular")
_RADIAL = ("rad", "radial")


def _radial(space: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    both = [name for first in space for second in _RADIAL for name in (first + second, second + first)]
    return tuple(both), _RADIAL, space


def _entropy_of(density: Callable[..., Density]) -> Measurement:
    return Measurement(shannon_entropy, density)


def _oscillator(density: Callable[..., Density], *options: str) -> dict[str, Any]:
    return {
        "options": ("frequency", *options),
        "space": "r",
        "in_momentum": partial(density, in_momentum=True),
    }


def _family(
    name: str, weight: str, parameters: tuple[Parameter, ...], density: Callable[..., Density]
) -> list[Quantity]:
    terms = f"for the weight w ~ {weight} of mass 1 and orthonormal p_n"
    plain = Quantity(
        name, f"E_n = -integral of p_n^2 ln(p_n^2) w dx {terms}", parameters, _entropy_of(density)
    )
    whole = f"-integral of p_n^2 w ln(p_n^2 w) dx {terms}"
    return [
        plain,
        replace(
            plain, name=f"{name}-density", definition=whole, prepare=_entropy_of(partial(density, whole=True))
        ),
    ]


_DECLARED = [
    *_family("gegenbauer", "(1-x^2)^(lambda-1/2)", (DEGREE, _LAMBDA), classical.gegenbauer_density),
    *_family("jacobi", "(1-x)^alpha (1+x)^beta", (DEGREE, _ALPHA, _BETA), classical.jacobi_density),
    *_family("hermite", "exp(-x^2)", (DEGREE,), classical.hermite_density),
    *_family("laguerre", "x^alpha exp(-x)", (DEGREE, _ALPHA), classical.laguerre_density),
    Quantity(
        "spherical",
        "-integral of |Y_lm|^2 ln(|Y_lm|^2) over the unit sphere",
        (_ORBITAL, _MAGNETIC),
        _entropy_of(harmonics.spherical_density),
        (_ANGULAR,),
        options=("real",),
    ),
    Quantity(
        "hyperspherical",
        "-integral of |Y_mu|^2 ln(|Y_mu|^2) over the unit sphere of R^D",
        (_MU,),
        _entropy_of(harmonics.hyperspherical_density),
        (_ANGULAR,),
        options=("real",),
    ),
    Quantity(
        "hydrogen-position",
        "-integral of rho ln(rho) d^3r for a hydrogen-like state in atomic units",
        (_PRINCIPAL, _ORBITAL, _MAGNETIC, _CHARGE),
        _entropy_of(hydrogen.position_density),
        (_POSITION,),
        options=("real",),
        space="r",
    ),
    Quantity(
        "hydrogen-position-radial",
        "-integral of R^2 ln(R^2) r^2 dr for a hydrogen-like state in atomic units",
        (_PRINCIPAL, _ORBITAL, _CHARGE),
        _entropy_of(hydrogen.radial_position_density),
        _radial(_POSITION),
        lacks=("variance", "fisher-shannon", "cramer-rao"),
        space="r",
    ),
    Quantity(
        "hydrogen-momentum",
        "-integral of gamma ln(gamma) d^3p for a hydrogen-like state in atomic units",
        (_PRINCIPAL, _ORBITAL, _MAGNETIC, _CHARGE),
        _entropy_of(hydrogen.momentum_density),
        (_MOMENTUM,),
        options=("real",),
        space="p",
    ),
    Quantity(
        "hydrogen-momentum-radial",
        "-integral of F^2 ln(F^2) p^2 dp for a hydrogen-like state in atomic units",
        (_PRINCIPAL, _ORBITAL, _CHARGE),
        _entropy_of(hydrogen.radial_momentum_density),
        _radial(_MOMENTUM),
        lacks=("variance", "fisher-shannon", "cramer-rao"),
        space="p",
    ),
    Quantity(
        "oscillator",
        "-integral of psi_n^2 ln(psi_n^2) dx for the harmonic oscillator with m = omega = 1",
        (DEGREE,),
        _entropy_of(oscillator.oscillator_density),
        (_POSITION, _MOMENTUM),
        **_oscillator(oscillator.oscillator_density),
    ),
    Quantity(
        "oscillator-3d",
        "-integral of rho ln(rho) d^3r for the isotropic oscillator with m = omega = 1",
        (_NODES, _ORBITAL, _MAGNETIC),
        _entropy_of(oscillator.oscillator_3d_density),
        (_POSITION, _MOMENTUM),
        **_oscillator(oscillator.oscillator_3d_density, "real"),
    ),
    Quantity(
        "oscillator-3d-radial",
        "-integral of R^2 ln(R^2) r^2 dr for the isotropic oscillator with m = omega = 1",
        (_NODES, _ORBITAL),
        _entropy_of(oscillator.radial_density),
        _radial(_POSITION),
        lacks=("variance", "fisher-shannon", "cramer-rao"),
        **_oscillator(oscillator.radial_density),
    ),
    Quantity(
        "hydrogen-position-nd",
        "-integral of rho ln(rho) d^Dr for a state in the potential -Z/r in D dimensions",
        (_PRINCIPAL, _MU, _CHARGE),
        _entropy_of(hydrogen.position_nd_density),
        (_POSITION,),
        options=("real",),
        space="r",
    ),
    Quantity(
        "hydrogen-momentum-nd",
        "-integral of gamma ln(gamma) d^Dp for a state in the potential -Z/r in D dimensions",
        (_PRINCIPAL, _MU, _CHARGE),
        _entropy_of(hydrogen.momentum_nd_density),
        (_MOMENTUM,),
        options=("real",),
        space="p",
    ),
    Quantity(
        "oscillator-nd",
        "-integral of rho ln(rho) d^Dr for the isotropic oscillator in D dimensions with m = omega = 1",
        (_NODES, _MU),
        _entropy_of(oscillator.oscillator_nd_density),
        (_POSITION, _MOMENTUM),
        **_oscillator(oscillator.oscillator_nd_density, "real"),
    ),
    Quantity(
        "box-position",
        "-integral of rho ln(rho) dx for the infinite well",
        (_LEVEL, _WIDTH),
        _entropy_of(box.position_density),
        (_POSITION,),
        space="r",
    ),
    Quantity(
        "box-momentum",
        "-integral of gamma ln(gamma) dp for the infinite well with hbar = 1",
        (_LEVEL, _WIDTH),
        _entropy_of(box.momentum_density),
        (_MOMENTUM,),
        space="p",
    ),
    Quantity(
        "gegenbauer-moment",
        "m_{2k;n} = integral of T_{2k} p_n^2 w dx for the Gegenbauer weight w of mass 1",
        (DEGREE, _LAMBDA, Parameter("k", "integer", "Half the degree of the Chebyshev polynomial.")),
        paper.moment,
    ),
    Quantity(
        "gegenbauer-truncation",
        "N_0 = the least N at which the bound on the tail of the Gegenbauer series is at most epsilon",
        (DEGREE, _LAMBDA, Parameter("epsilon", "real", "The tolerance.", ("eps", "ε"))),
        paper.least_truncation,
    ),
]
QUANTITIES = {quantity.name: quantity for quantity in _DECLARED}


def _system(name: str, position: str) -> Quantity:
    momentum = QUANTITIES[position.replace("position", "momentum")]
    return replace(
        QUANTITIES[position],
        name=name,
        subscripts=(_POSITION, _MOMENTUM),
        in_momentum=momentum.densities["p"],
    )


SYSTEM_QUANTITIES = {
    name: _system(name, position)
    for name, position in (
        ("hydrogen", "hydrogen-position"),
        ("hydrogen-nd", "hydrogen-position-nd"),
        ("box", "box-position"),
    )
}
"""Both spaces under one name. They are only for tables of several measures."""


def quantity_named(
    name: str | Quantity, weight: Weight | None = None, variant: Variant = AS_DECLARED
) -> Quantity:
    """`weight` is for the quantities `weight` and `weight-density`, and for no other."""
    if isinstance(name, Quantity) and variant == AS_DECLARED:
        if weight is None:
            return name
        variant = name.variant
    declared = declared_quantity(name, weight)
    if declared.name in SYSTEM_QUANTITIES and not variant.is_wide:
        spaces = [key for key in QUANTITIES if re.sub("-position|-momentum", "", key) == declared.name]
        raise ValueError(f"{declared.name} has two spaces; the quantities are {' and '.join(spaces)}")
    return declared if variant == AS_DECLARED else varied(declared, variant)


def declared_quantity(name: str | Quantity, weight: Weight | None = None) -> Quantity:
    """With no variant."""
    if isinstance(name, Quantity) and name.variant != AS_DECLARED:
        return declared_quantity(name.name, weight or name.weight)
    spelled = name.name if isinstance(name, Quantity) else str(name).replace("_", "-")
    if weight is not None:
        if spelled not in WEIGHT_QUANTITIES:
            raise ValueError(
                f"only {' and '.join(WEIGHT_QUANTITIES)} take a weight, not {shorten(spelled)!r}"
            )
        return weight_quantity(spelled, checked_weight(weight))
    if isinstance(name, Quantity):
        return name
    if spelled in WEIGHT_QUANTITIES:
        raise ValueError(f"{spelled} needs --weight and --support, or in Python weight=Weight(...)")
    if name == "recurrence":
        raise ValueError(
            "a recurrence fixes only some digits of its entropy, so it has no reference values; use value"
        )
    found = QUANTITIES.get(spelled) or SYSTEM_QUANTITIES.get(spelled)
    if found is None:
        raise ValueError(
            f"unknown quantity {shorten(str(name))!r}; "
            f"the quantities are {', '.join([*QUANTITIES, *WEIGHT_QUANTITIES])}"
        )
    return found
