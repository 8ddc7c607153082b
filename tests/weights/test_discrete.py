"""Discrete measures, from the text to the files."""

import json
import math
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from oracles import mp
from support import assert_digits, assert_near, assert_refused, cli, saved

import precise_entropy as pe
from precise_entropy import DivergenceError, DomainError, PrecisionError, Weight

pytestmark = pytest.mark.usefixtures("forty_digits")
RAY, THIRD = (0, "inf"), Fraction(1, 3)
CHARLIER = Weight("3^k/factorial(k)", integers=RAY)
TWO_POINTS = "--mass 10 1/2 --mass 20 1/2"


def squares(masses, n):
    """Each share of the mass, with p_n² there, by Gram and Schmidt in exact numbers."""
    total, basis = sum(masses.values()), []

    def product(f, g):
        return sum(m * a * b for m, a, b in zip(masses.values(), f, g, strict=True)) / total

    for k in range(n + 1):
        f = [Fraction(x) ** k for x in masses]
        for g in basis:
            share = product(f, g) / product(g, g)
            f = [a - share * b for a, b in zip(f, g, strict=True)]
        basis.append(f)
    norm = product(f, f)
    return [(mp(Fraction(m) / total), mp(a * a / norm)) for m, a in zip(masses.values(), f, strict=True)]


CASES = [
    (CHARLIER, {k: Fraction(3**k, math.factorial(k)) for k in range(70)}),
    (
        Weight("4^-abs(x-1)", integers=("-inf", "inf")),
        {k: Fraction(1, 4 ** abs(k - 1)) for k in range(-80, 80)},
    ),
    (Weight("9^x", integers=("-inf", 2)), {k: Fraction(9) ** k for k in range(-60, 3)}),
    (Weight("(1+cos(pi*x))/9^x", integers=RAY), {k: Fraction(1, 9**k) for k in range(0, 70, 2)}),
    (Weight("binomial(k-3,2)+sign(sin(pi*k))", integers=(0, 6)), {0: 6, 1: 3, 2: 1, 5: 1, 6: 3}),
    (Weight("max(0,6-x)", integers=RAY), {k: 6 - k for k in range(6)}),
    (Weight("x^2", masses={"1/2": 5, 2: 1}, integers=[(7, 7), (-1, 2)]), {-1: 1, 0.5: 5, 1: 1, 2: 5, 7: 49}),
    (Weight(masses=[(0, 1), (1, 2), (1, 1), (5, 1), (-3, 7)]), {0: 1, 1: 3, 5: 1, -3: 7}),
]


@pytest.mark.parametrize(("weight", "masses"), CASES)
@pytest.mark.parametrize("method", ["auto", "witness"])
def test_against_the_definition(weight, masses, method):
    terms, density = squares(masses, 3), pe.density("weight", n=3, weight=weight)
    entropy = -sum(m * y * mpmath.log(y) for m, y in terms if y)
    assert_near(density.entropy(digits=20, method=method), entropy, "1e-18")
    renyi = 2 * mpmath.log(sum(m * mpmath.sqrt(y) for m, y in terms))
    assert_near(density.renyi("1/2", digits=20, method=method), renyi, "1e-18")


def test_charlier():
    ran = cli("value weight --n 4 --weight 3^x/gamma(x+1) --integers 0 inf --digits 28")
    assert ran.out == "-3.394867741939936614423879579\n"


@pytest.mark.parametrize(
    ("weight", "count", "row"),
    [
        (CHARLIER, 30, lambda k: (k + 3, 3 * k)),
        (
            Weight("gamma(x+5/2)/gamma(x+1)/3^x", integers=RAY),
            8,
            lambda k: (2 * k + Fraction(5, 4), 3 * k * (k + Fraction(3, 2)) / 4),
        ),
        (
            Weight("binomial(20,x)*(1/3)^x*(2/3)^(20-x)", integers=(0, 20)),
            21,
            lambda k: ((20 + k) * THIRD, 2 * k * (21 - k) * THIRD**2),
        ),
    ],
)
def test_the_recurrences_of_charlier_meixner_and_krawtchouk(weight, count, row):
    found = pe.weight_coefficients(weight, count, digits=20)
    for k in range(1, count):
        assert_near(found.diagonal[k], mp(Fraction(row(k)[0])), "1e-17")
        assert_near(found.off_diagonal[k], mp(Fraction(row(k)[1])), "1e-17")
    for n in (1, 3):
        assert pe.density("weight", n=n, weight=weight).variance().lower == row(n)[1] + row(n + 1)[1]


def test_the_last_gauss_rule_is_the_measure():
    rule = pe.gauss_rule(Weight("binomial(30,x-1)", integers=(1, 31)), 31, digits=12)
    assert [node.round() for node in rule.nodes] == list(range(1, 32))
    assert [mass.round() for mass in rule.weights] == [math.comb(30, k) for k in range(31)]


def test_zeros_that_crowd_the_points():
    """The least zero of Charlier's p_n is about a^n·n/n!·exp(−a), and must still have all its digits."""
    node = pe.gauss_rule(CHARLIER, 100, digits=5).nodes[0]
    with mpmath.workdps(200):
        zero = mpmath.findroot(lambda x: mpmath.hyp2f0(-100, -x, -mpmath.mpf(1) / 3), (0, 1e-120), tol=1e-280)
    assert_digits(node, mpmath.nstr(zero, 5))
    weight = Weight("exp(-x^2)", integers=("-inf", "inf"))
    assert len({str(pe.weight_entropy(30, weight, method=m)) for m in ("auto", "witness")}) == 1


@pytest.mark.parametrize(
    ("n", "weight"),
    [
        (1, Weight(masses={10: "1/2", 20: "1/2"})),
        (1, Weight(masses={"pi": "e", 0: "e"})),
        (1, Weight(masses=[(0, 1), (0, 1), (2, 2)])),
        (2, Weight("1", integers=[(-2, -1), (1, 2)])),
        (12, Weight("binomial(12,x)*0.5^x*0.5^(12-x)", integers=(0, 12))),
    ],
    ids=str,
)
def test_an_entropy_of_zero(n, weight):
    density = pe.density("weight", n=n, weight=weight)
    for found in (density.entropy(), density.entropy(base=2), density.renyi("1/3"), density.tsallis("1/3")):
        assert found.lower == found.upper == 0
    assert density.lmc().is_exact and density.lmc().lower == 1


def test_the_variance_at_the_last_degree():
    assert pe.density("weight", n=1, weight=Weight(masses={10: 1, 20: 1})).variance().lower == 25
    assert pe.density("weight", n=0, weight=Weight(masses={"pi": 1})).variance().upper == 0
    found = pe.density("weight", n=1, weight=Weight(masses={0: 1, "pi": 1})).variance()
    assert_near(found, mpmath.pi**2 / 4, "1e-28")


def test_a_small_order_where_p_n_vanishes_at_a_mass():
    terms = [(mpmath.exp(-3) * 3**k / math.factorial(k), mpmath.mpf(k - 3) ** 2 / 3) for k in range(70)]
    expected = mpmath.log(sum(m * y ** mpmath.mpf("0.01") for m, y in terms)) / mpmath.mpf("0.99")
    assert_near(pe.density("weight", n=1, weight=CHARLIER).renyi("1/100", digits=15), expected, "1e-14")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"value weight --n 2 {TWO_POINTS}", "n = 2 needs at least 3 points, and the measure has only 2"),
        (f"table weight --n 2..4 {TWO_POINTS}", "the measure has only 2"),
        (f"coefficients --rows 3 {TWO_POINTS}", "3 rows or nodes need at least 3 points"),
        ("value weight --n 2 --mass 0 1 --mass sin(pi) 1 --mass 2 2 --mass 3 0", "has only 2"),
        ("value weight --n 3 --weight x --integers 0 3 --mass 2 1", "has only 3"),
        ("value weight --n 6 --weight max(0,6-x) --integers 0 inf", "has only 6"),
        ("value weight --n 3 --weight x^-5 --integers 1 inf", "the moment of order 6, which is infinite"),
        ("value weight --n 1 --weight 1/x --integers 1 inf", "no finite sum towards x = inf"),
        ("value weight --n 1 --weight x/(exp(x)-1) --integers 0 5", "cannot be evaluated at x = 0"),
        ("value weight --n 1 --weight sqrt(3-x) --integers 0 5", "cannot be evaluated at x = 4"),
        ("value weight --n 1 --weight (x-3)^2-1/2 --integers 0 5", "negative at x = 3"),
        ("value weight --n 1 --weight (500-x)*exp(-x) --integers 0 inf", "negative towards x = inf"),
        ("value weight --n 0 --weight sin(pi*x) --integers 0 5", "zero on its whole support"),
        ("value weight --n 1 --weight 1+binomial(k-1,k) --integers 0 2", "except at its poles"),
        ("value weight --n 1 --weight 1+beta(k,-k) --integers 0 2", "except at its poles"),
        ("value weight --n 1 --weight 1 --integers 0 pi", "must be an integer"),
        ("value weight --n 1 --weight 1 --integers 3 2", "no integer from 3 to 2"),
        ("value weight --n 1 --weight 1 --integers inf inf", "no integer from inf"),
        ("value weight --n 1 --weight 1 --integers -inf -inf", "no integer from -inf"),
        ("value weight --n 1 --weight 1 --integers 0 2 --integers 2 4", "overlap"),
        ("value weight --n 1 --weight 1 --integers 0 1e9", "past the limit of 262144 integers"),
        ("value weight --n 1 --weight 1 --integers 0 2 --support 0 1", "not on both"),
        ("value weight --n 1 --weight 3^x/x! --integers 0 2", "factorial"),
        ("value weight --n 1 --integers 0 2", "--weight and --integers"),
        ("value weight --n 0 --mass 0 0", "masses above zero"),
        ("value weight", "--n"),
        ("value weight --n 1", "or --mass alone"),
        ("value weight-density --n 1 --weight 1 --integers 0 2", "has no density"),
    ],
)
def test_refusals(line, cause):
    assert_refused(cli(line), cause)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("x^-6", "too slowly"),
        ("1e7^x/gamma(x+1)", "too late"),
        ("min(1,exp(1e7-x))", "too late"),
        ("sin(pi*x)^2/2^x", "may be zero"),
        ("-sin(pi*x)^2/2^x", "could not be bounded"),
        ("abs(sin(x))/2^x", "without end"),
    ],
)
def test_sums_that_cannot_be_bounded(formula, cause):
    with pytest.raises(PrecisionError, match=cause):
        pe.weight_entropy(1, Weight(formula, integers=(1, "inf")))


def test_a_power_that_diverges():
    with pytest.raises(DivergenceError, match="q < 29/2"):
        pe.density("weight", n=1, weight=Weight("x^-30", integers=(1, "inf"))).renyi(15)


FORMAT_5 = """\
# precise-entropy reference table, format 5
# quantity: weight
# definition: E_n = -integral of p_n^2 ln(p_n^2) dmu for the given weight, scaled to mass 1, and orthonormal p_n
# weight: 1
# integers: 0:2
# digits: 6
# rows: 3
# grid: n=0..3
n,value,lower,upper
0,0,0,0
1,-0.405465,-0.405466,-0.405465
2,-0.231049,-0.231050,-0.231049
"""  # noqa: E501
LISTING_2 = """\
# precise-entropy recurrence, format 2
# masses: 0:2 3:1
# convention: monic
# uncertainty: """


def test_the_bytes_of_format_5():
    """The values are −ln(3/2) and −(ln 2)/3."""
    assert cli("table weight --n 0..3 --weight 1 --integers 0 2 --digits 6").out == FORMAT_5
    assert cli("verify --method witness", saved(FORMAT_5)).code == 0
    assert cli("check weight --strict", saved(FORMAT_5)).code == 0
    assert cli("verify", saved(FORMAT_5.replace("integers", "support"))).code == 2
    assert_refused(cli("verify", saved(FORMAT_5.replace("format 5", "format 6"))), "upgrade")


@pytest.mark.parametrize("name", ["t.csv", "t.json", "t.tex", "t.npz"])
def test_a_table_holds_masses_alone(name):
    assert (
        cli(f"table weight --n 0..2 --mass 0 1 --mass 1 pi --mass 3 2 --digits 17 --output {name}").code == 0
    )
    assert "mass pi at 1" in cli(f"check weight {name} --save-baseline b.json").out
    assert json.loads(Path("b.json").read_text())["format"] == 4
    assert cli(f"check weight {name} --baseline b.json").code == 0
    assert cli(f"check weight {name} --mass 0 1 --mass 1 3 --mass 3 2").code == 1
    assert_refused(cli(f"check weight {name} {TWO_POINTS} --mass 3 1 --baseline b.json"), "another weight")


def test_coefficients_are_written_and_judged():
    options = "coefficients --mass 0 2 --mass 3 1"
    text = cli(f"{options} --rows 2 --digits 3").out
    assert text.startswith(LISTING_2) and text.endswith("k,alpha,beta\n0,1.00,3.00\n1,2.00,2.00\n")
    assert cli(f"{options} --strict --check", saved(text)).code == 0
    assert cli(f"{options} --check", saved(text.replace("1,2.00,2.00", "1,2.00,2.01"))).code == 1
    assert_refused(cli(f"{options} --check", saved(text + "2,1.00,1.00\n")), "has only 2")


def test_values_at_points():
    density = pe.density("weight", n=1, weight=CHARLIER)
    assert [density.pdf(x).lower for x in (0, 5, "1/2", -1)] == [3, Fraction(4, 3), 0, 0]
    places, heights = density.plot().axes[0].containers[0].markerline.get_data()
    assert 3 not in places and heights[0] == pytest.approx(3 * math.exp(-3))
    three = Weight("1", integers=(-1, 1))
    assert_near(pe.potential(2, 1, three), -mpmath.log(3) / 2, "1e-28")
    with pytest.raises(DomainError, match="point mass"):
        pe.potential(1, 1, three)
    with pytest.raises(ValueError, match="infinitely many"):
        pe.potential("1/2", 1, CHARLIER)
