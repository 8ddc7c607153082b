"""Tests of `methods.arches`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, THIRD, assert_slack, radius_and_error, real
from flint import arb

from precise_entropy.families import Hermite, Jacobi, Laguerre
from precise_entropy.families.classical import ClassicalWeight
from precise_entropy.integration.integrands import Integrand
from precise_entropy.methods.arches import ZerosFromEnd, entropy, log_power
from precise_entropy.methods.integral import PowerKernel
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.quadrature.method import quadrature_entropy, quadrature_power

pytestmark = BOUND_TESTS


def test_few_nodes_and_a_short_tail():
    kernel, pairs = PowerKernel(Fraction(7, 4)), []
    for polynomial in (Hermite(4), Laguerre(3, Fraction(-1, 3)), Jacobi(2, Fraction(-1, 2), Fraction(30))):
        exact = real(quadrature_power(polynomial, kernel, 40))
        pairs.append(radius_and_error(log_power(polynomial, kernel, 6), exact))
    assert_slack(pairs, [107.4, 106.22, 97.37])


def test_the_tail():
    frame = Frame.of(Jacobi(2, Fraction(0), Fraction(0)), False, 9)
    side = ZerosFromEnd(
        frame, [arb(1), arb(1.5)], Integrand(Fraction(3, 4), tilt=(12, Fraction(-1, 2))), arb(1)
    )
    exact = mpmath.quad(lambda y: ((1 - y) * (1.5 - y)) ** 1.5 * y**12 / mpmath.sqrt(2 - y), [0, 0.5])
    assert_slack([(side._tail(arb(0.5)), exact)], [1.1483])
    assert (
        not ZerosFromEnd(frame, [arb(1)], Integrand(tilt=(Fraction(-1, 2), 0)), arb(1))
        ._tail(arb(0.5))
        .is_finite()
    )


def test_the_tail_of_an_entropy():
    frame, integrand = (
        Frame.of(Jacobi(2, Fraction(0), Fraction(0)), False, 9),
        Integrand(has_log=True, tilt=(12, 0)),
    )
    exact = mpmath.quad(lambda y: (3 - 3 * y) ** 2 * mpmath.log((3 - 3 * y) ** 2) * y**12, [0, 0.5])
    assert_slack([(ZerosFromEnd(frame, [arb(1)], integrand, arb(3))._tail(arb(0.5)), exact)], [1.1871])


def test_an_entropy_with_few_nodes():
    large = Fraction(3001, 3)
    polynomials = Jacobi(3, large, Fraction(300)), Laguerre(2, large, 1), Hermite(4), Jacobi(1, -THIRD, THIRD)
    assert_slack(
        [radius_and_error(entropy(one, 8), real(quadrature_entropy(one, 50))) for one in polynomials],
        [552.16, 7604, 323.08, 1912.1],
    )


def test_both_tails_count():
    polynomial, kernel = Jacobi(2, Fraction(60), Fraction(61)), PowerKernel(Fraction(3, 4))
    exact = real(quadrature_power(polynomial, kernel, 40))
    assert_slack(
        [radius_and_error(log_power(polynomial, kernel, bits), exact) for bits in (3, 9)], [1.3075, 27764]
    )


def test_a_growing_gaussian_is_no_weight():
    with pytest.raises(ValueError, match="concave"):
        ClassicalWeight((0, 0), None, 1, Fraction(-1, 10**6))
