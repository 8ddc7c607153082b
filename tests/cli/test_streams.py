"""Exit codes, streams and terminals."""

import io
import json
import os
import select
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from flint import arb
from support import COMMAND, assert_refused, cli, saved

import precise_entropy as pe
from precise_entropy.cli.main import run

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs pipes and a terminal")


@posix_only
@pytest.mark.parametrize(("value", "code"), [("-0.75", 0), ("9.9", 1)])
def test_a_closed_pipe_changes_no_verdict_and_loses_no_file(value, code):
    reading, writing = os.pipe()
    os.close(reading)
    line = [
        "check",
        "gegenbauer",
        saved(f"title\nn,lambda,E\n3,1,{value}\n"),
        "--report",
        "r.html",
        "--csv",
        "v.csv",
    ]
    assert subprocess.run([*COMMAND, *line], stdout=writing, stderr=writing).returncode == code
    os.close(writing)
    assert Path("r.html").stat().st_size > 1000 and value in Path("v.csv").read_text()


@posix_only
@pytest.mark.parametrize("line", ["table hermite --n 0..3 --jobs 2", "value hermite --n 1", "--help"])
def test_a_closed_standard_output(line):
    ran = subprocess.run(
        [*COMMAND, *line.split()], stderr=subprocess.PIPE, text=True, preexec_fn=lambda: os.close(1)
    )
    assert ran.returncode == 2 and ran.stderr.endswith(
        "error: cannot write to standard output: it is closed\n"
    )
    assert "Traceback" not in ran.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_standard_output():
    with open("/dev/full", "w") as full:
        ran = subprocess.run([*COMMAND, "value", "hermite", "--n", "1"], stdout=full, stderr=subprocess.PIPE)
    assert (ran.returncode, ran.stderr.count(b"\n")) == (2, 1) and b"No space" in ran.stderr


def test_a_fault_of_ours_is_not_a_wrong_value(monkeypatch):
    monkeypatch.setattr("precise_entropy.quantities.Quantity.enclose", lambda *_: 1 / 0)
    ran = cli("value hermite --n 1")
    assert ran.code == 70 and "ZeroDivisionError" in ran.err


def test_a_module_that_exits_as_it_is_imported(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    saved("raise SystemExit(1)", "leaves.py")
    assert_refused(cli("search hermite --function leaves:f --n 1"), "cannot import")


def test_line_ends_are_lf_where_the_system_writes_crlf(monkeypatch):
    output = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(output, newline="\r\n"))
    assert run(["table", "hermite", "--n", "0..2"]) == 0
    assert output.getvalue().count(b"\n") == 10 and b"\r" not in output.getvalue()


@posix_only
def test_escape_codes_stay_text():
    code = "\x1b]0;title\x07\x9b2J"
    name = saved(f"n,lambda,value,{code}\n3,1,[-0.75 +/- {code}],1\n", f"r{code}.csv")
    outputs = [cli("check gegenbauer", name), cli("verify", name), cli("check gegenbauer", "no" + name)]
    outputs.append(cli("table hermite --n 1 --output", f"t{code}.csv"))
    saved(f"n,lambda,{code},{code}2\n3,1,nan,1\n", name)
    outputs.append(cli("check gegenbauer --value 3 --report r.html", name))
    result = pe.certify(lambda n: "\x0b-0.5\x1c" if n else code, "hermite", [0, 1])
    result.write_csv("v.csv")
    texts = [ran.out + ran.err for ran in outputs] + [Path(n).read_text("utf-8") for n in ("v.csv", "r.html")]
    assert all("title" in text and text.replace("\n", "").isprintable() for text in texts)


def test_a_cell_with_an_escape_code_in_the_verdicts():
    saved("n,lambda,value\n3,1,nan ± \x1b[2J\n")
    assert cli("check gegenbauer file --csv v.csv").code == 1
    assert "nan ± \\x1b[2J" in Path("v.csv").read_text("utf-8")


@posix_only
@pytest.mark.parametrize(
    "line",
    [
        "value jacobi --n 60000 --alpha 1/3 --beta 1/5 --method contour",
        "table hermite --n 7000..7100 --digits 900",
        "table hermite --n 1,7000,2 --digits 900",
    ],
)
def test_long_work_shows_a_sign_of_life_first(line):
    ours, theirs = os.openpty()
    process = subprocess.Popen([*COMMAND, *line.split()], stderr=theirs, stdout=subprocess.DEVNULL)
    try:
        shown = b""
        while b"working: one value is estimated at" not in shown:
            assert select.select([ours], [], [], 30)[0], shown
            shown += os.read(ours, 4096)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


@pytest.mark.parametrize("radius", [2.0**-40, 2.0**-10, 2])
@pytest.mark.parametrize("n", [0, 3])
@pytest.mark.parametrize("function", [pe.gegenbauer_entropy, pe.laguerre_entropy])
def test_a_wide_input_is_named_as_the_cause(function, n, radius):
    with pytest.raises(pe.PrecisionError, match="width of the input") as caught:
        function(n, arb(5.25, radius), density=True)
    for end in (5.25 - radius, 5.25 + radius):
        assert function(n, Fraction(end), density=True) in caught.value.best
    assert caught.value.best.radius < 1e6 * radius


def test_bound_says_how_many_digits_the_supremum_has():
    line = "bound --n 4 --lambda 1/2 --start 10 --supremum"
    counts = {}
    for option in ("", "--digits 7", "--digits 13"):
        ran = cli(f"{line} --json {option}")
        counts[option] = len(json.loads(ran.out)["M_n"]["value"].replace(".", "")), "M_n" in ran.err
    assert counts == {"": (4, True), "--digits 7": (7, False), "--digits 13": (12, True)}


def test_bound_prints_each_number_once():
    line = "bound --n 200 --lambda 3/2 --epsilon 1e-6"
    assert cli(line).out.count("9.990690239") == 1
    assert json.loads(cli(f"{line} --json").out)["B"]["value"] == "9.99069023938e-7"
