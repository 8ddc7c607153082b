"""Tests of `harness.entropies.sums`."""

import pytest
from support import assert_refused, cli, saved

OSCILLATOR = "omega,n,S_x,S_p,{}\n0.06,0,2.4791,-0.3343,2.1447\n0.06,1,2.7494,-0.0640,2.6855\n"
ADDED = "state,S_r,S_p,S_t\n1s,4.1447,2.4219,6.5666\n2s,8.1109,-0.7576,7.3533\n"


def checked(quantity, text, options=""):
    return cli(f"check {quantity} --as printed {options}", saved(text))


@pytest.mark.parametrize(
    "heading", ["S_t", "S_T", "$S_{\\mathrm{tot}}$", "S_x+S_p", "S_p + S_r", "Sum", "total"]
)
@pytest.mark.parametrize("options", ["", "--measure all", "--space position,momentum,sum"])
def test_every_value_is_judged(heading, options):
    text = OSCILLATOR.format(heading)
    assert "6 pass" in checked("oscillator", text, f"{options} --strict").out
    wrong = checked("oscillator", text.replace("2.1447", "2.1448"), options)
    assert wrong.code == 1 and "5 pass, 1 fail" in wrong.out


@pytest.mark.parametrize("heading", ["S_r*S_p", "S_r-S_p", "S_t (theirs)"])
def test_what_may_be_no_sum_is_not_judged(heading):
    found = checked("oscillator", OSCILLATOR.format(heading), "--measure all")
    assert found.code == 0 and "4 pass" in found.out and "not judged" in found.out


def test_a_total_beside_one_space_is_not_judged():
    found = checked("hydrogen", "state,S_r,S_total\n1s,4.1447,1.6137\n")
    assert found.code == 0 and "not judged: column 'S_total'" in found.out


def test_a_total_alone_is_a_question_unless_it_is_near():
    assert checked("hydrogen", "state,S_total\n1s,6.5666\n").code == 0
    assert_refused(checked("hydrogen", "state,S_total\n1s,4.1447\n"), "may be another total")


def test_one_column_is_still_judged_alone():
    text = OSCILLATOR.format("S_t").replace("2.1447", "9.9")
    assert checked("oscillator", text, "--value S_x --save-baseline b.json").code == 0
    assert "2 pass" in checked("oscillator", text, "--baseline b.json").out
    assert_refused(checked("oscillator", "n,S_x,S_p\n0,1.07,1.07\n", "--space sum"), "the space sum")


def test_a_sum_takes_the_unit_of_its_terms():
    assert "3 pass" in checked("hydrogen", "state,S_r (bits),S_p (bits),S_t\n1s,5.980,3.494,9.474\n").out


def test_sums_added_from_their_printed_terms():
    found = checked("hydrogen", ADDED)
    assert found.code == 0 and "sums added from their printed terms" in found.out
    assert "1 sum not correctly rounded" in found.err
    assert "5 pass, 1 fail" in checked("hydrogen", ADDED, "--ulps 0.5").out
    assert (
        "4 pass, 2 fail" in checked("hydrogen", ADDED.replace("8.1109", "8.1108").replace("33\n", "32\n")).out
    )
    assert "8 pass, 1 fail" in checked("hydrogen", ADDED + "3p0,9.8058,-1.8890,7.9169\n").out
