"""A density along its line, or a state's radial and angular profiles."""

import math
from collections.abc import Sequence
from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from precise_entropy.balls.context import BOUND_BITS, working_precision
from precise_entropy.densities.geometry import Geometry
from precise_entropy.plots.canvas import blank_figure, canvas

_POINTS, _ANGLES = 400, 180
_GRAIN = 2**12


def plot_density(geometry: Geometry, title: str) -> Figure:
    low, high = geometry.extent()
    step = Fraction((high - low) / _POINTS).limit_denominator(
        max(_GRAIN, math.ceil(_GRAIN * _POINTS / (high - low or 1)))
    )
    start = step * math.ceil(low / step) if step else low
    line = [x for k in range(_POINTS) if (x := start + (k + Fraction(1, 2)) * step) < high]
    if geometry.coordinates == 1:
        figure, axes = canvas()
        axes.plot(list(map(float, line)), [_height(geometry, [x]) for x in line], linewidth=1)
        axes.set(xlabel="radius" if geometry.is_part else "coordinate", ylabel="density", title=title)
        return figure
    figure, is_harmonic = blank_figure(), geometry.coordinates > geometry.dimension
    figure.suptitle(title)
    # A direction with no symmetry lies on no nodal surface.
    general = _unit_vector([Fraction(k + 2, 2 * k + 7) for k in range(geometry.coordinates - 1)])
    radius = Fraction(1)
    if not is_harmonic:
        heights = [
            _height(geometry, [r * x for x in general]) * float(r / high) ** (geometry.dimension - 1)
            for r in line
        ]
        area = sum(heights) * float(step)
        axes = canvas(figure.add_subplot(1, 2, 1))[1]
        axes.plot(list(map(float, line)), [height / (area or 1) for height in heights], linewidth=1)
        axes.set(xlabel="radius", ylabel="probability for a unit of radius")
        radius = line[heights.index(max(heights))]
    _angular(
        figure.add_subplot(1, 2 - is_harmonic, 2 - is_harmonic, projection="polar"), geometry, general, radius
    )
    return figure


def plot_masses(masses: Sequence[tuple[float, float]], title: str) -> Figure:
    """From each place and its probability. Those too small to see are left out."""
    least = max(share for _, share in masses) / _GRAIN
    figure, axes = canvas()
    axes.stem(*zip(*(pair for pair in masses if pair[1] > least), strict=True), basefmt=" ")
    axes.set(xlabel="coordinate", ylabel="probability", title=title)
    return figure


def _angular(axes: Axes, geometry: Geometry, general: list[Fraction], radius: Fraction) -> None:
    """Against the angle from the polar axis, over its largest value."""
    across = _unit_vector(general[: geometry.coordinates - 2])
    angles, heights = [math.pi * (2 * (k + 0.5) / _ANGLES - 1) for k in range(_ANGLES)], []
    for angle in angles:
        sine, cosine = _unit_vector([Fraction(round(math.tan(angle / 2) * _GRAIN), _GRAIN)])
        heights.append(_height(geometry, [*(radius * sine * x for x in across), radius * cosine]))
    axes.plot(
        [*angles, angles[0]], [height / (max(heights) or 1) for height in (*heights, heights[0])], linewidth=1
    )
    axes.set(theta_offset=math.pi / 2, theta_direction=-1, yticklabels=[], xlabel="density by polar angle")


def _unit_vector(slopes: Sequence[Fraction]) -> list[Fraction]:
    """A rational one with one more coordinate, by stereographic projection."""
    square = sum((t * t for t in slopes), Fraction(0))
    return [*(2 * t / (1 + square) for t in slopes), (1 - square) / (1 + square)]


def _height(geometry: Geometry, point: list[Fraction]) -> float:
    with working_precision(BOUND_BITS):
        return float(geometry.pdf(point).ball())
