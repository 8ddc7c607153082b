"""The inequalities for a measure that is known by its coefficients."""

import math

import mpmath
import numpy
from bounding import BOUND_TESTS, assert_slack, circle, largest
from flint import acb, arb

from precise_entropy.balls.context import working_precision
from precise_entropy.recurrence import bounds

pytestmark = BOUND_TESTS


def test_changes_of_the_coefficients():
    long_chain = 0.25 * numpy.eye(200) + 0.125 * (numpy.eye(200, k=1) + numpy.eye(200, k=-1))
    pairs = [
        (bounds.root_change(arb(4), arb(3)), 2 - 1),
        (bounds.matrix_change(arb(0.25), arb(0.125)), numpy.linalg.norm(long_chain, 2)),
        (bounds.log_square_change(arb(4), arb(0.04)), 2 * math.log(4 / 3.96)),
        (bounds.log_square_change(arb(4), arb(3)), 2 * math.log(4)),
    ]
    assert_slack(pairs, [1, 1.0001, 1.005, 2.164])


def test_eigenvector_turn():
    def pair(eta, gap):
        # diag(0, gap), changed by each reflection of norm η
        def turn(z):
            moved = numpy.array([[eta * z.real, eta * z.imag], [eta * z.imag, gap - eta * z.real]])
            return numpy.linalg.norm(abs(numpy.linalg.eigh(moved)[1][:, 0]) - [1, 0])

        return bounds.eigenvector_turn(arb(eta), arb(gap)), largest(turn, circle())

    assert_slack([pair(0.003, 3), pair(1, 3)], [1.4156, 1.9488])
    # Past that it says only that no entry can be kept from vanishing.
    assert bounds.eigenvector_turn(arb(4), arb(3)) >= 1


def test_moved_norm():
    # The entry 1/(a c) = 1/6 falls by the turn, and a by its error.
    assert_slack(
        [(bounds.moved_norm(arb(3), arb(2), arb(0.5), arb(0.125)), 1 / (1.5 * (1 / 6 - 0.125)))], [1]
    )
    assert not bounds.moved_norm(arb(3), arb(2), arb(0.5), arb(0.2)).is_finite()
    assert not bounds.moved_norm(arb(3), arb(2), arb(2.5), arb(0.125)).is_finite()


def test_potential_change():
    def pair(norm, other):
        points = sorted({0, 1 / norm, 1 / other, mpmath.inf})
        integral = mpmath.quad(lambda y: 2 * 0.25 * min(norm, 1 / y) * min(other, 1 / y), points)
        return bounds.potential_change(arb(0.25), arb(norm), arb(other)), integral

    assert_slack([pair(3, 3), pair(3, 12)], [1, 1.1812])


def grid_term(m, step, d):
    return 1 / (1 + d * d * math.exp(-2 * m * step))


def test_grid_aliasing():
    def pair(step):
        def error(d):
            kept = sum(grid_term(m, step, d) - (m > 0) for m in range(-40, 41))
            return step * (kept - 0.5) + math.log(d)

        return bounds.grid_aliasing(arb(step)), largest(error, [math.exp(step * k / 200) for k in range(200)])

    assert_slack([pair(1), pair(6)], [1.0001, 1.1975])


def test_outside_grid():
    def pair(low, high):
        # All the mass at the distance 3 from the zero
        below = sum(grid_term(m, 0.5, 3) for m in range(low - 60, low))
        above = sum(1 - grid_term(m, 0.5, 3) for m in range(high + 1, high + 60))
        return bounds.outside_grid(arb(1) / 3, arb(9), arb(0.5), low, high), 0.5 * (below + above)

    assert_slack([pair(-3, 20), pair(-20, 7)], [1.0015, 1.0022])


def test_smoothed_mass():
    assert_slack(
        [(bounds.smoothed_mass(arb(1) / 3, arb(y)), y * y / (9 + y * y)) for y in (0.125, 100)],
        [1.0017, 1.0009],
    )


def covering(disc, points):
    centre, radius = disc
    return radius.upper(), largest(lambda point: point - complex(centre), points)


def test_weyl_disc():
    # The resolvents of a point mass at x, at the height 1/3
    points = [1 / (x - 1j / 3) for x in (0, 0.25, -1, 1000)]
    assert_slack([covering(bounds.weyl_disc(arb(1) / 3), points)], [1])


def test_inverted_disc():
    image = bounds.inverted_disc(acb(3, -2), arb(2.5))
    assert_slack([covering(image, [1 / w for w in circle(2.5, 3 - 2j)])], [1])
    assert not bounds.inverted_disc(acb(3, -2), arb(4))[1].is_finite()


def test_series_tail():
    def pair(terms):
        # One zero at cos θ, and all the mass at cos φ: E's series errs by 2·2 Σ_{k>terms} T_k(x) T_k(ζ)/k.
        def error(angles):
            x, zero = map(math.cos, angles)
            kept = sum(math.cos(k * angles[0]) * math.cos(k * angles[1]) / k for k in range(1, terms + 1))
            return (-2 * math.log(2 * abs(x - zero)) - 4 * kept) * abs(x - zero)

        grid = [(math.pi * j / 30, math.pi * k / 30) for j in range(31) for k in range(j)]
        return bounds.series_tail(arb(3), terms), 3 * largest(error, grid)

    assert_slack([pair(1), pair(20)], [1.6294, 1.9535])


def test_quotient_error():
    # D = 1 − 0.9t, and Y is 10 terms of its reciprocal. A residual r leaves r/D, whose norm is 10r.
    reciprocal, defect = sum(0.9**k for k in range(10)), 0.9**10
    assert_slack([(bounds.quotient_error(arb(0.25), arb(reciprocal), arb(defect)), 2.5)], [1])
    assert not bounds.quotient_error(arb(1), arb(1), arb(1.5)).is_finite()


def test_moment_sum_error():
    # For P = (1 − t)^2n, [t] log P = −2n.
    assert_slack([(bounds.moment_sum_error(7, arb(0.125)), 14 * 0.125)], [1])


def test_the_discs_count_their_own_roundings():
    with working_precision(6):
        weyl, image = bounds.weyl_disc(arb(3)), bounds.inverted_disc(acb(3, -2), arb(2**-8))
    pairs = [covering(weyl, [1j / 3, 0]), covering(image, [1 / w for w in circle(2**-8, 3 - 2j)])]
    assert_slack(pairs, [1.0154, 2.529])
