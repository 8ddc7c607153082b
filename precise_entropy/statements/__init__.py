"""Statements over ranges: a curve in one parameter, an expansion for every degree, and inequalities."""
