"""Each hypothesis of the paper's objects, with an input that breaks it."""

from fractions import Fraction

import pytest
from bounding import BOUND_TESTS
from flint import arb
from support import assert_near, ends

import precise_entropy as pe
from precise_entropy import DomainError, Enclosure
from precise_entropy.families import Gegenbauer, Jacobi
from precise_entropy.paper import potentials, supremum
from precise_entropy.paper.moments import moment_ball, moment_rational

pytestmark = BOUND_TESTS
HALF = Fraction(1, 2)


@pytest.mark.parametrize(
    "action",
    [
        lambda: pe.tail_bound(3, "-1/4", 10),
        lambda: pe.tail_bound(3, 2, 5),
        lambda: pe.algorithm_3(3, HALF, 0),
    ],
)
def test_what_is_outside_the_domain(action):
    with pytest.raises(DomainError):
        action()


@pytest.mark.parametrize(
    ("n", "lam", "k", "expected"),
    [
        (0, 0, 0, 1),
        (0, HALF, 1, Fraction(-1, 3)),
        (0, 1, 2, 0),
        (1, 0, 1, HALF),
        (0, HALF, 2, Fraction(-1, 15)),
    ],
)
def test_the_special_cases_of_a_moment(n, lam, k, expected):
    assert_near(moment_ball(n, Fraction(lam), k), expected, 1e-30)
    assert (n, lam) == (1, 0) or moment_rational(n, Fraction(lam), k) == expected


@pytest.mark.parametrize(
    ("zero", "lower", "upper", "is_exact"),
    [("1.5", "1.49", "1.51", True), ("1.501", "1.49", "1.51", False), ("1.5", "1.51", "1.549", False)],
)
def test_a_zero_is_exact_only_if_it_is_one_and_is_in_its_ball(zero, lower, upper, is_exact, monkeypatch):
    enclosure = Enclosure(Fraction(lower), Fraction(upper), "test", 1)
    assert potentials._settled(enclosure, [(Fraction(zero), Fraction(0))]).is_exact == is_exact
    monkeypatch.setattr(potentials, "decides_rounding", lambda *_: False)
    assert potentials._settled(enclosure, [(Fraction(zero), Fraction(0))]).is_exact == is_exact


def test_where_a_potential_is_rational():
    chebyshev = Jacobi(0, HALF, -HALF)  # Its one moment is m_1 = −1/2.
    assert potentials._rational_potential(chebyshev, Fraction(5, 4)) == -HALF
    assert potentials._rational_potential(chebyshev, Fraction(3, 2)) is None


@pytest.mark.parametrize(("n", "alpha", "beta"), [(2, 0, 0), (1, 1, 2), (1, HALF, HALF)])
def test_a_mutual_energy_is_a_potential_at_0_for_one_case_alone(n, alpha, beta, monkeypatch):
    monkeypatch.setattr(potentials.Combination, "enclose", lambda *_, rational=None: rational)
    assert pe.mutual_energy(n, alpha=alpha, beta=beta) is None


@pytest.mark.parametrize("polynomial", [Gegenbauer(1, Fraction(1)), Gegenbauer(1, Fraction(9))])
def test_a_supremum_takes_the_far_ends_of_its_balls(polynomial, monkeypatch):
    """With any function within 1/8 of 1 − x²/2, the supremum may be 7/8 or 9/8."""
    for name in ("value", "upper_bound"):
        monkeypatch.setattr(supremum.DifferenceIntegral, name, lambda _, x: arb(float(1 - x * x / 2), 0.125))
    monkeypatch.setattr(supremum, "bernstein_ceiling", lambda height, *_: height + arb(0, 0.125))
    monkeypatch.setattr(supremum, "MAX_SUPREMUM_STEPS", 1 if polynomial.lam == 1 else 0)
    lower, upper = ends(supremum.supremum_ball(polynomial, Fraction(1, 100)))
    assert lower <= (0.875 if polynomial.lam == 1 else 0.375) and 1.25 <= upper < 1.3
