"""The uncertainty in a file of coefficients is the largest error of what it holds."""

from fractions import Fraction

import pytest
from support import assert_refused, cli, saved

from precise_entropy import Enclosure, Weight
from precise_entropy.recurrence.stored import Listing
from precise_entropy.weights.coefficients import Coefficients


def listing(alpha, beta):
    mass, alpha, beta = (Enclosure(*map(Fraction, ends), "test", 2) for ends in (("949", "949"), alpha, beta))
    return Listing.of_coefficients(Weight("1", (0, 1)), Coefficients("monic", (alpha, alpha), (mass, beta)))


@pytest.mark.bound
def test_the_uncertainty():
    assert listing(("1.21", "1.24"), ("3", "3")).heading["uncertainty"] == "0.040"
    assert listing(("1", "1"), ("3.07", "3.09")).heading["uncertainty"] == "0.030"


def test_files_that_are_not_read():
    text, line = listing(("1", "1"), ("3", "3")).csv(), "value recurrence --n 1 --file"
    assert_refused(cli(line, saved(text.replace("format 1", "format 2"))), "upgrade")
    assert_refused(cli(line, saved(text.replace("uncertainty", "x"))), "lacks its uncertainty")
    rule = cli("coefficients --weight 1 --support 0 1 --rows 5 --gauss").out
    assert_refused(cli(line, saved(rule), "--convention", "monic"), "holds a Gauss rule")
