"""What the tests of bounds share."""

import cmath
import math
from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb
from oracles import mp
from support import ends, exact

THIRD = Fraction(1, 3)


def real(value):
    return mp(sum(ends(value)) / 2)


def assert_decides(found, truth, width, least_error="1e-22"):
    """The truth is inside the ball, and too far from its midpoint for rounding alone to cover it."""
    lower, upper = ends(found)
    assert lower <= exact(truth) <= upper
    assert upper - lower < Fraction(width)
    assert abs((lower + upper) / 2 - exact(truth)) > Fraction(least_error)


BOUND_TESTS = [pytest.mark.bound, pytest.mark.usefixtures("high_precision")]
"""The marks of a file of such tests. tools/mutate.py runs them against each mutant."""


def assert_slack(pairs, slacks):
    """In each pair a bound holds the size of the thing that it bounds, and is that many times as large.

    The second of a pair comes from outside the code under test. The slack pins the bound's size: slack in one
    factor hides no loss in another, and a change to a bound has to be meant.
    """
    found = [(real(bound) if isinstance(bound, arb) else bound) / abs(size) for bound, size in pairs]
    assert min(found) >= 1 - 1e-9, found
    assert list(map(float, found)) == pytest.approx(slacks, rel=2e-4)


def radius_and_error(found, truth):
    """The pair for a ball, whose radius is the bound. For a complex one it is that of the real part."""
    found = found.real if isinstance(found, acb) else found
    return found.rad(), real(found) - mpmath.re(mp(truth) if isinstance(truth, str | Fraction) else truth)


def circle(radius=1, centre=0, count=120):
    """Points of a circle, with those on the axes among them."""
    return [centre + radius * cmath.exp(2j * math.pi * k / count) for k in range(count)]


def largest(function, points):
    return max(abs(function(point)) for point in points)
