"""Coefficients and Gauss rules, against known ones."""

from fractions import Fraction

import mpmath
import pytest
from support import assert_digits, assert_near, cli, exact

import precise_entropy as pe


def test_laguerre():
    found = pe.weight_coefficients(pe.Weight("x^2*exp(-x)", (0, "inf")), 30, digits=40)
    for k in range(30):
        assert_near(found.diagonal[k], 2 * k + 3, "1e-40")
        assert_near(found.off_diagonal[k], k * (k + 2) or 2, "1e-38")


def test_freuds_equation():
    found = pe.weight_coefficients(pe.Weight("exp(-x^4)", ("-inf", "inf")), 40)
    beta = [0, *(value.midpoint for value in found.off_diagonal[1:])]
    assert all(abs(4 * beta[k] * sum(beta[k - 1 : k + 2]) - k) < 1e-28 for k in range(1, 39))
    assert all(value.is_exact and 0 in value for value in found.diagonal)


def test_the_last_row_needs_only_an_odd_moment():
    # The norm of π_2 is infinite, and α_1 is not.
    found = pe.weight_coefficients(pe.Weight("x^-5", (1, "inf")), 2)
    assert_digits(found.diagonal[1], "4.66666666666666666666666666667")
    with pytest.raises(pe.DomainError, match="order 5"):
        pe.weight_coefficients(pe.Weight("x^-5", (1, "inf")), 3)


def test_the_gauss_rule_is_exact_to_its_degree():
    rule = pe.gauss_rule(pe.Weight("-log(x)", (0, 1), [(3, "1/7")]), 12, digits=40)
    for k in (0, 11, 23):
        total = sum(w.midpoint * x.midpoint**k for x, w in zip(rule.nodes, rule.weights, strict=True))
        assert abs(total / (Fraction(1, (k + 1) ** 2) + Fraction(3**k, 7)) - 1) < 1e-38


@pytest.mark.parametrize("convention", ["monic", "orthonormal"])
def test_the_file_is_read_with_its_uncertainty(convention):
    weight = "--weight sqrt(1-x) --support -1 1"
    assert cli(f"coefficients {weight} --rows 40 --digits 6 --convention {convention} -o c.csv").code == 0
    data = pe.read_recurrence("c.csv")
    assert data.convention == convention and 0 < data.uncertainty < 1e-6
    found = pe.recurrence_entropy(2, data)
    assert pe.jacobi_entropy(2, "1/2", 0).midpoint in found and found.radius < 1e-3
    assert "value weight" in cli("value recurrence --n 2 --file c.csv").err
    assert cli(f"coefficients {weight} --check c.csv --as printed").code == 0


def test_a_zero_that_is_not_proved_is_said_to_be_so():
    ran = cli("coefficients --weight exp(-(x-1)^2)+exp(-x^2)/exp(2*x+1) --support -inf inf --rows 1")
    assert (
        "\n0,0,3.5449077018110320545963349666" in ran.out
        and "alpha_0 may not be correctly rounded" in ran.err
    )
    with mpmath.workdps(40):
        assert abs(Fraction(ran.out.split(",")[-1]) - exact(2 * mpmath.sqrt(mpmath.pi))) < 1e-29
