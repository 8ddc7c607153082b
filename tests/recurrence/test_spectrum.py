"""How far an uncertainty in the rows can move the entropy, and Theorem 1's bound for a recurrence."""

from fractions import Fraction

import pytest
from bounding import BOUND_TESTS, assert_slack, real
from oracles import legendre_beta, mp

import precise_entropy as pe
from precise_entropy.recurrence.series import ScaledSeries
from precise_entropy.recurrence.spectrum import check_support, operator_error, spectrum, uncertainty_bound

pytestmark = BOUND_TESTS
ERROR = Fraction(1, 200)


def test_the_size_of_the_uncertainty():
    def pair(n, convention, diagonal, coupling):
        """Beside the largest change at the corners, each found exactly by the method for a constant tail."""

        def data(shifts=(0, 0), **options):
            columns = (
                [x + shift * ERROR for x in column]
                for column, shift in zip((diagonal, coupling), shifts, strict=True)
            )
            return pe.Recurrence.from_columns(*columns, convention, constant_tail=True, **options)

        middle, uncertain = pe.recurrence_entropy(n, data(), digits=8), data(uncertainty=ERROR)
        corners = [pe.recurrence_entropy(n, data((i, j)), digits=8) for i in (-1, 1) for j in (-1, 1)]
        rows = uncertain.rows(max(n + 1, len(diagonal)))
        change = max(abs(corner.midpoint - middle.midpoint) for corner in corners)
        return uncertainty_bound(uncertain, rows, spectrum(rows, n, 64)), mp(change)

    tenth, quarter = Fraction(1, 10), Fraction(1, 4)
    pairs = [
        pair(1, "orthonormal", [tenth, 0], [quarter]),
        pair(3, "orthonormal", [tenth, 0, -tenth, 0], [4 * tenth, 5 * tenth, 3 * tenth]),
        pair(2, "monic", [tenth, 0, 0], [quarter, 2 * tenth]),
        pair(3, "orthonormal", [-3 * tenth, -tenth, 2 * tenth, 0], [2 * tenth, 2 * tenth, 3 * tenth]),
    ]
    assert_slack(pairs, [21.459, 66.542, 55.459, 44.55])


def test_one_row_has_only_its_diagonal_to_move():
    data = pe.Recurrence.monic([0], [1], uncertainty=ERROR, constant_tail=True)
    assert real(operator_error(data, data.rows(4))) == pytest.approx(1 / 200)


def test_an_uncertainty_that_could_merge_two_zeros():
    with pytest.raises(pe.PrecisionError, match="uncertainty is too large"):
        pe.recurrence_entropy(3, pe.Recurrence.orthonormal([0] * 6, [1] * 5, uncertainty="0.3"))


def test_the_size_of_theorem_1s_bound():
    def pair(uncertainty):
        # Legendre's rows on [−2, 4], with E_3 = −0.5103646242009672
        columns = [1] * 12, [9 * legendre_beta(k) for k in range(1, 12)]
        data = pe.Recurrence.monic(*columns, interval=(-2, 4), uncertainty=uncertainty)
        found = pe.recurrence_entropy(3, data, method="matrix")
        assert mp(found.radius) == pytest.approx(real(ScaledSeries(data, 3, 17).tail_bound()), rel=1e-6)
        return mp(found.radius), mp(found.midpoint) + 0.5103646242009672

    assert_slack([pair(0), pair(ERROR)], [863.82, 644.61])


@pytest.mark.parametrize("method", ["gauss", "constant-tail"])
def test_the_enclosure_is_widened_by_that_bound(method):
    def radius(uncertainty):
        data = pe.Recurrence.orthonormal(
            [0] * 60, ["1/2"] * 59, uncertainty=uncertainty, constant_tail=method != "gauss"
        )
        rows = data.rows(60)
        found = pe.recurrence_entropy(1, data, method=method)
        return mp(found.radius), real(uncertainty_bound(data, rows, spectrum(rows, 1, 64)))

    (widened, bound), (plain, _) = radius(ERROR), radius(0)
    assert widened - plain == pytest.approx(bound, rel=1e-3)


def test_a_degree_beyond_the_rows_that_are_given():
    data = pe.Recurrence.orthonormal([0, 0], ["2/5"], uncertainty=ERROR / 10, constant_tail=True)
    rows = data.rows(4)
    bound = real(uncertainty_bound(data, rows, spectrum(rows, 3, 64)))
    assert mp(pe.recurrence_entropy(3, data).radius) == pytest.approx(bound, rel=1e-6)


def test_the_support_is_checked_with_the_slack_of_the_uncertainty():
    def check(uncertainty):
        # J_2 has the eigenvalue 1.3, and η is three times the uncertainty.
        data = pe.Recurrence.orthonormal([0, 0], ["1.3"], uncertainty=uncertainty)
        check_support(data, data.rows(2))

    check("0.101")
    with pytest.raises(pe.DomainError):
        check("0.099")
