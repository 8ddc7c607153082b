"""Tests of `methods.quadrature.pieces`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, THIRD, assert_decides, assert_slack, radius_and_error, real
from flint import arb
from oracles import mp

from precise_entropy.families import Gegenbauer, Hermite, Jacobi, Laguerre
from precise_entropy.methods.quadrature import method as quadrature
from precise_entropy.methods.quadrature.pieces import DiscIntegrand

pytestmark = BOUND_TESTS


def jacobi_integrand(n, alpha, beta):
    a, b = mp(alpha), mp(beta)

    def weight(x):
        return (1 - x) ** a * (1 + x) ** b / (2 ** (a + b + 1) * mpmath.beta(a + 1, b + 1))

    norm = mpmath.quad(lambda x: mpmath.jacobi(n, a, b, x) ** 2 * weight(x), [-1, 0, 1])
    return lambda x: (
        (y := mpmath.jacobi(n, a, b, x, zeroprec=200) ** 2 / norm) and y * mpmath.log(y) * weight(x)
    )


@pytest.mark.parametrize("terms", [1, 3, 10])
def test_quadrature_pieces(terms):
    integrand, truth = (
        DiscIntegrand(Jacobi(3, THIRD, Fraction(5, 2)), 60),
        jacobi_integrand(3, THIRD, Fraction(5, 2)),
    )
    at_zero, at_end = integrand.disc_at_zero(1), integrand.disc_at_end(1)
    middle = ((integrand.zeros[0].point + integrand.zeros[1].point) / 2).mid()
    for disc, left, right in (
        (at_zero, at_zero.point_at(-0.2), at_zero.point_at(0.3)),
        (at_end, at_end.point_at(-0.3), arb(1)),
        (integrand.disc_over(middle, arb(0.05), 1), middle - 0.05, middle + 0.05),
    ):
        expected = mpmath.quad(truth, [real(left), real(disc.centre), real(right)])
        assert_decides(integrand.integrate(disc, left, right, terms), expected, 3000 * 0.3**terms)


@pytest.mark.parametrize(
    ("polynomial", "start", "direction"),
    [
        (Jacobi(3, Fraction(30), THIRD), 0.25, 1),
        (Jacobi(3, THIRD, Fraction(30)), -0.25, -1),
        (Jacobi(2, Fraction(40), -THIRD), 0, 1),
    ],
)
def test_quadrature_tail_on_an_interval(polynomial, start, direction):
    truth = abs(
        mpmath.quad(
            jacobi_integrand(polynomial.degree, polynomial.alpha, polynomial.beta), [start, direction]
        )
    )
    assert truth <= real(DiscIntegrand(polynomial, 60).tail_bound(arb(start), direction)) < 2 * truth


def test_quadrature_infinite_tail():
    integrand = DiscIntegrand(Hermite(1), 60)
    truth = mpmath.quad(
        lambda x: 2 * x * x * mpmath.log(2 * x * x) * mpmath.exp(-x * x), [3, mpmath.inf]
    ) / mpmath.sqrt(mpmath.pi)
    assert truth <= real(integrand.tail_bound(arb(3), 1)) < 1.2 * truth
    assert not integrand.tail_bound(arb(0.5), 1).is_finite()
    assert not DiscIntegrand(Jacobi(1, -THIRD, Fraction(0)), 60).tail_bound(arb(0.9), 1).is_finite()
    integrand.tolerance = arb(1)  # The tail is now the only thing that is cut short.
    assert_decides(quadrature._outside(integrand, arb(3), 1), truth, 1)


def test_slope_at_a_rough_zero():
    integrand = DiscIntegrand(Gegenbauer(2, Fraction(1)), 60)
    point = arb(0.5 + 2**-12)
    integrand.zeros[1] = type(integrand.zeros[1])(point + arb(0, 2**-11), point, 2 * point)
    assert_decides(integrand.disc_at_zero(1).start[1], 1, "0.1")


def test_the_size_of_the_remainders():
    def pairs(polynomial, truth):
        integrand = DiscIntegrand(polynomial, 60)
        at_zero, at_end = integrand.disc_at_zero(1), integrand.disc_at_end(1)
        middle = ((integrand.zeros[0].point + integrand.zeros[1].point) / 2).mid()
        pieces = [
            (at_zero, at_zero.point_at(-0.2), at_zero.point_at(0.3)),
            (integrand.disc_over(middle, arb(0.05), 1), middle - 0.05, middle + 0.05),
        ]
        for disc, left, right in pieces + ([(at_end, at_end.point_at(-0.3), arb(1))] if at_end else []):
            expected = mpmath.quad(truth, [real(left), real(disc.centre), real(right)])
            yield radius_and_error(integrand.integrate(disc, left, right, 2), expected)

    def with_weight(square, weight):
        return lambda x: (y := square(x)) and y * mpmath.log(y) * weight(x)

    hermite = with_weight(
        lambda x: (2 * x * x - 1) ** 2 / 2, lambda x: mpmath.exp(-x * x) / mpmath.sqrt(mpmath.pi)
    )
    laguerre = with_weight(lambda x: (x * x / 2 - 2 * x + 1) ** 2, lambda x: mpmath.exp(-x))
    found = [
        *pairs(Jacobi(3, -THIRD, Fraction(5, 2)), jacobi_integrand(3, -THIRD, Fraction(5, 2))),
        *pairs(Hermite(2), hermite),
        *pairs(Laguerre(2, Fraction(0)), laguerre),
    ]
    assert_slack(found, [3138.1, 18.669, 358.11, 439.88, 215.57, 92.144, 5.9248])


def test_the_size_of_the_tails():
    def pair(polynomial, start, end, integrand):
        direction = 1 if end > start else -1
        return DiscIntegrand(polynomial, 60).tail_bound(arb(start), direction), mpmath.quad(
            integrand, [start, end]
        )

    def of_jacobi(n, alpha, beta, start, end):
        return pair(Jacobi(n, Fraction(alpha), Fraction(beta)), start, end, jacobi_integrand(n, alpha, beta))

    def hermite(x):
        return 2 * x * x * mpmath.log(2 * x * x) * mpmath.exp(-x * x) / mpmath.sqrt(mpmath.pi)

    def laguerre(x):
        return (x - 1) ** 2 * mpmath.log((x - 1) ** 2) * mpmath.exp(-x)

    pairs = [
        of_jacobi(3, 30, 2, 0.25, 1),
        of_jacobi(2, -THIRD, 40, -0.125, -1),
        pair(Hermite(1), 3, mpmath.inf, hermite),
        pair(Laguerre(1, Fraction(0)), 9, mpmath.inf, laguerre),
    ]
    integrand = DiscIntegrand(Hermite(1), 60)
    integrand.tolerance = arb(1)
    assert_slack(
        [*pairs, radius_and_error(quadrature._outside(integrand, arb(3), 1), pairs[2][1])],
        [1.0588, 1.0388, 1.0755, 1.0546, 1.0755],
    )


def test_the_size_of_the_slope_at_a_rough_zero():
    integrand, point = DiscIntegrand(Gegenbauer(2, Fraction(1)), 60), arb(0.5 + 2**-12)
    integrand.zeros[1] = type(integrand.zeros[1])(point + arb(0, 2**-12), point, 2 * point)
    assert_slack([radius_and_error(integrand.disc_at_zero(1).start[1], 1)], [7.858])


def test_the_two_tails_of_an_even_weight_are_alike():
    integrand = DiscIntegrand(Hermite(2), 60)
    assert real(integrand.tail_bound(arb(-4), -1)) == pytest.approx(real(integrand.tail_bound(arb(4), 1)))
