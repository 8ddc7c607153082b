"""Tests of `harness.results_file`."""

from pathlib import Path

import pytest
from samples import CLEAN, check
from support import assert_refused, cli

BODY = CLEAN.partition("\n")[2]


@pytest.mark.parametrize(
    ("text", "options", "encoding"),
    [
        (CLEAN, "", {"encoding": "utf-16", "newline": "\r\n"}),
        (CLEAN.replace("lambda", "λ"), "", {"encoding": "utf-8-sig", "newline": "\r"}),
        ("Résultats, été 2024\n\n" + CLEAN.upper() + ",,\n\n", "", {"encoding": "cp1252"}),
        (CLEAN.replace(",", ";").replace(".", ","), "", {}),
        (CLEAN.replace(",", "\t").replace("lambda", "lam").replace("10\t", "10.0\t"), "", {}),
        ("# " + CLEAN.replace(",", "   ").replace("-", "−"), "", {}),
        (
            "".join('"' + line.replace(",", '","').replace(".", ",") + '"\n' for line in CLEAN.splitlines()),
            "",
            {},
        ),
        (
            "who,n,lambda,Entropy (nats),seconds\n"
            + "".join(f'"a, b",{line},0.5\n' for line in BODY.splitlines()),
            "",
            {},
        ),
        ("n,lambda,value,s\n" + BODY.replace("\n", ",0.25\n"), "", {}),
        ("# n and lambda\n" + CLEAN.replace(",", " "), "", {}),
        (BODY, "--columns n,lambda,value", {}),
        ("x,y,z\n" + BODY, "--columns n,lambda,value", {}),
    ],
    ids=range(12),
)
def test_files_as_users_save_them(text, options, encoding):
    def essence(found):
        return [(row["parameters"], row["error"]) for row in found["rows"]]

    code, found = check(text, options, **encoding)
    assert code == 0, found
    assert essence(found) == essence(check(CLEAN)[1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("n,lambda,value\n", "no results"),
        (BODY, "--columns"),
        (CLEAN.replace("lambda", "x"), "line 1: there is no column lambda"),
        (CLEAN + "4,1,-0,8\n", "line 6"),
        (CLEAN + "4.5,1,-0.8\n", "line 6: n must be an integer"),
        (CLEAN + "4,-3,-0.8\n", "line 6: lambda must be greater"),
        (CLEAN + "4,1,abc\n", "line 6"),
        (CLEAN + "4,1,1e1000000000000\n", "line 6"),
        (CLEAN + "1e101,99.5,-0.8\n", "line 6: n is past the limit"),
        (CLEAN + '"1,000",1,-0.8\n', "line 6"),
        ("PK\x03\x04", "spreadsheet"),
        (CLEAN + "n=2 lambda=1.5 value=99.0\n3,1,-0.75\n", "line 6"),
    ],
    ids=range(13),
)
def test_bad_files(text, cause):
    Path("r.csv").write_text(text)
    assert_refused(cli("check gegenbauer r.csv"), cause)


def test_an_output_never_replaces_the_input():
    assert check(CLEAN, "--csv r.csv")[0] == 2 and Path("r.csv").read_text() == CLEAN
