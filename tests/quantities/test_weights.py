"""A weight in tables, checks and searches."""

import json
import math
from pathlib import Path

import pytest
from support import assert_refused, cli, saved

import precise_entropy as pe
from precise_entropy.weights.charted import ChartedWeight, charted

LOG = "--weight -log(x) --support 0 1"
CHEBYSHEV = pe.Weight("1/sqrt(1-x^2)", (-1, 1))
FORMAT_2 = """\
# precise-entropy reference table, format 2
# quantity: weight
# definition: E_n = -integral of p_n^2 ln(p_n^2) dmu for the given weight, scaled to mass 1, and orthonormal p_n
# weight: 1
# support: -1:1
# masses: 1:1/2
# digits: 6
# rows: 1
# grid: n=6
n,value,lower,upper
6,-0.586743,-0.586744,-0.586743
"""  # noqa: E501


def test_the_bytes_of_format_2():
    assert cli("table weight --n 6 --weight 1 --support -1.0 1 --mass 1 0.5 --digits 6").out == FORMAT_2
    assert cli("verify", saved(FORMAT_2)).code == 0
    assert cli("verify", saved(FORMAT_2.replace("1:1/2", "1:1/3"))).code == 1
    assert_refused(cli("verify", saved(FORMAT_2.replace("weight: 1", "weight: open('f')"))), "unknown func")
    assert_refused(cli("verify", saved(FORMAT_2.replace("# weight: 1\n", ""))), "needs --weight")


@pytest.mark.parametrize("suffix", ["csv", "json", "parquet"])
def test_a_table_holds_its_weight(suffix):
    assert (
        cli(
            f"table weight-density --n 0..2 {LOG} --support -pi -3 --weight abs(log(abs(x))) --digits 8 "
            f"-o t.{suffix}"
        ).code
        == 0
    )
    assert (
        cli(f"verify t.{suffix} --method witness").code == cli(f"check weight-density t.{suffix}").code == 0
    )
    assert pe.load_table(f"t.{suffix}").quantity.weight == pe.Weight(
        "abs(log(abs(x)))", [(0, 1), ("-pi", -3)]
    )
    ran = cli(f"check weight-density t.{suffix} {LOG}")
    assert ran.code == 1 and "another weight" in ran.err


def test_workers_give_the_same_table():
    line = f"table weight --n 0..5 {LOG}"
    assert cli(line).out == cli(f"{line} --jobs 2").out


def test_the_coefficients_are_found_once(monkeypatch):
    orders, moments = [], ChartedWeight.moments
    monkeypatch.setattr(
        ChartedWeight, "moments", lambda self, *given: orders.append(given[0]) or moments(self, *given)
    )
    charted.cache_clear()
    assert len(pe.make_table("weight", n="0..12", weight=pe.Weight("2+x", (-1, 1)))) == 13
    assert orders == [24]


def test_another_weight_does_not_overwrite_a_table():
    assert cli(f"table weight --n 1 {LOG} -o t.csv").code == 0
    assert_refused(cli("table weight --n 1 --weight x --support 0 1 -o t.csv"), "--force")


def test_functions_are_judged():
    def entropy(n):
        return math.log(2) - 1 if n != 7 else 0

    assert pe.certify(entropy, "weight", {"n": "1..6"}, weight=CHEBYSHEV).passed
    assert pe.search_worst(entropy, "weight", {"n": "1..8"}, weight=CHEBYSHEV).rows[0].claim.parameters == (
        7,
    )
    pe.assert_certified(entropy(2), "weight", n=2, weight=CHEBYSHEV)
    assert cli("search weight --function builtins:abs --n 0..2 --weight 1 --support 0 1").code == 1


def test_a_baseline_belongs_to_its_weight():
    path = saved("n,value\n5,-1.17\n")
    assert cli(f"check weight {path} {LOG} --save-baseline b.json --report r.html").code == 1
    assert json.loads(Path("b.json").read_text())["format"] == 2 and "-log(x)" in Path("r.html").read_text()
    assert cli(f"check weight {path} {LOG} --baseline b.json").code == 0
    assert_refused(cli(f"check weight {path} --weight x --support 0 1 --baseline b.json"), "another weight")


def test_the_weight_goes_with_its_quantities_alone():
    path = saved("n,value\n5,-1.17\n")
    assert_refused(cli(f"check weight {path}"), "needs --weight")
    assert_refused(cli(f"check hermite {path} {LOG}"), "take a weight")
