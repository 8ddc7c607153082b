"""Tests of `recurrence.schema`."""

import math
from fractions import Fraction
from pathlib import Path

import pytest
from support import assert_refused, cli

import precise_entropy as pe

ROWS = [(Fraction(k + 1, 64), Fraction(k + 20, 128) ** 2) for k in range(8)]


PAIRS = [(repr(float(b)), repr(float(a))) for b, a in ROWS]


def lines(template, start=0):
    return "".join(
        template.format(k=k + start, b=b, a=a, root=math.sqrt(float(a))) + "\n"
        for k, (b, a) in enumerate(PAIRS)
    )


def fortran(text):
    return f"{float(text):.16E}".replace("E", "D")


LAYOUTS = {
    "header": ("k,alpha,beta\n" + lines("{k},{b},{a}"), None),
    "titles": (
        "Run 7 of 2024\n\n sigma = -0.5\n  k  dalpha(k)  dbeta(k)\n"
        + lines(" {k}  {b}  {a}\n   0.1E-06  0.2E-06")
        + "eamax = 0.8 at 21\n",
        None,
    ),
    "no index": (lines("{b}\t{a}"), "monic"),
    "no header": (lines("{k} {b} {a}"), "monic"),
    "one column": (lines("{b}") + lines("{a}"), "monic"),
    "one column, labelled": ("alpha\n" + lines("{b}") + "beta\n" + lines("{a}"), "monic"),
    "one column, commas": ((lines("{b}") + lines("{a}")).replace(".", ","), "monic"),
    "semicolons": ("K;Α;β\n" + lines("{k};{b};{a}").replace(".", ","), None),
    "swapped": ("beta,note,alpha\n" + lines("{a},x,{b}"), None),
    "comment header": ("# k alpha beta\n" + lines("{k} {b} {a}"), None),
    "pandas": (",alpha,beta\n" + lines("{k},{b},{a}"), None),
    "orthonormal": ("k b a\n" + lines("{k} {b} {root}"), None),
    "named by place": ("k,offdiagonal,diagonal\n" + lines("{k},{root},{b}"), None),
    "plurals": ("betas,alphas\n" + lines("{a},{b}"), None),
    "remarks": ("k,beta_n (monic),alpha_n (monic)\n" + lines("{k},{a},{b}"), None),
    "spaced names": ("k alpha (k) sqrt beta\n" + lines("{k} {b} {root}  # row {k}"), None),
    "Gautschi's order": ("a,b\n" + lines("{b},{a}"), "monic"),
    "Fortran": ("".join(f"{fortran(b)} {fortran(a)}\n" for b, a in PAIRS), "monic"),
    "fractions": ("".join(f"{b}, {a}\n" for b, a in ROWS), "monic"),
    "Mathematica": (lines("{{{k}, {b}`18.29*^0, {a}`16.}},"), "monic"),
}


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("utf-16-be", "\r\n")]
)
def test_layouts(name, encoding, newline):
    text, convention = LAYOUTS[name]
    Path("c.txt").write_text(text, encoding=encoding, newline=newline)
    data = pe.read_recurrence("c.txt", convention)
    assert data.rows(data.length) == [(ROWS[0][0], 0), *ROWS[1:]]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (lines("{k} {b} {a}"), "", "--convention"),
        ("k a b\n" + lines("{k} {b} {a}"), "", "--convention"),
        (
            lines("{k} {b} {a}").replace("3 0.0625", "4 0.0625"),
            "--convention monic",
            "line 4: the index is 4 where 3 is due",
        ),
        (lines("{k} {b} {a}", start=1), "--convention monic", "--first-index"),
        (
            lines("{b} {a}").replace("0.0625 ", "0.0625 -"),
            "--convention monic",
            "line 4: beta_3 must be positive",
        ),
        (lines("{b} {a}").replace("0.0625 ", "NaN "), "--convention monic", "line 4"),
        (lines("{b} {a}").replace("0.0625 ", ""), "--convention monic", "line 4"),
        (lines("{b} {a}").replace("0.015625 ", "O.015625 "), "--convention monic", "line 1"),
        (lines("{b} {a}").replace("0.0625 ", "1e1000000000000 "), "--convention monic", "line 4"),
        (lines("{b}") + lines("{a}") + "0.5\n", "--convention monic", "line 17"),
        ("0,5\n0,5\n0,25\n0,25\n", "--convention monic", "--delimiter"),
        (lines("{b} {a}"), "--convention monic --n 7", "line 8: too few rows"),
        ("", "--convention monic", "no row"),
        ("k a b\n" + lines("{k} {b} {root}"), "--convention orthonormal", "either of a and b"),
        ("my_beta my_alpha\n" + lines("{a} {b}"), "--convention monic", "beta before alpha"),
        ("ab = [" + lines("{b} {a}"), "--convention monic", "line 1"),
        (lines("{b} {a}").replace("0.0625 ", "# 0.0625 "), "--convention monic", "line 4"),
    ],
    ids=range(17),
)
def test_bad_files(text, options, cause):
    Path("c.txt").write_text(text)
    assert_refused(cli(f"value recurrence --n 2 --file c.txt {options}"), cause)
