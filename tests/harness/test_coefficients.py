"""A file of coefficients, judged."""

import pytest
from support import assert_refused, cli, saved

import precise_entropy as pe

LAGUERRE = pe.Weight("2*exp(-x)", (0, "inf"))


def rows(mass=2.0, wrong=None):
    cells = [[k, 2.0 * k + 1, float(k * k) or mass] for k in range(6)]
    if wrong:
        cells[wrong[0]][wrong[1]] *= 1 + 1e-13
    return saved("k alpha beta\n" + "".join(" ".join(map(repr, row)) + "\n" for row in cells))


@pytest.mark.parametrize(("wrong", "name"), [((5, 1), "alpha_5"), ((5, 2), "beta_5"), ((0, 2), "beta_0")])
def test_each_cell_is_judged(wrong, name):
    found = pe.check_coefficients(LAGUERRE, rows(wrong=wrong))
    assert (found.summary.rows, found.summary.failed) == (12, 1) and f"({name})" in str(found)
    assert pe.check_coefficients(LAGUERRE, rows(wrong=wrong), rtol="1e-12").passed


def test_a_mass_of_one_is_noted():
    found = pe.check_coefficients(LAGUERRE, rows(mass=1.0))
    assert found.passed and found.summary.rows == 11 and "is not judged" in str(found)


def test_a_shifted_orthonormal_column():
    line = "coefficients --weight exp(-x) --support 0 inf"
    line += " --convention orthonormal --columns alpha,beta+1 --check"
    assert cli(line, saved("1 1\n3 2\n5 3\n")).code == 0
    ran = cli(line, saved("1 1\n3 2\n5 4\n"))
    assert ran.code == 1 and "(a_3)" in ran.out


def test_options_of_the_other_use_are_refused():
    line = "coefficients --weight 1 --support 0 1"
    assert_refused(cli(f"{line} --rows 2 --ulps 3"), "--ulps needs --check")
    assert_refused(cli(f"{line} --rows 2 --check", rows()), "--rows does not go with --check")
    assert_refused(cli(line), "give --rows")
