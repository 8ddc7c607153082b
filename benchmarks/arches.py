"""E_n of any classical family by uncertified quadrature between the zeros, in PARI/GP and in mpmath.

A peer is given the zeros, the symmetry, its nodes, and the points beyond which the integrand is negligible.
Where the whole would take long, the middle interval is timed and scaled up, as PARI's nodes are fixed.
"""

import math
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import mpmath
import numpy
from scipy.linalg import eigvalsh_tridiagonal

from precise_entropy.balls.context import working_precision
from precise_entropy.families import Classical, Hermite, Jacobi, Laguerre

Intervals = list[tuple[float, float]]
Peer = Callable[[Classical, int, Intervals], tuple[float, float]]
"""It gives the seconds, and −∫ p_n² ln p_n² dμ over the intervals."""
LONGEST_WHOLE_RUN = 10.0
MPMATH_REACH = 6000
"""The most digits times degree at which mpmath is tried. Past it, one interval takes it up to minutes."""

_GP = """
default(realprecision, {digits}); tab = intnuminit(0, 1); cuts = {cuts};
n = {n}; a = {alpha}; b = {beta}; {setup}
f() = -sum(i = 1, #cuts, intnum(x = cuts[i][1] * 1., cuts[i][2] * 1., \
my(y = scale * ({value})^2); if(y, {kernel} * ({weight}), 0), tab)) / mass;
runs = 0; start = getwalltime();
until(getwalltime() - start > 200, value = f(); runs++);
print((getwalltime() - start) / runs / 1000.); printf("%.15e\\n", value);
"""
_JACOBI_NORM = (
    "mass = 2^(a + b + 1) * gamma(a + 1) * gamma(b + 1) / gamma(a + b + 2);"
    "scale = mass * (2*n + a + b + 1) * n! * gamma(n + a + b + 1)"
    " / (2^(a + b + 1) * gamma(n + a + 1) * gamma(n + b + 1));"
)
# PARI has no Jacobi function, so the polynomial is evaluated by Horner's rule with extra digits.
_JACOBI_TERMS = (
    "more = {digits};"
    "q = sum(k = 0, n, binomial(n + a, n - k) * binomial(n + b, k) * ('x - 1)^k * ('x + 1)^(n - k)) / 2^n;"
    "q *= precision(1., more); odd = n % 2; if(a == b, q = Polrev(vector(n \\ 2 + 1, k,"
    " polcoef(q, 2*k - 2 + odd))));"
)


def pari(
    polynomial: Classical, digits: int, intervals: Intervals, order: Fraction | None = None
) -> tuple[float, float]:
    """With an order, it gives −∫ |p_n|^2q dμ."""
    alpha, beta = getattr(polynomial, "alpha", 0), getattr(polynomial, "beta", 0)
    if isinstance(polynomial, Hermite):
        setup, value, weight = "scale = 1. / (2^n * n!); mass = sqrt(Pi);", "polhermite(n, x)", "exp(-x^2)"
    elif isinstance(polynomial, Laguerre):
        setup = "scale = 1. / binomial(n + a, n); mass = gamma(a + 1);"
        value, weight = "pollaguerre(n, a, x)", "x^a * exp(-x)"
    elif alpha == beta == 0:
        setup, value, weight = _JACOBI_NORM, "pollegendre(n, x)", "1"
    else:
        setup = _JACOBI_NORM + _JACOBI_TERMS.format(digits=digits + _cancelled_digits(polynomial))
        point = "precision(x, more)" + "^2" * polynomial.is_symmetric
        value = f"precision(subst(q, 'x, {point}), {digits})" + " * x^odd" * polynomial.is_symmetric
        weight = "(1 - x^2)^a" if polynomial.is_symmetric else "(1 - x)^a * (1 + x)^b"
    cuts = "[" + ", ".join(f"[{Fraction(left)}, {Fraction(right)}]" for left, right in intervals) + "]"
    script = _GP.format(
        digits=digits,
        kernel="y * log(y)" if order is None else f"y^({order} * 1.)",
        cuts=cuts,
        n=polynomial.degree,
        alpha=alpha,
        beta=beta,
        setup=setup,
        value=value,
        weight=weight,
    )
    ran = subprocess.run(["gp", "-q", "-s", "1G"], input=script, capture_output=True, text=True, check=True)
    seconds, found = (float(line.replace(" ", "")) for line in ran.stdout.splitlines())
    return seconds, found


def by_mpmath(polynomial: Classical, digits: int, intervals: Intervals) -> tuple[float, float]:
    n = polynomial.degree
    with mpmath.workdps(digits):
        a, b = (mpmath.mpmathify(getattr(polynomial, name, 0)) for name in ("alpha", "beta"))
        if isinstance(polynomial, Jacobi):
            value, weight = (lambda x: mpmath.jacobi(n, a, b, x)), (lambda x: (1 - x) ** a * (1 + x) ** b)
            lead = mpmath.binomial(2 * n + a + b, n) / 2**n
        elif isinstance(polynomial, Laguerre):
            value, weight = (lambda x: mpmath.laguerre(n, a, x)), (lambda x: x**a * mpmath.exp(-x))
            lead = 1 / mpmath.factorial(n)
        else:
            value, weight, lead = (lambda x: mpmath.hermite(n, x)), (lambda x: mpmath.exp(-x * x)), 2**n
        log_norm, log_mass = _logarithms(polynomial)
        scale, density = mpmath.exp(-log_norm) / lead**2, mpmath.exp(-log_mass)

        def integrand(x: mpmath.mpf) -> mpmath.mpf:
            square = scale * value(x) ** 2
            return -square * mpmath.log(square) * weight(x) * density

        mpmath.quad(mpmath.exp, [0, 1])  # It makes the nodes.
        start = time.perf_counter()
        found = sum(mpmath.quad(integrand, interval) for interval in intervals)
        return time.perf_counter() - start, float(found)


def _logarithms(polynomial: Classical) -> tuple[float, float]:
    with working_precision(64):
        return float(polynomial.log_monic_norm()), float(polynomial.log_mass())


def _zeros(polynomial: Classical) -> numpy.ndarray:
    rows = numpy.array([polynomial.recurrence(k) for k in range(polynomial.degree)], dtype=float)
    return eigvalsh_tridiagonal(rows[:, 0], numpy.sqrt(rows[1:, 1]))


def _cancelled_digits(polynomial: Classical) -> int:
    """What Horner's rule loses between the zeros, in x² if the polynomial is symmetric."""
    zeros = _zeros(polynomial)
    zeros = zeros[zeros > 1e-12] ** 2 if polynomial.is_symmetric else zeros
    points = (zeros[1:] + zeros[:-1])[:, None] / 2
    return math.ceil(numpy.log10((abs(points) + abs(zeros)) / abs(points - zeros)).sum(axis=1).max())


def intervals_of(polynomial: Classical, digits: int) -> Intervals:
    """Between the zeros, and out to an end or to where the integrand is negligible."""
    zeros, weight = _zeros(polynomial), polynomial.weight

    def is_negligible(x: float) -> bool:
        size = 2 * numpy.log(abs(x - zeros)).sum() - sum(_logarithms(polynomial))
        size += sum(exponent * math.log(abs(x - end)) for end, exponent in weight.ends)
        return size - x * (weight.linear + weight.quadratic * x) < -(digits + 3) * math.log(10)

    def outermost(zero: float, stride: float, end: tuple[int, Fraction] | None) -> float:
        while end is None or (end[0] - zero - stride) * stride > 0:
            if is_negligible(zero + stride):
                return zero + stride
            stride *= 1.1
        return end[0]

    points = [outermost(zeros[0], zeros[0] - zeros[1], weight.left), *zeros]
    points.append(outermost(zeros[-1], zeros[-1] - zeros[-2], weight.right))
    return list(pairwise([0.0, *(x for x in points if x > 1e-12)] if polynomial.is_symmetric else points))


@dataclass(frozen=True)
class Timing:
    peer: str
    seconds: float
    value: float | None
    """None if the time was scaled up from a sample."""


def fastest_peer(polynomial: Classical, digits: int) -> Timing:
    intervals, timings = intervals_of(polynomial, digits), []
    peers: dict[str, Peer] = {"PARI/GP": pari}
    if digits * polynomial.degree <= MPMATH_REACH:
        peers["mpmath"] = by_mpmath
    sample = [intervals[len(intervals) // 2]]
    for name, peer in peers.items():
        timings.append(Timing(name, peer(polynomial, digits, sample)[0] * len(intervals), None))
    best = min(timings, key=lambda timing: timing.seconds)
    if best.seconds > LONGEST_WHOLE_RUN:
        return best
    seconds, value = peers[best.peer](polynomial, digits, intervals)
    return Timing(best.peer, seconds, value * (1 + polynomial.is_symmetric))
