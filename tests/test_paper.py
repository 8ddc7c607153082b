"""The paper's objects: matrices, bounds, potentials, asymptotics and exact forms."""

from fractions import Fraction

import mpmath
import pytest
import sympy
from support import assert_agree, assert_digits, assert_near, exact, legendre_beta, mp, real_roots

import precise_entropy as pe
from precise_entropy import symbolic
from precise_entropy.families import Jacobi

LEGENDRE = pe.Recurrence.monic(lambda k: 0, legendre_beta)


@pytest.fixture(autouse=True)
def thirty_digits():
    with mpmath.workdps(30):
        yield


def legendre_square(n):
    return lambda x: (2 * n + 1) * mpmath.legendre(n, x) ** 2


def test_moments_and_leading_coefficient():
    first, second = pe.algorithm_1(5, LEGENDRE, 14), pe.algorithm_2(5, "1/2", 7)
    zeros = real_roots(lambda x: mpmath.legendre(5, x), 5)
    for k in range(15):
        density = mpmath.quad(
            lambda x, k=k: mpmath.chebyt(k, x) * legendre_square(5)(x) / 2, [-1, 1], method="gauss-legendre"
        )
        mean = sum(mpmath.cos(k * mpmath.acos(zero)) for zero in zeros) / 5
        assert_near(first.density_moments[k], density, "1e-25")
        assert_near(first.zero_moments[k], mean, "1e-25")
        if k % 2 == 0:
            assert_near(second.density_moments[k // 2], density, "1e-25")
            assert_near(second.zero_moments[k // 2], mean, "1e-25")
            assert_near(pe.density_moment(5, "1/2", k // 2), density, "1e-25")
            assert_agree(first.partial_sums[k], second.partial_sums[k // 2], "1e-25")
    for found in (first.leading_coefficient, second.leading_coefficient, pe.leading_coefficient(5, "1/2")):
        assert_near(found, mpmath.sqrt(11) * 63 / 8, "1e-25")


def test_algorithm_1_on_another_interval():
    rows = [Jacobi(0, Fraction(1, 3), Fraction(7, 4)).recurrence(k) for k in range(400)]
    moved = pe.Recurrence.monic([3 * b + 5 for b, _ in rows], [9 * a for _, a in rows], interval=(2, 8))
    found, truth = pe.algorithm_1(5, moved, 700), "-1.33723217354121920106052284292"
    assert truth in found.entropy and found.entropy.radius < 1
    assert_near(found.partial_sums[-1], truth, "1e-7")
    assert pe.uncertified_algorithm_1(5, moved, 700) == pytest.approx(
        float(found.partial_sums[-1]), abs=1e-12
    )


def test_radii_do_not_grow_exponentially():
    found = pe.algorithm_2(100, 2, precision=128)
    assert_agree(found.entropy, symbolic.evaluate(symbolic.derive_entropy(2), n=100), 2.0 ** (64 - 128))
    assert pe.uncertified_algorithm_2(100, 2) == pytest.approx(float(found.entropy), abs=1e-12)


@pytest.mark.parametrize(
    ("lam", "epsilon", "n0"),
    [
        ("43/2", "1e-6", 231),
        ("43/2", "1e-15", 290),
        ("3/2", "1e-6", 3785),
        ("3/2", "1e-15", 672498),
        ("1/2", "1e-6", 200251),
        ("1/2", "1e-15", 6332456080),
    ],
)
def test_algorithm_3(lam, epsilon, n0):
    found = pe.algorithm_3(200, lam, epsilon)
    assert found.n0 == n0
    assert found.bound.upper <= Fraction(epsilon) < pe.tail_bound(200, lam, n0 - 1).lower
    assert 0 < abs(pe.true_remainder(200, lam, n0, digits=5).midpoint) < found.bound.lower


def test_algorithm_3_at_a_tie_an_integer_and_a_negative_lambda():
    assert (
        pe.algorithm_3(1, "1/2", "7/10").n0
        == 2
        < pe.algorithm_3(1, "1/2", Fraction(7, 10) - Fraction(1, 10**80)).n0
    )
    assert (pe.algorithm_3(10, 2, "1e-30").n0, pe.algorithm_3(10, 2, 1).bound.upper) == (13, 0)
    n0 = pe.algorithm_3(10, "-1/4", "1e-6").n0
    assert pe.zero_bound(10, "-1/4", n0).upper <= Fraction(1, 10**6) < pe.zero_bound(10, "-1/4", n0 - 1).lower


@pytest.mark.parametrize(("n", "lam", "start"), [(4, "1/3", 5), (9, "5/2", 30)])
def test_the_bounds_as_printed(n, lam, start):
    x, rf = mp(lam), mpmath.rf
    common = [
        (n + x) / (j + x) * rf(2 * x + j, n) / mpmath.factorial(n - j) / mpmath.factorial(j)
        for j in range(n + 1)
    ]
    script_f = (
        n
        * sum(c * abs(rf(1 - j - x, start - 1)) / rf(j + x + 1, start - 1) for j, c in enumerate(common))
        / start
    )
    total = sum(
        c * rf(x, j) * rf(x + 1, j) / (rf(start - x - j, j) * rf(start + x, j)) for j, c in enumerate(common)
    )
    front = abs(x * mpmath.sinpi(x)) * mpmath.gamma(x) ** 2 * n / (mpmath.pi * start) * total
    envelope = front * ((start - x) / (start + x)) ** (start - x - 1) * mpmath.exp(2 * x)
    assert_near(pe.tail_bound(n, lam, start), script_f, "1e-25")
    assert_near(
        pe.tail_bound_b(n, lam, start), front * mpmath.gamma(start - x) / mpmath.gamma(start + x), "1e-25"
    )
    assert_near(symbolic.evaluate(symbolic.bound_4f3(), n=n, lam=lam, N=start), script_f, "1e-25")
    assert_near(pe.tail_bound_f(n, lam, start), envelope, "1e-22")


@pytest.mark.parametrize("lam", ["-2/5", "0", "1/2", "3"])
@pytest.mark.parametrize("start", [1, 6, 40, 600])
def test_true_remainder_and_theorem_1(lam, start):
    found = pe.true_remainder(4, lam, start, digits=12)
    partial = pe.algorithm_2(4, lam, start).partial_sums[start - 1].midpoint
    assert_near(
        found,
        pe.gegenbauer_entropy(4, lam, method="quadrature").midpoint - partial,
        abs(found.lower) / 10**11 + Fraction(1, 10**28),
    )
    assert abs(found.midpoint) < min(
        pe.zero_bound(4, lam, start).lower, pe.theorem_1_bound(4, lam, start).lower
    )


def test_zero_bound_is_the_norm_of_the_derivative():
    # ∫ P_n′² dx = n(n + 1), and at λ = 0, ∫ p_n′² dμ = 2n³.
    assert_near(pe.zero_bound(7, "1/2", 1), 4 * mpmath.sqrt(7 * 15 * 28), "1e-25")
    assert_near(pe.zero_bound(7, 0, 1), 4 * mpmath.sqrt(2 * 7**4), "1e-25")


def test_difference_supremum():
    assert_near(pe.difference_supremum(1, "1/2", digits=8), 3, "1e-7")
    square = legendre_square(6)
    at_one = mpmath.quad(lambda t: (square(1) - square(t)) / (1 - t) / 2, [-1, 1], method="gauss-legendre")
    assert_near(pe.difference_supremum(6, "1/2", digits=6), at_one, "1e-4")


def test_a_bound_of_ones_own():
    remainder = abs(pe.true_remainder(10, "3/2", 50, digits=60).midpoint)
    bounds = {"holds": remainder * (1 + Fraction(1, 10**20)), "fails": remainder * (1 - Fraction(1, 10**20))}
    bounds["undecided"] = pe.Enclosure(remainder / 2, 2 * remainder, "wide")
    for verdict, bound in bounds.items():
        assert pe.try_bound(lambda _, bound=bound: bound, 10, "3/2", [50])[0].verdict == verdict


@pytest.mark.parametrize("x", ["0", "3/10", "-1", "1", "1001/1000", "-7"])
def test_potential(x):
    def weighted(t):
        return mpmath.jacobi(3, 0.5, 2, t, zeroprec=200) ** 2 * mpmath.sqrt(1 - t) * (1 + t) ** 2

    points = sorted({-1, 1, max(min(mp(x), 1), -1)})
    expected = -mpmath.quad(lambda t: weighted(t) * mpmath.log(abs(t - mp(x))), points) / mpmath.quad(
        weighted, points
    )
    assert_near(pe.potential(x, 3, alpha="1/2", beta=2), expected, "1e-20")


def test_zeros_and_mutual_energy():
    for j, zero in enumerate(reversed(pe.zeros(20, 1)), 1):
        assert_near(zero, mpmath.cospi(mpmath.mpf(j) / 21), "1e-29")
    assert [zero.upper for zero in pe.zeros(2, 1)] == [Fraction(-1, 2), Fraction(1, 2)]
    mean = sum(pe.potential(zero.midpoint, 5, "1/3").midpoint for zero in pe.zeros(5, "1/3")) / 5
    assert_near(pe.mutual_energy(5, "1/3"), mean, "1e-28")
    assert_near(pe.potential(0, 1, "1/2"), Fraction(1, 3), "1e-30")


def test_asymptotic_constants():
    assert_near(pe.asymptotic_slope(2), 13 - mpmath.e**2, "1e-27")
    assert [pe.asymptotic_slope(lam).lower for lam in (0, 1)] == [0, 1]
    for lam in ("-1/4", "0", "1/2", "7/3"):
        assert_near(pe.asymptotic_limit(lam), pe.gegenbauer_entropy(10**40, lam, digits=15).midpoint, "1e-14")
    for lam in (3, 6):
        excess = (
            pe.gegenbauer_entropy(10**12, lam, method="contour", digits=24).midpoint
            - pe.asymptotic_limit(lam).midpoint
        )
        assert_near(pe.asymptotic_slope(lam), excess * 10**12, "1e-8")


def test_spline():
    from scipy.interpolate import CubicSpline

    found = pe.uncertified_spline_entropy(200, "3/2")
    spline = CubicSpline(range(4), [float(pe.gegenbauer_entropy(200, lam)) for lam in range(4)])
    assert found.value == pytest.approx(float(spline(1.5)), abs=1e-14)
    assert_near(found.error, Fraction(found.value) + Fraction("1.51524898047054992906507963275"), "1e-28")


@pytest.mark.parametrize("lam", [0, 1, 2])
def test_derivations_equal_the_papers(lam):
    assert symbolic.matches_paper(lam)
    assert sympy.simplify(symbolic.derive_entropy(lam) - symbolic.paper_entropy((lam + 1) % 3)) != 0


@pytest.mark.parametrize("lam", [0, 1, 2, 3, 5])
@pytest.mark.parametrize("n", [1, 12])
def test_exact_forms_agree_with_the_matrices(n, lam):
    by_matrices = pe.algorithm_2(n, lam).entropy
    assert_agree(symbolic.evaluate(symbolic.derive_entropy(lam), n=n), by_matrices, "1e-28")
    assert_agree(symbolic.evaluate(symbolic.exact_entropy(n, lam)), by_matrices, "1e-28")


@pytest.mark.parametrize("lam", ["-1/4", "7/3"])
def test_moment_forms_agree_with_the_matrices(lam):
    moments = pe.algorithm_2(4, lam, 9).density_moments
    for k in (1, 4, 7, 9):
        assert_agree(symbolic.evaluate(symbolic.moment_sum_form(), n=4, lam=lam, k=k), moments[k], "1e-28")
        assert_agree(pe.density_moment(4, lam, k), moments[k], "1e-28")
    assert_agree(symbolic.evaluate(symbolic.moment_gamma_form(), n=4, lam=lam, k=9), moments[9], "1e-28")


def test_long_exact_forms_print():
    form = symbolic.exact_entropy(3000, 3)
    assert len(symbolic.render(form)) > 10_000 < len(symbolic.render(form, "latex"))
    assert_digits(
        symbolic.evaluate(symbolic.exact_entropy(12, 5), digits=32), "-3.60796138107838291165847487732"
    )
    assert exact(symbolic.evaluate(symbolic.derive_entropy(1), n=1).lower) == Fraction(-1, 2)


def test_rational_values_end():
    found = [
        pe.potential("5/4", 1, 0),
        pe.potential("-5/4", 0, 0),
        pe.potential("5/4", 1, 1),
        pe.true_remainder(301, 0, 1),
    ]
    found += [
        pe.true_remainder(399, 1, 5),
        symbolic.evaluate(symbolic.derive_entropy(1), n=99999),
        pe.zero_bound(1, 1, 4),
    ]
    assert [value.lower for value in found] == list(
        map(Fraction, ["1/8", "0", "-1/64", "-1", "-399/400", "-0.99999", "2"])
    )
    assert pe.algorithm_3(1, "-0.28", "1e-6").n0 == 4_800_000
