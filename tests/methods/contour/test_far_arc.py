"""Tests of `methods.contour.far_arc`."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS, THIRD, assert_decides, assert_slack, radius_and_error, real
from flint import arb
from oracles import mp

from precise_entropy.families import Gegenbauer
from precise_entropy.families.circle import CircleForm
from precise_entropy.methods.contour import arc, far_arc
from precise_entropy.methods.contour import method as contour

pytestmark = BOUND_TESTS


def far(n=300, lam=THIRD, radius=Fraction(39, 40), angle=0.25, bits=90):
    polynomial = Gegenbauer(n, lam)
    form, log_norm = CircleForm.of(polynomial), polynomial.log_circle_norm()
    log_scale = -log_norm - form.log_mass()
    return far_arc.FarArc(form, log_scale, radius, angle, bits), arc.arc_sum(
        form, log_norm, log_scale, radius, 100
    )


def test_far_arc_dropped_part():
    circle, summed = far()
    assert_decides(circle.integral(), real(summed), "0.1", "1e-9")


def test_far_arc_parts():
    circle, _ = far(bits=60)
    low, high = arb(0.25), arb(1)
    for part, options, width in (
        (lambda **k: circle.near(**k).real, {"nodes": 60}, 1e9),
        (lambda **k: circle.near(**k).real, {"terms": 52}, 1e3),
        (lambda **k: circle.growing(**k).real, {"nodes": 12}, 1),
        (lambda **k: circle.growing(**k).real, {"terms": 2}, 1),
        (lambda **k: circle.smooth(low, high, **k), {"nodes": 4}, 1),
        (lambda **k: circle.smooth(low, high, **k), {"terms": 1}, 1),
    ):
        assert_decides(part(**options), real(part()), width, "1e-17")


def test_far_arc_refuses_a_branch_that_it_cannot_prove():
    circle, _ = far(lam=Fraction(9, 2), radius=Fraction(99, 100))
    assert not circle.near().is_finite()


@pytest.mark.parametrize("lam", [Fraction(1, 2), Fraction(7, 2), THIRD])
@pytest.mark.parametrize(
    ("name", "failing"),
    [
        ("methods.contour.far_arc.FarArc.branch_drift", lambda *_: arb(2)),
        ("integration.gauss.MAX_GAUSS_NODES", 60),
    ],
)
def test_a_failed_part_is_not_lost_in_a_product_by_i(lam, name, failing, monkeypatch):
    polynomial = Gegenbauer(3000, lam)
    assert contour.expanded_entropy(polynomial, 40).is_finite()
    monkeypatch.setattr(f"precise_entropy.{name}", failing)
    assert not contour.expanded_entropy(polynomial, 40).is_finite()


def test_the_size_of_each_remainder():
    # Each part is set beside itself with all its nodes and terms. test_far_arc_dropped_part checks their sum.
    circle, summed = far(n=301, bits=60)
    low, high = arb(0.25), arb(0.75)
    near, growing, smooth = (
        real(circle.near().real),
        real(circle.growing().real),
        real(circle.smooth(low, high)),
    )
    pairs = [
        radius_and_error(circle.near(nodes=40), near),
        radius_and_error(circle.near(terms=56), near),
        radius_and_error(circle.growing(nodes=6), growing),
        radius_and_error(circle.smooth(low, high, nodes=4), smooth),
        radius_and_error(circle.integral(), real(summed)),
    ]
    assert_slack(pairs, [3.4387e14, 960.49, 8.428e12, 618.57, 2379.8])


def drift_and_bound(n):
    lam, depth = mp(4 * THIRD), mpmath.log(1.25)

    def p(v):
        return mpmath.hyp2f1(-n, lam, 1 - n - lam, mpmath.exp(-v))

    def f(y):
        v = 2 * mpmath.asinh(mpmath.sqrt(y))
        return p(v) * mpmath.exp(n * v / 2) / mpmath.cosh(v / 2) ** (n % 2)

    def a(v):
        return (1 - mpmath.exp(-v)) ** lam * p(v)

    y = mpmath.sinh(depth / 2) ** 2
    bound = far(n, 4 * THIRD, Fraction(4, 5))[0].branch_drift(arb(float(mpmath.diff(f, y) / f(y))))
    return bound, max(abs(a(depth + 1j * k / 10) / a(depth) - 1) for k in range(32))


def test_the_size_of_the_drift():
    assert_slack([drift_and_bound(8), drift_and_bound(9)], [2.699, 2.6832])
