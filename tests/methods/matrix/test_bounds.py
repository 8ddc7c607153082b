"""The error of Chebyshev's iteration on midpoints."""

import mpmath
from bounding import BOUND_TESTS, assert_slack
from flint import arb, arb_mat

from precise_entropy.methods.matrix import bounds
from precise_entropy.methods.matrix.chebyshev import chebyshev_iterates

pytestmark = BOUND_TESTS


def test_spectral_norm():
    # The balls hold the matrix with every entry 1/8, and the one with a single entry of 3.
    everywhere, single = arb_mat(2, 3, [arb(0, 0.125)] * 6), arb_mat(2, 3, [0, 0, 0, 0, 0, arb(0, 3)])
    assert_slack(
        [(bounds.spectral_norm(everywhere), 6**0.5 / 8), (bounds.spectral_norm(single), 3)], [2.4495, 1]
    )


def test_after_step():
    # At A = 1, with each step too large by its whole local error
    local_sum = error = arb(0)
    before = current = 0
    for local in (3, 1, 4, 1, 5, 9):
        before, current = current, 2 * current - before + local
        local_sum, error = bounds.after_step(local_sum, error, arb(local))
    assert_slack([(error, current)], [1])


def test_the_iteration_at_the_edge_of_the_spectrum():
    # T_k′(1) = k², so a matrix that is known to 2^-30 loses that much.
    iterates = chebyshev_iterates(arb_mat(1, 1, [arb(1 - 2**-30, 2**-30)]).__mul__, arb_mat(1, 1, [1]))
    found = [next(iterates)[0, 0] for _ in range(101)]
    assert_slack([(found[k].rad(), 1 - mpmath.chebyt(k, 1 - 2**-30)) for k in (1, 2, 100)], [1, 1, 1])
