"""Each inequality of an expansion, beside what it bounds."""

from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, assert_slack
from flint import arb
from mpmath import mpf

from precise_entropy.formulas import bounds

pytestmark = BOUND_TESTS


def test_largest_power_log():
    pairs = [
        (bounds.largest_power_log(Fraction(1, 4), Fraction(3), arb(2)), 12**3 * mpmath.exp(-3)),
        (bounds.largest_power_log(Fraction(2), Fraction(3), arb(5)), 5**3 * mpmath.exp(-10)),
        (bounds.largest_power_log(Fraction(0), Fraction(-2), arb(5)), mpf(1) / 25),
    ]
    assert_slack(pairs, [1, 1, 1])


def test_the_sector():
    edge, peak = mpmath.mpc(1, mpmath.sqrt(63)), mpmath.exp(8)
    pairs = [
        (bounds.sector_excess(Fraction(3)), edge**3),
        (bounds.sector_excess(Fraction(-3)), 1),
        (bounds.log_over_root(False), mpmath.log(peak) / peak**0.125),
        (bounds.log_over_root(True), mpmath.log(peak * edge / 8) / peak**0.125),
    ]
    assert_slack(pairs, [1, 1, 1, 1.5093])


def test_largest_exponential():
    assert_slack([(bounds.largest_exponential(arb(-3), arb(0.25)), mpmath.exp(-12))], [1])
    assert not bounds.largest_exponential(arb(0, 1), arb(1)).is_finite()


def test_the_rests_of_series():
    h = mpf(1) / 8
    pairs = [
        (bounds.series_rest(arb(3), arb(2), arb(0.25)), 6),
        (bounds.series_rest(*bounds.factorial_majorant(2), arb(h)), (mpmath.exp(h) - 1 - h) / h**2),
        (bounds.series_rest(*bounds.harmonic_majorant(2), arb(h)), (mpmath.log(1 - h) + h) / h**2),
        (bounds.binomial_ratio(Fraction(-7), 2), mpmath.binomial(-7, 3) / mpmath.binomial(-7, 2)),
        (bounds.binomial_ratio(Fraction(1, 2), 2), mpmath.binomial(0.5, 9001) / mpmath.binomial(0.5, 9000)),
    ]
    assert_slack(pairs, [1, 1.0005, 1.0466, 1, 1.0002])
    assert not bounds.series_rest(arb(1), arb(2), arb(0.75)).is_finite()
