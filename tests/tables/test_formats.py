"""Names of outputs, C headers and LaTeX."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from support import assert_refused, cli, saved

import precise_entropy as pe


@pytest.mark.parametrize("name", ["x.NPY", "x.h5", "x.csv.zst", "x.xlsx.gz", "x.gz.gz"])
def test_csv_is_not_written_under_the_name_of_another_format(name):
    assert_refused(cli(f"table hermite --n 1 --output {name}"), "would hold CSV")
    assert_refused(cli(f"check hermite r.csv --csv {name}"), "would hold CSV")
    with pytest.raises(ValueError, match="would hold CSV"):
        pe.write_table(name, "hermite", n=1)
    assert not os.listdir()
    assert cli(f"table hermite --n 1 --output {name} --format csv").code == 0


def test_another_name_is_told_what_it_holds():
    assert "written to x.dat as CSV" in cli("table hermite --n 1 --output x.dat").err


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_two_c_headers_of_one_quantity():
    cli("table gegenbauer --n 1 --lambda 1 --output a.h")
    cli("table gegenbauer --n 0,3 --lambda 1 --output b.h")
    second = re.search(r"This table is (\w+)", Path("b.h").read_text())[1]
    saved(
        '#include "a.h"\n#include "b.h"\n#include "a.h"\nint main(void) { return !('
        "PRECISE_ENTROPY_GEGENBAUER_COUNT == 1 && precise_entropy_gegenbauer[0].value == -0.5 && "
        f"{second.upper()}_COUNT == 2 && {second}[1].value == -0.75); }}\n",
        "main.c",
    )
    subprocess.run(["cc", "-std=c99", "-Wall", "-Werror", "main.c", "-o", "main"], check=True)
    assert subprocess.run(["./main"]).returncode == 0


def test_a_long_latex_table_can_break_between_pages():
    text = cli("table gegenbauer --n 1..201 --lambda 1 --digits 5 --format latex").out
    parts = text.split("\\end{tabular}\n\n")
    assert [part.count("& $1$ &") for part in parts] == [35] * 5 + [26]
    assert all(part.count("\\begin{tabular}") == part.count("& value") == 1 for part in parts)
    assert "201 pass" in cli("check gegenbauer", saved(text)).out


def test_a_short_latex_table_is_one_tabular():
    assert cli("table gegenbauer --n 1 --lambda 1 --digits 2 --format latex").out.endswith(
        "% grid: n=1 lambda=1\n\\begin{tabular}{rrr}\n\\hline\n$n$ & $\\lambda$ & value \\\\\n\\hline\n"
        "$1$ & $1$ & $-0.50$ \\\\\n\\hline\n\\end{tabular}\n"
    )


def test_latex():
    assert (
        "$10$ & $-1/4$ & $-0.465160$ \\\\"
        in cli("table gegenbauer --n 10 --lambda -1/4 --digits 6 --format latex").out
    )


def test_c_header_is_rounded_from_the_true_value():
    cli("table gegenbauer --n 1,10 --lambda 1,-1/4 --digits 2 --output t.h")
    nearest = float("-0.465159525507801775413845281641")
    assert (
        nearest.hex() in Path("t.h").read_text() and ", ".join([(-0.5).hex()] * 3) in Path("t.h").read_text()
    )
    if shutil.which("cc"):
        Path("main.c").write_text(
            f'#include "t.h"\nint main(void)'
            f" {{ return precise_entropy_gegenbauer[3].value != {nearest!r}; }}\n"
        )
        subprocess.run(["cc", "-std=c99", "-Werror", "main.c", "-o", "main"], check=True)
        assert subprocess.run(["./main"]).returncode == 0


@pytest.mark.parametrize("digits", [3, 12, 30])
def test_many_measures_fit_the_width_of_a_page(digits):
    line = f"table hydrogen --states 1s..2p --measure all --order 3/5,2 --digits {digits}"
    assert cli(f"{line} --output t.tex").code == cli(f"{line} --output t.csv").code == 0
    from_latex, from_csv = (
        {row.parameters: row.value for row in pe.load_table(name)} for name in ("t.tex", "t.csv")
    )
    assert from_latex == from_csv and cli("check hydrogen t.tex --strict").code == 0
    assert Path("t.tex").read_text().count("begin{tabular}") > 2
    if shutil.which("pdflatex"):
        saved(r"\documentclass[12pt]{article}\begin{document}\input{t}\end{document}", "main.tex")
        log = subprocess.run(
            ["pdflatex", "-halt-on-error", "main"], capture_output=True, text=True, check=True
        )
        assert "Overfull" not in log.stdout
