"""Curves against closed forms in mpmath, and against single values."""

import json
import math
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from flint import arb
from oracles import mp
from support import assert_digits, assert_near, assert_refused, cli, exact

import precise_entropy as pe
from precise_entropy.balls.exact import Span
from precise_entropy.integration.approximation import ChebyshevPiece
from precise_entropy.statements.curves import Curve
from precise_entropy.sweeps.varying import Varying

pytestmark = pytest.mark.usefixtures("forty_digits")


def assert_holds(found, truth, radius):
    assert exact(truth) in found and found.radius < float(radius)


def gamma_entropy(alpha):
    return alpha + 1 + mpmath.loggamma(alpha + 1) - alpha * mpmath.digamma(alpha + 1)


def beta_entropy(alpha, beta):
    means = sum(one * (mpmath.digamma(one + 1) - mpmath.digamma(alpha + beta + 2)) for one in (alpha, beta))
    return mpmath.log(2 * mpmath.beta(alpha + 1, beta + 1)) - means


def linear_entropy(lam):
    """E_1, where p² = 2(λ + 1)x²."""
    return mpmath.digamma(lam + 2) - mpmath.digamma(1.5) - mpmath.log(2 * lam + 2)


def hermite_power(q):
    """The mean of (2x²)^q."""
    return 2**q * mpmath.gamma(q + 0.5) / mpmath.sqrt(mpmath.pi)


def arcsine_renyi(q):
    return mpmath.log(mpmath.beta(1 - q / 2, 0.5) / mpmath.pi**q) / (1 - q)


@pytest.mark.parametrize(
    ("name", "options", "truth"),
    [
        ("gegenbauer", {"n": 1, "lam": ("-0.45", 1)}, linear_entropy),
        ("gegenbauer", {"n": 1, "lam": (1, 1 + Fraction(1, 10**15))}, linear_entropy),
        (
            "laguerre-density",
            {"n": 0, "alpha": "-0.9..9", "base": 2},
            lambda a: gamma_entropy(a) / mpmath.ln2,
        ),
        ("jacobi-density", {"n": 0, "alpha": 3, "beta": (0, 2)}, lambda b: beta_entropy(3, b)),
        ("hermite", {"n": 1, "measure": "tsallis", "q": (2, 4)}, lambda q: (1 - hermite_power(q)) / (q - 1)),
        ("gegenbauer-density", {"n": 0, "lam": 0, "measure": "renyi", "order": "1/2..1.99"}, arcsine_renyi),
        (
            "hydrogen-position",
            {"n": 1, "l": 0, "m": 0, "measure": "renyi", "base": 10, "order": "1/10..9"},
            lambda q: (mpmath.log(mpmath.pi) + 3 * mpmath.log(q) / (q - 1)) / mpmath.ln10,
        ),
    ],
)
def test_values_and_derivatives(name, options, truth):
    found = pe.curve(name, digits=9, **options)
    lower, upper = found.interval
    for point in (lower + (upper - lower) * Fraction(k, 7) for k in range(8)):
        value, slope = truth(mp(point)), mpmath.diff(truth, mp(point))
        assert_holds(found(point), value, 1e-8 * abs(value))
        assert_holds(found.derivative(point), slope, 1e-3 * abs(slope))


def test_a_hundred_digits():
    with mpmath.workdps(120):
        found = pe.curve("laguerre-density", n=0, alpha=(1, "3/2"), digits=100)
        assert_holds(found("4/3"), gamma_entropy(mpmath.mpf(4) / 3), 1e-100)


def test_the_order_1_gives_shannons_entropy():
    for measure in ("renyi", "tsallis"):
        found = pe.curve("gegenbauer", n=3, lam=1, measure=measure, order="0.9..1.1", digits=6)
        assert_holds(found(1), Fraction(-3, 4), 1e-6)


def test_next_to_the_edge():
    gap = Fraction(1, 10**60)
    found = pe.curve("jacobi", n=1, alpha=(gap - 1, 2 * gap - 1), beta=0, digits=5)
    point = gap * Fraction(3, 2) - 1
    assert pe.jacobi_entropy(1, point, 0, digits=12) in found(point) and found(point).radius < 1e-4


def test_a_ball_gets_its_range():
    found = pe.curve("gegenbauer", n=1, lam=(0, 2), digits=6)(arb(1, 0.875))
    low, high = (exact(linear_entropy(mpmath.mpf(lam))) for lam in (1.875, 0.125))
    assert low - Fraction(1, 100) < found.lower <= low and high <= found.upper < high + Fraction(1, 100)


@pytest.mark.parametrize("digits", [1, 12])
def test_an_inner_maximum_and_the_crossings_beside_it(digits):
    def truth(alpha):
        return beta_entropy(alpha, 2)

    found = pe.curve("jacobi-density", n=0, alpha=("-1/2", 4), beta=2, digits=digits)
    place = mpmath.findroot(lambda alpha: mpmath.diff(truth, alpha), 1)
    assert_holds(found.maximum.at, place, 10.0**-digits)
    assert_holds(found.maximum.value, truth(place), 10.0**-digits)
    assert found.minimum.at.is_exact and -0.5 in found.minimum.at
    assert_holds(found.minimum.value, truth(mpmath.mpf(-0.5)), 10.0**-digits)
    top, gap = exact(truth(place)), Fraction(1, 10**9)
    for crossing, side in zip(found.crossings(top - gap), (-1, 1), strict=True):
        root = mpmath.findroot(lambda a: truth(a) - mp(top - gap), (place, place + side / 100), "anderson")
        assert_holds(crossing, root, min(1e-5, 10.0**-digits))
    assert found.crossings(top + gap) == []


def test_a_touch_is_no_crossing():
    found = pe.curve("jacobi-density", n=0, alpha=("-1/4", 1), beta=0, base=2, digits=6)  # 1 bit at α = 0
    with pytest.raises(pe.PrecisionError, match="may only touch"):
        found.crossings(1)


def test_an_order_near_its_limit():
    found = pe.curve("hermite-density", n=0, measure="renyi", order=(700, 900), digits=6)
    assert_holds(found(888), (mpmath.log(mpmath.pi) + mpmath.log(888) / 887) / 2, 1e-6)


def test_extrema_of_values_that_differ_by_many_orders():
    found = pe.curve("box-position", n=1, width="1e-3", measure="tsallis", order=(5, 10), digits=4)
    for extremum, q in ((found.maximum, 5), (found.minimum, 10)):
        truth = (1 - Fraction(1000 ** (q - 1) * math.comb(2 * q, q), 2**q)) / (q - 1)
        assert extremum.at.is_exact and q in extremum.at
        assert_holds(extremum.value, truth, -truth / 10**4)
        assert_holds(found(q), truth, -truth / 10**4)


def test_a_crossing_at_an_end_is_not_claimed_and_one_beside_it_is():
    found = pe.curve("gegenbauer", n=2, lam=(1, 2), digits=6)  # It falls from −2/3.
    with pytest.raises(pe.PrecisionError, match="at an end"):
        found.crossings("-2/3")
    [place] = found.crossings(Fraction(-2, 3) - Fraction(1, 10**12))
    assert 1 < place.lower <= place.upper < 1 + 1e-10
    assert found.crossings(Fraction(-2, 3) + Fraction(1, 10**12)) == []


def test_a_constant_takes_its_extrema_everywhere():
    found = pe.curve("gegenbauer", n=0, lam=(0, 2), digits=8)
    assert_holds(found.maximum.value, 0, 1e-8)
    assert (found.minimum.at.lower, found.minimum.at.upper) == (0, 2) and found.crossings(1) == []
    with pytest.raises(pe.PrecisionError, match="stay at it"):
        found.crossings(0)


class Unknown:
    """A function that nothing more can be learnt of."""

    name = "t"

    def pieces(self, *_):
        raise pe.LimitError("no more")

    def enclose(self, point, digits):
        return pe.Enclosure(Fraction(-1, 2), Fraction(-1, 2), "given", digits)


def given(*coefficients, error=Fraction(1, 10**12), slope_error=Fraction(1, 10**12)):
    span = Span(Fraction(-1), Fraction(1))
    return Curve(Unknown(), (ChebyshevPiece(span, tuple(map(Decimal, coefficients)), error, slope_error),), 6)


def test_both_places_of_a_tie_are_kept():
    found = given(0, 0, 0, 0, "-0.5").maximum  # −T_4/2 is 1/2 at ±√½.
    assert_near(found.value, "1/2", "1e-11")
    assert -(0.5**0.5) in found.at and 0.5**0.5 in found.at and found.at.radius < 0.7072


def test_a_crossing_needs_a_derivative_that_is_not_zero():
    [place] = given(0, 1).crossings("1/3")
    assert_holds(place, Fraction(1, 3), 1e-11)
    with pytest.raises(pe.PrecisionError):
        given(0, 1, slope_error=Fraction(2)).crossings("1/3")


def test_a_curve_that_was_used_can_be_pickled():
    found = pe.curve("hermite", n=1, measure="renyi", order=(2, "2.1"), digits=3)
    value = found("2.05")
    assert pickle.loads(pickle.dumps(found))("2.05") == value


def test_the_maximum_at_degree_200():
    found = pe.curve("gegenbauer", n=200, lam=("-1/20", "1/20"), digits=18)
    assert_digits(found.maximum.value, "-0.306852340085735609")
    assert_digits(found.maximum.at, "-0.000539802931007")


def test_fifteen_digits_take_fewer_than_200_values(monkeypatch):
    points, enclose = [], Varying.enclose
    monkeypatch.setattr(Varying, "enclose", lambda *args: points.append(args[1]) or enclose(*args))
    found = pe.curve("gegenbauer", n=200, lam=(0, 2), digits=15)
    assert len(points) < 200
    assert found("3/2").overlaps(pe.gegenbauer_entropy(200, "3/2"))
    assert found("3/2").radius < 1e-15


@pytest.mark.parametrize(("word", "place"), [("maximum", 1), ("minimum", 2)])
def test_json(word, place):
    document = json.loads(cli("curve gegenbauer --n 3 --lambda 1..2 --digits 8 --json").out)
    assert float(document[word]["at"]["value"]) == place
    assert document[word]["value"]["value"] == str(pe.gegenbauer_entropy(3, place, digits=8))


def test_the_command_prints_and_draws():
    ran = cli(
        "curve laguerre-density --n 0 --alpha 1..2 --digits 4 --at 1.5 --crosses 1.7 --crosses 3 --plot c.svg"
    )
    place = mpmath.findroot(lambda alpha: gamma_entropy(alpha) - 1.7, 1.5)
    value, slope = map(float, mpmath.diffs(gamma_entropy, mpmath.mpf(1.5), 1))
    assert ran.out.splitlines()[:5] == [
        "maximum  1.848 at alpha = 2.000",
        "minimum  1.577 at alpha = 1.000",
        f"value    {value:.3f} at alpha = 1.5, with the derivative {slope:.4f}",
        f"crosses  1.7 at alpha = {float(place):.3f}",
        "crosses  3 nowhere",
    ]
    assert Path("c.svg").stat().st_size


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("gegenbauer --n 3 --lambda -1/2..2", "greater than -1/2"),
        ("gegenbauer --n 3 --lambda 2..1", "lower end first"),
        ("gegenbauer --n 3 --lambda 1..1", "some length"),
        ("gegenbauer --n 3 --lambda 1..2..3", "two ends"),
        ("gegenbauer --n 3 --lambda 1..inf", "finite number"),
        ("jacobi --n 3 --alpha 1..2 --beta 1..2", "exactly one parameter"),
        ("gegenbauer --n 1..3 --lambda 1", "no curve in n"),
        ("gegenbauer --n 3 --lambda 1..2 --measure renyi --order 2", "no curve in lambda"),
        ("gegenbauer-density --n 2 --lambda 0 --measure renyi --order 1..2", "needs q < 2"),
        ("hermite-density --n 0 --measure renyi --order 1..1000", "stay below 1000"),
        ("gegenbauer --n 3 --lambda 0..2 --at 3", "only for lambda = 0..2"),
        ("gegenbauer --n 3 --lambda 0..2 --crosses x", "the level"),
        ("gegenbauer --n 3 --lambda 1..1e9", "20000 values"),
        ("gegenbauer --n 1000000000000 --lambda 1..2 --digits 6", "20000 values"),
        ("gegenbauer --n 1 --lambda 1..2 --digits 5000", "20000 values"),
    ],
)
def test_a_refusal_comes_before_any_fit(line, cause, monkeypatch):
    monkeypatch.delattr("precise_entropy.sweeps.varying.fitted")
    assert_refused(cli(f"curve {line}"), cause)


def test_an_order_that_bends_too_much_is_refused(monkeypatch):
    orders = []
    monkeypatch.setattr(Varying, "_log_power", lambda _, q: orders.append(q) or arb(10**12 * float(q) ** 2))
    with pytest.raises(pe.LimitError, match="20000 values"):
        pe.curve("hermite", n=1, measure="renyi", order=(2, 3))
    assert len(orders) < 20


def test_a_column_of_another_measure_has_no_curve_in_an_exponent():
    with pytest.raises(pe.MethodError, match="no curve"):
        pe.curve("gegenbauer", n=3, lam=(1, 2), column="R(2)")


def test_the_asymptotic_slope_changes_sign_once():
    found = pe.curve("asymptotic_slope", lam=("7/20", "9/25"), digits=12)
    assert list(map(str, found.crossings(0))) == ["0.358688020750"]
    with pytest.raises(pe.LimitError, match="lambda = 12"):
        pe.curve("asymptotic-slope", lam=(1, 13))
