"""∫ |p_n|^2q against a classical weight, where it is a closed form."""

import math
from fractions import Fraction
from operator import mul

from flint import fmpq, fmpz

from precise_entropy.balls.convert import Rational, to_fmpq, to_fraction
from precise_entropy.balls.exact import Span
from precise_entropy.balls.products import Product
from precise_entropy.families.classical import Classical, ClassicalWeight
from precise_entropy.families.jacobi import HALF, Jacobi

_SHORT_BITS = 16


def jacobi_mass(alpha: Span, beta: Span) -> Product:
    """∫ (1−x)^α (1+x)^β dx"""
    first, second = Span(alpha.lower + 1, alpha.upper + 1), Span(beta.lower + 1, beta.upper + 1)
    total = Span(first.lower + second.lower, first.upper + second.upper)
    two = Product.power_of_two(Span(total.lower - 1, total.upper - 1))
    return two * Product.gamma(first) * Product.gamma(second) / Product.gamma(total)


def mass_of(weight: ClassicalWeight) -> Product:
    if weight.left is None:
        return (Product.pi() / Product.of(weight.quadratic)) ** HALF
    if weight.right is None:
        return Product.gamma(weight.left[1] + 1) / Product.of(weight.linear) ** (weight.left[1] + 1)
    return jacobi_mass(Span.at(weight.right[1]), Span.at(weight.left[1]))


def exact_moments(weight: ClassicalWeight, count: int) -> list[fmpq]:
    """The first ones, over the mass. They follow from ∫ (σ x^k w)′ dx = 0, where (σw)′ = τw."""
    sigma: tuple[int, int, int]
    tau: tuple[Rational, Rational]
    if weight.left is None:
        sigma, tau = (1, 0, 0), (0, -2 * weight.quadratic)
    elif weight.right is None:
        sigma, tau = (0, 1, 0), (weight.left[1] + 1, -weight.linear)
    else:
        sigma, tau = (1, 0, -1), (weight.left[1] - weight.right[1], -weight.left[1] - weight.right[1] - 2)
    (tau0, tau1), found = map(to_fmpq, tau), [fmpq(0), fmpq(1)]
    for k in range(count - 1):
        found.append(-(sigma[0] * k * found[-2] + (tau0 + sigma[1] * k) * found[-1]) / (tau1 + sigma[2] * k))
    return found[1:]


def exact_terms(polynomial: Classical, order: Fraction, weight: ClassicalWeight) -> int | None:
    """How many terms `exact_power` adds up, a long one counting as several; None if it has no closed form."""
    n = polynomial.degree
    if _is_chebyshev(polynomial, order, weight):
        return math.ceil(order)
    if n == 0 or (n == 1 and _is_even(polynomial, weight)):
        return 1
    length = max(
        (to_fmpq(end[1]).height_bits() for end in (*weight.ends, *polynomial.weight.ends)), default=0
    )
    return (2 * int(order) * n + 1) * (1 + length // _SHORT_BITS) if order.denominator == 1 else None


def exact_power(polynomial: Classical, order: Fraction, weight: ClassicalWeight) -> Product:
    """∫ |p_n|^2q·weight dx over the mass of the polynomial's own weight."""
    n, own = polynomial.degree, mass_of(polynomial.orthogonality_weight)
    if n == 0:
        return mass_of(weight) / own
    if isinstance(polynomial, Jacobi) and _is_chebyshev(polynomial, order, weight):
        return _chebyshev(polynomial, order)
    divisor = Product.of(polynomial.exact_monic_norm()) ** order
    if order.denominator == 1:
        terms = (polynomial.exact_monic() ** (2 * int(order))).coeffs()
        mean = sum(map(mul, terms, exact_moments(weight, len(terms))), fmpq(0))
        return Product.of(to_fraction(mean)) * mass_of(weight) / (own * divisor)
    # ∫ |x|^2q against an even weight
    top = Product.gamma(order + HALF) / (own * divisor)
    if weight.left is None:
        return top / Product.of(weight.quadratic) ** (order + HALF)
    return top * Product.gamma(weight.left[1] + 1) / Product.gamma(order + weight.left[1] + 1 + HALF)


def _is_even(polynomial: Classical, weight: ClassicalWeight) -> bool:
    return polynomial.is_symmetric and len({exponent for _, exponent in weight.ends}) < 2


def _is_chebyshev(polynomial: Classical, order: Fraction, weight: ClassicalWeight) -> bool:
    """Whether it is one of the four kinds against its own weight. All but the first need an integer order."""
    if not isinstance(polynomial, Jacobi) or not abs(polynomial.alpha) == abs(polynomial.beta) == HALF:
        return False
    return weight == polynomial.weight and (order.denominator == 1 or polynomial.alpha == polynomial.beta < 0)


def _chebyshev(polynomial: Jacobi, order: Fraction) -> Product:
    """p_n is a cosine or a ratio of two sines."""
    if polynomial.alpha == polynomial.beta == -HALF:  # The mean of (2 cos²)^q
        return (
            Product.of(2) ** order
            * Product.gamma(order + HALF)
            / (Product.gamma(order + 1) * Product.pi() ** HALF)
        )
    # Twice the mean of (sin kθ/sin θ)^2q·sin²θ, as a difference of two coefficients of ((1 − z^k)/(1 − z))^2q
    q, k = int(order), polynomial.degree + 1 if polynomial.is_symmetric else 2 * polynomial.degree + 1
    terms = (
        (-1) ** j * math.comb(2 * q, j) * fmpz(q * (k - 1) - j * k + 1).rising(2 * q - 2)
        for j in range(q * (k - 1) // k + 1)
    )
    return Product.of(int(sum(terms, fmpz(0))) // math.factorial(2 * q - 2))
