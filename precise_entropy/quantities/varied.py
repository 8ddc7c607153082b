"""A declared quantity, changed as a `Variant` says."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from precise_entropy.densities import Density
from precise_entropy.functionals.measures import DEFINITIONS, WITH_BASE, InformationMeasure, checked_order
from precise_entropy.quantities.columns import SPACES, SYMBOLS, Column
from precise_entropy.quantities.declaration import Computation, Measurement, Parameter, Quantity, Value
from precise_entropy.quantities.variant import Variant

EXTRA_PARAMETERS = {
    "frequency": Parameter(
        "frequency", "real", "The frequency omega > 0.", ("omega", "ω", "freq"), default=1
    ),
    "order": Parameter("order", "real", "The order q > 0 of renyi and tsallis.", ("q",)),
    "column": Parameter("column", "column", "A measure, with its space and order, such as R_p(3/5)."),
}
_LEGEND = " ".join(f"{symbol}={name}" for name, symbol in SYMBOLS.items())


@dataclass(frozen=True)
class VariedMeasurement:
    """It takes the declared parameters, and then the variant's extras."""

    spaces: Mapping[str, Callable[..., Density]]
    """The density in each space; the first is the quantity's own."""
    variant: Variant

    def __call__(self, *values: Value) -> Computation:
        variant, count = self.variant, len(values) - len(self.variant.extras)
        extras: dict[str, Any] = dict(zip(variant.extras, values[count:], strict=True))
        column = Column(
            variant.measure, "", checked_order(extras.pop("order")) if "order" in extras else variant.order
        )
        if variant.is_wide:
            column = Column.checked(extras.pop("column"))
        base: Fraction | None = variant.base if column.measure in WITH_BASE else None
        density = self._density(column)(
            *values[:count], **extras, **({"real": True} if variant.is_real else {})
        )
        return InformationMeasure(column.measure, column.order, base)(density)

    def _density(self, column: Column) -> Callable[..., Density]:
        if column.space in self.spaces:
            return self.spaces[column.space]
        if column.space or (self.variant.is_wide and len(self.spaces) > 1):
            names = [name for name, space in SPACES.items() if space in self.spaces]
            known = f"has the space {' and the space '.join(names)}" if names else "has no space to choose"
            raise ValueError(f"the column {column} does not fit this quantity, which {known}")
        return next(iter(self.spaces.values()))


def varied(quantity: Quantity, variant: Variant) -> Quantity:
    if not isinstance(quantity.prepare, Measurement):
        raise ValueError(f"{quantity.name} is no entropy, and takes no measure, order, base or harmonics")
    for option, is_asked in (("real", variant.is_real), ("frequency", "frequency" in variant.extras)):
        if is_asked and option not in quantity.options:
            raise ValueError(f"{quantity.name} does not take the option {option}")
    definition, subscripts = quantity.definition, quantity.subscripts
    if "frequency" in variant.extras:  # Position and momentum then differ.
        definition = definition.replace("m = omega = 1", "m = 1 and omega = frequency")
        subscripts = subscripts[:1] if len(subscripts) == 2 else subscripts
    if variant.is_wide:
        definition = f"{_LEGEND} with the order in brackets; r is position and p momentum; S is {definition}"
    elif variant.measure != "shannon":
        definition = f"{DEFINITIONS[variant.measure]} for the density whose entropy is {definition}"
    return replace(
        quantity,
        definition=definition,
        parameters=(*quantity.parameters, *(EXTRA_PARAMETERS[name] for name in variant.extras)),
        prepare=VariedMeasurement(quantity.densities, variant),
        subscripts=subscripts,
        variant=variant,
    )
