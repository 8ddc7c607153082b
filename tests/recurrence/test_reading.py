"""Files of coefficients: the right rows, a note of each guess, or a refusal."""

import json
import math
import warnings
from fractions import Fraction

import numpy
import pandas
import pytest
import scipy.io
from samples import FAULTS
from support import assert_refused, cli, saved

import precise_entropy as pe

WEIGHT_X, LEGENDRE, HERMITE = "-0.8913765257281723", "-0.5103646242009672", "-2.462653101623047"
"""E_3"""


def value(line):
    words = (str(FAULTS / word) if (FAULTS / word).is_file() else word for word in line.split())
    return cli("value recurrence --n 3 --json --file", *words)


@pytest.mark.parametrize(
    ("line", "truth"),
    [
        ("control.txt", WEIGHT_X),
        ("control.txt --interval 0 inf", WEIGHT_X),
        ("control.txt --interval -inf 1", WEIGHT_X),
        ("two_word_headings.txt --convention monic --columns k,alpha,beta,_,_", WEIGHT_X),
        ("coupling_first.csv --convention orthonormal", WEIGHT_X),
        ("alphas.dat --file betas.dat --convention monic", WEIGHT_X),
        ("betas.dat --file alphas.dat --convention monic", WEIGHT_X),
        ("next_beta.dat --convention monic --columns alpha,beta+1", WEIGHT_X),
        ("chain.csv --convention orthonormal --columns alpha,beta+1", WEIGHT_X),
        ("only_offdiagonal.txt --convention orthonormal --columns beta+1", HERMITE),
        ("only_beta.txt", LEGENDRE),
        ("shifted.dat --convention monic --columns alpha,beta+1", HERMITE),
        ("third_column.csv --convention monic --columns alpha,beta,_", WEIGHT_X),
        ("two_blocks.out --block 1", WEIGHT_X),
        ("two_blocks.out --block 2", LEGENDRE),
        ("two_rows.csv --convention monic", WEIGHT_X),
    ],
)
def test_public_layouts(line, truth):
    ran = value(line)
    lower, upper = (Fraction(json.loads(ran.out)[end]) for end in ("lower", "upper"))
    assert lower < Fraction(truth) < upper < lower + abs(lower) / 30 and "warning" not in ran.err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("two_word_headings.txt --convention monic", "--columns"),
        ("third_column.csv --convention monic", "--columns"),
        ("next_beta.dat --convention monic", "give --columns alpha,beta+1, and else --columns alpha,beta"),
        ("chain.csv --convention orthonormal", "give --columns alpha,beta+1"),
        ("only_offdiagonal.txt --convention orthonormal", "give --columns beta+1"),
        ("shifted.dat --convention monic", "give --columns alpha,beta+1"),
        ("swapped.csv --convention orthonormal", "column 2 as the diagonal; name them with --columns"),
        ("gauss2.txt --convention monic", "holds a Gauss rule"),
        ("third_column.csv --convention monic --columns alpha,beta", "--columns names 2"),
        ("control.txt --columns alpha,beta --convention monic", "--columns names 2"),
        ("control.txt --columns k,alpha,gamma", "not 'gamma'"),
        ("two_blocks.out", "1 from line 3 ('power = 1'); 2 from line 36 ('power = 0')"),
        ("two_blocks.out --block 3", "no block 3"),
        ("control.txt --file betas.dat", "one list"),
        ("alphas.dat --file betas.dat --file betas.dat", "one file"),
        ("control.txt --interval 0.3 inf", "outside the interval [3/10, inf]"),
        ("control.txt --interval 0 inf --constant-tail", "finite ends"),
        ("control.txt --interval 0 inf --method matrix", "finite ends"),
    ],
)
def test_refusals(line, cause):
    assert_refused(value(line), cause)


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        (
            "next_beta.dat --convention monic --columns alpha,beta",
            ["beta_1 = 0.06000", "0.055555555555556 on line 1 is dropped as the mass"],
        ),
        ("only_offdiagonal.txt --convention orthonormal --columns alpha,beta", ["the first 15 numbers"]),
        ("only_beta.txt", ["the diagonal is taken as zero"]),
        (
            "control.txt --interval 0 1 --constant-tail",
            ["from k = 30 on", "b = 1/2 and a = 1/4", "another measure"],
        ),
    ],
)
def test_every_guess_is_shown(line, shown):
    errors = value(line).err
    assert all(text in errors for text in shown), errors


ALPHA = [(k + 1) / 64 for k in range(8)]
BETA = [(k + 20) / 128 for k in range(8)]
ROWS = [(ALPHA[0], 0), *zip(ALPHA[1:], BETA[1:], strict=True)]
TABLE = pandas.DataFrame({"alpha": ALPHA, "beta": BETA})


def lines(template, first=0):
    return "".join(
        template.format(k=k + first, a=a, b=b, r=k + 1) + "\n"
        for k, (a, b) in enumerate(zip(ALPHA, BETA, strict=True))
    )


def row(values, joint=" "):
    return joint.join(map(str, values)) + "\n"


def binary(write, *arguments, **options):
    def save(name):
        with open(name, "wb") as file:
            write(file, *arguments, **options)

    return save


LAYOUTS = {
    "JSON columns": (json.dumps({"family": "mine", "beta": BETA, "alpha": ALPHA}), {}),
    "JSON, one shorter": (json.dumps({"alpha": ALPHA, "beta": BETA[1:]}), {}),
    "JSON records": (TABLE.to_json(orient="records"), {}),
    "JSON pairs": (TABLE.to_json(orient="values"), {}),
    "npy": (binary(numpy.save, TABLE.values.astype("f4")), {}),
    "npy, two rows": (binary(numpy.save, [ALPHA, BETA]), {}),
    "npz": (binary(numpy.savez, beta=BETA, alpha=ALPHA), {}),
    "mat": (binary(scipy.io.savemat, {"ab": TABLE.values, "N": 8}), {}),
    "xlsx": (binary(TABLE.to_excel, engine="openpyxl"), {}),
    "Parquet": (TABLE.to_parquet(), {}),
    "pandas": (TABLE.to_string(float_format=str), {}),
    "pandas, with k": (TABLE.reset_index(names="k").to_string(float_format=str), {}),
    "R": ('"alpha" "beta"\n' + lines('"{r}" {a} {b}'), {}),
    "LaTeX": ("$k$ & $\\beta_k$ & $\\alpha_k$ \\\\\n" + lines("{k} & ${b}$ & ${a}$ \\\\"), {}),
    "log": (lines("k = {k}, beta = {b}, alpha = {a}"), {}),
    "log with subscripts": (lines("alpha[{k}] = {a}, beta[{k}] = {b}"), {}),
    "a title like a header": ("# alpha and beta\nk alpha beta\n" + lines("{k} {a} {b}"), {}),
    "a spaced subscript": (
        "k alpha_k beta_{k + 1}\n" + "".join(f"{k} {ALPHA[k]} {[*BETA, 1][k + 1]}\n" for k in range(8)),
        {},
    ),
    "JSON of unnamed columns": (pandas.DataFrame(TABLE.values).to_json(), {}),
    "Julia": ("8×2 Matrix{Float64}:\n" + lines(" {a} {b}"), {}),
    "R's vectors": ("".join(f"[1] {row(some[:5])}[6] {row(some[5:])}" for some in (ALPHA, BETA)), {}),
    "Mathematica": ("{" + lines("{{{a}, {b}}},").replace("\n", " ")[:-2] + "}", {}),
    "Mathematica, two lists": ("{{" + row(ALPHA, ", ") + "}, {" + row(BETA, ",\n") + "}}", {}),
    "named lists": (f"beta = {BETA}\nalpha = {ALPHA}\n", {}),
    "MATLAB": ("ab = [" + lines("{a} {b}") + "];", {}),
    "two rows, one shorter": (row(ALPHA) + row(BETA[1:]), {}),
    "labelled rows": (
        row(["k", *range(8)], ",") + row(["beta", *BETA], ",") + row(["alpha", *ALPHA], ","),
        {},
    ),
    "rows under labels": ("beta:\n" + row(BETA) + "alpha:\n" + row(ALPHA), {}),
    "rows by --columns": (row(BETA) + row(ALPHA), {"columns": "beta,alpha"}),
    "Octave": (
        "# name: beta\n# rows: 8\n" + lines("{b}") + "\n# name: alpha\n# rows: 8\n" + lines("{a}"),
        {},
    ),
    "two-word headings": ("k  my guess  alpha  beta\n" + lines("{k} 0.5 {a} {b}"), {}),
    "a label in each row": (lines("row {a} {b}"), {"columns": "_,alpha,beta"}),
    "second block": (lines("{k} 1 1") + lines("{k} {a} {b}"), {"block": 2}),
    "second block, turned": (
        "k alpha beta\n" + lines("{k} 1 1") + "k beta alpha\n" + lines("{k} {b} {a}"),
        {"block": 2},
    ),
    "block under a title": ("first\n" + lines("1.5 1") + "power = 2\n" + lines("{a} {b}"), {"block": 2}),
    "block after a gap": (lines("1.5 1") + "\n\n" + lines("{a} {b}"), {"block": 2}),
    "pages": ("k alpha beta\n" + lines("{k} {a} {b}").replace("4 0.07", "k alpha beta\n4 0.07"), {}),
}


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.filterwarnings("error")
def test_layouts(name):
    content, options = LAYOUTS[name]
    data = pe.read_recurrence(saved(content), "monic", **options)
    assert data.rows(data.length) == ROWS


@pytest.mark.parametrize(
    ("first", "second", "options"),
    [
        (lines("{a}"), row(BETA[1:], "\n"), {}),
        (lines("{a}"), row([*BETA[1:], 7], "\n"), {"columns": "alpha,beta+1"}),
        ("beta\n" + lines("{b}"), "alpha\n" + lines("{a}"), {}),
        (lines("{k} {a}"), lines("{k} {b}").partition("\n")[2], {}),
        (lines("{r} {a}"), lines("{r} {b}"), {"first_index": 1}),
        (row(ALPHA, ","), binary(numpy.save, BETA), {}),
    ],
)
def test_two_files(first, second, options):
    data = pe.read_recurrence([saved(first, "one"), saved(second, "two")], "monic", **options)
    assert data.rows(data.length) == ROWS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("# run 1\n" + lines("{a} {b}") + "# run 2\n" + lines("{a} {b}"), "2 blocks"),
        ("alpha beta\n" + lines("{a} {b}") + "# alpha beta\n" + lines("{a} {b}"), "2 blocks"),
        ("k alpha beta\n" + lines("{k} {a} {b}") + "k beta alpha\n" + lines("{k} {b} {a}", 8), "--block 1"),
        ("k,beta,error\n" + lines("{k},{b},{a}"), "--columns"),
        ("k alpha beta\n" + lines("{k} {k} {a} {b}"), "--columns"),
        ("k beta\n" + lines("{r} {b}"), "--first-index"),
        ("offdiagonal\n" + lines("{b}"), "beta+1"),
        ("0,1\n" + lines("{a},{b}"), "pandas"),
        (row(ALPHA) + row(BETA[2:]), "not 6"),
        ("8\n" + lines("{a},{b}"), "line 1"),
        ("alpha = 0.5\n" + lines("alpha = {a}, beta = {b}"), "first row"),
        ("1.0e+02 *\n" + lines("{a} {b}"), "MATLAB has scaled"),
    ],
)
def test_what_could_be_misread_is_refused(text, cause):
    assert_refused(cli("value recurrence --n 2 --convention monic --file", saved(text)), cause)


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("u,v\n" + lines("{a},{b}"), "'u,v'"),
        ("# k u v\n" + lines("{k} {a} {b}"), "'# k u v'"),
        ("coefficients\n" + lines("{a}") + lines("{b}"), "'coefficients'"),
        ("exact alpha exact beta\n" + lines("{a} {a} {b} {b}"), "'exact alpha exact beta'"),
        (lines("{a} {b}") + "\n" + lines("{a} {b}"), "gap on line 10"),
        ("beta coefficients:\n" + row(BETA) + "alpha coefficients:\n" + row(ALPHA), "'beta coefficients:'"),
        ("# column 1: beta\n# column 2: alpha\n" + lines("{b} {a}"), "'# column 1: beta'"),
        ("k alpha beta\n" + lines("{k} {a} {b} E-02"), "more cells"),
        ("alpha = 0.5 for all k\nk beta\n" + lines("{k} {b}"), "though the file says"),
        ("8 2\n" + lines("{a} {b}"), "a count of the rows"),
        ("# 0.5 0.25\n" + lines("{a} {b}"), "commented out"),
    ],
)
def test_python_warns_too(text, quoted):
    with pytest.warns(pe.ReadingWarning, match=quoted) as caught:
        pe.recurrence_entropy(2, saved(text), convention="monic")
    assert caught[0].filename == __file__


def test_the_last_off_diagonal_counts_before_a_constant_tail():
    # Chebyshev's first kind has β_1 = 1/2 and then the tail, and E_n = ln 2 − 1.
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        found = pe.recurrence_entropy(
            5, saved("0 1/2\n"), convention="monic", columns="alpha,beta+1", constant_tail=True
        )
    assert float(found) == pytest.approx(math.log(2) - 1, abs=1e-15) and found.radius < 1e-30


def test_the_default_interval_of_the_matrices_is_shown():
    note = "the support is taken to lie in [-1, 1]"
    assert note in value("only_beta.txt --method matrix").err
    assert note not in value("only_beta.txt --method matrix --interval -1 1").err
