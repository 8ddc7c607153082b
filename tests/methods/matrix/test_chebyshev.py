"""Tests of `methods.matrix.chebyshev`."""

import mpmath
from bounding import BOUND_TESTS, THIRD, assert_decides
from flint import arb
from oracles import mp

from precise_entropy.balls.context import working_precision
from precise_entropy.methods.matrix.chebyshev import Tridiagonal, chebyshev_diagonal, chebyshev_traces

pytestmark = BOUND_TESTS


def test_midpoint_iteration():
    with working_precision(36):
        third = Tridiagonal([arb(0), arb(0)], [arb(1) / 3])
        traces, diagonal = chebyshev_traces(third, 300), chebyshev_diagonal(third, 0, 300)
    for k in range(100, 301, 2):
        truth = mpmath.cos(k * mpmath.acos(mp(THIRD)))
        assert_decides(traces[k], 2 * truth, "1e-3")
        assert_decides(diagonal[k], truth, "1e-3")


def test_midpoint_iteration_carries_the_input_radius():
    rough = Tridiagonal([arb(0.5, 2**-20)], [])
    assert_decides(
        chebyshev_diagonal(rough, 0, 100)[100], mpmath.cos(100 * mpmath.acos(0.5 + 2**-20)), "0.1", "1e-6"
    )
