"""Tests of `polynomials`."""

from fractions import Fraction

import mpmath
import pytest
from support import assert_digits, assert_near

import precise_entropy as pe

KNOWN = [
    ("gegenbauer", "3 3/2", "-0.949969442892786294592848094959"),
    ("gegenbauer", "10 1/2", "-0.537913526796046611904576090436"),
    ("gegenbauer", "10 -1/4", "-0.465159525507801775413845281641"),
    ("gegenbauer", "7 1/10", "-0.325094483394746072980337112710"),
    ("gegenbauer", "10 -49/100", "-3.19146302757478869474853598775"),
    ("gegenbauer", "12 5", "-3.60796138107838291165847487732"),
    ("gegenbauer", "6 343/2", "-5.09631264647032996857438708967"),
    ("gegenbauer", "200 1/2", "-0.54792305197934237720475350081186294416619987234125"),
    ("gegenbauer", "200 3/2", "-1.5152489804705499290650796327521343588161380029172"),
    ("gegenbauer", "200 43/2", "-24.167938356351921227431171017589040154418739330431"),
    ("gegenbauer", "1000 1/2", "-0.548318746622995755592269613459"),
    ("gegenbauer", "10000 1/2", "-0.548407446709788341285436391921"),
    ("spherical", "1 1", "2.40593144440790245883208090256"),
    ("spherical", "4 2", "2.20575675687135563391044645423"),
    ("spherical", "86 86", "0.674397840694405771750549082017"),
    ("jacobi", "5 1/3 7/4", "-1.33723217354121920106052284292"),
    ("jacobi", "7 -3/4 2", "-2.77754493395842087725607909706"),
    ("jacobi", "10 -1/4 -3/4", "-0.651871113079145287533379136909"),
    ("jacobi", "10 511 512", "-8.92093803365998398571455036856"),
    ("jacobi", "10 2/5 6/5", "-1.23405047801546160117980876213"),
    ("jacobi", "30 1/2 0", "-0.818139992431446372374231009460"),
    ("hermite", "5", "-4.30430368968636704181073683342"),
    ("laguerre", "4 0", "-6.29003911890425604581721726742"),
    ("laguerre", "6 5/2", "-7.97753821577639906561658172747"),
    ("hydrogen-position", "1 0 0", "4.14472988584940017414342735135"),
    ("hydrogen-position", "2 0 0", "8.11092936459026203700025702890"),
    ("hydrogen-position", "3 2 1", "9.56766939458119433431825423562"),
    ("hydrogen-momentum", "1 0 0", "2.42186234116519356203968197666"),
    ("hydrogen-momentum", "2 1 0", "0.0424207994853576337879856122891"),
    ("hydrogen-momentum", "3 2 1", "-1.01068205160248329877939420912"),
    ("oscillator", "3", "1.60971184130165311475002095212"),
    ("oscillator-3d", "2 1 0", "4.58642182855620727241901475557"),
]


def entropy(quantity, parameters, **options):
    return getattr(pe, quantity.replace("-", "_") + "_entropy")(*parameters.split(), **options)


@pytest.mark.parametrize(("quantity", "parameters", "value"), KNOWN)
def test_auto(quantity, parameters, value):
    assert_digits(entropy(quantity, parameters, digits=len(value) + 2), value)


@pytest.mark.parametrize("method", ["contour", "quadrature", "witness"])
@pytest.mark.parametrize(
    ("quantity", "parameters", "value"), [row for row in KNOWN if len(row[1].split()[0]) < 3]
)
def test_general_methods(quantity, parameters, value, method):
    found = entropy(quantity, parameters, digits=33, method=method)
    assert_digits(found, value)
    assert method in (found.method, "witness")


@pytest.mark.parametrize(
    ("method", "parameters"),
    [
        ("series", "200 43/2"),
        ("series", "6 343/2"),
        ("series", "12 5"),
        ("closed-form", "12 5"),
        ("matrix", "12 5"),
        ("matrix", "6 343/2"),
        ("elementary", "3 3/2"),
        ("elementary", "200 1/2"),
        ("potential", "10 -49/100"),
        ("potential", "7 1/10"),
        ("potential", "7 -3/4 2"),
        ("elementary", "10 511 512"),
        ("quadrature", "200 3/2"),
    ],
)
def test_special_methods(method, parameters):
    quantity, _, value = next(
        row for row in KNOWN if row[1] == parameters and row[0] in ("gegenbauer", "jacobi")
    )
    found = entropy(quantity, parameters, digits=len(value) + 2, method=method)
    assert_digits(found, value)
    assert found.method == method


@pytest.mark.parametrize(
    "method", ["auto", "contour", "series", "closed-form", "quadrature", "matrix", "potential"]
)
@pytest.mark.parametrize("n", [1, 2, 9])
@mpmath.workdps(50)
def test_the_papers_closed_forms(n, method):
    assert_near(pe.gegenbauer_entropy(n, 0, method=method), mpmath.log(2) - 1, "1e-30")
    first = pe.gegenbauer_entropy(n, 1, method=method)
    assert first.lower == first.upper == Fraction(-n, n + 1)
    assert_near(pe.gegenbauer_entropy(n, 2, method=method), second_order(n), "1e-29")
    assert (
        pe.gegenbauer_entropy(0, 2, method=method).upper
        == 0
        == pe.gegenbauer_entropy(0, 0, method=method).lower
    )


def second_order(degree):
    n = mpmath.mpf(degree)
    rational = (n**3 - 5 * n**2 - 29 * n - 27) / ((n + 1) * (n + 2) * (n + 3))
    return mpmath.log((n + 3) / (3 * (n + 1))) - rational - ((n + 3) / (n + 1)) ** (n + 2) / (n + 2)


@mpmath.workdps(1100)
def test_huge_degrees_and_many_digits():
    assert_near(pe.gegenbauer_entropy(10**30, 2, digits=60), second_order(10**30), "1e-59")
    assert_near(pe.gegenbauer_entropy(10**9, 2, method="contour"), second_order(10**9), "1e-29")
    assert_near(pe.gegenbauer_entropy(100, 2, digits=1000), second_order(100), "1e-999")
    assert_near(
        pe.gegenbauer_entropy(1, "1/2", digits=300, method="contour"),
        mpmath.mpf(2) / 3 - mpmath.log(3),
        "1e-300",
    )
    # Legendre's limit is ln(π/2) − 1, and it is approached like 1/n.
    assert_near(pe.gegenbauer_entropy(10**40, "1/2"), mpmath.log(mpmath.pi / 2) - 1, "1e-30")


@pytest.mark.parametrize(
    "lam", ["-0.49999999999999999999", "-1e-20", "1.00000000000000000001", "1000000", "5000.5"]
)
@mpmath.workdps(120)
def test_degree_one_at_awkward_parameters(lam):
    x = mpmath.mpf(lam)
    expected = mpmath.digamma(x + 2) - mpmath.digamma(1.5) - mpmath.log(2 * (x + 1))
    assert_near(pe.gegenbauer_entropy(1, lam), expected, abs(float(expected)) * 1e-29)


@pytest.mark.parametrize("method", ["auto", "contour", "quadrature"])
def test_rational_jacobi_values(method):
    for alpha, beta in (("1/2", "-1/2"), ("-1/2", "1/2")):
        found = pe.jacobi_entropy(2, alpha, beta, method=method)
        assert found.lower == found.upper == Fraction(-4, 5)


@pytest.mark.parametrize("lam", ["5e-324", "-5e-324", "1e-500", "1e-1000"])
@pytest.mark.parametrize("digits", [10, 30])
def test_a_lambda_too_small_for_a_float(lam, digits):
    assert_near(
        pe.gegenbauer_entropy(3, lam, digits=digits), "-0.306852819440054690582767878541823", 10.0**-digits
    )
