"""Reference values from mpmath and from closed forms."""

from fractions import Fraction

import mpmath


def mp(value):
    value = Fraction(value)
    return mpmath.mpf(value.numerator) / value.denominator


def entropy_integral(density, measure, points):
    """−∫ density·ln(density)·measure by mpmath, between the points."""

    def integrand(x):
        value = density(x)
        return -value * mpmath.log(value) * measure(x) if value > 0 else 0

    return mpmath.quad(integrand, points)


def real_roots(function, degree):
    """The zeros of a polynomial that is given as a function."""
    coefficients = mpmath.taylor(function, 0, degree)[::-1]
    return (
        sorted(mpmath.re(root) for root in mpmath.polyroots(coefficients, maxsteps=500, extraprec=200))
        if degree
        else []
    )


def legendre_beta(k):
    return Fraction(k * k, 4 * k * k - 1) if k else Fraction(2)


def normalised_entropy(amplitude, measure, points):
    with mpmath.workdps(22):
        norm = mpmath.quad(lambda x: amplitude(x) ** 2 * measure(x), points)
        return entropy_integral(lambda x: amplitude(x) ** 2 / norm, measure, points)


def laguerre(n, alpha):
    return lambda x: mpmath.laguerre(n, alpha, x, zeroprec=300)


def gegenbauer(n, lam):
    return lambda x: mpmath.gegenbauer(n, lam, x, zeroprec=300) if x or n % 2 == 0 else 0


def legendre_square(n):
    return lambda x: (2 * n + 1) * mpmath.legendre(n, x) ** 2


LEGENDRE_10 = "-0.537913526796046611904576090436"
