"""A table of several measures: a line for each state, and a column for each measure and space.

It holds each value rounded to nearest, with no interval. In memory it has a row for each cell.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from precise_entropy.parameters import value_text
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.states import state_label


def key_names(quantity: Quantity, has_labels: bool) -> list[str]:
    """The headings before those of the measures. A label stands for n and l, which come first."""
    return ["state", *quantity.names[2:-1]] if has_labels else quantity.names[:-1]


def lines_of(
    rows: Iterable[tuple[Values, tuple[str, ...]]], has_labels: bool
) -> Iterator[tuple[list[str], list[str]]]:
    """The keys and the values of each line."""
    for state, cells in groupby(rows, key=lambda row: row[0][:-1]):
        keys = list(map(value_text, state))
        yield (
            [state_label(*map(int, keys[:2])), *keys[2:]] if has_labels else keys,
            [texts[0] for _, texts in cells],
        )
