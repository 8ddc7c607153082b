"""The same results in every format: all of them are judged, and a wrong one fails."""

import bz2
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
from samples import GEGENBAUER_ROWS
from support import COMMAND, assert_refused, cli, saved

import precise_entropy as pe
from precise_entropy.files.cells import read_number
from precise_entropy.files.table import read_table

NAMES = ("n", "lambda", "value")
EXPECTED = {(n, Fraction(lam)) for n, lam, _ in GEGENBAUER_ROWS}


def each(template, rows, joint="\n"):
    return joint.join(template.format(*row, k=k, r=k + 1) for k, row in enumerate(rows))


def csv(rows):
    return "n,lambda,value\n" + each("{},{},{!r}", rows) + "\n"


def frame(rows):
    return pandas.DataFrame(rows, columns=NAMES)


def columns(rows):
    return dict(zip(NAMES, map(list, zip(*rows, strict=True)), strict=True))


def records(rows):
    return [dict(zip(NAMES, row, strict=True)) for row in rows]


def printed(table, **options):
    return table.to_string(float_format=lambda x: repr(float(x)), **options)


def in_memory(write, *arguments, **options):
    file = io.BytesIO()
    write(file, *arguments, **options)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return in_memory(book.save)


def hdf5(build, **options):
    def write(name):
        with h5py.File(name, "w", **options) as file:
            build(file)

    return write


def matlab_73(variables):
    def build(file):
        for key, value in variables.items():
            file[key] = numpy.atleast_2d(value).T
            file[key].attrs["MATLAB_class"] = numpy.bytes_("double")

    def write(name):
        hdf5(build, userblock_size=512)(name)
        with open(name, "r+b") as file:
            file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\x02IM")

    return write


def by_lambda(rows):
    return {lam: [(n, value) for n, other, value in rows if other == lam] for lam in (0.5, 1.5)}


def pivot(rows):
    return frame(rows).pivot(index="n", columns="lambda", values="value")


def wide(header, template, rows):
    return header + each(template, pivot(rows).reset_index().astype({"n": object}).values.tolist())


STRUCTURED = [("n", "i4"), ("lambda", "f8"), ("value", "f8")]
WITH_NAMES = {
    "gzip": lambda rows: gzip.compress(csv(rows).encode()),
    "gzip in two members": lambda rows: b"".join(
        gzip.compress(p.encode()) for p in csv(rows).partition("2,0.5")
    ),
    "bz2": lambda rows: bz2.compress(csv(rows).encode("utf-16")),
    "xz of JSON": lambda rows: lzma.compress(json.dumps(records(rows)).encode()),
    "JSON records": lambda rows: json.dumps(records(rows), indent=2),
    "JSON columns": lambda rows: json.dumps(columns(rows)),
    "JSON lines": lambda rows: (
        '{"program": "mine", "version": 1.2}\n' + "\n".join(map(json.dumps, records(rows)))
    ),
    "JSON with notes": lambda rows: json.dumps({"by": "me", "run": {"seed": 3}, "results": records(rows)}),
    "JSON nested": lambda rows: json.dumps([{"at": {"n": n, "lambda": x}, "value": v} for n, x, v in rows]),
    "JSON grouped": lambda rows: json.dumps(
        [{"lambda": x, "rows": [{"n": n, "E": v} for n, v in some]} for x, some in by_lambda(rows).items()]
    ),
    "JSON arrays": lambda rows: json.dumps([NAMES, *rows]),
    "JSON split": lambda rows: json.dumps(frame(rows).to_dict("split")),
    "JSON by index": lambda rows: json.dumps(frame(rows).to_dict("index")),
    "JSON by column": lambda rows: json.dumps(frame(rows).to_dict()),
    "npy records": lambda rows: in_memory(numpy.save, numpy.array(rows, STRUCTURED)),
    "npz": lambda rows: in_memory(numpy.savez_compressed, **columns(rows), seed=7),
    "xlsx": lambda rows: workbook(
        Notes=[["Made in 2024"]], Data=[["Results"], [], [None, *NAMES], *([None, *r] for r in rows)]
    ),
    "xlsx in two sheets": lambda rows: workbook(
        A=[NAMES, *rows[:2]], B=[NAMES[::-1], *(r[::-1] for r in rows[2:])]
    ),
    "xlsx of one column": lambda rows: workbook(A=[[line] for line in csv(rows).split()]),
    "Parquet": lambda rows: frame(rows).to_parquet(),
    "mat": lambda rows: in_memory(scipy.io.savemat, columns(rows), do_compression=True),
    "mat struct": lambda rows: in_memory(scipy.io.savemat, {"results": columns(rows), "by": "me"}),
    "mat 4": lambda rows: in_memory(
        scipy.io.savemat, {k: numpy.array(v, float) for k, v in columns(rows).items()}, format="4"
    ),
    "mat 7.3": lambda rows: matlab_73(columns(rows)),
    "HDF5": lambda rows: hdf5(lambda file: file.create_group("run").update(columns(rows))),
    "HDF5 records": lambda rows: hdf5(lambda file: file.update(table=numpy.array(rows, STRUCTURED))),
    "pandas": lambda rows: printed(frame(rows), show_dimensions=True),
    "pandas, filtered": lambda rows: printed(frame(rows).set_axis([3, 14, 15, 92, 65, 35])),
    "pandas, indexed": lambda rows: printed(frame(rows).set_index("n")),
    "pandas, pivot": lambda rows: printed(pivot(rows)),
    "pandas, pivot as CSV": lambda rows: pivot(rows).to_csv(),
    "pandas, two levels": lambda rows: printed(frame(rows).set_index(["n", "lambda"])),
    "pandas, as LaTeX": lambda rows: (
        "\\begin{tabular}{llr}\n & & value \\\\\nn & lambda & \\\\\n"
        + each("{} & {} & \\textcolor{{red}}{{{!r}}} \\\\", rows)
        + "\\end{tabular}"
    ),
    "LaTeX, aligned at the point": lambda rows: (
        "\\begin{tabular}{cr@{.}lr@{.}l}\n"
        "n & \\multicolumn{2}{c}{$\\lambda$} & \\multicolumn{2}{c}{E} \\\\\n"
        + each("{} & {} & {!r} \\\\", rows).replace(".", "&")
        + "\\end{tabular}"
    ),
    "xlsx, a sheet for each lambda": lambda rows: workbook(
        **{f"lambda={x}": [("n", "E"), *some] for x, some in by_lambda(rows).items()}
    ),
    "JSON, a key for each lambda": lambda rows: json.dumps(
        {"title": "My run", "run": {"tol": 1e-12, "dps": 50, "seed": 1, "time": 0.123456789}}
        | {f"lambda={x}": [{"n": n, "E": v} for n, v in some] for x, some in by_lambda(rows).items()}
    ),
    "log with subscripts": lambda rows: each("[{r}/6] lambda = {1}: E_{0} = {2!r}.", rows),
    "R, quoted": lambda rows: '"n" "lambda" "value"\n' + each('"{r}" {} {} {!r}', rows),
    "R, tabs": lambda rows: "n\tlambda\tvalue\n" + each("{r}\t{}\t{}\t{!r}", rows),
    "R, matrix": lambda rows: f"     n lambda {'value':>21}\n" + each("[{r},] {} {:6} {!r:>21}", rows),
    "R, tibble": lambda rows: (
        f"# A tibble: 6 × 3\n      n lambda {'value':>21}\n  <int>  <dbl> {'<dbl>':>21}\n"
        + each("{r} {:5} {:6} {!r:>21}", rows)
    ),
    "Markdown": lambda rows: "| n | lambda | value |\n|--:|---|---|\n" + each("| {} | {} | {!r} |", rows),
    "log": lambda rows: (
        "Started at 12:00:01\n"
        + each("2024-03-01 12:00:0{k},123 INFO n={} lambda={} E={!r}", rows)
        + "\nDone in 0.35 s"
    ),
    "log, coloured": lambda rows: each("n: {}; λ: {}; entropy: \x1b[32m{!r}\x1b[0m", rows),
    "log, a pair a line": lambda rows: each("n = {}\nlambda = {}\nE = {!r}\n", rows),
    "log, as calls": lambda rows: each("E(n={}, lambda={}) = {!r}", rows),
    "log in sections": lambda rows: "".join(
        f"lambda = {x}\n" + each("  n = {}  E = {!r}\n", some, "") for x, some in by_lambda(rows).items()
    ),
    "table in sections": lambda rows: "".join(
        f"# lambda = {x}\nn value\n" + each("{} {!r}\n", some, "") for x, some in by_lambda(rows).items()
    ),
    "Python dicts": lambda rows: repr(records(rows)),
    "Mathematica with a header": lambda rows: (
        '{{"n", "lambda", "E"}, ' + each("{{{}, {}, {!r}`}}", rows, ", ") + "}"
    ),
    "Mathematica rules": lambda rows: (
        "{" + each('<|"n" -> {}, "lambda" -> {}, "E" -> {!r}|>', rows, ",\n ") + "}"
    ),
    "LaTeX": lambda rows: (
        "\\begin{table}\\caption{For $n = 1$ and $\\lambda = 0.5$ to 1.5}\n\\begin{tabular}{@{}r|rp{3cm}@{}}"
        "\\toprule $n$ & $\\lambda$ & $E_{n}^{\\lambda}$ \\\\ \\midrule\n"
        + each("${}$ & \\textbf{{{}}} &\n ${!r}$ \\\\[2pt] % a remark", rows)
        .replace("$-", "$-$$")
        .replace("{0.5}", "{$\\frac{1}{2}$}")
        + "\n\\bottomrule\\end{tabular}\\end{table}"
    ),
    "LaTeX, wide": lambda rows: wide(
        "$n$ & $\\lambda=1/2$ & $\\lambda = \\frac32$ \\\\\n", "{} & {!r} & {!r} \\\\", rows
    ),
    "wide, spaced": lambda rows: wide("n  lambda = 1/2  lambda = 3/2\n", "{} {!r} {!r}", rows),
    "wide, with a corner": lambda rows: wide("n\\λ;0,5;1,5\n", "{};{!r};{!r}", rows).replace(".", ","),
    "wide, with names": lambda rows: wide("n,E(lambda=0.5),time,E_lam1.5\n", "{},{!r},0.1,{!r}", rows),
}
WITHOUT_NAMES = {
    "npy": lambda rows: in_memory(numpy.save, numpy.array(rows, ">f8", order="F")),
    "npy, turned": lambda rows: in_memory(numpy.save, numpy.array(rows).T),
    "npz": lambda rows: in_memory(numpy.savez, rows),
    "mat": lambda rows: in_memory(scipy.io.savemat, {"results": rows}),
    "mat 7.3": lambda rows: matlab_73({"results": rows}),
    "JSON": lambda rows: json.dumps(rows, indent=1),
    "tuples": repr,
    "NumPy's print": lambda rows: numpy.array2string(numpy.array(rows), precision=17),
    "NumPy's repr": lambda rows: (
        "array(" + numpy.array2string(numpy.array(rows), precision=17, separator=", ") + ")"
    ),
    "NumPy's scalars": lambda rows: repr([(n, x, numpy.float64(v)) for n, x, v in rows]),
    "MATLAB": lambda rows: "r = [" + each("{} {} {!r}", rows, "; ") + "];",
    "MATLAB, on lines": lambda rows: "r = [\n" + each("{} {} {!r}", rows) + "\n];",
    "Mathematica, nested": lambda rows: (
        "(* mine *) Out[3]= {{" + each("{{{}, {},\n {!r}}}", rows, "}, {") + "}}"
    ),
    "Mathematica, broken": lambda rows: (
        "{" + each("{{{}, {}, {!r}`16.}}", rows, ", ").replace("45", "4\\\n5") + "}"
    ),
    "R, matrix": lambda rows: "     [,1] [,2] [,3]\n" + each("[{r},] {} {} {!r}", rows),
}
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
