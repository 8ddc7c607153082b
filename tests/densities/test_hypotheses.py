"""Each hypothesis about a density and its measures, with an input that breaks it."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS
from support import assert_near, ends, exact

import precise_entropy as pe
from precise_entropy import DomainError, Enclosure, Weight
from precise_entropy.balls.exact import Span
from precise_entropy.balls.products import Product
from precise_entropy.densities import Envelope, classical
from precise_entropy.densities.distributions import JacobiDistribution, LaguerreDistribution
from precise_entropy.functionals import shannon_entropy
from precise_entropy.quantum.oscillator import _frequency
from precise_entropy.quantum.uncertainty import Uncertainty

pytestmark = BOUND_TESTS
ZERO, ONE = Span.at(0), Span.at(1)


def between(lower, upper):
    return Enclosure(Fraction(lower), Fraction(upper), "test")


def span(lower, upper):
    return Span(Fraction(lower), Fraction(upper))


def test_a_ball_of_parameters_keeps_both_ends():
    assert classical.gegenbauer_density(2, between(1, 2)).factors[0].distribution.alpha == span("1/2", "3/2")
    scale = classical.laguerre_density(2, between(1, 2), whole=True).factors[0].envelope.scale()
    assert scale == Product.gamma(span(2, 3)) ** -1
    assert _frequency(between(2, 4), in_momentum=True) == span("1/4", "1/2")
    assert not JacobiDistribution(1, ONE, span(1, 2)).is_exact
    assert not JacobiDistribution(1, span(1, 2), ONE).is_exact


@pytest.mark.parametrize("exponent", [span(0, 1), span(-1, 0)])
def test_an_exponent_that_may_be_zero_is_not_dropped(exponent):
    envelope = Envelope(Product, ((0, exponent),))
    lower, upper = ends(envelope.mean_log(LaguerreDistribution(0, ZERO)))
    assert not envelope.is_constant and lower <= 0 <= upper and mpmath.euler <= float(upper - lower) < 0.6
    assert not Envelope(Product, quadratic=1).is_constant


def test_a_ball_of_exponents_need_not_be_symmetric():
    both = span(1, "9/8")
    lower, upper = ends(JacobiDistribution(0, both, both).mean_log_distances()[-1])
    assert lower <= exact(mpmath.log(2) + mpmath.digamma(2) - mpmath.digamma(4.125)) <= upper < lower + 1


@pytest.mark.parametrize(
    ("state", "base", "expected"),
    [
        (("laguerre-density", 0, 0), None, 1),
        (("laguerre-density", 0, 1), None, None),
        (("laguerre-density", 0, 0), Fraction(2), None),
        (("jacobi-density", 0, 1, 0), None, Fraction(1, 2)),
        (("hermite", 0), Fraction(2), 0),
        (("box-position", 1, "1/2"), None, -1),
        (("box-position", 1, "1/2"), Fraction(2), None),
    ],
)
def test_entropies_that_are_rational(state, base, expected):
    assert shannon_entropy(pe.density(*state)._density(), base).exact == expected


def test_only_the_degree_0_has_a_rational_mean_logarithm():
    whole = [classical.laguerre_density(1, 0, whole=True), classical.jacobi_density(1, 1, 0, whole=True)]
    assert [density.factors[0].envelope.exact_mean_log for density in whole] == [None, None]


@pytest.mark.parametrize(
    ("state", "point", "expected"),
    [
        (("laguerre", 1, 0), -1, 0),
        (("laguerre-density", 1, 0), 1, 0),
        (("jacobi-density", 0, "-1/2", 0), 0, 8**-0.5),
        (("oscillator", 0), 1, 1 / (mpmath.e * mpmath.sqrt(mpmath.pi))),
        (("laguerre-density", 0, 0), 1, 1 / mpmath.e),
        (("box-position", 1), "-1/2", 0),
        (("box-position", 1), "3/2", 0),
        (("box-momentum", 1), 0, 4 / mpmath.pi**3),
        (("box-momentum", 2), 1, 16 * mpmath.pi * (mpmath.sin(0.5) / (1 - 4 * mpmath.pi**2)) ** 2),
    ],
)
def test_a_value_at_a_point_is_exact_only_if_it_is(state, point, expected):
    found = pe.density(*state).pdf(point, digits=12)
    assert_near(found, expected, 1e-12)
    assert found.is_exact == (expected == 0)


@pytest.mark.parametrize(
    ("weight", "n", "point", "expected"),
    [
        (Weight("exp(x)", (0, 1), [(2, 1)]), 0, 2, 1),  # At a mass outside the support
        (Weight("cos(x)", (-1, 1)), 1, 0, 0),
        (Weight("1", (-1, 1)), 2, 0, Fraction(5, 4)),
        (Weight("2+x", (-1, 1)), 1, 0, Fraction(1, 11)),
        (Weight("1", (0, "pi")), 1, 1, 3 * (2 / mpmath.pi - 1) ** 2),
    ],
)
def test_a_weight_s_polynomial_at_a_point(weight, n, point, expected):
    assert_near(pe.density("weight", n, weight=weight).pdf(point, digits=12), expected, 1e-11)


def test_a_weight_s_density_at_its_zeros():
    assert pe.density("weight-density", 1, weight=Weight("sin(x)^2", (0, 1))).pdf(0).is_exact
    assert pe.density("weight-density", 1, weight=Weight("cos(x)", (-1, 1))).pdf(0).is_exact


def test_a_real_harmonic_on_its_axis():
    assert pe.density("spherical", 1, 1, real=True).pdf(0, 0, 1).is_exact


@pytest.mark.parametrize(
    "action",
    [
        lambda: pe.density("spherical", 2, 3),
        lambda: pe.density("hyperspherical", ()),
        lambda: pe.density("hyperspherical", (1, 2, 0)),
        lambda: pe.density("hydrogen-position-radial", 1, 0).pdf(-1),
    ],
)
def test_what_is_outside_the_domain(action):
    with pytest.raises(DomainError):
        action()


@pytest.mark.parametrize("margin", [between(0, 1), between(1, 1)])
def test_a_margin_is_saturated_only_if_it_is_exactly_zero(margin):
    assert not Uncertainty(1, *[margin] * 5).is_saturated


def test_a_symmetric_weight_alone_has_a_zero_at_its_centre():
    found = pe.density("weight-density", 1, weight=Weight("2+x", (-1, 1))).renyi("1/2", digits=8)
    root = mpmath.quad(lambda x: abs(6 * x - 1) * mpmath.sqrt((2 + x) / 44), [-1, 1 / mpmath.mpf(6), 1])
    assert_near(found, 2 * mpmath.log(root), 1e-7)


def test_a_radial_part_has_no_angular_gradient():
    assert pe.density("hydrogen-position-radial", 1, 0).fisher(method="witness").lower == 4
