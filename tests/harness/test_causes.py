"""Tests of `harness.causes`."""

import math

import pytest
from samples import check

import precise_entropy as pe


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
