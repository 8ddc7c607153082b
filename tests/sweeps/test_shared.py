"""Rows that share a curve or an expansion, beside the same rows computed one by one."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from support import assert_agree, cli, saved

import precise_entropy as pe
from precise_entropy.quantities.requests import requested_grid
from precise_entropy.sweeps import fits
from precise_entropy.sweeps.lines import lines_of
from precise_entropy.sweeps.shared import served

CURVE = "gegenbauer --n 6 --lambda 1..1.4:0.002"


def lines(name, digits=6, method="auto", **axes):
    grid = requested_grid(name, None, axes)
    return grid.quantity, lines_of(grid.quantity, list(enumerate(grid)), digits, method)


def methods(name, kind="computed"):
    return json.loads(Path(f"{name}.meta.json").read_text())[kind][0]["methods"]


@pytest.mark.parametrize(
    ("name", "axes", "method"),
    [
        ("jacobi-density", {"n": 3, "alpha": "1/3", "beta": "2..3:0.005", "base": 2}, "curve"),
        ("laguerre", {"n": 2, "alpha": "1..2:0.005"}, "curve"),
        ("hermite", {"n": 1, "measure": "renyi", "order": "2..2.2:0.001"}, "curve"),
        ("spherical", {"l": "5000..50000:500", "m": 1}, "expansion"),
    ],
)
def test_a_served_row_holds_its_value(name, axes, method):
    quantity, (line,) = lines(name, **axes)
    found = list(served(quantity, line, 6))
    assert len(found) == len(line.rows) and {one.method for _, one in found} == {method}
    for (_, values), one in (found[0], found[37], found[-1]):
        assert_agree(one, quantity.enclose(values, 14), "1e-7")


def test_a_fit_gives_nothing_outside_its_degrees(monkeypatch):
    monkeypatch.setattr(fits.DegreeFit, "polynomial", lambda _: ([], fits.arb(0)))
    entropy = fits.DegreeFit(Fraction(1, 3), 1000, 2000, 40, 4, 10).entropies()
    assert [entropy(n).is_finite() for n in (999, 1000, 2000, 2001)] == [False, True, True, False]


def test_few_rows_and_a_named_method_take_no_fit():
    axes = {"n": 6, "lam": "1..1.4:0.002"}
    assert lines("gegenbauer", **axes)[1]
    assert not lines("gegenbauer", method="witness", **axes)[1]
    assert not lines("gegenbauer", n=6, lam="1..1.4:0.02")[1]
    assert not lines("gegenbauer", n="1..100", lam="1/3")[1]
    assert not lines("jacobi", n="1001..1100", alpha=1, beta=2)[1]


@pytest.mark.parametrize("accuracy", ["--digits 6", "--decimals 3 --jobs 2"])
def test_a_table_has_the_bytes_of_single_values(accuracy):
    """At λ = 1 the value is −6/7, and a row that the curve leaves open is computed alone."""
    assert cli(f"table {CURVE} {accuracy} --output a.csv").code == 0
    single = cli(f"table {CURVE} {accuracy.removesuffix('--jobs 2')} --method contour")
    assert Path("a.csv").read_text() == single.out and methods("a.csv")["curve"] > 190


def test_an_exact_value_falls_back():
    """E_3 is −3/4 at λ = 1, which no curve can round down."""
    assert cli("table gegenbauer --n 3 --lambda 0.9..1.1:0.001 --digits 6 --output a.csv").code == 0
    assert "\n3,1,-0.750000,-0.750000,-0.750000\n" in Path("a.csv").read_text()
    assert cli("verify a.csv --method witness --sample 2 --record").code == 0
    assert methods("a.csv")["curve"] > 190 and "curve" not in methods("a.csv", "confirmed")


def test_a_check_finds_the_one_wrong_row():
    table = pe.make_table("gegenbauer", n=6, lam="1..1.4:0.002", digits=5)
    rows = [
        f"6,{row.parameters[1]},{row.value + (k == 77) * row.value / 10**4:.5g}"
        for k, row in enumerate(table)
    ]
    found = pe.check_file("gegenbauer", saved("\n".join(["n,lambda,value", *rows])), number_format="printed")
    assert [k for k, row in enumerate(found.rows) if row.verdict != "pass"] == [77]
    assert found.rows[77].reference.method == "curve"
