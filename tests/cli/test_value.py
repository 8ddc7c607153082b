"""Tests of `cli.value`."""

import json
from fractions import Fraction
from pathlib import Path

from oracles import LEGENDRE_10, legendre_beta
from support import cli


def test_the_command():
    Path("c.txt").write_text(
        "Legendre\nk alpha beta\n" + "".join(f"{k} 0 {legendre_beta(k)}\n" for k in range(100))
    )
    ran = cli("value recurrence --n 10 --file c.txt --json")
    found = json.loads(ran.out)
    assert (ran.code, found["value"]) == (0, "-0.54")
    assert (
        Fraction(found["lower"])
        < Fraction(LEGENDRE_10)
        < Fraction(found["upper"])
        < Fraction(found["lower"]) + Fraction(1, 100)
    )
    assert "skipped 1 line" in ran.err and "The data sets the width" in ran.err
    assert cli("value recurrence --n 10 --file c.txt --digits 10").code == 3
    assert json.loads(cli("value recurrence --n 98 --file c.txt --json").out)["value"] is None
    assert cli("value recurrence --n 10 --file c.txt --constant-tail --interval -1 1 --digits 40").code == 0
