"""The objects of docs/proofs/expansion.md, built from their definitions for the cut T = 32."""

from functools import cached_property

import mpmath
import numpy as np
from flint import acb

CUT = 32
LOW, HIGH = CUT * (1 + 1j / 16), CUT * (1 + 5j / 8)
"""τ_1 and τ_2"""
MEAN = 0.5 - np.log(2)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


def rule(start, end, panels):
    """Gauss's nodes and weights on a straight path."""
    step = (end - start) / panels
    nodes = start + step * (np.arange(panels)[:, None] + (_NODES + 1) / 2)
    return nodes.ravel(), np.tile(_WEIGHTS * step / 2, panels)


def integral(function, start, end, panels):
    nodes, weights = rule(start, end, panels)
    return weights @ function(nodes)


def modulus(lam, x, s):
    term = total = 1
    for j in range(CUT // 2 - 1):
        term = term * s * (2 * j + 1) / (2 * j + 2) * (lam * (lam - 1) - j * (j + 1)) / (1 - (j + 1) ** 2 * x)
        total = total + term
    return total


def defect(lam, x, tau):
    """δ in mpmath, from the equation that √M·e^(iφ) solves. It does not use the page's formula for dI/ds."""

    def s(t):
        return x / mpmath.sin(mpmath.sqrt(x) * t) ** 2

    root, _, bend = mpmath.diffs(lambda t: mpmath.sqrt(modulus(lam, x, s(t))), tau, 2)
    return bend / root - root**-4 + 1 - lam * (lam - 1) * s(tau)


def stretch_error(lam, cut, count, least, greatest):
    """R of the page's (4), in mpmath."""
    bound = 1500 * mpmath.mpf(cut) ** 4 * mpmath.exp(mpmath.mpf(cut) / 6) / min(2 * lam + 1, 1) ** 3
    ratio = (2 * mpmath.mpf(cut) / least) ** 2
    return bound * (3 * greatest**2 * mpmath.exp(-6 * mpmath.mpf(cut) / 5) + ratio**count / (1 - ratio))


class Model:
    """In floats, at one complex x."""

    def __init__(self, lam, x):
        self.lam, self.x, self.epsilon = float(lam), complex(x), np.sqrt(complex(x))

    def w(self, tau):
        return self.epsilon / np.tan(self.epsilon * tau)

    def modulus(self, tau):
        return modulus(self.lam, self.x, self.w(tau) ** 2 + self.x)

    def _over_w(self, function, tau):
        """∫ function(M)/s dw from 0 to w(τ)"""
        s = np.multiply.outer(self.w(tau), (_NODES + 1) / 2) ** 2 + self.x
        return self.w(tau) * ((function(modulus(self.lam, self.x, s)) / s) @ _WEIGHTS) / 2

    def phase_shift(self, tau):
        return self._over_w(lambda m: 1 - 1 / m, tau)

    def phase(self, tau):
        return tau + (1 - self.lam) * np.pi / 2 + self.phase_shift(tau)

    def wave(self, tau):
        return np.sqrt(self.modulus(tau)) * np.sin(self.phase(tau))

    def ripple(self, tau):
        """D. Its series in z has no cancellation."""
        m, z = self.modulus(tau), np.exp(2j * self.phase(tau))
        rest = sum(z ** (j - 1) / (2 * j * (j - 1) * (j - 2)) for j in range(3, 16))
        return -m * (z * (3 / 8 + np.log(m / 4) / 4) - rest)

    def _smooth(self, tau):
        """W"""
        m, phase = self.modulus(tau), self.phase(tau)
        k = np.log(m / 4) / 2
        waves = 1j * self.wave(tau) ** 2 * (np.pi / 2 - phase) + 0.5j * m * k * np.sin(2 * phase)
        return waves + m * (k + 0.5) / 2

    def solution(self, tau):
        """Y as a ball, by Gauss's hypergeometric function."""
        lam, size = acb(self.lam), 1 / acb(self.epsilon)
        series = ((tau / size / 2).sin() ** 2).hypgeom([lam - size, lam + size], [lam + 0.5], n=72)
        return ((tau / size).sin() * size) ** lam * series

    @cached_property
    def end(self):
        """Y and Y_r at τ_1."""
        step = acb(LOW / abs(LOW)) / 2**40
        before, after = (self.solution(acb(LOW) + sign * step) for sign in (-1, 1))
        return complex((after + before) / 2), complex((after - before) * 2**39)

    @cached_property
    def ray(self):
        """Y at the nodes of the ray, and their weights. A power crowds the first ones towards 0."""
        (near, near_weights), (far, far_weights) = rule(0, 1, 2), rule(LOW / CUT, LOW, 20)
        nodes = np.concatenate([near**12 * LOW / CUT, far])
        weights = np.concatenate([12 * near**11 * near_weights * LOW / CUT, far_weights])
        return np.array([complex(self.solution(acb(tau))) for tau in nodes]), weights

    @cached_property
    def functional(self):
        """Λ(Ũ), with the derivative from Cauchy's integral."""
        turns = np.exp(2j * np.pi * np.arange(16) / 16)
        return self.wave(LOW) + 1j * LOW / abs(LOW) * 2 * np.mean(self.wave(LOW + turns / 2) / turns)

    @property
    def edge(self):
        """Z at the nodes of the ray."""
        return self.ray[0] * self.functional / (self.end[0] + 1j * self.end[1])

    def half(self):
        """Φ"""
        (values, weights), (value, slope) = self.ray, self.end
        leading = 1j * (np.pi / 2 - self.phase(LOW))
        last = leading + np.log(self.functional / np.exp(leading)) - np.log(1 + 1j * slope / value)
        turns = np.unwrap(np.angle(values / value)[::-1])[::-1]
        edge = weights @ (self.edge**2 * (last + np.log(abs(values / value)) + 1j * turns))
        paths = integral(self._smooth, LOW, CUT, 1) + integral(self.ripple, LOW, HIGH, 5)
        return (
            edge + paths + (self._over_w(lambda m: m * (np.log(m / 4) + 1) / 2 - MEAN, CUT) - MEAN * CUT) / 2
        )


def psi(lam, x):
    half = Model(lam, x).half()
    return -4 / np.pi * (half + np.conj(half if x.imag == 0 else Model(lam, np.conj(x)).half()))


def even_part(lam, n, entropy):
    """f of the page's (1), in mpmath."""
    size = n + lam
    limit = mpmath.log(2 * mpmath.gamma(lam + 1) ** 2 / mpmath.gamma(2 * lam + 1)) - 1
    return size * (entropy - limit - 2 * lam * (mpmath.digamma(size + lam) - mpmath.digamma(size))) + lam
