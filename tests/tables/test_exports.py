"""Typed columns: in memory, and in files that other programs open."""

import json
import math
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy
import pandas
import pytest
import scipy.io
from support import assert_refused, cli, saved

import precise_entropy as pe

LEGENDRE = "-0.537913526796046611904576090436"
READERS = {
    "npz": lambda name: dict(numpy.load(name)),
    "mat": lambda name: scipy.io.loadmat(name, squeeze_me=True),
    "typed-parquet": pandas.read_parquet,
}
needs_fortran = pytest.mark.skipif(not shutil.which("gfortran"), reason="needs a Fortran compiler")


def test_to_numpy():
    records = pe.make_table("gegenbauer", n=numpy.array([2, 10]), lam="1/2,1").to_numpy()
    assert records.dtype == [("n", "i8"), *((name, "f8") for name in ("lambda", "value", "lower", "upper"))]
    assert records[["n", "lambda"]].tolist() == [(2, 0.5), (2, 1.0), (10, 0.5), (10, 1.0)]
    truths = {1: Fraction(-2, 3), 2: Fraction(LEGENDRE), 3: Fraction(-10, 11)}
    for k, truth in truths.items():
        value, lower, upper = records[k].tolist()[2:]
        assert value == float(truth) and lower < truth < upper == math.nextafter(lower, 0)


def test_to_pandas_sorts_by_number():
    pe.write_table("t.parquet", "gegenbauer", n="11,2,10", lam="3/2", measure="fisher")
    frame = pe.load_table("t.parquet").to_pandas()
    assert list(frame.sort_values("n")["n"]) == [2, 10, 11] and set(frame["lambda"]) == {1.5}
    assert list(map(str, frame.dtypes)) == ["int64", *["float64"] * 4] and frame.attrs["measure"] == "fisher"


def test_several_measures_give_a_column_each():
    records = pe.make_table(
        "hydrogen", states="1s,2p", measure="fisher,variance", space="position"
    ).to_numpy()
    assert records.dtype.names == ("n", "l", "m", "charge", "F_r", "V_r")
    assert records.tolist() == [(1, 0, 0, 1.0, 4.0, 3.0), (2, 1, 0, 1.0, 1.0, 30.0)]


def test_an_integer_is_never_rounded():
    table = pe.make_table("gegenbauer", n=[1, 10**30 + 1], lam=1)
    assert table.to_numpy()["n"].tolist() == list(table.to_pandas()["n"]) == [1, 10**30 + 1]
    assert pe.make_table("hyperspherical", mu="3:2:1,1:0").to_numpy()["mu"].tolist() == ["3:2:1", "1:0"]


def test_a_value_past_the_doubles_is_refused():
    with pytest.raises(pe.LimitError, match="too large for a double"):
        pe.make_table("oscillator", n=0, measure="tsallis", order=9, frequency=10**100).to_numpy()


@pytest.mark.parametrize("kind", READERS)
def test_a_file_is_rounded_from_the_true_value(kind):
    line = f"table gegenbauer --n 2,10 --lambda 1/3,1/2 --digits 2 --format {kind} --output t.{kind}"
    assert cli(line).code == 0
    found, data = READERS[kind](f"t.{kind}"), Path(f"t.{kind}").read_bytes()
    assert found["n"].dtype == ("f8" if kind == "mat" else "i8") and found["n"].tolist() == [2, 2, 10, 10]
    assert found["lambda"].tolist() == [1 / 3, 0.5] * 2 and found["value"][3] == float(LEGENDRE)
    assert found["lower"][3] < Fraction(LEGENDRE) < found["upper"][3] == math.nextafter(found["lower"][3], 0)
    assert cli(line).code == 0 and Path(f"t.{kind}").read_bytes() == data
    assert "exists and differs" in cli(line.replace("2,10", "3")).err
    assert Path(f"t.{kind}").read_bytes() == data
    assert_refused(cli(f"verify t.{kind}"), "judge it with check")
    assert_refused(cli(f"table hermite --n 1 --format {kind}"), "needs an output file")


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.parametrize(
    ("quantity", "options", "count"),
    [
        ("gegenbauer", "--n 0..3 --lambda -0.499,1000/3", 8),
        ("gegenbauer", "--n 3 --lambda 1/3 --measure renyi --order 2", 1),
        ("gegenbauer", f"--n 1,{10**30 + 1} --lambda 1", 2),
        ("hyperspherical", "--mu 3:2:1,1:0", 2),
        ("hydrogen", "--states 1s,2p --measure shannon,renyi --order 3/5", 8),
        ("weight", "--n 1,2 --weight 1+x --support 0 1", 2),
    ],
)
def test_check_reads_a_file_back(kind, quantity, options, count):
    assert cli(f"table {quantity} {options} --format {kind} --output t").code == 0
    ran = cli(f"check {quantity} t --ulps 0.5")
    assert ran.code == 0 and f"{count} pass" in ran.out, ran


def test_the_heading_holds_the_exact_parameters_and_a_version():
    pe.write_table("t.npz", "laguerre", n=3, alpha="1/3")
    arrays = dict(numpy.load("t.npz"))
    heading = json.loads(arrays["heading"].item())
    assert (heading["typed_format"], heading["exact"]) == (1, {"alpha": ["1/3"]})
    numpy.savez("moved.npz", **arrays | {"alpha": [0.3]})
    assert cli("check laguerre moved.npz").code == 1
    numpy.savez("later.npz", **arrays | {"heading": json.dumps(heading | {"typed_format": 2})})
    assert_refused(cli("check laguerre later.npz"), "upgrade")
    numpy.savez("damaged.npz", **arrays | {"heading": json.dumps(heading | {"grid": 3})})
    assert_refused(cli("check laguerre damaged.npz"), "grid is damaged")
    pe.write_table("near.npz", "laguerre", n=0, alpha=[1, 1 + Fraction(1, 10**20)])
    assert_refused(cli("check laguerre near.npz"), "round to one double")


@pytest.mark.parametrize(
    ("degree", "kind"), [(2**53, "f8"), (2**53 + 1, "i8"), (10**18, "f8"), (2**63 - 1, "i8")]
)
def test_mat_has_doubles_where_they_are_exact(degree, kind):
    pe.write_table("t.mat", "gegenbauer", n=[1, degree], lam=1)
    found = READERS["mat"]("t.mat")["n"]
    assert found.dtype == kind and found.tolist() == [1, degree]
    checked = pe.check_file("gegenbauer", "t.mat")
    assert checked.passed and checked.rows[1].claim.parameters == (degree, 1)


def test_a_mat_with_a_column_of_int64_opens():
    pe.write_table("t.mat", "gegenbauer", n="1,3", lam="1/3")
    variables = {name: cells for name, cells in scipy.io.loadmat("t.mat").items() if name[0] != "_"}
    scipy.io.savemat("t.mat", variables | {"n": numpy.array([[1], [3]], "i8")})
    assert "2 pass, 0 fail" in cli("check gegenbauer t.mat").out


@pytest.mark.skipif(not shutil.which("octave"), reason="needs Octave")
def test_octave_divides_by_the_degree():
    pe.write_table("t.mat", "gegenbauer", n="1,3", lam=1)
    script = "load t.mat; printf('%g ', value ./ n)"
    ran = subprocess.run(["octave", "-qf", "--eval", script], capture_output=True, text=True)
    assert ran.stdout.split() == ["-0.5", "-0.25"]


def run_fortran(module, condition):
    saved(f"program main\nuse {module}\nif (.not. ({condition})) error stop\nend program\n", "main.f90")
    flags = ["-std=f2008", "-Wall", "-Wno-compare-reals", "-Werror"]
    subprocess.run(["gfortran", *flags, "t.f90", "main.f90", "-o", "main"], check=True)
    return subprocess.run(["./main"], capture_output=True).returncode


@needs_fortran
def test_fortran_module():
    cli("table gegenbauer --n 1..300 --lambda 1 --digits 2 --output t.f90")
    condition = "row_count == 300 .and. &\nall(table%value == -table%n / (table%n + table%lambda))"
    assert run_fortran("precise_entropy_gegenbauer", condition) == 0
    assert run_fortran("precise_entropy_gegenbauer", "table(2)%lower >= table(2)%upper") != 0
    assert_refused(cli("check gegenbauer t.f90"), "Fortran module")


@needs_fortran
def test_fortran_module_of_several_measures_and_text():
    cli(f"table hydrogen-nd --n 2,{10**100} --mu 1:0 --measure fisher --space position --output t.f90")
    assert run_fortran("precise_entropy_hydrogen_nd", "table(1)%F_r == 1 .and. len(table(2)%n) == 101") == 0
