"""Tests of `densities.classical`."""

import mpmath
import pytest
from mpmath import inf, log, pi
from oracles import laguerre, normalised_entropy, real_roots
from support import assert_agree, assert_near

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("forty_digits")


def test_whole_densities():
    def jacobi(x):
        return mpmath.jacobi(3, 0.25, 2, x, zeroprec=300)

    expected = normalised_entropy(
        lambda x: jacobi(x) * (1 - x) ** 0.125 * (1 + x), lambda x: 1, [-1, *real_roots(jacobi, 3), 1]
    )
    assert_near(pe.jacobi_entropy(3, "1/4", 2, density=True), expected, "1e-17")
    polynomial = laguerre(2, 1.5)
    expected = normalised_entropy(
        lambda x: polynomial(x) * x**0.75 * mpmath.exp(-x / 2),
        lambda x: 1,
        [0, *real_roots(polynomial, 2), inf],
    )
    assert_near(pe.laguerre_entropy(2, "3/2", density=True), expected, "1e-17")
    assert_near(pe.gegenbauer_entropy(0, 0, density=True), log(pi / 2), "1e-30")
    assert_near(pe.gegenbauer_entropy(5, 0, density=True), log(pi) - 1 - mpmath.mpf(1) / 10, "1e-30")


@pytest.mark.parametrize("half", [1, 4, 20])
def test_hermite_and_laguerre(half):
    assert_agree(
        pe.hermite_entropy(2 * half, method="quadrature"),
        pe.laguerre_entropy(half, "-1/2", method="quadrature"),
        "1e-28",
    )
