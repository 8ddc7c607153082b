"""The same results in every format: all of them are judged, and a wrong one fails."""

import gzip
import io
import json
import lzma
import pickle
import subprocess
import sys
import zipfile
from fractions import Fraction
from pathlib import Path

import h5py
import numpy
import openpyxl
import pandas
import pyarrow.parquet
import pytest
import scipy.io
from layouts import NAMES, WITH_NAMES, WITHOUT_NAMES, each, frame, hdf5, in_memory, printed, workbook
from samples import GEGENBAUER_ROWS
from support import COMMAND, assert_refused, cli, saved

import precise_entropy as pe
from precise_entropy.files.cells import read_number
from precise_entropy.files.table import read_table

EXPECTED = {(n, Fraction(lam)) for n, lam, _ in GEGENBAUER_ROWS}
CASES = [(make, None) for make in WITH_NAMES.values()] + [(make, NAMES) for make in WITHOUT_NAMES.values()]


@pytest.mark.parametrize(
    ("make", "names"), CASES, ids=[*WITH_NAMES, *(f"{k}, unnamed" for k in WITHOUT_NAMES)]
)
def test_every_row_is_judged(make, names):
    found = pe.check_file("gegenbauer", saved(make(GEGENBAUER_ROWS)), columns=names)
    assert found.passed and len(found.rows) == 6 and {row.claim.parameters for row in found.rows} == EXPECTED
    for k, (n, lam, value) in enumerate(GEGENBAUER_ROWS):
        rows = [*GEGENBAUER_ROWS[:k], (n, lam, value * 1.000001), *GEGENBAUER_ROWS[k + 1 :]]
        found = pe.check_file("gegenbauer", saved(make(rows)), columns=names)
        assert [row.claim.parameters for row in found.rows if row.verdict != "pass"] == [(n, lam)]


@pytest.mark.parametrize("name", ["gzip", "JSON lines", "npz", "xlsx", "Parquet"])
def test_standard_input(name):
    data = Path(saved(WITH_NAMES[name](GEGENBAUER_ROWS))).read_bytes()
    ran = subprocess.run([*COMMAND, "check", "gegenbauer", "-"], input=data, capture_output=True)
    assert ran.returncode == 0 and ran.stdout.startswith(b"PASS: gegenbauer, 6 rows")


def test_words_of_a_log_may_be_counted_as_columns():
    text = each("n= {} lambda= {} E= {!r}", GEGENBAUER_ROWS)
    assert len(pe.check_file("gegenbauer", saved(text), columns="_,n,_,lambda,_,value").rows) == 6


@pytest.mark.parametrize("kind", ["npz", "Parquet", "mat", "HDF5"])
def test_a_binary_float_keeps_its_value_and_width(kind):
    def check(value, **options):
        # λ is a double that float32 cannot hold, and E_7 at 1/10 is −0.325094483394746.
        arrays = {"n": [7, 7], "lambda": [0.1, 0.1], "value": numpy.array([value] * 2, "f4")}
        content = {
            "npz": lambda: in_memory(numpy.savez, **arrays),
            "Parquet": pandas.DataFrame(arrays).to_parquet,
            "mat": lambda: in_memory(scipy.io.savemat, arrays),
            "HDF5": lambda: hdf5(lambda file: file.update(arrays)),
        }[kind]()
        return pe.check_file("gegenbauer", saved(content), **options)

    found = check(-0.325094483394746)
    assert (found.passed, found.standard.number_format) == (True, "float32")
    assert found.rows[0].claim.parameters == (7, Fraction(0.1))
    assert found.rows[0].claim.printed.value == Fraction(float(numpy.float32(-0.325094483394746)))
    assert not check(-0.3250948) and not check(-0.325094483394746, number_format="float64")
    with pytest.raises(ValueError, match="no printed digits"):
        check(-0.3, number_format="printed")


@pytest.mark.skipif(numpy.finfo(numpy.longdouble).nmant < 60, reason="long double is double here")
def test_a_long_double_is_held_to_its_own_width():
    def check(value):
        array = numpy.array([[2, 1, value]], numpy.longdouble)
        return pe.check_file("gegenbauer", saved(in_memory(numpy.save, array)), columns=NAMES).passed

    assert check(numpy.longdouble(-2) / 3) and not check(-2 / 3)


def test_a_spreadsheet_keeps_the_zeros_that_it_shows():
    def check(number_format):
        book = openpyxl.Workbook()
        for row in (NAMES, (1, 0.5, -0.43)):
            book.active.append(row)
        book.active["C2"].number_format = number_format
        return pe.check_file("gegenbauer", saved(in_memory(book.save)), number_format="printed").passed

    assert (check("General"), check("0.00"), check("0.000")) == (True, True, False)


def test_a_sheet_with_results_is_never_passed_over():
    saved(workbook(Good=[NAMES, *GEGENBAUER_ROWS], Old=[("k", "x", "y"), (3, 0.5, 9.9)]))
    assert_refused(cli("check gegenbauer file"), "sheet 'Old', row 2 could be a result")
    ran = cli("check gegenbauer file --sheet Good")
    assert ran.code == 0 and "not read, as --sheet asks: 'Old'" in ran.err


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.15-102", "0.15e-102"),
        ("1.5+300", "1.5e300"),
        ("-.125-100", "-0.125e-100"),
        ("0,1234-101", "0.1234e-101"),
    ],
)
def test_fortran_drops_the_letter_of_a_long_exponent(text, value):
    assert read_number(text, "x").value == Fraction(value)


@pytest.mark.parametrize(
    ("code", "cell"),
    [
        (r"$1.5 \times 10^{-3}$", "1.5e-3"),
        (r"$\phantom{-}0.123\,456$", "0.123456"),
        (r"--0.5", "-0.5"),
        (r"$-\tfrac{1}{4}$", "-1/4"),
        (r"\multicolumn{1}{c}{\num{2e5}}", "2e5"),
        (r"$0.5 \pm 0.1$", "0.5 ± 0.1"),
        (r"$1\frac{1}{2}$", "1(1/2)"),
        (r"$\minus 0.5$", r"\minus 0.5"),
    ],
)
def test_latex_cells(code, cell):
    assert read_table(saved(f"x & {code} \\\\"))[0].cells[1].replace(" ", "") == cell.replace(" ", "")


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def huge_npy():
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    return in_memory(numpy.lib.format.write_array_header_1_0, header)


def long_text_in_every_row():
    column = pyarrow.DictionaryArray.from_arrays([0] * 100_000, ["9" * 100_000])
    file = io.BytesIO()
    pyarrow.parquet.write_table(pyarrow.table({"value": column}), file, store_schema=False)
    return file.getvalue()


LARGE = 65 * 2**20
REFUSED = {
    "pickle": (lambda: pickle.dumps(GEGENBAUER_ROWS), "pickle"),
    "npy of objects": (lambda: in_memory(numpy.save, numpy.array([{}, 1])), "pickle"),
    "npz of objects": (lambda: in_memory(numpy.savez, value=numpy.array([{}, 1])), "pickle"),
    "two arrays in one npy": (lambda: in_memory(numpy.save, GEGENBAUER_ROWS) * 2, "after its first array"),
    "cut npy": (lambda: in_memory(numpy.save, GEGENBAUER_ROWS)[:-5], "damaged or unfinished .npy"),
    "cut gzip": (lambda: WITH_NAMES["gzip"](GEGENBAUER_ROWS)[:-9], "damaged or unfinished gzip"),
    "cut xlsx": (lambda: WITH_NAMES["xlsx"](GEGENBAUER_ROWS)[:-99], "damaged or unfinished spreadsheet"),
    "cut Parquet": (lambda: WITH_NAMES["Parquet"](GEGENBAUER_ROWS)[:-9], "damaged or unfinished Parquet"),
    "cut mat": (lambda: WITH_NAMES["mat"](GEGENBAUER_ROWS)[:-9], "damaged or unfinished MATLAB"),
    "cut JSON": (lambda: WITH_NAMES["JSON records"](GEGENBAUER_ROWS)[:-9], "not valid JSON"),
    "cut list": (lambda: json.dumps([NAMES, *GEGENBAUER_ROWS])[:-9], "never closed"),
    "a key twice": (lambda: '{"n": 1, "lambda": 1, "value": 9.9, "value": -0.5}', "'value' twice"),
    "JSON of other things": (lambda: '{"name": "x", "sizes": [1, 2.5]}', "no header"),
    "deep JSON": (lambda: '{"a":' * 5000 + "1" + "}" * 5000, "levels"),
    "deep list": (lambda: "{" * 5000, "levels"),
    "a lost line of a log": (
        lambda: WITH_NAMES["log, a pair a line"](GEGENBAUER_ROWS).replace("n = 2\n", "", 1),
        "lacks",
    ),
    "pandas, cut short": (lambda: printed(frame(GEGENBAUER_ROWS), max_rows=4), "cut short"),
    "pandas, folded": (lambda: printed(frame(GEGENBAUER_ROWS), line_width=20), "folded"),
    "NumPy, cut short": (lambda: str(numpy.ones((2000, 3))), "cut short"),
    "a formula": (lambda: workbook(A=[NAMES, (1, 1, "=-1/2")]), "C2 has no stored value"),
    "a date": (lambda: workbook(A=[NAMES, (1, pandas.Timestamp("2024-01-02"), 0)]), "a date"),
    "zip": (lambda: zipped({"r.csv": "1"}), "unpack"),
    "HTML": (lambda: frame(GEGENBAUER_ROWS).to_html(), "HTML"),
    "a link": (lambda: hdf5(lambda file: file.update(x=h5py.ExternalLink("other.h5", "/"))), "another file"),
    "large gzip": (lambda: gzip.compress(b"1" * LARGE, 1), "64 MiB once it is decompressed"),
    "large xz": (lambda: lzma.compress(b"1" * LARGE, preset=0), "64 MiB"),
    "large xlsx": (lambda: zipped({"xl/workbook.xml": b" " * LARGE}), "64 MiB"),
    "large npy": (huge_npy, "limit"),
    "large npz": (lambda: zipped({"value.npy": huge_npy()}), "limit"),
    "large mat": (
        lambda: in_memory(scipy.io.savemat, {"x": numpy.zeros(LARGE // 8)}, do_compression=True),
        "64 MiB",
    ),
    "large HDF5": (
        lambda: hdf5(lambda file: file.create_dataset("x", (10**6, 10**6), "f8", chunks=(9, 9))),
        "limit",
    ),
    "large Parquet": (long_text_in_every_row, "64 MiB"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_gives_the_true_cause(name):
    make, cause = REFUSED[name]
    assert_refused(cli("check gegenbauer", saved(make())), cause)


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [("Parquet", "pyarrow", "parquet"), ("mat", "scipy.io", "mat"), ("HDF5", "h5py", "hdf5")],
)
def test_a_missing_extra_is_named(name, module, extra, monkeypatch):
    saved(WITH_NAMES[name](GEGENBAUER_ROWS))
    monkeypatch.setitem(sys.modules, module, None)
    assert_refused(cli("check gegenbauer file"), f"[{extra}]")
