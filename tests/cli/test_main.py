"""Tests of `cli.main`."""

import json
import os
import select
import signal
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
from support import COMMAND, assert_refused, cli, python

from precise_entropy import QUANTITIES

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and a terminal")


def test_value():
    assert cli("value gegenbauer --n 10 --lambda -1/4").out == "-0.465159525507801775413845281641\n"
    assert cli("value spherical --l 4 --m -2 --digits 5 --rounding down").out == "2.2057\n"
    found = json.loads(cli("value gegenbauer --n 10 --lambda -0.25 --method contour --digits 8 --json").out)
    assert found == {
        "quantity": "gegenbauer",
        "parameters": {"n": "10", "lambda": "-1/4"},
        "method": "contour",
        "digits": 8,
        "value": "-0.46515953",
        "lower": "-0.46515953",
        "upper": "-0.46515952",
    }


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("value gegenbauer --n 3 --lambda -1/2", "greater than -1/2"),
        ("value gegenbauer --n 3 --lambda nan", "finite number"),
        ("value gegenbauer --n 3 --lambda 1/0", "divides by zero"),
        ("value gegenbauer --n -3 --lambda 1", "at least 0"),
        ("value gegenbauer --n 2.5 --lambda 1", "integer"),
        ("value gegenbauer --n 3", "--lambda"),
        ("value gegenbauer --n 3 --lambda 1e1000000000000", "limit"),
        ("value gegenbauer --n 3 --lambda 1 --digits 0", "digits"),
        ("value gegenbauer --n 3 --lambda 1 --digits 100000", "limit"),
        ("value gegenbauer --n 1e7 --lambda 1/2 --digits 10000", "limit"),
        ("value gegenbauer --n 1e100 --lambda 1e100 --digits 9000", "limit"),
        ("value gegenbauer --n 200 --lambda 1/2 --method series", "limit"),
        ("value gegenbauer --n 3 --lambda 1/2 --method closed-form", "integer lambda"),
        ("value gegenbauer --n 3 --lambda -1/4 --method series", "lambda ≥ 0"),
        ("value gegenbauer --n 3 --lambda 1 --method guess", "unknown method"),
        ("value spherical --l 3 --m 4", "|m|"),
        ("value jacobi --n 3 --alpha -1 --beta 0", "alpha"),
        ("value hermite --n 1e9 --method quadrature", "limit"),
        ("value hydrogen-position --n 2 --l 2 --m 0", "l must be below n"),
        ("value hydrogen-position --n 2 --l 1 --m 0 --charge 0", "charge"),
        ("value hyperspherical --mu 1:2", "must not increase"),
        ("value legendre --n 3", "unknown quantity"),
        ("bound --n 200 --lambda 3/2 --epsilon 0", "positive"),
        ("bound --n 1e30 --lambda 3/2 --epsilon 1e-6", "limit"),
        ("bound --n 200 --lambda 3/2", "either"),
        ("exact --lambda 1/2", "integer"),
        ("exact --lambda 2 --n 1e30", "limit"),
        ("table spherical --l 0..1e12 --m 0", "limit"),
        ("table spherical --l 5..1 --m 0", "never reaches"),
        ("table spherical --l 1 --m 5", "no combination"),
        ("table spherical --l 1 --m 0 --jobs 0", "jobs"),
        ("table spherical --l 1 --m 0 --output missing/t.csv", "folder"),
        ("table spherical --l 1 --m 0 --output t.xlsx", "csv"),
        ("verify missing.csv", "cannot read"),
        ("check recurrence results.csv", "no reference values"),
        ("nonsense", "No such command"),
    ],
)
def test_bad_input(line, cause):
    assert_refused(cli(line), cause)


SAMPLES = {
    "n": "3",
    "nr": "1",
    "l": "1",
    "m": "1",
    "k": "2",
    "mu": "2:1:1",
    "epsilon": "1/1024",
    "charge": "2",
}


@pytest.mark.parametrize("name", QUANTITIES)
def test_every_command_works_from_the_declaration(name):
    options = " ".join(f"--{key} {SAMPLES.get(key, '3/4')}" for key in QUANTITIES[name].names)
    assert all(f"--{key}" in cli(f"value {name} --help").out for key in QUANTITIES[name].names)
    value = cli(f"value {name} {options} --digits 20").out.strip()
    assert cli(f"table {name} {options} --digits 20 --output t.csv --plot t.png").code == 0
    assert f",{value}," in Path("t.csv").read_text()
    assert (
        cli("verify t.csv").code
        == cli(f"check {name} t.csv --as printed").code
        == cli(f"check {name} t.csv").code
        == 0
    )


def test_bound():
    found = json.loads(cli("bound --n 200 --lambda 3/2 --epsilon 1e-6 --json").out)
    assert found["n0"] == 3785
    assert 0 < Fraction(found["remainder"]["upper"]) < Fraction(found["bound"]) <= Fraction(1, 10**6)
    assert "M_n                     19.31" in cli("bound --n 10 --lambda -1/4 --start 100 --supremum").out


def test_value_imports_nothing_heavy():
    script = (
        "import sys; from precise_entropy.cli.main import run; run('value spherical --l 200 --m 37'.split());"
        "print({'sympy', 'matplotlib', 'numpy', 'scipy', 'mpmath'} & set(sys.modules))"
    )
    assert python(script).splitlines()[-1] == "set()"


@posix_only
def test_progress_on_a_terminal_and_ctrl_c():
    ours, theirs = os.openpty()
    import termios

    termios.tcsetwinsize(theirs, (24, 80))
    process = subprocess.Popen(
        [*COMMAND, "value", "hermite", "--n", "3000", "--digits", "900"], stderr=theirs
    )
    try:
        shown = b""
        while b"%|" not in shown:
            assert select.select([ours], [], [], 60)[0], shown
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == -signal.SIGINT
        if select.select([ours], [], [], 0)[0]:
            shown += os.read(ours, 65536)
        assert b"Traceback" not in shown
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)
