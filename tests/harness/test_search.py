"""Tests of `harness.search`."""

import math
from fractions import Fraction
from pathlib import Path

import pytest
from support import cli

import precise_entropy as pe


def test_search_tries_edges_first_and_saves_its_finds():
    calls = []

    def subject(n, lam):
        calls.append((n, lam))
        return (
            float(pe.gegenbauer_entropy(n, Fraction(lam), digits=17))
            * (1 + 1e-9 * math.exp(-((lam - 2.7) ** 2)))
            + 0 / lam
        )

    result = pe.search_worst(
        subject, "gegenbauer", {"n": (1, 6), "lambda": ("-0.6", 4)}, budget=90, output="finds.csv"
    )
    assert len(calls) == len(set(calls)) == 90 and {(1, 0), (1, 4), (6, 4)} <= set(calls[:20])
    assert "ZeroDivisionError" in result.rows[0].note
    worst = next(row for row in result.rows if row.error)
    assert abs(worst.claim.parameters[1] - Fraction("2.7")) < 0.8
    again = pe.check_file("gegenbauer", "finds.csv")
    assert [(row.verdict, row.error) for row in again.rows] == [
        (row.verdict, row.error) for row in result.rows
    ]


def test_search_command():
    Path("subject_module.py").write_text("def entropy(n, lam):\n    return -n / (n + 1)\n")
    ran = cli("search gegenbauer --function subject_module:entropy --n 0..5 --lambda 1")
    assert ran.code == 0 and "6 rows" in ran.out


@pytest.mark.parametrize(
    ("options", "formula"),
    [
        ("--measure fisher", "4.0 * n + 2"),
        ("--measure renyi --order 2", "math.log(2 * math.pi) / 2"),
        ("--measure tsallis --order 2", "1 - (2 * math.pi) ** -0.5"),
        ("--base 2", "math.log2(math.pi * math.e) / 2"),
        ("--measure renyi --order 2 --base 10", "math.log10(2 * math.pi) / 2"),
    ],
)
def test_check_reads_the_measure_of_a_search(options, formula):
    name = f"subject_{len(options)}_{len(formula)}"
    Path(f"{name}.py").write_text(f"import math\ndef value(n):\n    return {formula}\n")
    assert cli(f"search oscillator --function {name}:value --n 0 {options} --output f.csv").code == 0
    assert cli("check oscillator f.csv").code == cli(f"check oscillator f.csv {options}").code == 0
