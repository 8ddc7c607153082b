"""Tests of `functionals.spread`, and of the closed forms that the densities give it."""

from fractions import Fraction

import mpmath
import pytest
import waves
from flint import arb
from oracles import mp
from support import assert_near

import precise_entropy as pe


@pytest.fixture(autouse=True)
def twenty_digits():
    with mpmath.workdps(20):
        yield


def family(name, n, *parameters):
    """The polynomial, its weight, and its support."""
    a, b = (*map(mp, parameters), 0, 0)[:2]
    if name == "jacobi":
        return (
            lambda x: mpmath.jacobi(n, a, b, x, zeroprec=200),
            lambda x: (1 - x) ** a * (1 + x) ** b,
            [-1, 0, 1],
        )
    if name == "laguerre":
        return lambda x: mpmath.laguerre(n, a, x, zeroprec=200), lambda x: x**a * mpmath.exp(-x), [0, 10, 120]
    return lambda x: mpmath.hermite(n, x, zeroprec=200), lambda x: mpmath.exp(-x * x), [-11, -3, 3, 11]


@pytest.mark.parametrize(
    "state",
    [
        ("jacobi", 3, 0, 0),
        ("jacobi", 2, 0, 4),
        ("jacobi", 3, 4, 0),
        ("jacobi", 3, 2, 6),
        ("jacobi", 0, 2, 4),
        ("laguerre", 3, 0),
        ("laguerre", 2, 4),
        ("hermite", 3),
    ],
)
def test_the_classical_families(state):
    polynomial, weight, points = family(*state)
    plain = waves.Wave(polynomial, weight, points)
    whole = waves.Wave(lambda x: polynomial(x) * weight(x) ** 0.5, lambda x: 1, points)
    variance = plain.mean(lambda x: x * x) - plain.mean(lambda x: x) ** 2
    for name, wave in ((state[0], plain), (f"{state[0]}-density", whole)):
        found = pe.density(name, *state[1:])
        assert found.fisher().is_exact and found.variance().is_exact
        assert_near(found.fisher(), wave.fisher(), "1e-12")
        assert found.fisher(method="witness").lower == found.fisher().lower
        assert_near(found.variance(), variance, "1e-12")


@pytest.mark.parametrize(
    ("name", "radial"),
    [
        ("hydrogen-position-nd", waves.hydrogen_position),
        ("hydrogen-momentum-nd", waves.hydrogen_momentum),
        ("oscillator-nd", waves.oscillator),
    ],
)
@pytest.mark.parametrize("mu", [(0,), (2,), (2, 1), (1, 1, 1)])
def test_a_central_state(name, radial, mu):
    wave, found = radial(3, mu[0], len(mu) + 1), pe.density(name, 3, mu)
    angular = pe.density("hyperspherical", mu).fisher().lower
    fisher = wave.fisher() + (mp(angular) * wave.mean(lambda r: r**-2) if angular else 0)
    assert_near(found.fisher(), fisher, "1e-11")
    assert_near(found.variance(), wave.mean(lambda r: r * r), "1e-11")


def test_a_harmonic():
    outer, inner = waves.polar(4, 2, 2), waves.polar(2, 1, 1)
    fisher = outer.fisher() + outer.mean(lambda t: mpmath.sin(t) ** -2) * inner.fisher()
    assert_near(pe.density("hyperspherical", "4:2:-1").fisher(), fisher, "1e-12")
    assert pe.density("spherical", 3, 2, real=True).fisher().lower == 48  # 4⟨L²⟩


def test_a_radial_part():
    found = pe.density("hydrogen-momentum-radial", 3, 1)
    assert_near(found.fisher(), waves.hydrogen_momentum(3, 1).fisher(), "1e-11")
    for measure in ("variance", "fisher-shannon", "cramer-rao"):
        with pytest.raises(ValueError, match="radial part"):
            found.measure(measure)


def test_the_well():
    wave = waves.Wave(lambda x: mpmath.sin(mpmath.pi * x), lambda x: 1, [0, 1, 2, 3])
    position, momentum = (pe.density(f"box-{space}", 3, width=3) for space in ("position", "momentum"))
    variance = wave.mean(lambda x: (x - 1.5) ** 2)
    assert_near(position.variance(), variance, "1e-16")
    assert_near(position.fisher(), wave.fisher(), "1e-15")
    assert_near(momentum.variance(), wave.fisher() / 4, "1e-15")
    assert_near(momentum.fisher(), 4 * variance, "1e-16")
    assert_near(position.lmc(), 3 / mpmath.e, "1e-18")


def test_the_complexities_of_the_ground_state_of_hydrogen():
    found = pe.density("hydrogen-position", 1, 0, 0, charge="7/3")
    assert_near(found.lmc(), mpmath.e**3 / 8, "1e-18")
    assert_near(found.fisher_shannon(), 2 * mpmath.e / mpmath.cbrt(mpmath.pi), "1e-18")
    assert found.cramer_rao().lower == found.cramer_rao().upper == 12


@pytest.mark.parametrize("method", ["auto", "phase"])
@pytest.mark.parametrize(
    ("state", "measure", "expected"),
    [
        (("oscillator-nd", 0, "0:0:0"), "fisher-shannon", 4),
        (("hermite-density", 0), "fisher-shannon", 1),
        (("spherical", 0, 0), "fisher-shannon", 0),
        (("hyperspherical", [5]), "lmc", 1),
        (("jacobi", 0, 3, "1/2"), "lmc", 1),
        (("oscillator-3d", 0, 0, 0), "cramer-rao", 9),
    ],
)
def test_the_least_complexities_are_exact(state, measure, expected, method):
    found = pe.density(*state).measure(measure, method=method)
    assert found.is_exact and found.lower == Fraction(expected)


def test_an_infinite_information_is_refused():
    with pytest.raises(pe.DivergenceError, match="0 or above 1, and one is 1/2"):
        pe.density("jacobi-density", 2, 3, "1/2").fisher()


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize("mu", [(0,), (1,), (0, 0), (1, 0), (3, -2), (3, 1, 0), (4, 2, 1, 1)])
@pytest.mark.parametrize("name", ["hydrogen-position-nd", "hydrogen-momentum-nd", "oscillator-nd"])
def test_the_witness_of_fishers_information(name, mu, real):
    scale = {"frequency" if name == "oscillator-nd" else "charge": "5/3"}
    found = pe.density(name, 6, mu, real=real, **scale)
    witness = found.fisher(method="witness")
    assert witness.method == "moments" and witness.lower == witness.upper == found.fisher().lower


def test_a_complexity_does_not_depend_on_a_doubtful_charge():
    assert pe.density("hydrogen-momentum", 2, 1, 0, charge=arb(2, 0.5)).cramer_rao().lower == 30
