"""Each hypothesis of the methods other than `phase`, with an input that breaks it."""

from dataclasses import replace
from fractions import Fraction

import pytest
from bounding import BOUND_TESTS
from flint import acb, arb, arb_poly

from precise_entropy import Weight
from precise_entropy.errors import StepError
from precise_entropy.families import Gegenbauer, Hermite, Jacobi
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods import potential
from precise_entropy.methods.contour import far_arc, ray
from precise_entropy.methods.quadrature.method import _between
from precise_entropy.methods.quadrature.pieces import DiscIntegrand
from precise_entropy.methods.weight import bisection, powers, product_rule
from precise_entropy.weights.charted import ChartedWeight
from precise_entropy.weights.pieces import Straight

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("rough", [acb(0, arb(0, 7)), acb(0, 2)])
def test_a_branch_of_the_logarithm_must_be_singled_out(rough):
    assert not ray._continued_log(acb(1), rough).is_finite()


def test_the_expansion_on_the_circle_is_for_equal_exponents():
    equal, unequal = map(
        CircleForm.of, [Gegenbauer(10**6, Fraction(5, 6)), Jacobi(10**6, Fraction(1, 3), Fraction(2))]
    )
    assert far_arc.split_angle(equal, 60) and far_arc.split_angle(unequal, 60) is None


@pytest.mark.parametrize("x", [arb(-1, 2**-10), arb(1, 2**-10)])
def test_a_potential_needs_to_know_its_side_of_an_end(x, monkeypatch):
    monkeypatch.setattr(potential, "_power_integral", lambda *_: arb(1))
    assert not potential._power_mean(arb(0), arb(0), x, arb(0.5)).is_finite()


def test_the_discs_of_the_quadrature(monkeypatch):
    integrand = DiscIntegrand(Hermite(2), 20)
    disc = integrand.disc_over(arb(0), arb(0.125), 1)
    assert integrand.integrate(disc, arb(-0.125), arb(0.125)).is_finite()
    assert not integrand.integrate(disc, arb(0.0625), arb(0.125), terms=9).is_finite()  # Not round the centre
    with pytest.raises(StepError, match="separate a point"):
        integrand.disc_over(arb(0), arb(0.125), 2)  # Only one zero is below it.
    for stretch in [(arb(0, 0.25), arb(0.125)), (arb(-0.125), arb(0, 0.25))]:
        with pytest.raises(StepError, match="split an interval"):
            _between(integrand, *stretch, 1)
    monkeypatch.setattr(integrand, "_disc", lambda *_, **__: replace(disc, growth=arb.nan()))
    with pytest.raises(StepError, match="evaluate the polynomial"):
        integrand.disc_over(arb(0), arb(0.125), 1)


@pytest.fixture
def piece():
    """Its variable s is 2v − 1."""
    return Straight(ChartedWeight(Weight("2+x", (0, 2))).charts[0], Fraction(0), Fraction(1))


def test_a_zero_is_as_near_as_the_near_end_of_its_ball(piece):
    zeros, scale = [arb(6, 5.5)], powers.Scale(10)
    scale.note(arb(1))
    integrand = powers.PowerIntegrand(arb(1), zeros, Fraction(1, 3), scale, cuts_at_zeros=True)
    assert integrand._away_from_zeros(piece, zeros, arb(1)) is None
    assert integrand._stretch(piece, 2.0, [arb(1.75, 0.25)], arb(1), (arb(-1), None), (arb(1), None)) is None
    logarithms = product_rule.LogIntegrand(arb(1), zeros, arb(0), zeros, 10)
    assert product_rule._Local(logarithms, piece).nearest < 0.01


def test_a_polynomial_is_as_small_as_the_near_end_of_its_ball(piece):
    assert bisection.SquareIntegrand(arb_poly([arb(1, 0.875)]), True, 10).accept(piece) is None
