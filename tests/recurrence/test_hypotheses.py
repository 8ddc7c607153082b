"""Each hypothesis about a user's coefficients, with an input that breaks it."""

from fractions import Fraction

import pytest
from bounding import BOUND_TESTS
from flint import arb, arb_poly, fmpq_poly

from precise_entropy import DomainError, Recurrence
from precise_entropy.recurrence import series, spectrum
from precise_entropy.recurrence.constant_tail import ConstantTail, _norm

pytestmark = BOUND_TESTS
HALF = Fraction(1, 2)


def test_a_coupling_must_be_larger_than_its_uncertainty():
    with pytest.raises(DomainError, match="larger than the uncertainty"):
        Recurrence.orthonormal([0, 0], ["0.09"], uncertainty="0.1").rows(2)


@pytest.mark.parametrize("k", [0, 2])
def test_the_radius_of_every_coefficient_counts(k):
    couplings = [arb(1, 2**-10 if j == k else 0) for j in range(3)]
    assert Recurrence.orthonormal([0] * 4, couplings).uncertainty >= 2**-10


@pytest.mark.parametrize("columns", [(lambda k: 0, [1, 2, 3]), ([0, 0, 0], lambda k: k + 1)])
def test_a_list_beside_a_function(columns):
    assert Recurrence.monic(*columns).rows(3) == [(0, 0), (0, 2), (0, 3)]


@pytest.mark.parametrize("bottom", [[1, 0, Fraction(1, 4)], [1, HALF]])
def test_a_constant_tail_is_rational_only_without_a_logarithm(bottom):
    tail = ConstantTail(Recurrence.orthonormal([0, 0], [HALF], constant_tail=True), 1)
    assert tail.rational_value() == -HALF
    tail.bottom = fmpq_poly([int(4 * c) for c in bottom], 4)
    tail.top = fmpq_poly([1])
    tail.polynomial = fmpq_poly([1, 1, 1])
    assert tail.rational_value() is None


def test_bounds_take_the_far_end_of_a_ball(monkeypatch):
    assert _norm(arb_poly([arb(2, 1)])) >= 3
    monkeypatch.setattr(series, "operator_error", lambda *_: arb(0.5, 0.25))
    assert series.ScaledSeries(Recurrence.orthonormal([0] * 4, [HALF] * 3), 1, 1)._half_length >= 1.75
    # Its mass is outside by 1/2, which may be within the slack.
    monkeypatch.setattr(spectrum, "operator_error", lambda *_: arb(0.5, 0.25))
    spectrum.check_support(Recurrence.orthonormal(["3/2"], [], interval=(-1, 1)), [(Fraction(3, 2), 0)])
