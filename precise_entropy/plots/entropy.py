"""A quantity against one of its parameters."""

from collections import defaultdict
from typing import Any, cast

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from precise_entropy.balls.exact import Numbers
from precise_entropy.plots.canvas import canvas, coordinate, label_axis, symbol, varying
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.declaration import value_text
from precise_entropy.tables import Table, make_table
from precise_entropy.text import shorten

_MOST_NAMED_CURVES = 12


def plot_table(table: Table, against: str | None = None, axes: Axes | None = None) -> Figure:
    """One curve for each value of the other parameters. By default x is the one with the most values."""
    quantity, rows = table.quantity, [row.parameters for row in table]
    changing = varying(quantity, rows)
    if against is None:
        column = max(changing, key=lambda k: len({row[k] for row in rows}))
    elif (parameter := quantity.parameter_named(against)) is not None and parameter.kind != "column":
        column = quantity.parameters.index(parameter)
    else:
        raise ValueError(f"{quantity.name} has no parameter {against!r}")
    changing += [len(quantity.parameters) - 1] * quantity.variant.is_wide
    others = [k for k in changing if k != column]
    curves: dict[Values, list[tuple[float, float]]] = defaultdict(list)
    for row in table:
        curves[tuple(row.parameters[k] for k in others)].append(
            (coordinate(row.parameters[column]), float(row.value))
        )

    def named(columns: list[int], values: Values) -> str:
        pairs = zip(columns, values, strict=True)
        return ", ".join(
            f"{symbol(quantity.parameters[k])} = {shorten(value_text(value))}" for k, value in pairs
        )

    figure, axes = canvas(axes)
    for key, points in curves.items():
        axes.plot(
            *zip(*sorted(points), strict=True),
            marker=".",
            markersize=4,
            linewidth=1,
            label=named(others, key),
        )
    fixed = [k for k in range(len(quantity.parameters)) if k not in changing and k != column]
    axes.set_title(
        ", ".join(
            filter(
                None,
                [
                    quantity.name if quantity.weight else quantity.title,
                    named(fixed, tuple(rows[0][k] for k in fixed)),
                ],
            )
        )
    )
    is_in_nats = quantity.definition.startswith(("E_n", "-integral")) and quantity.variant.base is None
    axes.set_ylabel("entropy (nats)" if is_in_nats else "value")
    label_axis(axes, "x", quantity.parameters[column], [coordinate(row[column]) for row in rows])
    if 1 < len(curves) <= _MOST_NAMED_CURVES:
        axes.legend(fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def plot_entropy(
    quantity: str | Quantity, *, against: str | None = None, axes: Axes | None = None, **ranges: Numbers
) -> Figure:
    """Compute and plot, as in `plot_entropy("spherical", l=200, m="0..200")`."""
    return plot_table(make_table(quantity, digits=8, **cast(dict[str, Any], ranges)), against, axes)
