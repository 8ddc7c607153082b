"""Entropies at a complex A = α + 1, in floats, along the two paths of docs/proofs/curves.md."""

import math

import mpmath
import numpy
from mpmath import loggamma, psi

_STEPS = numpy.linspace(-3.6, 3.6, 401)
_SINH = math.pi / 2 * numpy.sinh(_STEPS)
_NODES = 1 / (1 + numpy.exp(-2 * _SINH))
_WEIGHTS = math.pi / 4 * numpy.cosh(_STEPS) / numpy.cosh(_SINH) ** 2 * (_STEPS[1] - _STEPS[0])
"""The tanh-sinh rule on [0, 1]."""


class _Path:
    """Each array has a row for each of the two paths, and runs from the right end of the support."""

    def _follow(self, x, diagonal, squares):
        roots = numpy.sqrt(squares[:-1])
        self.zeros = numpy.linalg.eigvals(numpy.diag(diagonal) + numpy.diag(roots, 1) + numpy.diag(roots, -1))
        gaps = x[..., None] - self.zeros
        logs = numpy.log(abs(gaps)) + 1j * numpy.unwrap(numpy.angle(gaps), axis=1)
        self.log_square = 2 * logs.sum(axis=2) - numpy.log(squares).sum()
        self.square = numpy.exp(self.log_square)

    def entropy(self):
        return -(self.square * self.log_square * self.mass).sum() / 2


class JacobiPath(_Path):
    def __init__(self, n, a, b, height):
        up, k = numpy.array([[1j], [-1j]]) * height, numpy.arange(1, n + 1)
        halves = (up * _NODES / 2, (up + math.pi * _NODES) / 2, up * _NODES[::-1] / 2)
        sine = numpy.hstack([numpy.sin(halves[0]), numpy.sin(halves[1]), numpy.cos(halves[2])])
        cosine = numpy.hstack([numpy.cos(halves[0]), numpy.cos(halves[1]), -numpy.sin(halves[2])])
        steps = numpy.hstack([up * _WEIGHTS, (math.pi + 0 * up) * _WEIGHTS, -up * _WEIGHTS])
        self.mass = sine ** (2 * a - 1) * cosine ** (2 * b - 1) * steps / complex(mpmath.beta(a, b))
        s = 2 * k + a + b - 2
        diagonal = [(b - a) / (a + b), *((b - a) * (a + b - 2) / (s * (s + 2)))[:-1]]
        squares = 4 * k * (k + a - 1) * (k + b - 1) * (s - k) / (s * s * (s * s - 1))
        self._follow(1 - 2 * sine**2, diagonal, squares)


class LaguerrePath(_Path):
    def __init__(self, n, a, height):
        up, k = numpy.array([[1j], [-1j]]) * height, numpy.arange(1, n + 1)
        self.z = numpy.hstack([*(up + start + 3 * _NODES[::-1] for start in (9, 6, 3, 0)), up * _NODES[::-1]])
        steps = numpy.hstack([*[(3 + 0 * up) * _WEIGHTS] * 4, up * _WEIGHTS])
        self.mass = 2 * self.z ** (2 * a - 1) * numpy.exp(-(self.z**2)) * steps / complex(mpmath.gamma(a))
        self._follow(self.z**2, 2 * k - 2 + a, k * (k + a - 1))


def jacobi_mean_log(n, a, b):
    """⟨ln w⟩"""
    shared = psi(0, n + a + b - 1) - psi(0, 2 * n + a + b - 1) - psi(0, 2 * n + a + b)
    means = sum((one - 1) * (psi(0, n + one) + shared) for one in (a, b))
    return complex(means - math.log(2) - loggamma(a) - loggamma(b) + loggamma(a + b))


def laguerre_mean_log(n, a):
    return complex((a - 1) * psi(0, n + a) - (2 * n + a) - loggamma(a))
