"""A parameter that is a ball gets a result about as wide as the true range."""

import itertools
from fractions import Fraction

import mpmath
import pytest
from flint import arb
from support import assert_digits, exact

import precise_entropy as pe
from precise_entropy.functionals import family


def best(function, *arguments, **options):
    with pytest.raises(pe.PrecisionError, match="30 digits") as caught:
        function(*arguments, **options)
    return caught.value.best


def excess(found, values):
    """How many times as wide as the values it is. It must hold them."""
    assert all(value in found for value in values)
    return 2 * found.radius / (max(v.midpoint for v in values) - min(v.midpoint for v in values))


@pytest.mark.parametrize(
    ("function", "n", "parameters", "options", "most"),
    [
        (pe.gegenbauer_entropy, 200, [(1.5, 2**-13)], {}, 1.05),
        (pe.gegenbauer_entropy, 5, [(0, 0.125)], {}, 1.1),  # The maximum is inside.
        (pe.laguerre_entropy, 3, [(0, 0.75)], {"density": True}, 1.05),
        (pe.jacobi_entropy, 3, [(2, 0), (-0.5, 2**-6)], {"base": 2, "density": True}, 1.05),
        (pe.jacobi_entropy, 3, [(2, 2**-30), (-0.5, 0)], {}, 1.05),
        (pe.jacobi_entropy, 2, [(2, 2**-10), (0.5, 2**-11)], {}, 8),
    ],
)
def test_the_result_is_close_to_the_range(function, n, parameters, options, most):
    found = best(function, n, *(arb(*one) for one in parameters), **options)
    axes = [{Fraction(m) + Fraction(r) * k / 6 for k in (-6, -1, 3, 6)} for m, r in parameters]
    values = [function(n, *point, digits=16, **options) for point in itertools.product(*axes)]
    assert excess(found, values) < most


def test_against_the_entropy_of_the_gamma_distribution():
    found = best(pe.laguerre_entropy, 0, arb(1, 0.5), density=True)
    low, high = (exact(a + mpmath.loggamma(a) + (1 - a) * mpmath.digamma(a)) for a in (1.5, 2.5))
    assert low - Fraction(1, 100) < found.lower <= low and high <= found.upper < high + Fraction(1, 100)


def test_digits_that_the_range_decides_are_returned():
    assert_digits(pe.gegenbauer_entropy(20, arb(1, 2**-20), digits=4), "-0.95238")  # −n/(n + 1)


def test_a_method_that_serves_only_at_the_midpoint_keeps_its_result():
    found = best(pe.gegenbauer_entropy, 20, arb(1, 2**-20), method="closed-form")
    assert Fraction(-20, 21) in found and 1e-4 < found.radius < 1


@pytest.mark.parametrize(("limit", "value"), [("MAX_BALL_VALUES", 2), ("MAX_COST", 1e-5)])
def test_a_curve_past_a_limit_is_not_drawn(limit, value, monkeypatch):
    monkeypatch.setattr(family, limit, value)
    found = best(pe.gegenbauer_entropy, 20, arb(1, 2**-20))
    assert Fraction(-20, 21) in found and 1e-4 < found.radius < 1
