"""Tests of `methods.contour.expansion`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, THIRD, assert_decides, assert_slack, radius_and_error, real
from flint import acb, arb
from oracles import mp

from precise_entropy.families import Gegenbauer
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour.expansion import ArcExpansion

pytestmark = BOUND_TESTS


@pytest.mark.parametrize("lam", [THIRD, Fraction(-2, 5), Fraction(5, 2)])
@pytest.mark.parametrize("more_terms", [0, 1, 4])
def test_expansion_remainder(lam, more_terms):
    expansion = ArcExpansion(CircleForm.of(Gegenbauer(300, lam)), arb(0), arb(0.1), arb(0.25))
    for v in (complex(0.1, -0.25), complex(-0.1, -0.25), complex(0.1, -3)):
        truth = mpmath.hyp2f1(mp(lam), 1 - mp(lam), 301 + mp(lam), 1 / (1 - mpmath.exp(-mpmath.mpc(v))))
        found = expansion.series(0, expansion.least_terms + more_terms)(1 / (1 - (-acb(v)).exp()))
        assert_decides(found.imag, truth.imag, "0.1", "1e-26")
        assert abs(truth) <= real(expansion.sizes()[0]) < 1.2


def test_the_sizes():
    def pairs(lam, s):
        expansion = ArcExpansion(CircleForm.of(Gegenbauer(s, lam)), arb(-0.5), arb(0.125), arb(0.25))
        ts = [mpmath.exp(mpmath.mpc(x, y)) for x in (-0.125, 0.125) for y in (0.25, 3)]
        values = [mpmath.hyp2f1(mp(lam), 1 - mp(lam), 1 + s + mp(lam), 1 / (1 - t)) for t in ts]
        logarithms = [
            -0.5 + mpmath.log(u) - mp(lam) * mpmath.log(1 - t) for u, t in zip(values, ts, strict=True)
        ]
        size, log_size = expansion.sizes()
        cut = expansion.series(0, expansion.least_terms)(acb(complex(1 / (1 - ts[0]))))
        return [
            (size - 1, max(abs(u - 1) for u in values)),
            (log_size, max(map(abs, logarithms))),
            radius_and_error(cut, values[0]),
        ]

    assert_slack(
        pairs(THIRD, 20) + pairs(Fraction(5, 2), 60), [1.7699, 3.1923, 10.949, 1.3145, 2.7277, 6.1509]
    )
    assert (
        not ArcExpansion(CircleForm.of(Gegenbauer(30, Fraction(5, 2))), arb(0), arb(0.125), arb(0.25))
        .sizes()[0]
        .is_finite()
    )
