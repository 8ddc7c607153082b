"""Whole values of typed states, beside numbers that were found in other ways."""

from fractions import Fraction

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
        ("25/2*(1-exp(-x))^2", LINE, 2, "9.37500000000", ["0.994516345219", "2.23271045699"]),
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
