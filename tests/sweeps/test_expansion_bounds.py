"""Each bound of docs/proofs/expansion.md beside the thing that it bounds, and each hypothesis broken."""

import math
from fractions import Fraction

import cuts
import mpmath
import numpy as np
import pytest
from bounding import BOUND_TESTS, assert_slack, circle, largest, real
from cuts import CUT, HIGH, LOW, Model
from flint import fmpz_poly
from oracles import mp

import precise_entropy as pe
from precise_entropy.sweeps import expansion_bounds as bounds

pytestmark = BOUND_TESTS

HALF, NEGATIVE, LARGEST = Fraction(1, 2), Fraction(-1, 4), Fraction(9, 2)
"""The last is about the largest λ for the cut 32."""
RADIUS = 1 / (2 * CUT) ** 2


def even_part(lam, n):
    return cuts.even_part(mp(lam), n, mp(pe.gegenbauer_entropy(n, lam, digits=25).midpoint))


@pytest.mark.parametrize(("lam", "n"), [(HALF, 64), (NEGATIVE, 65), (LARGEST, 60), (LARGEST, 1001)])
def test_the_function_of_the_theorem_follows_f(lam, n):
    assert abs(cuts.psi(lam, float(n + lam) ** -2) - even_part(lam, n)) < 1e-6


def test_the_majorant():
    sizes = {lam: max(abs(cuts.psi(lam, x)) for x in (RADIUS, -RADIUS)) for lam in (HALF, NEGATIVE, LARGEST)}
    assert_slack(
        [(bounds.majorant(lam, CUT), size) for lam, size in sizes.items()],
        [3.3083e12, 8.40689e12, 1.85766e11],
    )


def test_the_function_is_analytic():
    """Its mean on the circle is its value at 0, which is 𝓔_1 − λ(2λ − 1)."""
    mean = np.mean([Model(LARGEST, x).half() for x in circle(RADIUS, count=4)])
    assert abs(-8 / math.pi * mean.real - (float(pe.asymptotic_slope(LARGEST, digits=12)) - 36)) < 1e-6


def test_the_error_of_a_polynomial():
    """One term leaves f − f(∞). With many, the dropped integral of D is a part of what is left."""
    rest = even_part(HALF, 64) - mp("0.098472432275354809416")
    size = 64 + HALF
    dropped = cuts.integral(Model(HALF, float(size) ** -2).ripple, HIGH, size * math.pi / 2 + 20j, 20)
    pairs = [
        (bounds.polynomial_error(HALF, CUT, 1, size, size), rest),
        (bounds.polynomial_error(HALF, CUT, 10**4, size, size), 8 / math.pi * dropped.real),
    ]
    assert_slack(pairs, [1.05302e19, 1.41256e18])
    found = bounds.polynomial_error(NEGATIVE, 40, 4, 900, 10**6)
    assert real(found) == pytest.approx(cuts.stretch_error(-0.25, 40, 4, 900, 10**6), rel=1e-12)


def test_the_constants_of_the_model():
    taus, discs = CUT * np.array(circle(count=24)), circle(RADIUS, count=4)
    models = [Model(lam, x) for lam in (NEGATIVE, LARGEST) for x in discs]
    with mpmath.workdps(50):
        places = [
            (mp(lam), sign * mp(RADIUS), tau)
            for lam in (HALF, LARGEST)
            for sign in (1, -1)
            for tau in (CUT, CUT * 1j)
        ]
        defect = largest(lambda place: cuts.defect(*place), places)
    pairs = [
        (8 / (7 * CUT**2), largest(lambda one: max(abs(one.w(taus) ** 2 + one.x)), models)),
        (1 / 64, largest(lambda one: max(abs(one.modulus(taus) - 1)), models)),
        (CUT / 60, largest(lambda one: max(abs(one.phase_shift(taus))), models)),
        (14 * math.exp(-1.2 * CUT), defect),
        (0.1, largest(lambda one: one.functional * np.exp(1j * one.phase(LOW)) / 1j - 1, models)),
    ]
    assert_slack(pairs, [1.05074, 1.84709, 2.00282, 1.26214e7, 3.18221])


def test_the_constants_of_the_edge():
    model = Model(LARGEST, 1j * RADIUS)
    (values, weights), (value, slope) = model.ray, model.end
    pairs = [
        (-(value.conjugate() * slope).imag, 0.123 * abs(weights) @ abs(values) ** 2),
        (2.5 * math.exp(CUT / 6), abs(weights) @ abs(model.edge) ** 2),
    ]
    assert_slack(pairs, [1.00206, 5.03208])


def test_the_ratio_of_two_levels():
    """In the first case the model's error leads, and in the second the rest of Taylor's series."""

    def pair(cut, step, count, least):
        first, second = (
            cuts.stretch_error(1, cut + j * step, count, least << j, 6 * count * least << j) for j in (0, 1)
        )
        return bounds.level_ratio(cut, step, count), second / first

    assert_slack([pair(40, 4, 30, 10**4), pair(200, 8, 3, 10**6)], [1, 1])


def test_the_drift():
    """Each D_j is Chebyshev's polynomial of height 2R_j, and R_j falls as slowly as the proof allows."""

    def pair(count, least, powers):
        slope = int(fmpz_poly.chebyshev_t(count - 1)(fmpz_poly([-1, 2]))[powers])
        moves = (2 * slope * (least << (j + 1)) ** (2 * powers) / (2 * 4**powers) ** j for j in range(60))
        return bounds.drift_factor(400, count, least, 6 * count * least, powers), sum(moves)

    assert_slack([pair(6, 144, 1), pair(200, 10**6, 1), pair(200, 10**6, 3)], [2.92, 2.02018, 2.06171])


def test_the_coefficients_of_the_digammas():
    for lam in (NEGATIVE, HALF, Fraction(7, 3)):
        expected = [lam * (2 * lam - 1), lam**2 * (1 - lam), -(lam**3) * (1 - lam) ** 2 / 2]
        assert [bounds.digamma_coefficient(lam, power) for power in (1, 2, 4)] == expected


def test_the_rest_of_the_digammas():
    def pair(lam, count, size):
        series = sum(bounds.digamma_coefficient(lam, k) / Fraction(size) ** k for k in range(1, count + 1))
        whole = 2 * mp(lam) * (mpmath.digamma(size + mp(lam)) - mpmath.digamma(size)) - mp(lam) / size
        return bounds.digamma_rest(lam, count, size), (whole - mp(series)) * size ** (count + 1)

    cases = [
        (Fraction(-49, 100), 1, 2),
        (NEGATIVE, 4, 30),
        (Fraction(100), 1, 10**4),
        (Fraction(100), 6, 10**4),
    ]
    assert_slack([pair(*case) for case in cases], [6.05993, 14845.1, 11.0569, 91.0841])


@pytest.mark.parametrize("lam", [NEGATIVE, LARGEST, Fraction(4532, 1000), Fraction(9), Fraction(10**30, 7)])
def test_the_least_cut(lam):
    cut, needed = bounds.least_cut(lam), max(64 * abs(lam * (lam - 1)), 32**2)
    assert cut % 2 == 0 and (cut - 2) ** 2 < needed <= cut**2


@pytest.mark.parametrize(
    ("bound", "kept", "broken"),
    [
        (bounds.majorant, (HALF, 34), (HALF, 33)),
        (bounds.majorant, (HALF, 32), (HALF, 30)),
        (bounds.majorant, (Fraction(5), 36), (Fraction(5), 34)),
        (bounds.majorant, (Fraction(-499, 1000), 32), (-HALF, 32)),
        (bounds.majorant, (Fraction(-499, 1000), 32), (Fraction(-501, 1000), 32)),
        (bounds.polynomial_error, (HALF, 32, 3, 65, 99), (HALF, 32, 3, 63, 99)),
        (bounds.polynomial_error, (HALF, 32, 3, 65, 78 * 10**10), (HALF, 32, 3, 65, 79 * 10**10)),
        (bounds.level_ratio, (32, 4, 6), (32, 3, 6)),
        (bounds.level_ratio, (32, 2, 6), (32, 0, 6)),
        (bounds.level_ratio, (32, 32, 6), (32, 34, 6)),
        (bounds.drift_factor, (100, 6, 144, 10**4, 1), (100, 6, 143, 10**4, 1)),
        (bounds.drift_factor, (100, 6, 200, 7200, 1), (100, 6, 200, 7199, 1)),
        (bounds.drift_factor, (100, 3, 200, 10**4, 1), (100, 2, 200, 10**4, 1)),
        (bounds.drift_factor, (100, 6, 200, 10**4, 3), (100, 6, 200, 10**4, 4)),
        (bounds.digamma_rest, (HALF, 2, Fraction(11, 10)), (HALF, 2, 1)),
        (bounds.digamma_rest, (HALF, 2, Fraction(11, 10)), (HALF, 2, HALF)),
    ],
)
def test_a_broken_hypothesis_gives_no_bound(bound, kept, broken):
    assert bound(*kept) > 0 and bound(*broken).is_nan()
