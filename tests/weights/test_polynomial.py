"""The zeros of a weight's polynomial hold those of all coefficients in the balls."""

import mpmath
from bounding import BOUND_TESTS, assert_slack, radius_and_error
from flint import arb

from precise_entropy import Weight
from precise_entropy.weights import WeightPolynomial
from precise_entropy.weights.charted import ChartedWeight, Rows

pytestmark = BOUND_TESTS


def test_the_zeros_cover_the_radii_of_the_rows(monkeypatch):
    rows = Rows(4, [arb(1, 0.125)] * 2, [arb(1), arb(9, 0.5), arb(1)], 0)
    monkeypatch.setattr(ChartedWeight, "rows", lambda *_: rows)
    zeros = WeightPolynomial(2, Weight("1+x", (0, 1))).factored().zeros
    assert_slack([radius_and_error(zeros[1], 0.875 + mpmath.sqrt(8.5))], [2.1875])
