"""Tests of `methods.phase` for a power of p_n: `tilt`, `outside`, `peaks` and `sectors`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error, real
from flint import arb
from solutions import Truth
from support import assert_agree, assert_near

from precise_entropy.families import Hermite, Jacobi, Laguerre
from precise_entropy.integration.integrands import Integrand
from precise_entropy.methods.integral import PowerKernel
from precise_entropy.methods.phase.method import _power_integrand, phase_power, planned_power
from precise_entropy.methods.phase.outside import LongStep, Outside
from precise_entropy.methods.phase.solution import Plan
from precise_entropy.methods.phase.start import FarStart, walk_out
from precise_entropy.methods.phase.step import StepInterval
from precise_entropy.methods.quadrature.method import quadrature_power

pytestmark = BOUND_TESTS


def test_a_long_step():
    truth, pairs = Truth(3, 300, 400, largest_exponent=0), []
    left, right = mpmath.mpf(-0.375), mpmath.mpf(-0.25)
    ratios = [truth.momentum(y) / truth(y) for y in (left, right)]
    for doubt, bits in ((0, 2), (1 / 64, 24)):
        start = arb(ratios[0] * (1 + doubt), ratios[0] * (doubt + 1e-20))
        step = LongStep(StepInterval(truth.frame, arb(left), arb(right)), start, bits)
        fall = mpmath.log(truth(left) / truth(right))
        pairs += [(step.error, real(step.logarithm(arb(-1))) - fall), radius_and_error(step.end, ratios[1])]
    assert_slack(pairs, [1.1757, 1.0404, 3.8283e8, 1.2125])


def test_a_peak_far_outside():
    truth, integrand = Truth(20, 300, 400, largest_exponent=0), Integrand(3, tilt=(-800, -600))
    tail = FarStart(truth.frame, walk_out(truth.frame, truth.frame.turning_point.mid(), 12))
    point = real(tail.point)
    exact = truth.integral(integrand, mpmath.linspace(truth.end, point, 12), 2 / truth(point))
    outside = Outside(tail, integrand, 4)
    assert_slack(
        [radius_and_error(outside.integral(integrand, arb(2), arb(exact) / 2**k), exact) for k in (0, 30)],
        [1467.8, 17.87],
    )


@pytest.mark.parametrize(
    ("polynomial", "order"), [(Hermite(100), Fraction(3, 5)), (Laguerre(30, Fraction(20)), Fraction(5, 4))]
)
def test_a_steep_tilt_in_the_bulk(polynomial, order):
    kernel = PowerKernel(order)
    found = planned_power(polynomial, _power_integrand(polynomial, kernel), Plan.with_zeros(8, 24))
    assert_agree(found, quadrature_power(polynomial, kernel, 30), "1/50")


def test_the_error_of_a_steep_average():
    pairs = []
    for polynomial, zeros, bits in ((Hermite(100), 8, 24), (Hermite(120), 14, 14)):
        kernel = PowerKernel(Fraction(1, 2))
        found = planned_power(polynomial, _power_integrand(polynomial, kernel), Plan.with_zeros(zeros, bits))
        pairs.append(radius_and_error(found, real(quadrature_power(polynomial, kernel, 28))))
    assert_slack(pairs, [47.185, 259.01])


@pytest.mark.parametrize("n", [10**9, 10**30])
def test_fourth_powers_at_a_huge_degree(n):
    # ∫p⁴ dμ = Σ C(n, k)² C(2k, k) for Hermite, which is 3^(2n + 3/2)/(4πn)·(1 − 1/(4n) + O(1/n²)).
    with mpmath.workdps(70):
        expected = (
            (2 * n + mpmath.mpf(1.5)) * mpmath.log(3)
            - mpmath.log(4 * mpmath.pi * n)
            - mpmath.mpf(1) / (4 * n)
        )
        assert_near(phase_power(Hermite(n), PowerKernel(Fraction(2)), 70), expected, "1e-17")


def test_a_low_order_tends_to_the_middle_of_the_weight():
    # Where exp(−x²) lives, p_n² is (2/(πn))^(1/2)·exp(x²)·cos², up to O(1/n).
    n, q = 10**30, mpmath.mpf(3) / 5
    mean = mpmath.gamma(q + 0.5) / (mpmath.sqrt(mpmath.pi) * mpmath.gamma(q + 1))
    expected = q / 2 * mpmath.log(2 / (mpmath.pi * n)) + mpmath.log(mean) - mpmath.log(1 - q) / 2
    assert_near(phase_power(Hermite(n), PowerKernel(Fraction(3, 5)), 90), expected, "1e-25")


def test_the_pieces_of_quadrature_for_a_power():
    polynomial, kernel = Jacobi(3, Fraction(1, 3), Fraction(40)), PowerKernel(Fraction(7, 4))
    exact = real(phase_power(polynomial, kernel, 60))
    laguerre = Laguerre(2, Fraction(1, 2))
    pairs = [radius_and_error(quadrature_power(polynomial, kernel, 0), exact)]
    pairs.append(
        radius_and_error(quadrature_power(laguerre, kernel, 0), real(phase_power(laguerre, kernel, 60)))
    )
    assert_slack(pairs, [523.62, 435.6])


def test_a_long_step_forgets_its_start_slowly_where_v_grows_slowly():
    truth, pairs = Truth(3, 30, 40, largest_exponent=0), []
    for left, right in ((-0.375, -0.25), (-0.25, -0.125)):
        ratios = [truth.momentum(mpmath.mpf(y)) / truth(mpmath.mpf(y)) for y in (left, right)]
        start = arb(ratios[0] * 1.25, ratios[0] / 4)
        pairs.append(
            radius_and_error(
                LongStep(StepInterval(truth.frame, arb(left), arb(right)), start, 8).end, ratios[1]
            )
        )
    assert_slack(pairs, [24.271, 4.52])


def test_what_is_negligible_outside_is_bounded():
    truth, integrand = Truth(20, 300, 400, largest_exponent=0), Integrand(3, tilt=(-800, -600))
    tail = FarStart(truth.frame, walk_out(truth.frame, truth.frame.turning_point.mid(), 12))
    point, outside = real(tail.point), Outside(tail, integrand, 4)
    exact = truth.integral(integrand, mpmath.linspace(truth.end, point, 12), 1 / truth(point))
    outside._negligible, outside._tame = outside._negligible + outside._tame, []
    assert_slack([radius_and_error(outside.integral(integrand, arb(1), arb(1)), exact)], [216.58])
