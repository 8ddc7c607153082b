"""Each bound beside its true size at complex exponents, which comes from floats and mpmath."""

import math
from fractions import Fraction

import mpmath
import numpy
import pytest
from bounding import BOUND_TESTS, assert_slack
from continued import JacobiPath, LaguerrePath, jacobi_mean_log, laguerre_mean_log
from flint import arb

import precise_entropy as pe
from precise_entropy.families import continuation_bounds as bounds

pytestmark = BOUND_TESTS
JACOBI = [(1, (1, 1.125, 0.5), (1, 1.25)), (4, (2, 2.5, 3), (0.5, 0.75)), (7, (0.25, 0.375, 0.25), (3, 3.5))]
LAGUERRE = [(1, (1, 1.125, 0.5)), (4, (2, 2.5, 3)), (7, (0.25, 0.375, 0.25))]


def strip(least, most, height=0):
    return bounds.Strip(arb(least), arb(most), arb(height))


def corners(least, most, height):
    return [complex(least, height), complex(most, height)]


def jacobi_paths(n, first, second):
    height = float(bounds.jacobi_zero_height(n, strip(*first)))
    return [JacobiPath(n, a, b, height) for a in corners(*first) for b in second]


def laguerre_paths(n, first):
    return [LaguerrePath(n, a, float(bounds.laguerre_zero_height(strip(*first)))) for a in corners(*first)]


@pytest.mark.parametrize(
    ("entropy", "path"),
    [
        (lambda a: pe.jacobi_entropy(3, a - 1, "1/2", digits=18), JacobiPath(3, 3 + 0.75j, 1.5, 0.5)),
        (lambda a: pe.laguerre_entropy(3, a - 1, digits=18), LaguerrePath(3, 3 + 0.75j, 0.5)),
    ],
)
def test_the_integral_on_the_paths_continues_the_entropy(entropy, path):
    places = [3 + round(64 * math.cos(math.pi * k / 12)) / 64 for k in range(13)]
    values = [float(entropy(Fraction(place))) for place in places]
    expected = numpy.polynomial.Chebyshev.fit(places, values, 12)(3 + 0.75j)
    assert abs(expected.imag) > 0.05 and abs(path.entropy() - expected) < 1e-6


def test_jacobi_zero_height():
    def pair(n, first, b):
        zeros = JacobiPath(n, corners(*first)[0], b, 1).zeros
        return bounds.jacobi_zero_height(n, strip(*first)), abs(numpy.arccos(zeros).imag).max()

    assert_slack(
        [pair(1, (1, 2, 0.5), 1), pair(4, (8, 9, 1), 0.01), pair(6, (0.25, 1, 3), 0.5)],
        [2.0604, 1.4213, 2.4268],
    )


def test_the_height_keeps_its_digits_next_to_the_edge():
    assert abs(bounds.jacobi_zero_height(1, strip(2.0**-400, 1, 2.0**-400)) - math.asinh(1)) < 1e-15


def test_laguerre_zero_height():
    def pair(n, first):
        zeros = LaguerrePath(n, corners(*first)[0], 1).zeros
        return bounds.laguerre_zero_height(strip(*first)), abs(numpy.sqrt(zeros).imag).max()

    assert_slack([pair(1, (4, 5, 0.5)), pair(5, (0.25, 1, 3))], [1.0019, 3.5755])


@pytest.mark.parametrize("n", [1, 2, 7])
def test_no_zero_is_on_a_slit(n):
    """A zero that crossed one would change its side, as the exponent leaves the axis."""
    for a in (0.01, 0.5, 4):
        paths = [(JacobiPath(n, a + b * 1j, 0.1, 1), LaguerrePath(n, a + b * 1j, 1)) for b in range(1, 30, 2)]
        for jacobi, laguerre in paths:
            assert all(z.imag < 0 for z in jacobi.zeros if abs(z.real) >= 1)
            assert all(z.imag > 0 for z in laguerre.zeros if z.real <= 0)


def test_log_gamma_loss():
    def pair(x, y):
        loss = mpmath.gamma(x) / abs(mpmath.gamma(mpmath.mpc(x, y)))
        return bounds.log_gamma_loss(arb(x), arb(y)), mpmath.log(loss)

    assert_slack([pair(2**-6, 0.25), pair(20, 2), pair(0.5, 30)], [1.1216, 1.0255, 1.0949])


def test_jacobi_log_square():
    def pair(n, first, second):
        size = max(abs(path.square).max() for path in jacobi_paths(n, first, second))
        return bounds.jacobi_log_square(n, strip(*first), strip(*second)).exp(), size

    assert_slack([pair(*case) for case in JACOBI], [114.96, 1.8352e6, 11661])


def test_jacobi_log_mass():
    def pair(first, second, height):
        paths = [JacobiPath(1, a, b, height) for a in corners(*first) for b in second]
        size = max(abs(path.mass).sum(axis=1).max() for path in paths)
        return bounds.jacobi_log_mass(strip(*first), strip(*second), arb(height)).exp(), size

    assert_slack([pair(first, second, 0.5) for _, first, second in JACOBI], [24.121, 59444, 21.996])


def test_x_log_x_on_a_ball_round_zero():
    assert_slack([(bounds._x_log_x(arb(0, 0.125)).rad(), 0.125 * math.log(0.125))], [1.3602])


def test_times_logarithm():
    def pair(n, level):
        sizes = (math.exp(t) * abs(complex(t, 7 * math.pi * n)) for t in (level, level - 1))
        return bounds._times_logarithm(n, arb(level)), max(sizes)

    assert_slack([pair(1, 0), pair(2, 500), pair(1, -1)], [1.0459, 1.0858, 2.84])


def test_jacobi_entropy():
    def pair(n, first, second):
        size = max(abs(path.entropy()) for path in jacobi_paths(n, first, second))
        return bounds.jacobi_entropy(n, strip(*first), strip(*second)), size

    assert_slack([pair(*case) for case in JACOBI], [2.5435e6, 1.7089e19, 5.1113e12])


def test_laguerre_log_square():
    def pair(n, first, r):
        paths = laguerre_paths(n, first)
        size = max((abs(p.square) * numpy.exp(-2 * r * p.z.real**2 / (1 + r))).max() for p in paths)
        return bounds.laguerre_log_square(n, strip(*first), arb(r)).exp(), size

    assert_slack(
        [pair(*case, r) for case, r in zip(LAGUERRE, (0.25, 0.5, 0.875), strict=True)],
        [18.395, 1609.8, 206.88],
    )


def test_laguerre_log_mass():
    def pair(first, r):
        def size(path):
            square = path.z.real**2
            return ((1 + square) * numpy.exp(2 * r * square / (1 + r)) * abs(path.mass)).sum(axis=1).max()

        return bounds.laguerre_log_mass(strip(*first), arb(r)).exp(), max(map(size, laguerre_paths(1, first)))

    assert_slack([pair(first, 0.25) for _, first in LAGUERRE], [12.208, 2679.4, 4.0672])


def test_laguerre_entropy():
    def pair(n, first):
        size = max(abs(path.entropy()) for path in laguerre_paths(n, first))
        return bounds.laguerre_entropy(n, strip(*first)), size

    assert_slack([pair(*case) for case in LAGUERRE], [1.0322e5, 4.3963e15, 3.7523e6])


def test_closed_part():
    def pair(n, first, b, mean_log):
        return bounds.closed_part(n, strip(*first), strip(b, b)), max(
            abs(mean_log(a)) for a in corners(*first)
        )

    pairs = [
        pair(0, (2**-10, 1, 0), 1, lambda a: laguerre_mean_log(0, a)),
        pair(50, (1, 2, 3), 1, lambda a: laguerre_mean_log(50, a)),
        pair(0, (2, 3, 5), 2**-10, lambda a: jacobi_mean_log(0, a, 2**-10)),
    ]
    assert_slack(pairs, [242.44, 2692.3, 771.86])


def test_a_strip_that_reaches_the_edge_has_no_bound():
    assert not bounds.jacobi_entropy(2, strip(0, 1, 1), strip(1, 1)).is_finite()
    assert not bounds.laguerre_entropy(2, strip(0, 1, 1)).is_finite()


def hankel_errors(a, t):
    """ε₊ and ε₋ at λ = a − 1/2."""
    phase, root = t - mpmath.pi * (a - 0.5) / 2, mpmath.sqrt(mpmath.pi * t / 2)
    kinds = (mpmath.hankel1, -1j), (mpmath.hankel2, 1j)
    return [root * hankel(a - 1, t) * mpmath.exp(unit * phase) - 1 for hankel, unit in kinds]


def test_hankels_functions_are_near_their_leading_terms_from_the_radius_on():
    pairs = []
    for box in [(0.25, 0.375, 0.25), (2, 2.5, 1)]:
        radius, a = float(bounds.hankel_radius(strip(*box))), corners(*box)[box[0] > 1]
        worst = max(abs(e) for k in range(3) for e in hankel_errors(a, radius * mpmath.expjpi(k / 4)))
        on_axis = math.prod(1 + e for e in hankel_errors(a, radius))
        assert abs(mpmath.log(on_axis)) < 0.6
        pairs.append((0.69, worst))
    assert_slack(pairs, [14.146, 6.0092])


def test_the_bound_on_the_slope_holds_its_continuation_from_real_values():
    places = [1 + round(32 * math.cos(math.pi * k / 8)) / 64 for k in range(9)]
    values = [float(pe.asymptotic_slope(Fraction(place), digits=8)) for place in places]
    continued = numpy.polynomial.Chebyshev.fit(places, values, 8)
    pairs = [
        (bounds.asymptotic_slope(strip(1.25, 1.625, 0.25)), continued(1.125 + 0.25j)),
        (bounds.asymptotic_slope(strip(0.125, 0.25)), float(pe.asymptotic_slope("-3/8", digits=8))),
    ]
    assert_slack(pairs, [2.9253e7, 1.5038e10])
