"""`verify` and the SHA-256 beside a table."""

import gzip
import json
from pathlib import Path

import pytest
from support import assert_refused, cli, saved

TABLE, NOTES = Path("t.csv"), Path("t.csv.meta.json")


@pytest.fixture(autouse=True)
def table(in_scratch_folder):
    cli("table gegenbauer --n 0..9 --lambda 1 --digits 5 --output t.csv")


def test_no_sample_passes_a_changed_table():
    TABLE.write_text(TABLE.read_text().replace("-0.75000", "-0.75001"))
    notes = NOTES.read_text()
    runs = [cli(f"verify t.csv --sample 2 --seed {seed} --record") for seed in range(12)]
    assert {ran.code for ran in runs} == {1, 3} and NOTES.read_text() == notes
    assert all("SHA-256 differs" in ran.out + ran.err for ran in runs)


def test_line_ends_are_no_change():
    digest = json.loads(NOTES.read_text())["sha256"]
    TABLE.write_bytes(TABLE.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("verify t.csv --sample 2 --record").code == 0
    assert json.loads(NOTES.read_text())["sha256"] == digest


def test_a_changed_table_passes_in_full_and_keeps_its_history():
    earlier = json.loads(NOTES.read_text())
    TABLE.write_text(TABLE.read_text() + "# checked\n")
    ran = cli("verify t.csv --record")
    assert (
        ran.code == 0 and "SHA-256 differs" in ran.err and json.loads(NOTES.read_text())["earlier"] == earlier
    )
    assert cli("verify t.csv --sample 2").code == 0


def test_damaged_notes_are_neither_trusted_nor_overwritten():
    NOTES.write_text("{")
    assert (cli("verify t.csv --sample 2").code, cli("verify t.csv").code) == (3, 0)
    assert_refused(cli("verify t.csv --record"), "not valid JSON")


def test_a_row_above_the_header_is_not_passed_over():
    TABLE.write_text(TABLE.read_text().replace("n,lambda", "3,1,9,9,9\nn,lambda"))
    assert_refused(cli("verify t.csv"), "line 7")


def test_a_compressed_table():
    assert cli("verify", saved(gzip.compress(TABLE.read_bytes()), "t.csv.gz")).code == 0
