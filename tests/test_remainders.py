"""Each bound alone, with so few terms that it sets the radius.

`assert_decides` needs the truth inside the ball, and far from its midpoint on the scale of rounding. So a
test fails if its remainder is dropped. The truths are mpmath's quadratures, or exact.
"""

import random
from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb, fmpq, fmpq_series, fmpz_poly
from support import assert_agree, ends, exact, mp

import precise_entropy as pe
from precise_entropy.balls import fixed
from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, to_fraction
from precise_entropy.balls.fixed import FixedSeries
from precise_entropy.balls.gauss import gauss_legendre
from precise_entropy.bounds.remainder import far_remainder
from precise_entropy.bounds.theorem_1 import DifferenceIntegral
from precise_entropy.families import Gegenbauer, Hermite, Jacobi, Laguerre
from precise_entropy.families.circle import CircleForm
from precise_entropy.families.zeros import Monic, certified_zeros
from precise_entropy.matrices.chebyshev import Tridiagonal, chebyshev_diagonal, chebyshev_traces
from precise_entropy.methods import arc, contour, far_arc, matrix, quadrature, ray, series
from precise_entropy.methods.potential import weight_log_mean
from precise_entropy.methods.quadrature_pieces import Integrand
from precise_entropy.methods.slit import EndSeries, Slit
from precise_entropy.recurrence.constant_tail import ConstantTail
from precise_entropy.recurrence.gauss import potential_at_zero

LEGENDRE_10 = "-0.537913526796046611904576090436"
THIRD = Fraction(1, 3)


@pytest.fixture(autouse=True)
def high_precision():
    with working_precision(200), mpmath.workdps(30):
        yield


def assert_decides(found, truth, width, least_error="1e-22"):
    lower, upper = ends(found)
    assert lower <= exact(truth) <= upper
    assert upper - lower < Fraction(width)
    assert abs((lower + upper) / 2 - exact(truth)) > Fraction(least_error)


def real(value):
    return mp(sum(ends(value)) / 2)


@pytest.mark.parametrize("count", [0, 2, 4, 8])
def test_gauss_legendre(count):
    found = gauss_legendre(lambda x: 1 / (3 - x), arb(0), arb(1), arb(2.5), arb(2), 0, count)
    assert_decides(found, mpmath.log(2), 30 / 20**count)


@pytest.mark.parametrize("method", [series.series_entropy, matrix.matrix_entropy])
@pytest.mark.parametrize("terms", [11, 14, 60])
def test_series_tail(method, terms):
    assert_decides(method(Gegenbauer(10, Fraction(1, 2)), 100, terms), LEGENDRE_10, 4)


def test_series_rounding(monkeypatch):
    monkeypatch.setattr(series, "_point_bits", lambda *_: 36)
    assert_decides(
        series.partial_sum(Gegenbauer(12, Fraction(5)), 18, -4), "-3.60796138107838291165847487732", 1, "1e-9"
    )


@pytest.mark.parametrize("terms", [12, 15, 30])
def test_arc_tail(terms):
    polynomial = Gegenbauer(10, Fraction(1, 2))
    form, log_norm, root = CircleForm.of(polynomial), polynomial.log_circle_norm(), Fraction(3, 4)
    log_scale = -log_norm - form.log_mass()
    total = arc.arc_sum(form, log_norm, log_scale, root * root, 100, terms) + contour.slit_sum(
        form, log_scale, root, 100
    )
    assert_decides(log_norm + 2 * total, LEGENDRE_10, 20)


def test_arc_rounding():
    form, coefficients = CircleForm.of(Gegenbauer(3, THIRD)), [Fraction(1, k + 3) for k in range(9)]
    truth = mpmath.sinpi(mp(THIRD)) * mp(sum(c / (k - 3 - THIRD) for k, c in enumerate(coefficients)))
    exact_integers = FixedSeries(fmpz_poly([int(c * 2**10) for c in coefficients]), 10, 9, arb(0))
    stored = [Fraction(int(c * 2**10), 2**10) for c in coefficients]
    rounded_truth = mpmath.sinpi(mp(THIRD)) * mp(sum(c / (k - 3 - THIRD) for k, c in enumerate(stored)))
    assert_decides(arc._weighted_sum(form, exact_integers), rounded_truth, 0.1, "1e-5")
    assert_decides(
        arc._weighted_sum(form, FixedSeries.from_balls(list(map(ball, coefficients)), 10, 9)),
        truth,
        0.3,
        "1e-5",
    )


def distance(found, truth):
    return sum(
        abs(Fraction(int(found.integers[k]), 2**found.bits) - to_fraction(truth[k]))
        for k in range(found.length)
    )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("input_error", [0, Fraction(1, 2**12)])
def test_fixed_point_products_and_logarithms(seed, input_error):
    rng = random.Random(seed)
    stored = [Fraction(1), *(Fraction(rng.randint(-(2**20), 2**20), 2**24) for _ in range(7))]
    true = fmpq_series(
        [fmpq(*(c + input_error * (k == 1)).as_integer_ratio()) for k, c in enumerate(stored)], prec=20
    )
    found = FixedSeries(fmpz_poly([int(c * 2**24) for c in stored]), 24, 20, ball(Fraction(input_error)))
    for result, truth in ((found * found, true * true), (found.log(), true.log())):
        assert 0 < distance(result, truth) <= ends(result.error)[1] < Fraction(1, 300)


def test_fixed_point_logarithm_counts_its_roundings():
    # For 1 − t the quotient is exact, so dividing term k by k is the only error.
    found = FixedSeries(fmpz_poly([2**24, -(2**24)]), 24, 20, arb(0)).log()
    truth = fmpq_series([1, -1], prec=20).log()
    assert Fraction(1, 2**24) < distance(found, truth) <= ends(found.error)[1] < Fraction(1, 2**19)


def test_fixed_point_conversion():
    found = FixedSeries.from_balls([arb(1), ball(THIRD), arb(0.25, 2**-6)], 12, 3)
    assert distance(found, [fmpq(1), fmpq(1, 3), fmpq(17, 64)]) <= ends(found.error)[1] < Fraction(1, 50)
    assert_decides(FixedSeries.from_balls([ball(THIRD)], 12, 1)[0], THIRD, "1e-3")


def test_fixed_point_logarithm_survives_a_bad_guess(monkeypatch):
    good = fixed.guess_reciprocal
    monkeypatch.setattr(fixed, "guess_reciprocal", lambda *arguments: good(*arguments) + 2**30)
    found = FixedSeries.from_balls([arb(1), arb(-0.25)], 40, 12).log()
    assert (
        Fraction(1, 10**5)
        < distance(found, fmpq_series([1, fmpq(-1, 4)], prec=12).log())
        <= ends(found.error)[1]
        < 1
    )
    monkeypatch.setattr(fixed, "guess_reciprocal", lambda *arguments: 5 * good(*arguments))
    assert not FixedSeries.from_balls([arb(1), arb(-0.25)], 40, 12).log().error.is_finite()


def slit_truth(n, lam, left, right):
    """∫ t^(−s−1) (1−t)^(2λ) P² ln P dt between two values of w = sinh(−ln(t)/2)."""
    lam = mp(lam)

    def integrand(v):
        value = mpmath.hyp2f1(-n, lam, 1 - n - lam, mpmath.exp(-v))
        return mpmath.exp((n + lam) * v) * (-mpmath.expm1(-v)) ** (2 * lam) * value**2 * mpmath.log(value)

    return mpmath.quad(integrand, [2 * mpmath.asinh(left), 2 * mpmath.asinh(right)])


@pytest.mark.parametrize("n", [12, 13])
def test_slit_remainders(n):
    slit = Slit(CircleForm.of(Gegenbauer(n, THIRD)), arb(0), 100)
    for terms in (1, 2, 6):
        assert_decides(slit.first_piece(arb(1 / 32), terms), slit_truth(n, THIRD, 0, 1 / 32), 4 / 8**terms)
    truth = slit_truth(n, THIRD, 1 / 32, 1 / 8)
    assert_decides(slit.piece(arb(1 / 32), arb(1 / 8), nodes=8), truth, "1e-1")
    assert_decides(slit.piece(arb(1 / 32), arb(1 / 8), terms=4), truth, "1e-1")


@pytest.mark.parametrize("count", [2, 3, 6])
def test_end_series_tail(count):
    end, y = EndSeries(CircleForm(20, THIRD, Fraction(2))), Fraction(1, 100)
    kept = sum(real(term) * mp(y) ** k for k, term in enumerate(end.terms(count)))
    tail = mpmath.hyp2f1(-20, 23 + mp(THIRD), 1 + mp(THIRD), -mp(y)) - kept
    assert tail <= real(end.tail_bound(count, ball(y))) < 2 * tail
    assert not end.tail_bound(1, arb(1)).is_finite()

    def f(x):
        return mpmath.hyp2f1(-20, 23 + mp(THIRD), 1 + mp(THIRD), -x)

    value, slope = end.value_and_slope(count + 1, ball(y))
    assert_decides(value, f(mp(y)), 5)
    assert_decides(slope, mpmath.diff(f, mp(y)), 10**4)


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


@pytest.mark.parametrize("lam", [THIRD, Fraction(-2, 5), Fraction(5, 2)])
@pytest.mark.parametrize("more_terms", [0, 1, 4])
def test_expansion_remainder(lam, more_terms):
    expansion = far_arc.Expansion(CircleForm.of(Gegenbauer(300, lam)), arb(0), arb(0.1), arb(0.25))
    for v in (complex(0.1, -0.25), complex(-0.1, -0.25), complex(0.1, -3)):
        truth = mpmath.hyp2f1(mp(lam), 1 - mp(lam), 301 + mp(lam), 1 / (1 - mpmath.exp(-mpmath.mpc(v))))
        found = expansion.series(0, expansion.least_terms + more_terms)(1 / (1 - (-acb(v)).exp()))
        assert_decides(found.imag, truth.imag, "0.1", "1e-26")
        assert abs(truth) <= real(expansion.bounds()[0]) < 1.2


def test_far_arc_refuses_a_branch_that_it_cannot_prove():
    circle, _ = far(lam=Fraction(9, 2), radius=Fraction(99, 100))
    assert not circle.near().is_finite()


def jacobi_integrand(n, alpha, beta):
    a, b = mp(alpha), mp(beta)

    def weight(x):
        return (1 - x) ** a * (1 + x) ** b / (2 ** (a + b + 1) * mpmath.beta(a + 1, b + 1))

    norm = mpmath.quad(lambda x: mpmath.jacobi(n, a, b, x) ** 2 * weight(x), [-1, 0, 1])
    return lambda x: (
        (y := mpmath.jacobi(n, a, b, x, zeroprec=200) ** 2 / norm) and y * mpmath.log(y) * weight(x)
    )


@pytest.mark.parametrize("terms", [1, 3, 10])
def test_quadrature_pieces(terms):
    integrand, truth = (
        Integrand(Jacobi(3, THIRD, Fraction(5, 2)), 60),
        jacobi_integrand(3, THIRD, Fraction(5, 2)),
    )
    at_zero, at_end = integrand.disc_at_zero(1), integrand.disc_at_end(1)
    middle = ((integrand.zeros[0].point + integrand.zeros[1].point) / 2).mid()
    for disc, left, right in (
        (at_zero, at_zero.point_at(-0.2), at_zero.point_at(0.3)),
        (at_end, at_end.point_at(-0.3), arb(1)),
        (integrand.disc_over(middle, arb(0.05), 1), middle - 0.05, middle + 0.05),
    ):
        expected = mpmath.quad(truth, [real(left), real(disc.centre), real(right)])
        assert_decides(integrand.integrate(disc, left, right, terms), expected, 3000 * 0.3**terms)


@pytest.mark.parametrize(
    ("polynomial", "start", "direction"),
    [
        (Jacobi(3, Fraction(30), THIRD), 0.25, 1),
        (Jacobi(3, THIRD, Fraction(30)), -0.25, -1),
        (Jacobi(2, Fraction(40), -THIRD), 0, 1),
    ],
)
def test_quadrature_tail_on_an_interval(polynomial, start, direction):
    truth = abs(
        mpmath.quad(
            jacobi_integrand(polynomial.degree, polynomial.alpha, polynomial.beta), [start, direction]
        )
    )
    assert truth <= real(Integrand(polynomial, 60).tail_bound(arb(start), direction)) < 2 * truth


def test_quadrature_infinite_tail():
    integrand = Integrand(Hermite(1), 60)
    truth = mpmath.quad(
        lambda x: 2 * x * x * mpmath.log(2 * x * x) * mpmath.exp(-x * x), [3, mpmath.inf]
    ) / mpmath.sqrt(mpmath.pi)
    assert truth <= real(integrand.tail_bound(arb(3), 1)) < 1.2 * truth
    assert not integrand.tail_bound(arb(0.5), 1).is_finite()
    assert not Integrand(Jacobi(1, -THIRD, Fraction(0)), 60).tail_bound(arb(0.9), 1).is_finite()
    integrand.tolerance = arb(1)  # The tail is now the only thing that is cut short.
    assert_decides(quadrature._outside(integrand, arb(3), 1), truth, 1)


def ray_truth(left, right):
    """∫ F log f along the ray for Laguerre's n = 2 and α = 1/2, and log f at its end."""
    zeros = [(5 + sign * mpmath.sqrt(10)) / 2 for sign in (1, -1)]

    def log_f(x):
        return sum(mpmath.log(1 - x / zero) for zero in zeros)

    def integrand(u):
        x = mpmath.mpc(u, u)
        return (
            mpmath.sqrt(x) * mpmath.exp(2 * log_f(x) - x) * log_f(x) * (1 + 1j) * 15 / 8 / mpmath.gamma(1.5)
        )

    return mpmath.quad(integrand, [left, right]), log_f(mpmath.mpc(left, left))


def test_ray_remainders():
    path = ray.Ray(Laguerre(2, Fraction(1, 2)), 60)
    assert_decides(path.first_piece(2)[0].real, ray_truth(0, real(path.start))[0].real, "1e-2")
    truth, log_start = ray_truth(4, 6)
    found, _, log_end = path.piece(
        arb(4), acb(complex(log_start)) + acb(arb(0, 1e-9), arb(0, 1e-9)), terms=14
    )
    assert_decides(found.real, truth.real, 100)
    assert_decides(log_end.imag, ray_truth(6, 7)[1].imag, "1e-2")
    tail, log_here = ray_truth(12, 200)
    assert abs(tail) <= real(path.tail_bound(arb(12), acb(complex(log_here)))) < 4 * abs(tail)


def test_ray_adds_its_tail(monkeypatch):
    accurate = ray.Ray
    monkeypatch.setattr(ray, "Ray", lambda polynomial, bits: accurate(polynomial, 80))
    with working_precision(400):
        assert_decides(
            ray._laguerre_entropy(Laguerre(4, Fraction(0)), 3), "-6.29003911890425604581721726742", 1, "1e-12"
        )


@pytest.mark.parametrize("bits", [12, 30])
def test_zeros_and_their_slopes(bits):
    with working_precision(bits):
        found = certified_zeros(Monic(Gegenbauer(6, Fraction(1))))
    for j, zero in enumerate(reversed(found), 1):
        assert_decides(zero.ball, mpmath.cospi(mpmath.mpf(j) / 7), 2.0 ** (10 - bits))


def test_slope_at_a_rough_zero():
    integrand = Integrand(Gegenbauer(2, Fraction(1)), 60)
    point = arb(0.5 + 2**-12)
    integrand.zeros[1] = type(integrand.zeros[1])(point + arb(0, 2**-11), point, 2 * point)
    assert_decides(integrand.disc_at_zero(1).start[1], 1, "0.1")


@pytest.mark.parametrize("x", [0.25, 3])
def test_weight_potential_by_convexity(x):
    truth = mpmath.quad(lambda t: mpmath.log(abs(x - t)) / 2, sorted({-1, min(x, 1), 1}))
    found = weight_log_mean(Fraction(0), Fraction(0), arb(x), 0)
    assert_agree(found, pe.Enclosure.exact(exact(truth), "mpmath"), "1e-3")
    assert ends(found)[1] - ends(found)[0] > Fraction(1, 10**6)


@pytest.mark.parametrize("order", [1, 3])
def test_euler_transformation(order):
    polynomial = Gegenbauer(10, Fraction(1, 2))
    truth = mpmath.mpf(LEGENDRE_10) - real(series.partial_sum(polynomial, 200, 100))
    assert_decides(far_remainder(polynomial, 200, 80, order), truth, 10.0 ** -(2 + order))


@pytest.mark.parametrize("bits", [0, 4, 12])
def test_the_grid_for_the_potential(bits):
    # Chebyshev's U_1 has its zero at 0, where V = ln 2 − 1/4 and ‖p/x‖ = 2.
    rows = [(arb(0), arb(0.25))] * 4000
    assert_decides(
        potential_at_zero(rows, 1, arb(0), arb(2), bits), mpmath.log(2) - 0.25, 2.0 ** (3 - bits), "1e-7"
    )


def test_the_ends_of_the_grid(monkeypatch):
    monkeypatch.setattr(
        "precise_entropy.recurrence.gauss.magnitude", lambda _: -8
    )  # It only chooses the ends.
    rows = [(arb(0), arb(0.25))] * 4000
    assert_decides(potential_at_zero(rows, 1, arb(0), arb(2), 20), mpmath.log(2) - 0.25, 0.1, "1e-5")


def test_weyl_discs():
    assert_decides(
        potential_at_zero([(arb(0), arb(0.25))] * 6, 1, arb(0), arb(2), 30), mpmath.log(2) - 0.25, 0.2, "1e-5"
    )


def test_difference_integral_with_rough_roots(monkeypatch):
    # For Legendre's p_1, g(1/2) = ∫ 3|t + 1/2| dt/2 = 15/8.
    monkeypatch.setattr(DifferenceIntegral, "_roots", lambda *_: [arb(-0.5, 0.125)])
    assert_decides(
        DifferenceIntegral(Gegenbauer(1, Fraction(1, 2))).value(Fraction(1, 2)), Fraction(15, 8), 2
    )


def test_constant_tail_remainder():
    tail = ConstantTail(pe.Recurrence.monic([0, 0], ["0.4"], constant_tail=True), 1)
    assert_decides(tail.entropy(-8, terms=24), real(tail.entropy(100)), 1, "1e-9")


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


@pytest.mark.parametrize("lam", [Fraction(1, 2), Fraction(7, 2), THIRD])
@pytest.mark.parametrize(
    ("name", "failing"),
    [("methods.far_arc.FarArc.branch_drift", lambda *_: arb(2)), ("balls.gauss._MAX_NODES", 60)],
)
def test_a_failed_part_is_not_lost_in_a_product_by_i(lam, name, failing, monkeypatch):
    polynomial = Gegenbauer(3000, lam)
    assert contour.expanded_entropy(polynomial, 40).is_finite()
    monkeypatch.setattr(f"precise_entropy.{name}", failing)
    assert not contour.expanded_entropy(polynomial, 40).is_finite()
