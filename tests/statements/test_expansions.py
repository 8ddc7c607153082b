"""Expansions against single values, closed forms, and coefficients that were fitted at high degrees."""

import json
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from oracles import mp
from support import assert_digits, assert_near, assert_refused, cli

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("forty_digits")


def expand(lam, terms, start, digits=30):
    return pe.expansion("gegenbauer", lam=lam, terms=terms, start=start, digits=digits)


def scaled_remainder(found, n):
    size = n + found.lam
    series = sum(c.midpoint / size**k for k, c in enumerate(found.coefficients))
    return abs(pe.gegenbauer_entropy(n, found.lam, digits=30).midpoint - series) * size**found.terms


def assert_sharp(found, best):
    assert found.least_constant <= best <= found.constant <= Fraction("1.02") * best


@pytest.mark.parametrize(
    ("lam", "c_1", "c_2", "c_3", "c_4", "c_5"),
    [
        ("1/2", "0.0984724322754", "1/8", "-0.00820603602295", "-1/64", "0.00290042241"),
        ("3/2", "2.82607557825", "-9/8", "0.706518894562", "-27/64", "0.182558441"),
        ("-1/4", "0.0649921093553", "5/64", "0.00677001139118", "25/2048", "-0.000395232803"),
    ],
)
def test_the_fitted_coefficients(lam, c_1, c_2, c_3, c_4, c_5):
    """The first one that is left out is the best constant, from a high start."""
    found = expand(lam, 5, 10**9, 12)
    assert_digits(found.coefficients[1], c_1)
    assert_near(found.coefficients[2], c_2, 0)
    assert_digits(found.coefficients[3], c_3)
    assert_near(found.coefficients[4], c_4, 0)
    assert_sharp(found, abs(Fraction(c_5)))


def test_legendre_from_below_the_far_fit():
    """N² times the remainder rises towards 1/8."""
    found = expand("1/2", 2, 700, 12)
    assert (found.least_constant, found.constant) == (Decimal("0.124"), Decimal("0.126"))
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(("terms", "start"), [(1, 700), (4, 0)])
def test_the_constant_is_the_greatest_remainder(terms, start):
    found = expand(2, terms, start, 24)
    degrees = [*range(start, start + 20), 300, 1000, 5000, 10**5]
    assert_sharp(found, max(scaled_remainder(found, n) for n in degrees if n >= start))
    assert_near(found.coefficients[0], -1 - mpmath.log(3), "1e-23")


def test_a_constant_that_is_reached_at_the_start():
    """At this λ the slope is nearly 0, so the remainder falls like 1/N."""
    found = expand("0.35868802", 1, 2000, 12)
    assert_sharp(found, scaled_remainder(found, 2000))


@pytest.mark.parametrize(("lam", "start"), [("-0.49", 10**4), (20, 10**5)])
def test_a_call_encloses_the_single_value(lam, start):
    found = expand(lam, 3, start, 22)
    for n in (start, 37 * start + 1):
        value, near = pe.gegenbauer_entropy(n, lam), found(n)
        assert near.lower < value.lower and value.upper < near.upper
        assert near.radius < Fraction("1.03") * scaled_remainder(found, n) / (n + found.lam) ** 3


def test_a_call_takes_the_ends_of_wide_coefficients():
    third = pe.Enclosure(Fraction(1), Fraction(3), "test", 1)
    found = pe.Expansion(Fraction(1, 2), 1, (third, third), Decimal(25), Decimal(1))
    assert (found(2).lower, found(2).upper) == (Fraction(-13, 5), Fraction(41, 5))
    with pytest.raises(pe.DomainError):
        found(0)


def test_chebyshev_polynomials_have_no_remainder():
    first, second = expand(0, 4, 1), expand(1, 4, 0)
    assert first.constant == second.constant == 0 and expand(1, 1, 0).constant == 1
    assert_near(first(7), mpmath.log(2) - 1, "1e-29")
    assert_near(second(7), Fraction(-7, 8), 0)
    assert repr(second) == "<Expansion of gegenbauer: lambda = 1, 4 terms, constant 0 from n = 0>"


def test_the_command_as_text():
    ran = cli("expansion gegenbauer --lambda -1/4 --from 1e6 --digits 6")
    assert ran.code == 0 and ran.out.splitlines() == [
        "c_0  -0.472656",
        "c_1  0.0649921",
        "c_2  0.0781250",
        "|E_n - sum of c_k/N^k| <= 0.00678/N^3 for every n >= 1000000, where N = n - 1/4",
        "no constant below 0.00677 holds",
    ]


def test_the_command_as_json():
    found = json.loads(cli("expansion gegenbauer --lambda 2 --terms 2 --from 1e6 --digits 8 --json").out)
    slope = found.pop("coefficients")[1]
    assert slope["value"] == "5.6109439" and mp(slope["lower"]) < 13 - mpmath.e**2 < mp(slope["upper"])
    assert found == {
        "quantity": "gegenbauer",
        "parameters": {"lambda": "2"},
        "terms": 2,
        "start": "1000000",
        "digits": 8,
        "constant": "4.01",
        "least_constant": "3.99",
    }


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("hermite --lambda 1", "has no expansion"),
        ("gegenbauer --lambda -1/2", "-1/2"),
        ("gegenbauer --lambda 1/2 --terms 0", "terms"),
        ("gegenbauer --lambda 1/2 --terms 201", "limit of 200 terms"),
        ("gegenbauer --lambda 1/2 --from -1", "the start"),
        ("gegenbauer --lambda 0 --from 0", "n = 1 at the earliest"),
        ("gegenbauer --lambda -1/4 --from 0", "n = 1 at the earliest"),
        ("gegenbauer --lambda 1/2 --terms 60", "try fewer terms or digits"),
        ("gegenbauer --lambda 1/2 --digits 10000", "fewer digits"),
        ("gegenbauer --lambda 1e4", "try a start of 1e"),
        ("gegenbauer --lambda 1e100", "try a lower lambda"),
        ("gegenbauer --lambda 1e-1000", "farther from -1/2, 0 and 1"),
    ],
)
def test_a_refusal_comes_before_any_value(line, cause, monkeypatch):
    monkeypatch.delattr("precise_entropy.sweeps.fits.entropy")
    assert_refused(cli(f"expansion {line}"), cause)
