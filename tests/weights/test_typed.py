"""Weights with special functions, kinks and terms that cancel, from the text to the files."""

import mpmath
import pytest
from support import assert_near, assert_refused, cli, saved

import precise_entropy as pe
from precise_entropy import ReadingWarning, Weight

pytestmark = pytest.mark.usefixtures("forty_digits")
LINE, HALF_LINE = ("-inf", "inf"), (0, "inf")


@pytest.mark.parametrize(
    ("formula", "moment"),
    [
        ("expint(1,x)", lambda k: mpmath.factorial(k) / (k + 1)),
        ("besselk(0,x)", lambda k: 2 ** (k - 1) * mpmath.gamma((k + 1) / 2) ** 2),
        ("erfc(x)", lambda k: mpmath.gamma(k / 2 + 1) / ((k + 1) * mpmath.sqrt(mpmath.pi))),
    ],
)
def test_a_gauss_rule_gives_the_exact_moments(formula, moment):
    rule = pe.gauss_rule(Weight(formula, HALF_LINE), 3, digits=15)
    for k in range(6):
        found = sum(mpmath.mpf(w) * mpmath.mpf(x) ** k for x, w in zip(rule.nodes, rule.weights, strict=True))
        assert abs(found / moment(mpmath.mpf(k)) - 1) < 1e-13


def test_the_recurrence_of_meixner_and_pollaczek():
    """β_k = k(k + 2λ − 1)/4: DLMF 18.22.8 at φ = π/2"""
    found = pe.weight_coefficients(Weight("abs(gamma(1/3+i*x))^2", LINE), 4, digits=15)
    for k in (1, 2, 3):
        assert_near(found.off_diagonal[k], k * (k - mpmath.mpf(1) / 3) / 4, "1e-14")


@pytest.mark.parametrize(
    ("formula", "weight", "cuts"),
    [
        ("x*(1+coth(10*x))", lambda x: 2 * x / -mpmath.expm1(-20 * x), [-1, -0.25, 0, 0.25, 1]),
        ("(1-tanh(20*x))/2", lambda x: 1 / (1 + mpmath.exp(40 * x)), [-1, -0.25, 0, 0.25, 1]),
        ("sqrt(x^2+1)-x", lambda x: mpmath.sqrt(x * x + 1) - x, [-30, -3, 0, 3, 30]),
        ("abs(x-cos(x))", lambda x: abs(x - mpmath.cos(x)), [0, "0.73908513321516064166", 2]),
        ("2+sign(x-cos(x))", lambda x: 2 + mpmath.sign(x - mpmath.cos(x)), [0, "0.73908513321516064166", 2]),
        ("2+atan(tan(x))", lambda x: 2 + mpmath.atan(mpmath.tan(x)), [0, "1.57079632679489661923", 3]),
        ("min(1,x,3-x)", lambda x: min(x, 1, 3 - x), [0, 1, 2, 3]),
        ("heaviside(x)*sqrt(x)", lambda x: mpmath.sqrt(max(x, 0)), [-1, 0, 2]),
        ("max(0,sin(x))", lambda x: max(0, mpmath.sin(x)), [1, "3.14159265358979323846", 4]),
    ],
)
@pytest.mark.bound
def test_the_mass_and_the_mean(formula, weight, cuts):
    found = pe.weight_coefficients(Weight(formula, (cuts[0], cuts[-1])), 1, digits=12)
    with mpmath.workdps(20):
        points = list(map(mpmath.mpf, cuts))
        mass, first = mpmath.quad(weight, points), mpmath.quad(lambda x: x * weight(x), points)
    assert abs(mpmath.mpf(found.off_diagonal[0]) / mass - 1) < 1e-11
    assert abs(mpmath.mpf(found.diagonal[0]) * mass / first - 1) < 1e-11


def test_a_density_with_nodes():
    """With y = tanh x, it is a density of Legendre's, whose entropy gains the mean of −ln(1 − y²)."""
    found = pe.weight_entropy(0, Weight("(3*tanh(x)^2-1)^2/cosh(x)^2", LINE), density=True, digits=12)

    def integrand(y):
        density = 5 * (3 * y * y - 1) ** 2 / 8
        return -2 * density * mpmath.log(density * (1 - y * y))

    assert_near(found, mpmath.quad(integrand, [0, 1 / mpmath.sqrt(3), 1]), "1e-11")


@pytest.mark.bound
@pytest.mark.parametrize("formula", ["x*expint(0,x)", "x*besselk(1,x)"])
def test_a_factor_of_zero_hides_no_pole(formula):
    with pytest.raises(pe.DomainError):
        pe.density("weight-density", 0, weight=Weight(formula, (0, 1))).pdf(0)


def test_the_one_free_name_is_the_variable():
    assert Weight("w*exp(-w)", HALF_LINE).formula == "x*exp(-x)"
    assert Weight("abs(gamma(1+i*t))", LINE).formula == "abs(gamma(1+i*x))"
    for formula in ("a*x", "t*T"):
        assert_refused(cli(f"value weight --n 1 --weight {formula} --support 0 1"), "unknown name")


@pytest.mark.parametrize(
    ("formula", "note"),
    [("x^1/2", "means x/2"), ("x**-1/2", r"means 1/\(2\*x\)"), ("exp(-E)", "the constant")],
)
def test_a_likely_slip_gets_a_note(formula, note):
    with pytest.warns(ReadingWarning, match=note):
        Weight(formula, (1, 2))


def test_commas_in_a_heading():
    weight = Weight("min(x,1-x)", (0, "beta(1/2,4)"), {"max(pi,2)": 1})
    assert Weight.from_texts(weight.texts()) == weight
    table = cli("table weight --weight min(x,1-x) --support 0 1 --n 1..2 --digits 6").out
    for text in (table, table.replace(",", ";")):
        assert cli("check weight --as printed", saved(text, "t.csv")).code == 0


def test_many_notes_are_one_line():
    ran = cli("coefficients --weight exp(-x)/(1+exp(-x))^2 --support -inf inf --rows 3 --digits 5")
    assert len(ran.err.splitlines()) == 1 and ran.out.count("# note:") == 3
