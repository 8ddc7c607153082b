"""A table of several measures: a line for each state, and a column for each measure and space.

It holds each value rounded to nearest, with no interval. In memory it has a row for each cell.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from precise_entropy.files.rows import Row
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.columns import Column
from precise_entropy.quantities.declaration import value_text
from precise_entropy.quantities.states import state_label, state_numbers
from precise_entropy.text import shorten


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


def cells_of(quantity: Quantity, rows: list[Row], name: str) -> Iterator[tuple[int, list[str], str]]:
    """The line, the texts of the parameters, and the value of each cell."""
    if not rows:
        raise ValueError(f"{name} has no line that names its columns")
    header, *body = rows
    spelled = {"z": "charge", "n_r": "nr"}
    names = [spelled.get(bare := cell.lower().strip("$\\"), bare) for cell in header.cells]
    names = [getattr(quantity.parameter_named(cell), "name", cell) for cell in names]
    keys = key_names(quantity, has_labels := names[0] == "state")
    if names[: len(keys)] != keys:
        raise header.error(f"the header must start with {', '.join(keys)}")
    columns = [str(Column.checked(cell)) for cell in header.cells[len(keys) :]]
    for row in body:
        if row.cells == header.cells or row.text.strip() == "\\medskip":  # LaTeX has these between pages.
            continue
        if len(row.cells) != len(header.cells):
            raise row.error(f"the row has {len(row.cells)} cells, and the header has {len(header.cells)}")
        texts = [str(cell) for cell in row.cells[: len(keys)]]
        if has_labels:
            if len(numbers := state_numbers(texts[0])) > 2:
                raise row.error(f"the state {shorten(texts[0])!r} must not hold m")
            texts[:1] = numbers.values()
        for column, value in zip(columns, row.cells[len(keys) :], strict=True):
            yield row.line, [*texts, column], str(value)
