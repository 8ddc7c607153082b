"""Judging files of results."""

import csv
import json
import math
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path

import pytest
from support import assert_refused, cli

import precise_entropy as pe

TRUE = {
    (3, "1.5"): "-0.949969442892786294592848094959",
    (10, "0.5"): "-0.537913526796046611904576090436",
    (10, "-0.25"): "-0.465159525507801775413845281641",
    (12, "5"): "-3.60796138107838291165847487732",
}
CLEAN = "n,lambda,value\n" + "".join(f"{n},{lam},{float(value)!r}\n" for (n, lam), value in TRUE.items())


def check(text, options="", quantity="gegenbauer", **encoding):
    Path("r.csv").write_text(text, **({"encoding": "utf-8"} | encoding))
    ran = cli(f"check {quantity} r.csv --json {options}")
    return ran.code, json.loads(ran.out) if ran.out else ran.err


def verdicts(found):
    return [row["verdict"] for row in found["rows"]]


def one_row(value, options="", parameters="10,0.5"):
    return check(f"n,lambda,value\n{parameters},{value}\n", options)


@pytest.mark.parametrize("steps", [0, 3, -3, 5, -100])
def test_the_error_in_ulps(steps):
    value = float(TRUE[10, "0.5"]) + steps * 2**-53
    expected = abs(Fraction(value) - Fraction(TRUE[10, "0.5"])) * 2**53
    code, found = one_row(repr(value))
    (row,) = found["rows"]
    assert (
        Fraction(row["error_lower"]) <= expected <= Fraction(row["error_upper"]) < expected + Fraction(1, 100)
    )
    assert (code, found["passed"], row["line"], row["correctly_rounded"]) == (
        int(expected > 4),
        expected <= 4,
        2,
        steps == 0,
    )


def test_tolerances_and_formats():
    assert [
        one_row("-0.53791", options)[0]
        for options in ("", "--rtol 1e-5", "--rtol 1e-6", "--atol 4e-6", "--ulps 1e11")
    ] == [1, 0, 1, 0, 0]
    assert (
        one_row("-0.5379135", "--as float32 --ulps 0.5")[0]
        == one_row("-0.538", "--as float16 --ulps 0.5")[0]
        == 0
    )
    assert one_row("1e6", "--as float16")[1]["rows"][0]["note"] == "the value overflows float16"


def test_zero_and_powers_of_two():
    assert [one_row(value, parameters="0,2")[1]["rows"][0]["error"] for value in ("-0.0", "1.5e-323")] == [
        0,
        3,
    ]
    assert one_row(repr(-0.5 + 2**-54), parameters="1,1")[1]["rows"][0]["error"] == 0.5
    assert one_row("1e308", parameters="0,2")[0] == 1


def test_decimal_parameters_are_floats_unless_printed():
    assert (
        one_row("-0.3", "--as float32", "7,0.1")[1]["rows"][0]["parameters"]["lambda"] == "13421773/134217728"
    )
    assert one_row("-0.3", "--as float32", "7,1/10")[1]["rows"][0]["parameters"]["lambda"] == "1/10"
    assert one_row("-0.32509448339474607298033711271", "--as printed", "7,0.1")[0] == 0


def test_precision_rises_until_the_verdict_is_proved():
    error = abs(Fraction(float(TRUE[10, "0.5"])) - Fraction(TRUE[10, "0.5"]))
    assert [
        one_row(float(TRUE[10, "0.5"]), f"--atol {error + Fraction(sign, 10**29)}")[0] for sign in (1, -1)
    ] == [0, 1]


def test_undecided(monkeypatch):
    def stuck(self, digits, method):
        raise pe.PrecisionError("stuck", pe.Enclosure(Fraction(-1), Fraction(0), "wide"))

    monkeypatch.setattr("precise_entropy.methods.entropy_sum.EntropySum.enclose", stuck)
    code, found = one_row("-0.5")
    assert (code, verdicts(found), found["passed"]) == (3, ["undecided"], False)


def test_published_spherical_entropies():
    # S(Y_l0) from research code by Das Chakladar, Mondal and Saha
    values = [2.53102424696929, 2.09907862496785, 2.04112500613393, 2.02065962276832, 2.01053680740952]
    values += [2.00457769907142, 2.00067684953873, 1.99793460613024, 1.99590577775833, 1.99434607120380]
    code, found = check(
        "".join(f"{l} {value:.14f}\n" for l, value in enumerate(values)),
        "--as printed --columns l,value --set m=0",
        "spherical",
    )
    assert (code, verdicts(found), round(found["rows"][9]["error"])) == (1, ["pass"] * 9 + ["fail"], 3)
    assert found["summary"]["correctly_rounded_share"] == 0.9 and found["summary"]["worst"]["line"] == 10


def test_values_that_are_not_finite_fail_and_the_run_goes_on():
    code, found = check(CLEAN + "4,1,nan\n5,1,-Inf\n6,1,\n7,1,******\n8,1,-1.#IND\n3,1,-0.75\n")
    assert (code, verdicts(found)) == (1, ["pass"] * 4 + ["fail"] * 5 + ["pass"])


@pytest.mark.parametrize(
    ("header", "holds", "misses"),
    [
        ("value,error", "-0.5379,1e-4", "-0.5379,1e-5"),
        ("lower,upper", "-0.54,-0.53", "-0.53,-0.52"),
        ("value,lower,upper", "-0.535,-0.54,-0.53", "-0.5,-0.54,-0.53"),
        ("value", "[-0.5379 +/- 1e-4]", "-0.5379 ± 1e-5"),
    ],
)
def test_error_bars(header, holds, misses):
    assert verdicts(check(f"n,lambda,{header}\n10,0.5,{holds}\n10,0.5,{misses}\n")[1]) == ["pass", "fail"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda n, e: -e, "sign"),
        (lambda n, e: e / math.log(2), "log base is 2"),
        (lambda n, e: e / math.log(10), "log base is 10"),
        (lambda n, e: e + math.log(2), "mass"),
        (lambda n, e: e * 2, "mass"),
        (lambda n, e: float(pe.gegenbauer_entropy(n + 1, "1/2")), "n is off by one"),
        (lambda n, e: f"{e:.8f}", "too few digits"),
        (lambda n, e: e * (1 + 5e-8), "single precision"),
    ],
)
def test_likely_causes(fault, cause):
    rows = "".join(f"{n},0.5,{fault(n, float(pe.gegenbauer_entropy(n, '1/2')))}\n" for n in range(8))
    (found,) = check("n,lambda,value\n" + rows)[1]["summary"]["likely_causes"]
    assert cause in found


def test_no_cause_is_invented():
    assert check("n,lambda,value\n3,0.5,-7.1\n4,0.5,12.25\n")[1]["summary"]["likely_causes"] == []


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
        (CLEAN + "1e12,99.5,-0.8\n", "line 6: this request is past the limit"),
        (CLEAN + '"1,000",1,-0.8\n', "line 6"),
        ("PK\x03\x04", "spreadsheet"),
        (CLEAN + "n=2 lambda=1.5 value=99.0\n3,1,-0.75\n", "line 6"),
    ],
    ids=range(13),
)
def test_bad_files(text, cause):
    Path("r.csv").write_text(text)
    assert_refused(cli("check gegenbauer r.csv"), cause)


def test_baseline():
    def shifted(steps):
        return repr(float(TRUE[10, "0.5"]) + steps * 2**-53)

    assert one_row(shifted(100), "--save-baseline b.json")[0] == 1
    assert [one_row(shifted(steps), "--baseline b.json")[0] for steps in (100, 99, 0, 101)] == [0, 0, 0, 1]
    assert one_row("nan", "--baseline b.json")[0] == one_row("-0.9", "--baseline b.json", "3,1")[0] == 1
    assert "baseline for gegenbauer as float64" in one_row("-0.5", "--baseline b.json --as float32")[1]


def test_a_baseline_of_format_1_opens():
    row = {"parameters": {"n": "3", "lambda": "1"}, "value": "-1", "absolute_error": "0.25"}
    content = {
        "kind": "precise-entropy baseline",
        "format": 1,
        "quantity": "gegenbauer",
        "as": "float64",
        "rows": [row],
    }
    Path("b.json").write_text(json.dumps(content))
    assert [one_row(value, "--baseline b.json", "3,1")[0] for value in ("-0.5", "-0.49")] == [0, 1]


def test_an_output_never_replaces_the_input():
    assert check(CLEAN, "--csv r.csv")[0] == 2 and Path("r.csv").read_text() == CLEAN


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_users_text_stays_text():
    hostile = "<script>alert(1)</script>"

    def subject(n, lam):
        if n == 2:
            raise ValueError(hostile)
        return "=1+1" if n == 3 else -0.5

    result = pe.certify(subject, "gegenbauer", {"n": "1..4", "lambda": "1,2"})
    result.write_report("r.html", source=hostile)
    page = Page(Path("r.html").read_text(encoding="utf-8"))
    assert "script" not in page.tags and page.text.count(hostile) >= 3
    assert len(page.sources) == 2 and all(source.startswith("data:image/png") for source in page.sources)
    check('n,lambda,value\n3,1,"=""-0.75"""\n4,1,-inf\n', "--csv out.csv")
    with open("out.csv", newline="") as file:
        assert [row["value"] for row in csv.DictReader(file)] == ['\'="-0.75"', "'-inf"]
