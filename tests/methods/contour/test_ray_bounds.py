"""The inequalities of the ray."""

import cmath

import mpmath
from bounding import BOUND_TESTS, assert_slack, circle, largest
from flint import acb, arb

from precise_entropy.methods.contour import ray_bounds as bounds

pytestmark = BOUND_TESTS


def log_f(zeros, x):
    return sum(cmath.log(1 - x / zero) for zero in zeros)


def test_start_integrand():
    zeros = [100] * 50
    size = largest(lambda x: cmath.exp(2 * log_f(zeros, x) - x) * log_f(zeros, x), circle(0.5))
    assert_slack([(bounds.start_integrand(arb(0.5), arb(0.25)), size)], [1.155])


def piece(zeros, radius):
    centre = 1.25 * complex(radius, radius)
    return centre, acb(sum(radius / (centre - zero) for zero in zeros))


def test_zero_squares():
    centre, slope = piece([1, 4, 9], 3)
    assert_slack(
        [(bounds.zero_squares(slope), sum(abs(3 / (centre - zero)) ** 2 for zero in (1, 4, 9)))], [1]
    )


def test_piece_growth():
    def pair(zeros, exponent, radius):
        centre, slope = piece(zeros, radius)

        def logarithm(x):
            return (exponent * cmath.log(x) - x + 2 * log_f(zeros, x)).real

        growth = max(map(logarithm, circle(radius, centre))) - logarithm(centre)
        return bounds.piece_growth(slope, arb(exponent), acb(radius / centre), arb(radius)), growth

    assert_slack(
        [pair([30, 50], 0, 3), pair([1, 4, 9], 7, 6), pair([2], -0.75, 0.25)], [1.0098, 1.4878, 1.1681]
    )


def test_piece_variation():
    def pair(zeros, radius):
        centre, slope = piece(zeros, radius)
        change = largest(lambda x: log_f(zeros, x) - log_f(zeros, centre), circle(radius, centre))
        return bounds.piece_variation(slope), change

    assert_slack([pair([5], 4), pair([300, 400], 4)], [1.4912, 1.024])


def test_ray_tail():
    def pair(zeros, exponent, u):
        def density(x):
            return abs(x**exponent * cmath.exp(2 * log_f(zeros, x) - x))

        here = complex(u, u)
        tail = mpmath.fp.quad(
            lambda h: density(h + h * 1j) * abs(log_f(zeros, h + h * 1j)) * 2**0.5, [u, 2 * u, 300]
        )
        return bounds.ray_tail(
            len(zeros), arb(exponent), arb(u), arb(density(here)), acb(log_f(zeros, here))
        ), tail

    assert_slack([pair([1, 4], 3, 40), pair([12], -0.75, 6)], [1.0606, 2.6175])
    assert not bounds.ray_tail(2, arb(3), arb(8), arb(1), acb(1)).is_finite()
