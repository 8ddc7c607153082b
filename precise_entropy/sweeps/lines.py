"""The rows of a table or a check that differ in one parameter alone. The choice among them is one of cost."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from precise_entropy.quantities import Quantity, Values

Row = tuple[int, Values]
"""With its number."""
_EXPONENTS = {"gegenbauer": (1,), "jacobi": (1, 2), "laguerre": (1,)}
_WITH_GEGENBAUER = ("gegenbauer", "jacobi", "spherical")
_LEAST_SAVING, _LEAST_DEGREE = 1.5, 200


class Line(NamedTuple):
    position: int
    """Of the parameter that varies. The first is a degree, or differs from one by a constant."""
    rows: list[Row]

    def expected_values(self, digits: int) -> float:
        """About how many single values its fit takes."""
        return 4 * digits + 50 if self.position else 2 * digits + 4


def lines_of(quantity: Quantity, rows: Sequence[Row], digits: int, method: str) -> list[Line]:
    """Those that may be worth a fit, with no row in two. A method that is named computes each row itself."""
    if method != "auto" or len(rows) < Line(0, []).expected_values(digits):
        return []
    is_jacobi = quantity.name.startswith("jacobi")
    options = [
        _along(
            position, rows if position else [row for row in rows if _has_expansion(row[1], is_jacobi)], digits
        )
        for position in _positions(quantity)
    ]
    return max(options, key=lambda lines: sum(_saving(line, digits) for line in lines), default=[])


def _positions(quantity: Quantity) -> list[int]:
    family = quantity.name.removesuffix("-density")
    if quantity.typed is not None or not quantity.densities:
        return []
    if "order" in quantity.names:
        return [quantity.names.index("order")]
    if quantity.variant.measure != "shannon" or quantity.variant.is_wide:
        return []
    return [*_EXPONENTS.get(family, ()), *[0] * (family in _WITH_GEGENBAUER)]


def _has_expansion(values: Values, is_jacobi: bool) -> bool:
    return (
        isinstance(values[0], int)
        and values[0] >= _LEAST_DEGREE
        and (not is_jacobi or values[1] == values[2])
    )


def _along(position: int, rows: Sequence[Row], digits: int) -> list[Line]:
    groups: dict[Values, list[Row]] = defaultdict(list)
    for row in rows:
        groups[row[1][:position] + row[1][position + 1 :]].append(row)
    lines = (Line(position, some) for some in groups.values())
    return [line for line in lines if len(line.rows) > _LEAST_SAVING * line.expected_values(digits)]


def _saving(line: Line, digits: int) -> float:
    return len(line.rows) - line.expected_values(digits)
