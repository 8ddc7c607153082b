"""Tests of `methods.dispatch`."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_agree, seeded, threshold

import precise_entropy as pe
from precise_entropy.families import Gegenbauer
from precise_entropy.methods import dispatch
from precise_entropy.methods.integral import ENTROPY, EntropyKernel, Integral

exponents = st.one_of(
    st.fractions(Fraction(-99, 100), 12, max_denominator=100),
    st.integers(-1, 12).map(lambda k: Fraction(k, 2)),
    st.tuples(st.integers(-1, 6), st.sampled_from([-1, 1])).map(
        lambda p: Fraction(p[0], 2) + Fraction(p[1], 10**20)
    ),
    st.integers(1, 25).map(lambda k: Fraction(1, 10**k) - 1),
    st.integers(20, 300),
)


ORIGINS = {"phase": "equation", "quadrature": "zeros", "elementary": "zeros", "arches": "zeros"}
ORIGINS |= dict.fromkeys(["contour", "series", "closed-form"], "circle")

digit_counts = st.integers(1, 40)


def assert_methods_agree(function, parameters, first, second):
    found = [function(*parameters, method=method, digits=digits) for method, digits in (first, second)]
    assert [enclosure.method for enclosure in found] == [first[0], second[0]]
    assert_agree(*found, abs(found[0].midpoint) * Fraction(10) ** (1 - min(first[1], second[1])))


@seeded(60)
@given(
    st.integers(0, 25), exponents, digit_counts, digit_counts, st.sampled_from(["quadrature", "potential"])
)
def test_gegenbauer(n, alpha, digits, other_digits, other):
    assert_methods_agree(
        pe.gegenbauer_entropy, (n, alpha + Fraction(1, 2)), ("contour", digits), (other, other_digits)
    )


@seeded(60)
@given(st.integers(0, 12), exponents, exponents, digit_counts, digit_counts)
def test_jacobi(n, alpha, beta, digits, other_digits):
    assert_methods_agree(
        pe.jacobi_entropy, (n, alpha, beta), ("contour", digits), ("quadrature", other_digits)
    )


@seeded(15)
@given(st.integers(0, 8), exponents.filter(lambda alpha: alpha < 30), st.integers(1, 25))
def test_laguerre(n, alpha, digits):
    assert_methods_agree(pe.laguerre_entropy, (n, alpha), ("contour", digits), ("quadrature", 20))


@seeded(40)
@given(
    st.integers(0, 30), st.integers(0, 40), digit_counts, st.sampled_from(["closed-form", "series", "matrix"])
)
def test_integer_lambda(n, lam, digits, method):
    assert_methods_agree(pe.gegenbauer_entropy, (n, lam), (method, digits), ("quadrature", 25))


@seeded(25)
@given(st.integers(0, 40), st.fractions(12, 400, max_denominator=7), st.integers(1, 30))
def test_series(n, lam, digits):
    assert_methods_agree(pe.gegenbauer_entropy, (n, lam), ("series", digits), ("quadrature", 25))


@seeded(25)
@given(st.integers(0, 15), st.integers(0, 30), st.integers(0, 30), digit_counts)
def test_elementary(n, alpha, beta, digits):
    assert_methods_agree(pe.jacobi_entropy, (n, alpha, beta), ("elementary", digits), ("contour", 25))


@pytest.mark.parametrize(
    "parameters",
    [
        (6, "1/3", "-1/3"),
        (6, "-1/3", "-2/3"),
        (1, "-1/3", "-2/3"),
        (5, "1/4", "3/4"),
        (200, 249, 169),
        (2, 4, 744),
        (30, 809, "1/3"),
        (1, Fraction(1, 10**400) - 1, Fraction(2, 10**400) - 1),
    ],
)
def test_jacobi_traps(parameters):
    assert_methods_agree(pe.jacobi_entropy, parameters, ("contour", 30), ("quadrature", 30))


@pytest.mark.parametrize(
    ("make", "low", "high"),
    [
        (lambda k: (k, Fraction(1, 2)), 1, 200),
        (lambda k: (60, k + Fraction(1, 3)), 0, 100),
        (lambda k: (5, k + Fraction(1, 3)), 50, 10**6),
        (lambda k: (5, Fraction(k)), 50, 10**6),
    ],
)
def test_both_sides_of_the_dispatch_thresholds(make, low, high):
    def chosen(k):
        return dispatch.choose("auto", Integral(ENTROPY, Gegenbauer(*make(k))), 110)[0]

    sides = [make(k) for k in threshold(lambda k: chosen(k) != chosen(low), low, high)]
    found = [pe.gegenbauer_entropy(*side) for side in sides]
    assert found[0].method != found[1].method
    for side, enclosure in zip(sides, found, strict=True):
        witness = pe.gegenbauer_entropy(*side, method="witness")
        assert ORIGINS[witness.method] != ORIGINS[enclosure.method]
        assert_agree(enclosure, witness, "1e-28")


def test_a_named_method_that_misses_an_exact_value_is_caught(monkeypatch):
    monkeypatch.setattr(EntropyKernel, "exact_integral", lambda *_: Fraction(-1, 3))
    with pytest.raises(AssertionError, match="misses"):
        pe.gegenbauer_entropy(3, 1, method="quadrature")


def test_a_slit_whose_last_piece_is_almost_empty():
    parameters = 200, "10859401795891388187/10000000000000000"
    assert_methods_agree(pe.gegenbauer_entropy, parameters, ("contour", 30), ("series", 30))


def test_the_potential_at_a_large_integer_lambda_and_low_precision():
    # FLINT's own 2F1 falls back to a numerical integration here, and does not return.
    integral = Integral(ENTROPY, Gegenbauer(4, Fraction(172)))
    assert_agree(dispatch.run("potential", integral, 2), dispatch.run("series", integral, 40), "1/4")
