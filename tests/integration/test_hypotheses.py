"""Each hypothesis of the rules and the pieces, with an input that breaks it."""

from fractions import Fraction

import pytest
from bounding import BOUND_TESTS
from flint import arb, arb_poly
from support import assert_agree, assert_near

from precise_entropy.errors import StepError
from precise_entropy.families import Jacobi, Laguerre
from precise_entropy.integration.evaluation import values_at_nodes
from precise_entropy.integration.gauss import rounded_count, signed_nodes
from precise_entropy.integration.growth import FAR, Growth
from precise_entropy.integration.halving import TooManyPiecesError, between_zeros, tiled
from precise_entropy.integration.integrands import Integrand
from precise_entropy.integration.pieces import Piece
from precise_entropy.integration.rules import power_rule
from precise_entropy.integration.support import Support
from precise_entropy.methods import arches
from precise_entropy.methods.integral import PowerKernel
from precise_entropy.methods.phase.solution import Plan, integrate
from precise_entropy.methods.quadrature.method import quadrature_power

pytestmark = BOUND_TESTS
ROOT = Integrand(Fraction(1, 3))


def test_counts_are_even_and_enough():
    assert all(
        k / 3 <= rounded_count(k / 3) <= k / 2.4 + 4 and rounded_count(k / 3) % 2 == 0 for k in range(999)
    )


def test_no_part_is_left_out():
    def run(most):
        return list(tiled([8], lambda size: size if size < 3 else None, lambda size: [size // 2] * 2, most))

    assert run(7) == [2] * 4
    with pytest.raises(TooManyPiecesError):
        run(6)
    with pytest.raises(StepError, match="two ends"):
        list(between_zeros([((arb(0, 1), 0), (arb(1, 1), 1))], lambda left, right: 1))


def test_an_ellipse_must_clear_the_next_zero():
    growth = Growth(arb(0), arb(1), arb(0), arb(1), FAR)
    piece = Piece(Support((), arb(0), False), arb(0), arb(2), (0, 0), False, arb(0), growth, None)
    with pytest.raises(StepError, match="singularity"):
        piece.integrate([ROOT], [arb(1)])


def test_gauss_s_rule_serves_only_a_weight_of_low_degree():
    weights, nodes = power_rule(4, (6, 0), 128).weights, signed_nodes(4, 128)
    assert_near(sum(w * ((1 + t) / 2) ** 3 for w, t in zip(weights, nodes, strict=True)), "1/10", 1e-30)


def test_the_zero_polynomial():
    assert values_at_nodes(arb_poly(), arb(0), arb(1), 4, 64) == [0] * 4


def test_a_logarithm_needs_a_mild_tilt():
    with pytest.raises(ValueError, match="mild tilt"):
        integrate(Laguerre(2, Fraction(0)), [Integrand(has_log=True, tilt=(7, 0))], Plan.with_zeros(0, 20))
    with pytest.raises(ValueError, match="the order 1"):
        Integrand(2, has_log=True)


def side_of(integrand):
    support = arches._seen_from(Laguerre(2, Fraction(0)).weight, 1)
    return arches.ZerosFromEnd(support, [arb(10), arb(12), arb(15)], integrand, arb(1))


def test_an_arch_knows_its_nearest_zero():
    [piece] = side_of(ROOT).arch(0)
    assert_near(piece.growth.to_zero, 4, 1e-30)


def test_a_tail_needs_a_concave_logarithm():
    steep = {"order": Fraction(1, 3), "decay": (-50, 0)}
    assert side_of(Integrand(**steep))._tail(arb(5)).is_finite()
    assert not side_of(Integrand(**steep, tilt=(Fraction(-1, 2), 0)))._tail(arb(5)).is_finite()


def test_an_even_weight_does_not_make_a_polynomial_symmetric():
    polynomial = Jacobi(3, Fraction(1), Fraction(2))
    kernel = PowerKernel(Fraction(2, 3), Jacobi(0, Fraction(1), Fraction(1)).weight)
    assert_agree(arches.log_power(polynomial, kernel, 30), quadrature_power(polynomial, kernel, 30), 1e-6)
