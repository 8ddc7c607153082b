"""Where release 0.1 kept what has moved, so that its users' imports and pickles still work."""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec

from precise_entropy.quantities import QUANTITIES, Value
from precise_entropy.quantities.declaration import Computation

_MOVED = {
    "asymptotics": "paper.asymptotics",
    "interpolation": "paper.interpolation",
    "potentials": "paper.potentials",
    "matrices": "paper",
    "matrices.algorithms": "paper.algorithms",
    "matrices.uncertified": "paper.uncertified",
    "truncation": "paper",
    "truncation.formulas": "paper",
    "truncation.least": "paper.truncation",
    "truncation.sharpness": "paper.sharpness",
}
"""Each old module, after its package, and the module that now has its names."""
_PICKLED_IN_TABLES = {
    "polynomials": {f"{name}_sum": name for name in ("gegenbauer", "jacobi", "hermite", "laguerre")},
    "quantum.harmonics": {"spherical_sum": "spherical", "hyperspherical_sum": "hyperspherical"},
    "quantum.hydrogen": {
        "position_sum": "hydrogen-position",
        "momentum_sum": "hydrogen-momentum",
        "radial_position_sum": "hydrogen-position-radial",
        "radial_momentum_sum": "hydrogen-momentum-radial",
    },
    "quantum.oscillator": {
        "oscillator_sum": "oscillator",
        "oscillator_3d_sum": "oscillator-3d",
        "radial_sum": "oscillator-3d-radial",
    },
}
"""A pickled `Table` names the function that prepared its quantity."""


def install_old_paths() -> None:
    for old, new in _MOVED.items():
        alias = module_from_spec(ModuleSpec(f"precise_entropy.{old}", None, is_package=True))
        names = vars(import_module(f"precise_entropy.{new}"))
        vars(alias).update(
            {name: value for name, value in names.items() if name[0] != "_" or name == "__all__"}
        )
        package, _, leaf = alias.__name__.rpartition(".")
        sys.modules[alias.__name__] = alias
        setattr(sys.modules[package], leaf, alias)
    for module, functions in _PICKLED_IN_TABLES.items():
        for function, quantity in functions.items():
            setattr(import_module(f"precise_entropy.{module}"), function, partial(_prepare, quantity))


def _prepare(quantity: str, *values: Value, density: bool = False) -> Computation:
    return QUANTITIES[quantity + "-density" * density].prepare(*values)
