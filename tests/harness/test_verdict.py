"""Tests of `harness.verdict`."""

from fractions import Fraction

import pytest
from samples import CLEAN, TRUE, check, one_row

import precise_entropy as pe
from precise_entropy.files.cells import read_number
from precise_entropy.harness import verdict
from precise_entropy.harness.claim import Claim, Standard


def verdicts(found):
    return [row["verdict"] for row in found["rows"]]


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

    monkeypatch.setattr("precise_entropy.methods.combination.Combination.enclose", stuck)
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


def compared(text, truth, standard, allowance=None, interval=None):
    claim = Claim(1, (), text, read_number(text, "value"), interval)
    reference = pe.Enclosure(*map(Fraction, truth), "test")
    return verdict._compare(claim, claim.printed.value, reference, standard, allowance)


@pytest.mark.parametrize(
    ("truth", "value_before", "error_before", "expected"),
    [
        (("1.2", "1.3"), "1.0", "0.25", "pass"),  # The same value
        (("1.2", "1.3"), "0.9", "0.4", "pass"),
        (("1.2", "1.3"), "1.5", "0.25", "undecided"),
        (("1.2", "1.3"), "1.1", "0.1", "fail"),
        (("1.01", "1.02"), "1.015", "0.005", "pass"),  # Correctly rounded
    ],
)
def test_a_baseline(truth, value_before, error_before, expected):
    allowance = verdict.Allowance(Fraction(value_before), Fraction(error_before))
    assert compared("1.0", truth, Standard("printed"), allowance).verdict == expected


def test_a_tolerance_holds_beside_bars_and_for_printed_digits():
    truth, bars = ("1.2", "1.2"), (Fraction(0), Fraction(2))
    assert compared("1.0", truth, Standard("printed", atol=Fraction("0.3"))).verdict == "pass"
    found = compared("1.0", truth, Standard("printed", atol=Fraction("0.1")), interval=bars)
    assert (found.verdict, found.note) == ("fail", "the error is too large")


def test_a_rounding_that_is_open_is_not_called_wrong():
    tie = 1 + Fraction(1, 2**53)
    truth = tie - Fraction(1, 2**60), tie + Fraction(1, 2**60)
    assert compared("1.0", truth, Standard()).is_correctly_rounded is None
    assert compared("0.99999999999999978", truth, Standard()).is_correctly_rounded is False
