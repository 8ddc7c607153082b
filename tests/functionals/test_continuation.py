"""Each majorant beside the largest value on its ellipse."""

import cmath
import math
from fractions import Fraction
from itertools import islice

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, circle, largest
from continued import JacobiPath, LaguerrePath, jacobi_mean_log, laguerre_mean_log
from flint import arb

import precise_entropy as pe
from precise_entropy.balls.convert import ball
from precise_entropy.balls.exact import Span
from precise_entropy.functionals import bounds, continuation

pytestmark = BOUND_TESTS


def span(lower, upper):
    return Span(Fraction(lower), Fraction(upper))


def ellipse(interval, axis, count=24):
    wide, middle, half = float(axis), float(interval.middle), float(interval.upper - interval.middle)
    return [
        middle + half * complex(wide * z.real, math.sqrt(wide**2 - 1) * z.imag) for z in circle(count=count)
    ]


def gegenbauer(n, lam):
    a = lam + 0.5
    if n % 2:  # ⟨ln x²⟩ is the mean of ln((1 + t)/2) under the polynomial of half the degree.
        m, g = n // 2, a + 0.5
        mean = sum(mpmath.psi(0, one) for one in (m + 1.5, m + g))
        mean -= sum(mpmath.psi(0, 2 * m + g + k) for k in (0, 1))
        entropy = JacobiPath(m, a, 1.5, 2).entropy() - cmath.log(2 * a + 1) - complex(mean)
    else:
        entropy = JacobiPath(n // 2, a, 0.5, 2).entropy()
    return entropy, jacobi_mean_log(n, a, a)


def test_exponent_majorants():
    def pair(family, n, others, parts, skipped):
        interval = span(1, 2)
        axis, bound = next(
            islice(continuation.exponent_majorants(family, n, interval, others), skipped, None)
        )
        values = [parts(point) for point in ellipse(interval, axis, 8)]
        return bound, max(abs(entropy - share * mean) for entropy, mean in values for share in (0, 1))

    def jacobi(alpha):
        return JacobiPath(3, alpha + 1, 3, 2).entropy(), jacobi_mean_log(3, alpha + 1, 3)

    def laguerre(alpha):
        return LaguerrePath(3, alpha + 1, 1).entropy(), laguerre_mean_log(3, alpha + 1)

    pairs = [
        pair("gegenbauer", 4, [], lambda lam: gegenbauer(4, lam), 1),
        pair("gegenbauer", 5, [], lambda lam: gegenbauer(5, lam), 5),
        pair("jacobi", 3, [span(1, 2)], jacobi, 2),
        pair("laguerre", 3, [], laguerre, 2),
        pair("laguerre", 0, [], lambda alpha: (0, laguerre_mean_log(0, alpha + 1)), 0),
    ]
    assert_slack(pairs, [1.6424e10, 6.4094e6, 2.5183e11, 7.1029e8, 2296.9])


@pytest.mark.parametrize("n", [4, 5])
def test_gegenbauer_is_jacobi_of_half_the_degree(n):
    entropy, mean = gegenbauer(n, 1.25 + 0j)
    assert entropy == pytest.approx(float(pe.gegenbauer_entropy(n, "5/4")), abs=1e-7)
    assert entropy - mean == pytest.approx(float(pe.gegenbauer_entropy(n, "5/4", density=True)), abs=1e-7)


@pytest.mark.parametrize(("family", "edge"), [("gegenbauer", -0.5), ("jacobi", -1), ("laguerre", -1)])
def test_the_strips_cover_an_ellipse_that_stays_right_of_the_edge(family, edge, monkeypatch):
    strips, interval = [], span("-1/4", 1)
    monkeypatch.setattr(continuation, "strip_bound", lambda *_: lambda one: strips.append(one) or arb(1))
    axis, _ = next(continuation.exponent_majorants(family, 2, interval, []))
    boxes = [[float(side) for side in one] for one in strips]
    assert min(least for least, _, _ in boxes) > 0
    for z in ellipse(interval, axis, 400):
        assert any(a - 1e-9 <= z.real - edge <= b + 1e-9 and abs(z.imag) <= c + 1e-9 for a, b, c in boxes)


def test_a_base_scales_the_bound():
    [(axis, bound)] = continuation.in_base([(arb(2), arb(3))], Fraction(11, 10))
    assert axis == 2 and float(bound) == pytest.approx(3 / math.log(1.1))


def two_levels(ratio):
    """ln W for the masses 1/2 at the heights 1 and `ratio`. W has a zero at 1 + iπ/ln(ratio)."""
    return lambda q: ((1 + arb(ratio) ** ball(q - 1)) / 2).log()


def test_order_majorants():
    def pair(ratio, interval, is_tsallis):
        axis, bound = next(continuation.order_majorants(two_levels(ratio), interval, is_tsallis))

        def entropy(q):
            power = (1 + ratio ** (q - 1)) / 2
            return (1 - power) / (q - 1) if is_tsallis else cmath.log(power) / (1 - q)

        return bound, largest(entropy, ellipse(interval, axis))

    near, far = span("19/20", "21/20"), span(2, 3)
    cases = [(50, near, False), (1e6, near, False), (2, far, False), (50, near, True), (0.5, far, True)]
    assert_slack([pair(*case) for case in cases], [150.3, 544.79, 198.15, 61.619, 157.92])


@pytest.mark.parametrize("ratio", [1e3, 1e6, 1e30])
def test_no_ellipse_holds_a_zero_of_the_power(ratio):
    found = list(continuation.order_majorants(two_levels(ratio), span("999/1000", "1001/1000"), False))
    reach = max(float(axis) for axis, _ in found) / 1000
    assert 0.3 < reach / (math.pi / math.log(ratio)) < 1


@pytest.mark.parametrize("is_tsallis", [False, True])
@pytest.mark.parametrize("error", [pe.DivergenceError, pe.LimitError])
def test_no_ellipse_reaches_an_order_that_has_no_value(error, is_tsallis):
    def log_power(order):
        if order >= 2:
            raise error("no value")
        return -ball(2 - order).log()

    def reaches(interval):
        return [
            ellipse(interval, a)[0].real
            for a, _ in continuation.order_majorants(log_power, interval, is_tsallis)
        ]

    assert 1.82 < max(reaches(span("1.78", "1.82"))) < 2 and not reaches(span("1.5", "1.99"))


def test_a_huge_bend_is_passed_over():
    found = continuation.order_majorants(lambda q: ball(10**18 * q * (q - 1)), span(2, 3), False)
    assert not list(found)


def test_clear_share():
    def pair(bend):
        # Y = ±y with equal odds has G = cosh zy, which bends by ln cosh y.
        share, y = float(bounds.clear_share(arb(bend))), math.acosh(math.exp(bend))
        return 0.9, largest(lambda z: cmath.cosh(z * y) - 1, circle(share))

    assert_slack([pair(0.5), pair(3)], [3.3406, 9.1421])


def test_log_power_on_disc():
    # log W = 3 + 2z + log G, and G may be as small as 1/10.
    assert_slack([(bounds.log_power_on_disc(arb(-5), arb(-3), arb(-1)), 5 + math.log(10))], [1])


def test_over_distance():
    # On the unit disc round 0, a Blaschke factor is 0 at c and at most 1. Its quotient is 1/(1 − cz).
    assert_slack(
        [(bounds.over_distance(arb(1), arb(1 - z)), 1 / (1 - 0.999 * z)) for z in (0, 0.5)], [2, 2.002]
    )
