"""Which column is judged, and how states and wide tables are read."""

import json
from fractions import Fraction

import pytest
from samples import FAULTS
from support import assert_refused, cli, saved

import precise_entropy as pe

POSITION, MOMENTUM, SUM, ENERGY = "4.1447298858494", "2.4218623411651934", "6.566592227014594", "-0.5"
"""Hydrogen's ground state: 3 + ln π, and ln(32π²) − 10/3."""


@pytest.mark.parametrize(
    ("line", "column", "count"),
    [
        ("hydrogen-position energy_column.csv", "S_r", 4),
        ("hydrogen-position three_entropies.csv", "S_r", 4),
        ("hydrogen-momentum three_entropies.csv", "S_p", 4),
        ("hydrogen-position states.csv --as printed --set m=0", "S_r", 3),
        ("gegenbauer wide.csv", "lambda=1.5", 6),
        ("gegenbauer results.jsonl", "value", 6),
        ("gegenbauer log.txt", "E", 6),
        ("gegenbauer pandas_printed.txt", "value", 6),
        ("gegenbauer r_table.txt", "value", 6),
        ("gegenbauer tabular.tex", "E_n", 6),
        ("oscillator mathematica_list.m --columns n,value", "column 2", 4),
        ("oscillator mathematica_wrapped.m --columns n,value", "column 2", 2),
        ("oscillator tuples.txt --columns n,value", "column 2", 4),
    ],
)
def test_files_from_common_tools(line, column, count):
    quantity, name, *options = line.split()
    ran = cli("check", quantity, FAULTS / name, *options)
    assert ran.code == 0 and f"{count} pass" in ran.out and repr(column) in ran.out


def ground_state(columns, options="", quantity="hydrogen-position"):
    saved(f"n,l,m,{','.join(columns)}\n1,0,0,{','.join(columns.values())}\n")
    return cli(f"check {quantity} file --json {options}")


@pytest.mark.parametrize(
    ("columns", "judged"),
    [
        ({"S(p)": MOMENTUM, "S(r)": POSITION}, "S(r)"),
        ({"$S_\\gamma$": MOMENTUM, "$S_{\\rho}$": POSITION, "S_r+S_p": SUM}, "$S_{\\rho}$"),
        ({"entropy": SUM, "Position entropy": POSITION, "Entropy (momentum)": MOMENTUM}, "Position entropy"),
        ({"E": ENERGY, "S": POSITION}, "S"),
        ({"E": ENERGY, "Shannon": POSITION}, "Shannon"),
        ({"Sr (nats)": POSITION, "S_rad": "1.6", "S_r_err": "0.1"}, "Sr (nats)"),
        ({"S_r": "4.14", "value": POSITION}, "value"),
        ({"E": POSITION, "seconds": "0.1"}, "E"),
    ],
)
def test_the_name_that_fits_is_judged(columns, judged):
    ran = ground_state(columns)
    assert (ran.code, json.loads(ran.out)["columns"]) == (0, [judged])
    assert all(repr(name) in ran.err for name in columns)


@pytest.mark.parametrize(
    "columns",
    [
        {"S_r": POSITION, "S_pos": "9.9"},
        {"S_r (paper)": POSITION, "S_r (mine)": "9.9"},
        {"S_r": POSITION, "S_r_mine": "9.9"},
        {"S (exact)": POSITION, "S_quad": "9.9"},
        {"S_r": POSITION, "entropy": "9.9"},
        {"first": POSITION, "second": "9.9"},
        {"H": POSITION, "E": ENERGY},
        {"S_p": MOMENTUM, "S": SUM},
        {"S_p": MOMENTUM},
    ],
)
def test_where_the_names_leave_it_open_the_user_says(columns):
    assert_refused(ground_state(columns), "--value")
    for number, value in enumerate(columns.values(), 4):
        assert ground_state(columns, f"--value {number}").code == (value != POSITION)


def test_value_by_name():
    columns = {"value": "9.9", "$S_r$": POSITION}
    assert [ground_state(columns, f"--value {name}").code for name in ("S_r", "VALUE")] == [0, 1]
    assert_refused(ground_state(columns, "--value n"), "names no column of values")


def test_an_error_bar_is_shown_as_a_guess():
    assert "'err' is taken as the error bar" in ground_state({"value": "4", "err": "1"}).err


@pytest.mark.parametrize("name", ["rad", "radius", "error (%)", "err (ulps)"])
def test_other_columns_are_no_error_bars(name):
    assert ground_state({name: "1.6", "S": "4.9"}).code == 1


def parameters(text, quantity="hydrogen-position", **options):
    return [row.claim.parameters for row in pe.check_file(quantity, saved(text), **options).rows]


def test_labels_and_letters():
    labels = "".join(f"{label};1\n" for label in ("1s", "2P0", "2p_z", "3d-2", "$4f_{+3}$", "8k(m=1)"))
    assert [row[:3] for row in parameters("orbital;S\n" + labels)] == [
        (1, 0, 0), (2, 1, 0), (2, 1, 0), (3, 2, -2), (4, 3, 3), (8, 7, 1)
    ]  # fmt: skip
    assert parameters("3d 1.0\n", "hydrogen-position-radial", columns="state,value") == [(3, 2, 1)]
    assert parameters("l,m,S\ns,0,1\nD,-1,1\n", "spherical") == [(0, 0), (2, -1)]
    assert parameters("m,S\n1,1\n", "spherical", fixed={"l": "f"}) == [(3, 1)]
    assert parameters("Z = 2\nstate,S\n1s,1\n") == [(1, 0, 0, 2)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("hydrogen-position 2p", "nothing gives m"),
        ("hydrogen-position 2p_x --set m=1", "real orbital"),
        ("hydrogen-position 2p1 --set m=0", "has m = 1, not 0"),
        ("hydrogen-position 2d --set m=0", "l must be below n"),
        ("hydrogen-position 2p3/2 --set m=0", "label such as"),
        ("oscillator-3d 1s --set m=0", "no column nr"),
    ],
)
def test_labels_that_do_not_fix_a_state(line, cause):
    quantity, label, *options = line.split()
    assert_refused(cli("check", quantity, saved(f"state,S\n{label},1.0\n"), *options), cause)


def test_a_triangular_wide_table():
    # ln 4π, and S(Y_10) = ln(4π/3) + 2/3
    text = "l,m=0,m=1\n0,2.5310,\n1,2.0991,{}\n"
    found = pe.check_file("spherical", saved(text.format("2.3")), number_format="printed", atol=1)
    assert found.passed and len(found.rows) == 3 and "skipped 1 empty cell outside the domain" in found.notes
    found = pe.check_file("spherical", saved(text.format("")), number_format="printed")
    assert not found and "line 3, column 'm=1' (l = 1, m = 1): the value is missing" in str(found)


def test_wide_headings():
    assert parameters("n,alpha=1 beta=2,α=1/2 β=0\n3,1,1\n", "jacobi") == [(3, 1, 2), (3, Fraction(1, 2), 0)]
    assert parameters("lambda,n=1,n=2\n0.25,1,1\n", "gegenbauer") == [(1, 0.25), (2, 0.25)]
    assert_refused(cli("check gegenbauer", saved("n,lambda=1,L=2\n3,-0.75,9.9\n")), "'L=2' may hold results")


def test_headings_of_two_words():
    assert cli("check gegenbauer", saved("n  lambda  run time  entropy\n3 1 0.1 -0.75\n")).code == 0
    assert_refused(cli("check gegenbauer", saved("n lambda run time entropy\n3 1 0.1 -0.75\n")), "--columns")


@pytest.mark.parametrize("suffix", ["csv", "json", "parquet", "tex"])
@pytest.mark.parametrize("digits", [1, 6, 15, 16, 17, 18, 40])
@pytest.mark.parametrize(
    ("quantity", "axes"),
    [
        ("gegenbauer", {"n": "0..9,1e30", "lam": "-1/4,1/3,1"}),
        ("laguerre", {"n": 1, "alpha": "1/10,100000000000000000001"}),
        ("hyperspherical", {"mu": ["3:2:-1", "2:0"]}),
        ("gegenbauer-moment", {"n": 2, "lam": "1/2,201/2", "k": "1,100000"}),
        ("hydrogen-momentum", {"n": "1..5", "l": "0..4", "m": "-1..1", "charge": "1/3"}),
    ],
)
def test_our_own_tables_pass(quantity, axes, digits, suffix):
    run = pe.write_table(f"t.{suffix}", quantity, digits=digits, **axes)
    found = pe.check_file(quantity, f"t.{suffix}")
    assert found.passed and len(found.rows) == run.rows


@pytest.mark.parametrize("kind", ["csv", "json", "latex"])
def test_a_wrong_last_digit_in_our_own_table_fails(kind):
    text = cli(f"table gegenbauer --n 9 --lambda 1 --digits 17 --format {kind}").out
    assert (
        cli("check gegenbauer", saved(text.replace("0.90000000000000000", "0.90000000000000001"))).code == 1
    )


@pytest.mark.parametrize("options", ["", "--as printed", "--atol 1"])
def test_our_own_value_must_be_the_nearer_of_its_two_ends(options):
    # At λ = 1 and n = 2 the entropy is −2/3.
    text = cli("table gegenbauer --n 2 --lambda 1 --digits 5").out
    run = cli(f"check gegenbauer {options}", saved(text.replace("2,1,-0.66667,", "2,1,-0.66666,")))
    assert run.code == 1 and "not correctly rounded" in run.out
