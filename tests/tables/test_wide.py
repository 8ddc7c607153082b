"""Tables of other measures, and of several at once: `tables.wide` and `quantities.requests`."""

import json
from pathlib import Path

import pytest
from support import assert_refused, cli, saved

import precise_entropy as pe

SEVERAL = "table hydrogen --states 1s..2p --measure shannon,renyi,fisher --order 2 --digits 6"
FORMAT_3 = """\
# precise-entropy reference table, format 3
# quantity: hydrogen
# definition: S=shannon R=renyi T=tsallis O=onicescu F=fisher V=variance LMC=lmc FS=fisher-shannon \
CR=cramer-rao with the order in brackets; r is position and p momentum; S is -integral of rho ln(rho) d^3r \
for a hydrogen-like state in atomic units
# digits: 6
# rows: 3
# grid: states=1s,2s,2p m=0 charge=1 column=S_r,S_p,R_r(2),R_p(2),F_r,F_p
state,m,charge,S_r,S_p,R_r(2),R_p(2),F_r,F_p
1s,0,1,4.14473,2.42186,3.22417,1.56554,4.00000,12.0000
2s,0,1,8.11093,-0.757579,7.15991,-2.03467,1.00000,168.000
2p,0,1,7.26490,0.0424208,6.57212,-0.680955,1.00000,120.000
"""


def test_format_3_keeps_its_bytes_and_opens():
    assert cli(SEVERAL).out == FORMAT_3
    table = pe.load_table(saved(FORMAT_3))
    assert len(table) == 18 and 168 in table.enclosure(n=2, l=0, m=0, column="fisher p")
    assert pe.hydrogen_position_entropy(1, 0, 0) in table.enclosure(n=1, l=0, m=0, column="S_r")


@pytest.mark.parametrize("name", ["t.csv", "t.tex"])
def test_one_wrong_cell_is_found(name):
    assert cli(f"{SEVERAL} --jobs 2 --output {name}").code == 0
    commands = f"verify {name}", f"check hydrogen {name}", f"check hydrogen-position {name}"
    assert all("PASS" in (ran := cli(command)).out and "18" in ran.out for command in commands)
    Path(name).write_text(Path(name).read_text().replace("-2.03467", "-2.03468"))
    assert all((ran := cli(command)).code == 1 and "R_p(2)" in ran.out for command in commands)


def test_a_missing_line_or_column_is_a_fault():
    lines = FORMAT_3.splitlines(keepends=True)
    assert "is missing" in cli("verify", saved("".join(lines[:-1]))).out
    cut = lines[:6] + [line.rpartition(",")[0] + "\n" for line in lines[6:]]
    assert "column = F_p is missing" in cli("verify", saved("".join(cut))).out


@pytest.mark.parametrize(
    "line",
    [
        "oscillator-3d --nr 0..1 --l 1 --m -1 --real --frequency 1,4 --space both --measure variance,lmc",
        "box --n 1..40 --width 1,2 --measure fisher",
        "hydrogen-nd --n 2 --mu 1:0:0 --measure shannon,tsallis --order 1/2,3 --base 2",
        "gegenbauer --n 0..2 --lambda 1/2 --measure all",
        "hydrogen-momentum-radial --states 2s --measure all",
        "weight --n 0..2 --weight -log(x) --support 0 1 --measure variance,onicescu",
    ],
)
@pytest.mark.parametrize("name", ["t.csv", "t.tex"])
def test_several_measures_of_any_quantity(line, name):
    assert cli(f"table {line} --digits 5 --output {name}").code == 0
    assert cli(f"verify {name}").code == cli(f"check {line.split()[0]} {name}").code == 0


@pytest.mark.parametrize("suffix", ["csv", "json", "parquet"])
@pytest.mark.parametrize(
    "options",
    ["--measure renyi --order 3/5", "--measure tsallis --order 1/2,2", "--base 2", "--frequency 2", "--real"],
)
def test_one_measure(options, suffix):
    assert (
        cli(f"table oscillator-3d --nr 0..1 --l 1 --m 1 {options} --digits 8 --output t.{suffix}").code == 0
    )
    assert cli(f"verify t.{suffix} --method witness").code == cli(f"check oscillator-3d t.{suffix}").code == 0
    row = pe.load_table(f"t.{suffix}").rows[0]
    single = cli(f"value oscillator-3d --nr 0 --l 1 --m 1 {options.removesuffix(',2')} --digits 8").out
    assert (
        str(row.value)
        == single.strip()
        != cli("value oscillator-3d --nr 0 --l 1 --m 1 --digits 8").out.strip()
    )


def test_the_default_measure_keeps_format_1():
    assert cli("table oscillator --n 1 --measure shannon --base e").out == cli("table oscillator --n 1").out
    assert "format 1" in cli("table box-position --n 1").out


def test_python_takes_the_same_options():
    table = pe.make_table(
        "oscillator", n=[0, 1], measure=["variance", "fisher"], space="momentum", frequency=3
    )
    assert [float(row.value) for row in table] == [1.5, 2 / 3, 4.5, 2]
    assert pe.certify(
        lambda n, w: (n + 0.5) / w, "oscillator", {"n": "0..3", "omega": "2,3"}, measure="variance"
    )
    assert not pe.certify(lambda n: n + 0.5, "oscillator", range(4), measure="fisher")
    pe.assert_certified(1.8, "gegenbauer", 1, "1/2", measure="onicescu")
    assert pe.search_worst(lambda n: 4.0 * n + 2, "oscillator", {"n": "0..99"}, measure="fisher", budget=9)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (
            "table hydrogen --states 2p,1s --measure renyi --order 1/3",
            "n = 1, l = 0, m = 0, charge = 1, column = R_p(1/3): the integral",
        ),
        ("table hydrogen-momentum --n 1..2 --l 0..1 --m 0 --measure renyi --order 1/3", "it needs q > 3/8"),
        ("table hydrogen --states 1s --measure renyi,fisher", "need an order"),
        ("table hydrogen --states 1s --format c", "one measure in one space"),
        ("table hydrogen --states 1p", "l below n"),
        ("table hydrogen --states 1s --n 1", "in place of n and l"),
        ("table hydrogen --n 1 --l 0", "Missing option '--m'"),
        ("value hermite --n 1 --order 2", "an order is for"),
        ("value hermite --n 1 --measure renyi", "needs an order"),
        ("value hermite --n 1 --measure entropy", "unknown measure"),
        ("value hermite --n 1 --measure renyi --order 1/2 --method contour", "only to Shannon"),
        ("value hydrogen --n 1", "hydrogen-position and hydrogen-momentum"),
        ("value weight --n 1 --weight 1 --support 0 1 --measure fisher", "not offered"),
    ],
)
def test_bad_requests(line, cause):
    assert_refused(cli(line), cause)


@pytest.mark.parametrize(
    ("line", "text", "rows"),
    [
        (
            "hydrogen --set m=0",
            "state,S(r),renyi_p(2),Fisher r\n1s,4.1447,1.5655,4.0\n2s,8.1109,-2.0347,1.0\n",
            6,
        ),
        (
            "hydrogen-position --measure renyi --order 2",
            "n,l,m,S_r,R_p(2),R_r(2)\n1,0,0,4.1447,1.5655,3.2242\n",
            1,
        ),
        ("hydrogen-position --measure renyi", "n,l,m,q,value\n1,0,0,2,3.2242\n1,0,0,1,4.1447\n", 2),
        ("hydrogen-position --real", "orbital,S_r\n2p_x,7.2649\n2py,7.2649\n2pz,7.2649\n", 3),
        ("oscillator --measure variance", "n,omega,V\n0,2,0.25\n1,4,0.375\n", 2),
        ("oscillator --measure variance --frequency 2", "n,V\n0,0.25\n", 1),
        ("hydrogen --order 2", "n,l,m,R_r,R_p\n1,0,0,3.2242,1.5655\n", 2),
        ("hydrogen --value S_p", "n,l,m,S_r,S_p,E\n1,0,0,9.0,2.4219,-0.5\n", 1),
        ("oscillator --measure all", "n,V_r,V_p,F_r\n1,1.5,1.5,6.0\n", 3),
    ],
)
def test_other_peoples_files(line, text, rows):
    name, _, options = line.partition(" ")
    ran = cli(f"check {name} {saved(text)} {options} --as printed --json --report r.html --csv v.csv")
    assert ran.code == 0 and len(json.loads(ran.out)["rows"]) == rows, ran


@pytest.mark.parametrize(
    ("line", "text", "cause"),
    [
        ("hydrogen", "n,l,m,S_r,K_r|1,0,0,4.1447,5", "'K_r' names no measure"),
        ("hydrogen", "n,l,m,K_r,S_r|1,0,0,,4.1447|2,0,0,5,8.1109", "'K_r' names no measure"),
        ("hydrogen", "n,l,m,S_r,J_p|1,0,0,4.1447,nan", "'J_p' names no measure"),
        ("hydrogen", "n,l,m,S_r,S_r|1,0,0,4.1447,4.1447", "two columns are S_r"),
        ("hydrogen", "n,l,m,S_r,R_p(1/3)|1,0,0,4.1447,nan", "q > 3/8"),
        ("hydrogen --measure renyi", "n,l,m,S_r|1,0,0,4.1447", "no column has the measure renyi"),
        ("hydrogen --order 3", "n,l,m,R_r(2)|1,0,0,3.2242", "no column has that order"),
        ("hydrogen --base 2", "n,l,m,F_r|1,0,0,4.0", "which a base is for"),
        (
            "hydrogen-position --measure fisher",
            "n,l,m,F_p|1,0,0,4.0",
            "names another measure, order or space",
        ),
        ("oscillator", "n,omega,S_p|0,2,0.725791", "names another measure, order or space"),
        ("hydrogen-position --measure renyi --order 2", "n,l,m,q,value|1,0,0,3,3.2242", "leave out --order"),
        (
            "hydrogen-position --measure renyi --order 2",
            "q = 3|n,l,m,value|1,0,0,3.2242",
            "leave out --order",
        ),
        (
            "hydrogen-position --measure fisher",
            "n,l,m,space,F|1,0,0,momentum,4.0",
            "column space is not read",
        ),
    ],
)
def test_nothing_that_a_file_says_is_passed_over(line, text, cause):
    name, _, options = line.partition(" ")
    assert_refused(cli(f"check {name} {saved(text.replace('|', chr(10)))} {options} --as printed"), cause)


def test_a_baseline_knows_its_measure():
    name = saved("n,value\n1,6.0\n")
    assert cli(f"check oscillator {name} --measure fisher --save-baseline b.json").code == 0
    assert json.loads(Path("b.json").read_text())["format"] == 3
    assert cli(f"check oscillator {name} --measure fisher --baseline b.json").code == 0
    assert_refused(cli(f"check oscillator {name} --baseline b.json"), "other settings: measure fisher")
