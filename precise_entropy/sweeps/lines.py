"""The rows of a table or a check that differ in one parameter alone. The choice among them is one of cost."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from precise_entropy.quantities import Quantity, Values

Row = tuple[int, Values]
"""With its number."""
_EXPONENTS = {"gegenbauer": (1,), "jacobi": (1, 2), "laguerre": (1,)}
_WITH_GEGENBAUER = ("gegenbauer", "jacobi", "spherical", "hydrogen-momentum")
_LEAST_SAVING = 1.5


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
    options = [_along(position, rows, digits) for position in _positions(quantity)]
    return max(options, key=lambda lines: sum(_saving(line, digits) for line in lines), default=[])


def _positions(quantity: Quantity) -> list[int]:
    family = quantity.name.removesuffix("-density").removesuffix("-radial")
    if quantity.typed is not None or not quantity.densities:
        return []
    if "order" in quantity.names:
        return [quantity.names.index("order")]
    if quantity.variant.measure != "shannon" or quantity.variant.is_wide:
        return []
    return [*_EXPONENTS.get(family, ()), *[0] * (family in _WITH_GEGENBAUER)]


def _along(position: int, rows: Sequence[Row], digits: int) -> list[Line]:
    groups: dict[Values, list[Row]] = defaultdict(list)
    for row in rows:
        groups[row[1][:position] + row[1][position + 1 :]].append(row)
    lines = (Line(position, some) for some in groups.values())
    return [line for line in lines if len(line.rows) > _LEAST_SAVING * line.expected_values(digits)]


def _saving(line: Line, digits: int) -> float:
    return len(line.rows) - line.expected_values(digits)
