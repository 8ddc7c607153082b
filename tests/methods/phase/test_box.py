"""Tests of `methods.phase.box` and its bounds."""

import cmath
from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, circle, largest, radius_and_error, real
from flint import arb
from oracles import mp
from support import assert_agree, assert_near

import precise_entropy as pe
from precise_entropy.integration.integrands import MASS, Integrand
from precise_entropy.methods.phase import box_bounds as bounds
from precise_entropy.methods.phase.box import Box

pytestmark = BOUND_TESTS
ENTROPY = Integrand(has_log=True)


def test_the_size_near_a_point():
    def size(t):
        return 3 / (t * (t + 0.01)) ** 2

    here, points = arb(size(8.0)), circle(6, 8)
    pairs = [(bounds.largest_near(here, arb(1.5), False, 0), largest(lambda t: size(t) ** 1.5, points))]
    pairs.append(
        (bounds.largest_near(here, arb(1), True, 4), largest(lambda t: size(t) * cmath.log(size(t)), points))
    )
    assert_slack(pairs, [1.0113, 10.087])


def test_the_rest_of_the_series():
    pairs = [(bounds.series_rest(arb(1.5), arb(0.125), 2, None), (1 - 0.125) ** -3 - 1 - 3 * 0.125)]
    pairs.append(
        (bounds.series_rest(arb(1), arb(0.125), 1, arb(-3)), (-3 - 2 * mpmath.log(0.875)) / 0.875**2 + 3)
    )
    assert_slack(pairs, [5.6636, 21.974])


@pytest.mark.parametrize("n", [1, 2, 7, 51, 52, 10**30 + 1])
def test_the_mass_is_1(n):
    assert_near(Box(n, MASS, 70).integral(18), 1, "1e-19")


@pytest.mark.parametrize("n", [1, 4, 1001])
def test_the_square_has_a_closed_form(n):
    # By Parseval, ∫γ² = (1/3 + 5/(2π²n²))/(2π).
    assert_near(
        pe.density("box-momentum", n).onicescu(),
        (1 / mp(3) + 2.5 / (mpmath.pi * n) ** 2) / (2 * mpmath.pi),
        "1e-29",
    )


def test_the_entropy_tends_to_that_of_two_peaks():
    assert_near(
        pe.density("box-momentum", 10**40).entropy(),
        mpmath.log(4 * mpmath.pi) + 2 * (1 - mpmath.euler),
        "1e-28",
    )


def test_a_slow_tail_does_not_depend_on_where_the_average_starts():
    integrand = Integrand(Fraction(251, 1000))
    assert_agree(*(Box(41, integrand, 50).integral(arches) for arches in (14, 25)), "1e-11")


def test_few_arches():
    exact = -real(pe.density("box-momentum", 1).entropy())
    assert_slack(
        [
            radius_and_error(Box(1, ENTROPY, 40).integral(3), exact),
            radius_and_error(Box(30, MASS, 40).integral(3), 1),
        ],
        [89546, 1.5598e5],
    )


def test_few_nodes_and_terms():
    box = Box(30, ENTROPY, 0)

    def mean(side, t):
        size = mpmath.pi * 225 / (t * (30 * mpmath.pi + side * t)) ** 2
        return size * (mpmath.log(size) / 2 + 0.5 - mpmath.log(2))

    pairs = [
        radius_and_error(
            box._last_mean(arb(100)), mpmath.quad(lambda t: mean(1, t), [100, 1000, mpmath.inf])
        ),
        radius_and_error(
            sum(box._means(arb(10), arb(30), -1, 12)), mpmath.quad(lambda t: mean(-1, t), [10, 30])
        ),
    ]
    assert_slack(pairs, [85.316, 1.8332e6])
