"""Tests of `methods.contour.arc`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, THIRD, assert_decides, assert_slack, radius_and_error
from flint import arb, fmpz_poly
from oracles import LEGENDRE_10, mp

from precise_entropy.balls.convert import ball
from precise_entropy.balls.fixed import FixedSeries
from precise_entropy.families import Gegenbauer, Jacobi
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour import arc
from precise_entropy.methods.contour import method as contour

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("terms", [12, 15, 30])
def test_arc_tail(terms):
    polynomial = Gegenbauer(10, Fraction(1, 2))
    form, log_norm, root = CircleForm.of(polynomial), polynomial.log_circle_norm(), Fraction(3, 4)
    log_scale = -log_norm - form.log_mass()
    total = arc.arc_sum(form, log_norm, log_scale, root * root, 100, terms) + contour.slit_sum(
        form, log_scale, root, 100
    )
    assert_decides(log_norm + 2 * total, LEGENDRE_10, 20)


def test_arc_rounding():
    form, coefficients = CircleForm.of(Gegenbauer(3, THIRD)), [Fraction(1, k + 3) for k in range(9)]
    truth = mpmath.sinpi(mp(THIRD)) * mp(sum(c / (k - 3 - THIRD) for k, c in enumerate(coefficients)))
    exact_integers = FixedSeries(fmpz_poly([int(c * 2**10) for c in coefficients]), 10, 9, arb(0))
    stored = [Fraction(int(c * 2**10), 2**10) for c in coefficients]
    rounded_truth = mpmath.sinpi(mp(THIRD)) * mp(sum(c / (k - 3 - THIRD) for k, c in enumerate(stored)))
    assert_decides(arc._weighted_sum(form, exact_integers), rounded_truth, 0.1, "1e-5")
    assert_decides(
        arc._weighted_sum(form, FixedSeries.from_balls(list(map(ball, coefficients)), 10, 9)),
        truth,
        0.3,
        "1e-5",
    )


def test_the_size_of_the_rounding():
    form, stored = CircleForm.of(Jacobi(1, THIRD, Fraction(-3, 4))), [341, -256, 204, 170, -146, 128]
    first, second = (mpmath.sinpi(mp(x / 2)) for x in (form.a, form.b))
    true = [c / 2**10 + (k == 2) / 2**8 for k, c in enumerate(stored)]
    truth = sum(c * (first + (-1) ** k * second) / mp(k - form.s) for k, c in enumerate(true))
    assert_slack(
        [radius_and_error(arc._weighted_sum(form, FixedSeries(fmpz_poly(stored), 10, 6, arb(2**-8))), truth)],
        [14.375],
    )
