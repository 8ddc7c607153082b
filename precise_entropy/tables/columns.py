"""A table as columns of integers and doubles."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from precise_entropy.balls.binary import BINARY_FORMATS
from precise_entropy.balls.rounding import RoundingMode
from precise_entropy.errors import LimitError
from precise_entropy.parameters import value_text
from precise_entropy.quantities import Parameter, Quantity, Value, Values

VALUE_COLUMNS = ("value", "lower", "upper")
MODES: tuple[RoundingMode, ...] = ("nearest", "down", "up")
"""How each of those columns is rounded."""
Columns = dict[str, Any]
"""NumPy arrays of one length, by name."""


def as_double(value: Fraction, mode: RoundingMode) -> float:
    rounded = BINARY_FORMATS["float64"].round(value, mode)
    if rounded is None:
        raise LimitError("a value is too large for a double")
    return float(rounded)


def typed_columns(quantity: Quantity, rows: Iterable[tuple[Values, Sequence[float]]]) -> Columns:
    """From each row's parameters and three doubles. Several measures get a column each, with NaN for gaps."""
    import numpy

    if quantity.variant.is_wide:
        lines: dict[Values, dict[str, float]] = {}
        for values, doubles in rows:
            lines.setdefault(values[:-1], {})[str(values[-1])] = doubles[0]
        named = list(lines.items())
    else:
        named = [(values, dict(zip(VALUE_COLUMNS, doubles, strict=True))) for values, doubles in rows]
    keys = [parameter for parameter in quantity.parameters if parameter.kind != "column"]
    columns = {p.name: _parameter_column(p, [values[k] for values, _ in named]) for k, p in enumerate(keys)}
    for name in dict.fromkeys(name for _, cells in named for name in cells):
        columns[name] = numpy.array([cells.get(name, numpy.nan) for _, cells in named], numpy.float64)
    return columns


def _parameter_column(parameter: Parameter, values: list[Value]) -> Any:
    """An integer is never rounded: past 64 bits, the column holds Python's."""
    import numpy

    if parameter.kind == "integers":
        return numpy.array(list(map(value_text, values)))
    if parameter.kind == "real":
        return numpy.array([float(value) for value in values if isinstance(value, int | Fraction)])
    fits = all(isinstance(value, int) and abs(value) < 2**63 for value in values)
    return numpy.array(values, numpy.int64 if fits else object)
