"""A request for a table: which variant of the quantity it means, and the values of its parameters."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from precise_entropy.balls.ranges import is_several
from precise_entropy.functionals.columns import SPACES, Column
from precise_entropy.functionals.measures import (
    STANDARD_MEASURES,
    WITH_BASE,
    WITH_ORDER,
    checked_name,
    checked_order,
)
from precise_entropy.quantities.catalogue import asked_quantity, declared_quantity
from precise_entropy.quantities.declaration import Quantity, Typed
from precise_entropy.quantities.grid import Grid, parse_axis
from precise_entropy.quantities.variant import EXTRAS
from precise_entropy.text import shorten

_OPTIONS = ("measure", "order", "space", "base", "real")


def requested_grid(name: str | Quantity, weight: "Typed | None", given: Mapping[str, Any]) -> Grid:
    """`given` holds the values of the parameters, and any of measure, order, space, base and real.

    Several measures, a space, or the name of a system make a table with a column for each.
    """
    axes = {key: value for key, value in given.items() if key not in _OPTIONS and value is not None}
    measure, order, space, base, real = map(given.get, _OPTIONS)
    declared = declared_quantity(name, weight)
    if is_several(measure) or measure == "all" or space is not None or declared.is_system:
        if "column" not in axes:
            columns = _columns(declared, measure, order, space)
            if base is not None and not any(column.measure in WITH_BASE for column in columns):
                raise ValueError(f"a base is for the measures {' and '.join(WITH_BASE)}")
            if taken := set(map(str, columns)) & set(declared.names):
                raise ValueError(
                    f"{min(taken)} heads the column of a measure; give the parameter another name"
                )
            axes["column"], measure, order = list(map(str, columns)), None, None
    elif is_several(order):
        axes["order"], order = order, None
    return Grid.of(
        asked_quantity(name, weight, axes, measure, order, base, False if real is None else real), axes
    )


def _listed(given: Any, name: str) -> list[str]:
    items = list(
        given.split(",") if isinstance(given, str) else given if isinstance(given, Iterable) else [given]
    )
    if not items or not all(isinstance(item, str) for item in items):
        raise TypeError(f"{name} must be a name or a list of names")
    return [item.strip() for item in items]


def _columns(quantity: Quantity, measure: Any, order: Any, space: Any) -> list[Column]:
    names = [
        checked_name(name) for name in _listed("shannon" if measure in (None, "all") else measure, "measure")
    ]
    if measure == "all":
        left_out = *quantity.lacks, *(WITH_ORDER if order is None else ())
        names = ["energy"] * quantity.has_energy + [
            one.name for one in STANDARD_MEASURES if one.name not in left_out
        ]
    if (order is not None) != any(name in WITH_ORDER for name in names):
        raise ValueError(f"the measures {' and '.join(WITH_ORDER)} need an order, and no other takes one")
    values = () if order is None else parse_axis(EXTRAS["order"], order)
    orders = [checked_order(value) for value in values if isinstance(value, Fraction)]
    spaces = list(quantity.densities) if space is None else listed_spaces(space, list(quantity.densities))
    if "sum" in spaces and not set(names) & set(WITH_BASE):
        raise ValueError(f"a sum over both spaces is for the measures {' and '.join(WITH_BASE)}")
    if (
        spaces == ["sum"]
        and measure != "all"
        and (others := [name for name in names if name not in (*WITH_BASE, "energy")])
    ):
        raise ValueError(f"the measure {others[0]} has no sum; ask for position or momentum too")
    return [
        Column(name, one).with_order(q)
        for name in names
        for q in (orders if name in WITH_ORDER else [None])
        for one in ([""] if name == "energy" else spaces)
        if one != "sum" or name in WITH_BASE
    ]


def listed_spaces(given: Any, own: list[str]) -> list[str]:
    """As columns name them. `both` stands for the quantity's own spaces."""
    known = {name: [space] for name, space in SPACES.items()} | {"both": own, "sum": ["sum"]}
    for name in (names := _listed(given, "space")):
        if name not in known:
            raise ValueError(f"a space is position, momentum, both or sum, not {shorten(name)!r}")
    return [space for name in names for space in known[name]]
