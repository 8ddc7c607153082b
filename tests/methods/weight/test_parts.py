"""One piece or tail at a time, at so low a precision that its bound sets the radius."""

from fractions import Fraction
from types import SimpleNamespace

import mpmath
from bounding import BOUND_TESTS, assert_slack, radius_and_error
from flint import arb, arb_poly
from mpmath import exp, log, mpf, quad

from precise_entropy import Weight
from precise_entropy.methods.weight import bisection, logarithms, product_rule
from precise_entropy.methods.weight.common import entropy_at_masses
from precise_entropy.weights import WeightPolynomial
from precise_entropy.weights.charted import ChartedWeight
from precise_entropy.weights.pieces import ChartTail, Logarithmic, Straight

pytestmark = BOUND_TESTS
ZEROS = [arb(0.625), arb(-3)]


def chart(formula, *support):
    return ChartedWeight(Weight(formula, support)).charts[0]


def square(v):
    return 9 * ((v - 0.625) * (v + 3)) ** 2


def parts():
    """Each with the weight in v, and points that cut it for quadrature."""
    near, far = chart("x^-0.5", 0, 2), chart("exp(-x)", 0, "inf")
    root, decay = (lambda v: 1 / mpmath.sqrt(v)), (lambda v: exp(-v))
    return [
        (Straight(near, Fraction(1, 2), Fraction(1)), root, [0.5, 0.625, 1]),
        (Straight(far, Fraction(8), Fraction(9)), decay, [8, 9]),
        (Logarithmic(near, near.near, 12, 20), root, [2.0**-k for k in range(20, 11, -2)]),
        (ChartTail(near, near.near, 20), root, [0, 2.0**-20]),
        (ChartTail(far, far.far, 5), decay, [32, 50, 120]),
    ]


def test_the_product_rule():
    pairs = []
    for part, w, cuts in parts():
        bits = -20 if isinstance(part, ChartTail) else 2
        entropy = product_rule.LogIntegrand(arb(9), ZEROS, arb(3).log(), ZEROS, bits)
        potential = product_rule.LogIntegrand(arb(9), ZEROS, arb(-2), [arb(0), arb(-5)], bits)
        truths = [
            quad(lambda v, w=w: w(v) * square(v) * log(square(v) or 1) / 2, cuts),
            quad(lambda v, w=w: w(v) * square(v) * (log(v * (v + 5)) - 2), cuts),
        ]
        pairs += [
            radius_and_error(one.accept(part), truth)
            for one, truth in zip((entropy, potential), truths, strict=True)
        ]
    assert_slack(pairs, [4895.4, 3.1459e5, 19495, 12584, 564.44, 316.23, 123.91, 31.349, 3.46e5, 2.4247e5])


def test_bisection():
    pairs, polynomial = [], arb_poly.from_roots(ZEROS) * 3
    for part, w, cuts in parts():
        for has_logarithm in (True, False):
            bits = -20 if isinstance(part, ChartTail) or (has_logarithm and 0.625 in cuts) else 2
            found = bisection.SquareIntegrand(polynomial, has_logarithm, bits).accept(part)
            truth = quad(lambda v, w=w, k=has_logarithm: w(v) * square(v) * log(square(v) or 1) ** k, cuts)
            pairs.append(radius_and_error(found, truth))
    assert_slack(
        pairs, [10.011, 227.63, 3.3974e5, 4.9469e5, 538.97, 164.02, 123.91, 96.091, 3.2111e5, 2.4729e5]
    )


def test_the_integrals_of_logarithms():
    def truth(z, constant):
        return quad(lambda s: (constant + 3 * s) * log(abs(s - z)), sorted([-1, 1, *([z] * (abs(z) < 1))]))

    series = [arb(2), arb(3)]
    pairs = [
        radius_and_error(logarithms.log_integrals(series, arb(0.25), [arb(3)]), truth(3, 2.25)),
        radius_and_error(logarithms.log_integrals([arb(2, 0.25), arb(3)], arb(0), [arb(1)]), truth(1, 2.25)),
        radius_and_error(
            logarithms.log_integrals([-arb(2), arb(3)], arb(0), [arb(-1, 2**-9)]),
            truth(-1 - mpf(2) ** -9, -2),
        ),
    ]
    assert_slack(pairs, [2.2107, 5.5178, 2.936])


def test_a_mass_at_a_zero():
    form = SimpleNamespace(square=lambda _: arb(0, 2**-20), mass=arb(4))
    found = entropy_at_masses(WeightPolynomial(1, Weight("1", (0, 1), [(2, 3)])), form, 30)
    assert_slack([radius_and_error(found, 3 * 20 * log(2) / 2**20)], [1.0721])


def test_bisection_where_the_logarithm_is_negative():
    part = Straight(chart("exp(-x)", 0, "inf"), Fraction(0), Fraction(1))
    found = bisection.SquareIntegrand(arb_poly([arb(2) ** -20]), True, 44).accept(part)
    assert_slack([radius_and_error(found, (exp(-1) - 1) * 40 * log(2) / 2**40)], [33.983])
