"""Tests of `harness.baseline`."""

import json
from pathlib import Path

from samples import CLEAN, TRUE, check, one_row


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


def test_an_allowance_for_growth():
    def code(steps, options):
        return one_row(repr(float(TRUE[10, "0.5"]) + steps * 2**-53), options)[0]

    assert code(12_500, "--save-baseline b.json") == code(12_501, "--baseline b.json") == 1
    for growth in ("1%", "0.01", "1/100"):
        assert [code(steps, f"--baseline b.json --growth {growth}") for steps in (12_624, 12_626)] == [0, 1]
    assert code(0, "--growth 1%") == code(0, "--baseline b.json --growth -1") == 2


def test_a_missing_row_is_named_and_strict_refuses_it():
    assert check(CLEAN, "--save-baseline b.json")[0] == check(CLEAN, "--baseline b.json --strict")[0] == 0
    shorter = CLEAN[: CLEAN.index("12,5")]
    code, found = check(shorter, "--baseline b.json")
    assert (code, found["unjudged"]) == (0, ["the baseline's row n = 12, lambda = 5, which is missing"])
    code, message = check(shorter, "--baseline b.json --strict")
    assert code == 2 and "n = 12" in message
