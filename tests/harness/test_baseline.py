"""Tests of `harness.baseline`."""

import json
from pathlib import Path

from samples import TRUE, one_row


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
