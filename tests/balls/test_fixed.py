"""Tests of `balls.fixed`."""

import random
from fractions import Fraction

import pytest
from bounding import BOUND_TESTS, THIRD, assert_decides, assert_slack, radius_and_error
from flint import arb, fmpq, fmpq_series, fmpz_poly
from oracles import mp
from support import ends

from precise_entropy.balls import fixed
from precise_entropy.balls.convert import ball, to_fraction
from precise_entropy.balls.fixed import FixedSeries

pytestmark = BOUND_TESTS


def distance(found, truth):
    return sum(
        abs(Fraction(int(found.integers[k]), 2**found.bits) - to_fraction(truth[k]))
        for k in range(found.length)
    )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("input_error", [0, Fraction(1, 2**12)])
def test_fixed_point_products_and_logarithms(seed, input_error):
    rng = random.Random(seed)
    stored = [Fraction(1), *(Fraction(rng.randint(-(2**20), 2**20), 2**24) for _ in range(7))]
    true = fmpq_series(
        [fmpq(*(c + input_error * (k == 1)).as_integer_ratio()) for k, c in enumerate(stored)], prec=20
    )
    found = FixedSeries(fmpz_poly([int(c * 2**24) for c in stored]), 24, 20, ball(Fraction(input_error)))
    for result, truth in ((found * found, true * true), (found.log(), true.log())):
        assert 0 < distance(result, truth) <= ends(result.error)[1] < Fraction(1, 300)


def test_fixed_point_logarithm_counts_its_roundings():
    # For 1 − t the quotient is exact, so dividing term k by k is the only error.
    found = FixedSeries(fmpz_poly([2**24, -(2**24)]), 24, 20, arb(0)).log()
    truth = fmpq_series([1, -1], prec=20).log()
    assert Fraction(1, 2**24) < distance(found, truth) <= ends(found.error)[1] < Fraction(1, 2**19)


def test_fixed_point_conversion():
    found = FixedSeries.from_balls([arb(1), ball(THIRD), arb(0.25, 2**-6)], 12, 3)
    assert distance(found, [fmpq(1), fmpq(1, 3), fmpq(17, 64)]) <= ends(found.error)[1] < Fraction(1, 50)
    assert_decides(FixedSeries.from_balls([ball(THIRD)], 12, 1)[0], THIRD, "1e-3")


def test_fixed_point_logarithm_survives_a_bad_guess(monkeypatch):
    good = fixed.guess_reciprocal
    monkeypatch.setattr(fixed, "guess_reciprocal", lambda *arguments: good(*arguments) + 2**30)
    found = FixedSeries.from_balls([arb(1), arb(-0.25)], 40, 12).log()
    assert (
        Fraction(1, 10**5)
        < distance(found, fmpq_series([1, fmpq(-1, 4)], prec=12).log())
        <= ends(found.error)[1]
        < 1
    )
    monkeypatch.setattr(fixed, "guess_reciprocal", lambda *arguments: 5 * good(*arguments))
    assert not FixedSeries.from_balls([arb(1), arb(-0.25)], 40, 12).log().error.is_finite()


def exactly(coefficients, length):
    return fmpq_series([fmpq(*Fraction(c).as_integer_ratio()) for c in coefficients], prec=length)


def test_the_size_of_each_error():
    def pair(found, truth):
        return found.error, mp(distance(found, truth))

    # The true coefficients lie at the ends of their balls, where that is worst.
    rough = FixedSeries.from_balls([arb(1), arb(-0.875, 2**-12)], 30, 40)
    positive = FixedSeries.from_balls([arb(3, 2**-6), arb(0.5)], 30, 40)
    short = FixedSeries.from_balls([arb(1), ball(-THIRD), ball(THIRD / 2)], 10, 6)
    true_rough, true_positive = exactly([1, -0.875 - 2**-12], 40), exactly([3 + 2**-6, 0.5], 40)
    stored = exactly([Fraction(int(c), 2**10) for c in short.integers.coeffs()], 6)
    sharp = FixedSeries(short.integers, 10, 6, arb(0))
    pairs = [
        pair(short, exactly([1, -THIRD, THIRD / 2], 6)),
        pair(rough * positive, true_rough * true_positive),
        pair(positive * positive * positive, true_positive**3),
        pair(sharp * sharp * sharp, stored**3),
        pair(rough.log(), true_rough.log()),
        pair(sharp.log(), stored.log()),
        pair(short.log(), exactly([1, -THIRD, THIRD / 2], 6).log()),
        radius_and_error(positive[0], Fraction(3 + 2**-6)),
    ]
    assert_slack(pairs, [2.25, 1, 1, 4.7866, 1.006, 7.78, 6.0384, 1])


def test_the_size_of_the_norm():
    # The later terms of the first are small, and are bounded all at once.
    series = [[2**20, -(2**19), *[-(2**10) + 1] * 14], [2**20, -(2**19), *[-(2**21)] * 14]]
    assert_slack(
        [(FixedSeries(fmpz_poly(c), 20, 16, arb(0)).norm, sum(map(abs, c)) / 2**20) for c in series], [1, 1]
    )


def test_a_logarithm_needs_the_constant_term_1():
    assert not FixedSeries.from_balls([arb(1.0625), arb(-0.25)], 40, 12).log().error.is_finite()


def test_the_norm_of_a_product_counts_its_roundings():
    # (−17/16)·(1/16) rounds down to −2/16.
    product = FixedSeries(fmpz_poly([-17]), 4, 1, arb(0)) * FixedSeries(fmpz_poly([1]), 4, 1, arb(0))
    assert_slack([(product.norm, int(product.integers[0]) / 16)], [1.5625])


@pytest.mark.parametrize("exponent", [Fraction(-9, 10), Fraction(7, 3), Fraction(121, 2)])
def test_a_binomial_series(exponent):
    found, term, missed = FixedSeries.binomial(exponent, Fraction(9, 10), 20, 100), Fraction(1), 0
    for k in range(100):
        missed += abs(Fraction(int(found.integers[k]), 2**20) - term)
        term *= Fraction(9, 10) * (k - exponent) / (k + 1)
    assert missed < float(found.error) < 12 * missed
    with pytest.raises(ValueError, match="may grow"):
        FixedSeries.binomial(-1 - exponent**2, Fraction(1), 20, 9)
