"""Columns that need both spaces, and tables rounded to decimal places: format 4."""

import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import MODES, assert_near, assert_refused, cli, saved, seeded

import precise_entropy as pe
from precise_entropy.balls.places import enclose_to_places, places_text
from precise_entropy.functionals.columns import Column

SUMS = "table hydrogen --states 1s..2p --space position,momentum,sum --decimals 6"
FORMAT_4 = """\
# precise-entropy reference table, format 4
# quantity: hydrogen
# definition: S=shannon R=renyi T=tsallis O=onicescu F=fisher V=variance LMC=lmc FS=fisher-shannon \
CR=cramer-rao with the order in brackets; r is position and p momentum; S is -integral of rho ln(rho) d^3r \
for a hydrogen-like state in atomic units
# decimals: 6
# rows: 3
# grid: states=1s,2s,2p m=0 charge=1 column=S_r,S_p,S_r+S_p
state,m,charge,S_r,S_p,S_r+S_p
1s,0,1,4.144730,2.421862,6.566592
2s,0,1,8.110929,-0.757579,7.353350
2p,0,1,7.264897,0.042421,7.307318
"""


def test_format_4_keeps_its_bytes_and_opens():
    assert cli(SUMS).out == FORMAT_4
    table = pe.load_table(saved(FORMAT_4))
    assert repr(table) == "<Table of hydrogen: 9 rows, 6 decimals>"
    ground_state = mpmath.log(32 * mpmath.pi**3) - mpmath.mpf(1) / 3
    assert_near(table.enclosure(n=1, l=0, m=0, column="S_x + S_p"), ground_state, 2e-6)
    assert_refused(cli("verify", saved(FORMAT_4.replace("format 4", "format 5"))), "format 5")


@pytest.mark.parametrize("name", ["t.csv", "t.tex", "t.json"])
def test_a_wrong_sum_is_found(name):
    assert cli(f"{SUMS} --jobs 2 --output {name}").code == 0
    commands = f"verify {name}", f"check hydrogen {name} --strict"
    assert all(cli(command).code == 0 for command in commands)
    Path(name).write_text(Path(name).read_text().replace("7.353350", "7.353351"))
    assert all((ran := cli(command)).code == 1 and "S_r+S_p" in ran.out for command in commands)


@pytest.mark.parametrize("name", ["t.npz", "t.mat", "t.parquet"])
def test_binary_formats_hold_a_sum(name):
    assert cli(f"{SUMS} --output {name}").code == 0
    assert "9 pass" in cli(f"check hydrogen {name} --strict").out


def test_the_sum_is_rounded_once():
    """1.07236 twice is 2.14473, and not 1.0724 twice."""
    last = cli("table oscillator --n 0 --space both,sum --decimals 4").out.splitlines()[-1]
    assert last == "0,1.0724,1.0724,2.1447"


def test_only_entropies_have_a_sum(thirty_digits):
    table = pe.make_table("oscillator", n=0, measure="renyi,fisher", order=2, space="momentum,sum", base=2)
    assert table.grid["column"] == "R_p(2),R_r(2)+R_p(2),F_p"
    assert_near(table.enclosure(n=0, column="R_r(2)+R_p(2)"), mpmath.log(2 * mpmath.pi, 2), 1e-28)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("table hydrogen --states 1s --space sum --measure fisher", "shannon and renyi"),
        ("table hydrogen --states 1s --space sum --measure shannon,fisher", "fisher has no sum"),
        ("table hydrogen --states 1s --space total", "both or sum"),
        ("table hermite --n 1 --decimals 3 --digits 30", "not both"),
        ("value hermite --n 1 --decimals -1", "decimals"),
        ("value hermite --n 1 --decimals 1000000000", "limit"),
        ("uncertainty box --n 1 --json --output t.csv", "--json"),
        ("uncertainty box --n 1 --plot t.txt", ".png"),
        ("uncertainty box --n 1 --order 1/2 --output t.csv", "order"),
    ],
)
def test_bad_requests(line, cause):
    assert_refused(cli(line), cause)


def test_a_column_must_fit_its_quantity():
    with pytest.raises(ValueError, match="does not fit"):
        pe.make_table("hydrogen-position", states="1s", column="S_r+S_p")
    with pytest.raises(ValueError, match="whole state"):
        pe.make_table("oscillator-3d-radial", nr=0, l=0, column="S_bound")
    assert not any(map(Column.read, ["S_r+S_r", "S_r+F_p", "F_r+F_p", "R_r(2)+R_p", "S_r+S_p+1", "F_bound"]))


def test_the_relation_as_a_table():
    line = "uncertainty oscillator --n 0,1 --frequency 3 --decimals 4"
    assert cli(f"{line} --output u.csv --plot u.png").code == 0 == cli("verify u.csv --method witness").code
    assert Path("u.csv").read_text().splitlines()[-3:] == [
        "n,frequency,S_r,S_p,S_r+S_p,S_bound,S_margin",
        "0,3,0.5231,1.6217,2.1447,2.1447,0.0000",
        "1,3,0.7934,1.8920,2.6855,2.1447,0.5407",
    ]
    assert cli(line).out.splitlines()[1:] == Path("u.csv").read_text().splitlines()[-2:]
    assert json.loads(cli(f"{line} --json").out)[1]["margin"]["value"] == "0.5407"
    assert Path("u.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "state", ["hydrogen --n 2 --l 1 --m 1 --real --base 2", "hydrogen-nd --n 3 --mu 2,1,1", "box --n 2"]
)
def test_one_state_gives_the_same_in_a_file(state):
    line = f"uncertainty {state} --order 3/4 --digits 9"
    assert cli(f"{line} --output u.csv").code == 0
    printed = [Decimal(row.split()[1]) for row in cli(f"{line} --plot u.svg").out.splitlines()]
    assert [row.value for row in pe.load_table("u.csv")] == printed and Path("u.svg").exists()


def test_decimals_of_values_of_any_size():
    assert cli("value hermite --n 0 --decimals 2").out == "0.00\n"
    assert cli("value gegenbauer --n 7 --lambda 1 --decimals 2").out == "-0.88\n"  # A tie
    assert cli("value gegenbauer --n 7 --lambda 1 --decimals 2 --rounding up").out == "-0.87\n"
    line = "table hydrogen-position --states 1s --charge 1e-9,1e9 --measure fisher --decimals 1"
    assert [row.split(",")[-3:] for row in cli(line).out.splitlines()[-2:]] == [
        ["0.0", "0.0", "0.1"],
        ["4000000000000000000.0"] * 3,
    ]
    row = pe.make_table("box-momentum", n=10**6, measure="variance", decimals=3).rows[0]
    assert row.value == Decimal("9869604401089.359")  # (nπ)²
    with pytest.raises(ValueError, match="not both"):
        pe.make_table("hermite", n=1, digits=5, decimals=3)


def test_decimals_do_not_resume_from_digits():
    pe.write_table("t.csv", "hermite", n="0..2", digits=9)
    with pytest.raises(FileExistsError):
        pe.write_table("t.csv", "hermite", n="0..2", decimals=6)
    pe.write_table("t.csv", "hermite", n="0..2", decimals=6, force=True)
    assert pe.verify_table("t.csv").passed and pe.check_file("hermite", "t.csv", strict=True).passed


@seeded(60)
@given(
    st.fractions(-(10**9), 10**9, max_denominator=10**6), st.integers(0, 6), st.sampled_from(sorted(MODES))
)
def test_places_against_decimal(rational, places, mode):
    value = rational + Fraction(1, 3 * 10**20)

    def enclose(digits):
        radius = abs(value) / 10**digits
        return pe.Enclosure(value - radius, value + radius, "test", digits)

    expected = Decimal(f"{value.numerator * 10**40 // value.denominator}e-40").quantize(
        Decimal(1).scaleb(-places), MODES[mode]
    )
    assert Decimal(places_text(enclose_to_places(enclose, places, [mode]), places, mode)) == expected
