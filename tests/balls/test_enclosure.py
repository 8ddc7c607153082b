"""Tests of `balls.enclosure`."""

import pickle
from dataclasses import FrozenInstanceError

import mpmath
import pytest
from flint import arb
from support import ends

import precise_entropy as pe


def test_members():
    found = pe.gegenbauer_entropy(10, "1/2", digits=20)
    assert pickle.loads(pickle.dumps(found)) == found
    with pytest.raises(FrozenInstanceError):
        found.lower = 0
    assert repr(found) == f"<Enclosure -0.53791352679604661190 by {found.method}>"
    assert float(found) == -0.5379135267960466 == float(mpmath.mpf(found))
    assert "-0.537913526796046611904576090436" in found and -0.5 not in found
    assert found in pe.Enclosure(*ends(found.to_arb()), "arb") and found.to_arb().rad() < 1e-20
    assert found.to_mpmath() in pe.Enclosure(found.lower - found.radius, found.upper + found.radius, "wider")
    assert mpmath.iv.mpf(found.to_mpmath()).delta > 0
    with pytest.raises(pe.PrecisionError):
        found.round(200)
    with pytest.raises(ValueError, match="rounding mode"):
        found.round(3, "sideways")
    with pytest.raises(pe.PrecisionError):
        pe.Enclosure.from_arb(arb.nan(), "none")


def test_more_digits_than_cpython_prints():
    assert str(pe.gegenbauer_entropy(1, 0, digits=5000)).startswith("-0.30685281944005469058")
