"""Rules and pieces of integration, with proved remainders, for `arches`, `phase`, `contour` and the weights.

`quadrature` confirms the first two, so it takes nothing from here. pyproject.toml holds it to that.
"""
