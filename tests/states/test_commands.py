"""Typed states in the commands, the public functions and the stored files."""

import json
import logging
import math
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from support import assert_digits, assert_near, assert_refused, cli, saved

import precise_entropy as pe

LINE = "--support -inf inf"
FORMAT_6 = """\
# precise-entropy reference table, format 6
# quantity: state-energy
# definition: The energy of the given bound state, with hbar = 1
# potential: a*x^2
# support: -inf:inf
# mass: 2
# let: a
# digits: 4
# rows: 2
# grid: level=1 a=1,2
level,a,value,lower,upper
1,1,1.500,1.499,1.501
1,2,2.121,2.121,2.122
"""
BASELINE_5 = {
    "kind": "precise-entropy baseline",
    "format": 5,
    "quantity": "state-energy",
    "potential": "x^2/2",
    "support": "-inf:inf",
    "as": "printed",
    "rows": [{"parameters": {"level": "0"}, "value": "51/100", "absolute_error": "0.011"}],
}


def test_format_6():
    """The energy is 1.5·√a, and an exact one gets a unit on each side."""
    ran = cli(f"table state-energy --potential a*x^2 {LINE} --mass 2 --let a=1,2 --level 1 --digits 4")
    assert ran.out == FORMAT_6
    assert pe.load_table(saved(FORMAT_6, "t.csv")).quantity.state.mass == "2"
    assert cli("verify t.csv").code == cli("check state-energy t.csv").code == 0
    assert cli("verify", saved(FORMAT_6.replace("mass: 2", "mass: 3"), "u.csv")).code == 1


def test_a_baseline_of_format_5():
    saved(json.dumps(BASELINE_5), "b.json")
    saved("n,E\n0,0.51\n", "e.csv")
    line = f"check state-energy e.csv {LINE} --as printed --potential"
    assert [cli(f"{line} x^2/2", *more).code for more in ([], ["--baseline", "b.json"])] == [1, 0]
    assert_refused(cli(f"{line} x^4 --baseline b.json"), "another state")


def test_one_solve_serves_a_row(caplog):
    potential = pe.Potential("x^4", ("-inf", "inf"), mass="1/2")
    with caplog.at_level(logging.INFO, "precise_entropy"):
        table = pe.make_table("state", potential=potential, level=0, measure="all", order=2, digits=5)
    assert sum("solving the state" in message for message in caplog.messages) == 1
    found = {row.parameters[-1]: float(row.value) for row in table}
    assert found["E"] == 1.0604 and found["V_p"] == pytest.approx(
        found["E"] * 2 / 3, abs=1e-4
    )  # Virial theorem


def test_a_file_with_the_energy_and_a_parameter():
    saved("rc,level,E,S_r\n2,0,-0.12500,2.39667\n", "good.csv")
    saved("rc,level,E,S_r\n2,0,-0.12501,2.39667\n", "bad.csv")
    line = "check state --potential -1/r --support 0 rc --as printed"
    good, bad = cli(line, "good.csv"), cli(line, "bad.csv")
    assert (good.code, bad.code) == (0, 1) and "rc is taken as a parameter" in good.err
    assert "2 rows" in good.out and "column 'E'" in bad.out
    assert cli(line, "good.csv", "--mass", 2).code == 1


def test_a_wave_function_with_no_parameter():
    wave, options = pe.Wave("exp(-x^2/2)", ("-inf", "inf")), f"--wave exp(-x^2/2) {LINE}"
    assert cli(f"check state {options} --as printed", saved("S_r,S_p\n1.0724,1.0724\n")).code == 0
    assert pe.certify(lambda: (1 + math.log(math.pi)) / 2, "state-position", {}, wave=wave).passed
    assert_refused(cli(f"table state {options} --output t.csv --plot t.png"), "needs a parameter")
    assert not Path("t.csv").exists()
    assert pe.uncertainty("state", wave=wave, digits=5).margin.upper == 0


def test_the_uncertainty_relation_with_a_plot():
    ran = cli(f"uncertainty state --potential x^2/2 {LINE} --level 0..1 --digits 5 --plot u.svg")
    assert (
        ran.out.endswith("1,1.3427,1.3427,2.6855,2.1447,0.54073\n") and "x^2/2" in Path("u.svg").read_text()
    )


def test_a_sympy_expression_and_a_family():
    r, charge = sympy.symbols("r Z")
    family = pe.Potential(-charge / r, (0, sympy.oo), parameters="Z")
    assert family.at(Z=2) == pe.Potential("-2/r", (0, "inf"))
    found = pe.density("state-position", potential=family, level=0, Z=2)
    assert_near(found.energy(digits=8), Fraction(-2), "1e-8")
    assert_digits(found.pdf((0, 0, 0), digits=6), f"{8 / math.pi:.5f}")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (LINE, "one of --potential and --wave"),
        (f"--potential x^2 --wave 1 {LINE}", "one of --potential and --wave"),
        ("--potential x^2", "--support"),
        (f"--potential r^2 {LINE}", "starts at 0 or above"),
        (f"--potential x*r {LINE}", "both x and r"),
        (f"--potential a*x^2 {LINE}", "--let a=1"),
        (f"--potential x^2 {LINE} --l 1", "a formula in r"),
        (f"--wave exp(-x^2) {LINE} --level 1", "for a potential"),
        (f"--potential x^2 {LINE} --mass 0", "above 0"),
        (f"--potential x^2 {LINE} --level 201", "past the limit"),
        (f"--potential x^2 {LINE} --digits 400", "past the limit"),
        (f"--potential x^2 {LINE} --method witness", "no witness"),
        ("--potential r^2 --support 0 inf --m 1", "m"),
    ],
)
def test_bad_input(options, cause):
    assert_refused(cli(f"value state-momentum {options}"), cause)
