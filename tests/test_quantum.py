"""Quantum states against closed forms and mpmath's quadrature of the wave functions."""

import json

import mpmath
import pytest
from mpmath import digamma, factorial, inf, log, pi
from support import assert_agree, assert_near, cli, entropy_integral, exact, real_roots

import precise_entropy as pe


@pytest.fixture(autouse=True)
def forty_digits():
    with mpmath.workdps(40):
        yield


def value(enclosure):
    return mpmath.mpf(enclosure)


def normalised_entropy(amplitude, measure, points):
    with mpmath.workdps(22):
        norm = mpmath.quad(lambda x: amplitude(x) ** 2 * measure(x), points)
        return entropy_integral(lambda x: amplitude(x) ** 2 / norm, measure, points)


def laguerre(n, alpha):
    return lambda x: mpmath.laguerre(n, alpha, x, zeroprec=300)


def gegenbauer(n, lam):
    return lambda x: mpmath.gegenbauer(n, lam, x, zeroprec=300) if x or n % 2 == 0 else 0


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


def test_oscillator_wave_functions():
    polynomial = laguerre(3, 2.5)
    points = [0, *map(mpmath.sqrt, real_roots(polynomial, 3)), 8, inf]
    expected = normalised_entropy(
        lambda r: r * r * mpmath.exp(-r * r / 2) * polynomial(r * r), lambda r: r * r, points
    )
    assert_near(pe.oscillator_3d_entropy(3, 2, 1, part="radial"), expected, "1e-17")
    points = [-inf, *real_roots(lambda x: mpmath.hermite(4, x), 4), inf]
    expected = normalised_entropy(
        lambda x: mpmath.hermite(4, x, zeroprec=300) * mpmath.exp(-x * x / 2), lambda x: 1, points
    )
    assert_near(pe.oscillator_entropy(4), expected, "1e-17")


def test_whole_densities():
    def jacobi(x):
        return mpmath.jacobi(3, 0.25, 2, x, zeroprec=300)

    expected = normalised_entropy(
        lambda x: jacobi(x) * (1 - x) ** 0.125 * (1 + x), lambda x: 1, [-1, *real_roots(jacobi, 3), 1]
    )
    assert_near(pe.jacobi_entropy(3, "1/4", 2, density=True), expected, "1e-17")
    polynomial = laguerre(2, 1.5)
    expected = normalised_entropy(
        lambda x: polynomial(x) * x**0.75 * mpmath.exp(-x / 2),
        lambda x: 1,
        [0, *real_roots(polynomial, 2), inf],
    )
    assert_near(pe.laguerre_entropy(2, "3/2", density=True), expected, "1e-17")
    assert_near(pe.gegenbauer_entropy(0, 0, density=True), log(pi / 2), "1e-30")
    assert_near(pe.gegenbauer_entropy(5, 0, density=True), log(pi) - 1 - mpmath.mpf(1) / 10, "1e-30")


def test_hyperspherical_harmonics():
    assert_agree(pe.hyperspherical_entropy([7, -3]), pe.spherical_entropy(7, 3, method="quadrature"), "1e-29")
    for dimension in (2, 3, 4, 9):
        area = 2 * pi ** (dimension / 2) / mpmath.gamma(dimension / 2)
        assert_near(pe.hyperspherical_entropy([0] * (dimension - 1)), log(area), "1e-29")
    expected = log(2 * pi)
    for degree, lam, power, sines in ((2, 4.5, 3, 3), (2, 2, 1, 2), (0, 1.5, 1, 1)):
        polynomial = gegenbauer(degree, lam)
        points = [0, *sorted(map(mpmath.acos, real_roots(polynomial, degree))), pi]
        expected += normalised_entropy(
            lambda t, p=polynomial, k=power: p(mpmath.cos(t)) * mpmath.sin(t) ** k,
            lambda t, k=sines: mpmath.sin(t) ** k,
            points,
        )
    assert_near(pe.hyperspherical_entropy("5:3:1:1"), expected, "1e-17")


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
        whole = value(function(4, 2, -1, digits=35))
        assert_near(function(4, 2, 1, "7/2"), whole + sign * 3 * log(3.5), "1e-28")
        assert_near(
            function(4, 2, 1, part="radial"), whole - value(pe.spherical_entropy(2, 1, digits=35)), "1e-28"
        )
        assert function(4, 2, 1, part="angular") == pe.spherical_entropy(2, 1)


@pytest.mark.parametrize("half", [1, 4, 20])
def test_hermite_and_laguerre(half):
    assert_agree(
        pe.hermite_entropy(2 * half, method="quadrature"),
        pe.laguerre_entropy(half, "-1/2", method="quadrature"),
        "1e-28",
    )


def test_uncertainty():
    found = pe.uncertainty("hydrogen", n=1, l=0, m=0, charge=92)
    assert_near(found.margin, log(32) - mpmath.mpf(10) / 3, "1e-30")
    assert_near(found.total, value(found.position) + value(found.momentum), "1e-28")
    assert not found.is_saturated and found.dimension == 3
    assert (
        pe.uncertainty("oscillator", 0).is_saturated and pe.uncertainty("oscillator-3d", 0, 0, 0).is_saturated
    )
    assert pe.uncertainty("oscillator-3d", 0, 1, 0).margin.lower > 0
    assert_near(pe.uncertainty("oscillator", n=1).margin, 2 * (log(2) + mpmath.euler - 1), "1e-30")


def test_uncertainty_command():
    assert "exactly zero" in cli("uncertainty oscillator --n 0").out
    found = json.loads(cli("uncertainty hydrogen --n 1 --l 0 --m 0 --json").out)
    assert (
        exact(found["margin"]["lower"])
        < exact(log(32) - mpmath.mpf(10) / 3)
        < exact(found["margin"]["upper"])
    )
