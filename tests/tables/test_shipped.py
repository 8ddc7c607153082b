"""The tables that come with the package."""

import json
import os
from pathlib import Path

import pytest
from support import ROOT, assert_digits, assert_refused, cli

import precise_entropy as pe


def test_a_table_by_its_name():
    assert_digits(pe.reference_table("spherical").enclosure(l=0, m=0), "2.5310242469692907929778915942694")
    assert len(pe.reference_table("hydrogen-position.csv")) == 385
    for name in ("sphere", "../README", ""):
        with pytest.raises(ValueError, match="they are gegenbauer, "):
            pe.reference_table(name)


@pytest.mark.usefixtures("shipped_tables_read_once")
def test_the_list():
    listed = json.loads(cli("reference list --json").out)
    assert {f"{one['name']}.csv" for one in listed} == {
        path.name for path in ROOT.glob("reference_data/*.csv")
    }
    assert len(cli("reference").out.splitlines()) == len(listed)


def test_a_copy_is_the_same_file_and_replaces_nothing():
    assert cli("reference copy spherical --to a/b").code == 0
    assert Path("a/b/spherical.csv").read_bytes() == (ROOT / "reference_data/spherical.csv").read_bytes()
    assert (
        cli("verify a/b/spherical.csv --sample 2").code == cli("reference copy spherical --to a/b").code == 0
    )
    Path("hermite.csv").write_text("mine")
    assert_refused(cli("reference copy spherical hermite"), "exists and differs")
    assert sorted(os.listdir()) == ["a", "hermite.csv"] and Path("hermite.csv").read_text() == "mine"
    assert cli("reference copy --all --force").code == 0 and len(pe.load_table("hermite.csv")) == 101
    assert_refused(cli("reference copy"), "or --all")
