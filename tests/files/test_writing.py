"""Outputs whose names end in .gz, .bz2 or .xz."""

import bz2
import gzip
import hashlib
import json
import lzma
import os
from pathlib import Path

import pytest
from samples import FORMAT_1
from support import assert_refused, cli, saved

import precise_entropy as pe
from precise_entropy.quantities import Quantity

TABLE = "table gegenbauer --n 0,10 --lambda -0.25,1 --digits 6 --output"
MODULES = {"gz": gzip, "bz2": bz2, "xz": lzma, "GZ": gzip}


@pytest.mark.parametrize("suffix", MODULES)
def test_a_table_is_compressed_and_verifies(suffix):
    name = f"t.csv.{suffix}"
    assert cli(TABLE, name).err == f"4 rows written to {name}\n"
    data = Path(name).read_bytes()
    assert MODULES[suffix].decompress(data) == FORMAT_1.encode()
    assert json.loads(Path(f"{name}.meta.json").read_text())["sha256"] == hashlib.sha256(data).hexdigest()
    assert cli(f"verify {name} --sample 1 --record").code == 0
    assert cli(TABLE, name).code == 0 and Path(name).read_bytes() == data
    assert "confirmed" in Path(f"{name}.meta.json").read_text()
    assert sorted(os.listdir()) == [name, f"{name}.meta.json"]


def test_gzip_holds_no_name_and_no_time():
    cli(TABLE, "t.csv.gz")
    assert Path("t.csv.gz").read_bytes()[:10] == b"\x1f\x8b\x08" + bytes(6) + b"\xff"


@pytest.mark.parametrize(
    ("line", "name"),
    [
        *((TABLE, name) for name in ("t.json", "t.tex", "t.mat", "t.npz")),
        ("coefficients --weight 1 --support 0 1 --rows 3 --output", "c.csv"),
        ("check gegenbauer file --csv", "v.csv"),
        ("check gegenbauer file --save-baseline", "b.json"),
        ("search gegenbauer --function math:hypot --n 1..3 --lambda 1 --budget 3 --output", "s.csv"),
    ],
)
def test_every_output_holds_what_the_plain_one_does(line, name):
    saved("n,lambda,value\n3,1,-0.75\n")
    codes = {cli(line, output).code for output in (name, f"{name}.gz", f"{name}.gz")}
    assert codes == {1 if line.startswith("search") else 0}
    assert gzip.decompress(Path(f"{name}.gz").read_bytes()) == Path(name).read_bytes()


@pytest.mark.parametrize("stored", [bytes, lambda data: gzip.compress(data, 1)])
def test_the_same_content_in_other_bytes_does_not_differ(stored):
    saved(stored(FORMAT_1.encode()), "t.csv.gz")
    assert cli("verify t.csv.gz").code == 0 and cli(TABLE, "t.csv.gz").code == 0
    assert gzip.decompress(Path("t.csv.gz").read_bytes()) == FORMAT_1.encode()


@pytest.mark.parametrize(
    "data",
    [
        b"my notes",
        bz2.compress(b"my notes"),
        bz2.compress(FORMAT_1.replace("465160", "465161").encode()),
        bz2.compress(FORMAT_1.encode()) + b"my notes",
    ],
)
def test_another_content_is_kept(data):
    assert "exists and differs" in cli(TABLE, saved(data, "t.csv.bz2")).err
    assert Path("t.csv.bz2").read_bytes() == data and not list(Path().glob(".*"))
    assert cli(TABLE, "t.csv.bz2", "--force").code == 0


def test_another_table_is_refused_before_the_run():
    assert_refused(cli(TABLE, saved(gzip.compress(b"my notes"), "t.csv.gz")), "exists and differs")
    assert os.listdir() == ["t.csv.gz"]


def test_a_compressed_table_resumes(monkeypatch):
    enclose = Quantity.enclose

    def failing(self, values, *options):
        if values == (10, 1):
            raise pe.PrecisionError("too wide")
        return enclose(self, values, *options)

    with monkeypatch.context() as patch:
        patch.setattr(Quantity, "enclose", failing)
        assert cli(TABLE, "t.csv.gz").code == 3
    assert "3 resumed" in cli(TABLE, "t.csv.gz").err
    assert gzip.decompress(Path("t.csv.gz").read_bytes()) == FORMAT_1.encode()
