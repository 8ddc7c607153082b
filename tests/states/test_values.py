"""Whole values of typed states, beside numbers that were found in other ways."""

import math
from fractions import Fraction

import mpmath
import pytest
from support import assert_agree, assert_digits, assert_near

import precise_entropy as pe

LINE, HALF_LINE = ("-inf", "inf"), (0, "inf")


def both(formula, support, kind="potential", **numbers):
    typed = {kind: (pe.Potential if kind == "potential" else pe.Wave)(formula, support)}
    return [pe.density(f"state-{space}", **typed, **numbers) for space in ("position", "momentum")]


@pytest.mark.parametrize(
    ("formula", "support", "level", "energy", "entropies"),
    [
        ("x^4", LINE, 0, "0.66798625915577710827", ["0.79279880883910475250", "1.3593763401331738549"]),
        ("25/2*(1-exp(-x))^2", LINE, 2, "9.3750000", ["0.99451635", "2.2327105"]),
        ("-exp(-r/10)/r", HALF_LINE, 0, "-0.407058030613", ["4.17125920985", "2.39785996842"]),
        ("-1/r", (0, 2), 0, "-0.12500000", ["2.3966692", "4.0993064"]),
    ],
)
def test_values_from_expansions_in_a_basis(formula, support, level, energy, entropies):
    spaces, digits = both(formula, support, level=level), len(entropies[1]) - 1
    for density, expected in zip(spaces[::-1], entropies[::-1], strict=True):
        assert_digits(density.entropy(digits=digits), expected)
    assert_digits(spaces[0].energy(digits=digits), energy)


def test_a_potential_and_its_wave_function_confirm_each_other():
    solved, typed = both("-3/cosh(x)^2", LINE, level=1), both("tanh(x)/cosh(x)", LINE, "wave")
    for one, other, expected in zip(solved, typed, ["1.541573864", "1.415702491"], strict=True):
        assert_agree(one.entropy(digits=10), other.entropy(digits=10), "1e-10")
        assert_digits(other.entropy(digits=10), expected)
    assert_near(solved[0].energy(digits=10), Fraction(-1, 2), "1e-10")


def assert_same(typed, own, names, digits=6):
    for name, *order in map(str.split, names):
        found, expected = (getattr(one, name)(*order, digits=digits) for one in (typed, own))
        assert_agree(found, expected, max(abs(expected.upper), 1) / 10**digits)


@pytest.mark.parametrize("real", [False, True])
def test_hydrogen_gives_our_own_values(real):
    numbers = {"l": 1, "m": -1, "real": real}
    for typed, space in zip(
        both("-1/r", HALF_LINE, level=1, **numbers), ["position", "momentum"], strict=True
    ):
        own = pe.density(f"hydrogen-{space}", n=3, **numbers)
        assert_same(typed, own, ["renyi 3/5", "entropy", "onicescu", "fisher", "variance"])
        assert_agree(typed.pdf((0, "1/3", "1/5"), digits=5), own.pdf((0, "1/3", "1/5"), digits=5), "1e-6")


def test_the_oscillator_and_the_well_give_our_own_values():
    heavy = pe.Potential("(x-3)^2", LINE, mass=2)
    typed = pe.density("state-momentum", potential=heavy, level=5)
    assert_same(typed, pe.density("oscillator", n=5, frequency="1/2"), ["entropy", "tsallis 3", "fisher"])
    for typed, space in zip(both("0", (1, 3), level=2), ["position", "momentum"], strict=True):
        assert_same(typed, pe.density(f"box-{space}", n=3, width=2), ["entropy", "variance"])


def test_fisher_in_momentum_with_a_phase_that_varies():
    """For Morse's ground state exp(x − e^x), φ is a multiple of Γ(1 − ip), and |Γ|² is πp/sinh πp."""

    def integrand(p):
        return 2 * p / mpmath.sinh(mpmath.pi * p) * (1 / p - mpmath.pi * mpmath.coth(mpmath.pi * p)) ** 2

    expected = 2 * mpmath.quad(integrand, [0, 1, 4, 14], method="gauss-legendre")
    assert_near(both("exp(x-exp(x))", LINE, "wave")[1].fisher(digits=7), expected, "1e-7")


def test_a_close_pair_is_told_apart():
    lower, upper = (both("x^4-10*x^2", LINE, level=n)[0].energy(digits=12) for n in (0, 1))
    assert 5.3e-8 < upper - lower < 5.4e-8


@pytest.mark.parametrize(
    ("formula", "function", "support", "level"),
    [
        ("x^4-6*x^2+x/5", lambda x: x**4 - 6 * x * x + x / 5, (-6, 6), 9),
        ("x^2/2+3*cos(2*x)", lambda x: x * x / 2 + 3 * math.cos(2 * x), (-1, 2), 20),
        ("-1/r+r", lambda r: -1 / r + r + 1 / r**2, (0.5, 3), 2),
    ],
)
def test_energies_beside_pyslise(formula, function, support, level):
    """It solves −u″ + 2V·u = 2E·u between walls, in floats."""
    pyslise = pytest.importorskip("pyslise")
    solver = pyslise.Pyslise(lambda x: 2 * function(x), *support, tolerance=1e-10)
    ((_, twice),) = solver.eigenvaluesByIndex(level, level + 1, (0, 1))
    potential = pe.Potential(formula, map(str, support))
    numbers = {"level": level} | ({"l": 1} if potential.is_central else {})
    assert_near(
        pe.density("state-position", potential=potential, **numbers).energy(digits=10), twice / 2, "1e-7"
    )


def shipped(name, column, **parameters):
    table = pe.reference_table(f"state_{name}")
    return table.enclosure(column=column, **parameters)


def test_the_reference_tables():
    """Beside expansions in a basis. At R = 6, the 2p state is hydrogen's 3p up to its node."""
    assert_digits(shipped("quartic", "S_p", level=0), "1.3593763401331738548586185")
    assert_digits(shipped("yukawa", "S_p", level=0, a="1/10"), "2.3978599684153198979900608")
    assert_digits(shipped("confined_hydrogen", "S_p", level=0, R=2), "4.0993064425")
    assert_near(shipped("confined_hydrogen", "E", level=0, l=1, R=6), Fraction(-1, 18), "1e-20")


def test_the_table_of_morse_beside_its_known_transform():
    """At the level 2 the state is z^(5/2)·exp(−z/2)·L_2^5(z), with z = 10·exp(−x)."""

    def shape(p):
        s = 2.5 + 1j * p
        return mpmath.gamma(s), 21 - 14 * s + 2 * s * (s + 1), s

    def density(p):
        front, polynomial, _ = shape(p)
        return abs(front * polynomial) ** 2

    def fisher(p):
        _, polynomial, s = shape(p)
        return 4 * density(p) * (mpmath.digamma(s) + (4 * s - 12) / polynomial).imag ** 2

    top, mass = (mpmath.quad(f, [0, 2, 4, 8, 20], method="gauss-legendre") for f in (fisher, density))
    assert_near(shipped("morse", "F_p", level=2, D="25/2"), top / mass, "1e-12")
