"""Many values from few: polynomials that follow a quantity along a parameter, or along the degree."""
