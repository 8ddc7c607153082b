"""Figures. Each function draws on the axes given, or on a new figure. Importing this imports matplotlib."""

from precise_entropy.plots.bounds import plot_bound
from precise_entropy.plots.entropy import plot_entropy, plot_table

__all__ = ["plot_bound", "plot_entropy", "plot_table"]
