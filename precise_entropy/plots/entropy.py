"""A quantity against one of its parameters."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, cast

from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from precise_entropy.balls.exact import Numbers
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError
from precise_entropy.plots import titles
from precise_entropy.plots.canvas import blank_figure, canvas, coordinate, label_axis, setting, varying
from precise_entropy.quantities import Quantity, Values
from precise_entropy.quantities.columns import Column
from precise_entropy.tables import Table, TableRow, make_table

_LEGEND_ROWS, _LEGEND_COLUMNS = 20, 3
"""Of more curves than fit, the legend names an even spread. Their colours run in order."""
_LEGEND_INCHES, _PANEL_INCHES = 1.3, 2.6


@documented()
def plot_table(table: Table, against: str | None = None, axes: Axes | None = None) -> Figure:
    """Draw a table, with one curve for each value of the other parameters.

    Parameters
    ----------
    table : Table
        The values. Several measures get a panel each, unless `axes` is given.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that was drawn on.

    Raises
    ------
    ValueError
        If the quantity has no parameter `against`.

    Examples
    --------
    >>> from precise_entropy import plots
    >>> table = pe.make_table("gegenbauer", n="1..3", lam="0..4", digits=5)
    >>> plots.plot_table(table, against="n").axes[0].get_xlabel()
    'n'
    """
    quantity, rows = table.quantity, [row.parameters for row in table]
    changing = varying(quantity, rows)
    if against is None:
        along = max(changing, key=lambda k: len({row[k] for row in rows}))
    else:
        along = quantity.position_of(against)
    others = [k for k in changing if k != along]
    is_wide = quantity.variant.is_wide
    fixed = [k for k in range(len(quantity.parameters) - is_wide) if k not in (*changing, along)]
    panels: dict[str, list[TableRow]] = defaultdict(list)
    for row in table:
        panels[Column.checked(row.parameters[-1]).measure if is_wide and axes is None else ""].append(row)
    figure, frames = _frames(axes, len(panels))
    for frame, (measure, part) in zip(frames, panels.items(), strict=True):
        _draw_curves(frame, quantity, part, along, others, may_widen=axes is None)
        label_axis(frame, "x", quantity.parameters[along], [coordinate(row[along]) for row in rows])
        words, symbol = titles.measured(quantity, Column(measure) if measure else None)
        label = words if is_wide else symbol
        unit = titles.unit(quantity, measure or quantity.variant.measure)
        frame.set_ylabel("value" if is_wide and not measure else label + unit)
    measured = "Information measures" if is_wide else " ".join(titles.measured(quantity))
    words = f"{measured} of {titles.subject(quantity.name, quantity.variant.is_real)}"
    frames[0].set_title(
        titles.title(words, _settings(quantity, fixed, rows[0]), quantity.weight), fontsize=11
    )
    return figure


def _frames(axes: Axes | None, count: int) -> tuple[Figure, list[Axes]]:
    if count == 1:
        figure, axes = canvas(axes)
        return figure, [axes]
    figure = blank_figure()
    figure.set_figheight(_PANEL_INCHES * count)
    return figure, [canvas(figure.add_subplot(count, 1, k + 1))[1] for k in range(count)]


def _settings(quantity: Quantity, positions: Iterable[int], values: Values) -> list[str]:
    return [setting(quantity.parameters[k], values[k]) for k in positions]


def _draw_curves(
    axes: Axes, quantity: Quantity, rows: Sequence[TableRow], along: int, others: list[int], may_widen: bool
) -> None:
    is_wide = quantity.variant.is_wide
    curves: dict[Values, list[TableRow]] = defaultdict(list)
    for row in rows:
        curves[tuple(row.parameters[k] for k in others + [-1] * is_wide)].append(row)
    has_own_colours = len(curves) > len(rcParams["axes.prop_cycle"])
    lines = []
    for position, curve in enumerate(curves.values()):
        first = curve[0].parameters
        names = [titles.heading(Column.checked(first[-1]))] if is_wide else []
        points = sorted((coordinate(row.parameters[along]), float(row.value)) for row in curve)
        lines += axes.plot(
            *zip(*points, strict=True),
            marker=".",
            markersize=4,
            linewidth=1,
            color=colormaps["turbo"](position / (len(curves) - 1)) if has_own_colours else None,
            label=", ".join(names + _settings(quantity, others, first)),
        )
    if len(lines) == 1 and not is_wide:
        return
    count = min(len(lines), _LEGEND_ROWS * _LEGEND_COLUMNS)
    named = [lines[k * (len(lines) - 1) // max(count - 1, 1)] for k in range(count)]
    columns = math.ceil(count / (_LEGEND_ROWS // (1 + is_wide)))
    axes.legend(
        handles=named,
        title=f"{count} of {len(lines)} curves" if count < len(lines) else None,
        ncols=columns,
        fontsize="x-small" if has_own_colours else "small",
        labelspacing=0.3,
        loc="center left",
        bbox_to_anchor=(1, 0.5),
    )
    if may_widen:
        figure, _ = canvas(axes)
        figure.set_figwidth(max(figure.get_figwidth(), 7 + _LEGEND_INCHES * columns))


@documented(DomainError)
def plot_entropy(
    quantity: str | Quantity, *, against: str | None = None, axes: Axes | None = None, **ranges: Numbers
) -> Figure:
    """Compute a table at 8 digits, and draw it.

    Parameters
    ----------
    **ranges
        The parameters and the options, as in `make_table`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that was drawn on.

    Raises
    ------
    ValueError
        If the quantity has no parameter `against`.

    Examples
    --------
    >>> from precise_entropy import plots
    >>> len(plots.plot_entropy("spherical", l=5, m="0..5").axes[0].lines)
    1
    """
    return plot_table(make_table(quantity, digits=8, **cast(dict[str, Any], ranges)), against, axes)
