"""A curve, with its extrema."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from precise_entropy.plots import titles
from precise_entropy.plots.canvas import canvas
from precise_entropy.quantities import Quantity

Point = tuple[float, float]


def plot_curve(
    quantity: Quantity,
    settings: Mapping[str, str],
    varying: str,
    points: Sequence[Point],
    extrema: tuple[Point, Point],
    axes: Axes | None,
) -> Figure:
    """The maximum comes before the minimum."""
    figure, axes = canvas(axes)
    [line] = axes.plot(*zip(*points, strict=True), linewidth=1.2)
    for (place, value), marker in zip(extrema, "^v", strict=True):
        axes.plot([place], [value], marker, color=line.get_color())
    labels = {parameter.name: parameter.label for parameter in quantity.parameters}
    fixed = [f"{labels[name]} = {text}" for name, text in settings.items() if name != varying]
    words, symbol = titles.measured(quantity)
    axes.set(
        xlabel=labels[varying],
        ylabel=symbol + titles.unit(quantity, quantity.variant.measure),
        title=titles.title(f"{words} of {titles.subject(quantity)}", fixed, quantity.typed),
    )
    return figure
