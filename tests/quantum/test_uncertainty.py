"""Tests of `quantum.uncertainty`."""

import json

import mpmath
import pytest
from mpmath import log
from oracles import mp
from support import assert_near, assert_refused, cli, exact

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("forty_digits")


@pytest.mark.bound
def test_uncertainty():
    found = pe.uncertainty("hydrogen", n=1, l=0, m=0, charge=92)
    assert_near(found.margin, log(32) - mpmath.mpf(10) / 3, "1e-30")
    assert_near(found.total, mpmath.mpf(found.position) + mpmath.mpf(found.momentum), "1e-28")
    assert not found.is_saturated and found.dimension == 3
    assert (
        pe.uncertainty("oscillator", 0).is_saturated and pe.uncertainty("oscillator-3d", 0, 0, 0).is_saturated
    )
    assert pe.uncertainty("oscillator-3d", 0, 1, 0).margin.lower > 0
    assert_near(pe.uncertainty("oscillator", n=1).margin, 2 * (log(2) + mpmath.euler - 1), "1e-30")


def test_uncertainty_command():
    assert "exactly zero" in cli("uncertainty oscillator --n 0").out
    found = json.loads(cli("uncertainty hydrogen --n 1 --l 0 --m 0 --json").out)
    assert (
        exact(found["margin"]["lower"])
        < exact(log(32) - mpmath.mpf(10) / 3)
        < exact(found["margin"]["upper"])
    )


@pytest.mark.bound
@pytest.mark.parametrize("order", ["3/5", 2])
def test_the_relation_of_renyi(order):
    found, q = pe.uncertainty("hydrogen-nd", n=2, mu="1:1:0", charge=3, order=order), mp(order)
    conjugate = q / (2 * q - 1)
    assert_near(
        found.bound,
        4 * log(mpmath.pi * q ** (1 / (2 * q - 2)) * conjugate ** (1 / (2 * conjugate - 2))),
        "1e-29",
    )
    assert found.momentum == pe.density("hydrogen-momentum-nd", 2, "1:1:0", 3).renyi(found.orders[1])
    assert_near(
        found.margin,
        mpmath.mpf(found.position) + mpmath.mpf(found.momentum) - mpmath.mpf(found.bound),
        "1e-28",
    )
    gaussian = pe.uncertainty("oscillator-nd", 0, "0:0:0", frequency=5, order=order, base=2)
    assert gaussian.is_saturated and gaussian.total.round() == gaussian.bound.round()
    assert_near(gaussian.bound, mpmath.mpf(gaussian.position) + mpmath.mpf(gaussian.momentum), "1e-28")


def test_ranges_of_states():
    lines = cli("uncertainty box --n 1..3 --width 1,2 --digits 6").out.splitlines()
    assert lines[0] == "n,width,position,momentum,sum,bound,margin" and len(lines) == 7
    assert lines[1].split(",")[-3:] == lines[2].split(",")[-3:] == ["2.21204", "2.14473", "0.0673082"]
    found = json.loads(
        cli("uncertainty hydrogen --states 1s..2p --m 0..1 --real --order 2 --json --digits 5").out
    )
    assert [row["parameters"]["l"] for row in found] == ["0", "0", "1", "1"] and found[0]["orders"] == [
        "2",
        "2/3",
    ]
    assert found[2]["margin"]["value"] == found[3]["margin"]["value"]
    assert_refused(cli("uncertainty box --n 1 --order 1/2"), "greater than 1/2")


def test_mu_may_be_an_iterator():
    assert str(pe.uncertainty("hydrogen-nd", 1, iter([0, 0]), digits=6).margin) == "0.132403"
