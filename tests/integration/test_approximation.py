"""Polynomials through 1/(3 − x) and the like, whose Chebyshev series is known."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
from bounding import BOUND_TESTS, assert_slack
from flint import arb
from support import ends

import precise_entropy as pe
from precise_entropy.balls.convert import ball
from precise_entropy.balls.exact import Span
from precise_entropy.integration import approximation, bounds
from precise_entropy.integration.approximation import ChebyshevPiece, FitPlan, best_plan, fitted

pytestmark = BOUND_TESTS
SPAN = Span(Fraction(-3), Fraction(1))
GRID = [Fraction(k, 10) for k in range(-30, 11)]
TINY = Fraction(1, 10**20)


def pole(x):
    """In u it is 1/(2(4 − u)), which is at most 1 in the ellipse with the semi-axis 7/2."""
    return 1 / (7 - x)


def plan(count):
    return FitPlan(SPAN, count, (7 + arb(45).sqrt()) / 2, arb(1))


def pairs(piece, function=pole, slope=lambda x: pole(x) ** 2):
    """The radius and the largest error, of the values and then of the derivatives."""
    found = []
    for is_slope, truth in ((False, function), (True, slope)):
        balls = {x: Span(*ends(piece.over(Span.at(x), is_slope)[0])) for x in GRID}
        radius = min(one.upper - one.middle for one in balls.values())
        found.append((float(radius), float(max(abs(one.middle - truth(x)) for x, one in balls.items()))))
    return found


def piece_of(*coefficients, error=TINY):
    return ChebyshevPiece(SPAN, tuple(map(Decimal, coefficients)), error, error)


def test_the_rest_of_a_series_with_the_largest_coefficients():
    def both(rho, count):
        rest, terms = bounds.chebyshev_rest(arb(3), arb(rho), count), range(count, 900)
        slope_rest = bounds.chebyshev_slope_rest(rest, arb(rho), count)
        return (rest, sum(6 * rho**-k for k in terms)), (slope_rest, sum(6 * k * k * rho**-k for k in terms))

    assert_slack([*both(1.125, 1), *both(3.0, 12)], [1, 1.8889, 1, 1.0764])


def test_few_values_leave_the_rest_in_the_error():
    assert_slack(pairs(fitted(plan(4), lambda x, _: ball(pole(x)), TINY, Fraction(1))), [74.827, 28.195])


def test_dropped_terms_are_in_the_error():
    piece = fitted(plan(20), lambda x, _: ball(pole(x)), Fraction(1, 1000), Fraction(1))
    assert len(piece.coefficients) == 4
    assert_slack(pairs(piece), [1.0016, 1.0002])


def test_the_radii_of_the_values_are_in_the_error():
    def value(x, _):
        return ball(pole(x)) + arb(2**-20 if x > -1 else -(2**-20), 2**-20)

    assert_slack(pairs(fitted(plan(16), value, TINY, Fraction(1))), [16.05, 100.55])


@pytest.mark.parametrize("digits", [1, 12, 40])
def test_a_plan_meets_its_tolerance(digits):
    tolerance = Fraction(1, 10**digits)
    majorants = [(arb(axis), 1 / arb(8 - 2 * axis)) for axis in (4, 3.9375, 3.5, 2, 1.25)]
    found = best_plan(SPAN, majorants, tolerance)
    assert found.count <= (digits + 4) / math.log10(4 + math.sqrt(15)) + 1
    piece = fitted(found, lambda x, _: ball(pole(x)), tolerance, Fraction(1))
    radius, error = pairs(piece)[0]
    assert error <= radius < 2 * tolerance


@pytest.mark.parametrize("majorant", [(arb(1), arb(1)), (arb(1, 0.5), arb(1)), (arb(2), arb.nan())])
def test_no_plan_rests_on_a_flat_ellipse_or_on_no_bound(majorant):
    assert best_plan(SPAN, [majorant], TINY) is None


@pytest.mark.parametrize("count", [1, 2, 3, 17, 750])
def test_the_nodes_are_distinct_and_inside(count):
    span = Span(Fraction(1, 3), Fraction(1, 3) + Fraction(4, 10**9))
    nodes = FitPlan(span, count, arb(2), arb(1)).nodes()
    assert len(set(nodes)) == count and span.lower <= min(nodes) and max(nodes) <= span.upper


def test_a_node_outside_the_interval_is_stopped(monkeypatch):
    monkeypatch.setattr(FitPlan, "nodes", lambda _: [Fraction(0), Fraction(101, 100)])
    with pytest.raises(AssertionError, match="outside"):
        fitted(plan(2), lambda x, _: ball(pole(x)), TINY, Fraction(1))


def test_two_equal_nodes_determine_nothing():
    with pytest.raises(pe.PrecisionError, match="do not determine"):
        approximation.solved([[arb(1), arb(2)]] * 2, [arb(0), arb(1)])


def test_a_part_is_enclosed_by_its_taylor_coefficients():
    # T_2 = 2u² − 1 runs from −1/2 to 1 as x runs from 0 to 1, and its derivative in x from 1 to 2.
    piece, part = piece_of(0, 0, 1, error=Fraction(1, 8)), Span(Fraction(0), Fraction(1))
    assert list(map(float, ends(piece.over(part)[0]))) == pytest.approx([-7 / 8, 9 / 8])
    assert list(map(float, ends(piece.over(part, True)[0]))) == pytest.approx([15 / 16, 33 / 16])
    assert not piece.over(part)[1] and piece.over(Span(Fraction(0), Fraction(1, 100)))[1]


@pytest.mark.parametrize(("is_slope", "size"), [(False, 1), (True, Fraction(81, 2))])
def test_the_extent_of_a_long_part_is_close_to_the_range(is_slope, size):
    found = piece_of(*[0] * 9, 1).extent(SPAN, is_slope)
    least = -size if not is_slope else Fraction("-9.1747")  # 9·U_8/2 is least near u = 0.8776.
    assert size <= found.upper < size * Fraction(103, 100)
    assert least - size * Fraction(3, 100) < found.lower <= least


def test_a_piece_that_was_used_can_be_pickled():
    piece = piece_of(1, 2)
    value = piece.extent(SPAN)
    assert pickle.loads(pickle.dumps(piece)).extent(SPAN) == value
