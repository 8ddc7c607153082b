"""V = √w·p_n by mpmath, in the coordinates of the method `phase`."""

from fractions import Fraction

import mpmath
from bounding import real
from oracles import mp

from precise_entropy.families import Jacobi
from precise_entropy.methods.phase.frame import Frame


class Truth:
    """A Jacobi polynomial from its left end, where y = 0 or else the turning point is."""

    def __init__(self, n, alpha, beta, largest_exponent=100):
        self.n, self.alpha, self.beta = n, mp(alpha), mp(beta)
        self.polynomial = Jacobi(n, Fraction(alpha), Fraction(beta))
        self.frame = Frame.of(self.polynomial, False, largest_exponent)
        self.end = real(self.frame.ends[0].position)

    def __call__(self, y):
        gap = y - self.end
        size = (2 - gap) ** (self.alpha / 2) * gap ** (self.beta / 2)
        return size * mpmath.jacobi(self.n, self.beta, self.alpha, 1 - gap, zeroprec=300)

    def momentum(self, y):
        return (y - self.end) * (2 - y + self.end) * mpmath.diff(self, y)

    def integral(self, integrand, points, scale=1):
        left, right = map(mp, integrand.tilt)

        def function(y):
            square, gap = (scale * self(y)) ** 2, y - self.end
            value = square ** mp(integrand.order) * gap**left * (2 - gap) ** right
            return value * mpmath.log(square) if integrand.has_log and square else value

        return mpmath.quad(function, points)
