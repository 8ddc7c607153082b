"""Tests of `symbolic.entropy`."""

from fractions import Fraction

import pytest
import sympy
from support import assert_agree, assert_digits, exact

import precise_entropy as pe
from precise_entropy import symbolic

pytestmark = pytest.mark.usefixtures("thirty_digits")


@pytest.mark.parametrize("lam", [0, 1, 2])
def test_derivations_equal_the_papers(lam):
    assert symbolic.matches_paper(lam)
    assert sympy.simplify(symbolic.derive_entropy(lam) - symbolic.paper_entropy((lam + 1) % 3)) != 0


@pytest.mark.parametrize("lam", [0, 1, 2, 3, 5])
@pytest.mark.parametrize("n", [1, 12])
def test_exact_forms_agree_with_the_matrices(n, lam):
    by_matrices = pe.algorithm_2(n, lam).entropy
    assert_agree(symbolic.evaluate(symbolic.derive_entropy(lam), n=n), by_matrices, "1e-28")
    assert_agree(symbolic.evaluate(symbolic.exact_entropy(n, lam)), by_matrices, "1e-28")


def test_long_exact_forms_print():
    form = symbolic.exact_entropy(3000, 3)
    assert len(symbolic.render(form)) > 10_000 < len(symbolic.render(form, "latex"))
    assert_digits(
        symbolic.evaluate(symbolic.exact_entropy(12, 5), digits=32), "-3.60796138107838291165847487732"
    )
    assert exact(symbolic.evaluate(symbolic.derive_entropy(1), n=1).lower) == Fraction(-1, 2)
