"""Weights with named parameters, in every command."""

import json
import math
import pickle
import warnings
from pathlib import Path

import pytest
import sympy
from support import assert_agree, assert_refused, cli, saved

import precise_entropy as pe
from precise_entropy import Weight

LAGUERRE = "--weight x^a*exp(-x) --support 0 inf"
FAMILY = Weight("x^a*exp(-x)", (0, "inf"), parameters="a")
FORMAT_5 = """\
# precise-entropy reference table, format 5
# quantity: weight
# definition: E_n = -integral of p_n^2 ln(p_n^2) dmu for the given weight, scaled to mass 1, and orthonormal p_n
# weight: binomial(N,x)
# integers: 0:N
# let: N
# digits: 6
# rows: 3
# grid: n=1,2 N=1,2
n,N,value,lower,upper
1,1,0,0,0
1,2,-0.693147,-0.693148,-0.693147
2,2,0,0,0
"""  # noqa: E501


def laguerre(n, alpha):
    return float(pe.laguerre_entropy(n, alpha))


def test_the_bytes_of_format_5():
    ran = cli("table weight --n 1,2 --weight binomial(N,k) --integers 0 N --let N=1,2 --digits 6")
    assert ran.out == FORMAT_5 and "1 combination outside the domain" in ran.err
    assert cli("verify", saved(FORMAT_5)).code == cli("check weight --strict", saved(FORMAT_5)).code == 0
    assert cli("verify", saved(FORMAT_5.replace("1,2,-0.693147", "1,2,-0.693148"))).code == 1
    assert pe.load_table(saved(FORMAT_5)).enclosure(n=2, N=2).upper == 0


def test_a_family_gives_the_classical_values():
    table = pe.make_table("weight", weight=FAMILY, n="1,3", a="-3/2,-1/2,2", digits=12)
    classical = pe.make_table("laguerre", n="1,3", alpha="-1/2,2", digits=12)
    assert table.rows == classical.rows == pickle.loads(pickle.dumps(table)).rows
    found = json.loads(cli(f"value weight-density --n 2 {LAGUERRE} --let a=0.5 --json --digits 12").out)
    assert found["value"] == str(pe.laguerre_entropy(2, "1/2", density=True, digits=12))
    assert (found["parameters"]["a"], found["parameters"]["let"]) == ("1/2", "a")
    assert cli(f"coefficients {LAGUERRE} --let a=2 --rows 2 --digits 2").out.endswith(
        "0,3.0,2.0\n1,5.0,3.0\n"
    )


def test_a_degree_that_only_some_of_the_family_have():
    family = Weight("x^-s", (1, "inf"), parameters="s")
    table = pe.make_table("weight", weight=family, n="1,4", s="5,12", digits=5)
    assert [row.parameters for row in table] == [(1, 5), (1, 12), (4, 12)]


@pytest.mark.parametrize(
    ("family", "values", "member"),
    [
        (Weight("t^2+w^t/2", (1, "t^2"), parameters="t"), {"t": -3}, Weight("9+x^-3/2", (1, 9))),
        (Weight("1/t*T^x", (0, 1), parameters="t,T"), {"t": "2/3", "T": 2}, Weight("3/2*2^x", (0, 1))),
        (Weight("gamma(x+gamma)", (0, 1), parameters="gamma"), {"gamma": 2}, Weight("gamma(x+2)", (0, 1))),
        (Weight("expint(v,x)", (0, 1), parameters="v"), {"v": "0.5"}, Weight("expint(1/2,x)", (0, 1))),
        (
            Weight(masses=[("a", 0.5), (0, "max(a, 1)")], parameters="a"),
            {"a": -2},
            Weight(masses={0: 1, -2: "1/2"}),
        ),
        (
            Weight(sympy.sympify("exp(-a*y)"), (0, sympy.Symbol("a")), parameters=[sympy.Symbol("a")]),
            {"a": 2},
            Weight("exp(-2*x)", (0, 2)),
        ),
    ],
    ids=str,
)
def test_one_of_a_family(family, values, member):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert family.at(**values) == member != family
        assert Weight.from_texts(family.texts()) == family


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("n,a,value\n2,0.1,{0}\n2,2,{1}\n", "--let a"),
        ("n,a,value\n2,0.1,{0}\n2,2,{1}\n", ""),
        ("a n S\n0.1 2 {0}\n2 2 {1}\n", "--let a=0.1,2"),
        ("n,a,value\n2,0.1,{0}\n2,2,{1}\n", "--let a=2"),
        ("2,0.1,{0}\n2,2,{1}\n", "--let a=2 --columns n,a,value"),
        ("n,a=0.1,a=2\n2,{0},{1}\n", "--let a"),
        ("n\\a,0.1,2\n2,{0},{1}\n", "--let a"),
        ("# a = 0.1\nn,value\n2,{0}\n# a = 2\nn,value\n2,{1}\n", "--let a"),
        ("# a = 0.1\nn,value\n2,{0}\n# a = 2\nn,value\n2,{1}\n", "--let a=2"),
        ("n,value\n2,{1}\n", "--let a=2"),
        ("n,value\n2,{1}\n", "--set a=2"),
    ],
)
def test_check_reads_the_parameter(text, options):
    right = laguerre(2, "0.1"), laguerre(2, 2)
    line = f"check weight {LAGUERRE} --rtol 1e-12 --strict {options}"
    assert cli(line, saved(text.format(*right))).code == 0
    assert cli(line, saved(text.format(right[0], right[1] + 1e-9))).code == 1


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("N", "n,N,value"),
        ("N", "degree,N,value"),
        ("s", "n,s,S"),
        ("q", "n,q,value"),
        ("omega", "n,ω,E_n"),
        ("alpha_1", "$n$,$\\alpha_{1}$,value"),
        ("lambda", "n,lam,value"),
        ("a1", "n,a1,value"),
        ("self", "n,self,value"),
    ],
)
def test_a_name_keeps_its_case_and_its_meaning(name, header):
    line = f"check weight --weight x^{name}*exp(-x) --support 0 inf --let {name} --strict --rtol 1e-12"
    assert cli(line, saved(f"{header}\n2,3,{laguerre(2, 3)}\n")).code == 0
    assert cli(line, saved(f"{header}\n3,2,{laguerre(2, 3)}\n")).code == 1


def test_what_a_file_lacks():
    path = saved(f"n,a,value\n2,2,{laguerre(2, 2)}\n")
    assert "not judged: the rows for a = 3" in cli(f"check weight {LAGUERRE} --let a=2,3", path).out
    assert_refused(cli(f"check weight {LAGUERRE} --let a=3 --strict", path), "the rows for a = 3")
    assert "a is taken as a parameter" in cli(f"check weight {LAGUERRE}", path).err
    assert_refused(cli(f"check weight {LAGUERRE} --let a", saved("n,A,value\n2,2,-1.5\n")), "no column a")
    assert_refused(cli(f"check weight {LAGUERRE} --let a", saved("n,a,value\n2,-1,-1.5\n")), "with a = -1")
    assert_refused(cli("check weight --let N=7 --let N=1", saved(FORMAT_5)), "named twice")
    assert_refused(cli("check weight --let u", saved(FORMAT_5)), "NAME=VALUES")
    assert_refused(cli("check hermite --let a=1", saved("n,value\n2,-1.5\n")), "no parameter 'a'")


@pytest.mark.parametrize("name", ["t.csv", "t.json", "t.tex", "t.mat"])
def test_names_beside_those_of_measures(name):
    weight = "--weight q^x/factorial(x)^T --integers 0 R"
    options = "--let q=1/2,2 --let T=1 --let R=4 --measure renyi,tsallis,shannon --order 3/5 --digits 17"
    assert cli(f"table weight --n 2 {weight} {options} --output {name}").code == 0
    assert " 6 rows " in cli(f"check weight {name} --strict --save-baseline b.json").out
    assert cli(f"check weight {name} {weight} --let R --let T --let q --strict --baseline b.json").code == 0
    assert json.loads(Path("b.json").read_text())["format"] == 4


def test_q_beside_an_order():
    family = Weight("x^q*exp(-x)", (0, "inf"), parameters="q")
    expected = pe.density("laguerre", 2, 3).renyi(2)
    assert_agree(pe.density("weight", 2, q=3, weight=family).renyi(2), expected, "1e-28")
    for text, order in (
        ("n,q,value\n2,3,{}\n", 2),
        ("# q = 3\nn,value\n2,{}\n", 2),
        ("n,q,order,value\n2,3,2,{}\n", None),
    ):
        path = saved(text.format(float(expected)))
        assert pe.check_file("weight", path, weight=family, measure="renyi", order=order, strict=True).passed


def test_functions_and_causes():
    assert pe.certify(laguerre, "weight", weight=FAMILY, cases=[(1, 2), (2, 0.5)]).passed
    rows = "".join(f"{n},{a},{laguerre(n, a) + math.lgamma(a + 1)}\n" for n, a in ((1, 2), (2, 3), (3, 4)))
    assert "not of mass 1" in cli(f"check weight {LAGUERRE} --let a", saved(f"n,a,value\n{rows}")).out


def test_fortran_tells_two_cases_apart():
    text = cli("table weight --n 1 --weight 1 --integers 0 N --let N=2 --format fortran").out
    assert ":: n\n" in text and ":: N_\n" in text


@pytest.mark.parametrize(
    ("formula", "options", "cause"),
    [
        ("x+t", "", "that --let names"),
        ("x+t", "--let t", "NAME=VALUES"),
        ("x+t", "--let t=1..2", "must be a finite number"),
        ("x+t", "--let t=1 --let t=2", "named twice"),
        ("x+t", "--let t=1 --let s=2", "s is not in the formula"),
        ("x+t", "--let t=-2", "with t = -2: the weight is negative"),
        ("x+t*T", "--let t=1", "unknown name 'T'"),
        ("x+2t", "--let t=1", "operator such as * is missing"),
        ("x+t(x)+t", "--let t=1", "unknown function 't'"),
        ("x+t*²", "--let t=1", "is no formula"),
        ("y+n", "--let n=1", "is taken"),
        ("y+x", "--let x=1", "has a meaning in formulas"),
        ("y+E", "--let E=1", "has a meaning in formulas"),
        ("y+rounding", "--let rounding=1", "name of an option"),
        ("y", "--let 2a=1", "needs a short name"),
    ],
)
def test_refusals(formula, options, cause):
    assert_refused(cli(f"value weight --n 1 --support 0 1 --weight {formula} {options}"), cause)


def test_refusals_in_python():
    with pytest.raises(ValueError, match="is no formula"):
        Weight("2 3*t", (0, 1), parameters="t")
    with pytest.raises(ValueError, match=r"\.at\(a=1\)"):
        pe.weight_entropy(1, FAMILY)
    with pytest.raises(TypeError, match="parameters are: a"):
        FAMILY.at(b=1)
    with pytest.raises(ValueError, match="not balls"):
        pe.density("weight", 1, pe.laguerre_entropy(1, 1) + 3, weight=FAMILY)
    with pytest.raises(ValueError, match="V heads the column of a measure"):
        pe.make_table("weight", weight=Weight("1", (0, "V"), parameters="V"), n=1, V=1, measure="all")


def test_a_decimal_comma_among_arguments():
    with pytest.warns(pe.ReadingWarning, match="parts two arguments"):
        Weight("max(x,0,5)", (0, 1))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert Weight("max(0,5-x)", (0, 1)).formula == "max(0,5-x)"
