"""Each inequality of integration against a weight, beside what it bounds."""

import mpmath
from bounding import BOUND_TESTS, assert_slack
from flint import arb
from mpmath import log, mpf, quad

from precise_entropy.weights import bounds

pytestmark = BOUND_TESTS


def test_tail_integral():
    assert_slack([(bounds.tail_integral(arb(3), arb(5)), quad(lambda t: 3 / t**2, [5, mpmath.inf]))], [1])


def test_the_disc_in_the_sector():
    for radius in (2.97, 2.98):
        worst = max(abs(t) / t.real for t in (3 + radius * mpmath.expjpi(k / 2000) for k in range(2000)))
        assert bounds.is_in_sector(arb(3), arb(radius)) == (worst <= 8) == (radius == 2.97)


def test_y_log_y():
    pairs = [(bounds.largest_y_log_y(arb(y)), y * log(y)) for y in (mpf(2) ** -40, mpf(2) ** 40)]
    pairs.append((bounds.largest_y_log_y(arb(1)), mpmath.exp(-1)))
    y = 5 * mpmath.e**6  # r = e, t = 1
    pairs.append((bounds.growing_y_log_y(arb(5), 6), y * log(y) / mpmath.e**6))
    assert_slack(pairs, [1.0361, 1.0361, 2.7183, 1.1314])


def test_log_distance_in_tail():
    pairs = [
        (bounds.log_distance_in_tail(arb(0), arb(0.25), False), 1),
        (bounds.log_distance_in_tail(arb(-40), arb(0.25), False), log(40.25) / log(4)),
        (bounds.log_distance_in_tail(arb(0.75), arb(-1).exp(), False), log(0.75 - 1 / mpmath.e)),
        (bounds.log_distance_in_tail(arb(-1.3), arb(1).exp(), True), log(mpmath.e + 1.3)),
    ]
    assert_slack(pairs, [1, 1.644, 1.0196, 1.2173])
    assert not bounds.log_distance_in_tail(arb(0.45), arb(0.25), False).is_finite()
    assert not bounds.log_distance_in_tail(arb(-2.2), arb(4), True).is_finite()
    assert not bounds.log_distance_in_tail(arb(2.2), arb(4), True).is_finite()


def test_log_of_factors():
    assert_slack([(bounds.log_of_factors(3, arb(0.75)), 3 * log(0.25))], [1])


def test_interpolation_error():
    # T_5 agrees with T_3 at the extrema of T_4.
    rho = mpf(9)
    error = max(abs(mpmath.cos(5 * x) - mpmath.cos(3 * x)) for x in mpmath.linspace(0, mpmath.pi, 201))
    assert_slack([(bounds.interpolation_error(arb((rho**5 + rho**-5) / 2), arb(9), 4), error)], [1.2122])


def test_the_logarithmic_kernel():
    shift = mpf(2) ** -10
    pairs = [
        (bounds.log_kernel_norm(arb(0)), 2),
        (bounds.log_kernel_norm(arb(-900)), quad(lambda s: log(900 + s), [-1, 1])),
        (
            bounds.log_kernel_shift(arb(shift)),
            quad(lambda s: abs(log(abs(1 - shift / s))), [-1, -0.03, 0, shift / 2, shift, 0.03, 1]),
        ),
    ]
    assert_slack(pairs, [1, 1.1472, 1.2269])


def test_eigenvalue_shift():
    def top(diagonal, square):  # Of the matrix with 40 equal rows
        return diagonal + 2 * mpmath.sqrt(square) * mpmath.cos(mpmath.pi / 41)

    found = bounds.eigenvalue_shift([arb(1, 0.125)] * 40, [arb(9, 0.5)] * 39)
    assert_slack([(found, top(1, 9) - top(0.875, 8.5))], [1.5613])
