"""Tests of `methods.contour.method`."""

from fractions import Fraction

import pytest
from support import assert_agree, threshold

from precise_entropy.errors import StepError
from precise_entropy.families import Gegenbauer, Jacobi
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour import far_arc
from precise_entropy.methods.contour import method as contour


@pytest.mark.parametrize("n", [6, 7])
def test_gegenbauer_form_equals_the_jacobi_form(n):
    lam = Fraction(4, 3)
    general = Jacobi(n, lam - Fraction(1, 2), lam - Fraction(1, 2))
    assert_agree(
        contour.summed_entropy(Gegenbauer(n, lam), 100), contour.summed_entropy(general, 100), "1e-28"
    )


@pytest.mark.parametrize("lam", ["1/2", "-1/4", "10/3", "-0.4999999999", "2.00000000000000000001"])
def test_the_two_circles_agree_from_the_lowest_degree_of_the_expansion(lam):
    def polynomial(n):
        return Gegenbauer(n, Fraction(lam))

    below, above = threshold(
        lambda n: far_arc.split_angle(CircleForm.of(polynomial(n)), 80) is not None, 10, 5000
    )
    with pytest.raises(StepError, match="degree is too low"):
        contour.expanded_entropy(polynomial(below), 80)
    for n in (above, above + 1, 2500):
        assert_agree(
            contour.expanded_entropy(polynomial(n), 80), contour.summed_entropy(polynomial(n), 80), "1e-21"
        )
