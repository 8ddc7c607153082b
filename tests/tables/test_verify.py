"""Tests of `tables.verify`."""

import json
import os
from fractions import Fraction
from pathlib import Path

import pytest
from samples import FORMAT_1
from support import ROOT, assert_refused, cli

import precise_entropy as pe


@pytest.mark.parametrize("name", ["t.csv", "t.json", "t.parquet"])
def test_tables_load(name):
    pe.write_table(name, "gegenbauer", n="0,10", lam="-1/4,1", digits=6)
    found = pe.load_table(name).enclosure(n=10, lam="-0.25")
    assert (found.lower, found.upper) == (Fraction("-0.465160"), Fraction("-0.465159"))
    os.rename(name, "renamed.txt")
    assert cli("verify renamed.txt").code == 0


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("-0.465160,-0.465160", "-0.465260,-0.465260", "line 10"),
        ("-0.465159", "-0.465158", "upper is -0.465158, and should be -0.465159"),
        ("10,-1/4,-0.465160,-0.465160,-0.465159\n", "", "n = 10, lambda = -1/4 is missing"),
        ("0,1,0,0,0", "0,-1/4,0,0,0", "repeated"),
        ("0,1,0,0,0", "0,2,0,0,0", "not in the table's grid"),
        ("-integral", "integral", "definition"),
    ],
)
def test_verify_finds_faults(old, new, finding):
    Path("t.csv").write_text(FORMAT_1.replace(old, new))
    ran = cli("verify t.csv")
    assert ran.code == 1 and finding in ran.out


def test_verify_options_and_formats():
    Path("t.csv").write_text(FORMAT_1, encoding="utf-16", newline="\r\n")
    assert json.loads(cli("verify t.csv --sample 2 --json").out)["recomputed"] == 2
    assert cli("verify t.csv --method witness --record").code == 0
    assert json.loads(Path("t.csv.meta.json").read_text())["confirmed"][0]["methods"]["elementary"] == 2
    Path("t.csv").write_text(FORMAT_1.replace("format 1", "format 2"))
    assert_refused(cli("verify t.csv"), "format 2")


REFERENCE = sorted((ROOT / "reference_data").glob("*.csv"))


@pytest.mark.parametrize("path", REFERENCE, ids=lambda path: path.stem)
def test_a_sample_of_the_reference_data(path):
    import hashlib

    is_state, table = path.stem.startswith("state_"), pe.load_table(path)
    if not is_state:  # tests/states/test_values.py has those.
        result = pe.verify_table(path, sample=4, seed=1)
        assert result.passed and result.recomputed == 4 and table.digits == 50
    notes = json.loads(Path(f"{path}.meta.json").read_text())
    assert notes["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()
    if path.stem == "gegenbauer_huge" or not (
        is_state or path.stem.endswith(("_huge", "moments", "truncations"))
    ):
        assert notes["confirmed"][0]["rows"] == len(table)


def test_the_reference_data_is_small():
    assert (
        len(REFERENCE) > 15
        and sum(path.stat().st_size for path in (ROOT / "reference_data").iterdir()) < 5_000_000
    )
