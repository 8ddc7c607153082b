"""The inequalities for a polynomial with real zeros."""

from bounding import BOUND_TESTS, assert_slack
from flint import arb

from precise_entropy.families import bounds

pytestmark = BOUND_TESTS


def test_distance_to_a_zero():
    # (x − 1)^7 at x = 1/4, where p/p′ = −3/28
    assert_slack([(bounds.distance_to_a_zero(7, arb(-3) / 28), 0.75)], [1])


def test_slope_ratio():
    def pair(n, radius, distance):
        # p = (x − ζ)(x − 2)^(n−1), with ζ and x at the two ends of the ball and 2 at that distance from it
        near, far = 2 - distance, 2 - distance - 2 * radius
        ratios = [
            (zero - 2) ** (n - 1) / ((x - 2) ** (n - 1) + (n - 1) * (x - zero) * (x - 2) ** (n - 2))
            for zero, x in ((near, far), (far, near))
        ]
        return abs(bounds.slope_ratio(n, arb(radius), arb(distance)) - 1).upper(), max(
            abs(r - 1) for r in ratios
        )

    assert_slack([pair(100, 1e-6, 0.5), pair(100, 1e-3, 1.5)], [1.0101, 1.0124])
