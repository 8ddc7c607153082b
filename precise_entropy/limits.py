"""The limits past which a request is refused. docs/limits.md explains them."""

MAX_DIGITS = 10_000
MAX_INTEGER = 10**100
"""The largest degree or quantum number, and the largest magnitude of a real parameter."""
MAX_PARAMETER_DIGITS = 1_100
"""The most decimal digits in the numerator or the denominator of a parameter."""
MAX_DIMENSION = 1_000
MAX_COST = 1_000.0
"""The most work in one evaluation, in the units of the methods' estimates: about a second each."""
MAX_SERIES_BITS = 1_000_000_000
"""The largest power series, as terms times bits. Peak memory is a few bytes for each such bit."""
