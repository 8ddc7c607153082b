"""Tests of `methods.closed_form`."""

from fractions import Fraction

import pytest
from support import assert_agree

from precise_entropy.families import Gegenbauer
from precise_entropy.methods import closed_form
from precise_entropy.methods.series import method as series


@pytest.mark.parametrize(("n", "lam"), [(1, 2), (1, 25), (40, 7), (300, 20)])
def test_both_ways_of_the_closed_form(n, lam):
    polynomial = Gegenbauer(n, Fraction(lam))
    assert_agree(
        closed_form.entropy_by_roots(polynomial, 100),
        series.partial_sum(polynomial, n + lam + 1, 100),
        "1e-28",
    )
