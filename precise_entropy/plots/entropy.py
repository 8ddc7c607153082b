"""A quantity against one of its parameters."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, cast

from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from precise_entropy.balls.exact import Numbers
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError
from precise_entropy.functionals.columns import Column
from precise_entropy.functionals.measures import MEASURES
from precise_entropy.plots import titles
from precise_entropy.plots.canvas import blank_figure, canvas, coordinate, label_axis, setting, varying
from precise_entropy.quantities import Quantity, Values
from precise_entropy.tables import Table, TableRow, make_table

_LEGEND_ROWS, _LEGEND_COLUMNS = 20, 3
"""Of more curves than fit, the legend names an even spread. Their colours run in order."""
_LEGEND_INCHES, _PANEL_INCHES = 1.3, 2.6
_LEAST_SHARE = 1 / 8
"""Curves in one space that span less than this share of a panel's height are flattened."""
_LINES = {"p": ("--", "x"), "sum": ("-.", "+"), "bound": (":", "")}
"""The style and the marker for each space. The others have a solid line with dots."""


@documented()
def plot_table(table: Table, against: str | None = None, axes: Axes | None = None) -> Figure:
    """Draw a table, with one curve for each value of the other parameters.

    Parameters
    ----------
    table : Table
        The values. Several measures get a panel each, and so do spaces of very different sizes. Position
        has solid lines, and momentum dashed ones. With `axes` there is one panel, logarithmic if need be.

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
    panels = _panels(table) if is_wide and axes is None else [table.rows]
    figure, frames = _frames(axes, len(panels))
    for frame, part in zip(frames, panels, strict=True):
        _draw_curves(frame, quantity, part, along, others, may_widen=axes is None)
        label_axis(frame, "x", quantity.parameters[along], [coordinate(row[along]) for row in rows])
        frame.set_ylabel(_value_label(quantity, part))
        if is_wide and _is_flattened(part):
            frame.set_yscale("log" if all(row.value > 0 for row in part) else "symlog")
    measured = "Information measures" if is_wide else " ".join(titles.measured(quantity))
    words = f"{measured} of {titles.subject(quantity)}"
    frames[0].set_title(titles.title(words, _settings(quantity, fixed, rows[0]), quantity.typed), fontsize=11)
    return figure


def _column(row: TableRow) -> Column:
    return Column.checked(row.parameters[-1])


def _grouped(rows: Iterable[TableRow], key: Callable[[TableRow], Hashable]) -> list[list[TableRow]]:
    groups: dict[Hashable, list[TableRow]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def _panels(table: Table) -> list[list[TableRow]]:
    """One for each measure and for a margin; and one for each space, where one would flatten another."""
    panels = []
    for rows in _grouped(table, lambda row: (_column(row).measure, _column(row).space == "margin")):
        panels += _by_space(rows) if _is_flattened(rows) else [rows]
    return panels


def _by_space(rows: Iterable[TableRow]) -> list[list[TableRow]]:
    return _grouped(rows, lambda row: _column(row).space.replace("bound", "sum"))


def _is_flattened(rows: Sequence[TableRow]) -> bool:
    def height(some: Sequence[TableRow]) -> float:
        return float(max(row.value for row in some)) - float(min(row.value for row in some))

    return any(0 < height(some) < _LEAST_SHARE * height(rows) for some in _by_space(rows))


def _value_label(quantity: Quantity, rows: Sequence[TableRow]) -> str:
    if not quantity.variant.is_wide:
        return titles.measured(quantity)[1] + titles.unit(quantity, quantity.variant.measure)
    columns = {_column(row) for row in rows}
    measure, *other_measures = {column.measure for column in columns}
    if other_measures:
        return "value"
    is_margin = {column.space for column in columns} == {"margin"}
    return ("Margin" if is_margin else MEASURES[measure].title) + titles.unit(quantity, measure)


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
    curves = _grouped(
        rows, lambda row: (*(row.parameters[k] for k in others), is_wide and row.parameters[-1])
    )

    def family(row: TableRow) -> Hashable:
        """Curves that differ only in their space share a colour, unless there are no others."""
        if not is_wide or not others:
            return *(row.parameters[k] for k in others), is_wide and row.parameters[-1]
        return *(row.parameters[k] for k in others), _column(row).measure, _column(row).order

    families = {key: k for k, key in enumerate(dict.fromkeys(family(curve[0]) for curve in curves))}
    has_own_colours = len(families) > len(rcParams["axes.prop_cycle"])
    lines, colours = [], dict[int, Any]()
    for curve in curves:
        first, number = curve[0], families[family(curve[0])]
        names = [titles.heading(_column(first))] if is_wide else []
        style, marker = _LINES.get(_column(first).space if is_wide else "", ("-", "."))
        points = sorted((coordinate(row.parameters[along]), float(row.value)) for row in curve)
        lines += axes.plot(
            *zip(*points, strict=True),
            linestyle=style,
            marker=marker or ("_" if len(points) == 1 else ""),
            markersize=4,
            linewidth=1,
            color=colormaps["turbo"](number / (len(families) - 1))
            if has_own_colours
            else colours.get(number),
            label=", ".join(names + _settings(quantity, others, first.parameters)),
        )
        colours[number] = lines[-1].get_color()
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
