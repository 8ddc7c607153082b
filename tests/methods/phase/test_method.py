"""Tests of `methods.phase.method`."""

from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_agree, assert_digits, assert_near, seeded

import precise_entropy as pe
from precise_entropy.families import Hermite, Jacobi, Laguerre
from precise_entropy.methods import dispatch
from precise_entropy.methods.integral import ENTROPY, Integral
from precise_entropy.methods.phase.method import phase_entropy

exponents = st.one_of(
    st.fractions(Fraction(-99, 100), 12, max_denominator=100),
    st.integers(-1, 12).map(lambda k: Fraction(k, 2)),
    st.integers(1, 12).map(lambda k: Fraction(1, 10**k) - 1),
    st.integers(20, 3000).map(Fraction),
)
polynomials = st.one_of(
    st.builds(Hermite, st.integers(1, 70)),
    st.builds(Laguerre, st.integers(1, 50), exponents, st.integers(0, 1)),
    st.builds(Jacobi, st.integers(1, 50), exponents, exponents),
    st.builds(lambda n, alpha: Jacobi(n, alpha, alpha), st.integers(1, 70), exponents),
)


@seeded(50)
@given(polynomials, st.integers(10, 50))
def test_against_quadrature(polynomial, bits):
    witness = dispatch.run("quadrature", Integral(ENTROPY, polynomial), bits)
    assert_agree(
        phase_entropy(polynomial, bits), witness, Fraction(2) ** (8 - bits) * polynomial.square_integral
    )


@pytest.mark.parametrize(
    ("function", "parameters", "digits"),
    [
        (pe.gegenbauer_entropy, (10**9, "1/2"), 30),
        (pe.gegenbauer_entropy, (10**30, "-1/4"), 30),
        (pe.gegenbauer_entropy, (10**100, "5/2"), 20),
        (pe.gegenbauer_entropy, (1500, "1/3"), 100),
        (pe.jacobi_entropy, (2001, "1/3", "7/4"), 40),
        (pe.jacobi_entropy, (300, 249, "-3/4"), 30),
        (pe.hermite_entropy, (80,), 20),
    ],
)
def test_against_the_contour(function, parameters, digits):
    found = [function(*parameters, digits=digits, method=method) for method in ("phase", "contour")]
    assert_agree(*found, abs(found[0].midpoint) / 10**digits)


@pytest.mark.parametrize("lam", [0, 1, 2, 40])
@pytest.mark.parametrize("n", [1000, 10**12 + 1])
def test_against_the_closed_form(n, lam):
    found = [pe.gegenbauer_entropy(n, lam, method=method) for method in ("phase", "closed-form")]
    assert_agree(*found, "1e-28")


@pytest.mark.parametrize(
    ("function", "parameters", "expected"),
    [
        (pe.hermite_entropy, (10**9,), "-999999990.218671750319280958301"),
        (pe.laguerre_entropy, (10**6, 0), "-1999986.34060515793180216144371"),
        (pe.laguerre_entropy, (10**6, 500_000), "-1450687.30614377900502133856219"),
        (pe.jacobi_entropy, (10**9, "1/3", "7/4"), "-1.90113976122969647408003588767"),
        (pe.jacobi_entropy, (10**9, 21, 21), "-27.9999758541665682362624295491"),
        (pe.jacobi_entropy, (5000, 5000, 5000), "-2873.26949562813338621376866559"),
    ],
)
def test_values_that_were_found_without_bounds(function, parameters, expected):
    assert_digits(function(*parameters), expected)


def test_the_oscillator_tends_to_its_classical_limit():
    # S = ln(π√(2n)) − 1 + O(n^(-1/3)), in which 10^100 has cancelled.
    with mpmath.workdps(40):
        assert_near(
            pe.oscillator_entropy(10**100), mpmath.log(mpmath.pi * mpmath.sqrt(2 * 10**100)) - 1, "1e-29"
        )


def test_a_huge_parameter_turns_laguerre_into_hermite():
    found = pe.laguerre_entropy(200, 10**100)
    assert_digits(found, str(pe.hermite_entropy(200, method="quadrature", digits=12)))


def test_a_huge_parameter_turns_jacobi_into_laguerre():
    found = pe.jacobi_entropy(10**6, 10**60, 0)
    assert_digits(found, "-1999986.34060515793180216144371")


@pytest.mark.parametrize("n", [1, 2, 3, 150])
def test_zeros_very_near_both_ends(n):
    parameters = n, Fraction(1, 10**20) - 1, Fraction(3, 10**15) - 1
    found = [pe.jacobi_entropy(*parameters, digits=12, method=method) for method in ("phase", "contour")]
    assert_agree(*found, abs(found[0].midpoint) / 10**12)
