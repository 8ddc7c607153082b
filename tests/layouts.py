"""Rows of n, λ and a value, as many programs save them."""

import bz2
import gzip
import io
import json
import lzma

import h5py
import numpy
import openpyxl
import pandas
import scipy.io

NAMES = ("n", "lambda", "value")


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
