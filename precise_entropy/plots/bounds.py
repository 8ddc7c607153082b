"""Bounds on the tail of the Gegenbauer series against the true remainder."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from precise_entropy.balls.exact import Number, Numbers, exact_integer, value_span
from precise_entropy.docstrings import documented
from precise_entropy.errors import DomainError, LimitError
from precise_entropy.families.checked import checked_gegenbauer
from precise_entropy.paper import tail_bound, true_remainder, zero_bound
from precise_entropy.paper.sharpness import Measure, checked_starts, with_its_arguments
from precise_entropy.plots import titles
from precise_entropy.plots.canvas import canvas
from precise_entropy.text import rational_text, shorten, with_floats
from precise_entropy.weights import Weight


@documented(DomainError, LimitError)
def plot_bound(
    n: Number,
    lam: Number | Weight,
    starts: Numbers,
    bounds: Mapping[str, Callable[..., Any]] | None = None,
    axes: Axes | None = None,
) -> Figure:
    """Draw the size of the true remainder R(N) under bounds on it.

    Parameters
    ----------
    lam : Number or Weight
        As in `true_remainder`.
    starts : Numbers
        The values of N: an iterable, or text such as "12..100:4".
    bounds : mapping, optional
        Functions as in `try_bound`, by their labels. By default the paper's bound, and none for a weight.

    Returns
    -------
    matplotlib.figure.Figure
        The figure that was drawn on.

    Examples
    --------
    >>> from precise_entropy import plots
    >>> len(plots.plot_bound(10, "3/2", "12..20:4").axes[0].lines)
    2
    """
    points, settings = sorted(set(checked_starts(starts))), [f"n = {n}"]
    if not points:
        raise ValueError("there is no N to plot")
    if not isinstance(bounds, Mapping | None):
        raise TypeError('give the bounds by their labels, as in {"mine": function}')
    if isinstance(lam, Weight):
        measure: Measure = lam
        title, bounds = titles.title("Remainder $R(N)$ of Algorithm 1", settings, lam), bounds or {}
    else:
        measure = checked_gegenbauer(n, lam).lam
        settings.append(f"λ = {shorten(with_floats(rational_text(measure)))}")
        title = titles.title("Remainder $R(N)$ of the Gegenbauer series", settings)
        if bounds is None:
            name, bound = (
                (r"bound $\mathcal{F}(N)$", tail_bound)
                if measure >= 0
                else ("Theorem 1 at the zeros", zero_bound)
            )
            bounds = {name: partial(bound, digits=4)}
    figure, axes = canvas(axes)
    for name, function in bounds.items():
        bound_at = partial(with_its_arguments(function, has_ranges=False), exact_integer(n, "n"), measure)
        axes.plot(points, [_height(bound_at(start)) for start in points], label=name)
    errors = [abs(float(true_remainder(n, lam, start, digits=3))) for start in points]
    axes.plot(points, errors, ".", color="black", markersize=4, label="true error |R(N)|")
    axes.set(xlabel="N, the first term left out", ylabel="absolute error", yscale="log")
    axes.set(
        xscale="log" if points[-1] > 20 * points[0] else "linear",
        title=title,
    )
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.legend()
    return figure


def _height(bound: Any) -> float:
    return float(value_span(bound, "the bound").middle if isinstance(bound, str) else bound)
