"""How far E_n can move with a parameter."""

from fractions import Fraction

import mpmath
import numpy
import pytest
from bounding import BOUND_TESTS, assert_slack
from flint import arb
from scipy import special

import precise_entropy as pe
from precise_entropy.balls.exact import Span
from precise_entropy.functionals import bounds

pytestmark = BOUND_TESTS


def span(lower, upper):
    return Span(Fraction(lower), Fraction(upper))


def log_fourth(rule, polynomial):
    points, weights = rule
    square = polynomial(points) ** 2
    return numpy.log((weights @ square**2) * weights.sum() / (weights @ square) ** 2)


def test_jacobi_log_fourth():
    def pair(n, alpha, beta):
        sizes = (
            log_fourth(special.roots_jacobi(20, a, b), lambda x, a=a, b=b: special.eval_jacobi(n, a, b, x))
            for a in alpha
            for b in beta
        )
        return bounds.jacobi_log_fourth(n, span(*alpha), span(*beta)), max(sizes)

    assert_slack([pair(1, (-0.999, -0.998), (0, 0.25)), pair(3, (2, 2.5), (-0.5, 0.25))], [1.1493, 2.5414])


def test_laguerre_log_fourth():
    def pair(n, alpha):
        sizes = (
            log_fourth(special.roots_genlaguerre(20, a), lambda x, a=a: special.eval_genlaguerre(n, a, x))
            for a in alpha
        )
        return bounds.laguerre_log_fourth(n, span(*alpha)), max(sizes)

    assert_slack([pair(1, (-0.999, -0.998)), pair(3, (2, 2.5))], [2.3285, 3.7185])


def entropy_of_degree_1(alpha):
    """Laguerre's, with p_1² = (x − α − 1)²/(α + 1). The variable u = x^(α+1) removes the singularity at 0."""
    order = mpmath.mpf(alpha) + 1

    def integrand(u):
        x = u ** (1 / order)
        square = (x - order) ** 2 / order
        return -square * mpmath.log(square) * mpmath.exp(-x) if square else 0

    return mpmath.quad(
        integrand, [0, order**order, (order + 9) ** order, (order + 70) ** order]
    ) / mpmath.gamma(order + 1)


def test_entropy_change():
    def pair(alpha, radius):
        # For degree 1, ∫p⁴ dμ = 3 + 6/(α + 1).
        bound = bounds.entropy_change(
            arb(3 + 6 / (alpha - radius + 1)).log(), span(alpha - radius, alpha + radius)
        )
        return bound, entropy_of_degree_1(alpha - radius) - entropy_of_degree_1(alpha)

    assert_slack([pair(-0.75, 2**-6), pair(1, 2**-6)], [282.4, 1085.5])


@pytest.mark.parametrize(("most_values", "slacks"), [(0, [6611.4, 3915.1]), (200, [1.0038, 5.6493])])
def test_the_entropy_of_a_ball_is_widened_by_each_exponent(monkeypatch, most_values, slacks):
    monkeypatch.setattr("precise_entropy.functionals.family.MAX_BALL_VALUES", most_values)

    def pair(function, *exponents):
        try:
            found = function(2, *(arb(middle, radius) for middle, radius in exponents), digits=2)
        except pe.PrecisionError as error:
            found = error.best
        middle, corner = (function(2, *(Fraction(m + k * r) for m, r in exponents)) for k in (0, 1))
        return found.radius, corner.midpoint - middle.midpoint

    pairs = [pair(pe.laguerre_entropy, (0.5, 2**-8)), pair(pe.jacobi_entropy, (0.25, 2**-8), (3, 2**-9))]
    assert_slack(pairs, slacks)
