"""Where the numbers of a recurrence speak for another reading, and where they do not."""

import math

import pytest
import scipy.linalg
import scipy.special
from support import assert_refused, cli, saved

import precise_entropy as pe

K = range(1, 13)


def jacobi(a, b):
    """From Gautschi's formulas. The mass is that of (1 − x)^a (1 + x)^b."""
    s = a + b
    alphas = [(b - a) / (s + 2), *((b * b - a * a) / ((2 * k + s) * (2 * k + s + 2)) for k in K)]
    betas = [4 * k * (k + a) * (k + b) * (k + s) / ((2 * k + s) ** 2 * ((2 * k + s) ** 2 - 1)) for k in K]
    return alphas, [2 ** (s + 1) * scipy.special.beta(a + 1, b + 1), *betas]


def of_weight(formula, *support):
    found = pe.weight_coefficients(pe.Weight(formula, support), 13, digits=16)
    return list(map(float, found.diagonal)), list(map(float, found.off_diagonal))


FAMILIES = {
    "Legendre": lambda: jacobi(0, 0),
    "Jacobi": lambda: jacobi(0.4, 1.2),
    "Chebyshev": lambda: ([0] * 13, [math.pi, 0.5, *[0.25] * 11]),
    "Laguerre": lambda: ([1, *(2 * k + 1 for k in K)], [1, *(k * k for k in K)]),
    "Hermite": lambda: ([0] * 13, [math.sqrt(math.pi), *(k / 2 for k in K)]),
    "Charlier": lambda: ([2, *(k + 2 for k in K)], [math.e**2, *(2 * k for k in K)]),
    "Freud": lambda: of_weight("exp(-x^4)", "-inf", "inf"),
    "logarithm": lambda: of_weight("-log(x)", 0, 1),
    "Fermi": lambda: of_weight("1/(1+exp(x))", 0, "inf"),
}


def table(first, second, header="", digits=16):
    return saved(
        header + "".join(f"{a:.{digits}e} {b:.{digits}e}\n" for a, b in zip(first, second, strict=False))
    )


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("digits", [6, 16])
@pytest.mark.filterwarnings("error")
def test_a_shifted_column_is_a_question_and_a_mass_is_none(name, digits):
    alphas, betas = FAMILIES[name]()
    for convention, column in (("monic", betas), ("orthonormal", list(map(math.sqrt, betas)))):
        for mass in (column[0], 1, 0):
            assert (
                pe.read_recurrence(table(alphas, [mass, *column[1:]], digits=digits), convention).length == 13
            )
            assert (
                pe.Recurrence.from_columns(alphas, [str(x) for x in [mass, *column[1:]]], convention).length
                == 13
            )
        with pytest.raises(ValueError, match=r"--columns alpha,beta\+1"):
            pe.read_recurrence(table(alphas, column[1:], digits=digits), convention)
        with pytest.warns(pe.ReadingWarning, match="one shorter"):
            pe.Recurrence.from_columns(alphas[:-1], list(map(str, column[1:])), convention)


def test_python_notes_the_number_that_it_drops():
    assert pe.Recurrence.monic([0, 0], ["2.5", 1]).notes == [
        "the first off-diagonal number, 2.5, is dropped as the mass beta_0"
    ]
    assert not pe.Recurrence.monic([0, 0], [1]).notes and not pe.Recurrence.monic([0, 0], [None, 1]).notes


def test_the_question_names_the_columns_of_the_file():
    text = "k,time,beta,alpha\n" + "".join(f"{k - 1},0.5,{k / 2},0\n" for k in K)
    assert_refused(cli("value recurrence --n 2 --file", saved(text)), "give --columns k,_,beta+1,alpha, and")
    assert cli("value recurrence --n 2 --file file --columns k,_,beta,alpha").code == 0


def test_swapped_columns_and_roots_under_the_name_beta():
    alphas, betas = jacobi(0.4, 1.2)
    with pytest.raises(ValueError, match="column 2 as the diagonal"):
        pe.read_recurrence(table(betas, alphas), "monic")
    with pytest.raises(ValueError, match="give --convention"):
        pe.read_recurrence(table(alphas, map(math.sqrt, betas), "alpha beta\n"))
    assert pe.read_recurrence("file", "orthonormal").length == 13


@pytest.mark.parametrize("header", ["alpha sqrt(beta)\n", "alpha beta(orthonormal)\n"])
def test_a_convention_that_contradicts_the_file(header):
    line = "value recurrence --n 1 --convention monic --file"
    assert_refused(cli(line, table(*jacobi(0, 0), header)), "are orthonormal; leave out --convention")
