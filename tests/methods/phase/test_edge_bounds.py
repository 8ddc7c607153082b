"""Tests of `methods.phase.edge_bounds`."""

import mpmath
from bounding import BOUND_TESTS, assert_slack, circle, largest, radius_and_error
from flint import arb

from precise_entropy.integration.bounds import concave_tail, log_change, modulus_growth, rule_error
from precise_entropy.methods.phase import edge_bounds as bounds

pytestmark = BOUND_TESTS


def test_the_length_of_a_step():
    exact = mpmath.quad(lambda x: 1 / (1 - 0.3 * x - 0.1 * x * x), [-1, 1])
    assert_slack([(bounds.step_length(arb(1.2), arb(0.6)), exact)], [1.1635])


def test_the_count_of_half_waves():
    assert_slack([(bounds.most_half_waves(arb(10), arb(4)), 10 / (mpmath.pi / 2))], [1])  # sin 2s
    assert bounds.most_half_waves(arb(10), arb(-4)).is_zero()


def test_the_error_of_a_step():
    # With R = −4 and ω = 2, the error exp(2s) + 3(cosh 2s − 1)/4 has the residual 3.
    def error(s):
        return mpmath.exp(2 * s) + 3 * (mpmath.cosh(2 * s) - 1) / 4

    norm = mpmath.hypot(error(0.25), mpmath.diff(error, 0.25) / 2)
    assert_slack([(bounds.step_error(arb(2).sqrt(), arb(3), arb(0.25), arb(2), arb(8)), norm)], [1.0992])


def test_the_change_of_the_wronskian():
    # With R = 0, V = 3 and P = 5s²/2, it is −15s.
    assert_slack([(bounds.wronskian_change(arb(5), arb(2), arb(3)), 30)], [1])


def test_the_rate_of_growth():
    found = bounds.growth_rate(arb(2), arb(4.5).sqrt(), arb(0.5))
    assert_slack([radius_and_error(found, -mpmath.airyai(4, 1) / mpmath.airyai(4))], [1.2003])


def test_the_tail():
    def integral(function):
        return mpmath.quad(lambda t: 5 * mpmath.exp(t) * function(mpmath.exp(-2 - 6 * t)), [0, mpmath.inf])

    start, rest = 5 * arb(-1.5).exp(), (arb(3), arb(0.75), arb(1))
    pairs = [
        (bounds.tail(start, *rest, None), integral(lambda y: y**0.75)),
        (bounds.tail(start, *rest, arb(-2)), integral(lambda y: y**0.75 * mpmath.log(y))),
    ]
    assert_slack(pairs, [1, 1.1321])
    assert not bounds.tail(start, arb(3), arb(0.75), arb(5), None).is_finite()


def test_the_growth_of_a_product():
    def logarithm(z):
        return 0.5 * z - 0.125 * z * z - 0.5 * mpmath.log(1 - z / 4) + mpmath.log(1 + z / 8)

    slope, positive, negative, radius, distance = arb(0.75), arb(0.25 + 1 / 64), arb(1 / 32), arb(2), arb(4)
    pairs = [
        (
            modulus_growth(slope, positive, negative, radius, distance),
            max(logarithm(z).real for z in circle(2)),
        ),
        (log_change(slope, positive + negative, radius, distance), largest(logarithm, circle(2))),
    ]
    assert_slack(pairs, [2.0157, 1.3502])
    assert not modulus_growth(slope, positive, negative, arb(5), distance).is_finite()
    assert not log_change(slope, positive, arb(5), distance).is_finite()


def test_the_error_of_a_rule():
    # The midpoint rule on [−1, 1] is exact below the degree 2. T_2 is at most (ρ² + ρ^-2)/2 in the ellipse.
    error = mpmath.quad(lambda x: mpmath.chebyt(2, x), [-1, 1]) - 2 * mpmath.chebyt(2, 0)
    assert_slack([(rule_error(arb(4), arb(25 + 1 / 25) / 2, arb(5), 2), error)], [3.756])


def test_a_concave_tail():
    exact = mpmath.quad(lambda t: 5 * mpmath.exp(-3 * t - t * t / 100), [0, mpmath.inf])
    assert_slack([(concave_tail(arb(5), arb(3)), exact)], [1.0022])
    assert not concave_tail(arb(5), arb(-3)).is_finite()


def test_the_errors_of_a_ratio():
    # De = −3e + 2 from e = 5
    def error(s):
        return 5 * mpmath.exp(-3 * s) + 2 * (1 - mpmath.exp(-3 * s)) / 3

    given = arb(5), arb(2), arb(3), arb(0.75)
    pairs = [
        (bounds.ratio_error(*given), error(0.75)),
        (bounds.logarithm_error(*given), mpmath.quad(error, [0, 0.75])),
    ]
    assert_slack(pairs, [1.0625, 1.2089])
