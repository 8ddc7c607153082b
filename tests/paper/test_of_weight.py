"""The paper's objects for a weight, against those for the same Jacobi weight."""

from fractions import Fraction

import mpmath
import pytest
from bounding import assert_slack
from support import assert_agree, assert_near

import precise_entropy as pe
from precise_entropy.weights.charted import charted

JACOBI = pe.Weight("(1-x)^(1/3)*(1+x)^-0.9", (-1, 1))
SAME = {"alpha": "1/3", "beta": "-0.9"}


@pytest.mark.parametrize("x", [-1, "-0.999", "1/7", 1, 3, 10**6])
def test_the_potential(x):
    assert_agree(pe.potential(x, 4, JACOBI), pe.potential(x, 4, **SAME), "1e-27")
    assert_agree(
        pe.potential(x, 3, weight=pe.Weight("(1-x^2)^-0.25", (-1, 1))), pe.potential(x, 3, "1/4"), "1e-27"
    )


def test_the_potential_of_a_mass(forty_digits):
    weight = pe.Weight("1", (0, 1), [(4, 1)])
    assert_near(pe.potential(1, 0, weight), (1 - mpmath.log(3)) / 2, "1e-30")
    with pytest.raises(pe.DomainError, match="point mass"):
        pe.potential(4, 0, weight)


def test_zeros_energy_and_leading_coefficient():
    for found, known in zip(pe.zeros(7, JACOBI), pe.zeros(7, **SAME), strict=True):
        assert_agree(found, known, "1e-30")
    assert_agree(pe.mutual_energy(7, JACOBI), pe.mutual_energy(7, **SAME), "1e-30")
    assert_agree(pe.leading_coefficient(7, weight=JACOBI), pe.leading_coefficient(7, **SAME), "1e-27")
    with pytest.raises(ValueError, match="not both"):
        pe.zeros(2, JACOBI, alpha=1)


@pytest.mark.bound
def test_algorithm_1_beside_the_true_remainder():
    charted.cache_clear()
    legendre = pe.Recurrence.monic(lambda k: 0, lambda k: Fraction(k * k, 4 * k * k - 1))
    weight = pe.Weight("1", (2, 8))
    found, known = pe.algorithm_1(4, weight, 20), pe.algorithm_1(4, legendre, 20)
    assert_agree(found.partial_sums[-1], known.partial_sums[-1], "1e-29")
    assert abs(found.tail_bound.midpoint / known.tail_bound.midpoint - 1) < 1e-12
    assert_agree(pe.true_remainder(4, weight, 21), pe.true_remainder(4, "1/2", 11), "1e-30")
    assert_agree(pe.true_remainder(4, weight, 20), pe.true_remainder(4, "1/2", 10), "1e-30")
    with pytest.raises(pe.DomainError, match="bounded support"):
        pe.algorithm_1(2, pe.Weight("exp(-x)", (0, "inf")), 5)


@pytest.mark.bound
def test_the_size_of_the_tail_bound_with_a_mass_outside():
    weight = pe.Weight("1+x^2", (-1, 1), [(4, "1/10")])
    found = pe.algorithm_1(2, weight, 6)
    error = pe.weight_entropy(2, weight).midpoint - found.partial_sums[-1].midpoint
    assert_slack([(float(found.tail_bound), float(error))], [15.107])
