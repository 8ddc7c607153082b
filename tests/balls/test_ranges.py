"""A range whose default step misses its end."""

import warnings

import pytest
from support import cli

import precise_entropy as pe


def test_the_table_stays_and_the_user_is_told():
    line = "table gegenbauer --n 5 --lambda"
    ran = cli(line, "0.1..0.9")
    assert (ran.code, ran.out) == (0, cli(line, "0.1").out)
    assert ran.err.count("has the step 1, so it gives 1 value") == 1 and "as in 0.1..0.9:1/5\n" in ran.err
    assert cli(line, "0.1..0.9:1/5").err == "5 rows\n"


@pytest.mark.parametrize(
    "line",
    [
        "table hermite --n 1 --measure renyi --order 2..3.5",
        "table hermite --n 1 --measure renyi,shannon --order 2..3.5",
        "uncertainty oscillator --n 0 --frequency 1,2..3.5",
    ],
)
def test_every_command_says_it_once(line):
    assert cli(line).err.count("has the step 1, so it gives 2 values") == 1


@pytest.mark.parametrize(
    "call",
    [
        lambda lam: pe.make_table("gegenbauer", n=1, lam=lam),
        lambda lam: pe.certify(lambda n, lam: 0.0, "gegenbauer", {"n": 0, "lambda": lam}),
        lambda lam: pe.try_bound(lambda N: 100, 2, lam, 10),
    ],
)
def test_the_warning_points_to_the_caller(call):
    with pytest.warns(pe.RangeWarning, match="'1/2..2' of lambda has the step 1") as caught:
        call("1/2..2")
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("lam", "count"), [("0.5..2.5", 3), ("0.1..0.9:1", 1), ("0..1:0.3", 4), ("0.5..0.5", 1)]
)
def test_no_warning_if_the_end_is_reached_or_the_step_is_given(lam, count):
    with warnings.catch_warnings(action="error"):
        assert len(pe.make_table("gegenbauer", n=0, lam=lam)) == count
