"""Formulas in one variable: parsed, never run, and enclosed at a point, on a box or towards an end."""
