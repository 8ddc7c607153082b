"""The entropy of a weight, against published values, the classical families and plain quadrature."""

from fractions import Fraction

import mpmath
import pytest
from support import assert_agree, assert_digits, assert_near, cli

import precise_entropy as pe
from precise_entropy import Weight, weight_entropy

HALF_LINE, LINE = (0, "inf"), ("-inf", "inf")


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        ("10 --weight exp(-x^4) --support -inf inf", "-4.76964702142552338170260547690"),
        ("5 --weight -log(x) --support 0 1", "-1.17864262565490917935378667412"),
        ("8 --weight exp(-x^2) --support 0 inf", "-7.13083742574769138841818373493"),
        ("6 --weight 1 --support -1 1 --mass 1 1/2", "-0.586743043240815492463230579834"),
        ("6 --weight x/(exp(x)-1) --support 0 inf", "-9.04648653138628216833957555228"),
        ("6 --weight exp(-1/(1-x^2)) --support -1 1", "-1.43821189252187174187509713035"),
        (
            "4 --weight abs(x)/sqrt((1-x^2)*(x^2-1/4)) --support -1 -1/2 --support 1/2 1",
            "-0.306852819440054690582767878542",
        ),
    ],
)
def test_known_values(arguments, value):
    assert cli(f"value weight --n {arguments}").out == value + "\n"


@pytest.mark.parametrize("method", ["product-rule", "bisection"])
@pytest.mark.parametrize("density", [False, True])
@pytest.mark.parametrize(
    ("formula", "support", "family", "parameters"),
    [
        ("(1-x^2)^-0.99", (-1, 1), pe.jacobi_entropy, ("-0.99", "-0.99")),
        ("(1-x)^2*(1+x)^(1/3)", (-1, 1), pe.jacobi_entropy, (2, "1/3")),
        ("7*(x-5)^0.3*exp(-x)", (5, "inf"), pe.laguerre_entropy, ("0.3",)),
        ("exp(-(x-100)^2)", LINE, pe.hermite_entropy, ()),
    ],
)
def test_classical_weights(formula, support, family, parameters, density, method):
    found = weight_entropy(3, Weight(formula, support), digits=20, density=density, method=method)
    assert_agree(found, family(3, *parameters, density=density), "1e-19")


def test_a_high_degree():
    assert_agree(weight_entropy(60, Weight("1", (1000, 1001))), pe.gegenbauer_entropy(60, "1/2"), "1e-30")


def test_an_exponent_very_near_minus_one():
    found = weight_entropy(3, Weight("x^-0.999999*exp(-x)", HALF_LINE))
    assert_agree(found, pe.laguerre_entropy(3, "-0.999999"), "1e-28")


def test_bernstein_szego():
    # a_1 = c/2 and every later a_k = 1/2
    found = weight_entropy(5, Weight("sqrt(1-x^2)/(1.2^4-4*(1.2^2-1)*x^2)", (-1, 1)))
    rows = pe.Recurrence.orthonormal([0, 0], ["0.6"], constant_tail=True)
    assert_agree(found, pe.recurrence_entropy(5, rows), "1e-30")


def test_pollaczek():
    formula = "exp((2*acos(x)-pi)*x/sqrt(1-x^2))/cosh(pi*x/sqrt(1-x^2))"  # λ = 1/2, a = 1
    found = pe.weight_coefficients(Weight(formula, (-1, 1)), 8)
    for k in range(1, 8):
        assert_near(found.off_diagonal[k], Fraction(k * k, (2 * k + 1) * (2 * k + 3)), "1e-30")


def by_quadrature(formula, cuts, masses):
    """E_2, in mpmath."""

    def w(x):
        return eval(formula.replace("^", "**"), vars(mpmath) | {"x": x})

    def integral(f, points=()):
        inside = sorted([*cuts, *(p for p in points if cuts[0] < p < cuts[-1])])
        return mpmath.quad(lambda x: f(x) * w(x), inside) + sum(m * f(mpmath.mpf(x)) for x, m in masses)

    m = [integral(lambda x, k=k: x**k) for k in range(5)]
    c, b = mpmath.lu_solve([m[:2], m[1:3]], [-m[2], -m[3]])
    zeros, norm = mpmath.polyroots([1, b, c]), m[4] + b * m[3] + c * m[2]

    def square(x):
        return (x * x + b * x + c) ** 2 * m[0] / norm

    return -integral(lambda x: square(x) * mpmath.log(square(x) or 1), zeros) / m[0]


@pytest.mark.usefixtures("thirty_digits")
@pytest.mark.parametrize(
    ("formula", "cuts", "masses"),
    [
        ("1/(1+100*x^2)", [-1, 0, 1], [(3, 0.5), (0.25, 0.125)]),
        ("-ln(x)/sqrt(x)", [0, 1], []),
        ("abs(x-1/4)^0.5*(2+cos(3*x))", [-1, 0.25, 1], []),
        ("exp(-x-1/x)", [0, 1, 9, 40, 150], []),
        ("sqrt(x)/(exp(x-3)+1)", [0, 3, 9, 40, 150], []),
        ("1/cosh(pi*x)", [-50, -9, -1, 1, 9, 50], []),
        ("abs(sin(x))^0.5", [-1, 0, mpmath.pi, 4], []),
        ("abs(x^2-2)", [0, mpmath.sqrt(2), 2], []),
        ("x^x*acos(x)", [0, 1], []),
        ("abs(x)+x", [-1, 0, 1], [(-0.5, 1)]),
        ("x^pi*(1+sin(x))*exp(-x)", [0, *range(5, 150, 9)], []),
    ],
)
def test_against_quadrature(formula, cuts, masses):
    support = "-inf" if cuts[0] < -20 else cuts[0], "inf" if cuts[-1] > 20 else cuts[-1]
    assert_near(
        weight_entropy(2, Weight(formula, support, masses), digits=16),
        by_quadrature(formula, cuts, masses),
        "1e-11",
    )


@pytest.mark.parametrize(
    ("n", "weight", "density", "value"),
    [
        (3, Weight("sqrt(x*(3-x))", (0, 3)), False, "-3/4"),
        (4, Weight("sqrt(2-x^2)", ("-sqrt(2)", "sqrt(2)")), False, "-4/5"),
        (2, Weight("sqrt((1-x)/(1+x))", (-1, 1)), False, "-4/5"),
        (0, Weight("3*exp(x)", ("-inf", 2)), True, 1),
        (0, Weight("5", [(0, "1/2"), (1, "3/2")]), True, 0),
        (0, Weight("x^3", (0, 4)), True, "3/4"),
    ],
)
def test_rational_values(n, weight, density, value):
    # A method that is named runs, and must agree.
    found = weight_entropy(n, weight, density=density, method="product-rule")
    assert found.is_exact and found.lower == Fraction(value)


def test_a_short_decimal_that_is_not_recognised():
    line = "value weight --n 1 --weight sin(acos(x)) --support -1 1 --digits 5"
    assert cli(line).out == "-0.50000\n"
    assert cli(line + " --rounding up").code == 3


def test_a_zero_in_a_gap_and_one_very_near_a_mass():
    for n, weight in ((3, Weight("1+x^2", [(-2, -1), (1, 2)])), (9, Weight("1", (-1, 1), [(1000, 1)]))):
        found, witness = (weight_entropy(n, weight, digits=12, method=name) for name in ("auto", "witness"))
        assert (found.method, witness.method) == ("product-rule", "bisection")
        assert_agree(found, witness, "1e-11")
    assert_digits(found, str(witness))


def test_masses_have_no_density():
    with pytest.raises(pe.DomainError, match="point mass"):
        weight_entropy(1, Weight("1", (0, 1), [(2, 1)]), density=True)
