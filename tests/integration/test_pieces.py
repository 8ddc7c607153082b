"""Tests of `methods.phase.pieces`, `edge` and `rules`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, assert_slack, radius_and_error, real
from flint import arb, arb_poly
from solutions import Truth
from support import assert_near, ends

from precise_entropy.errors import StepError
from precise_entropy.integration import rules
from precise_entropy.integration.evaluation import values_at_nodes
from precise_entropy.integration.gauss import signed_nodes
from precise_entropy.integration.growth import Growth
from precise_entropy.integration.integrands import MASS, Integrand
from precise_entropy.integration.pieces import Piece
from precise_entropy.methods.phase.edge import Edge

pytestmark = BOUND_TESTS

INTEGRANDS = [
    MASS,
    Integrand(has_log=True, tilt=(1, 0)),
    Integrand(Fraction(3, 5), tilt=(Fraction(1, 2), -2)),
]


def errors_of_pieces(positions, bits=70, count=6):
    """Those at these places, counted back from the fourth zero."""
    truth = Truth(7, "-3/4", "7/4")
    edge = Edge(truth.frame, 4, bits, 0)
    pieces = [piece for piece, _ in edge.pieces(arb(3))[0]]
    scale = 3 / truth.momentum(real(edge.last_zero))
    for piece in map(pieces.__getitem__, positions):
        half = real(piece.length) / 2
        centre = half if piece.is_at_end else real(piece.origin)
        for integrand, found in zip(
            INTEGRANDS, piece.integrate(INTEGRANDS, [arb(2) ** -20] * 3, count), strict=True
        ):
            yield radius_and_error(found, truth.integral(integrand, [centre - half, centre + half], scale))


def test_an_arch():
    assert_slack(errors_of_pieces([0]), [2156.9, 14548, 3.6184e5])


def test_the_pieces_at_an_end():
    assert_slack(errors_of_pieces([-1, -2], count=4), [2.5317e5, 4.0195e5, 7.6498e5, 1236.3, 3168.9, 1115.2])


def test_pieces_from_a_rough_solution():
    assert_slack(errors_of_pieces([0, -1], bits=10, count=16), [3354, 569.14, 111.96, 1603.7, 224.76, 391.69])


def test_an_ellipse_is_proved_to_avoid_the_zeros():
    def piece(to_zero):
        growth = Growth(arb(-0.5), arb(0.25), arb(0), to_zero, arb(100))  # g = 1 − t/2
        return Piece(
            Truth(1, 0, 0).frame,
            arb(1),
            arb(2),
            (0, 0),
            False,
            arb(0),
            growth,
            lambda *rule: [(1 - t / 2) ** 2 for t in signed_nodes(*rule)],
        )

    (found,) = piece(arb(3, 1)).integrate([Integrand(Fraction(1, 4))], [arb(2) ** -100])
    with mpmath.workdps(50):
        assert_near(
            found, (mpmath.mpf(1.5) ** 1.5 - mpmath.mpf(0.5) ** 1.5) * 4 / 3, 2 * ends(found.rad())[0]
        )
    assert found.rad() < 1e-28
    with pytest.raises(StepError):
        piece(arb(2, 1)).integrate([MASS, Integrand(Fraction(1, 4))], [arb(1)] * 2)


def test_the_rules_are_exact_for_a_polynomial():
    exponents, points = (Fraction(-1, 3), Fraction(6, 5)), [(1 + node) / 2 for node in signed_nodes(6, 256)]
    pairs = []
    for rule, factor in (
        (rules.power_rule(6, exponents, 256), lambda x: 1),
        (rules.log_rule(6, exponents, (2, 2), 256), lambda x: 2 * mpmath.log(x * (1 - x))),
    ):

        def moment(k, factor=factor):
            return mpmath.quad(
                lambda u: 3 * u ** (3 * k + 1) * (1 - u**3) ** (mpmath.mpf(6) / 5) * factor(u**3), [0, 1]
            )

        assert_near(sum(w * x**5 for w, x in zip(rule.weights, points, strict=True)), moment(5), "1e-25")
        pairs.append((rule.size, moment(0)))
    assert_slack([*pairs, (rules.power_rule(6, (2, 2), 256).size, mpmath.beta(3, 3))], [2.0018, 2.0172, 2])


@pytest.mark.parametrize("length", [5, 100, 200])
def test_a_polynomial_at_the_nodes(length):
    polynomial = arb_poly([arb(-3) ** k / arb.fac_ui(k) for k in range(length)])
    found = values_at_nodes(polynomial, arb(0.125), arb(0.75), 8, 256)
    for value, node in zip(found, signed_nodes(8, 256), strict=True):
        assert abs(value - polynomial(0.125 + 0.75 * node)) < 1e-55
