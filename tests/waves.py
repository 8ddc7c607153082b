"""Wave functions and their integrals by mpmath, from the textbook formulas with no normalisation."""

from itertools import pairwise

import mpmath
from oracles import gegenbauer, laguerre, mp, real_roots


class Wave:
    """A real function with its measure. The points are its ends and zeros."""

    def __init__(self, amplitude, measure, points):
        self.amplitude, self.measure, self.points = amplitude, measure, points
        self.norm = self.integral(lambda x: amplitude(x) ** 2)

    def integral(self, function):
        return mpmath.quad(lambda x: function(x) * self.measure(x), self.points)

    def density(self, x):
        return self.amplitude(x) ** 2 / self.norm

    def power(self, order):
        return self.integral(lambda x: self.density(x) ** mp(order))

    def mean(self, function):
        return self.integral(lambda x: self.density(x) * function(x))

    def fisher(self):
        return 4 * self.integral(lambda x: mpmath.diff(self.amplitude, x) ** 2) / self.norm


def hydrogen_position(n, l, dimension=3):
    rate, polynomial = 2 / (n + mp(dimension - 3) / 2), laguerre(n - l - 1, 2 * l + dimension - 2)
    zeros = [zero / rate for zero in real_roots(polynomial, n - l - 1)]
    return Wave(
        lambda r: r**l * mpmath.exp(-rate * r / 2) * polynomial(rate * r),
        lambda r: r ** (dimension - 1),
        [0, *zeros, 40 / rate, mpmath.inf],
    )


def hydrogen_momentum(n, l, dimension=3):
    eta, polynomial = n + mp(dimension - 3) / 2, gegenbauer(n - l - 1, l + mp(dimension - 1) / 2)
    zeros = sorted(mpmath.sqrt((1 - x) / (1 + x)) / eta for x in real_roots(polynomial, n - l - 1))

    def amplitude(p):
        square = (eta * p) ** 2
        return p**l * polynomial((1 - square) / (1 + square)) / (1 + square) ** (l + mp(dimension + 1) / 2)

    return Wave(amplitude, lambda p: p ** (dimension - 1), [0, *zeros, 10, mpmath.inf])


def oscillator(nr, l, dimension):
    polynomial = laguerre(nr, l + mp(dimension) / 2 - 1)
    zeros = list(map(mpmath.sqrt, real_roots(polynomial, nr)))
    return Wave(
        lambda r: r**l * mpmath.exp(-r * r / 2) * polynomial(r * r),
        lambda r: r ** (dimension - 1),
        [0, *zeros, 8, 40],
    )


def polar(upper, lower, sines):
    """The factor in an angle whose measure is sin^sines."""
    polynomial = gegenbauer(upper - lower, lower + mp(sines) / 2)
    zeros = sorted(map(mpmath.acos, real_roots(polynomial, upper - lower)))
    return Wave(
        lambda t: mpmath.sin(t) ** lower * polynomial(mpmath.cos(t)),
        lambda t: mpmath.sin(t) ** sines,
        [0, *zeros, mpmath.pi],
    )


def harmonic_power(mu, order):
    pairs = pairwise(mu)
    factors = [polar(upper, lower, len(mu) - 1 - k).power(order) for k, (upper, lower) in enumerate(pairs)]
    return mpmath.fprod(factors) * (2 * mpmath.pi) ** (1 - mp(order))
