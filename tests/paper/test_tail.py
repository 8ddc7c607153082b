"""Tests of `paper.tail`."""

import mpmath
import pytest
from bounding import BOUND_TESTS
from oracles import mp
from support import assert_near

import precise_entropy as pe
from precise_entropy import symbolic

pytestmark = BOUND_TESTS


@pytest.mark.parametrize(("n", "lam", "start"), [(4, "1/3", 5), (9, "5/2", 30)])
def test_the_bounds_as_printed(n, lam, start):
    x, rf = mp(lam), mpmath.rf
    common = [
        (n + x) / (j + x) * rf(2 * x + j, n) / mpmath.factorial(n - j) / mpmath.factorial(j)
        for j in range(n + 1)
    ]
    script_f = (
        n
        * sum(c * abs(rf(1 - j - x, start - 1)) / rf(j + x + 1, start - 1) for j, c in enumerate(common))
        / start
    )
    total = sum(
        c * rf(x, j) * rf(x + 1, j) / (rf(start - x - j, j) * rf(start + x, j)) for j, c in enumerate(common)
    )
    front = abs(x * mpmath.sinpi(x)) * mpmath.gamma(x) ** 2 * n / (mpmath.pi * start) * total
    envelope = front * ((start - x) / (start + x)) ** (start - x - 1) * mpmath.exp(2 * x)
    assert_near(pe.tail_bound(n, lam, start), script_f, "1e-25")
    assert_near(
        pe.tail_bound_b(n, lam, start), front * mpmath.gamma(start - x) / mpmath.gamma(start + x), "1e-25"
    )
    assert_near(symbolic.evaluate(symbolic.bound_4f3(), n=n, lam=lam, N=start), script_f, "1e-25")
    assert_near(pe.tail_bound_f(n, lam, start), envelope, "1e-22")


def test_the_bound_is_zero_for_an_integer_lambda():
    assert pe.tail_bound(3, 2, 6) == pe.Enclosure.exact(0, "closed-form")
