"""Tests of `methods.potential`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack
from flint import arb
from support import assert_agree, ends, exact

import precise_entropy as pe
from precise_entropy.methods.potential import weight_log_mean

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("x", [0.25, 3])
def test_weight_potential_by_convexity(x):
    truth = mpmath.quad(lambda t: mpmath.log(abs(x - t)) / 2, sorted({-1, min(x, 1), 1}))
    found = weight_log_mean(Fraction(0), Fraction(0), arb(x), 0)
    assert_agree(found, pe.Enclosure.exact(exact(truth), "mpmath"), "1e-3")
    assert ends(found)[1] - ends(found)[0] > Fraction(1, 10**6)


def test_the_size_of_the_difference_quotients():
    # The two quotients differ by the step times the mean of ln²(3 − t).
    square = mpmath.quad(lambda t: mpmath.log(3 - t) ** 2 / 2, [-1, 1])
    assert_slack([(weight_log_mean(Fraction(0), Fraction(0), arb(3), 0).rad(), 2**-12 * square / 2)], [1])
