"""Tests of `balls.products`."""

from fractions import Fraction

import mpmath
import pytest
from support import assert_near

from precise_entropy.balls.exact import Span
from precise_entropy.balls.products import Product, Sum

pytestmark = pytest.mark.usefixtures("high_precision")
HALF, THIRD, of, gamma = Fraction(1, 2), Fraction(1, 3), Product.of, Product.gamma


@pytest.mark.parametrize(
    ("product", "expected"),
    [
        (of(12) ** HALF * of(THIRD) ** HALF, 2),
        (of(6) ** THIRD * of(36) ** THIRD / of(5), Fraction(6, 5)),
        (gamma(Fraction(7, 2)) / Product.pi() ** HALF, Fraction(15, 8)),
        (gamma(10**50 + THIRD + 1) / gamma(10**50 + THIRD), 10**50 + THIRD),
        (gamma(5) * Product.power_of_two(Span.at(HALF)) ** 4, 96),
        (of(1) ** Fraction(1, 10**30), 1),
        (of(8) ** HALF, None),
        (of(2) ** Fraction(1, 10**30), None),
        (of(2) ** 10**30, None),
        (gamma(THIRD), None),
        (gamma(10**50), None),
        (Product.pi(), None),
        (of(Span(HALF, Fraction(1))), None),
    ],
)
def test_a_rational_value_is_found(product, expected):
    assert product.rational() == expected


@pytest.mark.parametrize(
    ("product", "base", "expected"),
    [
        (of(8) ** HALF, 4, Fraction(3, 4)),
        (of(Fraction(4, 9)), Fraction(3, 2), -2),
        (of(6), 2, None),
        (of(2), 6, None),
        (of(3) / of(3), None, 0),
        (of(2), None, None),
    ],
)
def test_a_rational_logarithm_is_found(product, base, expected):
    assert product.rational_log(base and Fraction(base)) == expected


def test_the_logarithm_keeps_its_bits_after_the_point():
    assert_near(
        (gamma(10**50 + 1) / gamma(10**50) / of(10) ** 50 * Product.pi()).log(),
        mpmath.log(mpmath.pi),
        "1e-29",
    )


def test_a_sum():
    total = (Sum.of(1) + Sum.of(-2, Product.pi())) * Sum.of(3, Product.pi() ** -1)
    assert_near(total.ball(), 3 / mpmath.pi - 6, "1e-28")
    assert total.rational() is None and (Sum.of(2, of(9) ** HALF) + Sum.of(-1)).rational() == 5
