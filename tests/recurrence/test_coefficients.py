"""A recurrence from balls, long rationals and moments."""

from fractions import Fraction

import pytest
from flint import arb

import precise_entropy as pe
from precise_entropy import Recurrence

LOG_ENTROPY = "-1.17864262565490917935378667412"  # −ln x on (0, 1), at n = 5


def test_the_exact_rows_of_the_logarithmic_weight():
    data = Recurrence.from_moments([Fraction(1, (k + 1) ** 2) for k in range(120)])
    alphas, betas = zip(*data.rows(60), strict=True)
    assert betas[1] == Fraction(7, 144) and betas[-1].denominator > 10**1100
    found = pe.recurrence_entropy(5, Recurrence.monic(alphas, betas))
    assert LOG_ENTROPY in found and found.radius < 0.01


def test_moments_and_rows_that_are_balls(high_precision):
    from_balls = Recurrence.from_moments([arb(1) / (k + 1) ** 2 for k in range(60)])
    rows = pe.weight_coefficients(pe.Weight("-log(x)", (0, 1)), 30)
    for data in (from_balls, Recurrence.monic(rows.diagonal, rows.off_diagonal)):
        found = pe.recurrence_entropy(5, data)
        assert 0 < data.uncertainty < 1e-12 and LOG_ENTROPY in found and found.radius < 0.05


@pytest.mark.bound
def test_the_radius_joins_the_uncertainty():
    data = Recurrence.monic([arb(0, 0.125), 0], [arb(9, 8), 1], uncertainty="1/8")
    assert Fraction(1, 4) <= data.uncertainty < 0.2501
    with pytest.raises(ValueError, match="ball from a function"):
        Recurrence.monic(lambda k: arb(0, 0.125), lambda k: 1).rows(1)


def test_bad_moments():
    with pytest.raises(pe.DomainError, match="only 1 row"):
        Recurrence.from_moments([1, 1, 1, 1])
    with pytest.raises(pe.DomainError, match="too wide"):
        Recurrence.from_moments([1, 0, arb(1, 2), 0])
    with pytest.warns(pe.BinaryFloatWarning):
        Recurrence.from_moments([1, 0.1])
