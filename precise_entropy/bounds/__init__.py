"""The inequalities of the paper, as functions."""
