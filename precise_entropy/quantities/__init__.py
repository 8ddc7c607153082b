"""One declaration of each quantity. Every command works from these."""

from precise_entropy.parameters import Parameter, Value, Values
from precise_entropy.quantities.catalogue import QUANTITIES, quantity_named
from precise_entropy.quantities.declaration import Quantity
from precise_entropy.quantities.variant import Variant

__all__ = ["QUANTITIES", "Parameter", "Quantity", "Value", "Values", "Variant", "quantity_named"]
