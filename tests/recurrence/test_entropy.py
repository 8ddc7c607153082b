"""Tests of `recurrence.entropy`."""

import math
from fractions import Fraction

import mpmath
import numpy
import pytest
from oracles import LEGENDRE_10, legendre_beta
from support import assert_agree, assert_near

import precise_entropy as pe
from precise_entropy.families import Hermite, Jacobi, Laguerre


def legendre(rows, **options):
    return pe.Recurrence.monic([0] * rows, [legendre_beta(k) for k in range(rows)], **options)


def test_the_data_sets_the_width():
    radii = []
    for rows in (12, 50, 100, 200):
        found = pe.recurrence_entropy(10, legendre(rows))
        assert LEGENDRE_10 in found
        radii.append(found.radius)
    assert radii[2] < Fraction(1, 100) and 7 < radii[2] / radii[3] < 9
    with pytest.raises(
        pe.PrecisionError, match=r"100 rows were used, and 8 digits would take about \d+ rows"
    ) as caught:
        pe.recurrence_entropy(10, legendre(100), digits=8)
    assert caught.value.best.radius == radii[2]


@pytest.mark.parametrize("tail", [(0, "1/4"), (0, "1/1000"), (50, 900), ("-1/3", "1/20")])
def test_it_holds_whatever_rows_follow(tail):
    short = pe.recurrence_entropy(3, legendre(8))
    longer = pe.Recurrence.monic([0] * 8 + [tail[0]] * 300, [*map(legendre_beta, range(8)), *[tail[1]] * 300])
    assert pe.recurrence_entropy(3, longer).midpoint in short and short.radius < Fraction(1, 2)


@pytest.mark.parametrize(
    ("polynomial", "truth"),
    [
        (Hermite(5), "-4.30430368968636704181073683342"),
        (Laguerre(4, Fraction(0)), "-6.29003911890425604581721726742"),
        (Jacobi(7, Fraction(-3, 4), Fraction(2)), "-2.77754493395842087725607909706"),
    ],
)
def test_any_support(polynomial, truth):
    found = pe.recurrence_entropy(
        polynomial.degree,
        tuple(zip(*map(polynomial.recurrence, range(300)), strict=True)),
        convention="monic",
    )
    assert truth in found and found.radius < Fraction(1, 20)


@pytest.fixture
def few_rows(monkeypatch):
    """Endless rows are cut at 10,000 for n = 2, which takes seconds."""
    monkeypatch.setattr("precise_entropy.recurrence.width._USUAL_WORK", 4000)


@pytest.mark.usefixtures("few_rows")
def test_arrays_and_functions():
    k = numpy.arange(1, 100)
    a = k / numpy.sqrt(4 * k * k - 1)
    for data in (
        pe.Recurrence.orthonormal(numpy.zeros(100), a),
        pe.Recurrence.monic(lambda k: 0, [2, *a**2]),
    ):
        assert_near(pe.recurrence_entropy(10, data), LEGENDRE_10, "0.005")
    assert (
        str(pe.recurrence_entropy(2, pe.Recurrence.monic(lambda k: 0, legendre_beta), digits=6))
        == "-0.489899"
    )
    with pytest.raises(pe.PrecisionError, match="past the limit"):
        pe.recurrence_entropy(2, pe.Recurrence.monic(lambda k: 0, legendre_beta), digits=30)
    with pytest.raises(ValueError, match="convention"):
        pe.recurrence_entropy(2, (numpy.zeros(100), a))


def test_a_square_array_is_read_with_a_warning():
    options = {"convention": "monic", "constant_tail": True}
    chebyshev = numpy.array([[0, 1], [0, 0.5], [0, 0.25]])
    with pytest.warns(pe.ReadingWarning, match="2 by 2"):
        square = pe.recurrence_entropy(3, chebyshev[:2].T, **options)
    for found in (square, pe.recurrence_entropy(3, chebyshev, **options)):
        assert_near(found, math.log(2) - 1, "1e-15")


def test_algorithm_1_and_the_interval():
    found = pe.recurrence_entropy(10, legendre(100), method="matrix")
    assert LEGENDRE_10 in found and found.radius < 5
    with pytest.raises(pe.DomainError, match="outside the interval"):
        pe.recurrence_entropy(3, legendre(40, interval=(-1, "0.9")))
    with pytest.raises(pe.DomainError, match="outside the interval"):
        pe.recurrence_entropy(3, pe.Recurrence.monic([0] * 9, range(1, 10)), method="matrix")


@pytest.mark.usefixtures("few_rows")
def test_constant_tail():
    # The weight √(1−x²)/(1 − 2cx + c²) has b_0 = c/2, and p_n = U_n − c U_{n−1}.
    data = pe.Recurrence.monic(["1/4"], [1], constant_tail=True)
    with mpmath.workdps(45):

        def integrand(x):
            square = (4 * x * x - 1 - x) ** 2
            return -square * mpmath.log(square) * mpmath.sqrt(1 - x * x) * 2 / mpmath.pi / (1.25 - x)

        expected = mpmath.quad(integrand, [-1, (1 - mpmath.sqrt(17)) / 8, (1 + mpmath.sqrt(17)) / 8, 1])
    assert_near(pe.recurrence_entropy(2, data, digits=200), expected, "1e-40")
    assert pe.recurrence_entropy(2, data).is_exact
    assert_near(pe.recurrence_entropy(10, legendre(100, constant_tail=True), digits=40), LEGENDRE_10, "1e-7")
    moved = pe.Recurrence.monic(["5/8"], [1], constant_tail=True, interval=(0, 1))
    assert_agree(pe.recurrence_entropy(2, moved), pe.recurrence_entropy(2, data, method="gauss"), "1e-7")
    assert pe.recurrence_entropy(2, pe.Recurrence.monic(["1/2"], [1], constant_tail=True)).lower == Fraction(
        -4, 5
    )
    with pytest.raises(pe.DomainError, match="outside the interval"):
        pe.recurrence_entropy(2, pe.Recurrence.monic(["0.51"], [1], constant_tail=True))


@pytest.mark.parametrize("convention", ["monic", "orthonormal"])
@pytest.mark.parametrize("method", ["constant-tail", "gauss"])
def test_uncertainty_is_covered(convention, method):
    def entropy(shift, **options):
        columns = [Fraction(1, 10) + shift, -shift, shift], [Fraction(1, 5) + shift, Fraction(1, 4) - shift]
        if method == "gauss":
            columns = (
                columns[0] + [0] * 200,
                columns[1] + [Fraction(1, 4 if convention == "monic" else 2)] * 200,
            )
        return pe.recurrence_entropy(
            2, columns, convention=convention, constant_tail=method != "gauss", **options
        )

    step = Fraction(1, 1000)
    found = entropy(0, uncertainty=step)
    assert found.radius < Fraction(1, 2)
    for shift in (step, -step):
        assert entropy(shift) in found and not entropy(shift).overlaps(entropy(0))


def test_rows_that_fix_many_digits_give_them():
    # Charlier's measure is Poisson's, and p_2 = (x² − 3x + 1)/√2.
    with mpmath.workdps(40):
        squares = [mpmath.mpf(x * x - 3 * x + 1) ** 2 / 2 for x in range(60)]
        expected = -sum(y * mpmath.log(y) / mpmath.factorial(x) for x, y in enumerate(squares)) / mpmath.e
    assert_near(pe.recurrence_entropy(2, pe.Recurrence.monic(range(1, 61), range(1, 60))), expected, "1e-30")


def test_the_advice_on_rows_follows_the_measure():
    def hermite(rows):
        return pe.Recurrence.monic([0] * rows, [Fraction(k, 2) for k in range(1, rows)])

    with pytest.raises(pe.PrecisionError) as caught:
        pe.recurrence_entropy(2, hermite(100), digits=4)
    advised = int(str(caught.value).split()[-2])
    assert Fraction(1, 10**5) < pe.recurrence_entropy(2, hermite(advised)).radius < Fraction(1, 10**4)


def test_a_constant_tail_at_the_edge_of_its_uncertainty(monkeypatch):
    monkeypatch.setattr("precise_entropy.recurrence.width._USUAL_WORK", 1500)
    data = pe.Recurrence.orthonormal([0, 0], ["0.70711"], constant_tail=True, uncertainty="1e-5")
    assert_near(pe.recurrence_entropy(3, data), math.log(2) - 1, "1e-2")
    with pytest.raises(pe.DomainError):
        pe.recurrence_entropy(
            3, pe.Recurrence.orthonormal([0, 0], ["0.8"], constant_tail=True, uncertainty="1e-5")
        )
    with pytest.raises(ValueError, match="exact coefficients"):
        pe.algorithm_1(3, data, 4)
