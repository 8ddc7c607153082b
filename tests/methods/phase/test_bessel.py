"""Tests of `methods.phase.bessel`."""

from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, assert_slack, radius_and_error, real
from flint import arb
from oracles import mp

import precise_entropy as pe
from precise_entropy.methods.phase.bessel import _FarPart, bessel_constant
from precise_entropy.methods.phase.solution import Plan

pytestmark = BOUND_TESTS


def error(lam, plan):
    """An integer λ has a closed form."""
    order = Fraction(2 * lam - 1, 2)
    slope = pe.asymptotic_slope(lam)
    assert slope.method == "closed-form"
    return radius_and_error(bessel_constant(order, plan), (2 * mp(order) ** 2 - real(slope)) * mpmath.pi / 4)


def test_short_and_rough_edges():
    cases = (2, 3, 40), (4, 12, 16), (12, 12, 18)
    assert_slack([error(lam, Plan.with_zeros(*plan)) for lam, *plan in cases], [6.5936e6, 2063, 3058])


def test_a_short_tail():
    assert_slack([error(12, Plan(bits=30, zeros=24, depth=0.5, largest_exponent=0))], [337.61])


def test_the_defect_at_a_doubtful_zero():
    # For ν = 0, δ is about 2·|a_2|/t⁴ at the ball's lower end.
    far = _FarPart(Fraction(0), arb(40, 4), 22)
    assert far._modulus.degree() == 1
    pairs = [
        (far._defect, 2 * mpmath.mpf(27) / 128 / 36**4),
        (far._deviation, mpmath.mpf(1) / (8 * 18**2)),
    ]
    assert_slack(pairs, [1.0004, 1])


def test_the_mean_with_few_terms():
    far = _FarPart(Fraction(5), arb(16), 3)
    terms = list(map(real, far._modulus.coeffs()))[::-1]

    def integrand(t):
        size = mpmath.polyval(terms, 256 / t**2)
        return (size - 1) * (1 - mpmath.log(t) / 2) + size * mpmath.log(size) / 2

    exact = mpmath.quad(integrand, [16, 100, mpmath.inf]) - mpmath.quad(
        lambda t: 1 - mpmath.log(t) / 2, [0, 16]
    )
    assert_slack([radius_and_error(far._mean(arb(1)), exact)], [288.64])


def test_the_defect_takes_a_negative_term_by_its_modulus():
    far = _FarPart(Fraction(0), arb(40), 30)
    assert_slack([(far._defect, 2 * mpmath.mpf(1125) / 1024 / 40**6)], [1.0003])
