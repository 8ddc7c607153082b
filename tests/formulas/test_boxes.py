"""A finite value on a box proves that the formula is analytic there."""

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack
from flint import acb, arb

from precise_entropy.formulas.boxes import on_box
from precise_entropy.formulas.parser import parse

pytestmark = BOUND_TESTS


def largest(text, centre, wide, high):
    return on_box(parse(text)[0], acb(arb(centre, wide), arb(0, high))).largest()


@pytest.mark.parametrize(
    "text", ["1/(1+x^2)", "atan(x)", "sqrt(x)", "log(x^2)", "abs(x)", "exp(-1/x^2)", "tanh(2*x)"]
)
def test_a_singularity_in_the_box_is_seen(text):
    assert not largest(text, 0.1, 0.5, 1.1).is_finite()


def test_the_size():
    pairs = [
        (largest("1/(exp(x)+1)", 60, 20, 20), mpmath.exp(-40)),
        (largest("abs(x-3)^-20", 1, 0.5, 0.1), mpmath.mpf(1.5) ** -20),
        (largest("-log(x)*(x-1000)^2", 1000, 1, 0), mpmath.log(1001)),
    ]
    assert_slack(pairs, [1, 1, 1])
