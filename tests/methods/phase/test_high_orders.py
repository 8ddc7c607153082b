"""What `phase` leaves out at a high order, and at many digits."""

from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, assert_slack, real
from flint import arb, arb_poly
from support import assert_near

import precise_entropy as pe
from precise_entropy.integration.bounds import quotient_change
from precise_entropy.integration.integrands import Integrand
from precise_entropy.methods.phase.box import Box
from precise_entropy.methods.phase.modulus import Laurent
from precise_entropy.methods.phase.peaks import near_peaks

pytestmark = BOUND_TESTS


def power_of_the_well(order, ends):
    """For n = 3, in θ."""

    def power(t):
        return (9 * mpmath.pi / 4 * (mpmath.sinc(t) / (t + 3 * mpmath.pi)) ** 2 * 16) ** order

    return mpmath.quad(power, ends, method="gauss-legendre") / mpmath.mpf(16) ** order


def test_the_well_at_the_order_1000():
    """Beyond these ends the integrand is under 10^-40 of its peak."""
    whole = 4 * power_of_the_well(1000, mpmath.linspace(-0.9, 0.2, 12))
    assert_near(pe.density("box-momentum", n=3).renyi(1000, digits=15), mpmath.log(whole) / -999, "1e-14")


def test_the_pieces_that_are_only_bounded():
    integrand = Integrand(30)
    box = Box(3, integrand, 8)
    kept, rest = near_peaks([(box._arch(k), 1) for k in (-1, 0, 1)], integrand, 8)
    far = box._arch(1, Fraction(1, 4), Fraction(1, 2))
    side = power_of_the_well(30, [1.25 * mpmath.pi, 1.4 * mpmath.pi, 1.5 * mpmath.pi])
    total = sum(piece.integrate([integrand], [rest.rad() / 10**6])[0] for piece, _ in kept)
    left_out = power_of_the_well(30, mpmath.linspace(-mpmath.pi, 2 * mpmath.pi, 13)) - real(total)
    assert_slack([(far.largest(integrand), side), (rest.rad(), left_out)], [4121.6, 236.63])


def test_a_modulus_without_its_last_terms():
    """Σ Z^k over |k| ≤ 150 has no term above the centre here."""
    found = Laurent(arb_poly([1] * 151), 150).at([arb(16), arb(64)])[0]
    assert found.contains((1 - arb(16) ** -151) * 16 / 15) and found.rad() < 2.0**-190


def test_a_rule_at_a_node_that_moves():
    """For a mass at t = 1, the quotient's slope at s = 1 is P″(1)/2, and P_8″(1) = 630."""
    assert_slack([(quotient_change(arb(1), 8, arb(1)), 315)], [1.0286])
