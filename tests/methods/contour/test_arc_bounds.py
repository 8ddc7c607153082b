"""The inequalities of the circle as a sum."""

import math
from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, THIRD, assert_slack, real
from flint import arb
from oracles import mp

from precise_entropy.families import Gegenbauer, Jacobi
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour import arc, arc_bounds

pytestmark = BOUND_TESTS


def test_coefficient_size():
    def pair(lam):
        # For n = 1, P = 1 + t, L = 2/(λ+1) and p² dμ ∝ cos²θ sin^2λ θ dθ, with t = exp(2iθ).
        def mean(function):
            return mpmath.quad(
                lambda x: function(x) * mpmath.cos(x) ** 2 * mpmath.sin(x) ** (2 * lam),
                [0, 1.3, mpmath.pi / 2],
            )

        size = mean(lambda x: abs(mpmath.mpc(mpmath.log(abs(2 * mpmath.cos(x))), x))) / mean(lambda x: 1)
        return arc_bounds.coefficient_size(1, (arb(2) / (lam + 1)).log()), size

    assert_slack([pair(0), pair(100)], [3.5406, 2.0205])


def test_arc_tail():
    def pair(form, radius, terms):
        # The worst coefficients have the largest modulus, and the sign of their factor.
        first, second = (mpmath.sinpi(mp(x / 2)) for x in (form.a, form.b))
        total = sum(
            5 * abs(first + (-1) ** k * second) * mp(radius) ** mp(k - form.s) / mp(k - form.s)
            for k in range(terms, terms + 60)
        )
        return arc_bounds.arc_tail(form, arb(5), radius, terms), total / mpmath.pi

    both_negative = CircleForm(3, Fraction(3, 4), Fraction(2, 3))
    assert_slack(
        [
            pair(both_negative, Fraction(1, 100), 10),
            pair(CircleForm.of(Gegenbauer(3, THIRD)), Fraction(1, 2), 60),
        ],
        [1.009, 1.0171],
    )
    assert not arc_bounds.arc_tail(both_negative, arb(5), Fraction(1, 2), 8).is_finite()


def test_quotient_sum_error():
    # All the error sits at a k with |k − s| = 1/2, and each of 9 floors loses nearly a unit.
    assert_slack(
        [(arc_bounds.quotient_sum_error(arb(0.25), 9, arb(0.125)), 0.25 / 0.5 + 9 * 0.124)], [1.0056]
    )


def test_the_tail_beside_the_terms_that_it_stands_for():
    polynomial = Jacobi(2, THIRD, Fraction(-3, 4))
    form, log_norm = CircleForm.of(polynomial), polynomial.log_circle_norm()
    scale = -log_norm - form.log_mass()
    cut, whole = (arc.arc_sum(form, log_norm, scale, Fraction(1, 2), 100, terms) for terms in (9, 120))
    assert math.isclose(
        real(cut.rad()), real(arc.tail_bound(form, log_norm, Fraction(1, 2), 9)), rel_tol=1e-6
    )
    assert_slack([(cut.rad(), real(cut - whole))], [175.23])
