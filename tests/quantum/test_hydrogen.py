"""Tests of `quantum.hydrogen`."""

import mpmath
import pytest
from mpmath import digamma, factorial, inf, log, pi
from oracles import gegenbauer, laguerre, normalised_entropy, real_roots
from support import assert_near

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("forty_digits")


@pytest.mark.parametrize(("n", "l"), [(3, 0), (4, 1), (5, 3)])
def test_hydrogen_wave_functions(n, l):
    polynomial = laguerre(n - l - 1, 2 * l + 1)
    points = [0, *(x * n / 2 for x in real_roots(polynomial, n - l - 1)), 4 * n * n, inf]
    expected = normalised_entropy(
        lambda r: r**l * mpmath.exp(-r / n) * polynomial(2 * r / n), lambda r: r * r, points
    )
    assert_near(pe.hydrogen_position_entropy(n, l, 0, part="radial"), expected, "1e-17")

    polynomial = gegenbauer(n - l - 1, l + 1)
    points = [0, *(mpmath.sqrt((1 + x) / (1 - x)) / n for x in real_roots(polynomial, n - l - 1)), inf]

    def momentum(p):
        q = (n * p) ** 2
        return p**l / (1 + q) ** (l + 2) * polynomial((q - 1) / (q + 1))

    assert_near(
        pe.hydrogen_momentum_entropy(n, l, 0, part="radial"),
        normalised_entropy(momentum, lambda p: p * p, points),
        "1e-17",
    )


def test_ground_states():
    assert_near(pe.hydrogen_position_entropy(1, 0, 0), 3 + log(pi), "1e-29")
    assert_near(pe.hydrogen_momentum_entropy(1, 0, 0), log(32 * pi**2) - mpmath.mpf(10) / 3, "1e-29")
    assert_near(pe.oscillator_3d_entropy(0, 0, 0), 3 * (1 + log(pi)) / 2, "1e-29")


@pytest.mark.parametrize("n", [2, 7, 200])
def test_circular_states(n):
    # ρ = (r sin θ/n)^(2n−2) exp(−2r/n)/(π n⁴ (n−1)!²)
    expected = 2 * n + 1 + log(pi * n**4 * factorial(n - 1) ** 2) - (n - 1) * (digamma(n) + digamma(n + 1))
    assert_near(pe.hydrogen_position_entropy(n, n - 1, n - 1), expected, "1e-28")


def test_charge_and_parts():
    for function, sign in ((pe.hydrogen_position_entropy, -1), (pe.hydrogen_momentum_entropy, 1)):
        whole = mpmath.mpf(function(4, 2, -1, digits=35))
        assert_near(function(4, 2, 1, "7/2"), whole + sign * 3 * log(3.5), "1e-28")
        assert_near(
            function(4, 2, 1, part="radial"),
            whole - mpmath.mpf(pe.spherical_entropy(2, 1, digits=35)),
            "1e-28",
        )
        assert function(4, 2, 1, part="angular") == pe.spherical_entropy(2, 1)
