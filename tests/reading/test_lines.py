"""Every line of a results file is accounted for."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import FAULTS, GEGENBAUER_ROWS
from support import assert_refused, cli, saved, seeded

import precise_entropy as pe

OTHER_LINES = [
    "Results",
    "Run 7 of 2024",
    "Entropies for n and lambda",
    "Computed on 2024-03-01 at 12:30:00 with version 1.2.3",
    "tolerance = 1e-9",
    "Table 2: n = 1 to 10, lambda = 0.5",
    "N = 100, M = 200, tol = 1e-10",
    "lambda = 0.5",
    "n",
    "value",
    "",
    "-----",
    '"',
    'a "quoted',
    "{",
    "]",
    "(* closed *)",
    "(* open",
    "\\hline",
    "a & b \\\\",
    "ends with 1\\",
    "# a comment",
    "# n|lambda|value",
    "% n|lambda|value|note",
    "# 1|0.5|-0.43194562200144304",
    "n|lambda|value",
    "N|Lam|Entropy",
    "n|lambda|value|note",
    "n|lambda|x|value",
    "x|y|z",
    "lambda|n|value",
    "n|0.5|1.5",
]
WRONG_ROWS = [
    "3|0.5|9.9",
    "3|0.5|9",
    "3|0.5|nan",
    "3|0.5|",
    "3|0.5|9.9|run a",
    "run a|3|0.5|9.9",
    "3|1/2|-0.510364",
    '"3"|"0.5"|"9.9"',
    "3;0.5;9.9",
    "3 0.5 9.9",
    "{3, 0.5, 9.9},",
    "(* late *) 3|0.5|9.9",
    "3 & 0.5 & 9.9 \\\\",
    "n = 3, lambda = 0.5, value = 9.9",
    '{"n": 3, "lambda": 0.5, "value": 9.9}',
    "E(3, 0.5) = 9.9",
    "E_3 (lambda = 0.5) = 9.9",
    "corrected: E = 9.9",
    "n=3 lambda=0.5 failed",
    "Warning: the integral is probably divergent or slowly convergent 3 0.5 -0.5412",
    "\\row{3}{0.5}{9.9}",
    "for n 3 and lambda 0.5 my program gives 9.9",
]
GOOD_ROWS = ["|".join(map(repr, row)) for row in GEGENBAUER_ROWS]
LINES = st.lists(st.sampled_from(OTHER_LINES) | st.sampled_from(GOOD_ROWS), max_size=4)


def passes(lines, separator, columns=None):
    try:
        text = "\n".join(lines).replace("|", separator)
        return pe.check_file("gegenbauer", saved(text), columns=columns).passed
    except ValueError:
        return False


@seeded(700)
@given(LINES, LINES, st.sampled_from(WRONG_ROWS), st.integers(0, 12), st.sampled_from(",; \t"), st.booleans())
def test_no_surroundings_hide_a_wrong_row(above, below, wrong, place, separator, is_named):
    lines = [*above, "n|lambda|value", GOOD_ROWS[0], *below]
    lines.insert(place % (len(lines) + 1), wrong)
    assert not passes(lines, separator, "n,lambda,value" if is_named else None)


@pytest.mark.parametrize("separator", ",; \t")
@pytest.mark.parametrize("title", OTHER_LINES[:12])
def test_titles_alone_do_not_stop_a_pass(title, separator):
    assert passes([title, "n|lambda|value", *GOOD_ROWS, "# the end", "Done in 0.35 s"], separator)


@pytest.mark.parametrize("name", ["late_header.csv", "late_header.dat"])
def test_rows_above_the_header(name):
    assert_refused(cli("check gegenbauer", FAULTS / name), "line 1")


def test_each_line_is_judged_or_reported():
    text = "Title\n# remark\nn,lambda,value\n3,1,-0.75\n# 4,1,9.9\nsecond part\n1,1,-0.5\nbye\n"
    found = pe.check_file("gegenbauer", saved(text))
    assert [row.claim.line for row in found.rows] == [4, 7]
    assert [re.findall(r"\d+", note.partition(":")[2]) for note in found.notes] == [
        ["1", "2", "6", "8"],
        ["5"],
    ]
    assert all(note in str(found) for note in found.notes)


@pytest.mark.parametrize("mark", ["", "# "])
def test_a_second_header_moves_the_columns(mark):
    text = f"n,lambda,value,paper\n3,1,-0.75,-0.75\n{mark}n,lambda,paper,value\n1,1,-0.5,9.9\n"
    assert [row.verdict for row in pe.check_file("gegenbauer", saved(text)).rows] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("run,n,lambda,value\na,3,1,-0.75\n#2,1,1,9.9\n", "line 3: this is a comment, or a result"),
        (
            "# lambda = 1\nn value\n3 -0.75\n# now lambda = 2\n3 -0.75\n",
            "line 4: this line may change lambda",
        ),
        ('{"lambda": 1, "n": [3], "value": [-0.75], "more_values": [9, 9, 9]}\n', "could be a result"),
        ("n,lambda,value,paper\n3,1,-0.75,0\nx,y,paper,value\n1,1,-0.5,9.9\n", "line 3"),
        ("lambda = 1\nn value\n3 -0.75\nlambda = 2\n3 -0.75\n --set lambda=1", "lambda changes here"),
    ],
)
def test_what_is_ambiguous_is_refused(text, cause):
    content, _, options = text.rpartition("\n")
    assert_refused(cli(f"check gegenbauer {saved(content)} {options}"), cause)


@pytest.mark.parametrize(
    "text",
    [
        'n,lambda,value,note\n3,1,-0.75,"a\n1,1,9.9,5" disk\n',
        "n,lambda,value\n3,1,-0.75\n# page 2\f1,1,9.9\n",
    ],
)
def test_a_quote_or_a_page_break_hides_no_row(text):
    assert [row.verdict for row in pe.check_file("gegenbauer", saved(text)).rows] == ["pass", "fail"]
