"""Tests of `balls.binary`."""

from fractions import Fraction

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import seeded

from precise_entropy.balls.binary import BINARY_FORMATS


@seeded(300)
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["float32", "float16"]))
def test_binary_rounding_matches_numpy(value, name):
    with numpy.errstate(over="ignore"):
        expected = getattr(numpy, name)(value)
    assert BINARY_FORMATS[name].round(Fraction(value)) == (
        Fraction(float(expected)) if numpy.isfinite(expected) else None
    )


@pytest.mark.parametrize(
    ("x", "ulp"), [(0, 5e-324), (1e-310, 5e-324), (1, 2**-52), (-2, 2**-51), (1 - 2**-53, 2**-53)]
)
def test_ulp(x, ulp):
    assert BINARY_FORMATS["float64"].ulp(Fraction(x)) == Fraction(ulp)
