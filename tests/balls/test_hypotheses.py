"""Each hypothesis of the arithmetic, with an input that breaks it."""

from fractions import Fraction

import mpmath
import pytest
from bounding import BOUND_TESTS
from flint import arb
from support import ends, exact

from precise_entropy import DomainError, Enclosure, PrecisionError
from precise_entropy.balls.exact import Span, exact_integer
from precise_entropy.balls.places import enclose_to_places
from precise_entropy.balls.products import Product
from precise_entropy.balls.refine import refine
from precise_entropy.balls.special import digamma

pytestmark = BOUND_TESTS


def between(lower, upper):
    return Enclosure(Fraction(lower), Fraction(upper), "test")


@pytest.mark.parametrize(
    ("action", "error"),
    [
        (lambda: Enclosure(0.5, Fraction(1), "test"), TypeError),
        (lambda: Enclosure(Fraction(0), 0.5, "test"), TypeError),
        (lambda: between(1, 0), ValueError),
        (lambda: 1 / between(0, 0), ZeroDivisionError),
        (lambda: between(-1, 0).log(), DomainError),
        (lambda: between(-1, 1).log(), PrecisionError),
        (lambda: between(0, 1).log(), PrecisionError),
        (lambda: between(-1, 0).sqrt(), PrecisionError),
        (lambda: between(-2, -1) ** between(1, 2), DomainError),
        (lambda: Span(Fraction(-1), Fraction(1)).require_above(0, "x"), DomainError),
        (lambda: exact_integer(2, "n", minimum=3), DomainError),
    ],
)
def test_refusals(action, error):
    with pytest.raises(error) as caught:
        action()
    assert type(caught.value) is error


@pytest.mark.parametrize("divisor", [between(0, 1), between(-1, 0)])
def test_a_divisor_that_may_be_zero_is_undecided(divisor):
    with pytest.raises(PrecisionError):
        1 / divisor


def test_a_rational_is_taken_only_if_it_is_in_the_ball():
    with pytest.raises(PrecisionError):
        refine(lambda bits: (arb(1) / 10, "tie"), 5, lambda: Fraction(1, 9), headroom=200)


def test_places_need_both_ends():
    def enclose(digits):
        raise PrecisionError("too wide", between("0.14", "0.16"))

    assert enclose_to_places(enclose, 0, ["nearest"]).lower == Fraction("0.14")
    with pytest.raises(PrecisionError):
        enclose_to_places(enclose, 1, ["nearest"])


def test_what_is_not_rational():
    span, root_of_pi = Span(Fraction(1), Fraction(2)), Product.pi() ** Fraction(1, 2)
    assert (Product.of(span) / Product.of(span)).rational() == 1  # One parameter
    assert (Product.gamma(span) / Product.gamma(span)).rational() is None  # Perhaps two
    assert [(Product.gamma(Fraction(1, k)) / root_of_pi).rational() for k in (2, 3, 4)] == [1, None, None]


def test_digamma_on_a_wide_ball():
    lower, upper = ends(digamma(arb(2, 1)))
    assert -0.6 < lower <= exact(mpmath.digamma(1)) and exact(mpmath.digamma(3)) <= upper < 1
    assert not digamma(arb(0.25, 0.5)).is_finite()  # It holds a pole.
