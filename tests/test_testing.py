"""Tests of `testing`."""

import pytest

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
