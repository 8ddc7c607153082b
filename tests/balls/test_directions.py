"""The direction of each rounding, against exact rationals."""

import math
from fractions import Fraction

import mpmath
import pytest
from flint import arb, fmpq
from hypothesis import assume, given
from hypothesis import strategies as st
from support import ends, exact, seeded

from precise_entropy import Enclosure, PrecisionError
from precise_entropy.balls import intervals
from precise_entropy.balls.binary import BINARY_FORMATS
from precise_entropy.balls.context import working_precision
from precise_entropy.balls.convert import ball, ball_between, plus_minus
from precise_entropy.balls.exact import Span
from precise_entropy.balls.rounding import round_places
from precise_entropy.cli.common import enclosure_json
from precise_entropy.tables.columns import MODES, as_double

pytestmark = pytest.mark.bound
RATIONALS = st.builds(Fraction, st.integers(-(10**12), 10**12), st.integers(1, 10**12))
SMALL = st.builds(Fraction, st.integers(-400, 400), st.integers(100, 999))
WIDTHS = st.sampled_from([Fraction(0), Fraction(1, 3 * 10**40), Fraction(1, 7), Fraction(22, 7)])


def enclosure(lower, width):
    return Enclosure(lower, lower + width, "test", 5)


def exp_between(x):
    """Rationals round exp(x), from Taylor's series, for |x| ≤ 8. They are far closer than any enclosure."""
    total = term = fmpq(1)
    for k in range(1, 110):
        term *= fmpq(x.numerator, x.denominator * k)
        total += term
    return [Fraction(int(end.p), int(end.q)) for end in (total - abs(term), total + abs(term))]


@seeded(25)
@given(SMALL, WIDTHS)
def test_exp(x, width):
    found = enclosure(x, width).exp()
    least, most = exp_between(x)[0], exp_between(x + width)[1]
    assert x == 0 or found.lower <= least <= found.lower * (1 + Fraction(1, 10**15))
    assert x + width == 0 or found.upper >= most >= found.upper * (1 - Fraction(1, 10**15))


@seeded(25)
@given(SMALL, WIDTHS)
def test_log(x, width):
    x = abs(x) + Fraction(1, 9)
    found = enclosure(x, width).log()
    assume(1 not in (x, x + width))
    below, above = exp_between(found.lower)[1], exp_between(found.upper)[0]
    assert below <= x <= below * (1 + Fraction(1, 10**15))
    assert above >= x + width >= above * (1 - Fraction(1, 10**15))


@seeded(40)
@given(SMALL, WIDTHS, st.sampled_from([-5, -1, 1, 2, 7]), st.sampled_from([2, 3]))
def test_roots(x, width, top, bottom):
    x = abs(x) + Fraction(1, 9)
    found = enclosure(x, width) ** Fraction(top, bottom)
    least, most = sorted([x**top, (x + width) ** top])
    assert found.lower**bottom <= least <= found.lower**bottom * (1 + Fraction(1, 10**14))
    assert found.upper**bottom >= most >= found.upper**bottom * (1 - Fraction(1, 10**14))


def test_a_power_whose_exponent_is_an_interval():
    found = Enclosure.exact(4, "test") ** Enclosure(Fraction(1), Fraction(3, 2), "test")
    assert 3.999 < found.lower <= 4 and 8 <= found.upper < 8.001
    with pytest.raises(PrecisionError):
        enclosure(Fraction(0), 1) ** enclosure(Fraction(-1, 2), 1)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_huge_power_is_rounded_outward(sign, monkeypatch):
    monkeypatch.setattr(intervals, "MAX_RESULT_EXPONENT", 1000)
    x = enclosure(sign * (1 + Fraction(1, 3**30)), Fraction(1, 10**6))
    found = x**2001
    assert found.lower <= x.lower**2001 and x.upper**2001 <= found.upper < found.lower + Fraction(1, 400)


@seeded(40)
@given(RATIONALS, WIDTHS)
def test_long_ends_are_shortened_outward(x, width):
    long = Span(x + Fraction(1, 3**4000), x + width + Fraction(1, 1000) + Fraction(1, 7**3000))
    short = intervals.shortened(long)
    assert 0 < long.lower - short.lower < Fraction(1, 2**60) > short.upper - long.upper > 0


@seeded(60)
@given(RATIONALS, WIDTHS)
def test_other_kinds_of_interval(x, width):
    e = enclosure(x, width)
    with mpmath.workprec(1000):
        of_mpmath = [exact(mpmath.mpf(end)) for end in e.to_mpmath()._mpi_]
    printed = enclosure_json(e)
    spare = (width + abs(x)) / 1000
    for lower, upper in (ends(e.to_arb()), of_mpmath, map(Fraction, e.outward())):
        assert e.lower - spare <= lower <= e.lower and e.upper <= upper <= e.upper + spare
    assert Fraction(printed["lower"]) <= e.lower and e.upper <= Fraction(printed["upper"])


@seeded(60)
@given(RATIONALS, WIDTHS, st.integers(2, 70))
def test_balls_at_a_low_precision(x, width, bits):
    with working_precision(bits):
        point, whole = ball(x), ball_between(x, x + width)
        around = plus_minus(whole)
    assert ends(point)[0] <= x <= ends(point)[1]
    assert ends(whole)[0] <= x and x + width <= ends(whole)[1]
    assert max(-x, x + width) <= ends(around)[1] <= 4 * (abs(x) + width)


@seeded(60)
@given(RATIONALS, st.sampled_from(sorted(BINARY_FORMATS)), st.integers(-3, 15))
def test_down_and_up(x, name, places):
    binary, small = BINARY_FORMATS[name], x / (1 + abs(x)) * 1000
    down, up = binary.round(small, "down"), binary.round(small, "up")
    assert down <= small <= up <= down + binary.ulp(small)
    nearest, below, above = (as_double(x, mode) for mode in MODES)
    assert (
        nearest == float(x)
        and Fraction(below) <= x <= Fraction(above)
        and above <= math.nextafter(below, 1e99)
    )
    down, up = (Fraction(round_places(x, places, mode)) for mode in ("down", "up"))
    assert down <= x <= up <= down + Fraction(10) ** -places


@seeded(80)
@given(SMALL, WIDTHS, SMALL, WIDTHS)
def test_containment_and_overlap(x, width, y, other_width):
    first, second = enclosure(x, width), enclosure(y, other_width)
    assert (second in first) == (x <= y and y + other_width <= x + width)
    assert first.overlaps(second) == (max(x, y) <= min(x + width, y + other_width))


@seeded(60)
@given(SMALL, st.integers(0, 6))
def test_certain_digits_are_right(x, smallness):
    e = enclosure(x, Fraction(1, 3 * 10**smallness))
    if count := e.certain_digits():
        unit = Fraction(10) ** e.round(count).as_tuple().exponent
        assert all(abs(Fraction(e.round(count)) - end) <= unit / 2 for end in ends(e))


def test_floor_and_ceiling():
    e = enclosure(Fraction(-5, 2), Fraction(1, 4))
    assert (math.floor(e), math.ceil(e), int(e)) == (-3, -2, -2)
    with pytest.raises(PrecisionError):
        Enclosure.from_arb(arb.nan(), "test")
