"""The bounds on pieces and tails, and the moments that they give, beside the truth."""

from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, assert_slack, radius_and_error
from mpmath import exp, log, mpf, quad

from precise_entropy import Weight
from precise_entropy.formulas.tree import ZERO, number
from precise_entropy.weights.charted import ChartedWeight
from precise_entropy.weights.moments import chart_moments
from precise_entropy.weights.pieces import ChartTail, Logarithmic, Straight

pytestmark = BOUND_TESTS


def charts(formula, *support):
    return ChartedWeight(Weight(formula, support)).charts


def test_tails():
    near, far = charts("5*x^-0.75*exp(x)", 0, 6)[0], charts("3*exp(-x^2)", 0, "inf")[0]
    slow = charts("(1+x)^-7", 0, "inf")[0]
    pairs = [
        (
            ChartTail(near, near.near, 40).integral(0),
            quad(lambda t: 5 * t * (3 * exp(-t)) ** 0.25, [40 * log(2), 200, 600]),
        ),
        (
            ChartTail(far, far.far, 3).integral(4),
            quad(lambda x: 3 * log(x) * (x / 8) ** 4 * exp(64 - x * x), [8, 9, 14]) * exp(-64),
        ),
        (
            ChartTail(slow, slow.far, 8).integral(4),
            quad(lambda r: 256 * log(256 * r) * r**4 / (r + 1 / mpf(256)) ** 7, [1, mpmath.inf]) / 256**7,
        ),
    ]
    assert_slack(pairs, [12.872, 4.5859e5, 11.748])
    assert not ChartTail(slow, slow.far, 8).integral(6).is_finite()


def test_pieces_on_their_ellipses():
    chart, cancelling = charts("-log(x)/sqrt(x)", 0, "1/2")[0], charts("(x-sin(x))/x^3.5", 0, 6)[0]
    half, t = 4 * log(2), 8 * log(2)  # The ellipse's end that is nearest to t = 0
    root = charts("sqrt((x-sin(x))/x^4)", 0, 6)[0]
    pairs = [
        (Straight(chart, Fraction(1, 2), Fraction(1)).largest(2), log(16) * 4 / 16),
        (Logarithmic(chart, chart.near, 12, 20).largest(2), (t + log(4)) * exp(-t / 2) / 2 * half),
        (Logarithmic(cancelling, cancelling.near, 12, 20).largest(2), mpmath.sqrt(3 * exp(-t)) / 6 * half),
        (
            Straight(root, Fraction(2, 2**20), Fraction(4, 2**20)).largest(2),
            3 / mpf(2) ** 20 / mpmath.sqrt(18 / mpf(2) ** 20),
        ),
        (Logarithmic(chart, chart.near, 12, 20).reach(2), 16),
    ]
    assert_slack(pairs, [1.069, 14.311, 1.5508, 3.3104, 1])
    assert not Logarithmic(chart, chart.near, 12, 20).largest(4.5).is_finite()


def test_the_radii_of_moments():
    pole, power, decay = charts("1/(x+1/4)", 0, 3), charts("x^-0.5", 0, 3), charts("exp(-x)", 0, "inf")
    pairs = [
        radius_and_error(chart_moments(pole, ZERO, 0, 4)[0], log(13)),
        radius_and_error(
            chart_moments(power, number(-2), 3, 0)[3],
            quad(lambda u: 2 * (u * u + 2) ** 3, [0, mpmath.sqrt(3)]),
        ),
        radius_and_error(chart_moments(decay, number(1), 4, 0)[4], 9),
        radius_and_error(chart_moments(decay, ZERO, 4, 0, step=2)[2], 24),
    ]
    assert_slack(pairs, [59.753, 415.63, 1915.2, 5473.5])
