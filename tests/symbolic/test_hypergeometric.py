"""Tests of `symbolic.hypergeometric`."""

import pytest
from support import assert_agree

import precise_entropy as pe
from precise_entropy import symbolic

pytestmark = pytest.mark.usefixtures("thirty_digits")


@pytest.mark.parametrize("lam", ["-1/4", "7/3"])
def test_moment_forms_agree_with_the_matrices(lam):
    moments = pe.algorithm_2(4, lam, 9).density_moments
    for k in (1, 4, 7, 9):
        assert_agree(symbolic.evaluate(symbolic.moment_sum_form(), n=4, lam=lam, k=k), moments[k], "1e-28")
        assert_agree(pe.density_moment(4, lam, k), moments[k], "1e-28")
    assert_agree(symbolic.evaluate(symbolic.moment_gamma_form(), n=4, lam=lam, k=9), moments[9], "1e-28")
