"""Tests of `methods.phase.bulk`, `modulus` and `averaging`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error, real
from flint import arb
from oracles import mp
from support import assert_digits, assert_near

from precise_entropy.families import Hermite, Jacobi, Laguerre
from precise_entropy.integration.integrands import MASS, Integrand
from precise_entropy.methods.phase.averaging import periodic_factor
from precise_entropy.methods.phase.bulk import HalfBulk
from precise_entropy.methods.phase.frame import Frame
from precise_entropy.methods.phase.method import planned_entropy
from precise_entropy.methods.phase.modulus import Modulus, bulk_sigma
from precise_entropy.methods.phase.solution import Plan, integrate
from precise_entropy.methods.quadrature.method import quadrature_entropy

pytestmark = BOUND_TESTS


def errors_of(polynomial, *plans):
    exact = real(quadrature_entropy(polynomial, 60))
    return [radius_and_error(planned_entropy(polynomial, Plan.with_zeros(*plan)), exact) for plan in plans]


def test_short_edges():
    pairs = errors_of(Hermite(30), (4, 40)) + errors_of(Laguerre(22, Fraction(1, 3), moment=1), (5, 40))
    assert_slack(pairs, [17286, 9289.2])


def test_rough_edges():
    assert_slack(errors_of(Jacobi(40, Fraction(1, 3), Fraction(7, 4)), (9, 16)), [2312.5])


def test_a_short_tail():
    polynomial = Hermite(3)
    found = planned_entropy(polynomial, Plan(bits=30, zeros=0, depth=0.5, largest_exponent=0))
    assert_slack([radius_and_error(found, real(quadrature_entropy(polynomial, 60)))], [278.9])


def test_the_mean_with_few_nodes():
    frame = Frame.of(Laguerre(400, Fraction(3)), False, 10)
    junction = arb(2) ** -6
    modulus = Modulus.of(bulk_sigma(frame), junction, arb(4), 30, is_symmetric=False)
    integrands = [Integrand(has_log=True), Integrand(Fraction(3, 2), tilt=(Fraction(-1, 2), 0))]
    found = HalfBulk(frame, modulus, junction, 30).mean(integrands, [arb(64)] * 2)
    start, width, terms = real(frame.turning_point), real(frame.width), modulus.factor.shifted.coeffs()

    def mean(function):
        def integrand(z):
            size = (
                mpmath.polyval(list(map(real, terms[::-1])), z) / z**modulus.factor.order * (1 + z) / z**0.5
            )
            return function(size, start + width * z / (1 + z)) * width / (1 + z) ** 2

        return mpmath.quad(integrand, [2**-6, 2**-3, 1], method="gauss-legendre")

    exact = [
        mean(lambda size, _: size * (mpmath.log(size) / 2 + 0.5 - mpmath.log(2))),
        mean(lambda size, x: size**1.5 / x**0.5 * 4 / (3 * mpmath.pi)),
    ]
    assert_slack(list(map(radius_and_error, found, exact)), [15944, 1.464e10])


@pytest.mark.parametrize("order", [Fraction(3, 5), 1, Fraction(7, 2)])
def test_the_periodic_factor(order):
    # b_j is the mean of f against a Bernoulli polynomial.
    def expected(j, factor):
        def integrand(x):
            square = mpmath.sinpi(x) ** 2
            return square ** mp(order) * factor(square) * mpmath.bernpoly(2 * j, x) if square else 0

        return (-1) ** j * mpmath.pi ** (2 * j) / mpmath.factorial(2 * j) * mpmath.quad(integrand, [0, 1])

    plain, singular = periodic_factor(order, 4, 128)
    for j in range(4):
        assert_near(plain[j], expected(j, lambda _: 1), "1e-25")
        assert_near(singular[j], expected(j, mpmath.log), "1e-25")


def test_another_periodic_factor_at_a_huge_degree():
    polynomial, order = Hermite(10**9), Fraction(3, 2)
    mass, power = integrate(polynomial, [MASS, Integrand(order)], Plan.of(polynomial, 120))
    assert_digits(-2 * (power / mass**1.5).log(), "10.4887974297466505136538651332")


def test_edges_that_meet():
    assert_slack(errors_of(Laguerre(4, Fraction(1, 3)), (0, 20)), [9281])


def test_the_defect_of_a_short_modulus():
    # V = √M·sin θ has the defect 𝓦²/W² − 1.
    frame, junction = Frame.of(Hermite(12), False, 0), arb(0.25)
    modulus = Modulus.of(bulk_sigma(frame), junction, 1 / junction, 12, is_symmetric=True)
    terms, sigma = (list(map(real, one.coeffs()))[::-1] for one in (modulus.factor.shifted, modulus.sigma))

    def factor(z):
        return mpmath.polyval(terms, z) / z**modulus.factor.order

    def size(z):
        return factor(z) * (1 + z) / mpmath.sqrt(z)

    def step(function):
        return lambda z: mpmath.polyval(sigma, z) * mpmath.diff(function, z)

    z = mpmath.mpf(0.25)
    square = factor(z) ** 2 + (2 * size(z) * step(step(size))(z) - step(size)(z) ** 2) / 4
    defect = HalfBulk(frame, modulus, junction, 12)._cells[-1].defect
    assert_slack([(defect, square / real(modulus.wronskian) ** 2 - 1)], [1.0238])
