"""The errors of a checked implementation."""

from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from precise_entropy.harness.reportable import Reportable
from precise_entropy.harness.summary import error_size
from precise_entropy.harness.verdict import Judgement
from precise_entropy.plots.canvas import canvas, coordinate, label_axis, varying

_FLOOR, _CEILING = 1e-2, 1e100
_COLOURS = {"pass": "tab:blue", "fail": "tab:red", "undecided": "tab:orange"}


def error_figures(result: Reportable) -> list[tuple[str, Figure]]:
    """The error against the degree, and over two parameters if two vary. Each comes with its caption."""
    columns = varying(result.quantity, [row.claim.parameters for row in result.rows])
    return [_against(result, columns[0]), *([_over(result, *columns[:2])] if len(columns) > 1 else [])]


def _height(row: Judgement) -> float:
    return min(max(error_size(row) or 0, _FLOOR), _CEILING)


def _along(rows: list[Judgement], column: int) -> list[float]:
    return [coordinate(row.claim.parameters[column]) for row in rows]


def _against(result: Reportable, column: int) -> tuple[str, Figure]:
    figure, axes = canvas()
    for verdict, colour in _COLOURS.items():
        if rows := [row for row in result.rows if row.verdict == verdict and row.error is not None]:
            axes.scatter(_along(rows, column), list(map(_height, rows)), s=14, color=colour, label=verdict)
    if rows := [row for row in result.rows if row.error is None]:
        top = [0.97] * len(rows)
        axes.plot(_along(rows, column), top, "kx", transform=axes.get_xaxis_transform(), label="no value")
    if limit := float(result.standard.allowed_units):
        axes.axhline(limit, color="grey", linestyle="--", linewidth=1, label="tolerance")
    parameter = result.quantity.parameters[column]
    caption = f"Error against {parameter.label}"
    axes.set(yscale="log", ylabel=f"error ({result.standard.unit_name}, at least {_FLOOR})", title=caption)
    axes.set_ylim(_FLOOR / 2, 4 * max(limit, 1, *map(_height, result.rows)))
    label_axis(axes, "x", parameter, _along(result.rows, column))
    figure.legend(loc="outside lower center", ncols=5, fontsize="small", frameon=False)
    return caption, figure


def _over(result: Reportable, first: int, second: int) -> tuple[str, Figure]:
    figure, axes = canvas()
    rows = sorted((row for row in result.rows if row.error is not None), key=_height)  # The worst lie on top.
    heights = list(map(_height, rows))
    scale = LogNorm(min(heights, default=_FLOOR), max(10 * min(heights, default=_FLOOR), *heights, 1))
    size = min(max(12000 / len(result.rows), 6), 60)
    points = axes.scatter(
        _along(rows, first), _along(rows, second), c=heights, s=size, marker="s", norm=scale
    )
    figure.colorbar(points, ax=axes, label=f"error ({result.standard.unit_name})")
    missing = [row for row in result.rows if row.error is None]
    axes.plot(_along(missing, first), _along(missing, second), "x", color="tab:red")
    parameters = result.quantity.parameters
    caption = f"Error over {parameters[first].label} and {parameters[second].label}"
    axes.set_title(f"{caption} (×: no value)" if missing else caption)
    for name, column in (("x", first), ("y", second)):
        label_axis(axes, name, parameters[column], _along(result.rows, column))
    return caption, figure
