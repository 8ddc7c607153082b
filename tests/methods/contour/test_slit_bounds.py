"""The inequalities of the slit."""

import cmath
import math

from bounding import BOUND_TESTS, assert_slack, circle, largest
from flint import arb

from precise_entropy.methods.contour import slit_bounds as bounds

pytestmark = BOUND_TESTS


def test_falling_tail():
    assert_slack([(bounds.falling_tail(arb(3), arb(0.75)), sum(3 * 0.75**k for k in range(200)))], [1])
    assert not bounds.falling_tail(arb(3), arb(1)).is_finite()


def test_products():
    # Many small factors are worst for the modulus, and a single one for the logarithm.
    pairs = [
        (bounds.product_square(arb(0.75)), (1 + 0.75e-4) ** 20_000),
        (bounds.product_logarithm(arb(0.75)), math.log(0.25)),
    ]
    assert_slack(pairs, [1.0001, 1])


def test_disc_density():
    def pair(beta, slope, radius):
        size = largest(lambda y: (1 + slope * y / 1000) ** 2000 * (1 + y) ** beta, circle(radius))
        return bounds.disc_density(arb(slope * radius), arb(beta), arb(radius)), size

    assert_slack([pair(20, 7, 0.05), pair(-0.9, 0.02, 0.5)], [1.0515, 1.0408])


def test_disc_logarithm():
    def pair(log_at_one, slope, radius, degree, end):
        def size(y):
            w = cmath.sqrt(y)
            return abs(log_at_one + cmath.log(1 + slope * y) + cmath.log(1 + y) / 2) + degree * end * abs(
                cmath.asinh(w) / w
            )

        bound = bounds.disc_logarithm(arb(log_at_one), arb(slope * radius), arb(radius), degree, arb(end))
        return bound, largest(size, circle(radius))

    assert_slack([pair(-2, 15, 0.05, 3, 0.2), pair(-0.5, 1.5, 0.5, 3, 0.125)], [1.013, 1.2567])


def half_disc(near, far):
    """The edge of Re w ≥ near, |w| ≤ far."""
    height = math.sqrt(far * far - near * near)
    return [w for w in circle(far) if w.real >= near] + [complex(near, height * k / 200) for k in range(201)]


def test_ellipse_weight():
    def pair(a, beta, near, far):
        size = largest(lambda w: w**a * (1 + w * w) ** beta, half_disc(near, far))
        return bounds.ellipse_weight(arb(a), arb(beta), arb(near), arb(far)), size

    assert_slack(
        [
            pair(3, 2, 0.1, 0.5),
            pair(-0.5, 2, 0.01, 0.125),
            pair(0.5, -0.75, 0.01, 0.5),
            pair(0, -0.75, 0.01, 1.25),
        ],
        [1, 1.0313, 1.0003, 1.6818],
    )


def test_real_logarithm():
    def pair(log_at_one, slope, degree, far):
        def logarithm(w):
            return log_at_one + math.log(1 + slope * w * w) + math.log(1 + w * w) / 2 - degree * math.asinh(w)

        bound = bounds.real_logarithm(arb(log_at_one), arb(1 + slope * far * far), degree, arb(far))
        return bound, largest(logarithm, [far * k / 50 for k in range(51)])

    assert_slack([pair(-1, 2, 30, 0.125), pair(3, 5000, 3, 0.25)], [1.0434, 1.2131])


def test_logarithm_speed():
    # With 10 zeros of f at y = −1/4, log P = 10 log(1 + 4w²) − 20 asinh w is fastest beside w = i/2.
    def speed(w):
        return 80 * w / (1 + 4 * w * w) - 20 / cmath.sqrt(1 + w * w)

    assert_slack([(bounds.logarithm_speed(20, arb(0.01)), largest(speed, half_disc(0.01, 2)))], [4.0939])
