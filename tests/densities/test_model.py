"""A density's description is the density itself: with its envelope and its measure it has mass 1."""

import mpmath
import pytest
from bounding import real
from mpmath import inf, pi
from oracles import mp

from precise_entropy.densities import classical
from precise_entropy.quantum import harmonics, hydrogen, oscillator

CASES = {
    "jacobi": (classical.jacobi_density(2, "1/2", 3, whole=True), lambda x: 1, [-1, 1]),
    "laguerre": (classical.laguerre_density(2, "3/2", whole=True), lambda x: 1, [0, 9, inf]),
    "hermite": (classical.hermite_density(3, whole=True), lambda x: 1, [-inf, 0, inf]),
    # The measures: sin θ dθ; r² dr for x = 2Zr/n; p² dp for p² = (Z/n)²(1 − x)/(1 + x); r² dr for x = r²
    "polar": (harmonics.spherical_density(4, 2), lambda x: 1, [-1, 1]),
    "position": (hydrogen.radial_position_density(4, 1, 2), lambda x: x * x, [0, 9, inf]),
    "momentum": (
        hydrogen.radial_momentum_density(4, 1, 2),
        lambda x: (1 - x) ** 0.5 / (1 + x) ** 2.5 / 8,
        [-1, 1],
    ),
    "oscillator": (oscillator.radial_density(2, 1), lambda x: x**0.5 / 2, [0, 9, inf]),
}


@pytest.mark.parametrize("name", CASES)
def test_the_mass_and_the_mean_logarithm(name, high_precision):
    density, measure, points = CASES[name]
    distribution, envelope = density.factors[-1].distribution, density.factors[-1].envelope
    monic = [mp(str(c)) for c in reversed(distribution.polynomial.exact_monic().coeffs())]
    scale, norm = real(envelope.scale().log()), mp(distribution.polynomial.exact_monic_norm())

    def log_envelope(x):
        powers = sum(mp(exponent.lower) * mpmath.log(abs(x - point)) for point, exponent in envelope.powers)
        return scale + powers - envelope.linear * x - envelope.quadratic * x * x

    def mean(function):
        return mpmath.quad(
            lambda x: (
                function(x) * mpmath.polyval(monic, x) ** 2 / norm * mpmath.exp(log_envelope(x)) * measure(x)
            ),
            points,
        )

    assert mean(lambda x: 1) == pytest.approx(1, abs=1e-20)
    assert mean(log_envelope) == pytest.approx(real(envelope.mean_log(distribution)), abs=1e-20)


def test_the_azimuth_is_uniform(high_precision):
    azimuth = harmonics.spherical_density(4, 2).factors[0]
    assert azimuth.distribution is None and real(azimuth.envelope.mean_log(None)) == pytest.approx(
        -mpmath.log(2 * pi)
    )
