"""Tests of `methods.contour.ray`."""

from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, assert_decides, assert_slack, radius_and_error, real
from flint import acb, arb

from precise_entropy.balls.context import working_precision
from precise_entropy.families import Laguerre
from precise_entropy.methods.contour import ray

pytestmark = BOUND_TESTS


def ray_truth(left, right):
    """∫ F log f along the ray for Laguerre's n = 2 and α = 1/2, and log f at its end."""
    zeros = [(5 + sign * mpmath.sqrt(10)) / 2 for sign in (1, -1)]

    def log_f(x):
        return sum(mpmath.log(1 - x / zero) for zero in zeros)

    def integrand(u):
        x = mpmath.mpc(u, u)
        return (
            mpmath.sqrt(x) * mpmath.exp(2 * log_f(x) - x) * log_f(x) * (1 + 1j) * 15 / 8 / mpmath.gamma(1.5)
        )

    return mpmath.quad(integrand, [left, right]), log_f(mpmath.mpc(left, left))


def test_ray_remainders():
    path = ray.Ray(Laguerre(2, Fraction(1, 2)), 60)
    assert_decides(path.first_piece(2)[0].real, ray_truth(0, real(path.start))[0].real, "1e-2")
    truth, log_start = ray_truth(4, 6)
    found, _, log_end = path.piece(
        arb(4), acb(complex(log_start)) + acb(arb(0, 1e-9), arb(0, 1e-9)), terms=14
    )
    assert_decides(found.real, truth.real, 100)
    assert_decides(log_end.imag, ray_truth(6, 7)[1].imag, "1e-2")
    tail, log_here = ray_truth(12, 200)
    assert abs(tail) <= real(path.tail_bound(arb(12), acb(complex(log_here)))) < 4 * abs(tail)


def test_ray_adds_its_tail(monkeypatch):
    accurate = ray.Ray
    monkeypatch.setattr(ray, "Ray", lambda polynomial, bits: accurate(polynomial, 80))
    with working_precision(400):
        found = ray._laguerre_entropy(Laguerre(4, Fraction(0)), 3)
    assert_slack([radius_and_error(found, "-6.29003911890425604581721726742")], [2.025])


def test_the_size_of_the_remainders():
    path = ray.Ray(Laguerre(2, Fraction(1, 2)), 4)
    (truth, log_start), (tail, log_here) = ray_truth(4, 6), ray_truth(12, 200)
    found, _, log_end = path.piece(arb(4), acb(complex(log_start)), terms=3)
    pairs = [
        radius_and_error(path.first_piece(2)[0], ray_truth(0, real(path.start))[0]),
        radius_and_error(found, truth),
        radius_and_error(log_end, ray_truth(6, 7)[1]),
        (path.tail_bound(arb(12), acb(complex(log_here))), tail),
    ]
    assert_slack(pairs, [14.99, 888.25, 237.86, 2.567])


def test_the_size_of_the_remainders_with_a_moment():
    # n = 1 and α = 3: f = 1 − x/4, and F = x·x³e^-x·4f²/6. The first disc is the unit one.
    def integral(left, right):
        def integrand(u):
            x = mpmath.mpc(u, u)
            return x**4 * mpmath.exp(-x) * (1 - x / 4) ** 2 * mpmath.log(1 - x / 4) * (1 + 1j) * 2 / 3

        return mpmath.quad(integrand, [left, right])

    path = ray.Ray(Laguerre(1, Fraction(3), moment=1), 4)
    piece = path.piece(arb(1), acb(0.75, -0.25).log(), terms=3)[0]
    assert_slack(
        [
            radius_and_error(path.first_piece(2)[0], integral(0, 1 / 8)),
            radius_and_error(piece, integral(1, 1.5)),
        ],
        [10.44, 3085.5],
    )
