"""Tests of `harness.search`."""

import math
from fractions import Fraction
from pathlib import Path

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
