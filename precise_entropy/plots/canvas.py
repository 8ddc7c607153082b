"""What the figures share."""

import io
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from precise_entropy.parameters import value_text
from precise_entropy.quantities import Parameter, Quantity, Value, Values
from precise_entropy.text import shorten, with_floats


class _NotebookFigure(Figure):
    """It shows in a notebook even if pyplot has not been set up there."""

    def _repr_png_(self) -> bytes:
        data = io.BytesIO()
        self.savefig(data, format="png")
        return data.getvalue()


def blank_figure() -> Figure:
    return _NotebookFigure(figsize=(7, 4.2), layout="constrained")


def canvas(axes: Axes | None = None) -> tuple[Figure, Axes]:
    """pyplot is left alone, so no window opens and no global state changes."""
    if axes is None:
        axes = blank_figure().subplots()
    axes.grid(alpha=0.25)
    axes.set_axisbelow(True)
    figure = axes.figure.figure
    assert isinstance(figure, Figure)
    return figure, axes


def setting(parameter: Parameter, value: Value) -> str:
    return f"{parameter.label} = {shorten(with_floats(value_text(value)))}"


def coordinate(value: Value) -> float:
    """A list of quantum numbers is placed by its first."""
    return float(value[0] if isinstance(value, tuple) else value)


def varying(quantity: Quantity, rows: Sequence[Values]) -> list[int]:
    """The numbers among the parameters that take several values, or else the first one."""
    if not (numbers := range(len(quantity.parameters) - quantity.variant.is_wide)):
        raise ValueError("a plot needs a parameter to run along; give one with --let")
    return [k for k in numbers if len({row[k] for row in rows}) > 1] or [0]


def label_axis(axes: Axes, name: str, parameter: Parameter, points: Sequence[float]) -> None:
    """Label the axis "x" or "y", and make it logarithmic if the points are spread that way."""
    axes.set(**{f"{name}label": parameter.label})
    distinct = sorted(set(points))
    if len(distinct) > 2 and distinct[0] > 0 and distinct[-1] > 30 * distinct[len(distinct) // 2]:
        axes.set(**{f"{name}scale": "log"})
    elif parameter.kind != "real":
        getattr(axes, f"{name}axis").set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
