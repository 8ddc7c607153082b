"""Each bound for a typed state, beside the thing that it bounds. The numbers are those of the proofs."""

from fractions import Fraction

import mpmath
from bounding import BOUND_TESTS, assert_slack, radius_and_error, real
from flint import arb, arb_poly
from mpmath import mpf
from support import assert_near

import precise_entropy as pe
from precise_entropy.formulas.tree import number
from precise_entropy.states import bounds
from precise_entropy.states.bands import economised
from precise_entropy.states.ends import Decay
from precise_entropy.states.equation import WaveEquation
from precise_entropy.states.integrals import integrated
from precise_entropy.states.levels import LevelSolver
from precise_entropy.states.measurands import EntropyMeasurand, GradientMeasurand, PowerMeasurand
from precise_entropy.states.momentum import Transformer
from precise_entropy.states.patches import Patch
from precise_entropy.states.periods import BandIntegrator, _gram_rule
from precise_entropy.states.profile import Need, Site
from precise_entropy.states.waves import WaveSolver

pytestmark = BOUND_TESTS
LINE, HALF_LINE = ("-inf", "inf"), (0, "inf")
ONE = arb(1)


def entropy(u):
    return u * u * mpmath.log(u * u)


def test_a_site():
    """(1), for (t/4)^10."""
    top = mpf(4) ** -10
    pairs = [(bounds.series_error(ONE, 10), top), (bounds.series_slope_error(ONE, 10), 10 * top)]
    assert_slack(
        [*pairs, (bounds.derivative_size(ONE, arb(0.5), 2), mpf(2) / 16 * 4)], [1.3333, 1.3778, 1.7778]
    )
    assert_slack([(bounds.inner_size(arb(1) / 64, ONE, arb(2)), mpf(1) / 8)], [1])


def test_a_solution_on_its_disc():
    """(2) with a constant coefficient, and (3) with W = strength·t/4."""
    pairs = [(bounds.solution_size(arb(s)), 4 * mpmath.sinh(s**0.5) / s**0.5) for s in (2**-10, 100)]
    pairs += [(bounds.end_solution_size(arb(s), 1), 4 * mpmath.hyp0f1(2, s)) for s in (2**-10, 100)]
    assert_slack(pairs, [1.0316, 20, 1.064, 114.28])


def test_the_exponents_at_an_end():
    assert [real(bounds.end_exponent(arb(6), is_infinite)) for is_infinite in (False, True)] == [3, -2]


def test_the_distance_to_a_level():
    """(6), in the well from −1 to 1. The mass is least at the lower end of the ball."""
    k = mpf(1.57)
    mass = (1 - mpmath.sin(2 * k) / (2 * k)) / mpmath.sin(k) ** 2
    found = bounds.energy_distance(arb(str(2 * k * mpmath.cot(k))), arb(str(mass)))
    assert_slack([(found, mpmath.pi**2 / 4 - k * k)], [1.0003])


def test_integrals_over_a_rest():
    start, amplitude, weight = arb(2), Decay(arb(0.125), -3), Decay(arb(4), 2)

    def integral(function):
        return mpmath.quad(lambda d: function((d / 2) ** -3 / 8) * d * d, [2, 20, mpmath.inf])

    kinds = [(EntropyMeasurand(), entropy), (PowerMeasurand(Fraction(3, 2)), lambda u: u**3)]
    kinds += [(GradientMeasurand(), lambda u: 4 * (5 * u) ** 2)]
    pairs = [(kind.beyond(amplitude, arb(5), weight, start, True), integral(f)) for kind, f in kinds]
    assert_slack([*pairs, (bounds.power_integral(ONE, arb(-0.5), arb(4), False), 8)], [1.1624, 1, 1, 1])


def test_changes_of_an_integrand():
    """(12) and (13)"""
    step = mpf(2) ** -20
    pairs = [
        (bounds.square_change(arb(3), ONE), 7),
        (bounds.entropy_size(arb(step)), step * mpmath.log(step)),
    ]
    pairs += [
        (bounds.entropy_change(arb(u), arb(step)), entropy(u) - entropy(u - step)) for u in (2**-10, 99)
    ]
    pairs += [
        (bounds.power_change(arb(2), arb(step), arb(3)), 8 - (2 - step) ** 3),
        (bounds.power_change(arb(2), arb(step), arb(0.5)), mpmath.sqrt(step)),
        # Φ = 1 turns by the angle `step`, under a derivative at 45 degrees.
        (bounds.gradient_change(ONE, arb(step), ONE, arb(0)), mpmath.sin(mpmath.pi / 4 + step) ** 2 - 0.5),
        (bounds.gradient_change(ONE, arb(0), ONE, arb(step)), (1 + step) ** 2 - 1),
    ]
    assert_slack(pairs, [1, 1.0721, 1.3115, 1.1963, 1, 1, 4, 1])


def test_series_of_exponentials():
    """(14) for the guess 1 + Λ at exp Λ, with Λ = t/64; and (11) for Chebyshev's T_10."""
    size = mpf(1) / 64
    pairs = [
        (bounds.exponential_error(arb(size**2), arb(size), arb(0)), mpmath.exp(size) - 1 - size),
        (bounds.exponential_error(arb(0), arb(0), arb(size)), mpmath.expm1(size)),
        (bounds.wave_error(arb(0.5), 3), mpmath.expj(0.5) - 1 - 0.5j + 0.125),
        (bounds.band_slope_error(ONE, arb(50), 10), 150),
    ]
    assert_slack(pairs, [2.0528, 1, 1.0047, 1.6667])


def test_a_zero_that_stays_simple():
    """(15): slope·t + t²/2 + drift has a double zero at slope² = 2·drift."""
    assert_slack([(bounds.simple_zero_slope(arb(0.125), ONE), 0.5)], [2.1213])


def test_the_rule_for_many_periods():
    rule = _gram_rule(50, 3)
    mean = sum(Fraction(2 * k + 1 - 50, 50) ** 4 for k in range(50)) / 50
    assert_near(sum(weight * node**4 for node, weight in rule), mean, "1e-50")
    assert all(weight > 0 and abs(node) < 1 for node, weight in rule)


def test_a_shorter_polynomial():
    shorter, error = economised(arb_poly([0] * 6 + [1]), arb(0.125))
    assert shorter.degree() == 4
    assert_slack([(error, 1 - real(shorter(ONE)))], [1])
    patch = Patch.of([arb_poly([1, arb(0.5, 0.125), 0.25])], arb(0), arb(0), ONE, arb(0), spare=arb(0.375))
    assert_slack([(patch.error, 0.375), (patch.slope_error, 0.625), (patch.top, 1.875)], [1, 1.8, 1])


def test_the_integrals_of_a_site():
    """The site holds 1 + t/4 + (t/4)², and its last term is not known."""
    site = Site(number(9), Fraction(1, 2), arb_poly([1, 0.25]), 2, arb(3), -ONE, ONE)

    def function(x):
        return 1 + (x - 9) / 2 + (x - 9) ** 2 / 4

    pairs = [
        (site.patch.square_integral(), lambda x: function(x) ** 2),
        (site.over_radius().patch.square_integral(), lambda x: (function(x) / x) ** 2),
        (site.slope_integral(), lambda x: (x - 8) ** 2 / 4),
    ]
    assert_slack(
        [radius_and_error(found, mpmath.quad(f, [8.5, 9.5])) for found, f in pairs], [19.141, 30.933, 252]
    )


def rests_and_truths(solver, function, side):
    """The bounds on u, u′ and u‴ where the rest starts, and a little further out."""
    (rest,) = (one for one in solver.solved(Need(12))[0].rests if one.end.side == side)
    for order in (0, 1, 3):
        for share in (1, mpf(1.25) ** side):
            decay, x = rest.decay(order), real(rest.start) * share
            yield (
                real(decay.size) * share ** float(decay.exponent),
                mpmath.diff(function, x, order, h=x / 10**8),
            )


def test_the_rest_of_a_steep_well():
    """(4) and (8)"""
    solver = LevelSolver(WaveEquation(pe.Potential("x^2/2", LINE), 0), 0)
    assert_slack(
        rests_and_truths(solver, lambda x: mpmath.exp(-x * x / 2) / mpmath.pi**0.25, 1),
        [5.0343, 7506.3, 9.9361, 1.5453e05, 11.374, 1.0985e05],
    )


def test_the_rest_at_a_singular_end():
    """(4) and (7), for u = r^(3/2)·exp(−r)."""
    solver = LevelSolver(WaveEquation(pe.Potential("3/(8*r^2)-3/(2*r)", HALF_LINE), 0), 0)
    assert_slack(
        rests_and_truths(solver, lambda r: r**1.5 * mpmath.exp(-r) * (8 / mpf(3)) ** 0.5, -1),
        [1.0012, 1.0018, 1.0037, 1.0038, 6.8216, 6.8545],
    )


def test_the_rest_of_a_wave_function():
    solver = WaveSolver(pe.Wave("1/(1+x^2)^2", LINE), 0)
    norm = mpmath.sqrt(16 / (5 * mpmath.pi))
    assert_slack(
        rests_and_truths(solver, lambda x: norm / (1 + x * x) ** 2, 1),
        [4.0388, 4.0248, 4.0584, 4.0373, 4.3836, 4.3412],
    )


def transformed(formula, support, orbital=0, bits=8):
    profile = WaveSolver(pe.Wave(formula, support), orbital).solved(Need(60))[0]
    return Transformer(profile, orbital, bits, Fraction(1)).spectrum()


def band_errors(momenta, function):
    """Each band's bound, and its error at its two ends and near its middle."""
    for band in momenta.bands:
        patches = (next(band.patches(arb(t), arb(t), band.error / 10**6)) for t in (-1, 0.25, 1))
        values = ((mpmath.mpc(*(real(part[0]) for part in one.parts)), real(one.middle)) for one in patches)
        yield real(band.error), max(abs(abs(value) - abs(function(p))) for value, p in values)


def test_the_transform():
    """(10): the band whose bound is sharpest, and the tail. The three have a cusp, l = 1, and two walls."""
    root = mpmath.sqrt(2 / mpmath.pi)
    cases = [
        (transformed("exp(-abs(x))", LINE), lambda p: root / (1 + p * p)),
        (transformed("r*exp(-r)", HALF_LINE, 1), lambda p: root * 16 / mpmath.sqrt(3) * p / (1 + p * p) ** 3),
        (
            transformed("exp(x)", (0, 1)),
            lambda p: root * mpmath.expm1(1 - 1j * p) / (1 - 1j * p) / mpmath.sqrt(2 * mpmath.expm1(2)),
        ),
    ]
    for momenta, function in cases:
        assert min(bound / error for bound, error in band_errors(momenta, function)) < 4
        assert all(bound > error for bound, error in band_errors(momenta, function))
    tails = [
        (momenta.tail.size, max(abs(function(int(momenta.end) + mpf(k) / 4)) for k in range(26)))
        for momenta, function in cases
    ]
    assert_slack(tails, [1.0317, 1.0059, 1.0226])


def test_a_band_is_halved_where_zeros_are_born(monkeypatch):
    """(15): near p = 400, the wave from the wall overtakes the tail from the cusp."""
    monkeypatch.setattr("precise_entropy.states.periods.MAX_STATE_PERIODS", 250)
    profile = WaveSolver(pe.Wave("(4-x)*exp(-2*abs(x))*(4+x)", (-4, 4)), 0).solved(Need(80))[0]
    bands = Transformer(profile, 0, 60, Fraction(1)).spectrum().bands
    assert BandIntegrator(EntropyMeasurand(), 0, arb(2) ** -60).parts(bands)[1].is_zero()
    band = next(band for band in bands if band.middle > 400)
    for half, place in zip(band.halves(), (-0.25, 0.75), strict=True):
        values = [
            next(one.patches(arb(t), arb(t), band.error)).parts[0][0]
            for one, t in ((band, place), (half, 0.5))
        ]
        assert abs(values[0] - values[1]) < band.error < abs(values[0]) / 10**6


def test_many_periods_from_a_few():
    """(15), beside the same band taken period by period."""
    bands = transformed("sin(pi*x)", (0, 1), bits=40).bands
    band, kind = next(band for band in bands if band.middle > 1200), EntropyMeasurand()
    (summed,), _ = BandIntegrator(kind, 0, arb(2) ** -40).parts([band])
    direct = integrated(kind, band.patches(-ONE, ONE, band.error / 10**6), 0, arb(2) ** -60)
    assert summed.func.__name__ == "_summed" and summed().rad() < 1e-11 < direct / 100
    assert summed().contains(direct)
