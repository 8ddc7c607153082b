"""Small files in the layouts of public ones and of common tools, each with its right verdict."""

import json

import pytest
from samples import FAULTS
from support import assert_refused, cli

LAGUERRE = "coefficients --weight exp(-x) --support 0 inf --check"
HERMITE = "coefficients --weight exp(-x^2) --support -inf inf --convention monic --check"
PRINTED = "check --as printed"


def ran(line):
    return cli("", *(FAULTS / word if (FAULTS / word).is_file() else word for word in line.split()))


@pytest.mark.parametrize(
    ("line", "count", "note"),
    [
        (f"{PRINTED} hydrogen-position title_Z_right.csv", 2, "charge = 2 is taken from line 4"),
        (f"{PRINTED} hydrogen-position caption_right.tex", 1, "charge = 2 is taken from line 2"),
        (f"{PRINTED} oscillator title_omega_right.csv", 1, "frequency = 2 is taken from line 1"),
        (f"{PRINTED} hydrogen-position bits_right.csv", 1, "the base is 2"),
        (f"{PRINTED} hermite paren.csv", 2, "error bar"),
        (f"{PRINTED} hermite grouped.csv", 2, ""),
        (f"{PRINTED} hydrogen fisher_I.tex", 4, "'I_p' is taken as fisher"),
        (f"{PRINTED} hydrogen onicescu_E.csv", 2, "'E_r' is taken as onicescu"),
        ("check hydrogen-position own_base2.csv --measure shannon", 3, "the base is 2"),
        ("check hermite indexed.parquet", 23, ""),
        ("check hermite fmtlast.xlsx", 1, ""),
        (f"{PRINTED} hydrogen sum_column.csv", 6, "leaves 1 sum not correctly rounded"),
    ],
)
def test_files_that_pass_whole(line, count, note):
    found = ran(f"{line} --strict --json")
    content = json.loads(found.out)
    assert (found.code, len(content["rows"]), content["unjudged"]) == (0, count, []) and note in found.err


@pytest.mark.parametrize(
    ("line", "named"),
    [
        (f"{LAGUERRE} coef_extra_cols.csv", "column 'alpha_mine' (3 cells); column 'beta_mine' (3 cells)"),
        (f"{HERMITE} ragged.out --columns k,beta,_,_", "column 3 (4 cells); column 4 (4 cells)"),
        (f"{PRINTED} hydrogen-position sheets_Sr_Sp.xlsx --sheet a", "the sheet 'b'"),
        ("check hermite own_row_removed.csv", "1 missing row of the 6 that the heading gives, from n = 5"),
        ("check gegenbauer title_refused.csv", "line 1 ('N = 1000, M = 20, h = 0.001953')"),
        ("verify verify_extra_col.csv", "column 'mine' (6 cells)"),
    ],
)
def test_files_that_pass_in_part(line, named):
    found = ran(line)
    assert found.code == 0 and found.out.splitlines()[0].endswith(f"; not judged: {named}")
    assert json.loads(ran(f"{line} --json").out)["unjudged"]
    assert_refused(ran(f"{line} --strict"), named)


@pytest.mark.parametrize(
    ("line", "failed"),
    [
        (f"{LAGUERRE} coef_nan_tail.csv", 6),
        (f"{PRINTED} hydrogen-position title_Z_wrong.csv", 1),
        (f"{PRINTED} hydrogen multicol_Z.tex", 2),
        (f"{PRINTED} gegenbauer wide_half.csv", 1),
        (f"{PRINTED} hermite abs_error_column.csv", 1),
        (f"{PRINTED} hydrogen-position bits_wrong.csv", 1),
        ("check hermite padded.csv.xz", 2),
    ],
)
def test_files_that_fail(line, failed):
    found = ran(line)
    assert found.code == 1 and f" {failed} fail" in found.out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"{LAGUERRE} coef_nan_noindex.csv", "only empty cells"),
        (f"{LAGUERRE} coef_footnote.tex", "line 5: '2^a & 9.9 & 9.9' could be a row"),
        (f"{LAGUERRE} coef_stars.txt", "its index cannot be read"),
        (f"{LAGUERRE} coef_blank_index.csv", "its index cannot be read"),
        (f"{HERMITE} ragged.out", "--columns"),
        (f"{HERMITE} shifted.dat", "--columns alpha,beta+1"),
        (f"{PRINTED} gegenbauer set_vs_heading.csv --set lambda=0.5", "lambda = 1.5"),
        (f"{PRINTED} gegenbauer set_vs_title.csv --set lambda=0.5", "lambda is given here as 1.5"),
        (f"{PRINTED} gegenbauer wide_dash.csv", "'Chebyshev' may hold results"),
        (f"{PRINTED} hydrogen wide_noheading.csv", "names no measure"),
        (f"{PRINTED} hydrogen wide_paren.csv", "'Fisher info'"),
        (f"{PRINTED} hermite side_by_side.csv", "side by side"),
        (f"{PRINTED} hermite truncated.tex", "cut short"),
        (f"{PRINTED} hydrogen-position sheets_Sr_Sp.xlsx", "'S_p' seems to name another quantity"),
        (f"{PRINTED} hydrogen-position bits_right.csv --base e", "the base is 2"),
        ("check hydrogen-position own_base2.csv --base 10", "the base is 2"),
        ("check hydrogen-position own_base2.csv --measure fisher", "the measure is shannon"),
        ("check hermite appended.csv.bz2", "after its compressed data"),
    ],
)
def test_files_that_are_refused(line, cause):
    assert_refused(ran(line), cause)


def test_the_rounding_of_a_workbook_is_no_failure():
    found = ran("check hermite sixteen_digits.xlsx")
    assert found.code == 3 and "20 pass, 0 fail, 3 undecided" in found.out and "too few digits" in found.out
    assert ran("check hermite sixteen_digits.xlsx --ulps 5").code == 0
