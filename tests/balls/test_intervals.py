"""An `Enclosure` as a number: `balls.intervals`, comparisons and `round`."""

import math
import numbers
import operator
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st
from support import assert_near, exact, seeded

import precise_entropy as pe

pytestmark = pytest.mark.usefixtures("forty_digits")
LEGENDRE = Fraction("-0.537913526796046611904576090436")
RATIONALS = st.fractions(-20, 20, max_denominator=12)


def between(lower, upper):
    return pe.Enclosure(Fraction(lower), Fraction(upper), "test")


@st.composite
def intervals(draw):
    return between(*sorted((draw(RATIONALS), draw(RATIONALS))))


def points(x):
    return [x.lower, x.midpoint, x.upper] + [Fraction(0)] * (0 in x)


@seeded(150)
@given(
    intervals(), intervals(), st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
)
def test_a_result_is_the_range_of_the_operation(x, y, operation):
    if operation is operator.truediv and 0 in y:
        with pytest.raises(ZeroDivisionError):
            x / y
        return
    values, found = [operation(a, b) for a in points(x) for b in points(y)], operation(x, y)
    assert (found.lower, found.upper) == (min(values), max(values))
    assert operation(x.lower, y) in found and operation(x, y.upper) in found


@seeded(100)
@given(intervals(), st.integers(-4, 5))
def test_integer_powers_and_signs(x, k):
    for function in [abs, operator.neg, operator.pos] + [lambda a: a**k] * (k >= 0 or 0 not in x):
        values = list(map(function, points(x)))
        assert (function(x).lower, function(x).upper) == (min(values), max(values))


@pytest.mark.parametrize(
    "half",
    [
        0.5,
        "1/2",
        Fraction(1, 2),
        Decimal("0.5"),
        numpy.float32(0.5),
        numpy.float64(0.5),
        fmpq(1, 2),
        arb(0.5),
    ],
    ids=lambda half: type(half).__name__,
)
def test_every_kind_of_number_on_either_side(half):
    e = pe.gegenbauer_entropy(10, "1/2")
    for operation in (operator.add, operator.sub, operator.mul, operator.truediv):
        assert_near(operation(e, half), operation(LEGENDRE, Fraction(1, 2)), "1e-29")
        assert_near(operation(half, e), operation(Fraction(1, 2), LEGENDRE), "1e-29")
    assert e < half and not e >= half and half > e


def test_other_libraries_numbers():
    e = pe.gegenbauer_entropy(10, "1/2")
    for two in (mpmath.mpf(2), mpmath.iv.mpf(2), sympy.Integer(2), numpy.int64(2)):
        assert_near(e / two, LEGENDRE / 2, "1e-30")
    assert_near((numpy.array([1, 2]) * e)[1], 2 * LEGENDRE, "1e-29")
    assert list(e < numpy.array([-1, 0])) == [False, True]
    assert_near(sum([e, e, pe.gegenbauer_entropy(7, 1)]), 2 * LEGENDRE - Fraction(7, 8), "1e-29")


def test_functions():
    e, value = pe.gegenbauer_entropy(10, "1/2"), mpmath.mpf(LEGENDRE.numerator) / LEGENDRE.denominator
    for found, expected in [
        (e.exp(), mpmath.exp(value)),
        (numpy.exp(e), mpmath.exp(value)),
        ((-e).log(), mpmath.log(-value)),
        ((-e).sqrt(), mpmath.sqrt(-value)),
        (2**e, 2**value),
        ((-e) ** e, (-value) ** value),
        (between(2, 2).log(), mpmath.log(2)),
    ]:
        assert_near(found, exact(expected), "1e-29")
    wide = between(0, 4) ** between("1/2", 2)
    assert (wide.lower, round(between(wide.upper, wide.upper), 20)) == (0, 16)
    tiny = Fraction(1, 10**200)
    assert_near(between(1 + tiny, 1 + tiny).log(), tiny, tiny / 10**30)
    assert_near((1 + e / 10**9) ** 10**9, exact((1 + value / 10**9) ** 10**9), "1e-29")
    assert_near((e / 10**9 - 1) ** 1_000_001, exact((value / 10**9 - 1) ** 1_000_001), "1e-29")


@pytest.mark.parametrize(
    ("action", "error"),
    [
        (lambda e: e / 0, ZeroDivisionError),
        (lambda e: 1 / (e - e), pe.PrecisionError),
        (lambda e: (e - e) ** -1, pe.PrecisionError),
        (lambda e: e.log(), pe.DomainError),
        (lambda e: e.sqrt(), pe.DomainError),
        (lambda e: (e - e).sqrt(), pe.PrecisionError),
        (lambda e: (e * 10**50).exp(), pe.LimitError),
        (lambda e: e**10**50, pe.LimitError),
        (lambda e: e + math.inf, ValueError),
        (lambda e: e < math.nan, ValueError),
        (lambda e: e + None, TypeError),
        (lambda e: "E = " + e, TypeError),
        (lambda e: e * 1j, TypeError),
        (lambda e: e < mpmath.pi, TypeError),
        (lambda e: round(e, 40), pe.PrecisionError),
        (lambda e: round(e, 10**9), pe.LimitError),
        (lambda e: math.floor(e - e), pe.PrecisionError),
    ],
)
def test_refusals(action, error):
    with pytest.raises(error):
        action(pe.gegenbauer_entropy(10, "1/2"))


def test_a_float_that_is_not_its_decimal_is_shown():
    with pytest.warns(pe.BinaryFloatWarning):
        assert (between(1, 1) * 0.1).lower == Fraction(0.1)


def test_a_long_product_stays_short():
    factor = product = 1 - pe.gegenbauer_entropy(10, "1/2") / 1000
    for _ in range(999):
        product *= factor
    assert_near(product, (1 - LEGENDRE / 1000) ** 1000, "1e-29")
    assert factor.lower**1000 in product and factor.upper**1000 in product
    assert product.lower.denominator.bit_length() < 5000


@seeded(200)
@given(intervals(), intervals(), st.sampled_from([operator.lt, operator.le, operator.gt, operator.ge]))
def test_a_comparison_holds_for_every_pair_or_raises(x, y, relation):
    answers = {relation(a, b) for a in points(x) for b in points(y)}
    if len(answers) == 1:
        assert {relation(x, y)} == answers
    else:
        with pytest.raises(pe.PrecisionError):
            relation(x, y)


def test_comparisons_at_the_ends():
    assert between(0, 1) <= 1 and between(1, 1) >= 1 and not between(0, 1) > 1
    assert -math.inf < between(0, 1) < math.inf
    with pytest.raises(pe.PrecisionError):
        max(between(0, 1), between(1, 2))


def test_equality_compares_the_fields():
    assert between(1, 1) != 1 and between(0, 1) == between(0, 1) and between(0, 0)
    assert hash(between(0, 1)) == hash((0, 1, "test", 30))


def test_round():
    e = pe.gegenbauer_entropy(10, "1/2")
    assert (round(e), int(e), math.floor(e), math.ceil(e)) == (-1, 0, -1, 0)
    assert [str(round(e * 1000, places)) for places in (-1, 0, 2)] == ["-5.4E+2", "-538", "-537.91"]
    assert round(between("2.5", "2.5")) == 2 and round(between("-1e-9", "1e-9"), 3) == 0


def test_the_digits_and_the_methods_of_a_result():
    found = pe.gegenbauer_entropy(7, 1, digits=3) + pe.hermite_entropy(2, digits=9, method="contour")
    assert (found.digits, found.method) == (9, "closed-form+contour")


@pytest.mark.parametrize("many", [numpy.arange(3), [1, 2], range(3), numpy.array([2])])
def test_an_array_points_to_make_table(many):
    for call in (
        lambda: pe.hermite_entropy(many),
        lambda: pe.gegenbauer_entropy(3, many),
        lambda: pe.spherical_entropy(3, many),
        lambda: pe.hydrogen_position_entropy(many, 0, 0),
        lambda: pe.weight_entropy(many, pe.Weight("1", (0, 1))),
        lambda: pe.density("oscillator", n=many),
        lambda: pe.density("oscillator", n=1).renyi(many),
    ):
        with pytest.raises(TypeError, match="make_table"):
            call()


@pytest.mark.parametrize("constant", [sympy.pi, sympy.sqrt(2), mpmath.pi])
def test_a_constant_of_another_library_drops_the_proof_aloud(constant):
    with pytest.warns(pe.BinaryFloatWarning, match="not proved"):
        total = pe.Enclosure.exact(1, "one") + constant
    assert not isinstance(total, pe.Enclosure) and float(total) == pytest.approx(1 + float(constant))


def test_a_number_may_overlap():
    interval = pe.Enclosure(Fraction(1), Fraction(2), "wide")
    assert interval.overlaps(1.5) and interval.overlaps(arb(3, 1.5)) and not interval.overlaps("2.1")
    assert pe.hermite_entropy(3).overlaps(pe.make_table("hermite", n=3).rows[0])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("base", [1 + Fraction(1, 10**20), Fraction(1, 3), Fraction(1, 10**400)])
def test_a_fraction_as_the_base_stays_exact(base):
    expected = (mpmath.mpf(base.numerator) / base.denominator) ** (mpmath.mpf(-3) / 4)
    assert_near(base ** pe.gegenbauer_entropy(3, 1) / exact(expected), 1, "1e-35")


def test_a_constant_that_poses_as_a_float_is_refused():
    """As those of mpmath do from version 1.4 on."""

    class Constant:
        _mpf_ = mpmath.pi._mpf_
        as_integer_ratio = math.pi.as_integer_ratio

    numbers.Real.register(Constant)
    for call in (lambda: between(1, 1) + Constant(), lambda: pe.gegenbauer_entropy(3, Constant())):
        with pytest.raises(TypeError):
            call()


def test_the_parts_of_a_real_number():
    total = pe.gegenbauer_entropy(3, 1) + mpmath.mpf(1)
    assert (total.real.lower, total.imag, total.conjugate().upper) == (0.25, 0, 0.25)
