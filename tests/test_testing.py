"""Tests of `testing`."""

import subprocess
import sys
import warnings

import pytest
from support import saved

import precise_entropy as pe


def test_assert_certified_says_what_is_wrong():
    with pytest.raises(
        AssertionError, match=r"n = 3, lambda = 1\): got 0.75, true -0.75.*1.35e\+16 ulps(?s:.*)sign"
    ):
        pe.assert_certified(0.75, "gegenbauer", 3, lam=1)


@pe.certified_cases("gegenbauer", {"n": "0..2", "lambda": 1})
def test_certified_cases(n, lam):
    assert isinstance(lam, float)
    pe.assert_certified(-n / (n + 1), "gegenbauer", n, lam, ulps=0.5)


@pytest.mark.parametrize("action", ["default", "error"])
def test_pytest_shows_how_many_cases_are_left_out(action):
    saved(
        "import precise_entropy as pe\n"
        "@pe.certified_cases('spherical', {'l': '0..2', 'm': '0..2'})\n"
        "def test_mine(l, m): assert m <= l\n",
        "test_mine.py",
    )
    ran = subprocess.run([sys.executable, "-m", "pytest", "-W", action], capture_output=True, text=True)
    assert ran.returncode == 0 and "6 passed, 1 warning" in ran.stdout
    assert "spherical: 3 combinations outside the domain left out" in ran.stdout


def test_nothing_is_said_if_no_case_is_left_out():
    with warnings.catch_warnings(record=True, action="always") as caught:
        mark = pe.certified_cases("spherical", {"l": "2..3", "m": "0..2"})
    assert len(mark.args[1]) == 6 and not caught
